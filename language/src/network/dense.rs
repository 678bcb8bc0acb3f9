//! The layers of a network in training.

use super::matrix::Matrix;
use super::product::Lines;
use super::shape::Shape;
use crate::vector::add_scaled;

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
