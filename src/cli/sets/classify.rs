//! `motjuste sets classify`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use confusables::experts::located::{Located, locate};
use experiments::connectives::{self, Vector};
use serde::Serialize;

use super::contexts::{CorpusArg, folded};
use crate::cli::args::FormatArg;
use crate::cli::output::{self, count, percent};

#[derive(clap::Args)]
pub struct Args {
    /// Words or phrases to label [default: none; report the leave-one-out accuracy]
    words: Vec<String>,
    /// A table with a heading row: a word or phrase, then its labels, between tabs
    #[arg(long, value_name = "FILE")]
    labels: PathBuf,
    #[command(flatten)]
    corpus: CorpusArg,
    #[command(flatten)]
    format: FormatArg,
}

/// A table of labels. An empty cell is no label.
struct Labels {
    tasks: Vec<String>,
    words: Vec<String>,
    /// For each word, its label in each task.
    rows: Vec<Vec<String>>,
}

impl Labels {
    fn read(args: &Args) -> Result<Labels> {
        let (mut rows, mut separator) = (Vec::<Vec<String>>::new(), None);
        let take = |_, line: &str| {
            let guess = || ['\t', ';'].into_iter().find(|&c| line.contains(c)).unwrap_or(',');
            let separator = *separator.get_or_insert_with(guess);
            let cells = line.trim_end_matches(separator).split(separator);
            let mut cells: Vec<_> =
                cells.map(|cell| corpora::lower_case(cell.trim().trim_matches('"'))).collect();
            let width = rows.first().map_or(cells.len(), Vec::len);
            if cells.len() > width || width < 2 {
                return Err("expected a word and its labels, under a heading for each".into());
            }
            cells.resize(width, String::new());
            rows.extend((!cells[0].is_empty()).then_some(cells));
            Ok(())
        };
        corpora::read::for_each_line(&args.labels, args.corpus.reading.encoding.encoding, take)?;
        let name = args.labels.display();
        ensure!(rows.len() > 2, "{name}: it needs a heading row and two labelled words or more");
        let tasks = rows.remove(0).split_off(1);
        let words = rows.iter_mut().map(|row| row.remove(0)).collect();
        Ok(Labels { tasks, words, rows })
    }
}

/// One column of labels, on the words that the corpus has.
struct Task<'a> {
    name: &'a str,
    examples: Vec<Example<'a>>,
}

struct Example<'a> {
    word: &'a str,
    label: &'a str,
    vector: &'a Vector,
}

#[derive(Serialize)]
struct Score<'a> {
    task: &'a str,
    words: usize,
    majority: f64,
    accuracy: f64,
}

#[derive(Serialize)]
struct Verdict<'a> {
    word: &'a str,
    task: &'a str,
    label: &'a str,
    nearest: &'a str,
}

impl<'a> Task<'a> {
    fn new(labels: &'a Labels, column: usize, vectors: &'a [Option<Vector>]) -> Task<'a> {
        let examples = (labels.words.iter().zip(&labels.rows).zip(vectors))
            .filter_map(|((word, row), vector)| {
                Some(Example { word, label: &row[column], vector: vector.as_ref()? })
            })
            .filter(|example| !example.label.is_empty());
        Task { name: &labels.tasks[column], examples: examples.collect() }
    }

    fn classify(
        &self,
        word: &'a str,
        vector: &Vector,
        left_out: Option<usize>,
    ) -> Option<Verdict<'a>> {
        let kept: Vec<&Example> = self
            .examples
            .iter()
            .enumerate()
            .filter(|one| Some(one.0) != left_out)
            .map(|one| one.1)
            .collect();
        let examples: Vec<_> = kept.iter().map(|example| (example.vector, example.label)).collect();
        let (label, nearest) = connectives::classify(&examples, vector)?;
        Some(Verdict { word, task: self.name, label, nearest: kept[nearest].word })
    }

    fn leave_one_out(&self) -> Score<'a> {
        let correct = self.examples.iter().enumerate().filter(|(index, own)| {
            self.classify(own.word, own.vector, Some(*index))
                .is_some_and(|verdict| verdict.label == own.label)
        });
        let alike =
            |own: &Example| self.examples.iter().filter(|one| one.label == own.label).count();
        let words = self.examples.len();
        Score {
            task: self.name,
            words,
            majority: self.examples.iter().map(alike).max().unwrap_or(0) as f64 / words as f64,
            accuracy: correct.count() as f64 / words as f64,
        }
    }
}

/// The vector of each phrase that the corpus has. The first so many are the `labelled` ones.
fn describe(corpus: &corpora::Corpus, phrases: &[String], labelled: usize) -> Vec<Option<Vector>> {
    let located = locate(corpus, phrases.iter().map(|phrase| vec![phrase.clone()]));
    let describe =
        |found: &Located| connectives::describe(corpus, &found.positions[0], found.ids[0].len());
    let mut vectors: Vec<Vector> = located.iter().map(describe).collect();
    connectives::standardize(&mut vectors, labelled);
    let present = located.iter().zip(vectors);
    present.map(|(found, vector)| (!found.positions[0].is_empty()).then_some(vector)).collect()
}

pub fn run(args: Args) -> Result<()> {
    let labels = Labels::read(&args)?;
    let phrases: Vec<String> =
        labels.words.iter().chain(&args.words).map(|phrase| folded(phrase)).collect();
    let vectors = describe(&args.corpus.read()?, &phrases, labels.words.len());
    let described = || phrases.iter().map(String::as_str).zip(&vectors);
    let absent = described().filter(|(_, vector)| vector.is_none());
    let absent: Vec<&str> = absent.map(|(phrase, _)| phrase).collect();
    if !absent.is_empty() {
        output::warning(&format!("left out, since the corpus lacks them: {}", absent.join(", ")));
    }

    let tasks = (0..labels.tasks.len()).map(|column| Task::new(&labels, column, &vectors));
    let mut out = output::stdout();
    if args.words.is_empty() {
        let scores: Vec<Score> = tasks.map(|task| task.leave_one_out()).collect();
        print_scores(&mut out, &scores, args.format.is_json())?;
    } else {
        let mut verdicts = Vec::new();
        for task in tasks {
            let asked = described().skip(labels.words.len());
            verdicts.extend(
                asked.filter_map(|(word, vector)| task.classify(word, vector.as_ref()?, None)),
            );
        }
        print_verdicts(&mut out, &verdicts, args.format.is_json())?;
    }
    Ok(out.flush()?)
}

fn print_scores(out: &mut impl Write, scores: &[Score], as_json: bool) -> io::Result<()> {
    if as_json {
        return scores.iter().try_for_each(|score| output::json(out, score));
    }
    let row = |score: &Score| {
        vec![
            score.task.into(),
            count(score.words),
            percent(score.majority),
            percent(score.accuracy),
        ]
    };
    output::table(out, &["task", "words", "majority", "leave-one-out"], scores.iter().map(row))?;
    writeln!(out, "\nPublished for English discourse connectives (Hutchinson 2004): over 90%.")
}

fn print_verdicts(out: &mut impl Write, verdicts: &[Verdict], as_json: bool) -> io::Result<()> {
    if as_json {
        return verdicts.iter().try_for_each(|verdict| output::json(out, verdict));
    }
    let row =
        |one: &Verdict| [one.word, one.task, one.label, one.nearest].map(String::from).to_vec();
    output::table(out, &["word", "task", "label", "nearest"], verdicts.iter().map(row))
}
