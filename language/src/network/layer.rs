//! A linear layer of a trained network, whose weights and inputs are rounded to bytes.
//!
//! A file has a row of signed bytes for each output, and then each row's scale and bias. In memory
//! the bytes are in strips of inputs, so that any part of the input can be multiplied alone.

use super::dense;
use super::kernel::{Kernel, LANES, STRIP, Tile};
use crate::vector::{largest, nearest};

/// The most outputs that a layer may have.
pub(super) const MOST_OUTPUTS: usize = 1024;

const BYTE_STEPS: f32 = 127.0;

/// Sets `steps` to some values as whole numbers of a step, and gives that step.
#[inline(always)]
pub(super) fn to_steps(values: &[f32], steps: &mut [i8]) -> f32 {
    let factor = BYTE_STEPS / largest(values);
    steps.iter_mut().zip(values).for_each(|(step, value)| *step = nearest(value * factor) as i8);
    factor.recip()
}

/// The bytes of a layer in a file.
pub(super) fn encode(layer: &dense::Layer) -> Vec<u8> {
    let (mut bytes, mut terms) = (Vec::new(), Vec::<u8>::new());
    for (row, bias) in layer.weights.rows().zip(&layer.biases) {
        let scale = largest(row) / BYTE_STEPS;
        bytes.extend(row.iter().map(|weight| (weight / scale).round() as i8 as u8));
        terms.extend([scale, *bias].map(f32::to_le_bytes).as_flattened());
    }
    [bytes, terms].concat()
}

/// Room for the integers of a product.
pub(super) struct Scratch {
    steps: Vec<i8>,
    sums: Vec<[i32; LANES]>,
}

impl Scratch {
    pub fn new() -> Scratch {
        Scratch { steps: vec![0; MOST_OUTPUTS], sums: vec![[0; LANES]; MOST_OUTPUTS / LANES] }
    }
}

pub(super) struct Layer {
    /// For each strip of inputs, the tiles of all the outputs.
    tiles: Vec<Tile>,
    scales: Vec<f32>,
    pub biases: Vec<f32>,
}

impl Layer {
    /// Reads what [`encode`] wrote, if it has this size.
    pub fn decode(bytes: &[u8], (outputs, inputs): (usize, usize)) -> Option<Layer> {
        let (weights, terms) = bytes.split_at_checked(outputs * inputs)?;
        let terms = (terms.len() == 8 * outputs).then_some(terms.as_chunks::<4>().0)?;
        let [scales, biases] = [0, 1].map(|term| {
            terms[term..].iter().step_by(2).map(|&bytes| f32::from_le_bytes(bytes)).collect()
        });
        let mut tiles = vec![Tile::default(); outputs / LANES * (inputs / STRIP)];
        for (output, row) in weights.chunks_exact(inputs).enumerate() {
            for (strip, weights) in row.as_chunks::<STRIP>().0.iter().enumerate() {
                let tile = &mut tiles[strip * (outputs / LANES) + output / LANES];
                for (group, four) in tile.0.iter_mut().zip(weights.as_chunks::<4>().0) {
                    group[output % LANES] = four.map(|byte| byte as i8 ^ i8::MIN);
                }
            }
        }
        Some(Layer { tiles, scales, biases })
    }

    /// Adds to the `outputs` what some `inputs` give, which start at the input `from`. Both ends of
    /// them are at whole strips.
    #[inline(always)]
    pub fn add(
        &self,
        kernel: Kernel,
        (from, inputs): (usize, &[f32]),
        scratch: &mut Scratch,
        outputs: &mut [f32],
    ) {
        let (steps, tiles) = (&mut scratch.steps[..inputs.len()], self.scales.len() / LANES);
        let (step, sums) = (to_steps(inputs, steps), &mut scratch.sums[..tiles]);
        sums.fill([0; LANES]);
        kernel.accumulate(&self.tiles[from / STRIP * tiles..], steps.as_chunks().0, sums);
        let sums = sums.as_flattened().iter().zip(&self.scales);
        for (output, (&sum, scale)) in outputs.iter_mut().zip(sums) {
            *output += sum as f32 * scale * step;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::kernel::dispatch;
    use super::super::matrix::Matrix;
    use super::*;

    #[test]
    fn the_parts_of_an_input_add_up_to_what_the_unrounded_layer_gives() {
        let mut rng = fastrand::Rng::with_seed(2);
        let biases = (0..32).map(|_| rng.f32()).collect();
        let exact = dense::Layer { weights: Matrix::random(32, 80, 0.1, &mut rng), biases };
        let inputs = Matrix::random(1, 80, 1.0, &mut rng);
        let rows = exact.weights.rows().zip(&exact.biases);
        let expected = rows.map(|(row, bias)| crate::vector::dot(row, &inputs.values) + bias);

        let layer = Layer::decode(&encode(&exact), (32, 80)).unwrap();
        let mut outputs = layer.biases.clone();
        for part in [0..16, 16..80] {
            let part = (part.start, &inputs.values[part]);
            dispatch(|kernel| layer.add(kernel, part, &mut Scratch::new(), &mut outputs));
        }
        for (output, expected) in outputs.iter().zip(expected) {
            assert!((output - expected).abs() < 0.03, "{output} is not {expected}");
        }
    }
}
