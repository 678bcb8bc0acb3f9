//! Opening the models of earlier releases. No other file knows their formats.
//!
//! The small sections of an old model are written anew in memory, and laid over its file, which is
//! left as it is. The large ones are the same in every format, and stay mapped.
//!
//! | Format | What it lacks, or has besides |
//! |---|---|
//! | 1 | It has another decision, and no rates, phonics or orthography. |
//! | 1 and 2 | They have a fourth view of n-grams, a threshold for each set, and no policy. |
//! | 1 to 3 | They store weights and the rates of sources by position, and boosted trees. |
//!
//! `learn` and `refit` wrote their own version over sections of an older one. So each step asks
//! which sections a file has, and not which version it claims.

use confusables::estimate::{self, Plan};
use confusables::spelling::Spelling;
use confusables::{Decision, Policy};
use corpora::read::Slip;
use corpora::{Orthography, Tokenizer};
use igtree::Error;
use igtree::store::{Format, Reader, Writer};
use language::Language;

/// The first format that needs no migration.
const BY_NAME: u32 = 4;

const SKIPPING_VIEW: &str = "ngrams.skipping";

/// The sections that no longer have a reader.
const RETIRED: [&str; 8] = [
    SKIPPING_VIEW,
    "pairs",
    "spelling.judges",
    "experts.calibration",
    "experts.choosers",
    "decision",
    "predictor",
    "memory.last",
];

/// Weights by position, and the questions and leaves of some boosted trees.
type Chooser = (Vec<f32>, Vec<([(u8, f32); 5], [f32; 32])>);

/// An expert's figures, and why it was silenced.
type Quality = ((u32, u32, u32, u32, f32, u32), Option<u32>);

/// An expert's chooser, its thresholds and its figures.
type Calibration = (Chooser, Vec<[f32; 4]>, Quality);

/// A model of any format, with the sections of today's.
pub(super) fn migrate(old: Reader) -> Result<Reader, Error> {
    if old.version() >= BY_NAME {
        return Ok(old);
    }
    let mut new = Writer::scratch();
    experts(&old, old.has(SKIPPING_VIEW), &mut new)?;
    predictor(&old, &mut new)?;
    match old.has("spelling.judges") {
        true => first_format(&old, &mut new)?,
        false => decision(&old, &mut new)?,
    }
    if old.has("memory.experts") {
        let format = Format::new(*b"\x89EXPRTS\n", 1, "a file of experts");
        let (own, mut changed) =
            (Reader::new(old.section("memory.experts")?, format)?, Writer::scratch());
        experts(&own, old.has(SKIPPING_VIEW), &mut changed)?;
        new.copy(&in_use(&own).patched(&changed.draft()?), "memory.")?;
    }
    Ok(in_use(&old).patched(&new.draft()?))
}

fn in_use(file: &Reader) -> Reader {
    file.filter(|name| !RETIRED.contains(&name))
}

/// Writes rows of weights under the `names` of their positions, which spaces part. The name `-`
/// drops a weight, and `+` adds it to that of `words`.
fn write_named(
    new: &mut Writer,
    section: &str,
    names: &str,
    rows: &[Vec<f32>],
) -> Result<(), Error> {
    let is_kept = |name: &&str| !matches!(*name, "-" | "+");
    let kept = Vec::from_iter(names.split(' ').filter(is_kept));
    let by_name = |row: &Vec<f32>| {
        let weight = |wanted: &str| {
            let is_wanted = |name| name == wanted || (name, wanted) == ("+", "words");
            names.split(' ').zip(row).filter(|one| is_wanted(one.0)).map(|one| one.1).sum::<f32>()
        };
        Vec::from_iter(kept.iter().copied().map(weight))
    };
    Ok(new.value(section, &(&kept, Vec::from_iter(rows.iter().map(by_name))))?)
}

/// What [`write_named`] is to do with a weight of the fourth view, which meant nothing without it.
fn skipping(has_view: bool) -> &'static str {
    if has_view { "+" } else { "-" }
}

