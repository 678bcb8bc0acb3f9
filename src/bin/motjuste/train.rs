//! `motjuste train`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use confusables::Silence;
use indicatif::DecimalBytes;
use motjuste::Trainer;

use crate::args::{FormatArg, Method, amount};
use crate::output::{self, count, counted};
use crate::progress::Stages;

#[derive(clap::Args)]
pub struct Args {
    /// Files, folders, or - for standard input: text, markup, JSON Lines or MediaWiki dumps,
    /// plain or packed with gzip, zstd or bzip2
    #[arg(required = true)]
    corpus: Vec<PathBuf>,
    /// Where to write the model
    #[arg(long, short, value_name = "MODEL")]
    output: PathBuf,
    /// The language's tag; with en, the English sets are the default
    #[arg(long, value_name = "TAG", value_parser = language_tag)]
    language: Option<String>,
    /// A file with one confusable set a line, or auto to discover them
    #[arg(long, value_name = "FILE|auto")]
    sets: Option<PathBuf>,
    /// A list of trusted words, one a line; may be repeated
    #[arg(long, value_name = "FILE")]
    words: Vec<PathBuf>,
    /// A list of misspellings (wrong, tab, right); may be repeated
    #[arg(long, value_name = "FILE")]
    errors: Vec<PathBuf>,
    /// Prune the model to this size, such as 100M
    #[arg(long, value_name = "SIZE", value_parser = amount)]
    max_size: Option<u64>,
    /// Use no more memory than this; the model is the same
    #[arg(long, value_name = "SIZE", value_parser = amount)]
    memory: Option<u64>,
    /// The kind of expert; igtree is the paper's, with no further evidence
    #[arg(long, value_enum, default_value = "default")]
    expert: Method,
    /// Take tokens between spaces as they stand
    #[arg(long)]
    pretokenized: bool,
    /// The encoding of files that do not mark their own, such as latin1 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    #[command(flatten)]
    format: FormatArg,
}

fn language_tag(tag: &str) -> Result<String, &'static str> {
    let is_part = |part: &str| {
        (1..=8).contains(&part.len()) && part.chars().all(|c| c.is_ascii_alphanumeric())
    };
    tag.split(['-', '_'])
        .all(is_part)
        .then(|| tag.replace('_', "-"))
        .ok_or("expected a tag such as en, de or pt-BR")
}

pub fn run(args: Args) -> Result<()> {
    let (started, stages) = (Instant::now(), Stages::default());
    let mut trainer = Trainer::new().progress(|progress| stages.report(progress));
    trainer =
        trainer.pure_experts(matches!(args.expert, Method::Igtree)).pretokenized(args.pretokenized);
    trainer = args.language.into_iter().fold(trainer, Trainer::language);
    trainer = args.sets.into_iter().fold(trainer, |trainer, sets| {
        if sets == Path::new("auto") { trainer.discover_sets() } else { trainer.sets(sets) }
    });
    trainer = args.words.into_iter().fold(trainer, Trainer::words);
    trainer = args.errors.into_iter().fold(trainer, Trainer::errors);
    trainer = args.max_size.into_iter().fold(trainer, Trainer::max_size);
    trainer = args.memory.into_iter().fold(trainer, Trainer::memory);
    trainer = args.encoding.into_iter().fold(trainer, Trainer::encoding);
    let info = trainer.train(args.corpus, &args.output)?.internals().info();
    stages.clear();

    let silent = |why: Silence| {
        info.experts.iter().filter(move |expert| expert.quality.silence == Some(why))
    };
    let starved: Vec<String> =
        silent(Silence::TooFewExamples).map(|expert| expert.members.join("/")).collect();
    if !starved.is_empty() {
        let more = if starved.len() > 3 { ", and so on" } else { "" };
        let named = starved[..starved.len().min(3)].join(", ");
        output::warning(&format!(
            "the corpus is too small for {}, which will stay silent: {named}{more}",
            counted(starved.len(), "set")
        ));
    }
    let speaking = info.experts.len() - starved.len() - silent(Silence::OverBudget).count();
    output::note(format_args!(
        "Wrote {} ({}) in {:.1} s.",
        args.output.display(),
        DecimalBytes(info.bytes),
        started.elapsed().as_secs_f32()
    ));
    output::note(format_args!(
        "  {} tokens learned, {} of them distinct; {} words held out",
        count(info.tokens),
        count(info.vocabulary),
        count(info.held_out_words)
    ));
    output::note(match info.experts.len() {
        0 => "  no experts; --sets FILE or --sets auto trains some".to_owned(),
        all => format!(
            "  {}, {speaking} active; `motjuste info --model {}` has their figures",
            counted(all, "expert"),
            args.output.display()
        ),
    });
    if args.format.is_json() {
        output::json(&mut std::io::stdout(), &info)?;
    }
    Ok(())
}
