//! Any bytes as a sets file: it is refused, or each set has members to choose between.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let sets = corpora::Decoded::new(bytes, None)
        .and_then(|file| confusables::ConfusableSet::parse(&file.text));
    for set in sets.into_iter().flatten() {
        assert!(set.members.len() > 1 && set.members.iter().all(|member| !member.is_empty()));
    }
});
