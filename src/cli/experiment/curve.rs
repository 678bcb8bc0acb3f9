//! `motjuste experiment curve`.

use std::io::Write;

use anyhow::Result;
use experiments::plot::{Plot, Series, short};
use experiments::record::Recorder;
use experiments::statistics::LogLinear;
use experiments::words::{Curve, Point, TestSet};
use serde::Serialize;

use super::data::{DataArgs, positions};
use super::results::Results;
use crate::cli::args::amount;
use crate::cli::output::{self, count, percent};
use crate::cli::progress::Stages;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    data: DataArgs,
    /// The smallest training size
    #[arg(long, value_name = "TOKENS", default_value = "1K", value_parser = amount)]
    from: u64,
    /// Estimate the text that this accuracy would need, in percent
    #[arg(long, value_name = "PERCENT", default_value_t = 50.0)]
    target: f64,
    #[command(flatten)]
    results: Results,
}

#[derive(Serialize)]
struct Fit<'a> {
    test: &'a str,
    #[serde(flatten)]
    line: LogLinear,
    target: f64,
    extrapolated_tokens: Option<f64>,
}

fn draw(recorder: &Recorder, tests: &[TestSet], points: &[Point]) -> Result<()> {
    let series = |test: &TestSet, suffix: &str, value: fn(&Point) -> f64| Series {
        name: format!("{}{suffix}", test.name),
        points: points
            .iter()
            .filter(|point| point.test == test.name)
            .map(|point| (point.outcome.instances as f64, value(point)))
            .collect(),
    };
    let accuracy =
        tests.iter().map(|test| series(test, "", |point| 100.0 * point.outcome.accuracy)).collect();
    let unigrams = |test| series(test, ", unigrams", |point| 100.0 * point.unigram_coverage);
    let bigrams = |test| series(test, ", bigrams", |point| 100.0 * point.bigram_coverage);
    let coverage = tests.iter().flat_map(|test| [unigrams(test), bigrams(test)]).collect();
    let Series { points, .. } = series(&tests[0], "", |point| point.nodes_per_instance);
    let nodes = vec![Series { name: "all-words tree".into(), points }];
    let plots = [
        ("curve", "All-words prediction", "accuracy (%)", accuracy),
        ("coverage", "Coverage of the test text", "tokens seen in training (%)", coverage),
        ("nodes", "Size of the tree", "nodes per instance", nodes),
    ];
    for (name, title, label, series) in plots {
        let labels = ["training instances", label];
        recorder.draw(name, &Plot { title, labels, is_logarithmic: true, series })?;
    }
    Ok(())
}

/// A heading, and the cell under it for a point.
type Column = (&'static str, fn(&Point) -> String);

const COLUMNS: [Column; 10] = [
    ("instances", |point| count(point.outcome.instances)),
    ("test", |point| point.test.clone()),
    ("accuracy", |point| percent(point.outcome.accuracy)),
    ("nodes", |point| count(point.outcome.nodes)),
    ("per instance", |point| format!("{:.3}", point.nodes_per_instance)),
    ("branching", |point| format!("{:.2}", point.branching_factor)),
    ("unigrams", |point| percent(point.unigram_coverage)),
    ("bigrams", |point| percent(point.bigram_coverage)),
    ("seconds", |point| format!("{:.2}", point.outcome.train_seconds)),
    ("predictions/s", |point| count(point.outcome.predictions_per_second as u64)),
];

impl<'a> Fit<'a> {
    /// The line through one test's points, and where it reaches the `target` accuracy.
    fn new(test: &'a str, points: &[Point], target: f64) -> Option<Fit<'a>> {
        let own = points.iter().filter(|point| point.test == test).map(|point| &point.outcome);
        let line =
            LogLinear::fit(own.map(|outcome| (outcome.instances as usize, outcome.accuracy)))?;
        Some(Fit { test, line, target, extrapolated_tokens: line.size_for(target) })
    }

    fn print(&self, out: &mut impl Write) -> std::io::Result<()> {
        let needed = match self.extrapolated_tokens {
            None => "no amount of".into(),
            Some(tokens @ ..1e15) => short(tokens),
            Some(tokens) => format!("{tokens:.0e}"),
        };
        let (test, r_squared) = (output::visible(self.test), self.line.r_squared);
        let (gain, target) = (100.0 * self.line.slope, (100.0 * self.target) as f32);
        write!(out, "{test}: {gain:.1} points for ten times the data (R² {r_squared:.3}). ")?;
        writeln!(out, "Extrapolation: {target}% at {needed} tokens.")
    }
}

pub fn run(args: Args) -> Result<()> {
    let (stages, mut out) = (Stages::default(), output::stdout());
    let (data, is_json) = (args.data.read(true, &stages)?, args.results.format.is_json());
    let mut recorder = Recorder::new(&args.results.output, "curve")?;
    let train = positions(&data.train);
    let mut curve = Curve::new(data.learner, &data.stream.ids, &train, &data.tests);
    let sizes = experiments::sizes(args.from as usize, train.len());
    let (work, mut done, mut points) = (sizes.iter().sum::<usize>(), 0, Vec::new());
    stages.begin("Growing the curve");
    for size in sizes {
        for point in curve.grow_to(size)? {
            recorder.record(&point)?;
            if is_json {
                output::json(&mut out, &point)?;
            }
            points.push(point);
        }
        draw(&recorder, &data.tests, &points)?;
        out.flush()?;
        done += size;
        stages.advance(done as f64 / work as f64);
    }
    stages.clear();
    if !is_json {
        let rows = points.iter().map(|point| COLUMNS.map(|(_, cell)| cell(point)).into());
        output::table(&mut out, &COLUMNS.map(|(heading, _)| heading), rows)?;
        writeln!(out)?;
    }
    let mut fits = Recorder::new(&args.results.output, "fit")?;
    for TestSet { name, .. } in &data.tests {
        let Some(fit) = Fit::new(name, &points, args.target / 100.0) else {
            let least = count(LogLinear::FROM);
            output::warning(&format!("{name}: a slope needs three sizes from {least} up"));
            continue;
        };
        fits.record(&fit)?;
        if is_json { output::json(&mut out, &fit)? } else { fit.print(&mut out)? }
    }
    out.flush()?;
    args.results.announce();
    Ok(())
}
