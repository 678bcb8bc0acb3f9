//! `motjuste experiment confusables`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, bail};
use confusables::ConfusableSet;
use experiments::plot::{Plot, Series};
use experiments::record::Recorder;
use experiments::sets::{Predict, Row, Study, mean};
use experiments::statistics::Share;
use experiments::words::TestSet;
use language::predict::{Prediction, Query};
use motjuste::Method;
use motjuste::internals::{Options, Sets, Source, train};

use super::data::{DataArgs, len, split_end};
use super::results::Results;
use crate::cli::args::{amount, method};
use crate::cli::output::{self, count, percent};
use crate::cli::progress::Stages;

/// The sets of van den Bosch (2006).
const PAPER_SETS: &str = "
    cite site sight
    accept except
    affect effect
    fewer less
    among between
    I me
    than then
    there their they're
    to too two
";

#[derive(clap::Args)]
pub struct StudyArgs {
    #[command(flatten)]
    pub data: DataArgs,
    /// The sets, of single words [default: the paper's nine]
    #[arg(long, value_name = "FILE")]
    sets: Option<PathBuf>,
    #[command(flatten)]
    pub(super) results: Results,
}

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    study: StudyArgs,
    /// The smallest training size; the curves go through 1 and 3 times each power of ten
    #[arg(long, value_name = "TOKENS", default_value = "10K", value_parser = amount)]
    from: u64,
    /// With igtree, run the paper's experts alone, which takes far less time and memory
    #[arg(long, value_parser = method(), default_value = "default")]
    expert: Method,
}

impl StudyArgs {
    pub fn sets(&self) -> Result<Vec<ConfusableSet>> {
        let Some(path) = &self.sets else { return Ok(ConfusableSet::parse(PAPER_SETS)?) };
        let sets = ConfusableSet::read(path, None)?;
        let has_phrase = |set: &&ConfusableSet| set.members.iter().any(|word| word.contains(' '));
        if let Some(ConfusableSet { line, .. }) = sets.iter().find(has_phrase) {
            let problem = "the paper's predictor chooses among single words, not phrases";
            bail!("{}: line {line}: {problem}", path.display());
        }
        Ok(sets)
    }
}

/// Trains the default experts on some pages of tokens.
fn train_experts(
    pages: &[String],
    sets: &[ConfusableSet],
) -> Result<impl Fn(&str, &Query) -> Vec<Prediction> + Sync + use<>> {
    let options = Options {
        sets: Sets::Suggested(sets.to_vec()),
        pretokenized: true,
        experts_only: true,
        ..Options::default()
    };
    let model = train(Source::Texts(pages), None, &options, &|_| {})?;
    Ok(move |context: &str, query: &Query| model.internals().predict(context, query))
}

type Figure = fn(&Row) -> Option<Share>;

const FIGURES: [(&str, Figure); 4] = [
    ("majority", |row| Some(row.majority)),
    ("all-words", |row| row.all_words),
    ("IGTree expert", |row| Some(row.igtree)),
    ("default expert", |row| row.expert),
];

/// The mean of a figure over some rows, at each size.
fn curve<'a>(name: &str, figure: Figure, rows: impl Iterator<Item = &'a Row>) -> Series {
    let rows: Vec<&Row> = rows.collect();
    let point = |rows: &[&Row]| (rows[0].tokens as f64, 100.0 * mean(rows.iter().copied(), figure));
    let points = rows.chunk_by(|a, b| a.tokens == b.tokens).map(point).collect();
    Series { name: name.into(), points }
}

/// For each test: the mean of each method, and the paper's expert for each set.
fn draw(
    recorder: &Recorder,
    tests: &[TestSet],
    sets: &[ConfusableSet],
    rows: &[Row],
) -> Result<()> {
    const MOST_SETS: usize = 24;
    for (number, test) in (1..).zip(tests) {
        let own = || rows.iter().filter(|row| row.test == test.name);
        let measured = FIGURES.iter().filter(|(_, figure)| figure(&rows[0]).is_some());
        let means = measured.map(|&(name, figure)| curve(name, figure, own()));
        let each = sets.iter().take(MOST_SETS).map(|set| {
            let name = set.members.join("/");
            curve(&name, |row| Some(row.igtree), own().filter(|row| row.set == name))
        });
        for (name, title, series) in [
            ("confusables", "Mean over the sets", means.collect()),
            ("experts", "IGTree experts", each.collect()),
        ] {
            let title = &format!("{title}, on {}", test.name);
            let labels = ["training tokens", "accuracy (%)"];
            let plot = Plot { title, labels, is_logarithmic: true, series };
            recorder.draw(&format!("{name}-{number}"), &plot)?;
        }
    }
    Ok(())
}

fn interval(share: Option<Share>) -> String {
    let Some(share) = share.filter(|share| share.value.is_finite()) else { return "-".into() };
    let [value, low, high] = [share.value, share.low, share.high].map(|share| 100.0 * share);
    format!("{value:.1} ({low:.1}-{high:.1})")
}

fn print_table(out: &mut impl Write, rows: &[&Row]) -> std::io::Result<()> {
    let (test, tokens) = (output::visible(&rows[0].test), count(rows[0].tokens));
    writeln!(out, "On {test}, from {tokens} tokens (percent, with 95% intervals):")?;
    let mut headings = vec!["set", "examples", "tested"];
    headings.extend(FIGURES.map(|(name, _)| name));
    let cells = |row: &&Row| {
        let mut cells = vec![row.set.clone(), count(row.examples), count(row.tested)];
        cells.extend(FIGURES.map(|(_, figure)| interval(figure(row))));
        cells
    };
    let mut means = vec!["mean".into(), String::new(), String::new()];
    means.extend(FIGURES.map(|(_, figure)| percent(mean(rows.iter().copied(), figure))));
    output::table(out, &headings, rows.iter().map(cells).chain([means]))?;
    writeln!(out)
}

pub fn run(Args { study: args, from, expert }: Args) -> Result<()> {
    let (stages, sets, mut out) = (Stages::default(), args.sets()?, output::stdout());
    let data = args.data.read(true, &stages)?;
    let (study, all) = (Study::new(data.stream, &sets), len(&data.train));
    let (is_full, is_json) = (expert == Method::Default, args.results.format.is_json());
    let mut recorder = Recorder::new(&args.results.output, "confusables")?;
    let (mut sizes, mut rows) = (experiments::sizes(from as usize, all), Vec::new());
    sizes.retain(|&size| size == all || size.to_string().starts_with(['1', '3']));
    for size in sizes {
        stages.begin(&format!("Training on {} tokens", count(size)));
        let runs = split_end(&data.train, size).1;
        let model = is_full.then(|| train_experts(&study.pages(&runs), &sets)).transpose()?;
        let model = model.as_ref().map(|model| model as Predict);
        for row in study.rows(data.learner, &runs, model, is_full, &data.tests)? {
            recorder.record(&row)?;
            if is_json {
                output::json(&mut out, &row)?;
            }
            rows.push(row);
        }
        out.flush()?;
        draw(&recorder, &data.tests, &sets, &rows)?;
    }
    stages.clear();
    if !is_json {
        for test in &data.tests {
            let last = rows.iter().filter(|row| row.tokens == all && row.test == test.name);
            print_table(&mut out, &last.collect::<Vec<_>>())?;
        }
    }
    out.flush()?;
    args.results.announce();
    Ok(())
}
