//! The sizes of a network, and which rows of its table of vectors stand for a token.
//! The constants here are part of the file format.

use corpora::{Case, OPAQUE, UNKNOWN};
use serde::{Deserialize, Serialize};

use crate::Slot;
use crate::classes::FINE;
use crate::vector::dot;

/// The length of a token's vector, and of a context's.
pub(super) const WIDTH: usize = 96;

/// Each token of the window by its offset, with how much of its vector the input has.
#[rustfmt::skip]
pub(super) const WINDOW: [(isize, usize); 14] = [
    (-7, 16), (-6, 16), (-5, 16), (-4, 32), (-3, 48), (-2, 64), (-1, 96),
    (1, 96), (2, 64), (3, 48), (4, 32), (5, 16), (6, 16), (7, 16),
];

/// The sum of those lengths.
pub(super) const INPUTS: usize = 576;

pub(super) type Vector = [f32; WIDTH];

/// The rows of the table whose sum is a token's vector.
pub(super) type Rows = [u32; 4];

// The table has these runs of rows, and then a row for each common word.
const CASES: u32 = 1;
const CLASSES: u32 = CASES + 5;
const ENDINGS: u32 = CLASSES + 1024;
const INITIALS: u32 = ENDINGS + 1536;
const WORDS: u32 = INITIALS + 512;

/// The case of a word that is being scored, which is not known.
const ANY_CASE: u32 = CASES + 4;

/// The rows of the empty word.
pub(super) const EMPTY: Rows = [0, 0, 0, ANY_CASE];

/// How large a network is.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Shape {
    /// The terms with a vector of their own. A rarer one has that of its class.
    pub words: u32,
    /// The units of a hidden layer, after its gate.
    pub hidden: usize,
}

impl Shape {
    /// The largest network that suits a corpus of so many `tokens`, of which so many `terms` are
    /// stored, and that fits in `bytes`. There is none for very little of either.
    pub fn new(tokens: u64, terms: u32, bytes: u64) -> Option<Shape> {
        const LEAST_TOKENS: u64 = 100_000;
        const LEAST_BYTES: u64 = 600_000;
        const MOST_WORDS: u64 = 24_000;
        if tokens < LEAST_TOKENS || bytes < LEAST_BYTES {
            return None;
        }
        let hidden = (tokens.isqrt() / 16).min(bytes / 9000).min(224).next_multiple_of(32) as usize;
        let affordable = (bytes - Shape { words: 0, hidden }.bytes()) / (WIDTH as u64 + 1);
        let words = affordable.min(MOST_WORDS).min(5 * tokens.isqrt()).min(terms.into()) as u32;
        Some(Shape { words, hidden })
    }

    /// The size of its sections.
    pub fn bytes(self) -> u64 {
        let layers = self.layers().map(|(outputs, inputs)| outputs * (inputs + 8));
        (self.rows() * (WIDTH + 1) + layers.iter().sum::<usize>()) as u64
    }

    /// The outputs and the inputs of each layer.
    pub(super) fn layers(self) -> [(usize, usize); 3] {
        [(2 * self.hidden, INPUTS), (2 * self.hidden, self.hidden), (WIDTH, self.hidden)]
    }

    pub(super) fn rows(self) -> usize {
        WORDS as usize + self.words as usize
    }

    /// The rows of a token in a context.
    #[inline]
    pub(super) fn token(self, slot: &Slot) -> Rows {
        let mut rows = Shape::unfamiliar(slot);
        if slot.id < self.words && slot.id != UNKNOWN {
            rows[0] = WORDS + slot.id;
        }
        rows
    }

    /// The rows that a token would have if its word had no vector.
    #[inline]
    pub(super) fn unfamiliar(slot: &Slot) -> Rows {
        let class = CLASSES + u32::from(slot.classes[FINE]) % (ENDINGS - CLASSES);
        if slot.is_boundary() || slot.id == OPAQUE {
            return [class, ENDINGS, INITIALS, CASES];
        }
        // An acronym is said letter by letter, so its start sounds unlike that of a word.
        let [first, second] = slot.initials.map(u32::from);
        let second = if slot.case == Case::Upper { 0 } else { second };
        [
            class,
            ENDINGS + u32::from(slot.endings[1]) % (INITIALS - ENDINGS),
            INITIALS + ((first << 8 | second).wrapping_mul(0x9e37_79b1) >> 23),
            CASES + slot.case as u32,
        ]
    }

    /// The rows of a word that is being scored.
    #[inline]
    pub(super) fn answer(self, slot: &Slot) -> Rows {
        let [word, ending, initials, _] = self.token(&Slot { case: Case::Lower, ..*slot });
        [word, ending, initials, ANY_CASE]
    }
}

/// The hidden units that a layer's outputs give: its first half gates its second.
#[inline(always)]
pub(super) fn gate(outputs: &[f32]) -> impl Iterator<Item = f32> {
    let (gates, values) = outputs.split_at(outputs.len() / 2);
    // WebAssembly has a vector instruction for this comparison, and none for `f32::max`.
    gates.iter().zip(values).map(|(&gate, value)| if gate < 0.0 { 0.0 } else { gate } * value)
}

/// Scales some units to a mean square of about one, and gives the factor.
#[inline(always)]
pub(super) fn normalize(units: &mut [f32]) -> f32 {
    let factor = (dot(units, units) / units.len() as f32 + 1e-3).sqrt().recip();
    units.iter_mut().for_each(|unit| *unit *= factor);
    factor
}
