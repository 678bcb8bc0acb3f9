//! What a model objects to in some prose.
//!
//! A model with a memory of the user's own text checks without it first. The memory is then asked
//! about a few places only. It may clear a finding that the base is unsure of, and may object to a
//! slip in one of its own terms or sets. So a mistake cannot hide by being repeated.

use std::ops::Range;

use confusables::{Cache, CheckOptions, Finding, NoFixReason};
use language::topics::STOP_WORDS;
use rayon::prelude::*;

use crate::check::context;
use crate::check::opinion::Consultation;
use crate::check::spans::Spans;
use crate::{Kind, Method, Model};

/// A finding in prose, before it is filtered and placed in its source.
pub(crate) struct Suspect {
    pub found: Finding,
    /// Whether only the user's own text speaks for its suggestion.
    pub is_by_memory: bool,
}

impl Suspect {
    pub fn new(found: Finding) -> Suspect {
        Suspect { found, is_by_memory: false }
    }

    /// Whether the base model is so sure that no memory may clear it.
    pub fn is_sure(&self) -> bool {
        /// With this, learning documentation with its mistakes hides under one in a hundred of them.
        const SURE: f32 = 0.9;
        !self.is_by_memory
            && (self.found.no_fix != Some(NoFixReason::Unsure) || self.found.confidence >= SURE)
    }
}

/// A search of one document's prose.
#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    pub model: &'a Model,
    pub prose: &'a str,
    pub options: &'a CheckOptions,
    pub opinion: Option<&'a Consultation<'a>>,
}

impl Search<'_> {
    /// The suspects, in no order.
    pub fn suspects(&self, cache: Option<&mut Cache>) -> Vec<Suspect> {
        let Search { model, prose, options, opinion } = *self;
        let find = |options: &CheckOptions| model.base().0.proofreader.check(prose, options, cache);
        let found = match opinion {
            None => find(options),
            Some(opinion) => {
                opinion.judge(find(&Consultation::widen(options)), options.sensitivity)
            }
        };
        let mut suspects: Vec<Suspect> = found.into_iter().map(Suspect::new).collect();
        if model.0.learned.is_none() || options.method == Method::Igtree {
            return suspects;
        }
        let memory = Memory { model, prose, options };
        suspects.retain(|one| one.is_sure() || !memory.is_spelling_of_term(&one.found));
        memory.clear_house_usage(&mut suspects);
        memory.add_own(&mut suspects);
        suspects
    }

    /// Adds the words that the model lacks, and that are no suspects yet.
    pub fn add_unknown_words(&self, suspects: &mut Vec<Suspect>) {
        let taken: Spans = suspects.iter().map(|one| one.found.span.clone()).collect();
        let unknown = self.model.0.proofreader.unknown_words(self.prose, &self.options.accepted);
        suspects
            .extend(unknown.into_iter().filter(|one| !taken.touch(&one.span)).map(Suspect::new));
    }
}

/// A model's finding at a place in some prose, if it has one when it reads only the words around it.
fn check_around(
    model: &Model,
    prose: &str,
    place: &Range<usize>,
    options: &CheckOptions,
) -> Option<Finding> {
    /// This is a little more than any model reads on each side.
    const WORDS: [usize; 2] = [10, 9];
    let Range { start, end } = context::around(prose, place, WORDS);
    let found = model.0.proofreader.check(&prose[start..end], options, None).into_iter();
    let mut found =
        found.map(|one| Finding { span: start + one.span.start..start + one.span.end, ..one });
    found.find(|one| one.span.start < place.end && place.start < one.span.end)
}

/// The user's own text, as it is asked about one document.
struct Memory<'a> {
    model: &'a Model,
    prose: &'a str,
    options: &'a CheckOptions,
}

