//! Word classes induced from the corpus, at three grains. They extend evidence to contexts
//! that were never seen. A word too rare to be placed gets the classes of words that end as it
//! does.

use std::io;

use corpora::{Case, Corpus, Id, Map, OPAQUE, Term, UNKNOWN};
use igtree::store::{Reader, Writer};
use rayon::prelude::*;

use crate::array::{Array, Index, Lists};
use crate::clustering::Bigrams;
use crate::lexicon::Header;

/// A word's class at each grain.
pub type WordClasses = [u16; 3];

/// The grain with the fewest classes, as an index into [`WordClasses`].
pub const COARSE: usize = 0;
/// The grain between the other two.
pub const MEDIUM: usize = 1;
/// The grain with the most classes.
pub const FINE: usize = 2;

/// The most classes at each grain: six, eight and ten bits when stored.
const MOST: [usize; 3] = [60, 220, 800];

/// The classes of a word of which nothing can be guessed.
const OF_UNKNOWN: WordClasses = [UNKNOWN as u16; 3];

fn pack([coarse, medium, fine]: WordClasses) -> u32 {
    u32::from(coarse) | u32::from(medium) << 6 | u32::from(fine) << 14
}

#[inline]
fn unpack(bits: u32) -> WordClasses {
    [bits & 0x3f, bits >> 6 & 0xff, bits >> 14 & 0x3ff].map(|class| class as u16)
}

/// The keys to guess a word's classes by, from the most telling: its case with its last letters.
fn guess_keys(folded: &str, case: Case) -> impl Iterator<Item = u32> {
    let [has_hyphen, has_digit] = ['-', '0'].map(|mark| u64::from(folded.contains(mark)));
    let seed = u64::from(case != Case::Lower) | has_hyphen << 1 | has_digit << 2;
    let start = |letters: usize| {
        folded.char_indices().rev().take(letters).last().map_or(folded.len(), |(at, _)| at)
    };
    (0..=3).rev().map(move |letters| Index::key(&folded.as_bytes()[start(letters)..], seed))
}

/// The classes of a corpus's terms, before they are stored.
pub struct Induced {
    /// The classes of each term, by its id.
    pub of_term: Vec<WordClasses>,
    guesses: Map<u32, WordClasses>,
}

impl Induced {
    /// Clusters the terms of a corpus.
    pub fn learn(corpus: &Corpus) -> Induced {
        // With fewer occurrences, a word's ending says more than its neighbours do.
        const LEAST_COUNT: u32 = 4;
        let terms = corpus.vocabulary.terms();
        let reserved = OPAQUE as usize + 1;
        let placed = reserved
            + terms[reserved..].partition_point(|term| term.count >= LEAST_COUNT).min(150_000);
        let bigrams = Bigrams::count(&corpus.ids, placed);
        let affordable = (corpus.ids.len().isqrt() / 5).max(12);
        let cluster = |&most: &usize| bigrams.cluster(most.min(affordable).min(placed));
        let grains: Vec<_> = MOST.par_iter().with_max_len(1).map(cluster).collect();
        let mut of_term: Vec<WordClasses> =
            (0..placed).map(|id| [COARSE, MEDIUM, FINE].map(|grain| grains[grain][id])).collect();

        // An unknown word is like the rarer of the known ones.
        let from = reserved.max(placed / 10);
        let guesses = learn_guesses(&terms[from..], &of_term[from..]);
        let guess = |term: &Term| {
            guess_keys(&term.text, Case::of(&term.usual)).find_map(|key| guesses.get(&key).copied())
        };
        of_term.extend(terms[placed..].iter().map(|term| guess(term).unwrap_or(OF_UNKNOWN)));
        Induced { of_term, guesses }
    }

    /// Writes the classes of the terms that the lexicon keeps.
    pub fn write(&self, file: &mut Writer, header: &Header, corpus: &Corpus) -> io::Result<()> {
        const MEMBERS: usize = 6;
        let stored = &self.of_term[..header.terms as usize];
        Array::new(stored.iter().copied().map(pack)).store(file, "classes")?;
        let guesses = self.guesses.iter().map(|(&key, &classes)| (key, pack(classes)));
        Index::write(file, "classes.guesses", guesses)?;
        let mut tokens = vec![0; 3 << 10];
        let mut members = vec![Vec::new(); MOST[FINE]];
        for (id, term) in (0..).zip(corpus.vocabulary.terms()) {
            let classes = *stored.get(id as usize).unwrap_or(&stored[UNKNOWN as usize]);
            for (grain, class) in classes.into_iter().enumerate() {
                tokens[grain << 10 | usize::from(class)] += term.count;
            }
            let own = &mut members[usize::from(classes[FINE])];
            own.extend((id > OPAQUE && id < header.terms && own.len() < MEMBERS).then_some(id));
        }
        Array::new(tokens).store(file, "classes.tokens")?;
        Lists::write(file, "classes.members", &members)
    }
}

/// For each key that enough words have, their commonest class at each grain.
fn learn_guesses(terms: &[Term], classes: &[WordClasses]) -> Map<u32, WordClasses> {
    const LEAST_WORDS: usize = 6;
    let mut by_key = Map::<u32, Vec<WordClasses>>::default();
    for (term, &classes) in terms.iter().zip(classes) {
        guess_keys(&term.text, Case::of(&term.usual))
            .for_each(|key| by_key.entry(key).or_default().push(classes));
    }
    let commonest = |words: &[WordClasses], grain: usize| {
        let mut classes: Vec<u16> = words.iter().map(|classes| classes[grain]).collect();
        classes.sort_unstable();
        classes.chunk_by(u16::eq).max_by_key(|run| run.len()).map_or(0, |run| run[0])
    };
    let enough = by_key.iter().filter(|(_, words)| words.len() >= LEAST_WORDS);
    enough
        .map(|(&key, words)| (key, std::array::from_fn(|grain| commonest(words, grain))))
        .collect()
}

/// The stored classes.
pub struct Classes {
    of_term: Array,
    guesses: Index,
    tokens: Array,
    members: Lists,
}

impl Classes {
    /// Opens the classes of a model file.
    pub fn open(file: &Reader) -> Result<Classes, igtree::Error> {
        Ok(Classes {
            of_term: Array::open(file, "classes")?,
            guesses: Index::open(file, "classes.guesses")?,
            tokens: Array::open(file, "classes.tokens")?,
            members: Lists::open(file, "classes.members")?,
        })
    }

    /// The classes of a term.
    #[inline]
    pub fn of(&self, id: Id) -> WordClasses {
        unpack(self.of_term.get(id as usize))
    }

    /// The likeliest classes of a word that the lexicon lacks.
    pub fn guess(&self, folded: &str, case: Case) -> WordClasses {
        let found = guess_keys(folded, case).find_map(|key| self.guesses.get(key).next());
        found.map_or(OF_UNKNOWN, unpack)
    }

    /// How many tokens of the corpus are in a class.
    #[inline]
    pub fn tokens(&self, grain: usize, class: u16) -> u32 {
        self.tokens.get(grain << 10 | usize::from(class))
    }

    /// The commonest few words of a fine class.
    pub fn members(&self, class: u32) -> impl Iterator<Item = Id> {
        self.members.get(class as usize)
    }
}
