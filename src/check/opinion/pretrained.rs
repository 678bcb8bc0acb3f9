//! Finding a pretrained model by its name.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex};

use second_opinion::Pretrained;
use second_opinion::hub::{ENGLISH, Hub, MULTILINGUAL, Repository, Transfer};

use super::answers::Answers;
use super::family::{DEFAULT, Difference, Family, Judge};
use crate::model::primary;
use crate::{Error, ErrorKind, Models, Progress};

// Shorter windows lose accuracy, and longer ones gain none.
static CAUSAL: LazyLock<Family> =
    LazyLock::new(|| Family::new([16, 6], include_str!("causal.tsv")));
static MASKED: LazyLock<Family> =
    LazyLock::new(|| Family::new([12, 10], include_str!("masked.tsv")));

impl Judge for Pretrained {
    fn family(&self) -> &'static Family {
        if self.is_causal() { &CAUSAL } else { &MASKED }
    }

    fn compare(&self, groups: &[&[String]]) -> Vec<Vec<Difference>> {
        Pretrained::compare(self, groups)
    }
}

fn failure(error: second_opinion::Error) -> Error {
    Error::new(error.io.map_or(ErrorKind::InvalidModel, ErrorKind::Io), error.message)
}

fn without_revision(name: &str) -> &str {
    name.split('@').next().unwrap_or(name)
}

enum Source<'a> {
    Folder,
    /// A model on the hub, with its name.
    Hub(Repository, &'a str),
}

impl Source<'_> {
    fn of<'a>(name: &'a Path, models: &Models) -> Result<Source<'a>, Error> {
        let is_english = |tag: &str| primary(tag).eq_ignore_ascii_case("en");
        let name_on_hub = match name.to_str().unwrap_or_default() {
            DEFAULT => match models.iter().all(|one| one.language().is_some_and(is_english)) {
                true => ENGLISH,
                false => MULTILINGUAL,
            },
            _ if name.is_dir() => return Ok(Source::Folder),
            other => {
                let mut pinned = [ENGLISH, MULTILINGUAL].into_iter();
                pinned.find(|pinned| without_revision(pinned) == other).unwrap_or(other)
            }
        };
        let neither = "it is neither a folder nor the name of a model on the Hugging Face Hub";
        let repository =
            Repository::parse(name_on_hub).ok_or_else(|| Error::invalid(neither).in_file(name))?;
        let is_pinned = [ENGLISH, MULTILINGUAL].contains(&name_on_hub);
        Ok(Source::Hub(
            repository,
            if is_pinned { without_revision(name_on_hub) } else { name_on_hub },
        ))
    }
}

pub(super) fn download(
    name: &Path,
    models: &Models,
    progress: &dyn Fn(Progress),
) -> Result<(), Error> {
    let Source::Hub(repository, name) = Source::of(name, models)? else { return Ok(()) };
    let report = |Transfer { file, arrived, size }| match arrived {
        0 if size < 100_000 => {}
        0 => progress(Progress::Stage(&format!(
            "Downloading {name}: {file}, {:.0} MB",
            size as f64 / 1e6
        ))),
        _ => progress(Progress::Share(arrived as f64 / size.max(arrived) as f64)),
    };
    Hub::from_env().fetch(&repository, &report).map_err(failure)
}

pub(super) fn open(name: &Path, models: &Models) -> Result<Arc<Answers>, Error> {
    static OPEN: Mutex<Vec<(PathBuf, Arc<Answers>)>> = Mutex::new(Vec::new());
    let folder = match Source::of(name, models)? {
        Source::Folder => name.canonicalize().map_err(|cause| Error::of_io(cause).in_file(name))?,
        Source::Hub(repository, name) => Hub::from_env().cached(&repository).ok_or_else(|| {
            let message = format!(
                "the second opinion {name} has not been downloaded; \
                 run `motjuste check --second-opinion={name} FILE` once"
            );
            Error::new(ErrorKind::Io(std::io::ErrorKind::NotFound), message)
        })?,
    };
    let mut open = OPEN.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    if let Some((_, opinion)) = open.iter().find(|(own, _)| *own == folder) {
        return Ok(opinion.clone());
    }
    let opinion = Answers::new(Pretrained::open(&folder).map_err(failure)?);
    open.push((folder, opinion.clone()));
    Ok(opinion)
}
