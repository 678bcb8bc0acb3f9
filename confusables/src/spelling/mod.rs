//! What is known of spelling before any context is looked at: which words are near a string, and
//! how likely each slip of the letters is.

pub mod added;
pub(crate) mod corrections;
pub(crate) mod distance;
pub mod error_model;
mod letters;
pub(crate) mod misspell;
mod neighbours;
pub(crate) mod phonics;
pub(crate) mod shape;
mod sounds;
mod status;
pub mod typos;
mod voice;

use std::io;
use std::sync::Mutex;

use corpora::tools::Suffixes;
use corpora::{Corpus, Id, Map};
use igtree::Ngrams;
use igtree::store::{Reader, Writer};
use language::array::{Index, Lists};
use language::choice::best;
use language::lexicon::{Header, WordLists};
use language::{Language, Slot};
use rayon::prelude::*;

use self::error_model::{ErrorModel, Triple};
use self::neighbours::Neighbours;
use self::phonics::Phonics;
pub use self::sounds::Sounds;
pub(crate) use self::status::{Status, doubtful_part};
use self::voice::Voice;

/// What is known of spelling, before any context is looked at.
pub struct Spelling {
    neighbours: Neighbours,
    /// The words that a user's own text added.
    added: Option<Neighbours>,
    /// Words by their sound keys, and corrections by the misspellings that training was told of.
    sounds: Index,
    known: Index,
    /// For each word, the words that it may be a slip for, each with its cost in the low byte.
    rivals: Lists,
    variants: Vec<[Id; 2]>,
    overruled: Vec<String>,
    /// The forms of each word that has irregular ones.
    irregular: Vec<Vec<Id>>,
    searched: Searched,
    letters: Ngrams,
    pub(crate) error_model: ErrorModel,
    pub(crate) phonics: Phonics,
    /// The language's changes of ending.
    pub suffixes: Suffixes,
}

/// A folded word that a string may have been meant for.
#[derive(Clone)]
pub(crate) struct Correction {
    pub text: String,
    pub slots: Vec<Slot>,
    /// The log chance of the slip that it supposes.
    pub chance: f32,
}

/// The corrections of the strings that were lately searched for, by whether they had a capital.
type Searched = [Mutex<Map<String, Vec<Correction>>>; 2];

/// A word that another may be a slip for.
#[derive(Clone, Copy)]
pub(crate) struct Rival {
    pub id: Id,
    /// The log chance of that slip.
    pub chance: f32,
}

/// The section with the pairs of terms that are spellings of one word.
pub(crate) const VARIANTS: &str = "spelling.variants";

/// The section with the sorted misspellings that the corpus had often, and that its dictionary rejects.
pub const OVERRULED: &str = "spelling.overruled";

/// How many of the commonest changes of ending are those that learners put on any word.
const COMMON_CHANGES: usize = 8;

/// A stored cost is in these steps of log probability.
const COST_STEP: f32 = -0.1;

/// Whether two words are one but for their hyphens, which are a matter of style.
pub(crate) fn differ_only_in_hyphens(a: &str, b: &str) -> bool {
    a.replace('-', "") == b.replace('-', "")
}

fn sound_key(phonics: &Phonics, word: &str) -> u32 {
    Index::key(phonics.key(word).as_bytes(), 0)
}

/// What the tables are learned from.
pub struct Sources<'a> {
    /// The training text.
    pub corpus: &'a Corpus,
    /// What the lexicon keeps of it.
    pub header: &'a Header,
    /// The trusted words.
    pub lists: &'a WordLists,
    /// The slips that the corpus shows.
    pub triples: &'a [Triple],
    /// Misspellings with their corrections.
    pub known: &'a [(String, String)],
    /// The language's changes of ending.
    pub suffixes: &'a Suffixes,
    /// The folded forms of each word that has irregular ones.
    pub forms: &'a [Vec<String>],
    /// What is known of its sounds and keys.
    pub sounds: &'a Sounds,
}

