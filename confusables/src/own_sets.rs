//! The experts for a user's own sets. They are learned from the user's text, and stored in
//! sections of their own, so that the model's other experts stay as they were.

use std::sync::Arc;

use igtree::store::Writer;
use language::{Language, Passage, Text};

use crate::experts::learn::{self, Plan};
use crate::experts::located::Located;
use crate::experts::{Experts, OWN_PREFIX, calibrate::Cases, measure};
use crate::{CheckOptions, Proofreader};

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

    let (draft, mut prefixed, options) =
        (inner.draft()?, Writer::scratch(), CheckOptions::default());
    prefixed.copy(&draft, OWN_PREFIX)?;
    let model = file.draft()?.patched(&prefixed.draft()?);
    let proofreader = Proofreader::open(&model, Arc::new(Language::open(&model)?))?;
    let check = |text: &str| proofreader.check(text, &options, None);
    let qualities = measure(&Experts::open(&draft, language)?, &cases, held_out, check);
    inner.value("experts.quality", &qualities)?;
    Ok(file.copy(&inner.draft()?, OWN_PREFIX)?)
}
