//! `motjuste experiment confusables` and `evidence`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, bail};
use confusables::{ConfusableSet, Evidence};
use experiments::plot::{Plot, Series};
use experiments::record::Recorder;
use experiments::sets::{Row, Study, mean};
use experiments::statistics::Share;
use experiments::words::TestSet;
use serde::Serialize;

use super::Results;
use super::data::{DataArgs, len, split_end};
use crate::args::{Method, amount};
use crate::output::{self, count, percent};
use crate::progress::Stages;

/// The sets of van den Bosch (2006).
const PAPER_SETS: &str = "cite site sight\naccept except\naffect effect\nfewer less\namong between\nI me\nthan then\nthere their they're\nto too two";

#[derive(clap::Args)]
pub struct EvidenceArgs {
    #[command(flatten)]
    data: DataArgs,
    /// The sets, of single words [default: the paper's nine]
    #[arg(long, value_name = "FILE")]
    sets: Option<PathBuf>,
    #[command(flatten)]
    results: Results,
}

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    common: EvidenceArgs,
    /// The smallest training size; the curves go through 1 and 3 times each power of ten
    #[arg(long, value_name = "TOKENS", default_value = "10K", value_parser = amount)]
    from: u64,
    /// With igtree, run the paper's experts alone, which takes far less time and memory
    #[arg(long, value_enum, default_value = "default")]
    expert: Method,
}

impl EvidenceArgs {
    fn sets(&self) -> Result<Vec<ConfusableSet>> {
        let Some(path) = &self.sets else { return Ok(ConfusableSet::parse(PAPER_SETS)?) };
        let sets = ConfusableSet::read(path, None)?;
        if let Some(set) =
            sets.iter().find(|set| set.members.iter().any(|member| member.contains(' ')))
        {
            bail!(
                "{}: line {}: the paper's predictor chooses among single words, not phrases",
                path.display(),
                set.line
            );
        }
        Ok(sets)
    }
}

type Figure = fn(&Row) -> Option<Share>;

const FIGURES: [(&str, Figure); 4] = [
    ("majority", |row| Some(row.majority)),
    ("all-words", |row| row.all_words),
    ("IGTree expert", |row| Some(row.igtree)),
    ("default expert", |row| row.expert),
];

/// For each test: the mean of each method, and the paper's expert for each set.
fn draw(
    recorder: &Recorder,
    tests: &[TestSet],
    sets: &[ConfusableSet],
    rows: &[Row],
) -> Result<()> {
    for (index, test) in tests.iter().enumerate() {
        let curve = |name: &str, figure: Figure, is_wanted: &dyn Fn(&Row) -> bool| {
            let point = |rows: &[Row]| {
                (
                    rows[0].tokens as f64,
                    100.0
                        * mean(
                            rows.iter().filter(|row| row.test == test.name && is_wanted(row)),
                            figure,
                        ),
                )
            };
            Series {
                name: name.into(),
                points: rows.chunk_by(|a, b| a.tokens == b.tokens).map(point).collect(),
            }
        };
        let means = FIGURES
            .iter()
            .filter(|(_, figure)| figure(&rows[0]).is_some())
            .map(|&(name, figure)| curve(name, figure, &|_| true));
        let each = sets
            .iter()
            .take(24)
            .map(|set| set.members.join("/"))
            .map(|set| curve(&set, FIGURES[2].1, &|row| row.set == set));
        for (name, title, series) in [
            ("confusables", "Mean over the sets", means.collect()),
            ("experts", "IGTree experts", each.collect()),
        ] {
            let title = &format!("{title}, on {}", test.name);
            recorder.draw(
                &format!("{name}-{}", index + 1),
                &Plot {
                    title,
                    labels: ["training tokens", "accuracy (%)"],
                    is_logarithmic: true,
                    series,
                },
            )?;
        }
    }
    Ok(())
}

