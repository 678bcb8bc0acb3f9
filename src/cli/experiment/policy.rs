//! `motjuste experiment policy`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use confusables::{Cache, CheckOptions, Finding, Policy, Weighed, Weights};
use corpora::read::{EMPTY_WORD, Slip};
use corpora::tools::{Item, Mistake};
use experiments::policy::{Entry, Error, Fitter, Plan, Subject, Text};
use language::Passage;
use language::register::Signs;
use motjuste::internals::Trial;
use motjuste::{Model, Models, SecondOpinion};

use super::recount::{read_counts, recounted};
use super::scores::paragraphs;
use crate::cli::args::{ModelArg, OpinionArg};
use crate::cli::output::{self, percent};
use crate::cli::progress::Stages;

/// The parts that the counted mistakes are cut into. Each is checked with the counts of the others.
const FOLDS: usize = 3;

#[derive(clap::Args)]
pub struct Args {
    /// A TOML file that lists the texts to fit on, and the budgets of false alarms
    plan: PathBuf,
    /// The policy to start from; the weights that it names are fitted, and printed
    #[arg(long, value_name = "FILE")]
    policy: PathBuf,
    /// A folder to look for the plan's files in, after the plan's own; may be repeated
    #[arg(long, value_name = "FOLDER")]
    data: Vec<PathBuf>,
    #[command(flatten)]
    model: ModelArg,
    #[command(flatten)]
    opinion: OpinionArg,
}

impl Args {
    fn find(&self, name: &Path) -> Result<PathBuf> {
        let folders = self.plan.parent().into_iter().chain(self.data.iter().map(PathBuf::as_path));
        let found = folders.map(|folder| folder.join(name)).find(|path| path.exists());
        found.with_context(|| {
            format!("{}: no --data folder has {}", self.plan.display(), name.display())
        })
    }

    fn items(&self, entry: &Entry) -> Result<Vec<Item>> {
        let path = self.find(&entry.path)?;
        let all = match path.extension().is_some_and(|end| end == "jsonl") {
            true => Item::read(&path, None)?,
            false => paragraphs(&path, None)?
                .into_iter()
                .map(|text| Item { text, errors: Vec::new() })
                .collect(),
        };
        // Runs of paragraphs are kept together, since a word that recurs is evidence.
        const RUN: usize = 50;
        Ok(all.chunks(RUN).step_by(entry.step.unwrap_or(1).max(1)).flatten().cloned().collect())
    }
}

struct Checker(Model, Option<SecondOpinion>);

impl Checker {
    fn under<'a>(&'a self, weights: &'a Weights) -> Trial<'a> {
        Trial { model: &self.0, opinion: self.1.as_ref(), weights }
    }
}

impl Subject for Checker {
    fn signs(&self, text: &str) -> Vec<Signs> {
        let learners = &self.0.internals().proofreader.learners;
        learners.register.signs(&Passage::new(&learners.language, text))
    }

    fn candidates(&self, weights: &Weights, text: &str) -> Result<Vec<Vec<Weighed>>, Error> {
        Ok(self.under(weights).candidates(text)?)
    }

    fn findings(
        &self,
        weights: &Weights,
        text: &str,
        options: &CheckOptions,
        cache: &mut Cache,
    ) -> Result<Vec<Finding>, Error> {
        Ok(self.under(weights).findings(text, options, cache)?)
    }
}

fn fold(items: &[Item], fold: usize) -> &[Item] {
    &items[fold * items.len() / FOLDS..(fold + 1) * items.len() / FOLDS]
}

/// Some counts of slips, less those of some `mistakes`.
fn without<'a>(mut slips: Vec<Slip>, mistakes: impl Iterator<Item = &'a Mistake>) -> Vec<Slip> {
    let mut own = corpora::Map::<[String; 2], u32>::default();
    for Mistake { wrong, right, .. } in mistakes {
        let key = [wrong, right].map(|words| {
            if words.is_empty() { EMPTY_WORD.into() } else { corpora::fold(words.trim()) }
        });
        *own.entry(key).or_default() += 1;
    }
    for Slip { wrong, right, count } in &mut slips {
        let own = own.get(&[wrong.clone(), right.clone()]).copied().unwrap_or(0);
        *count = count.map(|count| count.saturating_sub(own));
    }
    slips.retain(|slip| slip.count != Some(0));
    slips
}

fn read<T>(path: &Path, parse: impl Fn(&str) -> Result<T>) -> Result<T> {
    let text = corpora::read::Input::open(path, None).and_then(|mut input| input.read_text());
    text.map_err(Into::into)
        .and_then(|text| parse(&text))
        .with_context(|| path.display().to_string())
}

pub fn run(args: Args) -> Result<()> {
    let (model, stages) = (args.model.open()?, Stages::default());
    let plan: Plan = read(&args.plan, |text| Ok(toml::from_str(text)?))?;
    let name = args.opinion.second_opinion.as_ref();
    let opinion =
        name.map(|name| SecondOpinion::open(name, &Models::new([model.clone()]))).transpose()?;
    let weights = read(&args.policy, |text| {
        if opinion.is_none() {
            Policy::parse(text)?;
        }
        Ok(Weights::parse(text, |_| true)?)
    })?;
    stages.begin("Reading the texts");
    let items: Vec<Vec<Item>> =
        plan.texts.iter().map(|entry| args.items(entry)).collect::<Result<_>>()?;
    let all = || plan.texts.iter().zip(&items);
    let checker = |entry: &Entry| {
        let own = entry.model.as_ref().map(|name| anyhow::Ok(Model::open(args.find(name)?)?));
        Ok(Checker(own.transpose()?.unwrap_or_else(|| model.clone()), opinion.clone()))
    };
    let checkers: Vec<Checker> = plan.texts.iter().map(checker).collect::<Result<_>>()?;
    let mut folds = Vec::new();
    if let Some(slips) = &plan.slips {
        let slips = read_counts(&args.find(slips)?)?;
        for own in 0..FOLDS {
            let counted =
                all().filter(|(entry, _)| entry.counted).flat_map(|(_, items)| fold(items, own));
            let others = without(slips.clone(), counted.flat_map(|item| &item.errors));
            folds.push(Checker(recounted(&model, &others)?, opinion.clone()));
        }
    }
    let mut texts = Vec::new();
    for ((entry, items), subject) in all().zip(&checkers) {
        match entry.counted && !folds.is_empty() {
            true => texts.extend(folds.iter().enumerate().map(|(own, subject)| Text {
                entry,
                items: fold(items, own),
                subject,
            })),
            false => texts.push(Text { entry, items, subject }),
        }
    }

    let (mut fitter, failed) =
        (Fitter::new(weights, &texts), |error| anyhow!("{}: {error}", args.plan.display()));
    fitter.run(&plan.budgets, |stage| stages.begin(stage)).map_err(failed)?;
    let mended = fitter.mended().map_err(failed)?;
    stages.clear();
    for (entry, shares) in mended {
        let [in_context, spelling] = shares.map(percent);
        output::note(format_args!(
            "{}: mended {in_context} in context, and {spelling} in spelling",
            entry.path.display()
        ));
    }
    let heading =
        "# Fitted by `motjuste experiment policy`. docs/architecture.md says what the names mean.";
    Ok(write!(output::stdout(), "{heading}\n{:.2}", fitter.weights)?)
}
