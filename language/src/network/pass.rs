//! One pass forward and back over some examples, which gives the gradient of their loss.
//!
//! The loss has three parts:
//!
//! 1. A sampled softmax (Jean et al. 2015), over negatives that all the examples share.
//! 2. Self-normalization (Devlin et al. 2014), so that a score means the same in every context.
//! 3. A pairwise logistic loss against each word that the answer is confused with, which is the
//!    question that a check asks.

use fastrand::Rng;

use super::dense::{Layer, Weights};
use super::examples::{Example, Sampler};
use super::kernel::dispatch;
use super::matrix::Matrix;
use super::product::Lines::{Columns, Rows as RowsOf};
use super::shape::{INPUTS, Rows, Shape, Vector, WIDTH, WINDOW, gate, normalize};
use crate::choice::probability;
use crate::vector::{add_scaled, dot, nearest};

/// The examples of one pass.
pub(super) const EXAMPLES: usize = 512;

const NEGATIVES: usize = 192;

/// The weights of the second and third parts of the loss.
const NORMALIZATION: f32 = 0.1;
const PAIRWISE: f32 = 1.5;

/// The gradient of the table of vectors, of which a pass touches few rows.
pub(super) struct Touched {
    /// The slopes of those rows, side by side so that they stay in the cache.
    slopes: Vec<Vector>,
    /// For each row of the table, its place among the slopes, or a place past their end.
    places: Vec<u32>,
}

impl Touched {
    pub fn get(&self, row: usize) -> Option<&Vector> {
        self.slopes.get(self.places[row] as usize)
    }

    #[inline(always)]
    fn add(&mut self, rows: Rows, scale: f32, slopes: &[f32]) {
        for row in rows {
            let place = &mut self.places[row as usize];
            if *place == u32::MAX {
                *place = self.slopes.len() as u32;
                self.slopes.push([0.0; WIDTH]);
            }
            add_scaled(&mut self.slopes[*place as usize], scale, slopes);
        }
    }
}

/// Sets `sum` to the start of a token's vector.
#[inline(always)]
fn look_up(vectors: &Matrix, rows: Rows, sum: &mut [f32]) {
    let row = |part: usize| vectors.row(rows[part] as usize).as_chunks::<16>().0;
    let parts = row(0).iter().zip(row(1)).zip(row(2).iter().zip(row(3)));
    for (sum, ((a, b), (c, d))) in sum.as_chunks_mut::<16>().0.iter_mut().zip(parts) {
        let mut added = [0.0; 16];
        for at in 0..16 {
            added[at] = a[at] + b[at] + c[at] + d[at];
        }
        *sum = added;
    }
}

#[inline(always)]
fn vector(vectors: &Matrix, rows: Rows) -> Vector {
    let mut sum = [0.0; WIDTH];
    look_up(vectors, rows, &mut sum);
    sum
}

