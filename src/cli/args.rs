//! The arguments that several commands share.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use corpora::read;
use igtree::Weighting;
use motjuste::{
    Config, Encoding, Error, ErrorKind, History, Method, Model, Models, SecondOpinion, Sensitivity,
};
use serde::Serialize;

use crate::cli::output;

#[derive(clap::Args)]
pub struct ModelArg {
    /// The model to use [default: the built-in English one]
    #[arg(long, short, env = "MOTJUSTE_MODEL", value_name = "FILE")]
    pub model: Option<PathBuf>,
}

impl ModelArg {
    pub fn open(&self) -> Result<Model> {
        Ok(self.model.as_ref().map_or_else(|| Ok(Model::english()), Model::open)?)
    }

    /// For a command that runs so long that the file may be overwritten meanwhile.
    pub fn load(&self) -> Result<Model> {
        Ok(self.model.as_ref().map_or_else(|| Ok(Model::english()), Model::load)?)
    }
}

#[derive(clap::Args)]
pub struct HistoryArg {
    /// Predict from what this file remembers; a missing file is an empty history
    #[arg(long, value_name = "FILE")]
    history: Option<PathBuf>,
}

impl HistoryArg {
    pub fn open(&self) -> Result<Option<History>, Error> {
        self.history.as_ref().map(History::open).transpose()
    }
}

#[derive(clap::Args)]
pub struct OutputArg {
    /// Where to write the new model; it may be the one that --model names
    #[arg(long, short, value_name = "MODEL")]
    output: PathBuf,
}

impl OutputArg {
    /// The path, unless it is that of some other file.
    pub fn path(&self) -> Result<&Path> {
        let has_contents =
            self.output.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
        let is_other = has_contents
            && Model::open(&self.output)
                .is_err_and(|error| error.kind() == ErrorKind::InvalidModel);
        ensure!(!is_other, "{}: it is not a model, so it is not replaced", self.output.display());
        Ok(&self.output)
    }
}

#[derive(clap::Args)]
pub struct ModelsArg {
    /// The model to use; with several, each document gets the one for its language [default:
    /// built-in]
    #[arg(long, short, env = "MOTJUSTE_MODEL", value_name = "FILE")]
    pub model: Vec<PathBuf>,
}

#[derive(Clone, clap::Args)]
pub struct OpinionArg {
    /// Have a pretrained model judge the doubtful places: the default one, one on the Hugging Face
    /// Hub, or a folder. Only `check` downloads it
    #[arg(long, value_name = "NAME", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = SecondOpinion::DEFAULT)]
    pub second_opinion: Option<PathBuf>,
}

impl OpinionArg {
    /// The second opinion that the flag asks for, or else the configuration.
    pub fn open(&self, config: &Config, models: &Models) -> Result<Option<SecondOpinion>, Error> {
        let name = self.second_opinion.as_deref().or(config.second_opinion());
        name.map(|name| SecondOpinion::open(name, models)).transpose()
    }
}

#[derive(Clone, Copy, clap::Args)]
pub struct FormatArg {
    /// How to print results
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Human,
    Json,
}

impl FormatArg {
    pub fn is_json(self) -> bool {
        self.format == Format::Json
    }

    /// Prints some records as JSON Lines, or has `for_people` print them.
    pub fn print(
        self,
        records: &[impl Serialize],
        for_people: impl FnOnce(&mut output::Stdout) -> io::Result<()>,
    ) -> Result<()> {
        let mut out = output::stdout();
        match self.format {
            Format::Json => records.iter().try_for_each(|one| output::json(&mut out, one))?,
            Format::Human => for_people(&mut out)?,
        }
        Ok(out.flush()?)
    }
}

#[derive(Clone, Copy, clap::Args)]
pub struct EncodingArg {
    /// The encoding of files that do not mark their own, such as latin1 [default: UTF-8]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
}

/// How to read a corpus.
#[derive(Clone, Copy, clap::Args)]
pub struct Reading {
    /// Take tokens between spaces as they stand
    #[arg(long)]
    pub pretokenized: bool,
    #[command(flatten)]
    pub encoding: EncodingArg,
}

impl Reading {
    pub fn options(self) -> read::Options {
        read::Options {
            encoding: self.encoding.encoding,
            pretokenized: self.pretokenized,
            ..read::Options::default()
        }
    }
}

/// A parser of `all` the values of one of the library's enums, each by its `name`.
pub fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&one| name(one)))
        .map(move |given| *all.iter().find(|&&one| name(one) == given).expect("it is a name"))
}

pub fn sensitivity() -> impl TypedValueParser<Value = Sensitivity> {
    one_of(&Sensitivity::ALL, Sensitivity::name)
}

pub fn method() -> impl TypedValueParser<Value = Method> {
    one_of(Method::ALL, Method::name)
}

pub fn weighting() -> impl TypedValueParser<Value = Weighting> {
    one_of(&[Weighting::Gain, Weighting::GainRatio], |one| ["gain", "gain-ratio"][one as usize])
}

/// Parses `250000`, `8M`, `1.5GB` or `64MiB`.
pub fn amount(text: &str) -> Result<u64, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_ascii_uppercase();
    let (prefix, base) = unit
        .strip_suffix("IB")
        .map_or((unit.trim_end_matches('B'), 1000f64), |prefix| (prefix, 1024.0));
    let power = ["", "K", "M", "G", "T"].iter().position(|&known| known == prefix);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number >= 0.0 => {
            Ok((number * base.powi(power as i32)).round() as u64)
        }
        _ => Err("expected an amount such as 500K, 100M or 2G".into()),
    }
}
