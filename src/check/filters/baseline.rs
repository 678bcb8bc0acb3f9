//! The findings that a project has decided to live with, and how they are known again.

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use corpora::Map;

use crate::check::context::{self, Context};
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
    /// Whether a context still has the words before the entry's slip, and those after it.
    fn sides_kept_in(&self, new: &Context) -> [bool; 2] {
        let Context { before, after, .. } = &self.context;
        [
            before.is_empty() || spaced(&new.before).ends_with(&spaced(before)),
            after.is_empty() || spaced(&new.after).starts_with(&spaced(after)),
        ]
    }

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
        let has_grown = self.sides_kept_in(new) == [true; 2];
        // An edit beside a doubt may well have made it a slip.
        !self.is_latent
            && (holds(&old.before, &new.before) || holds(&old.after, &new.after) || has_grown)
    }

    /// Whether its own place is still in a document, without the slip. Then the finding that has the
    /// context `new` and this `correction` is another one.
    fn is_mended(&self, document: &Document, new: &Context, correction: Option<&String>) -> bool {
        let old = &self.context;
        let [keeps_before, keeps_after] = self.sides_kept_in(new);
        // One side is enough, if the finding lacks that side.
        let is_own = |there: Context| match (there.before == old.before, there.after == old.after) {
            (true, false) => !keeps_before,
            (false, true) => !keeps_after,
            (both, _) => both,
        };
        correction.is_some_and(|word| document.contexts_of(word).any(is_own))
            || document.has_other_words_in(old)
    }
}

/// Some prose, with each of its folded words and the bytes of that word.
struct Document<'a> {
    prose: &'a str,
    words: Vec<String>,
    spans: Vec<Range<usize>>,
}

impl Document<'_> {
    /// The context of each place that has a word or a phrase.
    fn contexts_of(&self, phrase: &str) -> impl Iterator<Item = Context> {
        let phrase: Vec<String> = context::words(phrase).collect();
        let count = phrase.len().max(1);
        let places = self.words.windows(count).zip(self.spans.windows(count));
        let places = places.filter(move |(words, _)| *words == phrase);
        places.map(move |(_, spans)| {
            Context::new(self.prose, &(spans[0].start..spans[count - 1].end))
        })
    }

    /// Whether it has both sides of a context, with a few words or none in the place of the slip.
    fn has_other_words_in(&self, context: &Context) -> bool {
        const MOST_WORDS: usize = 3;
        let [before, slip, after] = [&context.before, &context.word, &context.after]
            .map(|text| context::words(text).collect::<Vec<_>>());
        let is_here = |at: usize| {
            let Some(rest) = self.words[at..].strip_prefix(&before[..]) else { return false };
            let gap = (0..=MOST_WORDS.min(rest.len())).find(|&gap| rest[gap..].starts_with(&after));
            gap.is_some_and(|gap| !rest[..gap].windows(slip.len().max(1)).any(|run| run == slip))
        };
        // Fewer words than these are often met together by chance.
        before.len() * after.len() > 1 && (0..self.words.len()).any(is_here)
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
        let document = LazyCell::new(|| {
            let (words, spans) = context::placed_words(prose).unzip();
            Document { prose, words, spans }
        });
        for ((new, suspect), is_known) in contexts.iter().zip(suspects).zip(&mut is_known) {
            let is_same = |entry: &&Entry| {
                entry.context.word == new.word
                    && entry.resembles(new)
                    && !entry.is_mended(&document, new, suspect.found.suggestions.first())
            };
            if !*is_known && let Some(at) = unused.iter().position(is_same) {
                unused.remove(at);
                *is_known = true;
            }
        }
        (is_known, unused.iter().filter(|entry| !entry.is_latent).count())
    }
}
