//! The screen: a tiny network that clears most of a text, so that the real one need not read it.
//!
//! ```text
//! hidden    = max(0, the sum of a vector for each of the four nearest tokens, by its offset)
//! score = hidden · a vector of the token itself + its bias
//! ```
//!
//! A token has two scores, each with its own vector and bias: one for the gap before it, and one
//! for itself. All but the commonest words have the vectors of their class.

mod examples;
mod learn;

use bytes::Bytes;
use corpora::UNKNOWN;
use igtree::store::Reader;
use language::Slot;
use language::classes::FINE;
use language::network::Shape;
use serde::{Deserialize, Serialize};

pub use self::examples::Sources;

/// The tokens that are read on each side.
const REACH: usize = 2;

/// A token with its neighbours on both sides.
type Run = [Slot; 2 * REACH + 1];

/// The vectors of a word or class: one for each offset of a neighbour, and one for each score.
const VECTORS: usize = 2 * REACH + 2;

const MOST_UNITS: usize = 128;

/// The units are a multiple of this, and are computed so many at a time.
const STRIP: usize = 16;

/// What one step of a bias is worth, in steps of a product of two vectors.
const BIAS_STEP: i32 = 32;

/// What is asked of a token.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Question {
    /// Whether a word is missing before it.
    Gap,
    /// Whether it is one too many, or stands for a word that is not in its sets.
    Word,
    /// Whether it is the wrong member of a set.
    Member,
}

impl Question {
    const ALL: [Question; 3] = [Question::Gap, Question::Word, Question::Member];

    /// Which of a token's two scores answers it.
    fn head(self) -> usize {
        usize::from(self != Question::Gap)
    }
}

/// How suspect the gap before a token is, and how suspect the token.
#[derive(Clone, Copy)]
pub(crate) struct Scores([i32; 2]);

/// How large a screen is.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Size {
    /// The terms with vectors of their own, and those with biases.
    words: u32,
    biased: u32,
    classes: u32,
    units: usize,
}

/// Where the weights for a run of tokens are. The second score's follow the first's.
#[derive(Clone, Copy)]
struct Indices {
    neighbours: [usize; 2 * REACH],
    own: usize,
    bias: usize,
}

impl Size {
    /// The screen that suits a context network, and the `slots` of the terms.
    pub fn new(network: Shape, slots: &[Slot]) -> Size {
        Size {
            words: network.words / 16,
            biased: network.words.max(UNKNOWN + 1),
            classes: slots.iter().map(|slot| u32::from(slot.classes[FINE])).max().unwrap_or(0) + 1,
            units: (network.hidden / 4).next_multiple_of(STRIP),
        }
    }

    fn vectors(self) -> usize {
        (self.words as usize + self.classes as usize) * VECTORS
    }

    /// The size of its sections.
    pub fn bytes(self) -> u64 {
        (self.vectors() * self.units + 2 * self.biased as usize) as u64
    }

    #[inline]
    fn indices(self, run: &Run) -> Indices {
        let vector = |at: usize, part: usize| {
            let Slot { id, classes, .. } = run[at];
            let class = self.words + u32::from(classes[FINE]).min(self.classes - 1);
            (if id < self.words && id != UNKNOWN { id } else { class }) as usize * VECTORS + part
        };
        let term = if run[REACH].id < self.biased { run[REACH].id } else { UNKNOWN };
        Indices {
            neighbours: std::array::from_fn(|part| vector(part + usize::from(part >= REACH), part)),
            own: vector(REACH, 2 * REACH),
            bias: 2 * term as usize,
        }
    }
}

/// The tokens around `at`, among slots that have a boundary at each end. Past the ends of the
/// paragraph they are boundaries.
#[inline]
fn run_around(at: usize, slot: impl Fn(usize) -> Slot) -> Run {
    let mut run = Run::default();
    run[REACH] = slot(at);
    for step in 1..=REACH {
        if !run[REACH + 1 - step].is_boundary() {
            run[REACH - step] = slot(at - step);
        }
        if !run[REACH - 1 + step].is_boundary() {
            run[REACH + step] = slot(at + step);
        }
    }
    run
}

