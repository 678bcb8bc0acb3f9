//! Learning at check time, with the result kept outside the project.
//!
//! The cache holds only what was added to a model. Each entry is named by the paths that it learned
//! from, and by a hash of all that went into it. So it is never out of date, and nothing is lost if
//! it is deleted.

use std::cmp::Reverse;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use etcetera::BaseStrategy;
use igtree::store::{Reader, Writer};
use rayon::prelude::*;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::model::{FORMAT, is_of_memory};
use crate::{Encoding, Error, Model, Models};

/// An entry that has not been used for this long is dropped.
const KEPT: Duration = Duration::from_secs(30 * 24 * 60 * 60);

/// The most bytes that the entries have together. Those that were used longest ago go first.
const MOST_BYTES: u64 = 256_000_000;

/// The `models` with the text of some `files` added. The `paths` that led to those name the project.
pub(crate) fn learn(
    models: &Models,
    paths: &[PathBuf],
    files: &[PathBuf],
    encoding: Option<Encoding>,
) -> Result<Models, Error> {
    let hash =
        |file: &PathBuf| xxh3_64_with_seed(&fs::read(file).unwrap_or_default(), hash_of(&[file]));
    let hashes: Vec<[u8; 8]> = files.par_iter().map(|file| hash(file).to_le_bytes()).collect();
    let reader = xxh3_64(format!("{} {encoding:?}", env!("CARGO_PKG_VERSION")).as_bytes());
    let text = xxh3_64_with_seed(hashes.as_flattened(), reader);
    let learned = models.iter().map(|base| {
        let project = format!("{:016x}", hash_of(paths) ^ base.0.file.checksum());
        cached(base, &project, text, || base.learner().learn_readable(files, encoding))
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
    base: &Model,
    project: &str,
    text: u64,
    learn: impl FnOnce() -> Result<Option<Model>, Error>,
) -> Result<Option<Model>, Error> {
    let Some(folder) = folder() else { return learn() };
    let path = folder.join(format!("{project}-{text:016x}.memory"));
    if let Ok(model) = read(base, &path) {
        let _ = fs::File::open(&path).and_then(|file| file.set_modified(SystemTime::now()));
        return Ok(Some(model));
    }
    let learned = learn()?;
    if let Some(memory) = learned.as_ref().map(|model| model.0.file.filter(is_of_memory))
        && let Some(room) = MOST_BYTES.checked_sub(memory.sections().map(|one| one.1).sum())
    {
        make_room(&folder, project, room);
        let _ = write(&memory, &path);
    }
    Ok(learned)
}

fn write(memory: &Reader, path: &Path) -> std::io::Result<Reader> {
    let mut file = Writer::beside(Some(path), FORMAT)?;
    file.copy(memory, "")?;
    file.finish(Some(path))
}

/// The `base` with the entry at `path` laid over it.
fn read(base: &Model, path: &Path) -> Result<Model, igtree::Error> {
    let memory = Reader::open(path, FORMAT)?;
    memory.verify()?;
    memory.section("memory")?;
    Model::read(base.base().0.file.merged(&memory))
}

/// Drops a project's entries, those that are too old, and any more until the rest fit in `room` bytes.
fn make_room(folder: &Path, project: &str, mut room: u64) {
    let entry = |entry: fs::DirEntry| {
        let (name, file) = (entry.file_name().into_string().ok()?, entry.metadata().ok()?);
        // Users may keep files of their own here, and ours start with a hash.
        name.get(..16).filter(|hash| u64::from_str_radix(hash, 16).is_ok())?;
        Some((file.modified().ok()?, file.len(), name))
    };
    let mut entries =
        Vec::from_iter(fs::read_dir(folder).into_iter().flatten().flatten().filter_map(entry));
    entries.sort_by_key(|(used, ..)| Reverse(*used));
    for (used, bytes, name) in entries {
        let is_current = name.ends_with(".memory")
            && !name.starts_with(project)
            && !used.elapsed().is_ok_and(|age| age > KEPT);
        match room.checked_sub(bytes).filter(|_| is_current) {
            Some(left) => room = left,
            None => drop(fs::remove_file(folder.join(name))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_model_that_is_read_from_the_cache_is_saved_whole() {
        let base = Model::from_bytes(include_bytes!("../../../tests/fixtures/v4.model")).unwrap();
        let learned = base.base().learner().learn_texts(["Ta zorvik sandu. Esh zorvik."]).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("entry.memory");
        write(&learned.0.file.filter(is_of_memory), &path).unwrap();
        let cached = read(&base, &path).unwrap();
        let saved = Model::from_bytes(cached.as_bytes().to_vec()).unwrap();
        saved.0.file.verify().unwrap();
        for (name, _) in learned.0.file.sections() {
            assert_eq!(saved.0.file.section(name).unwrap(), learned.0.file.section(name).unwrap());
        }
        assert_eq!(saved.0.file.sections().count(), learned.0.file.sections().count());
    }

    #[test]
    fn the_entries_that_were_used_last_are_kept_as_far_as_there_is_room() {
        let folder = tempfile::tempdir().unwrap();
        for (name, days) in [(0, 0), (1, 1), (2, 2), (3, 3), (4, 40)] {
            let file = fs::File::create(folder.path().join(format!("{name:016}.memory"))).unwrap();
            file.set_len(if days > 30 { 1 } else { 10 }).unwrap();
            file.set_modified(SystemTime::now() - Duration::from_secs(days * 86_400)).unwrap();
        }
        make_room(folder.path(), &"0".repeat(16), 25);
        let mut kept =
            Vec::from_iter(fs::read_dir(&folder).unwrap().map(|one| one.unwrap().file_name()));
        kept.sort();
        assert_eq!(kept, ["0000000000000001.memory", "0000000000000002.memory"]);
    }
}
