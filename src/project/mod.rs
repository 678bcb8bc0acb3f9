//! A user's project: its boundary, its configuration, its files, and what git knows of them.

mod attributes;
mod baseline;
mod boundary;
mod changes;
mod config;
pub(crate) mod files;
mod git;
mod learn;
mod projects;
mod settings;
mod survey;
mod walk;

pub use self::changes::Changes;
pub use self::config::{Config, Severity};
pub use self::files::Document;
pub use self::projects::{Overrides, Projects};
pub use self::settings::Project;
pub use self::walk::Walk;
