//! A real model with any bytes changed: it is refused, or it answers.
#![no_main]

use confusables::{CheckOptions, Model, Query, Sensitivity};

libfuzzer_sys::fuzz_target!(|damage: Vec<(u32, u8)>| {
    let mut bytes = include_bytes!("../../tests/fixtures/v1.model").to_vec();
    let len = bytes.len();
    damage.into_iter().for_each(|(at, byte)| bytes[at as usize % len] = byte);
    let Ok(model) = Model::from_bytes(bytes) else { return };
    let options =
        CheckOptions { explain: true, sensitivity: Sensitivity::High, ..Default::default() };
    model.check("Ta klaimo sandu vorr du nik. Esh vor eki tadunik.", &options);
    model.info();
    for (complete, among) in
        [(false, vec![]), (true, vec![]), (false, vec!["vor".into(), "vorr".into()])]
    {
        let query = Query { complete, among, ..Default::default() };
        for context in ["Ta dunik ek", "Ta ___ eki"] {
            model.predict(context, &query);
        }
    }
});
