//! Matrix products in 8 bits, which take half the time of those in 32 and a quarter of the memory.

use std::iter::zip;

use rten_gemm::{GemmExecutor, GemmInputA, GemmInputB, GemmOptions, PackedBMatrix, QuantParams};
use rten_simd::SimdOp;
use rten_tensor::Matrix;
use rten_vecmath::MinMax;

/// Rounds a small number to the nearest integer. `f32::round` is a slow call on older processors.
fn round(value: f32) -> i32 {
    /// Adding this leaves the integer in the lowest bits.
    const SHIFT: f32 = 1.5 * (1 << 23) as f32;
    (value + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i32
}

/// A matrix in 8 bits, with a scale for each row.
pub(crate) struct Quantized {
    width: usize,
    values: Vec<i8>,
    scales: Vec<f32>,
}

impl Quantized {
    /// Rounds each row to integers from `-most` to `most`.
    pub fn new(exact: &[f32], width: usize, most: i8) -> Quantized {
        let (mut values, mut scales) = (Vec::with_capacity(exact.len()), Vec::new());
        for row in exact.chunks(width) {
            let (low, high) = MinMax::new(row).dispatch();
            let scale = high.max(-low).max(1e-20) / f32::from(most);
            let steps = scale.recip();
            values.extend(row.iter().map(|value| round(value * steps) as i8));
            scales.push(scale);
        }
        Quantized { width, values, scales }
    }

    pub fn row(&self, number: usize) -> impl Iterator<Item = f32> {
        let values = &self.values[number * self.width..][..self.width];
        values.iter().map(move |&value| f32::from(value) * self.scales[number])
    }
}

/// Multiplies a row by a Hadamard matrix. A transformer's rows have a few huge values, which would leave
/// the others next to no bits; this spreads those out (Ashkboos et al. 2024). If two rows are both
/// treated so, their dot product is only multiplied by the number that this gives.
fn spread(row: &mut [f32]) -> f32 {
    /// Shorter runs than this are slow, since they do not fill the processor's vectors.
    const SHORTEST: usize = 16;
    let mut run = row.len();
    while run.is_multiple_of(2) && run >= 2 * SHORTEST {
        for (left, right) in row.chunks_mut(run).map(|both| both.split_at_mut(run / 2)) {
            zip(left, right).for_each(|(a, b)| (*a, *b) = (*a + *b, *a - *b));
        }
        run /= 2;
    }
    (row.len() / run) as f32
}

/// A matrix product and a bias.
pub(crate) struct Linear {
    inputs: usize,
    weights: PackedBMatrix<i8>,
    scales: Vec<f32>,
    bias: Vec<f32>,
}

impl Linear {
    /// For each output there is a row of `weights`, with one for each of the `inputs`.
    pub fn new(mut weights: Vec<f32>, inputs: usize, bias: Option<Vec<f32>>) -> Linear {
        /// With larger weights, AVX2's sums of two products could overflow.
        const MOST: i8 = 63;
        let gains: Vec<f32> = weights.chunks_mut(inputs).map(spread).collect();
        let Quantized { values, scales, .. } = Quantized::new(&weights, inputs, MOST);
        let matrix = Matrix::from_data([gains.len(), inputs], &values[..]).transposed();
        Linear {
            inputs,
            weights: GemmExecutor::<u8, i8, i32>::new().prepack_b(matrix),
            bias: bias.unwrap_or_else(|| vec![0.0; gains.len()]),
            scales: zip(scales, gains).map(|(scale, gain)| scale / gain).collect(),
        }
    }

    pub fn outputs(&self) -> usize {
        self.bias.len()
    }

    /// Each row of the input is rounded to 8 bits over its own range.
    pub fn apply(&self, input: &[f32]) -> Vec<f32> {
        let (mut bytes, mut zeros, mut scales) = (Vec::new(), Vec::new(), Vec::new());
        for mut row in input.chunks(self.inputs).map(<[f32]>::to_vec) {
            spread(&mut row);
            let (low, high) = MinMax::new(&row).dispatch();
            // One step is left over, since the zero is rounded too.
            let scale = (high.max(0.0) - low.min(0.0)).max(1e-20) / 254.0;
            let (steps, zero) = (scale.recip(), round(-low.min(0.0) / scale));
            bytes.extend(row.iter().map(|value| round(value * steps).wrapping_add(zero) as u8));
            zeros.push(zero as u8);
            scales.push(scale);
        }
        let rows = GemmInputA::Unpacked(Matrix::from_data([zeros.len(), self.inputs], &bytes[..]));
        let a_quant = Some(QuantParams { zero_point: &zeros });
        let options = GemmOptions { a_quant, ..GemmOptions::default() };
        let mut sums = vec![0; zeros.len() * self.bias.len()];
        GemmExecutor::<u8, i8, i32>::new()
            .gemm(&mut sums, rows, GemmInputB::Packed(&self.weights), options)
            .expect("the shapes were checked when the model was read");
        let mut output = Vec::with_capacity(sums.len());
        for (sums, row_scale) in zip(sums.chunks(self.bias.len()), scales) {
            let columns = zip(sums, zip(&self.scales, &self.bias));
            output
                .extend(columns.map(|(&sum, (scale, bias))| sum as f32 * row_scale * scale + bias));
        }
        output
    }
}
