//! `motjuste experiment mended` and `alarms`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use corpora::Encoding;
use corpora::read::for_each_line;
use corpora::tools::Item;
use experiments::scores::{self, Alarms, Found, Mended};
use motjuste::{Action, Checker, Kind, Sensitivity};

use super::recount::{read_counts, recounted};
use crate::cli::args::{EncodingArg, FormatArg, ModelArg, sensitivity};
use crate::cli::output::{self, count, percent};

#[derive(clap::Args)]
pub struct Args {
    /// For mended, texts with their errors as `motjuste corpus mine` writes them; for alarms, one
    /// paragraph a line
    file: PathBuf,
    /// Trade false alarms for misses
    #[arg(long, value_parser = sensitivity(), default_value = "normal")]
    sensitivity: Sensitivity,
    /// Score another checker's findings: JSON Lines of text (from 0), start, end, suggestion and
    /// in_context
    #[arg(long, value_name = "FILE")]
    findings: Option<PathBuf>,
    /// Use these counts of slips in place of the model's own, which may include the errors at hand
    #[arg(long, value_name = "FILE", conflicts_with = "findings")]
    slips: Option<PathBuf>,
    #[command(flatten)]
    model: ModelArg,
    #[command(flatten)]
    encoding: EncodingArg,
    #[command(flatten)]
    format: FormatArg,
}

/// The lines of a file that are not blank.
pub fn paragraphs(path: &Path, encoding: Option<Encoding>) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    for_each_line(path, encoding, |_, line| {
        texts.push(line.to_owned());
        Ok(())
    })?;
    ensure!(!texts.is_empty(), "{}: there is no text in it", path.display());
    Ok(texts)
}

/// The items of an error set, and the text of each.
pub fn error_set(path: &Path, encoding: Option<Encoding>) -> Result<(Vec<Item>, Vec<String>)> {
    let items = Item::read(path, encoding)?;
    ensure!(!items.is_empty(), "{}: there are no texts in it", path.display());
    let texts = items.iter().map(|item| item.text.clone()).collect();
    Ok((items, texts))
}

/// The findings in each text, when they are checked as the paragraphs of one document.
pub fn check(checker: &Checker, texts: &[String]) -> Result<Vec<Vec<Found>>> {
    let mut by_text = vec![Vec::new(); texts.len()];
    let (mut index, mut start) = (0, 0);
    for finding in checker.check(&texts.join("\n\n"))? {
        while finding.span.start > start + texts[index].len() {
            (start, index) = (start + texts[index].len() + 2, index + 1);
        }
        by_text[index].push(Found {
            span: finding.span.start - start..(finding.span.end - start).min(texts[index].len()),
            is_in_context: matches!(
                finding.kind,
                Kind::Confusable | Kind::RealWord | Kind::Missing | Kind::Extra
            ),
            is_fix: finding.action == Action::Fix,
            confidence: finding.confidence,
            suggestions: finding.suggestions,
        });
    }
    Ok(by_text)
}

impl Args {
    fn findings(&self, texts: &[String]) -> Result<Vec<Vec<Found>>> {
        let Some(path) = &self.findings else {
            let mut model = self.model.open()?;
            if let Some(slips) = &self.slips {
                model = recounted(&model, &read_counts(slips)?)?;
            }
            return check(&model.checker().sensitivity(self.sensitivity), texts);
        };
        Ok(scores::read_findings(path, texts)?)
    }
}

pub fn mended(args: Args) -> Result<()> {
    let (items, texts) = error_set(&args.file, args.encoding.encoding)?;
    let scores = scores::mended(&items, &args.findings(&texts)?);
    let row = |one: &Mended| {
        vec![one.class.clone(), count(one.errors), percent(one.found), percent(one.mended)]
    };
    let headings = ["class", "errors", "found", "mended"];
    args.format.print(&scores, |out| output::table(out, &headings, scores.iter().map(row)))
}

pub fn alarms(args: Args) -> Result<()> {
    let texts = paragraphs(&args.file, args.encoding.encoding)?;
    let alarms = scores::alarms(&texts, &args.findings(&texts)?);
    let (words, Alarms { in_context, spelling, fixes, .. }) = (count(alarms.words), &alarms);
    args.format.print(&[&alarms], |out| {
        write!(out, "For each 1,000 of {words} words: {in_context:.2} alarms in context, ")?;
        writeln!(out, "{spelling:.2} of spelling; {fixes:.2} would be fixed.")
    })
}
