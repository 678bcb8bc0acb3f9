//! `motjuste sets classify`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use confusables::substitution::Profile;
use serde_json::json;

use super::{CorpusArg, folded};
use crate::args::FormatArg;
use crate::output::{self, count, percent};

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

/// The heading row and the others. An empty cell is no label.
fn read_labels(args: &Args) -> Result<(Vec<String>, Vec<Vec<String>>)> {
    let (mut rows, mut separator) = (Vec::<Vec<String>>::new(), None);
    corpora::read::for_each_line(
        &args.labels,
        args.corpus.reading.encoding.encoding,
        |_, line| {
            let separator = *separator
                .get_or_insert(['\t', ';'].into_iter().find(|&c| line.contains(c)).unwrap_or(','));
            let mut cells: Vec<String> = line
                .trim_end_matches(separator)
                .split(separator)
                .map(|cell| cell.trim().trim_matches('"').to_lowercase())
                .collect();
            let width = rows.first().map_or(cells.len(), Vec::len);
            if cells.len() > width || width < 2 {
                return Err("expected a word and its labels, under a heading for each".into());
            }
            cells.resize(width, String::new());
            rows.extend((!cells[0].is_empty()).then_some(cells));
            Ok(())
        },
    )?;
    ensure!(
        rows.len() > 2,
        "{}: it needs a heading row and two labelled words or more",
        args.labels.display()
    );
    Ok((rows.remove(0), rows))
}

pub fn run(args: Args) -> Result<()> {
    let ((headings, rows), mut out) = (read_labels(&args)?, output::stdout());
    let phrases: Vec<String> =
        rows.iter().map(|row| &row[0]).chain(&args.words).map(|phrase| folded(phrase)).collect();
    let profiles = Profile::of(&args.corpus.read()?, &phrases);
    let absent: Vec<&str> = phrases
        .iter()
        .zip(&profiles)
        .filter(|(_, profile)| profile.occurrences == 0)
        .map(|(phrase, _)| phrase.as_str())
        .collect();
    if !absent.is_empty() {
        output::warning(&format!("left out, since the corpus lacks them: {}", absent.join(", ")));
    }
    let (mut records, mut table) = (Vec::new(), Vec::new());
    for (column, heading) in headings.iter().enumerate().skip(1) {
        let labelled: Vec<usize> = (0..rows.len())
            .filter(|&row| !rows[row][column].is_empty() && profiles[row].occurrences > 0)
            .collect();
        let nearest = |own: usize| {
            profiles[own].nearest(
                labelled.iter().filter(|&&row| row != own).map(|&row| (row, &profiles[row])),
            )
        };
        for (own, row) in (rows.len()..phrases.len())
            .filter(|&own| profiles[own].occurrences > 0)
            .filter_map(|own| Some((own, nearest(own)?)))
        {
            records.push(json!({ "word": phrases[own], "task": heading, "label": rows[row][column], "nearest": rows[row][0] }));
            table.push(
                [&phrases[own], heading, &rows[row][column], &rows[row][0]]
                    .map(String::clone)
                    .to_vec(),
            );
        }
        if args.words.is_empty() {
            let correct = labelled
                .iter()
                .filter(|&&own| {
                    nearest(own).is_some_and(|row| rows[row][column] == rows[own][column])
                })
                .count();
            let alike = |own: &usize| {
                labelled.iter().filter(|&&row| rows[row][column] == rows[*own][column]).count()
            };
            let [accuracy, majority] = [correct, labelled.iter().map(alike).max().unwrap_or(0)]
                .map(|part| part as f64 / labelled.len() as f64);
            records.push(json!({ "task": heading, "words": labelled.len(), "majority": majority, "accuracy": accuracy }));
            table.push(vec![
                heading.clone(),
                count(labelled.len()),
                percent(majority),
                percent(accuracy),
            ]);
        }
    }
    if args.format.is_json() {
        records.iter().try_for_each(|record| output::json(&mut out, record))?;
    } else if args.words.is_empty() {
        output::table(&mut out, &["task", "words", "majority", "leave-one-out"], table)?;
        writeln!(
            out,
            "\nPublished for English discourse connectives (Hutchinson 2004): over 90%."
        )?;
    } else {
        output::table(&mut out, &["word", "task", "label", "nearest"], table)?;
    }
    Ok(out.flush()?)
}
