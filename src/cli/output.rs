//! Writing to people and to programs. Text that came from a file never reaches a terminal raw.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use annotate_snippets::renderer::{AnsiColor, Style};
use serde::Serialize;

/// Standard output, buffered. Flush it, or its last error goes unseen.
pub type Stdout = BufWriter<io::StdoutLock<'static>>;

pub fn stdout() -> Stdout {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}

/// A writer whose reader may leave. What is written after that is dropped, so the work goes on.
pub struct Unheeded<W>(pub W);

fn unless_closed<T>(result: io::Result<T>, otherwise: T) -> io::Result<T> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(otherwise),
        result => result,
    }
}

impl<W: Write> Write for Unheeded<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(self.0.flush(), ())
    }
}

/// What to call a file in a message.
pub fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// A file as git names it: from the working folder, and through any link.
pub fn git_name(path: &Path) -> PathBuf {
    let within = path.canonicalize().ok().zip(Path::new(".").canonicalize().ok());
    let within = within.and_then(|(file, folder)| Some(file.strip_prefix(folder).ok()?.to_owned()));
    within.unwrap_or_else(|| path.to_owned())
}

/// What to say of a path of the key `learn` that leads out of its project.
pub fn unlearned(path: &Path) -> String {
    format!(
        "{} is outside the project, so it is not learned; to use it, make a model of it with \
         `motjuste learn`",
        path.display()
    )
}

fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with a picture for each control character, and a space for each tab.
pub fn visible(text: &str) -> String {
    let show = |c: char| match c {
        '\t' => ' ',
        '\0'..' ' => char::from_u32(0x2400 + u32::from(c)).unwrap_or(c),
        _ if is_unsafe(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(show).collect()
}

/// Writes one line of JSON.
pub fn json(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    let mut line = serde_json::to_string(value)?;
    if line.contains(is_unsafe) {
        line = line
            .chars()
            .map(|c| if is_unsafe(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() })
            .collect();
    }
    writeln!(out, "{line}")
}

/// Prints rows under their headings. Columns of numbers are set to the right.
pub fn table(
    out: &mut impl Write,
    headings: &[&str],
    rows: impl IntoIterator<Item = Vec<String>>,
) -> io::Result<()> {
    let rows: Vec<Vec<String>> = [headings.iter().map(|heading| heading.to_string()).collect()]
        .into_iter()
        .chain(rows)
        .collect();
    let column = |at: usize| {
        let is_numeric = rows[1..].iter().all(|row| {
            row[at].is_empty() || row[at].starts_with(|c: char| c.is_ascii_digit() || c == '-')
        });
        (rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0).min(60), is_numeric)
    };
    let columns: Vec<_> = (0..headings.len()).map(column).collect();
    rows.iter().try_for_each(|row| {
        let cells = row.iter().zip(&columns).map(|(cell, &(width, is_numeric))| {
            if is_numeric { format!("{cell:>width$}") } else { format!("{cell:<width$}") }
        });
        writeln!(out, "{}", visible(cells.collect::<Vec<_>>().join("  ").trim_end()))
    })
}

/// Prints a line on standard error. With nobody there to read it, nothing is lost.
pub fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "{}", visible(&message.to_string()));
}

fn labelled(label: &str, style: Style, message: &str) {
    let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {}", visible(message));
}

pub fn warning(message: &str) {
    labelled("warning", AnsiColor::Yellow.on_default().bold(), message);
}

pub fn error(error: &anyhow::Error) {
    labelled("error", AnsiColor::Red.on_default().bold(), &format!("{error:#}"));
}

pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let io = match error.downcast_ref::<corpora::Error>() {
        Some(corpora::Error { cause: corpora::Cause::Io(error), .. }) => Some(error),
        _ => error.downcast_ref::<io::Error>(),
    };
    io.is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

/// A count with commas.
pub fn count(number: impl TryInto<u64>) -> String {
    indicatif::HumanCount(number.try_into().unwrap_or(0)).to_string()
}

/// A count with its noun.
pub fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", count(number), if number == 1 { "" } else { "s" })
}

pub fn percent(share: impl Into<f64>) -> String {
    Some(100.0 * share.into())
        .filter(|percent| percent.is_finite())
        .map_or_else(|| "-".into(), |percent| format!("{percent:.1}%"))
}
