//! Column files: values between white space, or between commas as C4.5 has them.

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
        if commas > 0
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

    fn split(self, line: &str) -> Vec<&str> {
        if self == Separator::Space {
            return line.split_ascii_whitespace().collect();
        }
        let mut is_quoted = false;
        let values = line.trim_end_matches([',', ' ']).split(|c| {
            is_quoted ^= c == '"';
            c == ',' && !is_quoted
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
            .filter(|class| class.len() > 1)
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
                _ => return Err("a row needs at least one feature and a class".into()),
            };
            rows += 1;
            let (line, separator) = if separator == Separator::Comma {
                (line.trim_end_matches([',', ' ']), ",")
            } else {
                (line, " ")
            };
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
