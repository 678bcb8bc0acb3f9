//! The steps of fitting.

use confusables::{Cache, CheckOptions, Finding, Name, Sensitivity, Weighed, Weights};
use corpora::tools::Item;
use language::choice::{Choices, Linear};
use language::register::{SIGNS, Signs};
use rayon::prelude::*;

use super::document::{Document, Label};
use super::plan::{Budget, Entry, Sort};

pub type Error = Box<dyn std::error::Error + Send + Sync>;

/// What is being fitted: a model's decision, or a second opinion on it.
pub trait Subject: Sync {
    /// The signs of each block of a text.
    fn signs(&self, text: &str) -> Vec<Signs>;
    /// The candidates at each doubtful place of a text.
    fn candidates(&self, weights: &Weights, text: &str) -> Result<Vec<Vec<Weighed>>, Error>;
    /// The findings in a text.
    fn findings(
        &self,
        weights: &Weights,
        text: &str,
        options: &CheckOptions,
        cache: &mut Cache,
    ) -> Result<Vec<Finding>, Error>;
}

/// The paragraphs of an entry of the plan, or some of them, with what checks them.
pub struct Text<'a> {
    pub entry: &'a Entry,
    pub items: &'a [Item],
    pub subject: &'a dyn Subject,
}

/// One document of a text, with the evidence of its last check.
struct Part<'a> {
    entry: &'a Entry,
    subject: &'a dyn Subject,
    document: Document<'a>,
    words: usize,
    cache: Cache,
    /// Its findings under the latest weights, and whether each is true.
    found: Vec<(Finding, bool)>,
}

/// The most weights that can be regressed, and one more for the model's own log odds.
const COLUMNS: usize = 128;

/// A manual that is taken for prose gets false alarms, and prose that is taken for a manual only misses.
/// So once the budgets are met, the log odds of prose are lowered by this much.
const CAUTION: f32 = 2.0;

const GROUPS: [&str; 2] = ["context", "spelling"];

/// Whether a weight is fitted by regression, and not by false alarms or by hand.
fn is_regressed(name: &Name) -> bool {
    !matches!(name.scope, "threshold" | "register")
        && !matches!(name.term, "allowance" | "credit" | "beyond_question")
}

pub struct Fitter<'a> {
    pub weights: Weights,
    parts: Vec<Part<'a>>,
    /// The group of each scope that has been met.
    groups: Vec<[&'static str; 2]>,
}

