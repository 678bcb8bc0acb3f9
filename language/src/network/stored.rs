//! A trained network, in 8 bits.
//!
//! The table of vectors is read in place. Each of its rows is signed bytes, and then one byte for
//! the logarithm of their scale.
//!
//! The first layer is two thirds of the work, and is a sum of what each token of the window gives
//! alone. So what a common word gives at each offset is worked out once, and kept.

use std::cell::RefCell;
use std::hint::black_box;
use std::io;
use std::sync::OnceLock;

use bytes::Bytes;
use corpora::{Case, UNKNOWN};
use igtree::store::{Reader, Writer};

use super::dense::Weights;
use super::kernel::{Kernel, dispatch};
use super::layer::{self, Layer, MOST_OUTPUTS, Scratch, to_steps};
use super::matrix::Matrix;
use super::shape::{EMPTY, Rows, Shape, Vector, WIDTH, WINDOW, gate, normalize};
use crate::vector::{largest, nearest};
use crate::{Slot, Window};

const LAYERS: [&str; 3] = ["network.first", "network.second", "network.last"];

/// Each step of a scale's byte multiplies the scale by this, from the least.
const SCALE_STEP: f32 = 1.05;
const LEAST_SCALE: f32 = 1e-5;

/// The largest weight of a vector, in steps. Fewer steps than a byte has let the file pack smaller.
const VECTOR_STEPS: f32 = 15.0;

/// The terms whose shares of the first layer are kept. Each takes some kilobytes once it is met.
const COMMON_TERMS: usize = 2048;

/// The bytes of a cache line. A layer's outputs are a multiple of this.
const LINE: usize = 64;

pub(super) fn write(file: &mut Writer, vectors: &Matrix, weights: &Weights) -> io::Result<()> {
    let mut table = Vec::new();
    for row in vectors.rows() {
        let steps = (largest(row) / VECTOR_STEPS / LEAST_SCALE).log(SCALE_STEP).ceil() as u8;
        let scale = LEAST_SCALE * SCALE_STEP.powi(steps.into());
        table.extend(row.iter().map(|weight| (weight / scale).round() as i8 as u8).chain([steps]));
    }
    file.section("network.vectors", &table)?;
    LAYERS.iter().zip(weights).try_for_each(|(name, one)| file.section(name, &layer::encode(one)))
}

/// What one token at one offset adds to the outputs of the first layer.
struct Share {
    step: f32,
    steps: Box<[[i8; LINE]]>,
}

/// A token's share at each offset of the window.
type Shares = [OnceLock<Share>; WINDOW.len()];

/// The context network of a model.
pub struct Network {
    shape: Shape,
    vectors: Bytes,
    scales: [f32; 256],
    layers: [Layer; 3],
    /// For each common term, in lower case and with a capital.
    shares: Vec<[OnceLock<Box<Shares>>; 2]>,
    empty: OnceLock<Answer>,
}

/// A vector in whole steps, whose dot products take a quarter of the instructions.
struct Rounded {
    step: f32,
    steps: [i16; WIDTH],
}

impl Rounded {
    #[inline(always)]
    fn new(vector: &Vector) -> Rounded {
        // A dot product must fit in 32 bits.
        const STEPS: f32 = 4095.0;
        let (factor, mut steps) = (STEPS / largest(vector), [0; WIDTH]);
        for (step, value) in steps.iter_mut().zip(vector) {
            *step = nearest(value * factor) as i16;
        }
        Rounded { step: factor.recip(), steps }
    }

    #[inline]
    fn dot(&self, other: &Rounded) -> f32 {
        let sum = dispatch(
            #[inline(always)]
            |_| {
                let mut sum = 0i32;
                for (&a, &b) in self.steps.iter().zip(&other.steps) {
                    sum = sum.wrapping_add(i32::from(a) * i32::from(b));
                }
                sum
            },
        );
        sum as f32 * self.step * other.step
    }
}

/// What the network makes of the tokens around a blank.
pub struct Context<'a> {
    network: &'a Network,
    vector: Rounded,
}

/// A word, as the network compares it with a context.
pub(crate) struct Answer(Rounded);

/// Room for the values of the layers, which is too large to clear for each context.
struct Values {
    scratch: Scratch,
    outputs: Vec<f32>,
    hidden: Vec<f32>,
}

thread_local! {
    static VALUES: RefCell<Values> = RefCell::new(Values {
        scratch: Scratch::new(),
        outputs: vec![0.0; MOST_OUTPUTS],
        hidden: vec![0.0; MOST_OUTPUTS / 2],
    });
}

impl Network {
    /// Opens the network of a model file, if it has one.
    pub fn open(file: &Reader) -> Result<Option<Network>, igtree::Error> {
        let Some(shape) = file.optional::<Shape>("network")? else { return Ok(None) };
        let damaged = || igtree::Error::Damaged("its network has the wrong size".into());
        let vectors = file.section("network.vectors")?;
        if !(32..=MOST_OUTPUTS / 2).contains(&shape.hidden)
            || !shape.hidden.is_multiple_of(32)
            || vectors.len() != shape.rows() * (WIDTH + 1)
        {
            return Err(damaged());
        }
        let [first, second, last] = [0, 1, 2].map(|layer| {
            Layer::decode(&file.section(LAYERS[layer])?, shape.layers()[layer]).ok_or_else(damaged)
        });
        Ok(Some(Network {
            shape,
            vectors,
            scales: std::array::from_fn(|steps| LEAST_SCALE * SCALE_STEP.powi(steps as i32)),
            layers: [first?, second?, last?],
            shares: std::iter::repeat_with(Default::default).take(COMMON_TERMS).collect(),
            empty: OnceLock::new(),
        }))
    }

