//! What can be done about a finding.

use lsp_types::{CodeActionContext, Diagnostic, Range, TextEdit};
use motjuste::{Action, Checker, Finding};
use serde_json::{Value, json};

use super::document::{Document, difference};

/// The commands that the server carries out.
pub const ACCEPT: &str = "motjuste.accept";
pub const SILENCE: &str = "motjuste.silence";
pub const APPLY: &str = "motjuste.apply";

pub const FIX_ALL: &str = "source.fixAll.motjuste";
pub const QUICK_FIX: &str = "quickfix";

/// A selection may take in a whole document, and no menu can show that.
const MOST_FINDINGS: usize = 8;

enum Deed {
    Edit(Vec<TextEdit>),
    /// A command, and the entry that it is to add.
    Command(&'static str, String),
}

pub struct Offer {
    title: String,
    deed: Deed,
    kind: &'static str,
    diagnostic: Option<Diagnostic>,
    is_preferred: Option<bool>,
}

impl Offer {
    fn new(title: impl Into<String>, deed: Deed) -> Offer {
        Offer { title: title.into(), deed, kind: QUICK_FIX, diagnostic: None, is_preferred: None }
    }

    /// As a bare command, for an editor that knows no code actions.
    pub fn to_command(&self, document: &Document) -> Value {
        let (command, arguments) = match &self.deed {
            Deed::Edit(edits) => (APPLY, json!([document.uri, document.version, edits])),
            Deed::Command(command, entry) => (*command, json!([document.uri, entry])),
        };
        json!({ "title": self.title, "command": command, "arguments": arguments })
    }

    pub fn to_action(&self, document: &Document) -> Value {
        let mut action = json!({ "title": self.title, "kind": self.kind });
        match &self.deed {
            Deed::Edit(edits) => action["edit"] = json!({ "changes": { &document.uri.0: edits } }),
            Deed::Command(..) => action["command"] = self.to_command(document),
        }
        if let Some(diagnostic) = &self.diagnostic {
            action["diagnostics"] = json!([diagnostic]);
        }
        if let Some(is_preferred) = self.is_preferred {
            action["isPreferred"] = is_preferred.into();
        }
        action
    }
}

fn for_finding(document: &Document, finding: &Finding, has_config: bool) -> Vec<Offer> {
    let replacing = |(rank, word): (usize, &String)| {
        let deed = Deed::Edit(vec![document.edit(&finding.span, word)]);
        Offer {
            is_preferred: Some(rank == 0),
            ..Offer::new(format!("Replace with \"{word}\""), deed)
        }
    };
    let mut offers: Vec<_> = finding.replacements().iter().enumerate().map(replacing).collect();
    if has_config && finding.is_one_word() {
        let word = &finding.word;
        offers.push(Offer::new(format!("Accept \"{word}\""), Deed::Command(ACCEPT, word.clone())));
    }
    if let Some(set) = finding.set.as_ref().filter(|_| has_config) {
        offers.push(Offer::new(
            format!("Silence {}", set.join("/")),
            Deed::Command(SILENCE, set.join(", ")),
        ));
    }
    offers.iter_mut().for_each(|offer| offer.diagnostic = Some(document.diagnostic(finding)));
    offers
}

fn ignoring(document: &Document, checker: &Checker, finding: &Finding) -> Option<Offer> {
    let (at, comment) = checker.ignore_line(&document.text, finding)?;
    Some(Offer::new("Ignore this line", Deed::Edit(vec![document.edit(&(at..at), &comment)])))
}

/// What `check --fix` would do, as an edit for each line that it changes.
fn fixing(document: &mut Document, checker: &Checker) -> Option<Offer> {
    document.findings.iter().find(|finding| finding.action == Action::Fix)?;
    let fixed = checker.fix_cached(&document.text, &mut document.cache);
    let fixed = fixed.ok().filter(|fixed| fixed.corrections > 0)?.text;
    let (mut start, mut edits) = (0, Vec::new());
    let ends = ['\n', '\r'];
    for (old, new) in document.text.split_inclusive(ends).zip(fixed.split_inclusive(ends)) {
        if old != new {
            let (span, text) = difference(old, new);
            edits.push(document.edit(&(start + span.start..start + span.end), text));
        }
        start += old.len();
    }
    Some(Offer::new("Fix all that is sure", Deed::Edit(edits)))
}

pub fn offer(
    document: &mut Document,
    checker: &Checker,
    has_config: bool,
    range: Range,
    context: &CodeActionContext,
) -> Vec<Offer> {
    let is_wanted = |kind: &str| {
        context
            .only
            .as_ref()
            .is_none_or(|only| only.iter().any(|one| kind.starts_with(one.as_str())))
    };
    let span = document.byte(range.start)..document.byte(range.end);
    let touched =
        || document.findings_in(span.clone()).take(MOST_FINDINGS).filter(|_| is_wanted(QUICK_FIX));
    let mut offers: Vec<_> =
        touched().flat_map(|one| for_finding(document, one, has_config)).collect();
    offers.extend(touched().next().and_then(|first| ignoring(document, checker, first)));
    // Editors ask at each move of the cursor, and mostly there is nothing to offer.
    if touched().next().is_some() || (context.only.is_some() && is_wanted(FIX_ALL)) {
        let kind = if is_wanted(FIX_ALL) { FIX_ALL } else { QUICK_FIX };
        offers.extend(fixing(document, checker).map(|offer| Offer { kind, ..offer }));
    }
    offers
}
