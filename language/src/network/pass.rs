//! One pass forward and back over some examples, which gives the gradient of their loss.
//!
//! The loss has three parts. An answer must stand out from a crowd of words that all the examples
//! share; it must beat each of its own rivals, which is what a check asks; and the crowd's
//! probabilities must sum to about one, so that a score means the same in every context.

use fastrand::Rng;

use super::examples::{Example, Sampler};
use super::matrix::{Layer, Matrix, Weights};
use super::shape::{INPUTS, Rows, Shape, Vector, WIDTH, WINDOW, add_scaled, dot, gate, normalize};
use crate::choice::probability;

/// The examples of one pass.
pub(super) const EXAMPLES: usize = 512;

const CROWD: usize = 192;

/// The weights of the second and third parts of the loss.
const RIVALRY: f32 = 1.5;
const NORMALIZATION: f32 = 0.1;

/// The gradient of the table of vectors, of which a pass touches few rows.
pub(super) struct Touched {
    pub slopes: Matrix,
    pub is_touched: Vec<bool>,
}

impl Touched {
    #[inline]
    fn add(&mut self, rows: Rows, scale: f32, slopes: &[f32]) {
        for row in rows.map(|row| row as usize) {
            let own = self.slopes.row_mut(row);
            if !std::mem::replace(&mut self.is_touched[row], true) {
                own.fill(0.0);
            }
            add_scaled(own, scale, slopes);
        }
    }
}

/// Sets `sum` to the start of a token's vector.
#[inline]
fn look_up(vectors: &Matrix, rows: Rows, sum: &mut [f32]) {
    let [a, b, c, d] = rows.map(|row| &vectors.row(row as usize)[..sum.len()]);
    for (at, sum) in sum.iter_mut().enumerate() {
        *sum = a[at] + b[at] + c[at] + d[at];
    }
}

fn vector(vectors: &Matrix, rows: Rows) -> Vector {
    let mut sum = [0.0; WIDTH];
    look_up(vectors, rows, &mut sum);
    sum
}

/// A gated layer's values for each example.
struct Block {
    /// Its outputs before the gate. The way back replaces them with their slopes.
    outputs: Matrix,
    units: Matrix,
    /// What normalization multiplied each example's units by.
    factors: Vec<f32>,
}

impl Block {
    fn new(hidden: usize) -> Block {
        let [outputs, units] = [2 * hidden, hidden].map(|len| Matrix::zeros(EXAMPLES, len));
        Block { outputs, units, factors: vec![0.0; EXAMPLES] }
    }

    /// Adds the gated outputs to the units, and normalizes those.
    fn forward(&mut self, layer: &Layer, inputs: &Matrix) {
        layer.forward(inputs, &mut self.outputs);
        for ((units, outputs), factor) in
            self.units.rows_mut().zip(self.outputs.rows()).zip(&mut self.factors)
        {
            units.iter_mut().zip(gate(outputs)).for_each(|(unit, gated)| *unit += gated);
            *factor = normalize(units);
        }
    }

    /// Takes the `slopes` at the units back through the normalization, and on to the outputs.
    fn backward(&mut self, slopes: &mut Matrix) {
        for (example, slopes) in slopes.rows_mut().enumerate() {
            let (units, factor) = (self.units.row(example), self.factors[example]);
            let along = dot(slopes, units) / units.len() as f32;
            let (gates, values) = self.outputs.row_mut(example).split_at_mut(units.len());
            for (((slope, unit), gate), value) in
                slopes.iter_mut().zip(units).zip(gates).zip(values)
            {
                *slope = (*slope - along * unit) * factor;
                let open = if *gate > 0.0 { *slope } else { 0.0 };
                (*gate, *value) = (open * *value, open * *gate);
            }
        }
    }
}

/// The memory for a pass, and its result.
pub(super) struct Pass {
    inputs: Matrix,
    blocks: [Block; 2],
    contexts: Matrix,
    scores: Matrix,
    context_slopes: Matrix,
    unit_slopes: Matrix,
    pub gradient: Weights,
    pub touched: Touched,
}

impl Pass {
    pub fn new(shape: Shape) -> Pass {
        let each = |len| Matrix::zeros(EXAMPLES, len);
        Pass {
            inputs: each(INPUTS),
            blocks: [(); 2].map(|()| Block::new(shape.hidden)),
            contexts: each(WIDTH),
            scores: each(CROWD),
            context_slopes: each(WIDTH),
            unit_slopes: each(shape.hidden),
            gradient: Layer::zeros(shape),
            touched: Touched {
                slopes: Matrix::zeros(shape.rows(), WIDTH),
                is_touched: vec![false; shape.rows()],
            },
        }
    }

