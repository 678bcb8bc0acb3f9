//! A pretrained language model that compares texts, and the means to fetch one.
//!
//! This crate is a part of [motjuste](https://docs.rs/motjuste), whose API is the one to use.
//!
//! It reads causal models of Llama's architecture and masked ones of RoBERTa's, from `config.json`,
//! `tokenizer.json` and `model.safetensors`. It computes with weights of 8 bits.

#![allow(missing_docs, reason = "the crate is internal, and many names say it all")]

mod causal;
mod config;
mod error;
pub mod hub;
mod layers;
mod linear;
mod llama;
mod masked;
mod roberta;
mod tensors;
#[cfg(test)]
mod tests;
mod vocabulary;

use std::path::Path;

use rayon::prelude::*;
use tokenizers::Tokenizer;

use self::config::Config;
pub use self::error::Error;
use self::llama::Llama;
use self::roberta::Roberta;
use self::tensors::Tensors;
pub use self::vocabulary::Difference;
use self::vocabulary::Token;

const CONFIG: &str = "config.json";
const TOKENIZER: &str = "tokenizer.json";
const WEIGHTS: &str = "model.safetensors";

enum Network {
    Causal(Box<Llama>),
    /// With the token that masks.
    Masked(Box<Roberta>, Token),
}

/// A pretrained model, in memory.
pub struct Pretrained {
    tokenizer: Tokenizer,
    network: Network,
}

impl Pretrained {
    /// Reads the model in a folder.
    pub fn open(folder: &Path) -> Result<Pretrained, Error> {
        let config = Config::read(&folder.join(CONFIG))?;
        let path = folder.join(TOKENIZER);
        let bytes = std::fs::read(&path).map_err(Error::io(&path))?;
        let mut tokenizer = Tokenizer::from_bytes(bytes).map_err(Error::invalid(&path))?;
        tokenizer.with_padding(None).with_truncation(None).map_err(Error::invalid(&path))?;
        // A document that speaks of `<mask>` is only text.
        tokenizer.set_encode_special_tokens(true);
        let tensors = Tensors::open(&folder.join(WEIGHTS))?;
        let network = if config.is_causal() {
            Network::Causal(Box::new(Llama::read(&tensors, config)?))
        } else {
            let mask = tokenizer.token_to_id("<mask>").ok_or("it has no token <mask>");
            let mask = mask.map_err(Error::invalid(&path))?;
            Network::Masked(Box::new(Roberta::read(&tensors, config)?), mask)
        };
        Ok(Pretrained { tokenizer, network })
    }

    /// Whether it reads from left to right, and not both ways.
    pub fn is_causal(&self) -> bool {
        matches!(self.network, Network::Causal(_))
    }

    fn tokens(&self, text: &str) -> Vec<Token> {
        // A causal model needs something before the first word.
        let text = [if self.is_causal() { "\n" } else { "" }, text].concat();
        self.tokenizer.encode_fast(text, true).unwrap_or_default().get_ids().to_vec()
    }

    /// For each group of texts, how each but the first differs from the first. No answer depends on the
    /// other groups, or on the number of threads.
    pub fn compare(&self, groups: &[&[String]]) -> Vec<Vec<Difference>> {
        /// More at once would gain little speed, and their activations would leave the cache.
        const BATCH: usize = 4;
        let answers = groups.par_chunks(BATCH).flat_map_iter(|batch| {
            let tokens = |texts: &&[String]| texts.iter().map(|text| self.tokens(text)).collect();
            let batch: Vec<Vec<Vec<Token>>> = batch.iter().map(tokens).collect();
            match &self.network {
                Network::Causal(network) => causal::compare(network, &batch),
                Network::Masked(network, mask) => masked::compare(network, *mask, &batch),
            }
        });
        answers.collect()
    }
}
