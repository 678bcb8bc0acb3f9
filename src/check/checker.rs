//! [`Checker`], which takes a document through each step of a check.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use confusables::CheckOptions;
use corpora::{Doubt, Locator};

use crate::check::code::Code;
use crate::check::commit;
use crate::check::context::Context;
use crate::check::filters::{Directives, Filters, Subject, Wanted, Words};
use crate::check::opinion::Consultation;
use crate::check::permit::Permit;
use crate::check::reading::Reading;
use crate::check::refusal::NoFixReason;
use crate::check::spans::Spans;
use crate::check::suspects::{Search, Suspect};
use crate::{
    Action, Baseline, Error, FileInfo, Finding, Kind, Markup, Method, Model, Notice, Origin,
    Refusal, SecondOpinion, Sensitivity, Unanswered, Variant,
};

/// What a check found, and what it could not look at.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The wrong words, in order.
    pub findings: Vec<Finding>,
    /// The parts that were not checked.
    pub notices: Vec<Notice>,
    /// How many findings were left out because the baseline has them.
    pub known: usize,
    /// How many of the baseline's entries for the file no longer match.
    pub stale: usize,
    /// What is left to ask a second opinion, if the checker [defers](Checker::defer) that.
    pub unanswered: Option<Unanswered>,
}

/// The work of checking one document, kept for [`Checker::report_cached`] to use after an edit.
#[derive(Default)]
pub struct Cache {
    made_with: Option<(Model, CheckOptions)>,
    evidence: confusables::Cache,
}

impl Cache {
    /// The evidence that was gathered with this model and these options. Any other is dropped.
    fn evidence(&mut self, model: &Model, options: &CheckOptions) -> &mut confusables::Cache {
        let is_valid = |(old, old_options): &(Model, CheckOptions)| {
            Arc::ptr_eq(&old.0, &model.0) && old_options == options
        };
        if !self.made_with.as_ref().is_some_and(is_valid) {
            *self = Cache { made_with: Some((model.clone(), options.clone())), ..Cache::default() };
        }
        &mut self.evidence
    }
}

/// Checks documents with options.
///
/// ```
/// use motjuste::{Markup, Model, Sensitivity};
///
/// let model = Model::english();
/// let checker = model.checker().markup(Markup::Markdown).sensitivity(Sensitivity::Low);
/// let findings = checker.check("Run `beleive` to recieve the result.")?;
/// assert_eq!(findings.iter().map(|finding| &finding.word).collect::<Vec<_>>(), ["recieve"]);
/// # Ok::<(), motjuste::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Checker<'a> {
    model: &'a Model,
    markup: Option<Markup>,
    pub(crate) file: Option<FileInfo>,
    stripped: Spans,
    /// What starts a comment in a commit message, if that is not `#`.
    pub(crate) comment_marker: Option<String>,
    options: CheckOptions,
    pub(crate) filters: Filters,
    opinion: Option<SecondOpinion>,
    defers: bool,
    wants_unknown_words: bool,
}

impl Model {
    /// The wrong words in plain text, in order. It fails only if the text is over 256 MB.
    pub fn check(&self, text: &str) -> Result<Vec<Finding>, Error> {
        self.checker().check(text)
    }

    /// A way to check with options.
    pub fn checker(&self) -> Checker<'_> {
        let (markup, file, stripped, comment_marker) = Default::default();
        let (options, filters, opinion, defers, wants_unknown_words) = Default::default();
        Checker {
            model: self,
            markup,
            file,
            stripped,
            comment_marker,
            options,
            filters,
            opinion,
            defers,
            wants_unknown_words,
        }
    }
}

