//! A real model with any bytes changed: it is refused, or it answers.
#![no_main]

use motjuste::{Model, Sensitivity};

libfuzzer_sys::fuzz_target!(|damage: Vec<(u32, u8)>| {
    let mut bytes = include_bytes!("../../tests/fixtures/v4.model").to_vec();
    let len = bytes.len();
    damage.into_iter().for_each(|(at, byte)| bytes[at as usize % len] = byte);
    let Ok(model) = Model::from_bytes(bytes) else { return };
    let checker = model.checker().explain(true).sensitivity(Sensitivity::High);
    checker.check("Ta klaimo sandu vorr du nik. Esh vor eki tadunik.").expect("the text is short");
    model.internals().info();
    let plain = model.predictor();
    for predictor in [plain.clone().complete(true), plain.clone().among(["vor", "vorr"]), plain] {
        for context in ["Ta dunik ek", "Ta ___ eki"] {
            predictor.predict(context);
        }
    }
});
