//! `motjuste experiment errors`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use experiments::errors::{Detection, Rates, score};
use experiments::plot::{Plot, Series};
use experiments::record::Recorder;
use motjuste::Sensitivity;

use super::results::Results;
use super::scores::{check, error_set};
use crate::cli::args::{EncodingArg, ModelArg, sensitivity};
use crate::cli::output::{self, count, percent};

#[derive(clap::Args)]
pub struct Args {
    /// Texts with their errors, as `motjuste corpus plant` and `mine` write them
    #[arg(value_name = "SET.jsonl")]
    set: PathBuf,
    /// Trade false alarms for misses
    #[arg(long, value_parser = sensitivity(), default_value = "normal")]
    sensitivity: Sensitivity,
    #[command(flatten)]
    model: ModelArg,
    #[command(flatten)]
    encoding: EncodingArg,
    #[command(flatten)]
    results: Results,
}

fn record(folder: &Path, rates: &Rates, detections: &[Detection]) -> Result<()> {
    Recorder::new(folder, "rates")?.record(rates)?;
    let mut recorder = Recorder::new(folder, "detection")?;
    detections.iter().try_for_each(|detection| recorder.record(detection))?;
    let series = |one: &Detection| Series { name: one.method.into(), points: one.curve.clone() };
    let plot = Plot {
        title: "Real-word errors",
        labels: ["recall", "precision"],
        is_logarithmic: false,
        series: detections.iter().map(series).collect(),
    };
    Ok(recorder.draw("precision-recall", &plot)?)
}

fn print(out: &mut impl Write, rates: &Rates, detections: &[Detection]) -> std::io::Result<()> {
    let row = |Detection { method, precision, recall, f1, .. }: &Detection| {
        let shares = [precision, recall, f1].map(|share| format!("{share:.3}"));
        [method.to_string()].into_iter().chain(shares).collect()
    };
    let headings = ["real-word errors", "precision", "recall", "F1"];
    output::table(out, &headings, detections.iter().map(row))?;
    writeln!(out, "\nAll kinds: {} errors in {} words", count(rates.errors), count(rates.words))?;
    let headings = ["TER", "CER", "FER", "NGS", "SI", "SIF", "E1", "E2", "E3", "E4", "E5"];
    let mut row = Vec::new();
    row.extend([rates.ter, rates.cer, rates.fer].map(|rate| format!("{:.2}%", 100.0 * rate)));
    row.extend([rates.ngs, rates.si, rates.sif].map(percent));
    row.extend(rates.outcomes.map(count));
    output::table(out, &headings, [row])
}

pub fn run(args: Args) -> Result<()> {
    let (model, mut out) = (args.model.open()?, output::stdout());
    let (items, texts) = error_set(&args.set, args.encoding.encoding)?;
    let at = |level: Sensitivity| check(&model.checker().sensitivity(level), &texts);
    let (findings, eager) = (at(args.sensitivity)?, at(Sensitivity::High)?);
    let proofreader = &model.internals().proofreader;
    let (rates, detections) = score(proofreader, &items, args.sensitivity, [&findings, &eager]);
    record(&args.results.output, &rates, &detections)?;
    if args.results.format.is_json() {
        detections.iter().try_for_each(|detection| output::json(&mut out, detection))?;
        output::json(&mut out, &rates)?;
    } else {
        print(&mut out, &rates, &detections)?;
    }
    out.flush()?;
    args.results.announce();
    Ok(())
}
