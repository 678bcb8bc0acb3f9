//! `motjuste sets classify`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use confusables::profile::Profile;
use experiments::substitution::nearest;
use serde::Serialize;

use super::{CorpusArg, folded};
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
    profile: &'a Profile,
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
    fn new(labels: &'a Labels, column: usize, profiles: &'a [Profile]) -> Task<'a> {
        let examples = (labels.words.iter().zip(&labels.rows).zip(profiles))
            .map(|((word, row), profile)| Example { word, label: &row[column], profile })
            .filter(|example| !example.label.is_empty() && example.profile.occurrences > 0);
        Task { name: &labels.tasks[column], examples: examples.collect() }
    }

    fn nearest(&self, profile: &Profile, left_out: Option<usize>) -> Option<&Example<'a>> {
        let all = self.examples.iter().map(|example| example.profile).enumerate();
        let nearest = nearest(profile, all.filter(|(index, _)| Some(*index) != left_out))?;
        Some(&self.examples[nearest])
    }

    fn classify(&self, word: &'a str, profile: &Profile) -> Option<Verdict<'a>> {
        let nearest = self.nearest(profile, None).filter(|_| profile.occurrences > 0)?;
        Some(Verdict { word, task: self.name, label: nearest.label, nearest: nearest.word })
    }

    fn leave_one_out(&self) -> Score<'a> {
        let correct = self.examples.iter().enumerate().filter(|(index, own)| {
            self.nearest(own.profile, Some(*index)).is_some_and(|other| other.label == own.label)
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

pub fn run(args: Args) -> Result<()> {
    let labels = Labels::read(&args)?;
    let phrases: Vec<String> =
        labels.words.iter().chain(&args.words).map(|phrase| folded(phrase)).collect();
    let profiles = Profile::of(&args.corpus.read()?, &phrases);
    let profiled = || phrases.iter().map(String::as_str).zip(&profiles);
    let absent = profiled().filter(|(_, profile)| profile.occurrences == 0);
    let absent: Vec<&str> = absent.map(|(phrase, _)| phrase).collect();
    if !absent.is_empty() {
        output::warning(&format!("left out, since the corpus lacks them: {}", absent.join(", ")));
    }

    let tasks = (0..labels.tasks.len()).map(|column| Task::new(&labels, column, &profiles));
    let mut out = output::stdout();
    if args.words.is_empty() {
        let scores: Vec<Score> = tasks.map(|task| task.leave_one_out()).collect();
        print_scores(&mut out, &scores, args.format.is_json())?;
    } else {
        let mut verdicts = Vec::new();
        for task in tasks {
            let asked = profiled().skip(labels.words.len());
            verdicts.extend(asked.filter_map(|(word, profile)| task.classify(word, profile)));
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
