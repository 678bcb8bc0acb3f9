//! `motjuste info`.

use std::io::Write;

use anyhow::{Context, Result};
use confusables::{ExpertInfo, Info};
use indicatif::DecimalBytes;
use serde::Serialize;

use crate::args::{FormatArg, ModelArg};
use crate::output::{self, count, percent};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArg,
    /// Read the whole file and check its checksum
    #[arg(long)]
    verify: bool,
    /// List the file's sections, and not its experts
    #[arg(long)]
    sections: bool,
    #[command(flatten)]
    format: FormatArg,
}

/// An expert's figures on held-out text. A share of no cases is null.
#[derive(Serialize)]
struct Figures<'a> {
    set: &'a [String],
    examples: &'a [u32],
    tested: u32,
    majority: f32,
    igtree: f32,
    accuracy: f32,
    recall: f32,
    false_alarms: u32,
    silent: Option<String>,
}

fn figures(ExpertInfo { members, examples, quality }: &ExpertInfo) -> Figures<'_> {
    let share = |part: u32| part as f32 / quality.tested as f32;
    Figures {
        set: members,
        examples,
        tested: quality.tested,
        majority: share(quality.majority),
        igtree: share(quality.tree_correct),
        accuracy: share(quality.correct),
        recall: if quality.tested == 0 { f32::NAN } else { quality.recall },
        false_alarms: quality.false_alarms,
        silent: quality.silence.map(|why| why.to_string()),
    }
}

fn print_summary(out: &mut impl Write, name: &str, info: &Info) -> std::io::Result<()> {
    let lines = [
        ("Model", format!("{name}, {}, format {}", DecimalBytes(info.bytes), info.version)),
        ("Language", info.language.clone().unwrap_or_else(|| "not named".into())),
        (
            "Corpus",
            format!(
                "{} tokens, and {} words held out",
                count(info.tokens),
                count(info.held_out_words)
            ),
        ),
        (
            "Vocabulary",
            format!(
                "{} tokens; {} trusted words; {} typos set aside",
                count(info.vocabulary),
                count(info.trusted_words),
                count(info.typos)
            ),
        ),
        ("All-words", format!("{} nodes", count(info.nodes))),
        (
            "Experts",
            format!(
                "{}{}",
                info.experts.len(),
                if info.pure_experts { ", pure IGTrees" } else { "" }
            ),
        ),
    ];
    lines
        .iter()
        .try_for_each(|(label, value)| writeln!(out, "{label:12}{}", output::visible(value)))?;
    writeln!(out)
}

pub fn run(args: Args) -> Result<()> {
    let (model, mut out) = (args.model.open()?, output::stdout());
    let name = args.model.model.map_or("built in".into(), |path| path.display().to_string());
    if args.verify {
        model.internals().verify().context(name.clone())?;
        output::note("The checksum is right.");
    }
    let info = model.internals().info();
    if args.format.is_json() {
        output::json(&mut out, &info)?;
        if args.sections {
            info.sections.iter().try_for_each(|(section, bytes)| {
                output::json(&mut out, &serde_json::json!({ "section": section, "bytes": bytes }))
            })?;
        } else {
            info.experts.iter().try_for_each(|expert| output::json(&mut out, &figures(expert)))?;
        }
        return Ok(out.flush()?);
    }
    print_summary(&mut out, &name, &info)?;
    if args.sections {
        output::table(
            &mut out,
            &["section", "bytes"],
            info.sections.iter().map(|(name, size)| vec![name.clone(), count(*size)]),
        )?;
    } else if !info.experts.is_empty() {
        let row = |expert: Figures| {
            let shares =
                [expert.majority, expert.igtree, expert.accuracy, expert.recall].map(percent);
            let counts = [
                expert.set.join("/"),
                count(expert.examples.iter().map(|&count| u64::from(count)).sum::<u64>()),
                count(expert.tested),
            ];
            counts
                .into_iter()
                .chain(shares)
                .chain([expert.silent.map_or("active".into(), |why| format!("silent: {why}"))])
                .collect()
        };
        let headings =
            ["set", "examples", "held out", "majority", "IGTree", "accuracy", "recall", "status"];
        output::table(&mut out, &headings, info.experts.iter().map(figures).map(row))?;
    }
    Ok(out.flush()?)
}
