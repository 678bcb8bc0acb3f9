//! The experts for a house's own sets. They are learned from its own text, and stored as a file
//! within the model's file, so that the model's other experts stay as they were.

use igtree::store::{Format, Reader, Writer};
use language::{Language, Passage, Text};

use super::learn::{self, Plan};
use super::located::Located;
use super::{Evidence, Experts, calibrate};

const FORMAT: Format = Format::new(*b"\x89EXPRTS\n", 1, "a file of experts");
const SECTION: &str = "memory.experts";

/// Learns and writes experts for some sets, and calibrates them on held-out passages.
pub fn write(
    file: &mut Writer,
    language: &Language,
    text: Text,
    sets: &[Located],
    evidence: Evidence,
    held_out: &[Passage],
) -> Result<(), igtree::Error> {
    let plan = Plan {
        evidence,
        sizes: None,
        lanes: rayon::current_num_threads(),
        most_examples: learn::MOST_EXAMPLES,
        progress: &|_| {},
    };
    let mut inner = Writer::beside(None, FORMAT)?;
    learn::write(&mut inner, text, sets, &plan)?;
    let experts = Experts::open(&inner.draft()?, language, None)?;
    let words = held_out.iter().map(|passage| passage.text.split_ascii_whitespace().count()).sum();
    inner.value("experts.calibration", &calibrate::calibrate(&experts, held_out, words, None))?;
    Ok(file.section(SECTION, inner.finish(None)?.bytes())?)
}

impl Experts {
    /// Adds a model's house experts, if it has any.
    pub(crate) fn add_house(
        &mut self,
        file: &Reader,
        language: &Language,
    ) -> Result<(), igtree::Error> {
        if file.has(SECTION) {
            let inner = Reader::new(file.section(SECTION)?, FORMAT)?;
            let house = Experts::open(&inner, language, Some(inner.value("experts.calibration")?))?;
            let all = self.all.drain(..).chain(house.all).collect();
            *self = Experts::new(all, self.evidence, std::mem::take(&mut self.onsets));
        }
        Ok(())
    }
}