/// The likeliest few of the `near` words that `word` may be a slip for.
fn rivals_among<'a>(
    word: &str,
    mut near: Vec<Id>,
    error_model: &ErrorModel,
    term: impl Fn(Id) -> (&'a str, u32),
) -> Vec<Rival> {
    const MOST: usize = 20;
    /// Of a word that only sounds like it.
    const LEAST_CHANCE: f32 = -9.5;
    near.sort_unstable();
    near.dedup();
    let pattern = distance::Pattern::new(word);
    let scored = near.into_iter().filter_map(|id| {
        let (other, count) = term(id);
        let edits = Some(pattern.distance(other)).filter(|edits| (1..=3).contains(edits))?;
        let chance = error_model.log_chance(other, word);
        let is_rival =
            (edits == 1 || chance > LEAST_CHANCE) && !differ_only_in_hyphens(other, word);
        is_rival.then(|| (chance + (count as f32).ln(), Rival { id, chance }))
    });
    best(scored, MOST).collect()
}

impl Spelling {
    /// Learns and writes the tables. If space `is_tight`, less is worked out in advance.
    pub fn write(file: &mut Writer, sources: &Sources, is_tight: bool) -> io::Result<()> {
        const MOST_TARGETS: usize = 250_000;
        const MOST_FOR_ONE_SOUND: usize = 24;
        const LEAST_RIVAL_COUNT: u32 = 4;
        let Sources { corpus, header, lists, .. } = *sources;
        sources.sounds.write(file)?;
        let phonics = sources.sounds.phonics();
        let term = |id: Id| (&*corpus.vocabulary.term(id).text, corpus.vocabulary.term(id).count);
        let stored =
            corpus.vocabulary.words().map(|(id, _)| id).take_while(|&id| id < header.terms);
        let is_established =
            |id: Id| header.establishes(term(id).1, lists.contains_key(term(id).0));
        // With no word list to say otherwise, any word of the corpus may be the one that was meant.
        let targets = stored.filter(|&id| is_established(id) || lists.is_empty());
        let targets: Vec<Id> = targets.take(MOST_TARGETS).collect();
        let neighbours = Neighbours::new(targets.iter().map(|&id| (id, term(id).0)));
        let keys: Vec<u32> =
            targets.par_iter().map(|&id| sound_key(&phonics, term(id).0)).collect();
        let mut sounds = Map::<u32, Vec<Id>>::default();
        for (key, &id) in keys.into_iter().zip(&targets).filter(|&(_, &id)| term(id).1 > 1) {
            let alike = sounds.entry(key).or_default();
            alike.extend((alike.len() < MOST_FOR_ONE_SOUND).then_some(id));
        }

        let error_model = ErrorModel::learn(sources.triples, &phonics);
        let rivals = |id: Id| {
            if !corpus.vocabulary.term(id).is_spelled() || !is_established(id) {
                return Vec::new();
            }
            let (word, count) = term(id);
            let mut near = neighbours.near(word, 1, |id| term(id).0);
            near.extend(sounds.get(&sound_key(&phonics, word)).into_iter().flatten());
            let least = LEAST_RIVAL_COUNT.max(count / 300);
            near.retain(|&id| id < 1 << 24 && term(id).1 >= least && is_established(id));
            let packed = |Rival { id, chance }| id << 8 | u32::from((chance / COST_STEP) as u8);
            rivals_among(word, near, &error_model, term).into_iter().map(packed).collect()
        };
        // The rivals of rarer words are looked for when they are needed.
        let listed = header.terms.min(if is_tight { header.terms / 10 } else { 20_000 });
        let rivals: Vec<_> = (0..listed).into_par_iter().map(rivals).collect();
        Lists::write(file, "spelling.rivals", &rivals)?;
        neighbours.write(file, "neighbours")?;
        let sounds = sounds.iter().flat_map(|(&key, ids)| ids.iter().map(move |&id| (key, id)));
        Index::write(file, "spelling.sounds", sounds)?;
        let known = sources.known.iter().filter_map(|(wrong, right)| {
            Some((Index::key(wrong.as_bytes(), 0), corpus.vocabulary.id(right)?))
        });
        Index::write(file, "spelling.known", known.filter(|&(_, id)| id < header.terms))?;
        let words = targets.iter().map(|&id| term(id).0).filter(|word| !word.contains('-'));
        let letters = letters::learn(words, &header.alphabet, if is_tight { 6.0 } else { 1.0 });
        file.section("spelling.letters", &letters?)?;
        let ids = |forms: &Vec<String>| {
            let ids = forms.iter().filter_map(|form| corpus.vocabulary.id(form));
            Vec::from_iter(ids.filter(|&id| id < header.terms))
        };
        file.value("spelling.forms", &Vec::from_iter(sources.forms.iter().map(ids)))?;
        file.value("spelling", &(error_model, sources.suffixes))
    }

