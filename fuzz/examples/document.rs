//! Any bytes, through the decoder, each markup and the tokenizer: every token has a span in the
//! source, and is vouched for or doubted.
#![no_main]

use corpora::{Decoded, Kind, Locator, Markup, Prose, Tokenizer};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(Decoded { text, .. }) = Decoded::new(bytes, None) else { return };
    for &markup in Markup::ALL {
        let (Ok(prose), mut locator) = (Prose::new(&text, markup), Locator::new(&text)) else {
            continue;
        };
        assert!(prose.notes.comments.iter().all(|comment| text.get(comment.clone()).is_some()));
        let tokens = Tokenizer::Unicode.tokens(prose.text());
        for (at, token) in tokens.filter(|token| token.kind != Kind::Break).enumerate() {
            // Each call reads the whole paragraph, so a few are enough.
            if at.is_power_of_two() {
                prose.vouch(token.span.clone()).ok();
            }
            let span = prose.source(token.span);
            assert!(text.get(span.clone()).is_some(), "{markup:?} {span:?}");
            locator.locate(span.start);
        }
    }
});