#[derive(Serialize, Deserialize)]
struct Header {
    size: Size,
    /// For each question, the score that all but a few findable slips reach: the usual one, and
    /// a lower one for high sensitivity.
    thresholds: [[i32; 2]; 3],
}

/// The screen of a model.
pub struct Screen {
    header: Header,
    vectors: Bytes,
    biases: Bytes,
}

impl Screen {
    /// Opens the screen of a model file, if it has one.
    pub fn open(file: &Reader) -> Result<Option<Screen>, igtree::Error> {
        let Some(header) = file.optional("screen")? else { return Ok(None) };
        let (vectors, biases) = (file.section("screen.vectors")?, file.section("screen.biases")?);
        let screen = Screen { header, vectors, biases };
        let size = screen.header.size;
        let is_whole = size.units <= MOST_UNITS
            && size.units.is_multiple_of(STRIP)
            && size.classes > 0
            && size.biased > UNKNOWN
            && screen.vectors.len() == size.vectors() * size.units
            && screen.biases.len() == 2 * size.biased as usize;
        let damaged = || igtree::Error::Damaged("its screen has the wrong size".into());
        is_whole.then_some(Some(screen)).ok_or_else(damaged)
    }

    fn vector(&self, index: usize) -> &[[u8; STRIP]] {
        let strips = self.header.size.units / STRIP;
        &self.vectors.as_chunks().0[index * strips..][..strips]
    }

    fn weigh(&self, indices: Indices) -> Scores {
        let neighbours = indices.neighbours.map(|index| self.vector(index));
        let own = [0, 1].map(|head| self.vector(indices.own + head));
        let mut sums =
            [0, 1].map(|head| i32::from(self.biases[indices.bias + head] as i8) * BIAS_STEP);
        for strip in 0..own[0].len() {
            let mut hidden = [0i16; STRIP];
            for vector in neighbours {
                for (unit, &byte) in hidden.iter_mut().zip(&vector[strip]) {
                    *unit += i16::from(byte as i8);
                }
            }
            for (sum, vector) in sums.iter_mut().zip(own) {
                let product =
                    |(&unit, &byte): (&i16, &u8)| i32::from(unit.max(0)) * i32::from(byte as i8);
                *sum += hidden.iter().zip(&vector[strip]).map(product).sum::<i32>();
            }
        }
        Scores(sums)
    }

    /// What it makes of the token `at`.
    pub(crate) fn scores(&self, slots: &[Slot], at: usize) -> Scores {
        self.weigh(self.header.size.indices(&run_around(at, |at| slots[at])))
    }

    /// Whether it has learned a term by itself, and not only as one of its class.
    pub(crate) fn knows(&self, slot: &Slot) -> bool {
        slot.id < self.header.size.words
    }

    /// Whether a question is not worth putting to the context network.
    #[inline]
    pub(crate) fn clears(&self, of: Scores, question: Question, is_thorough: bool) -> bool {
        of.0[question.head()] < self.header.thresholds[question as usize][usize::from(is_thorough)]
    }
}

#[cfg(test)]
mod tests {
    use language::Passage;

    use super::*;
    use crate::toy::{self, RIGHT};

    #[test]
    fn it_clears_most_right_words_and_not_a_swap() {
        let crate::Learners { language, screen, .. } = toy::open().learners;
        let screen = screen.unwrap();
        let clears = |passage: &Passage, at, question| {
            screen.clears(screen.scores(&passage.slots, at), question, false)
        };
        let right = Passage::new(&language, RIGHT);
        let cleared = right.positions().filter(|&at| clears(&right, at, Question::Word)).count();
        assert!(3 * cleared > 2 * right.positions().len(), "{cleared}");
        let [right, wrong] = ["Ta kalimo sandu vor dunik.", "Ta kalimo sandu vorr dunik."]
            .map(|text| clears(&Passage::new(&language, text), 5, Question::Member));
        assert!(right && !wrong);
    }

    #[test]
    fn it_reads_nothing_of_the_next_paragraph() {
        let ids = [0, 7, 8, 0, 9, 0];
        let run = run_around(2, |at| Slot { id: ids[at], ..Slot::default() });
        assert_eq!(run.map(|slot| slot.id), [0, 7, 8, 0, 0]);
    }
}
