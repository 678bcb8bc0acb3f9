//! The experts for a user's own sets. They are learned from the user's text, and stored as a file
//! within the model's file, so that the model's other experts stay as they were.

use std::sync::Arc;

use igtree::store::{Format, Reader, Writer};
use language::{Language, Passage, Text};

use super::learn::{self, Plan};
use super::located::Located;
use super::{Evidence, Experts, calibrate::Cases, measure};
use crate::{CheckOptions, Proofreader};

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
    let (lanes, most_examples) = (rayon::current_num_threads(), learn::MOST_EXAMPLES);
    let plan = Plan { evidence, room: None, lanes, most_examples, progress: &|_| {} };
    let mut inner = Writer::beside(None, FORMAT)?;
    learn::write(&mut inner, text, sets, &plan)?;
    let cases = Cases::new(&Experts::open(&inner.draft()?, language)?, held_out);
    inner.value("experts.choosers", &cases.choosers(None))?;

    let (model, draft, options) = (file.draft()?, inner.draft()?, CheckOptions::default());
    let own = || Experts::open(&draft, language);
    let mut proofreader = Proofreader::open(&model, Arc::new(Language::open(&model)?))?;
    proofreader.experts.append(own()?);
    let qualities =
        measure(&own()?, &cases, held_out, |text| proofreader.check(text, &options, None));
    inner.value("experts.quality", &qualities)?;
    Ok(file.section(SECTION, inner.finish(None)?.bytes())?)
}

impl Experts {
    fn append(&mut self, others: Experts) {
        let all = self.all.drain(..).chain(others.all).collect();
        *self = Experts::new(all, self.evidence, std::mem::take(&mut self.onsets));
    }

    /// Adds the experts for the user's own sets, if a model has any.
    pub(crate) fn add_own(
        &mut self,
        file: &Reader,
        language: &Language,
    ) -> Result<(), igtree::Error> {
        if file.has(SECTION) {
            self.append(Experts::open(&Reader::new(file.section(SECTION)?, FORMAT)?, language)?);
        }
        Ok(())
    }
}
