//! `motjuste experiment curve`.

use std::io::Write;

use anyhow::Result;
use experiments::plot::{Plot, Series, short};
use experiments::record::Recorder;
use experiments::statistics::LogLinear;
use experiments::words::{Curve, Point, TestSet};
use serde::Serialize;

use super::Results;
use super::data::{DataArgs, positions};
use crate::args::amount;
use crate::output::{self, count, percent};
use crate::progress::Stages;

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
    let coverage = tests.iter().flat_map(|test| {
        [
            series(test, ", unigrams", |point| 100.0 * point.unigram_coverage),
            series(test, ", bigrams", |point| 100.0 * point.bigram_coverage),
        ]
    });
    let nodes = vec![Series {
        name: "all-words tree".into(),
        ..series(&tests[0], "", |point| point.nodes_per_instance)
    }];
    let plots = [
        ("curve", "All-words prediction", "accuracy (%)", accuracy),
        (
            "coverage",
            "Coverage of the test text",
            "tokens seen in training (%)",
            coverage.collect(),
        ),
        ("nodes", "Size of the tree", "nodes per instance", nodes),
    ];
    for (name, title, label, series) in plots {
        recorder.draw(
            name,
            &Plot { title, labels: ["training instances", label], is_logarithmic: true, series },
        )?;
    }
    Ok(())
}

fn print_table(out: &mut impl Write, points: &[Point]) -> std::io::Result<()> {
    let row = |Point {
                   test,
                   outcome,
                   nodes_per_instance,
                   branching_factor,
                   unigram_coverage,
                   bigram_coverage,
               }: &Point| {
        let sizes = [
            count(outcome.instances),
            test.clone(),
            percent(outcome.accuracy),
            count(outcome.nodes),
            format!("{nodes_per_instance:.3}"),
            format!("{branching_factor:.2}"),
        ];
        let rest = [
            percent(*unigram_coverage),
            percent(*bigram_coverage),
            format!("{:.2}", outcome.train_seconds),
            count(outcome.predictions_per_second as u64),
        ];
        sizes.into_iter().chain(rest).collect()
    };
    let headings = [
        "instances",
        "test",
        "accuracy",
        "nodes",
        "per instance",
        "branching",
        "unigrams",
        "bigrams",
        "seconds",
        "predictions/s",
    ];
    output::table(out, &headings, points.iter().map(row))?;
    writeln!(out)
}

pub fn run(args: Args) -> Result<()> {
    let (stages, mut out, is_json) =
        (Stages::default(), output::stdout(), args.results.format.is_json());
    let data = args.data.read(true, &stages)?;
    let (train, mut recorder) =
        (positions(&data.train), Recorder::new(&args.results.output, "curve")?);
    let (mut curve, mut points) =
        (Curve::new(data.learner, &data.stream.ids, &train, &data.tests), Vec::new());
    let sizes = experiments::sizes(args.from as usize, train.len());
    stages.begin("Growing the curve");
    for (done, &size) in sizes.iter().enumerate() {
        for point in curve.grow_to(size)? {
            recorder.record(&point)?;
            if is_json {
                output::json(&mut out, &point)?;
            }
            points.push(point);
        }
        draw(&recorder, &data.tests, &points)?;
        out.flush()?;
        stages.advance(
            sizes[..=done].iter().sum::<usize>() as f64 / sizes.iter().sum::<usize>() as f64,
        );
    }
    stages.clear();
    if !is_json {
        print_table(&mut out, &points)?;
    }
    let mut fits = Recorder::new(&args.results.output, "fit")?;
    for TestSet { name: test, .. } in &data.tests {
        let own = points
            .iter()
            .filter(|point| point.test == *test)
            .map(|point| (point.outcome.instances as usize, point.outcome.accuracy));
        let Some(line) = LogLinear::fit(own) else {
            output::warning(&format!(
                "{test}: a slope needs three sizes from {} up",
                count(LogLinear::FROM)
            ));
            continue;
        };
        let fit = Fit {
            test,
            line,
            target: args.target / 100.0,
            extrapolated_tokens: line.size_for(args.target / 100.0),
        };
        fits.record(&fit)?;
        if is_json {
            output::json(&mut out, &fit)?;
            continue;
        }
        let needed = fit.extrapolated_tokens.map_or("no amount of".into(), |tokens| {
            if tokens < 1e15 { short(tokens) } else { format!("{tokens:.0e}") }
        });
        let (test, gain) = (output::visible(test), 100.0 * line.slope);
        writeln!(
            out,
            "{test}: {gain:.1} points for ten times the data (R² {:.3}). Extrapolation: {}% at {needed} tokens.",
            line.r_squared, args.target
        )?;
    }
    out.flush()?;
    args.results.announce();
    Ok(())
}
