//! The files that a run checks, each with its project.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use anyhow::Result;
use motjuste::{Changes, FileInfo, Projects, Walk};

use super::args::Args;
use super::job::{Job, Skip};
use super::tally::Tally;

/// Each file that is named or is in a named folder, with that folder.
fn paths<'a>(
    args: &'a Args,
    changes: Option<&Changes>,
    projects: &mut Projects,
    tally: &mut Tally,
) -> Result<Vec<(PathBuf, Option<&'a Path>)>> {
    // A file that is called `-` keeps its `./`, since it is not standard input.
    let plain = |path: PathBuf| match path.strip_prefix(".") {
        Ok(plain) if plain != Path::new("-") => plain.to_owned(),
        _ => path,
    };
    let mut paths = Vec::new();
    for path in &args.paths {
        if !path.is_dir() || path == Path::new("-") {
            paths.push((path.clone(), None));
            continue;
        }
        let with_hidden = args.hidden || projects.config(&projects.find(path))?.hidden();
        let walk = match changes {
            Some(changes) => changes.walk(path, with_hidden),
            None => Walk::of(path, with_hidden),
        };
        walk.errors.into_iter().for_each(|error| tally.fail(&error.into()));
        walk.outside.into_iter().for_each(|link| tally.skip(&plain(link), Skip::Outside));
        paths.extend(walk.files.into_iter().map(|file| (plain(file), Some(&**path))));
    }
    Ok(paths)
}

/// Whether the configuration above the one at `path` excludes a file.
fn is_excluded_from_above(projects: &mut Projects, path: &Option<PathBuf>, file: &Path) -> bool {
    let outer = path.as_ref().and_then(|path| projects.find(path.parent()?.parent()?));
    outer.is_some() && projects.config(&outer).is_ok_and(|outer| outer.excludes(file))
}

pub fn jobs<'a>(
    args: &'a Args,
    changes: Option<&'a Changes>,
    projects: &mut Projects,
    tally: &mut Tally,
) -> Result<Vec<Job<'a>>> {
    let paths = paths(args, changes, projects, tally)?;
    let files = FileInfo::of_all(paths.iter().map(|(path, _)| path));
    let named_baseline = args.baseline.as_ref().or(args.write_baseline.as_ref());
    let named_baseline = named_baseline.and_then(|path| path.canonicalize().ok());
    let (mut configs, mut jobs, mut skips) = (HashMap::new(), Vec::new(), Vec::new());
    for ((path, folder), file) in paths.into_iter().zip(files) {
        let (own, target) = (file.path(), file.target());
        if changes.is_some_and(|changes| !changes.has(&file)) && path.exists() {
            continue;
        }
        let parent = own.parent().unwrap_or(own);
        let place = &*configs.entry(parent.to_owned()).or_insert_with(|| projects.find(parent));
        let is_excluded = match projects.config(place) {
            _ if named_baseline.as_deref() == Some(target) => continue,
            Ok(config) if config.baseline() == Some(own) => continue,
            Ok(_) if path == Path::new("-") => false,
            Ok(config) => config.excludes(own) || (target != own && config.excludes(target)),
            // What lies in an excluded folder is no concern of the run, even if it is broken.
            Err(_) if is_excluded_from_above(projects, place, own) => true,
            Err(error) => return Err(error.into()),
        };
        if is_excluded {
            skips.push((target.to_owned(), path, Skip::Excluded));
            continue;
        }
        let job = Job { args, path, folder, file, project: projects.open(place)?, changes };
        job.project.config.unlearned().iter().for_each(|path| tally.skip_learning(path));
        match job.skip("") {
            Some(skip) => skips.push((job.file.target().to_owned(), job.path, skip)),
            None => jobs.push(job),
        }
    }

    // Each file counts once. Of its names, one that the user typed comes first, and then its own.
    let rank = |job: &Job| (job.folder.is_some(), job.file.path() != job.file.target());
    let mut best = HashMap::new();
    for job in &jobs {
        let best = best.entry(job.file.target().to_owned()).or_insert(rank(job));
        *best = rank(job).min(*best);
    }
    let mut seen = HashSet::new();
    jobs.retain(|job| {
        best[job.file.target()] == rank(job) && seen.insert(job.file.target().to_owned())
    });
    skips.retain(|(target, ..)| seen.insert(target.clone()));
    skips.into_iter().for_each(|(_, path, skip)| tally.skip(&path, skip));
    Ok(jobs)
}
