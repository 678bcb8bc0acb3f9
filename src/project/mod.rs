//! A user's project: its configuration and its files.

mod config;
pub(crate) mod files;
mod learn;

pub use self::config::{Config, Severity};
pub use self::files::{Document, FileInfo, Origin};
