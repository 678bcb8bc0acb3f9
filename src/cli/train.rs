//! `motjuste train`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::Result;
use confusables::ExpertInfo;
use indicatif::DecimalBytes;
use motjuste::internals::{Info, LEAST_EXAMPLES};
use motjuste::{Method, Trainer};

use crate::cli::args::{FormatArg, amount, method};
use crate::cli::output::{self, count, counted};
use crate::cli::progress::Stages;

#[derive(clap::Args)]
pub struct Args {
    /// Files, folders, or - for standard input: text, markup, JSON Lines or MediaWiki dumps,
    /// plain or packed with gzip, zstd or bzip2
    #[arg(required = true)]
    corpus: Vec<PathBuf>,
    /// Where to write the model
    #[arg(long, short, value_name = "MODEL")]
    output: PathBuf,
    /// The language's tag, which chooses what is known of its sounds and capitals; en also brings
    /// its sets, forms and counts of slips
    #[arg(long, value_name = "TAG", value_parser = language_tag)]
    language: Option<String>,
    /// A file with one confusable set a line, or auto to discover them
    #[arg(long, value_name = "FILE|auto")]
    sets: Option<PathBuf>,
    /// A list of trusted words, one a line, or a Hunspell .dic with its .aff; may be repeated
    #[arg(long, value_name = "FILE")]
    words: Vec<PathBuf>,
    /// A list of word, tab, sounds, which teaches what words sound alike; may be repeated
    #[arg(long, value_name = "FILE")]
    pronunciations: Vec<PathBuf>,
    /// A list of irregular forms, with all the forms of one word on a line; may be repeated
    #[arg(long, value_name = "FILE")]
    forms: Vec<PathBuf>,
    /// A list of offensive words, one a line, which predict then withholds; may be repeated
    #[arg(long, value_name = "FILE")]
    offensive: Vec<PathBuf>,
    /// A list of slips (wrong, tab, right, and perhaps a tab and a count); may be repeated
    #[arg(long, value_name = "FILE")]
    errors: Vec<PathBuf>,
    /// Text from other sources to fit the last stages on, in place of a part of the corpus; may be
    /// repeated
    #[arg(long, value_name = "TEXT")]
    held_out: Vec<PathBuf>,
    /// The weights that turn odds into findings [default: built-in ones]
    #[arg(long, value_name = "FILE")]
    policy: Option<PathBuf>,
    /// Prune the model to this size, such as 100M
    #[arg(long, value_name = "SIZE", value_parser = amount)]
    max_size: Option<u64>,
    /// Use no more memory than this; the model is the same
    #[arg(long, value_name = "SIZE", value_parser = amount)]
    memory: Option<u64>,
    /// Leave out the context network: several times faster, and far fewer slips are found
    #[arg(long)]
    quick: bool,
    /// The kind of expert; igtree is the paper's, with no further evidence
    #[arg(long, value_parser = method(), default_value = "default")]
    expert: Method,
    /// Take tokens between spaces as they stand
    #[arg(long)]
    pretokenized: bool,
    /// The encoding of files that do not mark their own, such as latin1 [default: UTF-8]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    #[command(flatten)]
    format: FormatArg,
}

pub fn language_tag(tag: &str) -> Result<String, &'static str> {
    let is_part = |part: &str| {
        (1..=8).contains(&part.len()) && part.chars().all(|c| c.is_ascii_alphanumeric())
    };
    tag.split(['-', '_'])
        .all(is_part)
        .then(|| tag.replace('_', "-"))
        .ok_or("expected a tag such as en, de or pt-BR")
}

fn trainer<'a>(args: &Args, stages: &'a Stages) -> Trainer<'a> {
    let mut trainer = Trainer::new()
        .progress(|progress| stages.report(progress))
        .pure_experts(matches!(args.expert, Method::Igtree))
        .quick(args.quick)
        .pretokenized(args.pretokenized);
    trainer = match &args.sets {
        Some(sets) if sets == Path::new("auto") => trainer.discover_sets(),
        Some(sets) => trainer.sets(sets),
        None => trainer,
    };
    trainer = args.language.iter().fold(trainer, Trainer::language);
    trainer = args.words.iter().fold(trainer, Trainer::words);
    trainer = args.pronunciations.iter().fold(trainer, Trainer::pronunciations);
    trainer = args.errors.iter().fold(trainer, Trainer::errors);
    trainer = args.forms.iter().fold(trainer, Trainer::forms);
    trainer = args.offensive.iter().fold(trainer, Trainer::offensive);
    trainer = args.held_out.iter().fold(trainer, Trainer::held_out);
    trainer = args.policy.iter().fold(trainer, Trainer::policy);
    trainer = args.max_size.into_iter().fold(trainer, Trainer::max_size);
    trainer = args.memory.into_iter().fold(trainer, Trainer::memory);
    args.encoding.iter().fold(trainer, Trainer::encoding)
}

fn warn_of_starved_sets(experts: &[ExpertInfo]) {
    const NAMED: usize = 3;
    let starved: Vec<String> = experts
        .iter()
        .filter(|expert| expert.examples.iter().any(|&examples| examples < LEAST_EXAMPLES))
        .map(|expert| expert.members.join("/"))
        .collect();
    if !starved.is_empty() {
        let (sets, named) = (counted(starved.len(), "set"), &starved[..starved.len().min(NAMED)]);
        let (named, more) =
            (named.join(", "), if starved.len() > NAMED { ", and so on" } else { "" });
        output::warning(&format!(
            "the corpus is too small for {sets}, where little will be found: {named}{more}"
        ));
    }
}

pub fn summarize(info: &Info, path: &Path, took: Duration) {
    let (path, size, seconds) = (path.display(), DecimalBytes(info.bytes), took.as_secs_f32());
    output::note(format_args!("Wrote {path} ({size}) in {seconds:.1} s."));
    output::note(format_args!(
        "  {} tokens learned, {} of them distinct; {} words held out",
        count(info.tokens),
        count(info.vocabulary),
        count(info.held_out_words)
    ));
    if info.experts.is_empty() {
        return output::note("  no experts; --sets FILE or --sets auto trains some");
    }
    let experts = counted(info.experts.len(), "expert");
    output::note(format_args!("  {experts}; `motjuste info --model {path}` has their figures"));
}

pub fn run(args: Args) -> Result<()> {
    let (started, stages) = (Instant::now(), Stages::default());
    let info = trainer(&args, &stages).train(&args.corpus, &args.output)?.internals().info();
    stages.clear();
    // Discovery keeps rare homophones on purpose.
    if args.sets.as_deref() != Some(Path::new("auto")) {
        warn_of_starved_sets(&info.experts);
    }
    summarize(&info, &args.output, started.elapsed());
    if args.format.is_json() {
        output::json(&mut std::io::stdout(), &info)?;
    }
    Ok(())
}
