//! `motjuste experiment words`.

use std::io::Write;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result};
use experiments::words::Outcome;

use super::data::{DataArgs, positions};
use crate::cli::args::FormatArg;
use crate::cli::output::{self, count};
use crate::cli::progress::Stages;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    data: DataArgs,
    /// Write the word predicted for each test token to this file, one a line
    #[arg(long, value_name = "FILE")]
    predictions: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArg,
}

pub fn run(args: Args) -> Result<()> {
    let stages = Stages::default();
    let data = args.data.read(false, &stages)?;
    stages.begin("Growing the tree");
    let (ids, started) = (&data.stream.ids, Instant::now());
    let tree = data.learner.train(ids, positions(&data.train))?;
    let seconds = started.elapsed().as_secs_f64();
    let (outcomes, answers): (Vec<_>, Vec<_>) =
        data.tests.iter().map(|test| Outcome::of(&tree, seconds, ids, &test.positions)).unzip();
    stages.clear();
    if let Some(path) = args.predictions {
        let words = answers.iter().flatten().map(|&id| &*data.stream.tokens[id as usize]);
        let lines = String::from_iter(words.flat_map(|word| [word, "\n"]));
        igtree::store::replace(&path, |file| file.write_all(lines.as_bytes()))
            .with_context(|| path.display().to_string())?;
    }
    args.format.print(&outcomes, |out| {
        let [instances, nodes] = [tree.instances(), tree.nodes()].map(count);
        let order = Vec::from_iter(tree.offsets().iter().map(|offset| format!("{offset:+}")));
        writeln!(out, "{instances} instances gave {nodes} nodes in {seconds:.2} s.")?;
        writeln!(out, "Feature order: {}\n", order.join(" "))?;
        let rows = data.tests.iter().zip(&outcomes).map(|(test, outcome)| {
            vec![
                test.name.clone(),
                count(outcome.tested),
                count(outcome.correct),
                format!("{:.2}%", 100.0 * outcome.accuracy),
                count(outcome.predictions_per_second as u64),
            ]
        });
        output::table(out, &["test", "tested", "correct", "accuracy", "predictions/s"], rows)
    })
}
