//! `motjuste experiment learners`, which leaves out each of the experts' learners in turn.

use std::path::PathBuf;

use anyhow::Result;
use confusables::experts::BaseLearner;
use confusables::experts::calibrate::Cases;
use language::{Passage, View};
use serde::Serialize;

use crate::cli::args::{FormatArg, ModelArg};
use crate::cli::output::{self, percent};

#[derive(clap::Args)]
pub struct Args {
    /// Text that the model has not learned from
    #[arg(required = true)]
    text: Vec<PathBuf>,
    #[command(flatten)]
    model: ModelArg,
    #[command(flatten)]
    format: FormatArg,
}

/// How the experts do with some of their learners, as means over the sets that the text has often.
#[derive(Serialize)]
struct Trial {
    learners: &'static str,
    accuracy: f32,
    log_loss: f32,
    /// The mean weight of the IGTree's log probabilities, where it takes part.
    tree_weight: Option<f32>,
}

fn trial(cases: &Cases, learners: &'static str, without: &[BaseLearner]) -> Trial {
    const LEAST_CASES: u32 = 30;
    let mean = |values: Vec<f32>| values.iter().sum::<f32>() / values.len() as f32;
    let cases = cases.clone().without(without);
    let scores = cases.score().into_iter().filter(|(quality, _)| quality.tested >= LEAST_CASES);
    let (accuracies, losses) = scores
        .map(|(quality, loss)| {
            (quality.correct as f32 / quality.tested as f32, loss / quality.tested as f32)
        })
        .unzip();
    let weights = || mean(cases.rankers(None).iter().map(|ranker| ranker.0[0]).collect());
    Trial {
        learners,
        accuracy: mean(accuracies),
        log_loss: mean(losses),
        tree_weight: (!without.contains(&BaseLearner::Tree)).then(weights),
    }
}

pub fn run(args: Args) -> Result<()> {
    use BaseLearner::{Network, Regression, Tree};
    let (model, pages) =
        (args.model.open()?, corpora::read::texts(&args.text, Default::default())?);
    let passages: Vec<Passage> =
        pages.iter().map(|page| Passage::new(&model.0.language, page)).collect();
    let cases = Cases::new(&model.internals().proofreader.learners.experts, &passages);
    let ngrams = View::ALL.map(BaseLearner::Ngrams);
    let trials = [
        trial(&cases, "all", &[]),
        trial(&cases, "without the IGTree", &[Tree]),
        trial(&cases, "without the regression", &[Regression]),
        trial(&cases, "without the n-grams", &ngrams),
        trial(&cases, "without the network", &[Network]),
        trial(&cases, "the IGTree and the network", &[&ngrams[..], &[Regression]].concat()),
        trial(&cases, "the IGTree and the regression", &[&ngrams[..], &[Network]].concat()),
        trial(&cases, "the IGTree alone", &[&ngrams[..], &[Regression, Network]].concat()),
    ];
    let row = |one: &Trial| {
        let weight = one.tree_weight.map_or(String::new(), |weight| format!("{weight:.2}"));
        vec![one.learners.into(), percent(one.accuracy), format!("{:.4}", one.log_loss), weight]
    };
    let headings = ["learners", "accuracy", "log loss", "IGTree's weight"];
    args.format.print(&trials, |out| output::table(out, &headings, trials.iter().map(row)))
}
