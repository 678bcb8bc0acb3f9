//! The flags of `motjuste check`.

use std::path::PathBuf;

use clap::ValueEnum;
use motjuste::{Kind, Markup, Method, Sensitivity, Variant};

use crate::cli::args::{EncodingArg, ModelsArg, OpinionArg, method, one_of, sensitivity};

#[derive(clap::Args)]
pub struct Args {
    /// Files and folders, or - for standard input [default: standard input]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// How to print findings
    #[arg(long, value_enum, default_value = "human")]
    pub format: Format,
    /// Trade false alarms for misses [default: normal]
    #[arg(long, value_parser = sensitivity())]
    pub sensitivity: Option<Sensitivity>,
    /// Look only for these kinds
    #[arg(long, value_delimiter = ',', value_name = "KIND,...")]
    #[arg(value_parser = one_of(Kind::ALL_AND_UNKNOWN, Kind::name))]
    pub kinds: Option<Vec<Kind>>,
    /// Also report every word that the model does not know, as a classic spelling checker does
    #[arg(long)]
    pub unknown_words: bool,
    /// Ask for one region's spellings, en-GB or en-US [default: both pass]
    #[arg(long, value_name = "TAG")]
    pub variant: Option<Variant>,
    /// Accept the words and phrases of a list, one a line; may be repeated
    #[arg(long, value_name = "FILE")]
    pub words: Vec<PathBuf>,
    /// Report only the findings that this baseline lacks
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Record today's findings in a baseline, and exit with 0
    #[arg(long, value_name = "FILE")]
    #[arg(conflicts_with_all = ["baseline", "since", "fix", "diff", "interactive"])]
    pub write_baseline: Option<PathBuf>,
    /// Report and fix only on lines that differ from a git revision; REV... is where the branch
    /// left REV
    #[arg(long, value_name = "REV")]
    pub since: Option<String>,
    /// Which parts of the model judge; igtree is the paper's trees alone
    #[arg(long, value_parser = method(), default_value = "default")]
    pub method: Method,
    #[command(flatten)]
    pub opinion: OpinionArg,
    /// Show the evidence that decided each finding, and why a sure one is not fixed
    #[arg(long)]
    pub explain: bool,
    /// Apply the sure corrections: in place, or from standard input to standard output
    #[arg(long)]
    pub fix: bool,
    /// Print what --fix would do, as a patch
    #[arg(long)]
    pub diff: bool,
    /// Ask about each finding, and apply the answers
    #[arg(long, short, conflicts_with = "diff")]
    pub interactive: bool,
    /// In a folder, also check the comments and docstrings of source files
    #[arg(long)]
    pub comments: bool,
    /// In a folder, also check hidden files
    #[arg(long)]
    pub hidden: bool,
    /// Name each file that is skipped
    #[arg(long, short)]
    pub verbose: bool,
    /// Read files as this [default: by their name or #! line]
    #[arg(long, value_parser = one_of(Markup::ALL, Markup::name))]
    pub markup: Option<Markup>,
    #[command(flatten)]
    pub encoding: EncodingArg,
    #[command(flatten)]
    pub model: ModelsArg,
    /// Ignore every motjuste.toml and pyproject.toml, and your own word list
    #[arg(long)]
    pub no_config: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Human,
    Short,
    Json,
    Github,
    Sarif,
}
