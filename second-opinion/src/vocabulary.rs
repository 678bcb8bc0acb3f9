//! The tokens' vectors, which both begin a network and end it.

use std::collections::BTreeMap;
use std::iter::zip;

use rten_simd::SimdOp;
use rten_vecmath::LogSoftmax;

use crate::Error;
use crate::config::Config;
use crate::linear::{Linear, Quantized};
use crate::tensors::Tensors;

/// The log probability of each token in which two texts differ: those of the first, and of the second.
/// For a causal model, all differ from the first one that does.
pub type Difference = [Vec<f32>; 2];

/// A token's number.
pub(crate) type Token = u32;

/// The vectors are read in blocks of so many, since all of them in 32 bits may be a gigabyte.
const BLOCK: usize = 4096;

pub(crate) struct Vocabulary {
    /// For each block its vectors, and the same as a layer.
    blocks: Vec<(Quantized, Linear)>,
    width: usize,
    last: usize,
}

/// The log probability of each token at one place.
pub(crate) struct Prediction(Vec<f32>);

impl Prediction {
    pub fn log_probability(&self, token: Token) -> f32 {
        self.0[(token as usize).min(self.0.len() - 1)]
    }
}

/// The tokens in which two texts differ, on each side, with the place that predicts each.
pub(crate) type Differing<Place> = [Vec<(Place, Token)>; 2];

/// Scores the differing tokens of each pair of each group. One prediction has every token of its place,
/// so `predict` is given each place once.
pub(crate) fn differences<Place: Ord>(
    groups: &[Vec<Differing<Place>>],
    predict: impl FnOnce(&[&Place]) -> Vec<Prediction>,
) -> Vec<Vec<Difference>> {
    let mut places = Vec::from_iter(groups.iter().flatten().flatten().flatten().map(|one| &one.0));
    places.sort_unstable();
    places.dedup();
    let predictions: BTreeMap<_, _> = zip(&places, predict(&places)).collect();
    let score = |(place, token): &(Place, Token)| predictions[&place].log_probability(*token);
    let of_pair =
        |pair: &Differing<Place>| pair.each_ref().map(|side| side.iter().map(score).collect());
    groups.iter().map(|pairs| pairs.iter().map(of_pair).collect()).collect()
}

impl Vocabulary {
    /// Reads the tensor of `vectors`, and any that has a `bias` for each token.
    pub fn read(
        tensors: &Tensors,
        config: &Config,
        vectors: &str,
        bias: Option<&str>,
    ) -> Result<Self, Error> {
        let Config { hidden_size: width, vocab_size: size, .. } = *config;
        let output = if config.is_causal() { "lm_head" } else { "lm_head.decoder" };
        let block = |start: usize| {
            let rows = start..size.min(start + BLOCK);
            let vectors = tensors.read_tied(
                vectors,
                &format!("{output}.weight"),
                &[size, width],
                rows.clone(),
            )?;
            let bias = bias
                .map(|name| tensors.read_tied(name, &format!("{output}.bias"), &[size], rows))
                .transpose()?;
            Ok((Quantized::new(&vectors, width, i8::MAX), Linear::new(vectors, width, bias)))
        };
        let blocks = (0..size).step_by(BLOCK).map(block).collect::<Result<_, Error>>()?;
        Ok(Vocabulary { blocks, width, last: size - 1 })
    }

    pub fn vector(&self, token: Token) -> impl Iterator<Item = f32> {
        let token = (token as usize).min(self.last);
        self.blocks[token / BLOCK].0.row(token % BLOCK)
    }

    /// What each row of a network's last layer predicts.
    pub fn predict(&self, rows: &[f32]) -> Vec<Prediction> {
        let mut all = vec![Vec::new(); rows.len() / self.width];
        for (_, layer) in &self.blocks {
            let scores = layer.apply(rows);
            zip(&mut all, scores.chunks(layer.outputs())).for_each(|(all, more)| all.extend(more));
        }
        for scores in &mut all {
            LogSoftmax::new_mut(scores).dispatch();
        }
        all.into_iter().map(Prediction).collect()
    }
}
