//! Checking a document, and placing each finding in its source.

use std::sync::Arc;

use confusables::CheckOptions;
use corpora::Locator;

use crate::code::Code;
use crate::directives::Silenced;
use crate::{Action, Error, Finding, Kind, Markup, Model, Notice, Sensitivity};

/// Short of this confidence, a string that the document's code or links also have is a name.
const BEYOND_DOUBT: f32 = 0.95;

/// What a check found, and what it could not look at.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The wrong words, in order.
    pub findings: Vec<Finding>,
    /// The parts that were not checked.
    pub notices: Vec<Notice>,
}

/// The work of checking one document, kept for [`Checker::report_cached`] to use after an edit.
#[derive(Default)]
pub struct Cache {
    made_with: Option<(Model, CheckOptions)>,
    evidence: confusables::Cache,
}

/// Checks documents with options.
///
/// ```
/// use motjuste::{Markup, Model, Sensitivity};
///
/// let model = Model::english();
/// let checker = model.checker().markup(Markup::Markdown).sensitivity(Sensitivity::Low);
/// let findings = checker.check("Run `teh` to see *teh* result of teh command.")?;
/// assert!(findings.iter().all(|finding| finding.column > 10));
/// # Ok::<(), motjuste::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Checker<'a> {
    model: &'a Model,
    markup: Markup,
    options: CheckOptions,
}

impl Model {
    /// The wrong words in plain text, in order. It fails only if the text is over 256 MB.
    pub fn check(&self, text: &str) -> Result<Vec<Finding>, Error> {
        self.checker().check(text)
    }

    /// A way to check with options.
    pub fn checker(&self) -> Checker<'_> {
        Checker { model: self, markup: Markup::Text, options: CheckOptions::default() }
    }
}

impl Checker<'_> {
    /// Reads documents as this markup, and not as plain text.
    pub fn markup(self, markup: Markup) -> Self {
        Checker { markup, ..self }
    }

    /// Trades false alarms for misses.
    pub fn sensitivity(mut self, sensitivity: Sensitivity) -> Self {
        self.options.sensitivity = sensitivity;
        self
    }

    /// Looks only for these kinds.
    pub fn kinds(mut self, kinds: impl IntoIterator<Item = Kind>) -> Self {
        self.options.kinds = kinds.into_iter().collect();
        self
    }

    /// Never objects to these words, in any case.
    pub fn accept(mut self, words: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let rules = &self.model.0.language.orthography;
        self.options
            .accepted
            .extend(words.into_iter().map(|word| rules.fold(word.as_ref().trim())));
        self
    }

    /// Keeps quiet the sets that have all of these members.
    pub fn silence(mut self, members: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let members: Vec<String> = members
            .into_iter()
            .map(|member| self.model.0.language.orthography.fold(member.as_ref().trim()))
            .collect();
        self.options.silenced.extend((!members.is_empty()).then_some(members));
        self
    }

    /// Gives each finding its reason.
    pub fn explain(mut self, explain: bool) -> Self {
        self.options.explain = explain;
        self
    }

    /// The wrong words in `text`, in order. It fails if the text is over 256 MB, or its markup is
    /// nested over 1,000 deep.
    pub fn check(&self, text: &str) -> Result<Vec<Finding>, Error> {
        Ok(self.report(text)?.findings)
    }

    /// As [`Checker::check`], and also says what was not checked.
    pub fn report(&self, text: &str) -> Result<Report, Error> {
        self.run(text, None)
    }

    /// As [`Checker::report`], and many times faster if the cache's last text was much the same.
    pub fn report_cached(&self, text: &str, cache: &mut Cache) -> Result<Report, Error> {
        let is_valid = |(model, options): &(Model, CheckOptions)| {
            Arc::ptr_eq(&model.0, &self.model.0) && *options == self.options
        };
        if !cache.made_with.as_ref().is_some_and(is_valid) {
            *cache = Cache {
                made_with: Some((self.model.clone(), self.options.clone())),
                ..Cache::default()
            };
        }
        self.run(text, Some(&mut cache.evidence))
    }

    fn run(&self, text: &str, cache: Option<&mut confusables::Cache>) -> Result<Report, Error> {
        let (prose, notices) = self.model.prose(text, self.markup)?;
        let (silenced, mut locator) =
            (Silenced::new(text, &prose.notes.comments), Locator::new(text));
        let mut code = Code::new(self.model, text, &prose);
        let place = |found: confusables::Finding| {
            let (span, is_plain) =
                (prose.source(found.span.clone()), prose.is_replaceable(found.span));
            let may_be_name = matches!(found.kind, Kind::NonWord | Kind::Merge)
                && found.confidence < BEYOND_DOUBT;
            if silenced.covers(span.start) || (may_be_name && code.has(&text[span.clone()])) {
                return None;
            }
            let (start, end) = (locator.locate(span.start), locator.locate(span.end));
            // Replacing a word with markup or a line break inside it would take those along.
            let is_replaceable = is_plain && start.line == end.line;
            Some(Finding {
                line: start.line,
                column: start.column,
                end_line: end.line,
                end_column: end.column,
                word: text[span.clone()].to_owned(),
                span,
                suggestions: found.suggestions,
                kind: found.kind,
                confidence: (found.confidence * 1e4).round() / 1e4,
                action: if is_replaceable { found.action } else { Action::Flag },
                set: found.set,
                explanation: found.explanation,
            })
        };
        // A footnote is read after the sentence that it stands in.
        let mut found = self.model.0.proofreader.check(prose.text(), &self.options, cache);
        found.sort_by_cached_key(|found| prose.source(found.span.clone()).start);
        Ok(Report { findings: found.into_iter().filter_map(place).collect(), notices })
    }
}