    /// How large it is.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// Adds the start of a token's vector to `sum`.
    #[inline(always)]
    fn add_token(&self, rows: Rows, sum: &mut [f32]) {
        for row in rows {
            let row = &self.vectors.as_chunks::<{ WIDTH + 1 }>().0[row as usize];
            let scale = self.scales[usize::from(row[WIDTH])];
            sum.iter_mut().zip(row).for_each(|(sum, &byte)| *sum += scale * f32::from(byte as i8));
        }
    }

    /// Reads the tokens around a blank.
    pub fn context(&self, window: &Window) -> Context<'_> {
        let vector = VALUES.with_borrow_mut(|values| {
            dispatch(
                #[inline(always)]
                |kernel| self.read(kernel, window, values),
            )
        });
        Context { network: self, vector }
    }

    /// The vector by which a word is scored.
    pub(crate) fn answer(&self, word: &Slot) -> Answer {
        self.answer_of(self.shape.answer(word))
    }

    fn answer_of(&self, rows: Rows) -> Answer {
        let mut vector = [0.0; WIDTH];
        self.add_token(rows, &mut vector);
        Answer(Rounded::new(&vector))
    }

    /// Adds what a token at an `index` of the window gives to the first layer's `outputs`.
    #[inline(always)]
    fn add_share(
        &self,
        kernel: Kernel,
        slot: &Slot,
        index: usize,
        scratch: &mut Scratch,
        outputs: &mut [f32],
    ) {
        let from = WINDOW[..index].iter().map(|(_, len)| len).sum();
        let inputs = &mut [0.0; WIDTH][..WINDOW[index].1];
        self.add_token(self.shape.token(slot), inputs);
        self.layers[0].add(kernel, (from, inputs), scratch, outputs);
    }

    /// The same as it is kept, if the token is common. A term and its case decide all its rows.
    #[inline]
    fn kept_share(&self, slot: &Slot, index: usize, scratch: &mut Scratch) -> Option<&Share> {
        let cases = self.shares.get(slot.id as usize).filter(|_| slot.id != UNKNOWN)?;
        let shares = match slot.case {
            Case::Lower => &cases[0],
            Case::Title => &cases[1],
            Case::Upper | Case::Mixed => return None,
        };
        let share = &shares.get_or_init(Box::default)[index];
        Some(share.get_or_init(|| {
            dispatch(
                #[inline(always)]
                |kernel| {
                    let outputs = &mut [0.0; MOST_OUTPUTS][..2 * self.shape.hidden];
                    self.add_share(kernel, slot, index, scratch, outputs);
                    let mut steps = vec![[0; LINE]; outputs.len() / LINE].into_boxed_slice();
                    Share { step: to_steps(outputs, steps.as_flattened_mut()), steps }
                },
            )
        }))
    }

    #[inline(always)]
    fn read(&self, kernel: Kernel, window: &Window, values: &mut Values) -> Rounded {
        let ([first, second, last], scratch) = (&self.layers, &mut values.scratch);
        let outputs = &mut values.outputs[..2 * self.shape.hidden];
        let hidden = &mut values.hidden[..self.shape.hidden];

        let mut kept = [None; WINDOW.len()];
        for (index, (offset, _)) in WINDOW.into_iter().enumerate() {
            kept[index] = self.kept_share(&window[offset], index, scratch);
        }
        // A byte of each cache line is read first, so that they all wait for memory together.
        let touch =
            |part: usize| kept.iter().flatten().fold(0, |sum, share| sum ^ share.steps[part][0]);
        black_box((0..outputs.len() / LINE).fold(0, |sum, part| sum ^ touch(part)));
        outputs.copy_from_slice(&first.biases);
        for (index, (offset, _)) in WINDOW.into_iter().enumerate() {
            let Some(Share { step, steps }) = kept[index] else {
                self.add_share(kernel, &window[offset], index, scratch, outputs);
                continue;
            };
            let bytes = steps.as_flattened();
            outputs.iter_mut().zip(bytes).for_each(|(sum, &byte)| *sum += step * f32::from(byte));
        }
        hidden.iter_mut().zip(gate(outputs)).for_each(|(unit, gated)| *unit = gated);
        normalize(hidden);

        outputs.copy_from_slice(&second.biases);
        second.add(kernel, (0, hidden), scratch, outputs);
        hidden.iter_mut().zip(gate(outputs)).for_each(|(unit, gated)| *unit += gated);
        normalize(hidden);

        let mut vector = [0.0; WIDTH];
        vector.copy_from_slice(&last.biases);
        last.add(kernel, (0, hidden), scratch, &mut vector);
        Rounded::new(&vector)
    }
}

impl Context<'_> {
    /// The log of how many times likelier a word is here than anywhere. `None` is the empty word.
    pub fn score(&self, word: Option<&Slot>) -> f32 {
        let network = self.network;
        match word {
            Some(word) => self.score_answer(&network.answer(word)),
            None => self.score_answer(network.empty.get_or_init(|| network.answer_of(EMPTY))),
        }
    }

    #[inline]
    pub(crate) fn score_answer(&self, answer: &Answer) -> f32 {
        self.vector.dot(&answer.0)
    }
}
