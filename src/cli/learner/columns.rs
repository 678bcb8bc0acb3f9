//! Column files: values between white space, tabs or semicolons, or between commas as C4.5 has them.

use std::path::Path;

use anyhow::Result;
use clap::ValueEnum;
use corpora::Cause;
use igtree::Table;

use crate::cli::args::EncodingArg;

#[derive(Clone, Copy, clap::Args)]
pub struct Columns {
    /// What parts the values [default: judged by the first row]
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
    pub separator: &'static str,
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

    fn text(self) -> &'static str {
        [" ", ",", "\t", ";"][self as usize]
    }

    /// A row without the empty cells that a spreadsheet pads it with.
    fn unpadded(self, line: &str) -> &str {
        line.trim_end_matches(|c| c == ' ' || self.text().starts_with(c))
    }

    fn split(self, line: &str) -> Vec<&str> {
        if self == Separator::Space {
            return line.split_ascii_whitespace().collect();
        }
        let line = self.unpadded(line);
        // To TiMBL a quotation mark is a value like any other.
        let has_quoting = self != Separator::Tab
            && line.matches('"').count().is_multiple_of(2)
            && line.split(self.text()).all(|value| {
                value.trim() != "\"" || line.contains(&["\"", self.text(), "\""].concat())
            });
        let mut is_quoted = false;
        let values = line.split(|c| {
            is_quoted ^= has_quoting && c == '"';
            self.text().starts_with(c) && !is_quoted
        });
        let mut values: Vec<&str> = values
            .map(str::trim)
            .map(|value| {
                value.strip_prefix('"').and_then(|value| value.strip_suffix('"')).unwrap_or(value)
            })
            .collect();
        // C4.5 may end a row with a full stop.
        values
            .last_mut()
            .filter(|class| self == Separator::Comma && class.len() > 1)
            .into_iter()
            .for_each(|class| *class = class.strip_suffix('.').unwrap_or(class));
        values
    }
}

impl Columns {
    /// Hands `take` each row. What it finds wrong is reported with the file and the line.
    pub fn read(self, path: &Path, mut take: impl FnMut(Row) -> Result<()>) -> Result<()> {
        let (mut separator, mut rows, mut unwritten) = (self.separator, 0, None);
        let read = corpora::read::for_each_line(path, self.encoding.encoding, |_, line| {
            let separator = *separator.get_or_insert_with(|| Separator::of(line));
            let values = separator.split(line);
            let (class, features) = match values[..] {
                [""] => return Ok(()),
                [ref features @ .., class] if !features.is_empty() => (class, features),
                [name] if Path::new(name).extension().is_some() => {
                    return Err("this names a file, as TiMBL's list of folds does; give one file of all the rows".into());
                }
                _ => return Err("a row needs at least one feature and a class, with spaces, tabs, commas or semicolons between".into()),
            };
            rows += 1;
            let line = separator.unpadded(line);
            let has_stop = separator == Separator::Comma && !class.ends_with('.');
            let (line, separator) =
                (line.strip_suffix('.').filter(|_| has_stop).unwrap_or(line), separator.text());
            take(Row { line, separator, features, class }).map_err(|error| {
                let problem = error.to_string();
                unwritten = error.is::<std::io::Error>().then_some(error);
                problem
            })
        });
        unwritten.map_or(Ok(()), Err)?;
        read?;
        if rows == 0 {
            Err(Cause::Other("there are no rows in it".into()).in_file(path).into())
        } else {
            Ok(())
        }
    }

    pub fn table(self, path: &Path) -> Result<Table> {
        let mut table = Table::new();
        self.read(path, |row| Ok(table.push(row.features, row.class)?))?;
        Ok(table)
    }
}
