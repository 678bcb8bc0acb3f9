//! A model's `config.json`.

use std::path::Path;

use serde::Deserialize;
use serde_json::{Map, Value};

use crate::Error;
use crate::layers::Heads;

const CAUSAL: &str = "llama";
const TYPES: [&str; 4] = [CAUSAL, "roberta", "xlm-roberta", "camembert"];

#[derive(Deserialize)]
pub(crate) struct Config {
    model_type: String,
    hidden_act: String,
    pub hidden_size: usize,
    pub intermediate_size: usize,
    pub num_hidden_layers: usize,
    num_attention_heads: usize,
    num_key_value_heads: Option<usize>,
    pub max_position_embeddings: usize,
    pub vocab_size: usize,
    #[serde(alias = "rms_norm_eps")]
    pub layer_norm_eps: f32,
    tie_word_embeddings: Option<bool>,
    quantization_config: Option<Value>,
    // RoBERTa's.
    is_decoder: Option<bool>,
    position_embedding_type: Option<String>,
    pub pad_token_id: Option<usize>,
    pub type_vocab_size: Option<usize>,
    // Llama's.
    head_dim: Option<usize>,
    rope_theta: Option<f32>,
    /// Where version 5 of transformers keeps `rope_theta` and `rope_scaling`.
    rope_parameters: Option<Map<String, Value>>,
    partial_rotary_factor: Option<f32>,
    rope_scaling: Option<Value>,
    attention_bias: Option<bool>,
    mlp_bias: Option<bool>,
}

impl Config {
    /// Reads the file, and refuses a model that cannot be run.
    pub fn read(path: &Path) -> Result<Config, Error> {
        let bytes = std::fs::read(path).map_err(Error::io(path))?;
        let json: Value = serde_json::from_slice(&bytes).map_err(Error::invalid(path))?;
        let kind = &json["model_type"];
        if !TYPES.iter().any(|known| kind == known) {
            let known = TYPES.join(", ");
            let problem =
                format!("a model of the type {kind} is not supported; these are: {known}");
            return Err(Error::invalid(path)(problem));
        }
        let config = Config::deserialize(json).map_err(Error::invalid(path))?;
        match config.unsupported() {
            Some(key) => Err(Error::invalid(path)(format!("its {key} is not supported"))),
            None => Ok(config),
        }
    }

    /// The first key whose value cannot be run.
    fn unsupported(&self) -> Option<&'static str> {
        let Config { hidden_size: width, num_attention_heads: heads, .. } = *self;
        let (is_causal, positions) = (self.is_causal(), self.max_position_embeddings);
        let is_size = |size: usize| (1..1 << 24).contains(&size);
        let is_plain_rope = |(key, value): (&String, &Value)| match &**key {
            "rope_theta" => value.is_number(),
            "rope_type" | "type" => value == "default",
            _ => false,
        };
        let checks = [
            ("hidden_size", is_size(width)),
            ("intermediate_size", is_size(self.intermediate_size)),
            ("vocab_size", is_size(self.vocab_size)),
            ("num_hidden_layers", is_size(self.num_hidden_layers)),
            ("num_attention_heads", is_size(heads) && width.is_multiple_of(2 * heads)),
            (
                "num_key_value_heads",
                self.num_key_value_heads.is_none_or(|own| heads.is_multiple_of(own)),
            ),
            ("hidden_act", self.hidden_act == if is_causal { "silu" } else { "gelu" }),
            ("tie_word_embeddings", self.tie_word_embeddings.unwrap_or(!is_causal)),
            ("pad_token_id", is_causal || self.pad_token_id.is_some_and(|id| id < positions)),
            ("type_vocab_size", is_causal || self.type_vocab_size.is_some_and(is_size)),
            ("quantization_config", self.quantization_config.is_none()),
            ("is_decoder", is_causal || self.is_decoder != Some(true)),
            (
                "position_embedding_type",
                self.position_embedding_type.as_ref().is_none_or(|kind| kind == "absolute"),
            ),
            ("head_dim", self.head_dim.is_none_or(|size| size.checked_mul(heads) == Some(width))),
            ("rope_theta", self.rope_theta() > 0.0),
            ("rope_parameters", self.rope_parameters.iter().flatten().all(is_plain_rope)),
            ("partial_rotary_factor", self.partial_rotary_factor.is_none_or(|share| share == 1.0)),
            ("rope_scaling", self.rope_scaling.is_none()),
            ("attention_bias", self.attention_bias != Some(true)),
            ("mlp_bias", self.mlp_bias != Some(true)),
        ];
        checks.into_iter().find(|(_, holds)| !holds).map(|(key, _)| key)
    }

    pub fn rope_theta(&self) -> f32 {
        let newer = self.rope_parameters.as_ref().and_then(|rope| rope.get("rope_theta")?.as_f64());
        newer.map(|theta| theta as f32).or(self.rope_theta).unwrap_or(10_000.0)
    }

    pub fn is_causal(&self) -> bool {
        self.model_type == CAUSAL
    }

    pub fn heads(&self) -> Heads {
        let queries = self.num_attention_heads;
        let keys = self.num_key_value_heads.filter(|_| self.is_causal()).unwrap_or(queries);
        Heads { queries, keys, size: self.hidden_size / queries }
    }
}
