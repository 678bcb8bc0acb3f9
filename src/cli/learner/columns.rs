//! Column files: values between white space, tabs or semicolons, or between commas as C4.5 and
//! ARFF have them.

use std::path::Path;

use anyhow::{Result, bail};
use clap::ValueEnum;
use corpora::Cause;
use igtree::{Classifier, Table};

use super::arff;
use crate::cli::args::EncodingArg;

#[derive(Clone, Copy, clap::Args)]
pub struct Columns {
    /// What parts the values [default: in a test, what the tree learned with; or else judged by the
    /// first row]
    #[arg(long, value_enum)]
    separator: Option<Separator>,
    #[command(flatten)]
    encoding: EncodingArg,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Separator {
    Space,
    Comma,
    Tab,
    Semicolon,
}

pub struct Row<'a> {
    pub line: &'a str,
    pub separator: char,
    pub features: &'a [&'a str],
    pub class: &'a str,
}

impl Separator {
    /// A comma that stands alone, or inside a number, is a value of a row of words.
    fn of(line: &str) -> Separator {
        let line = line.trim_end_matches(',');
        let words: Vec<&str> = line.split_ascii_whitespace().collect();
        let commas = line.matches(',').count();
        let has_spaced_value = line.split('\t').any(|value| value.trim().contains(' '));
        if line.matches('\t').count() > 1 && has_spaced_value {
            Separator::Tab
        } else if line.trim_end_matches(';').contains(';')
            && !words.contains(&";")
            && line.matches(';').count() >= words.len().max(commas)
        {
            Separator::Semicolon
        } else if commas > 0
            && commas + 1 >= words.len().min(3)
            && !line.contains('\t')
            && !words.contains(&",")
            && 2 * commas >= words.len()
        {
            Separator::Comma
        } else {
            Separator::Space
        }
    }

    /// The one that a tree learned with, if it gives a line as many features as the tree has. Spaces
    /// are tried last, since they part `a, b, c` too.
    fn for_tree(tree: &Classifier, line: &str) -> Option<Separator> {
        let is_own = |one: &&Separator| Some(one.mark()) == tree.separator();
        let mut both = [*Separator::value_variants().iter().find(is_own)?, Separator::of(line)];
        both.sort_by_key(|&one| one == Separator::Space);
        both.into_iter().find(|one| one.split(line).len() == tree.tree().features().len() + 1)
    }

    fn mark(self) -> char {
        [' ', ',', '\t', ';'][self as usize]
    }

    /// A row without the empty cells that a spreadsheet pads it with.
    fn unpadded(self, line: &str) -> &str {
        line.trim_end_matches([' ', self.mark()])
    }

    fn split(self, line: &str) -> Vec<&str> {
        if self == Separator::Space {
            return line.split_ascii_whitespace().collect();
        }
        let line = self.unpadded(line);
        // To TiMBL a quotation mark is a value like any other.
        let has_quoting = self != Separator::Tab
            && line.matches('"').count().is_multiple_of(2)
            && line.split(self.mark()).all(|value| {
                value.trim() != "\"" || line.contains(&format!("\"{}\"", self.mark()))
            });
        let mut is_quoted = false;
        let values = line.split(|c| {
            is_quoted ^= has_quoting && c == '"';
            c == self.mark() && !is_quoted
        });
        let mut values: Vec<&str> = values
            .map(str::trim)
            .map(|value| {
                value.strip_prefix('"').and_then(|value| value.strip_suffix('"')).unwrap_or(value)
            })
            .collect();
        // C4.5 may end a row with a full stop.
        if let Some(class) =
            values.last_mut().filter(|class| self == Separator::Comma && class.len() > 1)
        {
            *class = class.strip_suffix('.').unwrap_or(class);
        }
        values
    }
}

/// The part of a file that is being read.
enum Part {
    /// The lines so far, with their numbers. They are comments if ARFF follows, and otherwise rows.
    Opening(Vec<(usize, String)>),
    ArffHeader,
    ArffData,
    Columns,
}

