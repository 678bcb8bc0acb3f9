//! A small model for the unit tests: the fixture of today's format, without what `learn` and `sets train` added.
//!
//! Its language is made up. Nouns such as `dunik` follow `ta` and `vor`, and verbs such as `sandu`
//! follow `vorr` and `esh`. Its first set is `vor` and `vorr`.

use std::sync::Arc;

use igtree::store::{Format, Reader};
use language::{Language, NAMED};

use crate::Proofreader;

pub const RIGHT: &str = "Ta kalimo sandu vor dunik. Ta bretas eki vorr wiklu ta jurpen. Esh chepu ta frolan, esh gwemir.";

pub fn open() -> Proofreader {
    let format = Format::new(*b"\x89MOTJST\n", 4, "a model");
    let whole = Reader::new(&include_bytes!("../../tests/fixtures/v4.model")[..], format).unwrap();
    let file = whole.filter(|name| !name.starts_with("memory") && !name.starts_with(NAMED));
    Proofreader::open(&file, Arc::new(Language::open(&file).unwrap())).unwrap()
}
