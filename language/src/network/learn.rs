//! Training the network.
//!
//! A step is a fixed number of passes, each with a seed of its own, whose gradients are added in
//! order. So the weights are the same on any number of threads.

use std::io;

use corpora::Id;
use fastrand::Rng;
use igtree::store::Writer;
use rayon::prelude::*;

use super::dense::{Layer, Weights};
use super::examples::Sampler;
use super::matrix::Matrix;
use super::pass::{EXAMPLES, Pass};
use super::shape::{Shape, WIDTH};
use super::stored;
use crate::Text;
use crate::choice::adam::Adam;
use crate::vector::{add_scaled, dot};

const PASSES: usize = 4;

/// Training stops after so many readings of the corpus, or so many examples. Twice as many gave the
/// built-in model no better choices or findings.
const EPOCHS: usize = 6;
const MOST_EXAMPLES: usize = 48_000_000;

/// The full learning rates.
const VECTOR_RATE: f32 = 0.1;
const LAYER_RATE: f32 = 0.003;

/// How the network is to be learned.
pub struct Plan<'a> {
    /// How large it is.
    pub shape: Shape,
    /// For each term, those that it must be told apart from. Each has it among its own.
    pub rivals: &'a [Vec<Id>],
    /// The terms in confusable sets, in order.
    pub members: &'a [Id],
    /// Is told the share of the work that is done.
    pub progress: &'a (dyn Fn(f64) + Sync),
}

impl Shape {
    /// The bytes of memory that training takes.
    pub fn memory(self) -> u64 {
        (4 * (PASSES as u64 + 4)) * self.bytes()
            + (PASSES * EXAMPLES * 4 * (1000 + 8 * self.hidden)) as u64
    }
}

/// The share of the full learning rates when so much of the training is `done`.
fn schedule(done: f32) -> f32 {
    (done / 0.01).min(1.0).min((1.0 - done) / 0.7)
}

/// AdaGrad with one sum of squares for each row, and only for the rows that a step touched.
fn update_vectors(vectors: &mut Matrix, squares: &mut [f32], passes: &[Pass], rate: f32) {
    let decay = 1.0 - 0.002 * rate;
    let rows = vectors.values.par_chunks_mut(WIDTH).zip(squares).enumerate();
    rows.with_min_len(256).for_each(|(row, (vector, squares))| {
        let touching = passes.iter().filter_map(|pass| pass.touched.get(row));
        if touching.clone().next().is_some() {
            let mut slopes = [0.0; WIDTH];
            touching.for_each(|own| add_scaled(&mut slopes, 1.0, own));
            *squares += dot(&slopes, &slopes) / WIDTH as f32;
            vector.iter_mut().for_each(|value| *value *= decay);
            add_scaled(vector, -rate / squares.sqrt(), &slopes);
        }
    });
}

fn update_layers(weights: &mut Weights, adams: &mut [[Adam; 2]], passes: &mut [Pass], rate: f32) {
    const DECAY: f32 = 0.1;
    let (total, others) = passes.split_first_mut().expect("there are passes");
    let layers = weights.par_iter_mut().zip(adams).zip(&mut total.gradient).enumerate();
    layers.for_each(|(at, ((layer, [for_weights, for_biases]), total))| {
        for other in others.iter().map(|pass| &pass.gradient[at]) {
            add_scaled(&mut total.weights.values, 1.0, &other.weights.values);
            add_scaled(&mut total.biases, 1.0, &other.biases);
        }
        for_weights.step(&mut layer.weights.values, &total.weights.values, rate, DECAY);
        for_biases.step(&mut layer.biases, &total.biases, rate, 0.0);
    });
}

/// Learns a network from the training text, and writes it.
pub fn learn(file: &mut Writer, text: Text, plan: &Plan) -> io::Result<()> {
    let (shape, mut rng) = (plan.shape, Rng::with_seed(0));
    let sampler =
        Sampler::new(text, shape, plan.rivals, |id| plan.members.binary_search(&id).is_ok());
    let mut vectors = Matrix::random(shape.rows(), WIDTH, 0.05, &mut rng);
    let mut squares = vec![0.5; shape.rows()];
    let mut weights = Layer::random(shape, &mut rng);
    let mut optimizers =
        shape.layers().map(|(outputs, inputs)| [outputs * inputs, outputs].map(Adam::new));
    let mut passes: Vec<Pass> = (0..PASSES).map(|_| Pass::new(shape)).collect();

    let steps = (EPOCHS * sampler.epoch).min(MOST_EXAMPLES).div_ceil(PASSES * EXAMPLES);
    for step in 0..steps {
        let seeded: Vec<_> = passes.iter_mut().map(|pass| (pass, rng.fork())).collect();
        seeded.into_par_iter().for_each(|(pass, mut rng)| {
            pass.run(&vectors, &weights, &sampler, &mut rng);
        });
        let done = (step as f32 + 0.5) / steps as f32;
        update_vectors(&mut vectors, &mut squares, &passes, VECTOR_RATE * schedule(done));
        update_layers(&mut weights, &mut optimizers, &mut passes, LAYER_RATE * schedule(done));
        (plan.progress)(done.into());
    }
    file.value("network", &shape)?;
    stored::write(file, &vectors, &weights)
}
