//! Whether a finding may be fixed unasked.
//!
//! Reading is generous, and fixing is not: it needs a permit, which only [`Permit::grant`] gives.
//! The command, the servers and Python all use [`Checker`](crate::Checker), so they get one answer.

use std::cell::OnceCell;

use corpora::Doubt;

use crate::check::code::Code;
use crate::check::context;
use crate::check::file;
use crate::check::filters::Directives;
use crate::check::reading::Reading;
use crate::check::refusal::NoFixReason;
use crate::check::spans::Spans;
use crate::check::suspects::Suspect;
use crate::{Kind, Origin};

/// What is known of one document.
pub(crate) struct Permit<'a> {
    pub reading: &'a Reading<'a>,
    pub code: &'a Code<'a>,
    pub directives: &'a Directives,
    /// Whether its format was named or recognized, and not guessed.
    pub has_known_type: bool,
    pub origin: Origin,
    /// Whether it is the text of a `.docx`, `.odt` or `.epub` file.
    pub is_zipped: bool,
    /// Where the caller took markup out of it.
    pub stripped: &'a Spans,
    /// They are looked for when the first sure finding is met.
    pub generated_parts: OnceCell<Spans>,
}

fn require(holds: bool, otherwise: NoFixReason) -> Result<(), NoFixReason> {
    if holds { Ok(()) } else { Err(otherwise) }
}

/// Whether an edit is like that from `a` to `an`. Such words are in most strings and in most
/// sentences, so it says nothing that the code has one, or that the other is near.
fn is_change_of_article(word: &str, correction: &str) -> bool {
    let [word, correction] = [word, correction].map(corpora::fold);
    word.len().max(correction.len()) == 2
        && (word.starts_with(&correction) || correction.starts_with(&word))
}

impl Permit<'_> {
    /// Permits the first suggestion to be applied, or gives the first ground for refusal.
    pub fn grant(&self, Suspect { found, is_by_memory }: &Suspect) -> Result<(), NoFixReason> {
        let Reading { source, prose, .. } = self.reading;
        let (span, place) = (prose.source(found.span.clone()), prose.vouch(found.span.clone()));
        let word = &prose.text()[found.span.clone()];
        // These two come first, since they rule out even a suggestion that the writer picks.
        require(!self.is_zipped, NoFixReason::Zipped)?;
        let has_markup = place == Err(Doubt::MarkupInside) || self.stripped.touch(&span);
        require(!has_markup, NoFixReason::Place(Doubt::MarkupInside))?;

        // The edit.
        require(found.kind != Kind::Variant, NoFixReason::Regional)?;
        found.no_fix.map_or(Ok(()), |reason| Err(NoFixReason::Edit(reason)))?;
        require(!is_by_memory, NoFixReason::OnlyByMemory)?;
        // The file.
        require(self.origin == Origin::Written, NoFixReason::File(self.origin))?;
        require(self.has_known_type, NoFixReason::UnknownType)?;
        // The place.
        let generated = self
            .generated_parts
            .get_or_init(|| file::generated_parts(source, &prose.notes.comments));
        require(!generated.touch(&span), NoFixReason::GeneratedPart)?;
        place.map_err(NoFixReason::Place)?;
        require(!source[span].contains(['\n', '\r']), NoFixReason::LineBreak)?;
        // The word.
        require(!self.directives.name(word), NoFixReason::InDirective)?;
        let is_article = is_change_of_article(word, &found.suggestions[0]);
        require(is_article || !self.is_in_code(word, found.kind), NoFixReason::InCode)?;
        require(!self.is_beside_correction(found, is_article), NoFixReason::BesideCorrection)
    }

    fn is_in_code(&self, word: &str, kind: Kind) -> bool {
        let is_name = |word: &str| match self.reading.markup.is_source() {
            true => word.chars().all(char::is_alphabetic) && self.code.has(word),
            // Examples and links are full of ordinary words, but a document marks its names.
            false => self.code.quotes(word),
        };
        match (kind, word.split_once(' ')) {
            (Kind::NonWord | Kind::Merge, _) => self.code.project_has_outside_links(word),
            // Strings have most common words. Here one copy stays, and only a capital is lost.
            (Kind::Extra, Some((first, second))) => first != second.trim_start() && is_name(first),
            _ => word.split_whitespace().all(is_name),
        }
    }

    /// Whether the text may be speaking of the slip, as in `from seperate to separate`.
    fn is_beside_correction(&self, found: &confusables::Finding, is_article: bool) -> bool {
        let correction: Vec<String> = context::words(&found.suggestions[0]).collect();
        // A short word is often near by chance. Of two articles side by side, one must go.
        let reach = match found.suggestions[0].len() {
            _ if is_article => 1,
            ..5 => 3,
            _ => 6,
        };
        let prose = self.reading.prose.text();
        let sides = [
            context::before(prose, found.span.start, reach),
            context::after(prose, found.span.end, reach),
        ];
        let has_it = |side: &Vec<String>| {
            side.windows(correction.len().max(1)).any(|words| words == correction)
        };
        found.kind != Kind::Extra && sides.iter().any(has_it)
    }
}
