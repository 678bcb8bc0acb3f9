//! `motjuste info`.

use std::io::Write;

use anyhow::{Context, Result};
use confusables::experts::MOST_SWAPS;
use confusables::{ExpertInfo, Share};
use indicatif::DecimalBytes;
use motjuste::internals::Info;
use serde::Serialize;
use serde_json::json;

use crate::cli::args::{FormatArg, ModelArg};
use crate::cli::output::{self, count, percent};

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
    }
}

/// A share in units of `whole`, with its interval if that is wider than `wide`.
fn with_interval(
    Share { value, low, high }: Share,
    whole: f64,
    wide: f64,
    show: fn(f64) -> String,
) -> String {
    match high - low {
        width if width.is_nan() => "-".into(),
        width if width > wide => {
            format!("{} ({:.0} to {:.0})", show(value), whole * low, whole * high)
        }
        _ => show(value),
    }
}

/// A share of swaps, as a table shows it.
pub fn mended(share: Share) -> String {
    with_interval(share, 100.0, 0.2, |share| format!("{:.0}%", 100.0 * share))
}

/// A share of right uses, as so many in 1,000.
pub fn alarms(share: Share) -> String {
    with_interval(share, 1000.0, 0.01, |share| format!("{:.1}", 1000.0 * share))
}

/// What `learn` added, in one line.
pub fn own_text(info: &Info) -> Option<String> {
    let learned = info.learned.as_ref()?;
    let parts = [
        (learned.words, "word"),
        (learned.sentences, "distinct sentence"),
        (learned.terms, "new term"),
        (learned.identifiers, "identifier"),
        (learned.sets.len() as u64, "set"),
        (learned.typos, "recurring typo"),
    ];
    let [words, sentences, terms, identifiers, sets, typos] =
        parts.map(|(number, noun)| output::counted(number as usize, noun));
    Some(format!("{words} in {sentences}; {terms}, {identifiers}, {sets}; {typos} left out"))
}

fn print_summary(out: &mut impl Write, name: &str, info: &Info) -> std::io::Result<()> {
    let (size, version) = (DecimalBytes(info.bytes), info.version);
    let [tokens, held_out, vocabulary, trusted, typos, nodes] = [
        info.tokens,
        info.held_out_words,
        info.vocabulary.into(),
        info.trusted_words as u64,
        info.typos,
        info.nodes,
    ]
    .map(count);
    let kind = if info.pure_experts { ", pure IGTrees" } else { "" };
    let lines = [
        ("Model", format!("{name}, {size}, format {version}")),
        ("Language", info.language.clone().unwrap_or_else(|| "not named".into())),
        ("Corpus", format!("{tokens} tokens, and {held_out} words held out")),
        (
            "Vocabulary",
            format!("{vocabulary} tokens; {trusted} trusted words; {typos} typos set aside"),
        ),
        ("All-words", format!("{nodes} nodes")),
        ("Experts", format!("{}{kind}", info.experts.len())),
    ];
    let endings = (!info.endings.is_empty()).then(|| ("Endings", info.endings.join(" ")));
    for (label, value) in
        lines.into_iter().chain(endings).chain(own_text(info).map(|text| ("Own text", text)))
    {
        writeln!(out, "{label:12}{}", output::visible(&value))?;
    }
    writeln!(out)
}

fn print_experts(out: &mut impl Write, experts: &[ExpertInfo]) -> std::io::Result<()> {
    let headings = [
        "set",
        "examples",
        "held out",
        "majority",
        "IGTree",
        "accuracy",
        "swaps mended",
        "alarms in 1,000",
    ];
    let row = |expert: Figures| {
        // Each use is swapped once, until a member has had its fill of swaps.
        let (tested, swaps) = (expert.tested as usize, MOST_SWAPS.min(expert.tested as usize));
        let recall = Share::new((expert.recall * swaps as f32).round() as usize, swaps);
        vec![
            expert.set.join("/"),
            count(expert.examples.iter().copied().map(u64::from).sum::<u64>()),
            count(expert.tested),
            percent(expert.majority),
            percent(expert.igtree),
            percent(expert.accuracy),
            mended(recall),
            alarms(Share::new(expert.false_alarms as usize, tested)),
        ]
    };
    output::table(out, &headings, experts.iter().map(figures).map(row))
}

pub fn run(args: Args) -> Result<()> {
    let (model, mut out) = (args.model.open()?, output::stdout());
    let name = args.model.model.map_or("built in".into(), |path| path.display().to_string());
    if args.verify {
        model.internals().file.verify().context(name.clone())?;
        output::note("The checksum is right.");
    }
    let info = model.internals().info();
    if args.format.is_json() {
        output::json(&mut out, &info)?;
    } else {
        print_summary(&mut out, &name, &info)?;
    }
    match (args.sections, args.format.is_json()) {
        (true, true) => {
            for (section, bytes) in &info.sections {
                output::json(&mut out, &json!({ "section": section, "bytes": bytes }))?;
            }
        }
        (true, false) => {
            let rows = info.sections.iter().map(|(name, size)| vec![name.clone(), count(*size)]);
            output::table(&mut out, &["section", "bytes"], rows)?;
        }
        (false, true) => {
            for expert in &info.experts {
                output::json(&mut out, &figures(expert))?;
            }
        }
        (false, false) if info.experts.is_empty() => {}
        (false, false) => print_experts(&mut out, &info.experts)?,
    }
    Ok(out.flush()?)
}
