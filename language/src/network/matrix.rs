//! The matrices and layers of a network in training.

use ndarray::linalg::general_mat_mul;
use ndarray::{ArrayView2, ArrayViewMut2};

use super::shape::{Shape, add_scaled};

/// Numbers in rows of one length.
#[derive(Clone)]
pub(super) struct Matrix {
    pub values: Vec<f32>,
    columns: usize,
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

    pub fn view(&self) -> ArrayView2<'_, f32> {
        let shape = (self.values.len() / self.columns, self.columns);
        ArrayView2::from_shape(shape, &self.values).expect("the rows are whole")
    }

    /// Becomes `kept` times itself, plus the product of `a` and `b`.
    pub fn product(&mut self, kept: f32, a: ArrayView2<f32>, b: ArrayView2<f32>) {
        let shape = (self.values.len() / self.columns, self.columns);
        let mut own =
            ArrayViewMut2::from_shape(shape, &mut self.values).expect("the rows are whole");
        general_mat_mul(1.0, &a, &b, kept, &mut own);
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
    pub fn zeros(shape: Shape) -> Weights {
        shape.layers().map(|(outputs, inputs)| Layer {
            weights: Matrix::zeros(outputs, inputs),
            biases: vec![0.0; outputs],
        })
    }

    /// Computes a row of `outputs` for each row of `inputs`.
    pub fn forward(&self, inputs: &Matrix, outputs: &mut Matrix) {
        outputs.rows_mut().for_each(|row| row.copy_from_slice(&self.biases));
        outputs.product(1.0, inputs.view(), self.weights.view().t());
    }

    /// Becomes the gradient of a layer, from its `inputs` and the `slopes` at its outputs.
    pub fn set_gradient(&mut self, inputs: &Matrix, slopes: &Matrix) {
        self.weights.product(0.0, slopes.view().t(), inputs.view());
        self.biases.fill(0.0);
        slopes.rows().for_each(|row| add_scaled(&mut self.biases, 1.0, row));
    }
}