    /// Draws examples, and finds the gradient of their loss.
    pub fn run(&mut self, vectors: &Matrix, weights: &Weights, sampler: &Sampler, rng: &mut Rng) {
        let examples: Vec<Example> = (0..EXAMPLES).map(|_| sampler.draw(rng)).collect();
        self.touched.is_touched.fill(false);
        self.forward(vectors, weights, &examples);
        self.against_crowd(vectors, sampler, &examples, rng);
        self.against_rivals(vectors, sampler, &examples, rng);
        self.backward(weights, &examples);
    }

    fn forward(&mut self, vectors: &Matrix, weights: &Weights, examples: &[Example]) {
        for (mut input, example) in self.inputs.rows_mut().zip(examples) {
            for (rows, (_, len)) in example.window.into_iter().zip(WINDOW) {
                look_up(vectors, rows, input.split_off_mut(..len).expect("the input has room"));
            }
        }
        let [first, second] = &mut self.blocks;
        first.units.values.fill(0.0);
        first.forward(&weights[0], &self.inputs);
        second.units.values.copy_from_slice(&first.units.values);
        second.forward(&weights[1], &first.units);
        weights[2].forward(&second.units, &mut self.contexts);
    }

    fn against_crowd(
        &mut self,
        vectors: &Matrix,
        sampler: &Sampler,
        examples: &[Example],
        rng: &mut Rng,
    ) {
        let (crowd, mut words) = (sampler.crowd(CROWD, rng), Matrix::zeros(CROWD, WIDTH));
        words.rows_mut().zip(&crowd).for_each(|(row, word)| look_up(vectors, word.rows, row));
        self.scores.product(0.0, self.contexts.view(), words.view().t());
        self.context_slopes.values.fill(0.0);
        for (at, example) in examples.iter().enumerate() {
            let (context, scores) = (self.contexts.row(at), self.scores.row_mut(at));
            let answer = sampler.in_crowd(example.answer, CROWD);
            let own = vector(vectors, answer.rows);
            let own_score = dot(context, &own) + answer.offset;
            // Everything is relative to the answer, which is not its own contender.
            for (score, word) in scores.iter_mut().zip(&crowd) {
                let behind = (*score + word.offset - own_score).clamp(-30.0, 30.0);
                *score = if word.id == answer.id { 0.0 } else { behind.exp() };
            }
            let total = 1.0 + dot(scores, &[1.0; CROWD]);
            let weight = (1.0 + NORMALIZATION * (own_score + total.ln())) / total;
            scores.iter_mut().for_each(|score| *score *= weight);
            add_scaled(self.context_slopes.row_mut(at), weight - 1.0, &own);
            self.touched.add(answer.rows, weight - 1.0, context);
        }
        self.context_slopes.product(1.0, self.scores.view(), words.view());
        words.product(0.0, self.scores.view().t(), self.contexts.view());
        crowd
            .iter()
            .zip(words.rows())
            .for_each(|(word, slopes)| self.touched.add(word.rows, 1.0, slopes));
    }

    fn against_rivals(
        &mut self,
        vectors: &Matrix,
        sampler: &Sampler,
        examples: &[Example],
        rng: &mut Rng,
    ) {
        // A rival that is this unlikely to win has nothing left to teach.
        const BEATEN: f32 = 1e-3;
        for (at, example) in examples.iter().enumerate() {
            let (context, slopes) = (self.contexts.row(at), self.context_slopes.row_mut(at));
            let answer = sampler.in_duel(example.answer);
            let own = vector(vectors, answer.rows);
            let (own_score, mut lost) = (dot(context, &own) + answer.offset, 0.0);
            for rival in sampler.rivals(example.answer, rng) {
                let other = vector(vectors, rival.rows);
                let chance = probability(dot(context, &other) + rival.offset - own_score);
                if chance > BEATEN {
                    add_scaled(slopes, RIVALRY * chance, &other);
                    self.touched.add(rival.rows, RIVALRY * chance, context);
                    lost += RIVALRY * chance;
                }
            }
            add_scaled(slopes, -lost, &own);
            self.touched.add(answer.rows, -lost, context);
        }
    }

    fn backward(&mut self, weights: &Weights, examples: &[Example]) {
        let ([first, second], slopes) = (&mut self.blocks, &mut self.unit_slopes);
        self.gradient[2].set_gradient(&second.units, &self.context_slopes);
        slopes.product(0.0, self.context_slopes.view(), weights[2].weights.view());
        second.backward(slopes);
        self.gradient[1].set_gradient(&first.units, &second.outputs);
        slopes.product(1.0, second.outputs.view(), weights[1].weights.view());
        first.backward(slopes);
        self.gradient[0].set_gradient(&self.inputs, &first.outputs);
        // The inputs are no longer needed, and make way for their slopes.
        self.inputs.product(0.0, first.outputs.view(), weights[0].weights.view());
        for (mut slopes, example) in self.inputs.rows().zip(examples) {
            for (rows, (_, len)) in example.window.into_iter().zip(WINDOW) {
                self.touched.add(rows, 1.0, slopes.split_off(..len).expect("the input has room"));
            }
        }
    }
}
