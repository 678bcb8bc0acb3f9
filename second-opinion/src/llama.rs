//! Llama (Touvron et al. 2023), which SmolLM2 is too.

use std::iter::{successors, zip};

use rten_simd::SimdUnaryOp;
use rten_vecmath::Silu;

use crate::Error;
use crate::config::Config;
use crate::layers::{Heads, Norm, add, by_text};
use crate::linear::Linear;
use crate::tensors::Tensors;
use crate::vocabulary::{Prediction, Token, Vocabulary};

/// Texts that may begin alike. Each node has a token, and the node before it.
#[derive(Default)]
pub(crate) struct Tree(Vec<(Token, Option<usize>)>);

impl Tree {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Adds a text, and gives the node of each of its tokens.
    pub fn insert(&mut self, text: &[Token]) -> Vec<usize> {
        let mut path = Vec::new();
        for &token in text {
            let node = (token, path.last().copied());
            path.push(self.0.iter().position(|known| *known == node).unwrap_or(self.len()));
            self.0.extend(path.ends_with(&[self.len()]).then_some(node));
        }
        path
    }

    /// A node, and all that are before it.
    fn path_back(&self, node: usize) -> impl Iterator<Item = usize> {
        successors(Some(node), |&node| self.0[node].1)
    }

    /// What hides from each node all that is not on its own path.
    fn mask(&self) -> Vec<f32> {
        let mut mask = vec![f32::NEG_INFINITY; self.len() * self.len()];
        for node in 0..self.len() {
            self.path_back(node).for_each(|seen| mask[node * self.len() + seen] = 0.0);
        }
        mask
    }
}

/// What every layer needs to know of some trees.
struct Layout {
    heads: Heads,
    lengths: Vec<usize>,
    masks: Vec<Vec<f32>>,
    /// For each node, the sines and cosines that its position turns a head's values by.
    angles: Vec<Vec<(f32, f32)>>,
}

impl Layout {
    fn new(trees: &[Tree], config: &Config) -> Layout {
        let (heads, half) = (config.heads(), config.heads().size / 2);
        let angles = |position: usize| {
            let speed = |pair: usize| config.rope_theta().powf(-(pair as f32) / half as f32);
            (0..half).map(|pair| (position as f32 * speed(pair)).sin_cos()).collect()
        };
        let positions = trees
            .iter()
            .flat_map(|tree| (0..tree.len()).map(|node| tree.path_back(node).count() - 1));
        Layout {
            heads,
            lengths: trees.iter().map(Tree::len).collect(),
            masks: trees.iter().map(Tree::mask).collect(),
            angles: positions.map(angles).collect(),
        }
    }

    /// Rotary position embedding (Su et al. 2021), of rows with so many `heads`.
    fn rotate(&self, mut rows: Vec<f32>, heads: usize) -> Vec<f32> {
        for (row, angles) in zip(rows.chunks_mut(heads * self.heads.size), &self.angles) {
            for head in row.chunks_mut(self.heads.size) {
                let (first, second) = head.split_at_mut(angles.len());
                for ((a, b), (sin, cos)) in zip(zip(first, second), angles) {
                    (*a, *b) = (*a * cos - *b * sin, *b * cos + *a * sin);
                }
            }
        }
        rows
    }
}

struct Layer {
    attention_norm: Norm,
    query: Linear,
    key: Linear,
    value: Linear,
    mix: Linear,
    inner_norm: Norm,
    gate: Linear,
    widen: Linear,
    narrow: Linear,
}

fn norm(tensors: &Tensors, config: &Config, name: &str) -> Result<Norm, Error> {
    let gain = tensors.read(name, &[config.hidden_size])?;
    Ok(Norm { gain, bias: None, epsilon: config.layer_norm_eps })
}

impl Layer {
    fn read(tensors: &Tensors, config: &Config, number: usize) -> Result<Layer, Error> {
        let (width, inner) = (config.hidden_size, config.intermediate_size);
        let of_keys = config.heads().keys * config.heads().size;
        let name = |part: &str| format!("model.layers.{number}.{part}.weight");
        let linear = |part: &str, inputs: usize, outputs: usize| {
            Ok(Linear::new(tensors.read(&name(part), &[outputs, inputs])?, inputs, None))
        };
        Ok(Layer {
            attention_norm: norm(tensors, config, &name("input_layernorm"))?,
            query: linear("self_attn.q_proj", width, width)?,
            key: linear("self_attn.k_proj", width, of_keys)?,
            value: linear("self_attn.v_proj", width, of_keys)?,
            mix: linear("self_attn.o_proj", width, width)?,
            inner_norm: norm(tensors, config, &name("post_attention_layernorm"))?,
            gate: linear("mlp.gate_proj", width, inner)?,
            widen: linear("mlp.up_proj", width, inner)?,
            narrow: linear("mlp.down_proj", inner, width)?,
        })
    }

    fn apply(&self, rows: Vec<f32>, layout: &Layout) -> Vec<f32> {
        let (heads, input) = (layout.heads, self.attention_norm.apply(rows.clone()));
        let queries = layout.rotate(self.query.apply(&input), heads.queries);
        let (keys, values) =
            (layout.rotate(self.key.apply(&input), heads.keys), self.value.apply(&input));
        let parts = [(&queries, heads.queries), (&keys, heads.keys), (&values, heads.keys)]
            .map(|(all, count)| by_text(all, &layout.lengths, count * heads.size));
        let attend = |(tree, mask): (usize, &Vec<f32>)| {
            heads.attend(parts.each_ref().map(|part| part[tree]), mask)
        };
        let attended = Vec::from_iter(layout.masks.iter().enumerate().map(attend)).concat();
        let rows = add(rows, &self.mix.apply(&attended));

        let input = self.inner_norm.apply(rows.clone());
        let mut inner = self.gate.apply(&input);
        Silu {}.map_mut(&mut inner);
        zip(&mut inner, self.widen.apply(&input)).for_each(|(gate, value)| *gate *= value);
        add(rows, &self.narrow.apply(&inner))
    }
}

pub(crate) struct Llama {
    config: Config,
    vocabulary: Vocabulary,
    layers: Vec<Layer>,
    last_norm: Norm,
}

impl Llama {
    pub fn read(tensors: &Tensors, config: Config) -> Result<Llama, Error> {
        let layers =
            (0..config.num_hidden_layers).map(|number| Layer::read(tensors, &config, number));
        Ok(Llama {
            vocabulary: Vocabulary::read(tensors, &config, "model.embed_tokens.weight", None)?,
            layers: layers.collect::<Result<_, _>>()?,
            last_norm: norm(tensors, &config, "model.norm.weight")?,
            config,
        })
    }

    /// What follows each of some `nodes`, which are numbered through all the trees.
    pub fn predict(&self, trees: &[Tree], nodes: &[&usize]) -> Vec<Prediction> {
        let (layout, width) = (Layout::new(trees, &self.config), self.config.hidden_size);
        let tokens = trees.iter().flat_map(|tree| &tree.0);
        let rows = tokens.flat_map(|&(token, _)| self.vocabulary.vector(token)).collect();
        let rows = self.layers.iter().fold(rows, |rows, layer| layer.apply(rows, &layout));
        let wanted = nodes.iter().flat_map(|&node| &rows[node * width..][..width]);
        self.vocabulary.predict(&self.last_norm.apply(wanted.copied().collect()))
    }
}
