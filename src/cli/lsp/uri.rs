//! A document's address.

use std::path::PathBuf;

use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};

/// It is kept as the editor wrote it. Some editors leave brackets and spaces unescaped, which a
/// strict parser would refuse.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Uri(pub String);

fn decode(path: &str) -> Option<PathBuf> {
    let path = percent_decode_str(path).decode_utf8().ok()?;
    Some(if cfg!(windows) { path.trim_start_matches('/') } else { &path }.into())
}

impl Uri {
    /// Its file, if it is one of this machine.
    pub fn path(&self) -> Option<PathBuf> {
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
