//! Where an experiment leaves its records.

use std::path::PathBuf;

use crate::cli::args::FormatArg;
use crate::cli::output;

#[derive(clap::Args)]
pub struct Results {
    /// The folder for JSON Lines, CSV and SVG files
    #[arg(long, short, value_name = "FOLDER", default_value = "results")]
    pub output: PathBuf,
    #[command(flatten)]
    pub format: FormatArg,
}

impl Results {
    pub fn announce(&self) {
        output::note(format_args!("The records and plots are in {}.", self.output.display()));
    }
}