fn experts(old: &Reader, has_view: bool, new: &mut Writer) -> Result<(), Error> {
    // The first byte was one of eight levels of evidence, of which the lowest is the pure IGTree.
    let mut header = old.section("experts")?.to_vec();
    header.iter_mut().take(1).for_each(|level| *level = u8::from(*level == 0));
    new.section("experts", &header)?;

    let calibration: Option<Vec<Calibration>> = old.optional("experts.calibration")?;
    let (choosers, qualities): (Vec<Chooser>, Vec<Quality>) = match calibration {
        Some(all) => all.into_iter().map(|(chooser, _, quality)| (chooser, quality)).unzip(),
        None => (old.value("experts.choosers")?, old.value("experts.quality")?),
    };
    new.value("experts.quality", &Vec::from_iter(qualities.into_iter().map(|one| one.0)))?;
    let skipping = skipping(has_view);
    let names =
        format!("tree regression words fine coarse {skipping} - log_count tree_choice network");
    let rows = Vec::from_iter(choosers.into_iter().map(|one| one.0));
    write_named(new, "experts.rankers", &names, &rows)
}

fn predictor(old: &Reader, new: &mut Writer) -> Result<(), Error> {
    const FEATURES: &str = "log_odds bias words fine coarse - seen_after context_depth log_rest \
        log_count recent recent_after_one recent_after_two recency recent_followers - content_word \
        word capital";
    let (parts, (mut weights, _)): ([f32; 6], Chooser) = old.value("predictor")?;
    if let [_, bias, _, _, _, of_view, ..] = &mut weights[..]
        && !old.has(SKIPPING_VIEW)
    {
        // Without the view, its feature was a constant.
        *bias += *of_view * 0.01f32.ln();
    }
    let skipping = skipping(old.has(SKIPPING_VIEW));
    let names = format!("words fine coarse {skipping} recent recent_after");
    write_named(new, "predictor.parts", &names, &[parts.into()])?;
    write_named(new, "predictor.ranker", FEATURES, &[weights])
}

fn decision(old: &Reader, new: &mut Writer) -> Result<(), Error> {
    const SOURCES: &str =
        "set neighbour ending counted missing extra doubled misspelling merge split";
    let (totals, of_sets): ([f32; 10], Vec<Vec<f32>>) = old.value("rates")?;
    new.value("rates", &(Vec::from_iter(SOURCES.split(' ').zip(totals)), of_sets))?;

    type Row = Vec<f32>;
    let (mut features, biases, outputs, thresholds): (Vec<(String, Row)>, Row, Row, [f32; 4]) =
        old.value("decision")?;
    let of_view = features.extract_if(.., |(name, _)| name == "skipping_margin").next();
    let of_words = features.iter_mut().find(|(name, _)| name == "words_margin");
    if let Some(((_, of_view), (_, of_words))) = of_view.zip(of_words)
        && old.has(SKIPPING_VIEW)
    {
        of_words.iter_mut().zip(of_view).for_each(|(weight, more)| *weight += more);
    }
    new.value("decision.ranker", &(features, biases, outputs))?;
    new.value("decision.thresholds", &thresholds)?;

    let Some(policy) = old.optional::<String>("policy")? else {
        return Ok(Policy::plain().write(new)?);
    };
    let lines = policy.split_inclusive('\n').filter(|line| !line.contains(".skipping_margin"));
    Ok(new.value("policy", &String::from_iter(lines))?)
}

/// Estimates rates from the model's own words, and gives it a noisy channel for a decision.
fn first_format(old: &Reader, new: &mut Writer) -> Result<(), Error> {
    /// More words than this would keep the user waiting.
    const WORDS: u32 = 20_000;
    let tokenizer: Tokenizer = old.value("lexicon")?;
    new.value("orthography", &Orthography::new(tokenizer, None))?;
    new.section("spelling.phonics", include_bytes!("migrate.phonics.txt"))?;
    let file = old.filter(|name| !name.starts_with("memory")).patched(&new.draft()?);
    let (language, spelling) = (Language::open(&file)?, Spelling::open(&file)?);
    let sets = confusables::experts::Experts::open(&file, &language)?.sets();
    // With no count at all, slips would be guessed from sounds, which these phonics are too rough for.
    let counted = &[Slip { wrong: String::new(), right: String::new(), count: Some(1) }];
    let plan =
        Plan { sets: &sets, are_sets_discovered: false, counted, most: usize::MAX, words: WORDS };
    estimate::learn(new, &language, &spelling, &plan)?;
    Ok(Decision::unfitted(Policy::plain()).write(new)?)
}
