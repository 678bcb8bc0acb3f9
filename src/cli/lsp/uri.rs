//! A document's address.

use std::path::PathBuf;

use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};

/// It is kept as the editor wrote it. Some editors leave brackets and spaces unescaped, which a
/// strict parser would refuse.
#[derive(Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Uri(pub String);

const CELL: &str = "vscode-notebook-cell:";

fn decode(path: &str) -> Option<PathBuf> {
    let path = percent_decode_str(path).decode_utf8().ok()?;
    Some(if cfg!(windows) { path.trim_start_matches('/') } else { &path }.into())
}

impl Uri {
    /// Whether it is one cell of a notebook.
    pub fn is_cell(&self) -> bool {
        self.0.starts_with(CELL)
    }

    /// Its file, if it is one of this machine. A cell has its notebook's.
    pub fn path(&self) -> Option<PathBuf> {
        if let Some(rest) = self.0.strip_prefix(CELL) {
            // The server runs on the machine that any authority names.
            let path =
                rest.strip_prefix("//").map_or(Some(rest), |rest| Some(&rest[rest.find('/')?..]));
            return decode(path?.split(['?', '#']).next().filter(|path| path.starts_with('/'))?);
        }
        let rest = self.0.strip_prefix("file:")?;
        decode(rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest))
    }

    /// Its path, or else the name of a file that is elsewhere, which still tells its type.
    pub fn name(&self) -> Option<PathBuf> {
        let elsewhere = || {
            let address = self.0.split(['?', '#']).next()?;
            decode(&address[address.split_once(':')?.0.len() + 1..])
                .filter(|path| path.extension().is_some())
        };
        self.path().or_else(elsewhere)
    }
}
