//! British and American spellings.
//!
//! A model has no table of them. The ways in which they differ propose a word's counterpart, and the
//! word lists that the model was trained with confirm it.

use std::ops::Range;
use std::str::FromStr;

use confusables::{CheckOptions, Finding};
use corpora::Case;
use language::Language;
use serde::Deserialize;

use crate::check::context;
use crate::check::spans::Spans;
use crate::check::suspects::Suspect;
use crate::{Error, Kind, Model};

/// One region's way to spell a language. It parses from its tag, such as `en-GB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
#[non_exhaustive]
pub enum Variant {
    /// `en-GB`.
    British,
    /// `en-US`.
    American,
}

impl FromStr for Variant {
    type Err = Error;

    fn from_str(tag: &str) -> Result<Variant, Error> {
        match &*tag.to_ascii_lowercase().replace('_', "-") {
            "en-gb" => Ok(Variant::British),
            "en-us" => Ok(Variant::American),
            _ => Err(Error::invalid(format!("unknown variant {tag:?}; expected en-GB or en-US"))),
        }
    }
}

impl TryFrom<String> for Variant {
    type Error = Error;

    fn try_from(tag: String) -> Result<Variant, Error> {
        tag.parse()
    }
}

/// The letters that a British word has, and what the American one has for them.
#[rustfmt::skip]
const DIFFERENCES: [(&str, &str); 30] = [
    ("is", "iz"), ("ys", "yz"), ("our", "or"), ("re", "er"), ("red", "ered"), ("ring", "ering"),
    ("enc", "ens"), ("ractis", "ractic"), ("ll", "l"), ("l", "ll"), ("ae", "e"), ("oe", "e"),
    ("ogue", "og"), ("mme", "m"), ("oul", "ol"), ("ough", "ow"), ("aught", "aft"), ("sce", "ske"),
    ("ulph", "ulf"), ("dgem", "dgm"), ("grey", "gray"), ("arte", "arti"), ("aero", "air"),
    ("cheque", "check"), ("inium", "inum"), ("maths", "math"), ("ellery", "elry"), ("pyj", "paj"),
    ("kerb", "curb"), ("tyre", "tire"),
];

/// Each string that one difference makes of `word`, on the way to a variant.
fn respellings(word: &str, to: Variant) -> impl Iterator<Item = String> {
    DIFFERENCES.into_iter().flat_map(move |(british, american)| {
        let (old, new) =
            if to == Variant::American { (british, american) } else { (american, british) };
        let replaced = move |(at, _)| [&word[..at], new, &word[at + old.len()..]].concat();
        word.match_indices(old).map(replaced)
    })
}

pub(super) struct Regions<'a> {
    model: &'a Model,
    language: &'a Language,
    wanted: Option<Variant>,
    /// The bits of the word lists that are British, and of those that are American.
    british: u64,
    american: u64,
}

impl<'a> Regions<'a> {
    pub fn new(model: &'a Model, wanted: Option<Variant>) -> Self {
        let language = &*model.base().0.language;
        let [colour, color] = ["colour", "color"].map(|word| language.lexicon.lists_with(word));
        Regions { model, language, wanted, british: colour & !color, american: color & !colour }
    }

    fn lists(&self, variant: Variant, word: &str) -> bool {
        let bits = if variant == Variant::British { self.british } else { self.american };
        self.language.lexicon.lists_with(word) & bits != 0
    }

    /// Whether a region's list has a word, and the other's lacks it.
    fn is_only_of(&self, variant: Variant, word: &str) -> bool {
        self.lists(variant, word) && !self.lists(other(variant), word)
    }

    /// How a region spells a folded word that is only the other's.
    fn counterpart(&self, word: &str, to: Variant) -> Option<String> {
        /// A shorter word is too often one difference from an unrelated one.
        const LEAST_LETTERS: usize = 5;
        if !self.is_only_of(other(to), word) {
            return self.counterpart_of_unlisted(word, to);
        }
        let once = || respellings(word, to);
        let twice = || once().flat_map(|half| respellings(&half, to).collect::<Vec<_>>());
        let is_listed = |new: &String| word.len() >= LEAST_LETTERS && self.lists(to, new);
        let is_its_own = |new: &String| self.is_only_of(to, new);
        once()
            .find(is_its_own)
            .or_else(|| once().find(is_listed))
            .or_else(|| twice().find(is_its_own))
    }

    /// The same for a verb in `-ise` or `-ize` that no list has, such as `tokenised`. The corpus must
    /// have the American form.
    fn counterpart_of_unlisted(&self, word: &str, to: Variant) -> Option<String> {
        const ENDINGS: [&str; 9] = ["e", "es", "ed", "ing", "er", "ers", "able", "ation", "ations"];
        let (old, new) = if to == Variant::American { ("is", "iz") } else { ("iz", "is") };
        let (stem, ending) =
            word.rsplit_once(old).filter(|(_, ending)| ENDINGS.contains(ending))?;
        let [british, american] = ["is", "iz"].map(|suffix| [stem, suffix, ending].concat());
        let lexicon = &self.language.lexicon;
        // In `advertise`, `capsize` and `unsized` these letters are no suffix, and never vary.
        let tails = stem.char_indices().map(|(at, _)| &american[at..]);
        let is_fixed = tails.chain([&*british]).any(|form| self.lists(Variant::British, form));
        let is_verb = self.language.is_established(&american)
            || (stem.len() > 4 && lexicon.is_trusted(stem) && lexicon.count_of(&american) > 0);
        (is_verb && !is_fixed).then(|| [stem, new, ending].concat())
    }