/// eˣ to four digits for |x| < 80, in a form that the compiler can apply to many values at once.
#[inline(always)]
fn quick_exp(x: f32) -> f32 {
    let power = x * std::f32::consts::LOG2_E;
    let whole = nearest(power).wrapping_sub(nearest(0.0)) as i32;
    let rest = (power - whole as f32) * std::f32::consts::LN_2;
    let series = 1.0 + rest * (1.0 + rest * (0.5 + rest * (1.0 / 6.0 + rest * (1.0 / 24.0))));
    series * f32::from_bits(((whole + 127) as u32) << 23)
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
    #[inline(always)]
    fn forward(&mut self, layer: &Layer, inputs: &Matrix) {
        layer.forward(inputs, &mut self.outputs);
        let examples = self.units.rows_mut().zip(self.outputs.rows());
        for ((units, outputs), factor) in examples.zip(&mut self.factors) {
            units.iter_mut().zip(gate(outputs)).for_each(|(unit, gated)| *unit += gated);
            *factor = normalize(units);
        }
    }

    /// Takes the `slopes` at the units back through the normalization, and on to the outputs.
    #[inline(always)]
    fn backward(&mut self, slopes: &mut Matrix) {
        for (example, slopes) in slopes.rows_mut().enumerate() {
            let (units, factor) = (self.units.row(example), self.factors[example]);
            let along = dot(slopes, units) / units.len() as f32;
            let (gates, values) = self.outputs.row_mut(example).split_at_mut(units.len());
            let outputs = gates.iter_mut().zip(values);
            for ((slope, unit), (gate, value)) in slopes.iter_mut().zip(units).zip(outputs) {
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
            scores: each(NEGATIVES),
            context_slopes: each(WIDTH),
            unit_slopes: each(shape.hidden),
            gradient: Layer::zeros(shape),
            touched: Touched { slopes: Vec::new(), places: vec![u32::MAX; shape.rows()] },
        }
    }

    /// Draws examples, finds the gradient of their loss, and gives that loss.
    pub fn run(
        &mut self,
        vectors: &Matrix,
        weights: &Weights,
        sampler: &Sampler,
        rng: &mut Rng,
    ) -> f32 {
        let examples: Vec<Example> = (0..EXAMPLES).map(|_| sampler.draw(rng)).collect();
        self.touched.slopes.clear();
        self.touched.places.fill(u32::MAX);
        dispatch(
            #[inline(always)]
            |_| {
                self.forward(vectors, weights, &examples);
                let loss = self.softmax_loss(vectors, sampler, &examples, rng)
                    + self.pairwise_loss(vectors, sampler, &examples, rng);
                self.backward(weights, &examples);
                loss
            },
        )
    }

    #[inline(always)]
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

    #[inline(always)]
    fn softmax_loss(
        &mut self,
        vectors: &Matrix,
        sampler: &Sampler,
        examples: &[Example],
        rng: &mut Rng,
    ) -> f32 {
        let (negatives, mut words) =
            (sampler.negatives(NEGATIVES, rng), Matrix::zeros(NEGATIVES, WIDTH));
        words.rows_mut().zip(&negatives).for_each(|(row, word)| look_up(vectors, word.rows, row));
        self.scores.set_product(RowsOf(&self.contexts), RowsOf(&words));
        let (ids, offsets): (Vec<_>, Vec<_>) =
            negatives.iter().map(|word| (word.id, word.offset)).unzip();
        let mut loss = 0.0;
        self.context_slopes.values.fill(0.0);
        for (at, example) in examples.iter().enumerate() {
            let (context, scores) = (self.contexts.row(at), self.scores.row_mut(at));
            let answer = sampler.for_softmax(example.answer, NEGATIVES);
            let own = vector(vectors, answer.rows);
            let own_score = dot(context, &own) + answer.offset;
            // Everything is relative to the answer, which is not its own negative.
            for ((score, &id), offset) in scores.iter_mut().zip(&ids).zip(&offsets) {
                let ratio = quick_exp((*score + offset - own_score).clamp(-30.0, 30.0));
                *score = if id == answer.id { 0.0 } else { ratio };
            }
            let total = 1.0 + dot(scores, &[1.0; NEGATIVES]);
            let log_partition = own_score + total.ln();
            loss += total.ln() + NORMALIZATION / 2.0 * log_partition.powi(2);
            let weight = (1.0 + NORMALIZATION * log_partition) / total;
            scores.iter_mut().for_each(|score| *score *= weight);
            add_scaled(self.context_slopes.row_mut(at), weight - 1.0, &own);
            self.touched.add(answer.rows, weight - 1.0, context);
        }
        self.context_slopes.add_product(RowsOf(&self.scores), Columns(&words));
        words.set_product(Columns(&self.scores), Columns(&self.contexts));
        for (word, slopes) in negatives.iter().zip(words.rows()) {
            self.touched.add(word.rows, 1.0, slopes);
        }
        loss
    }

    #[inline(always)]
    fn pairwise_loss(
        &mut self,
        vectors: &Matrix,
        sampler: &Sampler,
        examples: &[Example],
        rng: &mut Rng,
    ) -> f32 {
        // A rival that is this unlikely to win has nothing left to teach.
        const BEATEN: f32 = 1e-3;
        let mut loss = 0.0;
        for (at, example) in examples.iter().enumerate() {
            let (context, slopes) = (self.contexts.row(at), self.context_slopes.row_mut(at));
            let answer = sampler.for_pair(example.answer);
            let own = vector(vectors, answer.rows);
            let (own_score, mut lost) = (dot(context, &own) + answer.offset, 0.0);
            for rival in sampler.rivals(example.answer, rng) {
                let other = vector(vectors, rival.rows);
                let chance = probability(dot(context, &other) + rival.offset - own_score);
                if chance > BEATEN {
                    add_scaled(slopes, PAIRWISE * chance, &other);
                    self.touched.add(rival.rows, PAIRWISE * chance, context);
                    lost += PAIRWISE * chance;
                    loss -= PAIRWISE * (1.0 - chance).ln();
                }
            }
            add_scaled(slopes, -lost, &own);
            self.touched.add(answer.rows, -lost, context);
        }
        loss
    }

    #[inline(always)]
    fn backward(&mut self, weights: &Weights, examples: &[Example]) {
        let ([first, second], slopes) = (&mut self.blocks, &mut self.unit_slopes);
        self.gradient[2].set_gradient(&second.units, &self.context_slopes);
        slopes.set_product(RowsOf(&self.context_slopes), Columns(&weights[2].weights));
        second.backward(slopes);
        self.gradient[1].set_gradient(&first.units, &second.outputs);
        slopes.add_product(RowsOf(&second.outputs), Columns(&weights[1].weights));
        first.backward(slopes);
        self.gradient[0].set_gradient(&self.inputs, &first.outputs);
        // The inputs are no longer needed, and make way for their slopes.
        self.inputs.set_product(RowsOf(&first.outputs), Columns(&weights[0].weights));
        for (mut slopes, example) in self.inputs.rows().zip(examples) {
            for (rows, (_, len)) in example.window.into_iter().zip(WINDOW) {
                self.touched.add(rows, 1.0, slopes.split_off(..len).expect("the input has room"));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use corpora::read::Document;
    use corpora::{Case, CorpusBuilder, Orthography};

    use super::*;
    use crate::{Slot, Text};

    /// The layers' weights and biases, and then the table of vectors.
    fn parts<'a>(layers: &'a mut Weights, vectors: &'a mut Matrix) -> Vec<&'a mut Vec<f32>> {
        let layers = layers.iter_mut().flat_map(|one| [&mut one.weights.values, &mut one.biases]);
        layers.chain([&mut vectors.values]).collect()
    }

    #[test]
    fn the_gradient_of_every_part_is_how_the_loss_really_changes() {
        let (mut rng, mut builder) =
            (Rng::with_seed(3), CorpusBuilder::with(Orthography::plain(false)));
        let mut word = |_| format!("{}{} ", rng.lowercase(), rng.char('a'..'e'));
        let text: String = (0..2000).map(&mut word).collect();
        builder.push(Document { text: &text, continues: false }).unwrap();
        let corpus = builder.finish().unwrap();
        let slot = |(id, term): (_, &corpora::Term)| {
            Slot::new(id, id, Default::default(), &term.text, Case::Lower)
        };
        let slots: Vec<Slot> = (0..).zip(corpus.vocabulary.terms()).map(slot).collect();
        let (shape, rivals) =
            (Shape { words: 90, hidden: 32 }, Vec::from_iter((0..90).map(|id| vec![id ^ 1])));
        let sampler =
            Sampler::new(Text { corpus: &corpus, slots: &slots }, shape, &rivals, |_| false);
        let (layers, vectors) =
            (Layer::random(shape, &mut rng), Matrix::random(shape.rows(), WIDTH, 0.05, &mut rng));

        let mut pass = Pass::new(shape);
        pass.run(&vectors, &layers, &sampler, &mut Rng::with_seed(0));
        let mut of_vectors = Matrix::zeros(shape.rows(), WIDTH);
        for (row, slopes) in of_vectors.rows_mut().enumerate() {
            slopes.copy_from_slice(pass.touched.get(row).unwrap_or(&[0.0; WIDTH]));
        }
        for (part, slopes) in parts(&mut pass.gradient, &mut of_vectors).into_iter().enumerate() {
            // By the gradient, a step this long changes the loss by far more than rounding does.
            const CHANGE: f32 = 5.0;
            let step = CHANGE / dot(slopes, slopes);
            let [down, up] = [-step, step].map(|step| {
                let (mut layers, mut vectors) = (layers.clone(), vectors.clone());
                add_scaled(parts(&mut layers, &mut vectors)[part], step, slopes);
                Pass::new(shape).run(&vectors, &layers, &sampler, &mut Rng::with_seed(0))
            });
            assert!(((up - down) / 2.0 / CHANGE - 1.0).abs() < 0.15, "part {part}: {down} to {up}");
        }
    }
}
