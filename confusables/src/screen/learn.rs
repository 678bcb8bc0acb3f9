//! Training the screen by AdaGrad, one example at a time. Examples are drawn in parallel, each batch
//! with a seed of its own, so the weights are the same on any number of threads.

use std::io;

use fastrand::Rng;
use igtree::store::Writer;
use language::choice::probability;
use language::vector::{add_scaled, dot};
use rayon::prelude::*;

use super::examples::{Example, Sampler, Sources};
use super::{BIAS_STEP, Header, MOST_UNITS, Question, Screen, Size};

/// The positions of a batch, and the batches of a round, which are in hand at once.
const BATCH: usize = 2048;
const BATCHES: usize = 16;

/// Training stops after so many readings of the corpus, or so many positions.
const EPOCHS: usize = 2;
const MOST_POSITIONS: usize = 8_000_000;

/// Of so many pages of so many positions, one is not learned from, and sets the thresholds.
const PAGES: usize = 16;
const PAGE: usize = 256;

/// The full learning rates.
const VECTOR_RATE: f32 = 0.15;
const BIAS_RATE: f32 = 0.6;

/// The step of a stored weight of a vector.
const STEP: f32 = 1.0 / 16.0;

/// For each question, the share of the findable slips that may be cleared: as a rule, and at high
/// sensitivity. These are the most that cost next to nothing in English documentation.
const LOSSES: [[f32; 2]; 3] = [[0.04, 0.005], [0.02, 0.003], [0.005, 0.001]];

struct Training {
    units: usize,
    vectors: Vec<f32>,
    biases: Vec<f32>,
    /// The sums of the squared slopes of each vector, and of each bias.
    squares: [Vec<f32>; 2],
}

impl Training {
    fn new(size: Size) -> Training {
        let (mut rng, biases) = (Rng::with_seed(0), 2 * size.biased as usize);
        Training {
            units: size.units,
            vectors: (0..size.vectors() * size.units).map(|_| 0.2 * (rng.f32() - 0.5)).collect(),
            biases: vec![0.0; biases],
            squares: [vec![0.1; size.vectors()], vec![0.5; biases]],
        }
    }

    /// Learns from an example, at a `share` of the full rates.
    fn step(&mut self, example: &Example, share: f32) {
        let (units, mut indices) = (self.units, example.indices);
        indices.own += example.question.head();
        indices.bias += example.question.head();
        let [mut hidden, mut slopes] = [[0.0f32; MOST_UNITS]; 2];
        let (hidden, slopes) = (&mut hidden[..units], &mut slopes[..units]);
        for index in indices.neighbours {
            add_scaled(hidden, 1.0, &self.vectors[index * units..][..units]);
        }
        let own = &self.vectors[indices.own * units..][..units];
        for ((unit, slope), weight) in hidden.iter_mut().zip(&mut *slopes).zip(own) {
            (*unit, *slope) = if *unit > 0.0 { (*unit, *weight) } else { (0.0, 0.0) };
        }
        let odds = dot(hidden, own) + self.biases[indices.bias];
        let error = probability(odds) - f32::from(example.is_slip);
        let mut descend = |index: usize, slopes: &[f32], size: f32| {
            let squares = &mut self.squares[0][index];
            *squares += error * error * size / units as f32;
            let scale = -share * VECTOR_RATE * error / squares.sqrt();
            add_scaled(&mut self.vectors[index * units..][..units], scale, slopes);
        };
        descend(indices.own, hidden, dot(hidden, hidden));
        let size = dot(slopes, slopes);
        indices.neighbours.into_iter().for_each(|index| descend(index, slopes, size));
        let squares = &mut self.squares[1][indices.bias];
        *squares += error * error;
        self.biases[indices.bias] -= share * BIAS_RATE * error / squares.sqrt();
    }
}

fn to_bytes(weights: &[f32], step: f32) -> Vec<u8> {
    weights.iter().map(|weight| (weight / step).round() as i8 as u8).collect()
}

/// The examples of a round, from the pages that are held out or from the others.
fn draw(sampler: &Sampler, positions: usize, round: usize, is_held_out: bool) -> Vec<Example> {
    let batch = |batch: usize| {
        let mut rng = Rng::with_seed((round * BATCHES + batch) as u64);
        let (mut places, mut examples) = (rng.fork(), Vec::new());
        std::iter::repeat_with(|| places.u32(1..positions as u32) as usize)
            .filter(|at| (at / PAGE).is_multiple_of(PAGES) == is_held_out)
            .take(BATCH)
            .for_each(|at| sampler.draw(at, &mut rng, &mut examples));
        examples
    };
    (0..BATCHES).into_par_iter().flat_map_iter(batch).collect()
}

impl Screen {
    /// The thresholds that clear no more of some held-out slips than they may.
    fn thresholds(&self, slips: &[Example], question: Question) -> [i32; 2] {
        let own = slips.iter().filter(|slip| slip.question == question);
        let mut scores: Vec<_> =
            own.map(|slip| self.weigh(slip.indices).0[question.head()]).collect();
        scores.sort_unstable();
        LOSSES[question as usize].map(|loss| match (loss * scores.len() as f32) as usize {
            0 => i32::MIN,
            lost => scores[lost],
        })
    }

    /// Learns a screen, and writes it.
    pub fn learn(file: &mut Writer, size: Size, sources: Sources) -> io::Result<()> {
        const HELD_OUT_ROUNDS: usize = 8;
        let (sampler, positions) = (Sampler::new(sources, size), sources.text.corpus.ids.len());
        let mut training = Training::new(size);
        let rounds = (EPOCHS * positions).min(MOST_POSITIONS).div_ceil(BATCH * BATCHES);
        for round in 0..rounds {
            let share = (2.0 - 2.0 * round as f32 / rounds as f32).min(1.0);
            for example in draw(&sampler, positions, round, false) {
                training.step(&example, share);
            }
        }

        let mut screen = Screen {
            header: Header { size, thresholds: Default::default() },
            vectors: to_bytes(&training.vectors, STEP).into(),
            biases: to_bytes(&training.biases, BIAS_STEP as f32 * STEP * STEP).into(),
        };
        let held_out =
            (0..HELD_OUT_ROUNDS).flat_map(|round| draw(&sampler, positions, round, true));
        let slips: Vec<Example> = held_out.filter(|example| example.is_slip).collect();
        screen.header.thresholds =
            Question::ALL.map(|question| screen.thresholds(&slips, question));
        file.value("screen", &screen.header)?;
        file.section("screen.vectors", &screen.vectors)?;
        file.section("screen.biases", &screen.biases)
    }
}