    /// Opens the tables of a model file.
    pub fn open(file: &Reader) -> Result<Spelling, igtree::Error> {
        let (mut error_model, suffixes): (ErrorModel, _) = file.value("spelling")?;
        let given = file.section("spelling.phonics")?;
        let phonics = Phonics::parse(&String::from_utf8_lossy(&given)).with(Voice::open(file)?);
        error_model.keyboards = phonics.keyboards.clone();
        Ok(Spelling {
            searched: Searched::default(),
            neighbours: Neighbours::open(file, "neighbours")?,
            added: added::open(file)?,
            sounds: Index::open(file, "spelling.sounds")?,
            known: Index::open(file, "spelling.known")?,
            rivals: Lists::open(file, "spelling.rivals")?,
            variants: file.optional(VARIANTS)?.unwrap_or_default(),
            overruled: file.optional(OVERRULED)?.unwrap_or_default(),
            irregular: file.optional("spelling.forms")?.unwrap_or_default(),
            letters: Ngrams::from_bytes(file.section("spelling.letters")?)?,
            error_model,
            phonics,
            suffixes,
        })
    }

    /// The words within `reach` edits of a folded string, and those that sound like it.
    pub fn near(&self, language: &Language, word: &str, reach: usize) -> Vec<Id> {
        let mut near = self.neighbours.near(word, reach, |id| language.lexicon.text(id));
        near.extend(self.alike(word));
        near
    }

    /// The commonest words that sound like a folded string.
    pub(crate) fn alike(&self, word: &str) -> impl Iterator<Item = Id> {
        self.sounds.get(sound_key(&self.phonics, word))
    }

    /// The established words that another ending makes of a string, each with that change's rank.
    pub(crate) fn forms(&self, language: &Language, word: &str) -> Vec<(String, usize)> {
        self.suffixes.forms(word).filter(|(form, _)| language.has_met(form)).collect()
    }

    /// The other forms of a term, if its word has irregular ones.
    pub(crate) fn irregular_forms(&self, id: Id) -> impl Iterator<Item = Id> {
        let groups = self.irregular.iter().filter(move |forms| forms.contains(&id));
        groups.flatten().copied().filter(move |&form| form != id)
    }

    /// The irregular forms that a string may stand for, if it is a word with a regular ending, as
    /// `childs` is. Each comes with the log chance of that slip.
    pub(crate) fn regularized(&self, language: &Language, word: &str) -> Vec<Rival> {
        /// That of a likely slip of one letter.
        const CHANCE: f32 = -4.0;
        let lexicon = &language.lexicon;
        let stems = self.suffixes.forms(word).take_while(|(_, rank)| *rank < COMMON_CHANGES);
        let mut found = Vec::new();
        for (stem, _) in stems.filter(|(stem, _)| stem.len() < word.len()) {
            let is_irregular = |&id: &Id| {
                self.suffixes
                    .rank(&stem, lexicon.text(id))
                    .is_none_or(|rank| rank >= COMMON_CHANGES)
            };
            let forms = lexicon.id(&stem).into_iter().flat_map(|id| self.irregular_forms(id));
            found.extend(forms.filter(is_irregular).map(|id| Rival { id, chance: CHANCE }));
        }
        found
    }

    /// Whether a folded string is one of the [`OVERRULED`].
    pub(crate) fn was_overruled(&self, word: &str) -> bool {
        self.overruled.binary_search_by(|one| (**one).cmp(word)).is_ok()
    }

    /// Whether two terms are spellings of one word.
    pub(crate) fn are_variants(&self, a: Id, b: Id) -> bool {
        self.variants.binary_search(&[a.min(b), a.max(b)]).is_ok()
    }

    /// The words that an established word may be a slip for.
    pub(crate) fn rivals(&self, language: &Language, id: Id, word: &str) -> Vec<Rival> {
        if id != corpora::UNKNOWN && (id as usize) < self.rivals.len() {
            let unpack =
                |bits: u32| Rival { id: bits >> 8, chance: f32::from(bits as u8) * COST_STEP };
            return self.rivals.get(id as usize).map(unpack).collect();
        }
        let lexicon = &language.lexicon;
        let mut near = self.near(language, word, 1);
        near.retain(|&other| lexicon.count(other) > 3);
        rivals_among(word, near, &self.error_model, |id| (lexicon.text(id), lexicon.count(id)))
    }
}
