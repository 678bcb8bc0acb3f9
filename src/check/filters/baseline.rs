//! The findings that a project has decided to live with, and how they are known again.

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use corpora::Map;

use crate::check::context::{self, BREAK, Context};
use crate::check::suspects::Suspect;
use crate::{FileInfo, Finding};

/// A record of findings that are not to be reported again. A clone is cheap.
///
/// An entry stands for one finding, which it knows by its file, its word and the words around it.
/// So it outlasts moved lines and rewrapped paragraphs, and covers no second slip.
///
/// ```
/// use motjuste::{Baseline, FileInfo, Model};
///
/// let (model, file) = (Model::english(), FileInfo::of("notes.txt"));
/// let mut baseline = Baseline::rewrite("motjuste.baseline")?;
/// let report = model.checker().report_for_baseline("You will recieve a letter.")?;
/// baseline.record(&file, &report.findings);
///
/// let checker = model.checker().file(&file).baseline(&baseline);
/// let findings = checker.check("We did not recieve it.\n\nYou will\nrecieve a letter.")?;
/// assert_eq!(findings.iter().map(|finding| finding.line).collect::<Vec<_>>(), [1]);
/// # Ok::<(), motjuste::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Baseline {
    pub(crate) path: PathBuf,
    /// The absolute path of its folder.
    pub(crate) folder: PathBuf,
    pub(crate) by_file: Arc<BTreeMap<String, Vec<Entry>>>,
    /// The files whose entries were replaced since it was read.
    pub(crate) recorded: BTreeSet<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub context: Context,
    /// Whether its place was only a doubt when it was recorded.
    pub is_latent: bool,
}

impl Entry {
    /// Whether a finding of the same word may be this one after an edit beside it.
    fn resembles(&self, new: &Context) -> bool {
        let old = &self.context;
        if old.is_alone() || new.is_alone() {
            return old.is_alone() && new.is_alone();
        }
        // One word is weak evidence, so it counts only in a sentence that had no more.
        let is_short = !old.before.contains(' ') && !old.after.contains(' ');
        let holds = |old: &str, new: &str| {
            old == new && (old.contains(' ') || (is_short && !old.is_empty()))
        };
        let has_grown = (old.before.is_empty()
            || spaced(&new.before).ends_with(&spaced(&old.before)))
            && (old.after.is_empty() || spaced(&new.after).starts_with(&spaced(&old.after)));
        // An edit beside a doubt may well have made it a slip.
        !self.is_latent
            && (holds(&old.before, &new.before) || holds(&old.after, &new.after) || has_grown)
    }

    /// Whether its own place is still among the `words` of the document, without the slip. Then the
    /// finding with the context `new` and this `correction` is another one.
    fn is_mended(&self, words: &[String], new: &Context, correction: &str) -> bool {
        /// The most words that a slip is taken to have been replaced by.
        const LONGEST: usize = 3;
        let split = |text: &str| -> Vec<String> {
            text.split_whitespace().filter(|&word| word != BREAK).map(String::from).collect()
        };
        let old = &self.context;
        let [before, slip, after] = [&old.before, &old.word, &old.after].map(|text| split(text));
        let correction: Vec<String> = context::words(correction).collect();
        let has = |parts: &[&[String]]| {
            let wanted = parts.concat();
            words.windows(wanted.len().max(1)).any(|run| run == wanted)
        };
        let is_between = |at: usize| {
            let Some(rest) = words[at..].strip_prefix(&before[..]) else { return false };
            let gap = (0..=LONGEST.min(rest.len())).find(|&gap| rest[gap..].starts_with(&after));
            gap.is_some_and(|gap| !rest[..gap].windows(slip.len().max(1)).any(|run| run == slip))
        };
        // A side that the finding lacks is looked for beside the correction.
        let is_lost = |side: &[String], old: &str, new: &str| !side.is_empty() && old != new;
        let has_context = !old.before.is_empty() || !old.after.is_empty();
        (has_context && has(&[&before, &correction, &after]))
            || (is_lost(&before, &old.before, &new.before) && has(&[&before, &correction]))
            || (is_lost(&after, &old.after, &new.after) && has(&[&correction, &after]))
            || (!before.is_empty() && !after.is_empty() && (0..words.len()).any(is_between))
    }
}

fn spaced(words: &str) -> String {
    format!(" {words} ")
}

impl Baseline {
    /// The path from its folder to a file, with `/` between the parts on every system. A link to a
    /// file below its folder has that file's name.
    pub(crate) fn name(&self, path: &Path, target: &Path) -> String {
        let path = if target.starts_with(&self.folder) { target } else { path };
        let (from, to) = (self.folder.components(), path.components());
        let shared = from.clone().zip(to.clone()).take_while(|(a, b)| a == b).count();
        let parts = from.skip(shared).map(|_| Component::ParentDir).chain(to.skip(shared));
        parts.map(|part| part.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
    }

    /// Puts some findings in the place of a file's entries. They are best taken from
    /// [`Checker::report_for_baseline`](crate::Checker::report_for_baseline).
    pub fn record(&mut self, file: &FileInfo, findings: &[Finding]) {
        let entry =
            |one: &Finding| Entry { context: one.context.clone(), is_latent: one.is_latent };
        let name = self.name(file.path(), file.target());
        self.recorded.insert(name.clone());
        Arc::make_mut(&mut self.by_file).insert(name, findings.iter().map(entry).collect());
    }

    /// Whether it has each of the suspects in a file's prose, and how many of the findings that it
    /// has for that file are not among them. The earlier suspects get an entry first.
    pub(crate) fn compare(
        &self,
        file: &FileInfo,
        prose: &str,
        suspects: &[Suspect],
    ) -> (Vec<bool>, usize) {
        let entries = self.by_file.get(&self.name(file.path(), file.target()));
        let mut unused = Map::<&Context, Vec<&Entry>>::default();
        for entry in entries.into_iter().flatten() {
            unused.entry(&entry.context).or_default().push(entry);
        }
        let contexts: Vec<_> =
            suspects.iter().map(|one| Context::new(prose, &one.found.span)).collect();
        let mut is_known: Vec<bool> =
            contexts.iter().map(|one| unused.get_mut(one).and_then(Vec::pop).is_some()).collect();

        let mut unused: Vec<&Entry> = unused.into_values().flatten().collect();
        unused.sort_by_key(|one| (&one.context.before, &one.context.after, one.is_latent));
        let words = LazyCell::new(|| context::words(prose).collect::<Vec<_>>());
        for ((new, suspect), is_known) in contexts.iter().zip(suspects).zip(&mut is_known) {
            let is_same = |entry: &&Entry| {
                entry.context.word == new.word
                    && entry.resembles(new)
                    && !entry.is_mended(&words, new, &suspect.found.suggestions[0])
            };
            if !*is_known && let Some(at) = unused.iter().position(is_same) {
                unused.remove(at);
                *is_known = true;
            }
        }
        (is_known, unused.iter().filter(|entry| !entry.is_latent).count())
    }
}
