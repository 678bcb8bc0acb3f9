//! RoBERTa (Liu et al. 2019), with its head for masked tokens.

use std::iter::zip;

use rten_simd::SimdUnaryOp;
use rten_vecmath::Gelu;

use crate::Error;
use crate::config::Config;
use crate::layers::{Heads, Norm, add, by_text};
use crate::linear::Linear;
use crate::tensors::Tensors;
use crate::vocabulary::{Prediction, Token, Vocabulary};

/// A text with some tokens masked, and the position of the one that is asked for.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Blank {
    pub tokens: Vec<Token>,
    pub at: usize,
}

fn linear(tensors: &Tensors, name: &str, inputs: usize, outputs: usize) -> Result<Linear, Error> {
    let weights = tensors.read(&format!("{name}.weight"), &[outputs, inputs])?;
    Ok(Linear::new(weights, inputs, Some(tensors.read(&format!("{name}.bias"), &[outputs])?)))
}

fn norm(tensors: &Tensors, config: &Config, name: &str) -> Result<Norm, Error> {
    let read = |part| tensors.read(&format!("{name}.{part}"), &[config.hidden_size]);
    Ok(Norm { gain: read("weight")?, bias: Some(read("bias")?), epsilon: config.layer_norm_eps })
}

fn gelu(mut values: Vec<f32>) -> Vec<f32> {
    Gelu {}.map_mut(&mut values);
    values
}

/// The rows of some texts' tokens, one text after another, and how many each text has.
struct Rows {
    values: Vec<f32>,
    lengths: Vec<usize>,
}

struct Layer {
    query: Linear,
    key: Linear,
    value: Linear,
    mix: Linear,
    mix_norm: Norm,
    widen: Linear,
    narrow: Linear,
    narrow_norm: Norm,
}

impl Layer {
    fn read(tensors: &Tensors, config: &Config, number: usize) -> Result<Layer, Error> {
        let (width, inner) = (config.hidden_size, config.intermediate_size);
        let name = |part: &str| format!("roberta.encoder.layer.{number}.{part}");
        Ok(Layer {
            query: linear(tensors, &name("attention.self.query"), width, width)?,
            key: linear(tensors, &name("attention.self.key"), width, width)?,
            value: linear(tensors, &name("attention.self.value"), width, width)?,
            mix: linear(tensors, &name("attention.output.dense"), width, width)?,
            mix_norm: norm(tensors, config, &name("attention.output.LayerNorm"))?,
            widen: linear(tensors, &name("intermediate.dense"), width, inner)?,
            narrow: linear(tensors, &name("output.dense"), inner, width)?,
            narrow_norm: norm(tensors, config, &name("output.LayerNorm"))?,
        })
    }

    /// The next rows of the `wanted` tokens, which attend to `all` the tokens of their texts.
    fn apply(&self, wanted: &Rows, all: &Rows, heads: Heads) -> Rows {
        let parts = [(&self.query, wanted), (&self.key, all), (&self.value, all)]
            .map(|(layer, rows)| (layer.apply(&rows.values), &rows.lengths));
        let parts =
            parts.each_ref().map(|(all, lengths)| by_text(all, lengths, self.mix.outputs()));
        let attend = |text: usize| heads.attend(parts.each_ref().map(|part| part[text]), &[]);
        let attended = Vec::from_iter((0..all.lengths.len()).map(attend)).concat();
        let mixed = self.mix_norm.apply(add(self.mix.apply(&attended), &wanted.values));
        let values = add(self.narrow.apply(&gelu(self.widen.apply(&mixed))), &mixed);
        Rows { values: self.narrow_norm.apply(values), lengths: wanted.lengths.clone() }
    }
}

pub(crate) struct Roberta {
    config: Config,
    vocabulary: Vocabulary,
    /// What each position adds to its token's vector.
    positions: Vec<f32>,
    input_norm: Norm,
    layers: Vec<Layer>,
    head: Linear,
    head_norm: Norm,
}

impl Roberta {
    pub fn read(tensors: &Tensors, config: Config) -> Result<Roberta, Error> {
        let (width, count) = (config.hidden_size, config.max_position_embeddings);
        let name = |table: &str| format!("roberta.embeddings.{table}_embeddings.weight");
        // Positions are counted from after the padding token's, and every token is of the first type.
        let (first, types) =
            (config.pad_token_id.unwrap_or(0) + 1, config.type_vocab_size.unwrap_or(1));
        let positions = tensors.read_rows(&name("position"), &[count, width], first..count)?;
        let of_type = tensors.read_rows(&name("token_type"), &[types, width], 0..1)?;
        let layers =
            (0..config.num_hidden_layers).map(|number| Layer::read(tensors, &config, number));
        Ok(Roberta {
            vocabulary: Vocabulary::read(tensors, &config, &name("word"), Some("lm_head.bias"))?,
            positions: add(of_type.repeat(count - first), &positions),
            input_norm: norm(tensors, &config, "roberta.embeddings.LayerNorm")?,
            layers: layers.collect::<Result<_, _>>()?,
            head: linear(tensors, "lm_head.dense", width, width)?,
            head_norm: norm(tensors, &config, "lm_head.layer_norm")?,
            config,
        })
    }

    /// The most tokens that a text may have.
    pub fn longest_text(&self) -> usize {
        self.positions.len() / self.config.hidden_size
    }

    /// What belongs in each blank.
    pub fn predict(&self, blanks: &[&Blank]) -> Vec<Prediction> {
        let (heads, width) = (self.config.heads(), self.config.hidden_size);
        let tokens =
            blanks.iter().flat_map(|blank| zip(&blank.tokens, self.positions.chunks(width)));
        let values = tokens
            .flat_map(|(&token, position)| add(self.vocabulary.vector(token).collect(), position));
        let lengths = blanks.iter().map(|blank| blank.tokens.len()).collect();
        let rows = Rows { values: self.input_norm.apply(values.collect()), lengths };
        let (last, others) = self.layers.split_last().expect("a model has layers");
        let rows = others.iter().fold(rows, |all, layer| layer.apply(&all, &all, heads));

        // From the last layer on, only the blanks themselves matter.
        let own = zip(blanks, by_text(&rows.values, &rows.lengths, width))
            .flat_map(|(blank, text)| &text[blank.at * width..][..width]);
        let wanted = Rows { values: own.copied().collect(), lengths: vec![1; blanks.len()] };
        let hidden = gelu(self.head.apply(&last.apply(&wanted, &rows, heads).values));
        self.vocabulary.predict(&self.head_norm.apply(hidden))
    }
}
