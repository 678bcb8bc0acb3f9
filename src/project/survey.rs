//! Looking up a [`FileInfo`].

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use corpora::Map;

use super::git::WorkTree;
use super::{attributes, files};
use crate::FileInfo;
use crate::check::file::Attributes;

/// The top of the repository that an absolute folder is in, and then of each that has that one as a
/// submodule.
fn repositories(folder: &Path) -> Vec<&Path> {
    let mut goes_on = true;
    let tops = folder.ancestors().filter(|folder| files::is_repository(folder));
    tops.take_while(|top| std::mem::replace(&mut goes_on, WorkTree(top).is_submodule())).collect()
}

/// What is known of each of some absolute paths, apart from where it may lead.
fn survey(paths: &[PathBuf]) -> Vec<FileInfo> {
    let (working, mut by_folder) = (files::resolve_folder(Path::new(".")), Map::default());
    let (mut tops, mut by_top) = (Vec::new(), BTreeMap::<&Path, Vec<usize>>::new());
    for (at, path) in paths.iter().enumerate() {
        let folder = path.parent().unwrap_or(path);
        let all = by_folder.entry(folder).or_insert_with(|| repositories(folder));
        let top = all.last().copied().or(folder.starts_with(&working).then_some(&working));
        tops.push(top.unwrap_or(Path::new("")));
        // Outside a repository, the attributes of every folder above count.
        let asked = all.iter().copied().chain(all.is_empty().then_some(Path::new("")));
        asked
            .filter(|_| !path.ends_with("-"))
            .for_each(|top| by_top.entry(top).or_default().push(at));
    }
    let mut declared = vec![Attributes::default(); paths.len()];
    // A submodule comes after the repository around it, and overrules that.
    for (top, places) in by_top {
        let files: Vec<&Path> = places.iter().map(|&at| &*paths[at]).collect();
        for (at, new) in places.into_iter().zip(attributes::of(top, &files)) {
            let Attributes { generated, vendored } = &mut declared[at];
            (*generated, *vendored) = (new.generated.or(*generated), new.vendored.or(*vendored));
        }
    }
    let all = paths.iter().zip(tops).zip(declared);
    all.map(|((path, top), declared)| FileInfo::new(path.clone(), top, declared)).collect()
}

impl FileInfo {
    /// Looks at a file's name, the names of its folders, and its attributes, for which git is asked.
    /// The folders above its repository do not count, nor without one do those above the working
    /// folder. The path `-` is standard input.
    pub fn of(path: impl AsRef<Path>) -> FileInfo {
        FileInfo::of_all([path]).remove(0)
    }

    /// As [`FileInfo::of`] for each of many files, and asks git only once.
    pub fn of_all(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Vec<FileInfo> {
        let mut folders = Map::<PathBuf, PathBuf>::default();
        let (mut all, mut targets, mut are_links) = (Vec::new(), Vec::new(), Vec::new());
        for path in paths {
            let path = path.as_ref();
            let given = path.parent().unwrap_or(path);
            let folder = folders.entry_ref(given).or_insert_with(|| files::resolve_folder(given));
            all.push(folder.join(path.file_name().unwrap_or_default()));
            let target = path.is_symlink().then(|| path.canonicalize().ok()).flatten();
            are_links.push(target.is_some());
            targets.extend(target);
        }
        let mut files = survey(&[all, targets].concat());
        let mut targets = files.split_off(are_links.len()).into_iter();
        let join = |(file, is_link): (FileInfo, bool)| {
            targets.by_ref().take(usize::from(is_link)).fold(file, FileInfo::linked_to)
        };
        files.into_iter().zip(are_links).map(join).collect()
    }
}
