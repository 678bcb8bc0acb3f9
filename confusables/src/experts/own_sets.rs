//! The experts for a user's own sets. They are learned from the user's text, and stored in
//! sections of their own, so that the model's other experts stay as they were.

use std::sync::Arc;

use igtree::store::{Reader, Writer};
use language::{Language, Passage, Text};

use super::learn::{self, Plan};
use super::located::Located;
use super::{Experts, calibrate::Cases, measure};
use crate::{CheckOptions, Proofreader};

/// What the names of their sections start with.
const PREFIX: &str = "memory.";

/// Learns and writes experts for some sets, and calibrates them on held-out passages.
pub fn write(
    file: &mut Writer,
    language: &Language,
    text: Text,
    sets: &[Located],
    are_pure: bool,
    held_out: &[Passage],
) -> Result<(), igtree::Error> {
    let (lanes, most_examples) = (rayon::current_num_threads(), learn::MOST_EXAMPLES);
    let plan = Plan { are_pure, room: None, lanes, most_examples, progress: &|_| {} };
    let mut inner = Writer::scratch();
    learn::write(&mut inner, text, sets, &plan)?;
    let cases = Cases::new(&Experts::open(&inner.draft()?, language)?, held_out);
    cases.write_rankers(&mut inner)?;

    let (model, draft, options) = (file.draft()?, inner.draft()?, CheckOptions::default());
    let own = || Experts::open(&draft, language);
    let mut proofreader = Proofreader::open(&model, Arc::new(Language::open(&model)?))?;
    proofreader.experts.append(own()?);
    let qualities =
        measure(&own()?, &cases, held_out, |text| proofreader.check(text, &options, None));
    inner.value("experts.quality", &qualities)?;
    Ok(file.copy(&inner.draft()?, PREFIX)?)
}

impl Experts {
    fn append(&mut self, others: Experts) {
        let all = self.all.drain(..).chain(others.all).collect();
        *self = Experts::new(all, self.are_pure, std::mem::take(&mut self.onsets));
    }

    /// Adds the experts for the user's own sets, if a model has any.
    pub(crate) fn add_own(
        &mut self,
        file: &Reader,
        language: &Language,
    ) -> Result<(), igtree::Error> {
        let own = file.within(PREFIX);
        if own.has("experts") {
            self.append(Experts::open(&own, language)?);
        }
        Ok(())
    }
}
