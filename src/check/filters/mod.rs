//! Which of a model's findings a project wants to hear of. All of them are filtered here.

pub(crate) mod baseline;
mod changes;
mod directives;
mod regions;
mod words;

use std::sync::Arc;

use confusables::CheckOptions;
use corpora::Set;

pub use self::baseline::Baseline;
use self::changes::ChangedLines;
pub(crate) use self::directives::Directives;
use self::regions::Regions;
pub use self::regions::Variant;
pub(crate) use self::words::Words;
use crate::check::code::Code;
use crate::check::context;
use crate::check::reading::Reading;
use crate::check::suspects::Suspect;
use crate::{Error, FileInfo, Kind, Model, Origin};

#[derive(Clone, Debug, Default)]
pub(crate) struct Filters {
    pub words: Vec<Arc<Words>>,
    pub variant: Option<Variant>,
    pub baseline: Option<Baseline>,
    /// The text that changes are counted from.
    pub earlier: Option<Arc<str>>,
}

/// The document that is being checked.
pub(crate) struct Subject<'a> {
    pub model: &'a Model,
    pub file: Option<&'a FileInfo>,
    pub origin: Origin,
    pub reading: &'a Reading<'a>,
    pub code: &'a Code<'a>,
    pub directives: &'a Directives,
}

/// What passes the filter.
pub(crate) struct Wanted {
    /// They are in the order of the source.
    pub suspects: Vec<Suspect>,
    /// How many more the baseline has, and how many of its entries matched none.
    pub known: usize,
    pub stale: usize,
}

impl Filters {
    fn lists<'a>(&'a self, subject: &'a Subject) -> impl Iterator<Item = &'a Words> {
        let lists = self.words.iter().map(|list| &**list).chain([&subject.directives.accepted]);
        lists.filter(|list| !list.is_empty())
    }

    /// The document's tokens that a list has, folded. The model is told of these beforehand, so
    /// that it judges their neighbours by them and not by some correction.
    pub fn accepted(&self, subject: &Subject) -> Set<String> {
        let lists: Vec<&Words> = self.lists(subject).collect();
        if lists.is_empty() {
            return Set::default();
        }
        let (rules, prose) = (&subject.model.0.language.orthography, subject.reading.prose.text());
        let tokens: Set<&str> = rules.tokens(prose).map(|token| &prose[token.span]).collect();
        let folded = tokens.into_iter().map(|token| rules.fold(token));
        folded.filter(|word| lists.iter().any(|list| list.has(word))).collect()
    }

    /// The lines of the source whose findings are to be reported, unless all are.
    pub fn changes(&self, subject: &Subject) -> Option<ChangedLines> {
        let source = subject.reading.source;
        match subject.origin {
            Origin::Patch => Some(ChangedLines::of_patch(source)),
            _ => self.earlier.as_ref().map(|earlier| ChangedLines::since(earlier, source)),
        }
    }

    /// Keeps the suspects of a search that are to be reported.
    pub fn filter(
        &self,
        subject: &Subject,
        options: &CheckOptions,
        changes: Option<&ChangedLines>,
        mut suspects: Vec<Suspect>,
    ) -> Result<Wanted, Error> {
        let prose = &subject.reading.prose;
        let source_of = |one: &Suspect| prose.source(one.found.span.clone());
        Regions::new(subject.model, self.variant).apply(prose.text(), options, &mut suspects)?;
        suspects.retain(|one| {
            let span = &one.found.span;
            !subject.directives.silence(source_of(one).start, &prose.text()[span.clone()])
                && !self.lists(subject).any(|list| list.has_phrase_around(prose.text(), span))
                && !is_name(subject, one)
                && !is_mention(prose.text(), one)
        });

        let (mut known, mut stale) = (0, 0);
        if let Some((baseline, file)) = self.baseline.as_ref().zip(subject.file) {
            // Of two findings that are alike, the baseline has the one that has not changed.
            let is_new = |one: &Suspect| changes.is_none_or(|all| all.new.touch(&source_of(one)));
            suspects.sort_by_cached_key(|one| (is_new(one), one.found.span.start));
            let is_known;
            (is_known, stale) = baseline.compare(file, prose.text(), &suspects);
            let mut is_known = is_known.into_iter();
            known = suspects.extract_if(.., |_| is_known.next() == Some(true)).count();
        }
        suspects.retain(|one| changes.is_none_or(|all| all.near.touch(&source_of(one))));
        // A footnote is read after the sentence that it stands in.
        suspects.sort_by_cached_key(|one| source_of(one).start);
        Ok(Wanted { suspects, known, stale })
    }
}

/// Whether a string is a name, because it is in the code or in a link and is no plain typo.
fn is_name(Subject { reading, code, .. }: &Subject, suspect: &Suspect) -> bool {
    const BEYOND_DOUBT: f32 = 0.9;
    /// Nearly every string that is shorter than this is one slip from some word.
    const LEAST_LETTERS: usize = 5;
    let (found, word) = (&suspect.found, &reading.prose.text()[suspect.found.span.clone()]);
    let is_plain_typo = !suspect.is_by_memory
        && found.confidence >= BEYOND_DOUBT
        && (word.chars().count() >= LEAST_LETTERS || !reading.markup.is_source());
    match found.kind {
        Kind::Variant => reading.markup.is_source() && code.has(word),
        Kind::NonWord | Kind::Merge if is_plain_typo => false,
        Kind::NonWord | Kind::Merge if suspect.is_sure() => code.has(word),
        Kind::NonWord | Kind::Merge | Kind::Unknown => code.project_has(word),
        _ => false,
    }
}

/// Whether the text only speaks of a slip: it stands alone between quotation marks, or an arrow
/// leads from it to its correction.
fn is_mention(prose: &str, Suspect { found, .. }: &Suspect) -> bool {
    let (before, after) = (&prose[..found.span.start], &prose[found.span.end..]);
    let is_quoted = before.ends_with(['"', '“']) && after.starts_with(['"', '”']);
    let has_arrow =
        ["->", "-->", "=>", "→"].iter().any(|arrow| after.trim_start().starts_with(arrow));
    let is_next = |suggestion: &String| {
        let words: Vec<String> = context::words(suggestion).collect();
        context::after(prose, found.span.end, words.len()) == words
    };
    is_quoted || (has_arrow && found.suggestions.iter().any(is_next))
}