struct Reader<'a> {
    path: &'a Path,
    part: Part,
    separator: Option<Separator>,
    tree: Option<&'a Classifier>,
    take: &'a mut dyn FnMut(Row) -> Result<()>,
    has_rows: bool,
}

impl Reader<'_> {
    fn line(&mut self, number: usize, line: &str) -> Result<()> {
        match &mut self.part {
            Part::Opening(held) if arff::is_comment(line) => held.push((number, line.to_owned())),
            Part::Opening(_) if arff::declares(line, "@relation") => self.part = Part::ArffHeader,
            Part::ArffHeader if arff::declares(line, "@data") => self.part = Part::ArffData,
            Part::ArffHeader => {}
            _ => {
                self.end_opening()?;
                self.row(line).map_err(|error| match error.is::<std::io::Error>() {
                    true => error,
                    false => Cause::Line(number, error.to_string()).in_file(self.path).into(),
                })?;
            }
        }
        Ok(())
    }

    fn end_opening(&mut self) -> Result<()> {
        let Part::Opening(held) = &mut self.part else { return Ok(()) };
        let held = std::mem::take(held);
        self.part = Part::Columns;
        held.iter().try_for_each(|(number, line)| self.line(*number, line))
    }

    fn row(&mut self, line: &str) -> Result<()> {
        let (separator, (line, values)) = if matches!(self.part, Part::ArffData) {
            (*self.separator.insert(Separator::Comma), arff::row(line)?)
        } else {
            let learned = || self.tree.and_then(|tree| Separator::for_tree(tree, line));
            let separator = self.separator.or_else(learned).unwrap_or_else(|| Separator::of(line));
            self.separator = Some(separator);
            let (line, values) = (separator.unpadded(line), separator.split(line));
            let has_stop =
                separator == Separator::Comma && !values[values.len() - 1].ends_with('.');
            (separator, (line.strip_suffix('.').filter(|_| has_stop).unwrap_or(line), values))
        };
        let (class, features) = match values[..] {
            [] | [""] => return Ok(()),
            [ref features @ .., class] if !features.is_empty() => (class, features),
            [name] if Path::new(name).extension().is_some() => {
                bail!(
                    "this names a file, as TiMBL's list of folds does; give one file of all the rows"
                )
            }
            _ => bail!(
                "a row needs at least one feature and a class, with spaces, tabs, commas or semicolons between"
            ),
        };
        self.has_rows = true;
        let may_be_tabbed =
            separator == Separator::Space && line.contains('\t') && line.contains(' ');
        match (self.take)(Row { line, separator: separator.mark(), features, class }) {
            Err(error) if may_be_tabbed && error.is::<igtree::Error>() => {
                bail!("{error}; if only tabs part the values, pass --separator tab")
            }
            taken => taken,
        }
    }
}

impl Columns {
    /// Hands `take` each row, and gives the separator. What it finds wrong is reported with the file
    /// and the line. If the rows are for a `tree`, its separator is tried first.
    pub fn read(
        self,
        path: &Path,
        tree: Option<&Classifier>,
        take: &mut dyn FnMut(Row) -> Result<()>,
    ) -> Result<char> {
        let (part, separator, mut failure) = (Part::Opening(Vec::new()), self.separator, None);
        let mut reader = Reader { path, part, separator, tree, take, has_rows: false };
        let read = corpora::read::for_each_line(path, self.encoding.encoding, |number, line| {
            reader.line(number, line).map_err(|error| failure.insert(error).to_string())
        });
        failure.map_or(Ok(()), Err)?;
        read?;
        reader.end_opening()?;
        let problem = match (reader.separator, reader.part) {
            (Some(separator), _) if reader.has_rows => return Ok(separator.mark()),
            (_, Part::ArffHeader) => "it starts as ARFF does, but has no line @data",
            _ => "there are no rows in it",
        };
        Err(Cause::Other(problem.into()).in_file(path).into())
    }

    /// The rows of a file, and its separator.
    pub fn table(self, path: &Path) -> Result<(Table, char)> {
        let mut table = Table::new();
        let separator =
            self.read(path, None, &mut |row| Ok(table.push(row.features, row.class)?))?;
        Ok((table, separator))
    }
}
