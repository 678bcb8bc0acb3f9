//! What a build without the feature `second-opinion` says when one is asked for.

use std::path::Path;

use super::SecondOpinion;
use crate::{Error, Models, Progress};

pub(super) fn download(name: &Path, models: &Models, _: &dyn Fn(Progress)) -> Result<(), Error> {
    open(name, models).map(drop)
}

pub(super) fn open(_: &Path, _: &Models) -> Result<SecondOpinion, Error> {
    Err(Error::invalid(
        "this build of motjuste has no second opinion; \
         install it with pip, or with cargo's `--features second-opinion`",
    ))
}