impl Memory<'_> {
    /// Drops the unsure suspects that the user's own contexts speak for, as in `write guard`. The
    /// commonest words are used alike in every project, so a habit such as `a HTTP` proves nothing.
    fn clear_house_usage(&self, suspects: &mut Vec<Suspect>) {
        let (model, language) = (self.model, &self.model.0.language);
        let is_common = |word: &str| {
            let id = language.lexicon.id(&language.orthography.fold(word));
            id.is_some_and(|id| (id as usize) < STOP_WORDS)
        };
        suspects.retain(|one| {
            let objects =
                |model| check_around(model, self.prose, &one.found.span, self.options).is_some();
            one.is_sure()
                || !matches!(one.found.kind, Kind::Confusable | Kind::RealWord | Kind::Split | Kind::Extra)
                || self.prose[one.found.span.clone()].split_whitespace().any(is_common)
                || objects(model)
                // Then it is the rest of the document that made the finding.
                || !objects(model.base())
        });
    }

    /// Adds the slips in the memory's own terms and sets. Where the base has the same correction,
    /// its finding stands.
    fn add_own(&self, suspects: &mut Vec<Suspect>) {
        let edit = |found: &Finding| (found.span.clone(), corpora::fold(&found.suggestions[0]));
        let mut edits: corpora::Set<_> = suspects.iter().map(|one| edit(&one.found)).collect();
        let ask = |place| check_around(self.model, self.prose, &place, self.options);
        let mut own: Vec<Finding> = self.own_places().into_par_iter().filter_map(ask).collect();
        own.retain(|found| self.is_own(found) && edits.insert(edit(found)));
        own.dedup_by(|next, last| next.span.start < last.span.end);

        let sure: Spans =
            suspects.iter().filter(|one| one.is_sure()).map(|one| one.found.span.clone()).collect();
        let (rivals, own): (Vec<_>, Vec<_>) =
            own.into_iter().partition(|found| sure.touch(&found.span));
        let rivals: corpora::Map<_, _> =
            rivals.iter().map(|one| (&one.span, &one.suggestions[0])).collect();
        // A sure finding stays, but its correction is then in doubt.
        for Suspect { found, .. } in suspects.iter_mut() {
            if let Some(&rival) = rivals.get(&found.span) {
                found.suggestions.retain(|other| other != rival);
                found.suggestions.insert(0, rival.clone());
                found.no_fix = found.no_fix.or(Some(NoFixReason::MayBeName));
            }
        }
        let taken: Spans = own.iter().map(|found| found.span.clone()).collect();
        suspects.retain(|one| !taken.touch(&one.found.span));
        suspects.extend(own.into_iter().map(|found| Suspect { found, is_by_memory: true }));
    }

    fn is_spelling_of_term(&self, found: &Finding) -> bool {
        matches!(found.kind, Kind::NonWord | Kind::Merge)
            && self.is_term(&self.prose[found.span.clone()])
    }

    fn is_term(&self, word: &str) -> bool {
        let language = &self.model.0.language;
        let id = language.lexicon.id(&language.orthography.fold(word));
        id.is_some_and(|id| language.lexicon.is_added(id))
    }

    /// The words of the sets that were learned with the memory.
    fn members(&self) -> impl Iterator<Item = &str> {
        let sets = self.model.0.learned.iter().flat_map(|learned| &learned.sets);
        sets.flatten().flat_map(|member| member.split(' '))
    }

    /// Whether a finding suggests one of the memory's terms, or a word of one of its sets.
    fn is_own(&self, found: &Finding) -> bool {
        // Where a hyphen goes is a matter of style.
        let letters = |word: &str| corpora::fold(word).replace('-', "");
        letters(&found.suggestions[0]) != letters(&self.prose[found.span.clone()])
            && found.suggestions[0].split(' ').any(|word| {
                let folded = self.model.0.language.orthography.fold(word);
                self.is_term(word) || self.members().any(|member| member == folded)
            })
    }

    /// The words of the memory's sets, and the unknown words that are spelled nearly as its terms.
    fn own_places(&self) -> Vec<Range<usize>> {
        let (language, mut word) = (&self.model.0.language, String::new());
        let members: corpora::Set<&str> = self.members().collect();
        let tokens = language.orthography.tokens(self.prose);
        let mut is_own = |span: &Range<usize>| {
            language.orthography.fold_into(&self.prose[span.clone()], &mut word);
            members.contains(&*word) || (!language.is_established(&word) && self.has_near(&word))
        };
        let words = tokens.filter(|token| token.kind == corpora::Kind::Word);
        words.map(|token| token.span).filter(|span| is_own(span)).collect()
    }

    /// Whether a term starts with the same letter as a folded word, and is a slip or two from it.
    fn has_near(&self, word: &str) -> bool {
        let lexicon = &self.model.0.language.lexicon;
        let most = if word.len() < 8 { 1 } else { 2 };
        let mut terms = lexicon.added.starting_with(&word[..word.ceil_char_boundary(1)]);
        terms.any(|id| {
            lexicon.bytes(id).len().abs_diff(word.len()) <= most
                && strsim::osa_distance(lexicon.text(id), word) <= most
        })
    }
}