    /// Whether a word starts with a British one, and the corpus has it with the American one, as it
    /// has `greyscale` with `gray`. Since the British list has `humorous`, `humourous` is no such word.
    fn is_british_compound(&self, word: &str) -> bool {
        const LEAST_LETTERS: usize = 4;
        let cuts = LEAST_LETTERS..word.len().saturating_sub(2);
        let parts = cuts.filter_map(|cut| word.split_at_checked(cut));
        parts.filter(|(first, _)| self.lists(Variant::British, first)).any(|(first, rest)| {
            respellings(first, Variant::American).any(|american| {
                let whole = american.clone() + rest;
                self.lists(Variant::American, &american)
                    && self.language.is_established(&whole)
                    && !self.lists(Variant::British, &whole)
                    && self.language.lexicon.is_trusted(rest)
            })
        })
    }

    /// Whether a word is spelled as some region would, given the `suggestion` that it is not.
    fn is_regional(&self, word: &str, suggestion: &str) -> bool {
        let Language { lexicon, .. } = self.language;
        let is_pair = |a: &str, b: &str| respellings(a, Variant::American).any(|new| new == b);
        if !lexicon.is_trusted(word) {
            return self.counterpart_of_unlisted(word, Variant::American).is_some()
                || self.is_british_compound(word);
        }
        // Both lists have both `licence` and `license`, but `filled` and `filed` are no such pair.
        let is_noun_or_verb = word.contains("licen") || word.contains("practi");
        (is_pair(word, suggestion) || is_pair(suggestion, word))
            && (is_noun_or_verb || lexicon.are_regional_variants(word, suggestion))
    }

    /// A word as it is written, in the spelling of the wanted region, if that differs.
    fn respelled(&self, written: &str) -> Option<String> {
        let rules = &self.language.orthography;
        let (folded, wanted) = (rules.fold(written), self.wanted?);
        let parts: Vec<_> =
            folded.split('-').map(|part| (part, self.counterpart(part, wanted))).collect();
        parts.iter().find(|(_, new)| new.is_some())?;
        let parts: Vec<&str> =
            parts.iter().map(|(old, new)| new.as_deref().unwrap_or(old)).collect();
        let respelled = rules.apply(rules.case_of(written), &parts.join("-"));
        Some(if written.contains('’') { respelled.replace('\'', "’") } else { respelled })
    }

    /// Drops the objections to regional spellings. If one region is wanted, it also puts the
    /// suggestions in that region's spelling, and adds a suspect for each word of the other.
    pub fn apply(
        &self,
        prose: &str,
        options: &CheckOptions,
        suspects: &mut Vec<Suspect>,
    ) -> Result<(), Error> {
        let reports = self.wanted.is_some() && options.kinds.contains(&Kind::Variant);
        if self.british == 0 || self.american == 0 {
            let is_english = self.model.language().is_none_or(|tag| tag.starts_with("en"));
            let problem =
                "a variant needs a model that was trained with a British and an American word list";
            return if reports && is_english { Err(Error::invalid(problem)) } else { Ok(()) };
        }
        let fold = |word: &str| self.language.orthography.fold(word);
        suspects.retain(|Suspect { found, .. }| {
            let suggestion = found.suggestions.first().map_or("", |first| first);
            !self.is_regional(&fold(&prose[found.span.clone()]), &fold(suggestion))
        });
        for Suspect { found, .. } in suspects.iter_mut().filter(|_| self.wanted.is_some()) {
            let (written, mut seen) = (&prose[found.span.clone()], corpora::Set::default());
            for suggestion in &mut found.suggestions {
                let respelled = self.respelled(suggestion).filter(|new| new != written);
                *suggestion = respelled.unwrap_or(std::mem::take(suggestion));
            }
            found.suggestions.retain(|suggestion| seen.insert(suggestion.clone()));
        }
        if reports {
            let taken: Spans = suspects.iter().map(|one| one.found.span.clone()).collect();
            let tokens = self.language.orthography.tokens(prose);
            let words = tokens.filter(|token| token.kind == corpora::Kind::Word);
            let found = words.filter_map(|token| self.object(prose, token.span, options));
            suspects.extend(found.filter(|found| !taken.touch(&found.span)).map(Suspect::new));
        }
        Ok(())
    }

    /// The finding for a word, if it is spelled as the region that is not wanted spells it.
    fn object(&self, prose: &str, span: Range<usize>, options: &CheckOptions) -> Option<Finding> {
        let (written, rules) = (&prose[span.clone()], &self.language.orthography);
        let suggestion = self.respelled(written)?;
        // Within a sentence a capital marks a name, such as the Labor Party.
        let is_name = match rules.case_of(written) {
            Case::Lower => false,
            Case::Title => !context::before(prose, span.start, 1).is_empty(),
            _ => true,
        };
        (!is_name && !options.accepted.contains(&rules.fold(written))).then(|| Finding {
            span,
            suggestions: vec![suggestion],
            kind: Kind::Variant,
            confidence: 1.0,
            no_fix: None,
            set: None,
            explanation: None,
            odds: None,
        })
    }
}

fn other(variant: Variant) -> Variant {
    if variant == Variant::British { Variant::American } else { Variant::British }
}
