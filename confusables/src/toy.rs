//! A small model for the unit tests: the fixture of today's format, without what `learn` added.
//!
//! Its language is made up. Nouns such as `dunik` follow `ta` and `vor`, and verbs such as `sandu`
//! follow `vorr` and `esh`. Its first set is `vor` and `vorr`.

use igtree::store::{Format, Reader};
use language::Language;

use crate::experts::Experts;
use crate::rates::Rates;
use crate::screen::Screen;
use crate::spelling::Spelling;
use crate::{Decision, Knowledge};

const FORMAT: Format = Format::new(*b"\x89MOTJST\n", 4, "a model");
pub const RIGHT: &str = "Ta kalimo sandu vor dunik. Ta bretas eki vorr wiklu ta jurpen. Esh chepu ta frolan, esh gwemir.";

pub struct Toy {
    pub language: Language,
    pub spelling: Spelling,
    pub experts: Experts,
    pub rates: Rates,
    pub screen: Screen,
    pub decision: Decision,
}

impl Toy {
    pub fn new() -> Toy {
        let whole =
            Reader::new(&include_bytes!("../../tests/fixtures/v4.model")[..], FORMAT).unwrap();
        let file = whole.filter(|name| !name.starts_with("memory"));
        let language = Language::open(&file).unwrap();
        Toy {
            spelling: Spelling::open(&file).unwrap(),
            experts: Experts::open(&file, &language).unwrap(),
            rates: Rates::open(&file).unwrap(),
            screen: Screen::open(&file).unwrap().unwrap(),
            decision: Decision::open(&file).unwrap(),
            language,
        }
    }

    pub fn knowledge(&self) -> Knowledge<'_> {
        let Toy { language, spelling, experts, rates, screen, .. } = self;
        Knowledge { language, spelling, experts, rates, screen: Some(screen) }
    }
}
