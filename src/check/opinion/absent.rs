//! What a build without the feature `second-opinion` says when one is asked for.

use std::path::Path;
use std::sync::Arc;

use super::answers::Answers;
use crate::{Error, Models, Progress};

pub(super) fn download(name: &Path, models: &Models, _: &dyn Fn(Progress)) -> Result<(), Error> {
    open(name, models).map(drop)
}

pub(super) fn open(_: &Path, _: &Models) -> Result<Arc<Answers>, Error> {
    Err(Error::invalid(
        "this build of motjuste has no second opinion; \
         install it with pip, or with cargo's `--features second-opinion`",
    ))
}