fn print_table(out: &mut impl Write, rows: &[&Row]) -> std::io::Result<()> {
    let interval = |share: Option<Share>| match share.filter(|share| share.value.is_finite()) {
        Some(share) => format!(
            "{:.1} ({:.1}-{:.1})",
            100.0 * share.value,
            100.0 * share.low,
            100.0 * share.high
        ),
        None => "-".into(),
    };
    let cells = |row: &&Row| {
        [row.set.clone(), count(row.examples), count(row.tested)]
            .into_iter()
            .chain(FIGURES.map(|(_, figure)| interval(figure(row))))
            .collect()
    };
    let means = ["mean", "", ""]
        .map(String::from)
        .into_iter()
        .chain(FIGURES.map(|(_, figure)| percent(mean(rows.iter().copied(), figure))))
        .collect();
    writeln!(
        out,
        "On {}, from {} tokens (percent, with 95% intervals):",
        output::visible(&rows[0].test),
        count(rows[0].tokens)
    )?;
    output::table(
        out,
        &[&["set", "examples", "tested"], &FIGURES.map(|(name, _)| name)[..]].concat(),
        rows.iter().map(cells).chain([means]),
    )?;
    writeln!(out)
}

pub fn run(Args { common: args, from, expert }: Args) -> Result<()> {
    let (stages, sets, mut out) = (Stages::default(), args.sets()?, output::stdout());
    let data = args.data.read(true, &stages)?;
    let (study, all, is_full) =
        (Study::new(data.stream, &sets), len(&data.train), matches!(expert, Method::Default));
    let (mut recorder, mut rows) =
        (Recorder::new(&args.results.output, "confusables")?, Vec::new());
    for size in experiments::sizes(from as usize, all)
        .into_iter()
        .filter(|&size| size == all || size.to_string().starts_with(['1', '3']))
    {
        stages.begin(&format!("Training on {} tokens", count(size)));
        let runs = split_end(&data.train, size).1;
        let model = is_full.then(|| study.train_experts(&runs, Evidence::default())).transpose()?;
        for row in study.rows(data.learner, &runs, model.as_ref(), is_full, &data.tests)? {
            recorder.record(&row)?;
            if args.results.format.is_json() {
                output::json(&mut out, &row)?;
            }
            rows.push(row);
        }
        out.flush()?;
        draw(&recorder, &data.tests, &sets, &rows)?;
    }
    stages.clear();
    for test in data.tests.iter().filter(|_| !args.results.format.is_json()) {
        print_table(
            &mut out,
            &rows
                .iter()
                .filter(|row| row.tokens == all && row.test == test.name)
                .collect::<Vec<_>>(),
        )?;
    }
    out.flush()?;
    args.results.announce();
    Ok(())
}

/// The mean accuracy over the sets, with some kinds of evidence.
#[derive(Serialize)]
struct Step<'a> {
    evidence: &'static str,
    test: &'a str,
    accuracy: f64,
}

pub fn run_evidence(args: EvidenceArgs) -> Result<()> {
    const NAMES: [&str; 7] = [
        "IGTree",
        "+ spans",
        "+ classes",
        "+ suffixes",
        "+ wide context",
        "+ language model",
        "+ topic",
    ];
    let (stages, sets, mut out) = (Stages::default(), args.sets()?, output::stdout());
    let data = args.data.read(true, &stages)?;
    let (study, mut recorder, mut steps) = (
        Study::new(data.stream, &sets),
        Recorder::new(&args.results.output, "evidence")?,
        Vec::new(),
    );
    for (evidence, name) in Evidence::ALL.into_iter().zip(NAMES) {
        stages.begin(name);
        let rows = study.rows(
            data.learner,
            &data.train,
            Some(&study.train_experts(&data.train, evidence)?),
            false,
            &data.tests,
        )?;
        for test in &data.tests {
            let step = Step {
                evidence: name,
                test: &test.name,
                accuracy: mean(rows.iter().filter(|row| row.test == test.name), |row| row.expert),
            };
            recorder.record(&step)?;
            steps.push(step);
        }
    }
    stages.clear();
    if args.results.format.is_json() {
        steps.iter().try_for_each(|step| output::json(&mut out, step))?;
    } else {
        let headings: Vec<&str> = ["evidence"]
            .into_iter()
            .chain(data.tests.iter().map(|test| test.name.as_str()))
            .collect();
        let row = |steps: &[Step]| {
            [steps[0].evidence.into()]
                .into_iter()
                .chain(steps.iter().map(|step| percent(step.accuracy)))
                .collect()
        };
        output::table(&mut out, &headings, steps.chunks(data.tests.len()).map(row))?;
    }
    Ok(out.flush()?)
}
