//! `motjuste experiment errors`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use corpora::tools::Item;
use experiments::errors::{Detection, score};
use experiments::plot::{Plot, Series};
use experiments::record::Recorder;

use super::Results;
use crate::args::{EncodingArg, ModelArg, Sensitivity};
use crate::output::{self, count, percent};

#[derive(clap::Args)]
pub struct Args {
    /// Texts with their errors, as `motjuste corpus plant` and `mine` write them
    #[arg(value_name = "SET.jsonl")]
    set: PathBuf,
    /// Trade false alarms for misses
    #[arg(long, value_enum, default_value = "normal")]
    sensitivity: Sensitivity,
    #[command(flatten)]
    model: ModelArg,
    #[command(flatten)]
    encoding: EncodingArg,
    #[command(flatten)]
    results: Results,
}

pub fn run(args: Args) -> Result<()> {
    let (model, items, mut out) =
        (args.model.open()?, Item::read(&args.set, args.encoding.encoding)?, output::stdout());
    ensure!(!items.is_empty(), "{}: there are no texts in it", args.set.display());
    let (rates, detections) = score(model.internals(), &items, args.sensitivity.into());
    Recorder::new(&args.results.output, "rates")?.record(&rates)?;
    let mut recorder = Recorder::new(&args.results.output, "detection")?;
    detections.iter().try_for_each(|detection| recorder.record(detection))?;
    let series = detections
        .iter()
        .map(|detection| Series { name: detection.method.into(), points: detection.curve.clone() })
        .collect();
    recorder.draw(
        "precision-recall",
        &Plot {
            title: "Real-word errors",
            labels: ["recall", "precision"],
            is_logarithmic: false,
            series,
        },
    )?;

    if args.results.format.is_json() {
        detections.iter().try_for_each(|detection| output::json(&mut out, detection))?;
        output::json(&mut out, &rates)?;
    } else {
        let row = |one: &Detection| {
            [one.method.into()]
                .into_iter()
                .chain([one.precision, one.recall, one.f1].map(|share| format!("{share:.3}")))
                .collect()
        };
        output::table(
            &mut out,
            &["real-word errors", "precision", "recall", "F1"],
            detections.iter().map(row),
        )?;
        writeln!(
            out,
            "\nAll kinds: {} errors in {} words",
            count(rates.errors),
            count(rates.words)
        )?;
        let for_each_word =
            [rates.ter, rates.cer, rates.fer].map(|rate| format!("{:.2}%", 100.0 * rate));
        let row = for_each_word
            .into_iter()
            .chain([rates.ngs, rates.si, rates.sif].map(percent))
            .chain(rates.outcomes.map(count))
            .collect();
        output::table(
            &mut out,
            &["TER", "CER", "FER", "NGS", "SI", "SIF", "E1", "E2", "E3", "E4", "E5"],
            [row],
        )?;
    }
    out.flush()?;
    args.results.announce();
    Ok(())
}