impl Checker<'_> {
    /// Reads documents as this markup, and not as plain text or as their file's name says.
    pub fn markup(self, markup: Markup) -> Self {
        Checker { markup: Some(markup), ..self }
    }

    /// Says which file the text is from. That tells how to read it, whether it may be fixed, and
    /// which entries of a baseline are its own.
    pub fn file(self, file: &FileInfo) -> Self {
        Checker { file: Some(file.clone()), ..self }
    }

    /// Says where you have taken markup out of the text, by the bytes that stand in for it. A span
    /// may be empty. No [replacement](Finding::replacements) will reach across one. This is for
    /// checking only, since fixing moves the text.
    pub fn stripped(self, spans: impl IntoIterator<Item = Range<usize>>) -> Self {
        Checker { stripped: spans.into_iter().collect(), ..self }
    }

    /// Trades false alarms for misses.
    pub fn sensitivity(mut self, sensitivity: Sensitivity) -> Self {
        self.options.sensitivity = sensitivity;
        self
    }

    /// Looks only for these kinds. To name [`Kind::Unknown`], which [`Kind::ALL`] lacks, is to ask for
    /// [unknown words](Checker::unknown_words).
    pub fn kinds(mut self, kinds: impl IntoIterator<Item = Kind>) -> Self {
        self.options.kinds = kinds.into_iter().collect();
        self
    }

    /// Also reports every other word that the model lacks, as [`Kind::Unknown`], whatever the
    /// [kinds](Checker::kinds). Such a finding is never fixed, and may have no suggestion.
    pub fn unknown_words(self, wants_unknown_words: bool) -> Self {
        Checker { wants_unknown_words, ..self }
    }

    /// Says which parts of the model judge.
    pub fn method(mut self, method: Method) -> Self {
        self.options.method = method;
        self
    }

    /// Has a pretrained model judge the doubtful places, which finds more and raises fewer false alarms.
    /// [`Method::Igtree`] does without it.
    pub fn second_opinion(self, opinion: &SecondOpinion) -> Self {
        Checker { opinion: Some(opinion.clone()), ..self }
    }

    /// Does not wait for a second opinion, as an editor must not. A place that it has yet to judge is
    /// found as it would be without one, and is not fixed. Answer [`Report::unanswered`] on another
    /// thread, and check again.
    pub fn defer(self, defers: bool) -> Self {
        Checker { defers, ..self }
    }

    /// Never objects to these words and phrases in any case, nor to their plurals and possessives.
    pub fn accept(mut self, words: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.filters.words.push(Arc::new(Words::from_iter(words)));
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

    /// Suggests one region's spellings, and reports those of the other as [`Kind::Variant`].
    pub fn variant(mut self, variant: Variant) -> Self {
        self.filters.variant = Some(variant);
        self
    }

    /// Leaves out the findings that a baseline has for the [`file`](Checker::file).
    pub fn baseline(mut self, baseline: &Baseline) -> Self {
        self.filters.baseline = Some(baseline.clone());
        self
    }

    /// Reports and fixes only on the lines that differ from an `earlier` text of the document. A slip
    /// that a change creates on the line beside it is reported too, and not fixed.
    pub fn since(mut self, earlier: &str) -> Self {
        self.filters.earlier = Some(earlier.into());
        self
    }

    /// Gives each finding its reason, and says why a sure one is not fixed.
    pub fn explain(mut self, explain: bool) -> Self {
        self.options.explain = explain;
        self
    }

    /// The wrong words in `text`, in order. It fails if the text is over 256 MB, its markup is
    /// nested over 1,000 deep, or a variant is asked of an English model that cannot tell them.
    pub fn check(&self, text: &str) -> Result<Vec<Finding>, Error> {
        Ok(self.report(text)?.findings)
    }

    /// As [`Checker::check`], and also says what was not checked.
    pub fn report(&self, text: &str) -> Result<Report, Error> {
        self.run(text, None)
    }

    /// As [`Checker::report`], and many times faster if the cache's last text was much the same.
    pub fn report_cached(&self, text: &str, cache: &mut Cache) -> Result<Report, Error> {
        self.run(text, Some(cache))
    }

    /// As [`Checker::report`], for [`Baseline::record`]. It adds the places that fall just short of a
    /// finding, and that an edit elsewhere in the document could make one.
    pub fn report_for_baseline(&self, text: &str) -> Result<Report, Error> {
        let mut report = self.report(text)?;
        let found: Spans = report.findings.iter().map(|one| one.span.clone()).collect();
        let doubts = self.clone().sensitivity(Sensitivity::High).check(text)?.into_iter();
        let latent = doubts.filter(|one| !found.touch(&one.span));
        report.findings.extend(latent.map(|one| Finding { is_latent: true, ..one }));
        report.findings.sort_by_key(|one| one.span.start);
        Ok(report)
    }

    fn is_zipped(&self) -> bool {
        self.file.as_ref().is_some_and(|file| corpora::read::is_zipped(file.path()))
    }

    pub(crate) fn markup_of(&self, text: &str) -> Markup {
        if self.is_zipped() {
            return Markup::Paragraphs;
        }
        self.markup.or_else(|| Some(self.file.as_ref()?.markup(text))).unwrap_or_default()
    }

    /// The text as its markup's reader takes it. Every byte keeps its offset.
    pub(crate) fn as_read<'t>(&self, text: &'t str) -> Cow<'t, str> {
        let marker = self.comment_marker.as_ref();
        marker.map_or(text.into(), |marker| commit::with_usual_comments(text, marker).into())
    }

    fn run(&self, text: &str, cache: Option<&mut Cache>) -> Result<Report, Error> {
        let text = &*self.as_read(text);
        let (model, file) = (self.model, self.file.as_ref());
        let reading = Reading::new(model, text, self.markup_of(text))?;
        let (code, directives) = (Code::new(model, &reading), Directives::new(&reading));
        let origin = Origin::of(file, text, reading.markup);
        let (reading, code, directives) = (&reading, &code, &directives);
        let subject = Subject { model, file, origin, reading, code, directives };

        let options =
            CheckOptions { accepted: self.filters.accepted(&subject), ..self.options.clone() };
        let opinion = self.opinion.as_ref().filter(|_| options.method != Method::Igtree);
        let changes = self.filters.changes(&subject);
        let opinion = opinion.map(|one| {
            Consultation::new(
                one,
                reading,
                changes.as_ref().map(|all| all.near.clone()),
                self.defers,
            )
        });
        let search = Search {
            model,
            prose: reading.prose.text(),
            options: &options,
            opinion: opinion.as_ref(),
        };
        let evidence = cache.map(|cache| match opinion {
            Some(_) => cache.evidence(model, &Consultation::widen(&options)),
            None => cache.evidence(model, &options),
        });
        let mut suspects = search.suspects(evidence);
        if self.wants_unknown_words || options.kinds.contains(&Kind::Unknown) {
            search.add_unknown_words(&mut suspects);
        }
        let Wanted { suspects, known, stale } =
            self.filters.filter(&subject, &options, changes.as_ref(), suspects)?;
        let unanswered = opinion.and_then(Consultation::unanswered);

        let has_known_type = self.markup.is_some() || file.is_none_or(|file| file.is_known(text));
        let permit = Permit {
            reading,
            code,
            directives,
            has_known_type,
            origin,
            is_zipped: self.is_zipped(),
            stripped: &self.stripped,
            generated_parts: OnceCell::new(),
        };
        let mut locator = Locator::new(text);
        let findings = suspects.into_iter().map(|one| self.place(one, &permit, &mut locator));
        let mut findings: Vec<Finding> = findings.collect();
        if let Some((changes, earlier)) = changes.zip(self.filters.earlier.as_deref()) {
            changes.drop_old(&mut findings, || self.doubts_in(earlier))?;
        }

        let mut notices = [&reading.notices[..], &directives.notices].concat();
        let is_unknown_code = !has_known_type && reading.markup.is_source();
        notices.extend(is_unknown_code.then_some(Notice::UnknownCode));
        Ok(Report { findings, notices, known, stale, unanswered })
    }

    /// All that the model doubts in the earlier text of the document.
    fn doubts_in(&self, earlier: &str) -> Result<Vec<Finding>, Error> {
        let filters = Filters { baseline: None, earlier: None, ..self.filters.clone() };
        let checker = Checker { filters, opinion: None, ..self.clone() };
        checker.sensitivity(Sensitivity::High).check(earlier)
    }

    /// A suspect as a finding in the source.
    fn place(&self, suspect: Suspect, permit: &Permit, locator: &mut Locator) -> Finding {
        let (reason, found) = (permit.grant(&suspect).err(), suspect.found);
        let Reading { source, prose, .. } = permit.reading;
        let span = prose.source(found.span.clone());
        let (start, end) = (locator.locate(span.start), locator.locate(span.end));
        let is_told = |reason: &NoFixReason| {
            self.options.explain && *reason != NoFixReason::Edit(confusables::NoFixReason::Unsure)
        };
        Finding {
            paragraph: permit.is_zipped.then_some(start.line),
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            word: source[span.clone()].to_owned(),
            span,
            suggestions: found.suggestions,
            kind: found.kind,
            confidence: (found.confidence * 1e4).round() / 1e4,
            action: if reason.is_none() { Action::Fix } else { Action::Flag },
            set: found.set,
            explanation: found.explanation,
            refusal: reason.filter(is_told).map(Refusal),
            has_markup_inside: reason == Some(NoFixReason::Place(Doubt::MarkupInside)),
            is_latent: false,
            context: Context::new(prose.text(), &found.span),
        }
    }
}
