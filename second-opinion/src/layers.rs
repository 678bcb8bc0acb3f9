//! The other layers that a transformer is made of. Each takes and gives a row of values for each token.

use std::iter::zip;

use rten_gemm::{GemmExecutor, GemmInputA, GemmInputB, GemmOptions};
use rten_simd::SimdOp;
use rten_tensor::{Matrix, MatrixLayout};
use rten_vecmath::{Normalize, NormalizeOptions, Softmax, Sum, SumSquareSub};

pub(crate) fn add(mut sums: Vec<f32>, other: &[f32]) -> Vec<f32> {
    zip(&mut sums, other).for_each(|(sum, value)| *sum += value);
    sums
}

/// Cuts rows of some `width` into the runs of each text, which have so many `rows`.
pub(crate) fn by_text<'a>(mut all: &'a [f32], rows: &[usize], width: usize) -> Vec<&'a [f32]> {
    rows.iter().filter_map(|rows| all.split_off(..rows * width)).collect()
}

/// Layer normalization, or without a bias its root-mean-square form.
pub(crate) struct Norm {
    pub gain: Vec<f32>,
    pub bias: Option<Vec<f32>>,
    pub epsilon: f32,
}

impl Norm {
    pub fn apply(&self, mut rows: Vec<f32>) -> Vec<f32> {
        for row in rows.chunks_mut(self.gain.len()) {
            let sum = if self.bias.is_some() { Sum::new(row).dispatch() } else { 0.0 };
            let mean = sum / row.len() as f32;
            let variance = SumSquareSub::new(row, mean).dispatch() / row.len() as f32;
            let options = NormalizeOptions {
                pre_scale_bias: mean,
                scale: (variance + self.epsilon).sqrt().recip(),
                element_scale: Some(&self.gain),
                bias: 0.0,
                element_bias: self.bias.as_deref(),
            };
            Normalize::new_mut(row, options).dispatch();
        }
        rows
    }
}

/// The heads of attention. Several of those for `queries` may share one of those for `keys` and values.
#[derive(Clone, Copy)]
pub(crate) struct Heads {
    pub queries: usize,
    pub keys: usize,
    pub size: usize,
}

impl Heads {
    /// Scaled dot-product attention within one text. Any `mask` is added to the scores, and has a row for
    /// each query.
    pub fn attend(self, [queries, keys, values]: [&[f32]; 3], mask: &[f32]) -> Vec<f32> {
        const SHAPES_AGREE: &str = "the shapes were checked when the model was read";
        let (size, executor) = (self.size, GemmExecutor::<f32>::new());
        let (asking, tokens) =
            (queries.len() / (self.queries * size), keys.len() / (self.keys * size));
        let multiply = |a: Matrix, b: Matrix, alpha: f32| {
            let mut product = vec![0.0; a.rows() * b.cols()];
            let options = GemmOptions { alpha, ..GemmOptions::default() };
            let done = executor.gemm(
                &mut product,
                GemmInputA::Unpacked(a),
                GemmInputB::Unpacked(b),
                options,
            );
            done.map(|()| product).expect(SHAPES_AGREE)
        };
        let mut output = vec![0.0; queries.len()];
        for head in (0..self.queries).filter(|_| asking > 0) {
            let parts = [(queries, self.queries), (keys, self.keys), (values, self.keys)];
            let [queries, keys, values] = parts.map(|(all, heads)| {
                let (own, width) = (&all[head / (self.queries / heads) * size..], heads * size);
                Matrix::from_slice_with_strides([all.len() / width, size], own, [width, 1])
                    .expect(SHAPES_AGREE)
            });
            let mut weights =
                add(multiply(queries, keys.transposed(), (size as f32).sqrt().recip()), mask);
            for row in weights.chunks_mut(tokens) {
                Softmax::new_mut(row).dispatch();
            }
            let mixed = multiply(Matrix::from_data([asking, tokens], &weights[..]), values, 1.0);
            for (row, mixed) in zip(output.chunks_mut(self.queries * size), mixed.chunks(size)) {
                row[head * size..][..size].copy_from_slice(mixed);
            }
        }
        output
    }
}
