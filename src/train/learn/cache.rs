//! Learning at check time, with the result kept outside the project.
//!
//! A cached model is named by the paths that it learned from, and by a hash of all that went into
//! it. So it is never out of date, and nothing is lost if it is deleted.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use etcetera::BaseStrategy;
use rayon::prelude::*;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::{Error, Model, Models};

/// What was learned for a project that has not changed for this long is dropped.
const KEPT: Duration = Duration::from_secs(30 * 24 * 60 * 60);

/// The `models` with the text of some `files` added. The `paths` that led to those name the project.
pub(crate) fn learn(
    models: &Models,
    paths: &[PathBuf],
    files: &[PathBuf],
) -> Result<Models, Error> {
    let hash =
        |file: &PathBuf| xxh3_64_with_seed(&fs::read(file).unwrap_or_default(), hash_of(&[file]));
    let hashes: Vec<[u8; 8]> = files.par_iter().map(|file| hash(file).to_le_bytes()).collect();
    let release = xxh3_64(env!("CARGO_PKG_VERSION").as_bytes());
    let text = xxh3_64_with_seed(hashes.as_flattened(), release);
    let learned = models.iter().map(|base| {
        let project = format!("{:016x}", hash_of(paths) ^ base.0.file.checksum());
        cached(&project, text, || base.learner().learn_readable(files))
            .map(|learned| learned.unwrap_or_else(|| base.clone()))
    });
    Ok(Models::new(learned.collect::<Result<Vec<_>, _>>()?))
}

fn hash_of(paths: &[impl AsRef<Path>]) -> u64 {
    let add = |hash, path: &Path| xxh3_64_with_seed(path.as_os_str().as_encoded_bytes(), hash);
    paths.iter().map(AsRef::as_ref).fold(0, add)
}

/// The cache's folder. Models hold sentences, so only the user may read it.
fn folder() -> Option<PathBuf> {
    let path = etcetera::choose_base_strategy().ok()?.cache_dir().join("motjuste");
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(&path).ok().map(|()| path)
}

/// The model for a project's text. If the cache lacks it, has it damaged or cannot be written, it
/// is learned anew.
fn cached(
    project: &str,
    text: u64,
    learn: impl FnOnce() -> Result<Option<Model>, Error>,
) -> Result<Option<Model>, Error> {
    let Some(folder) = folder() else { return learn() };
    let path = folder.join(format!("{project}-{text:016x}.model"));
    let is_sound = |model: &Model| model.0.learned.is_some() && model.0.file.verify().is_ok();
    if let Some(model) = Model::open(&path).ok().filter(is_sound) {
        return Ok(Some(model));
    }
    let learned = learn()?;
    for entry in fs::read_dir(&folder).into_iter().flatten().flatten() {
        let age = entry.metadata().and_then(|file| file.modified()).map(|time| time.elapsed());
        let is_old = age.is_ok_and(|age| age.is_ok_and(|age| age > KEPT));
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.ends_with(".model") && (is_old || name.starts_with(project)) {
            let _ = fs::remove_file(entry.path());
        }
    }
    learned.iter().for_each(|model| drop(model.save(&path)));
    Ok(learned)
}
