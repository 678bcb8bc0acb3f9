//! A trained network, in 8 bits and read in place.
//!
//! A row of weights is signed bytes and a scale. In the table of vectors the scale is a byte too:
//! its logarithm, after the row.

use std::io;

use bytes::Bytes;
use igtree::store::{Reader, Writer};

use super::kernel::{Kernel, Work, dispatch};
use super::matrix::{Matrix, Weights};
use super::shape::{EMPTY, INPUTS, Rows, Shape, Vector, WIDTH, WINDOW, dot, gate, normalize};
use crate::{Slot, Window};

const MOST_HIDDEN: usize = 512;
const LAYERS: [&str; 3] = ["network.first", "network.second", "network.last"];

/// Each step of a scale's byte multiplies the scale by this, from the least.
const SCALE_STEP: f32 = 1.05;
const LEAST_SCALE: f32 = 1e-5;

/// The largest weight of a vector, in steps. Fewer steps than a byte has let the file pack smaller.
const VECTOR_STEPS: f32 = 15.0;

#[inline(always)]
fn largest(values: &[f32]) -> f32 {
    // The bits of a positive number sort as it does, and integers are compared many at a time.
    f32::from_bits(values.iter().map(|value| value.abs().to_bits()).max().unwrap_or(0)).max(1e-9)
}

fn quantize(row: &[f32], scale: f32) -> impl Iterator<Item = u8> {
    row.iter().map(move |weight| (weight / scale).round() as i8 as u8)
}

pub(super) fn write(
    file: &mut Writer,
    shape: Shape,
    vectors: &Matrix,
    weights: &Weights,
) -> io::Result<()> {
    file.value("network", &shape)?;
    let mut table = Vec::new();
    for row in vectors.rows() {
        let steps = (largest(row) / VECTOR_STEPS / LEAST_SCALE).log(SCALE_STEP).ceil() as u8;
        table.extend(quantize(row, LEAST_SCALE * SCALE_STEP.powi(steps.into())).chain([steps]));
    }
    file.section("network.vectors", &table)?;
    for (name, layer) in LAYERS.into_iter().zip(weights) {
        let (mut bytes, mut terms) = (Vec::new(), Vec::new());
        for (row, bias) in layer.weights.rows().zip(&layer.biases) {
            let scale = largest(row) / 127.0;
            bytes.extend(quantize(row, scale));
            terms.extend([scale, *bias].map(f32::to_le_bytes).as_flattened());
        }
        bytes.extend::<Vec<u8>>(terms);
        file.section(name, &bytes)?;
    }
    Ok(())
}

struct Layer {
    weights: Bytes,
    /// The scale and the bias of each row.
    terms: Vec<[f32; 2]>,
}

impl Layer {
    fn new(bytes: Bytes, (outputs, inputs): (usize, usize)) -> Option<Layer> {
        let terms = bytes.get(outputs * inputs..).filter(|terms| terms.len() == 8 * outputs)?;
        let terms = terms.as_chunks::<4>().0.as_chunks::<2>().0;
        let terms = terms.iter().map(|pair| pair.map(f32::from_le_bytes)).collect();
        Some(Layer { weights: bytes.slice(..outputs * inputs), terms })
    }

    #[inline(always)]
    fn apply(&self, kernel: impl Kernel, inputs: &[f32], outputs: &mut [f32]) {
        const INPUT_STEPS: f32 = 127.0;
        // Adding this leaves the nearest integer in the low bits, many times faster than `round`.
        const ROUNDER: f32 = 12_582_912.0;
        let (mut steps, mut sums) = ([0; INPUTS], [0; 2 * MOST_HIDDEN]);
        let factor = INPUT_STEPS / largest(inputs);
        for (step, input) in steps.iter_mut().zip(inputs) {
            *step = (input * factor + ROUNDER).to_bits() as i8;
        }
        kernel.multiply(&self.weights, &steps[..inputs.len()], &mut sums[..outputs.len()]);
        let step = factor.recip();
        for ((output, &sum), [scale, bias]) in outputs.iter_mut().zip(&sums).zip(&self.terms) {
            *output = sum as f32 * scale * step + bias;
        }
    }
}

/// The context network of a model.
pub struct Network {
    shape: Shape,
    vectors: Bytes,
    scales: [f32; 256],
    layers: [Layer; 3],
}

/// What the network makes of the tokens around a blank.
pub struct Context<'a> {
    network: &'a Network,
    vector: Vector,
}

/// A word, as the network compares it with a context.
pub(crate) struct Answer(Vector);

struct Reading<'a, 'w>(&'a Network, &'w Window);

impl<'a> Work for Reading<'a, '_> {
    type Output = Context<'a>;

    #[inline(always)]
    fn run(self, kernel: impl Kernel) -> Context<'a> {
        self.0.read(kernel, self.1)
    }
}

impl Network {
    /// Opens the network of a model file, if it has one.
    pub fn open(file: &Reader) -> Result<Option<Network>, igtree::Error> {
        if file.sections().all(|(name, _)| name != "network") {
            return Ok(None);
        }
        let damaged = || igtree::Error::Damaged("its network has the wrong size".into());
        let (shape, vectors): (Shape, _) =
            (file.value("network")?, file.section("network.vectors")?);
        if !(32..=MOST_HIDDEN).contains(&shape.hidden)
            || !shape.hidden.is_multiple_of(32)
            || vectors.len() != shape.rows() * (WIDTH + 1)
        {
            return Err(damaged());
        }
        let [first, second, last] = [0, 1, 2].map(|layer| {
            Layer::new(file.section(LAYERS[layer])?, shape.layers()[layer]).ok_or_else(damaged)
        });
        let scales = std::array::from_fn(|steps| LEAST_SCALE * SCALE_STEP.powi(steps as i32));
        Ok(Some(Network { shape, vectors, scales, layers: [first?, second?, last?] }))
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
        dispatch(Reading(self, window))
    }

    /// The vector by which a word is scored. `None` is the empty word.
    pub(crate) fn answer(&self, word: Option<&Slot>) -> Answer {
        let mut vector = [0.0; WIDTH];
        self.add_token(word.map_or(EMPTY, |slot| self.shape.answer(slot)), &mut vector);
        Answer(vector)
    }

    #[inline(always)]
    fn read(&self, kernel: impl Kernel, window: &Window) -> Context<'_> {
        let (mut input, mut from) = ([0.0; INPUTS], 0);
        for (offset, len) in WINDOW {
            self.add_token(self.shape.token(&window[offset]), &mut input[from..from + len]);
            from += len;
        }
        let [first, second, last] = &self.layers;
        let outputs = &mut [0.0; 2 * MOST_HIDDEN][..2 * self.shape.hidden];
        let hidden = &mut [0.0; MOST_HIDDEN][..self.shape.hidden];
        for (layer, input) in [(first, Some(&input[..])), (second, None)] {
            layer.apply(kernel, input.unwrap_or(hidden), outputs);
            hidden.iter_mut().zip(gate(outputs)).for_each(|(unit, gated)| *unit += gated);
            normalize(hidden);
        }
        let mut vector = [0.0; WIDTH];
        last.apply(kernel, hidden, &mut vector);
        Context { network: self, vector }
    }
}

impl Context<'_> {
    /// The log of how many times likelier a word is here than anywhere. `None` is the empty word.
    pub fn score(&self, word: Option<&Slot>) -> f32 {
        self.score_answer(&self.network.answer(word))
    }

    pub(crate) fn score_answer(&self, answer: &Answer) -> f32 {
        dot(&self.vector, &answer.0)
    }
}