impl<'a> Fitter<'a> {
    /// Starts from some weights. Their names say which are to be fitted.
    pub fn new(weights: Weights, texts: &[Text<'a>]) -> Self {
        const PARAGRAPHS: usize = 600;
        let parts = texts.iter().flat_map(|&Text { entry, items, subject }| {
            items.chunks(PARAGRAPHS).map(Document::new).map(move |document| Part {
                entry,
                subject,
                words: document.words(),
                document,
                cache: Cache::default(),
                found: Vec::new(),
            })
        });
        Fitter { weights, parts: parts.collect(), groups: Vec::new() }
    }

    /// Takes every step, and tells the name of each as it begins.
    pub fn run(&mut self, budgets: &[Budget], tell: impl Fn(&str)) -> Result<(), Error> {
        tell("Telling manuals from prose");
        self.fit_register();
        tell("Regressing the weights");
        self.regress()?;
        tell("Calibrating");
        // Carelessness hangs on the calibration, so that is repeated.
        for _ in 0..3 {
            self.check(|entry| entry.reviewed)?;
            GROUPS.into_iter().for_each(|group| self.calibrate(group));
        }
        tell("Setting the thresholds");
        self.check(|entry| entry.pool.is_some())?;
        // Each sort of text is partly taken for the other, so the budgets bear on each other.
        budgets.iter().cycle().take(4 * budgets.len()).try_for_each(|budget| self.meet(budget))?;
        let bias = |name: &Name| (name.scope, name.term) == ("register", "bias");
        self.weights.iter_mut().filter(|one| bias(&one.0)).for_each(|one| *one.1 -= CAUTION);
        Ok(())
    }

    /// Learns from whole documents and from lone paragraphs, since users check both.
    fn fit_register(&mut self) {
        const OF_EACH_DOCUMENT: usize = 20;
        let examples = |part: &Part| {
            let (Document { text, items, .. }, signs) =
                (&part.document, |text| part.subject.signs(text));
            let mut all = crate::scores::spread(signs(text), OF_EACH_DOCUMENT);
            all.extend(
                items
                    .iter()
                    .step_by(items.len().div_ceil(OF_EACH_DOCUMENT))
                    .map(|item| signs(&item.text)[0]),
            );
            all
        };
        let mut choices = Choices::default();
        for sort in [Sort::Manual, Sort::Prose] {
            let all: Vec<Signs> = self
                .parts
                .par_iter()
                .filter(|part| part.entry.sort == sort)
                .flat_map_iter(examples)
                .collect();
            let (answer, importance) =
                ((sort == Sort::Prose).then_some(0), 1000.0 / all.len() as f32);
            all.into_iter().for_each(|signs| choices.push_weighted([signs], answer, importance));
        }
        let Linear(fitted) = Linear::new(&[]).refit(&choices, 0.01);
        for (name, weight) in self.weights.iter_mut().filter(|(name, _)| name.scope == "register") {
            *weight = SIGNS.iter().position(|sign| *sign == name.term).map_or(0.0, |at| fitted[at]);
        }
    }

    fn regress(&mut self) -> Result<(), Error> {
        /// A stronger ridge holds back the evidence that is never wrong, such as a counted misspelling.
        const RIDGE: f64 = 0.1;
        let names = Vec::from_iter(self.weights.iter().map(|one| one.0).filter(is_regressed));
        if names.len() >= COLUMNS {
            return Err(format!("no more than {} weights can be fitted", COLUMNS - 1).into());
        }
        let row = |one: &Weighed| {
            let term =
                |wanted| one.terms.iter().find(|term| term.0 == wanted).map_or(0.0, |term| term.1);
            let mut row = [0.0; COLUMNS];
            for (column, name) in
                row[1..].iter_mut().zip(&names).filter(|(_, name)| one.scopes.contains(&name.scope))
            {
                *column = name.share(one.prose) * term(name.term);
            }
            row[0] = term("log_odds");
            row
        };
        let examples = |Part { entry, subject, document, .. }: &Part| {
            let (mut choices, mut scopes) = (Choices::default(), Vec::new());
            for place in subject.candidates(&self.weights, &document.text)? {
                let labels = Vec::from_iter(
                    place.iter().map(|one| document.label(&one.span, &one.suggestion)),
                );
                let mending = (0..place.len()).filter(|&at| labels[at] == Label::Mends);
                let answer =
                    mending.max_by(|&a, &b| place[a].terms[0].1.total_cmp(&place[b].terms[0].1));
                let is_wanted = entry
                    .only
                    .as_ref()
                    .is_none_or(|only| place.iter().any(|one| one.scopes.contains(&&**only)));
                let importance = match answer {
                    Some(_) => entry.mistakes,
                    None if labels.iter().all(|&label| label == Label::Right) => entry.right,
                    None => 0.0,
                };
                if is_wanted && importance > 0.0 {
                    choices.push_weighted(place.iter().map(row), answer, importance);
                    scopes.extend(place.iter().map(|one| one.scopes));
                }
            }
            Ok((choices, scopes))
        };
        let weighed =
            self.parts.par_iter().filter(|part| part.entry.mistakes + part.entry.right > 0.0);
        let (choices, scopes): (Vec<_>, Vec<_>) =
            weighed.map(examples).collect::<Result<_, Error>>()?;
        self.groups = Vec::from_iter(std::collections::BTreeSet::from_iter(scopes.concat()));
        let Linear(fitted) =
            Linear::new(&[1.0]).refit(&Choices::concat(choices.into_par_iter()), RIDGE);
        let regressed = self.weights.iter_mut().filter(|(name, _)| is_regressed(name));
        regressed.zip(&fitted[1..]).for_each(|((_, weight), fitted)| *weight = *fitted);
        GROUPS
            .iter()
            .for_each(|group| self.weights.add(&format!("{group}.log_odds"), fitted[0] - 1.0));
        Ok(())
    }

    /// Checks some of the texts, down to odds well below any threshold.
    fn check(&mut self, is_wanted: impl Fn(&Entry) -> bool + Sync) -> Result<(), Error> {
        const LEEWAY: f32 = 2.0;
        let options = CheckOptions { sensitivity: Sensitivity::High, ..CheckOptions::default() };
        let mut eager = self.weights.clone();
        eager.add("threshold.high", -LEEWAY);
        self.parts.par_iter_mut().filter(|part| is_wanted(part.entry)).try_for_each(|part| {
            let Part { subject, document, cache, .. } = part;
            let judge = |mut found: Finding| {
                found
                    .odds
                    .iter_mut()
                    .for_each(|odds| odds.leads[Sensitivity::High as usize] -= LEEWAY);
                let is_true = document.label(&found.span, &found.suggestions[0]) >= Label::Touches;
                (found, is_true)
            };
            part.found = subject
                .findings(&eager, &document.text, &options, cache)?
                .into_iter()
                .map(judge)
                .collect();
            Ok(())
        })
    }

    /// Scales and shifts the log odds of a group, so that its surest findings are true as often as they
    /// claim. Each text has an equal say, since they differ in how well they were edited.
    fn calibrate(&mut self, group: &str) {
        let words_a_finding = if group == "context" { 600 } else { 2500 };
        let mut choices = Choices::default();
        for text in self
            .parts
            .chunk_by(|a, b| std::ptr::eq(a.entry, b.entry))
            .filter(|text| text[0].entry.reviewed)
        {
            let found = text
                .iter()
                .flat_map(|part| &part.found)
                .filter(|(one, _)| one.kind.group() == group);
            let scored = found.filter_map(|(one, is_true)| {
                one.odds.as_ref().map(|odds| (odds.log_odds, (odds, *is_true)))
            });
            let most = text.iter().map(|part| part.words).sum::<usize>() / words_a_finding;
            for (odds, is_true) in language::choice::best(scored, most) {
                choices.push_weighted(
                    [[odds.log_odds, 1.0, odds.prose]],
                    is_true.then_some(0),
                    300.0 / most as f32,
                );
            }
        }
        let Linear([slope, bias, in_prose]) = Linear::new(&[1.0]).refit(&choices, 0.1);
        let is_own = |scope: &str| scope == group || self.groups.contains(&[scope, group]);
        let own =
            self.weights.iter_mut().filter(|(name, _)| is_regressed(name) && is_own(name.scope));
        own.for_each(|(_, weight)| *weight *= slope);
        self.weights.add(&format!("{group}.log_odds"), slope - 1.0);
        self.weights.add(&format!("{group}.bias"), bias);
        if in_prose != 0.0 {
            self.weights.add(&format!("prose.{group}.bias"), in_prose);
        }
    }

    /// Moves a budget's weight until its false alarms are those allowed.
    fn meet(&mut self, Budget { weight, pool, scope, alarms }: &Budget) -> Result<(), Error> {
        /// The furthest that a weight is moved at a time.
        const FURTHEST: f32 = 8.0;
        let unknown = || format!("no budget can set {weight:?}");
        let name = Name::parse(weight).ok_or_else(unknown)?;
        // The thresholds that the weight bears on, in the order low, normal, high and fix, and which way.
        let (levels, direction) = match (name.scope, name.term) {
            ("threshold", "low") => (0..1, -1.0),
            ("threshold", "normal") => (1..2, -1.0),
            ("threshold", "high") => (2..3, -1.0),
            ("threshold", "fix") => (3..4, -1.0),
            (_, "allowance") => (0..3, 1.0),
            (_, "credit") => (3..4, 1.0),
            _ => return Err(unknown().into()),
        };
        let level = if levels.len() > 1 { Sensitivity::Normal as usize } else { levels.start };
        let is_in = |scope: &str, found: &Finding| {
            found
                .odds
                .as_ref()
                .is_some_and(|odds| [odds.source, found.kind.group()].contains(&scope))
        };
        let share = |found: &Finding| match &found.odds {
            Some(odds) if name.scope == "threshold" || is_in(name.scope, found) => {
                name.share(odds.prose)
            }
            _ => 0.0,
        };
        let pooled = || self.parts.iter().filter(|part| part.entry.pool.as_ref() == Some(pool));
        let allowed = alarms * pooled().map(|part| part.words).sum::<usize>() as f32 / 1000.0;
        let alarms = pooled()
            .flat_map(|part| &part.found)
            .filter(|(found, is_true)| !is_true && is_in(scope, found));
        // How far each false alarm would have to be helped to pass.
        let needs = alarms.filter_map(|(found, _)| {
            let odds = found.odds.as_ref()?;
            Some(-odds.leads.get(level).copied().or(odds.lead_for_fix)? / share(found).max(1e-6))
        });
        let mut needs = Vec::from_iter(needs);
        needs.sort_by(f32::total_cmp);
        let lacking =
            || format!("the pool {pool:?} has too few findings of {scope:?} to set {weight}");
        let help = needs.get(allowed as usize).ok_or_else(lacking)?.clamp(-FURTHEST, FURTHEST);
        self.weights.add(weight, direction * help);
        for (found, _) in self.parts.iter_mut().flat_map(|part| &mut part.found) {
            let help = help * share(found);
            let Some(odds) = &mut found.odds else { continue };
            let leads = odds.leads.iter_mut().chain(&mut odds.lead_for_fix);
            leads.skip(levels.start).take(levels.len()).for_each(|lead| *lead += help);
        }
        Ok(())
    }

    /// For each text with marked mistakes, the shares that are mended in context and in spelling, when
    /// each paragraph is checked alone. Its slips are not among the counts, but it was fitted on.
    pub fn mended(&self) -> Result<Vec<(&Entry, [f32; 2])>, Error> {
        let count = |part: &Part| {
            let mut tally = [[0; 2]; 2];
            for item in part.document.items.chunks(1).filter(|item| !item[0].errors.is_empty()) {
                let (document, error) = (Document::new(item), &item[0].errors[0]);
                let found = part.subject.findings(
                    &self.weights,
                    &document.text,
                    &CheckOptions::default(),
                    &mut Cache::default(),
                )?;
                let own = &mut tally[usize::from(error.class.as_deref() == Some("spelling"))];
                own[0] += u32::from(
                    found
                        .iter()
                        .any(|one| document.label(&one.span, &one.suggestions[0]) == Label::Mends),
                );
                own[1] += 1;
            }
            Ok::<_, Error>(tally)
        };
        let texts = self.parts.chunk_by(|a, b| std::ptr::eq(a.entry, b.entry));
        let shares = |text: &'_ [Part<'a>]| {
            let tallies: Vec<_> = text.par_iter().map(count).collect::<Result<_, _>>()?;
            let sum = |group: usize, at: usize| {
                tallies.iter().map(|tally| tally[group][at]).sum::<u32>() as f32
            };
            Ok((text[0].entry, [0, 1].map(|group| sum(group, 0) / sum(group, 1))))
        };
        texts
            .filter(|text| text[0].entry.mistakes > 0.0 && text[0].entry.right == 0.0)
            .map(shares)
            .collect()
    }
}
