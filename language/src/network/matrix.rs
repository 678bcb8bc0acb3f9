//! The matrices and layers of a network in training.

use super::product::Lines;
use super::shape::{Shape, add_scaled};

/// Numbers in rows of one length.
#[derive(Clone)]
pub(super) struct Matrix {
    pub values: Vec<f32>,
    pub columns: usize,
}

impl Matrix {
    pub fn zeros(rows: usize, columns: usize) -> Matrix {
        Matrix { values: vec![0.0; rows * columns], columns }
    }

    /// Numbers drawn evenly around zero, with this standard deviation.
    pub fn random(rows: usize, columns: usize, deviation: f32, rng: &mut fastrand::Rng) -> Matrix {
        let draw = |_| (rng.f32() - 0.5) * 12f32.sqrt() * deviation;
        Matrix { values: (0..rows * columns).map(draw).collect(), columns }
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[f32] {
        &self.values[row * self.columns..][..self.columns]
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [f32] {
        &mut self.values[row * self.columns..][..self.columns]
    }

    pub fn rows(&self) -> impl Iterator<Item = &[f32]> {
        self.values.chunks(self.columns)
    }

    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut [f32]> {
        self.values.chunks_mut(self.columns)
    }
}

/// A linear layer, with a row of weights for each output. It also holds gradients.
#[derive(Clone)]
pub(super) struct Layer {
    pub weights: Matrix,
    pub biases: Vec<f32>,
}

/// The layers of a network, in order.
pub(super) type Weights = [Layer; 3];

impl Layer {
    pub fn random(shape: Shape, rng: &mut fastrand::Rng) -> Weights {
        shape.layers().map(|(outputs, inputs)| Layer {
            weights: Matrix::random(outputs, inputs, 0.7 / (inputs as f32).sqrt(), rng),
            biases: vec![0.0; outputs],
        })
    }

    pub fn zeros(shape: Shape) -> Weights {
        shape.layers().map(|(outputs, inputs)| Layer {
            weights: Matrix::zeros(outputs, inputs),
            biases: vec![0.0; outputs],
        })
    }

    /// Computes a row of `outputs` for each row of `inputs`.
    #[inline(always)]
    pub fn forward(&self, inputs: &Matrix, outputs: &mut Matrix) {
        outputs.rows_mut().for_each(|row| row.copy_from_slice(&self.biases));
        outputs.add_product(Lines::Rows(inputs), Lines::Rows(&self.weights));
    }

    /// Becomes the gradient of a layer, from its `inputs` and the `slopes` at its outputs.
    #[inline(always)]
    pub fn set_gradient(&mut self, inputs: &Matrix, slopes: &Matrix) {
        self.weights.set_product(Lines::Columns(slopes), Lines::Columns(inputs));
        self.biases.fill(0.0);
        for row in slopes.rows() {
            add_scaled(&mut self.biases, 1.0, row);
        }
    }
}
