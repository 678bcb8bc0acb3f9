//! Whether a word stands in running text.
//!
//! No reader knows every extension of its format, nor every tool that reads comments. What it does
//! not know is left in the prose, where it shows as marks that sentences do not have, or as words
//! that make no sentence. So a place is vouched for only if the text around it has the shape of
//! prose. Shape is all that counts here, which lets the test serve every human language.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use super::Doubt;
use super::code::looks_like_code;
use crate::token::PLACEHOLDER;
use crate::word::{is_apostrophe, is_hyphen, is_invisible};

/// How many bytes of a paragraph are looked at on each side of a place.
const REACH: usize = 800;
/// A stray mark casts doubt on so many chunks on each side.
const NEIGHBOURS: usize = 2;

const OPENERS: &str = "([\"'“‘„‚«‹¿¡*_";
const CLOSERS: &str = ")]\"'”’“‘»›*_";
const STOPS: &str = ".!?…।؟";

/// What the text is from, which decides how much it must do to pass for a sentence.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Setting {
    /// Headings, cells and items are prose there, however short.
    #[default]
    Document,
    /// A few words there are as likely a name, a marker or an order to a tool.
    Comment,
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Word,
    /// Something else that sentences have: a number, a name, a path, a dash, a piece of code.
    Term,
    /// It has marks that only code and markup have.
    Stray,
}

/// What stands between two spaces.
struct Chunk<'t> {
    start: usize,
    text: &'t str,
    /// The text without the punctuation around it.
    core: &'t str,
    sort: Sort,
    starts_line: bool,
}

impl<'t> Chunk<'t> {
    fn new(start: usize, text: &'t str, starts_line: bool) -> Self {
        let is_trailing = |c| CLOSERS.contains(c) || STOPS.contains(c) || ",;:،".contains(c);
        let core = text.trim_start_matches(|c| OPENERS.contains(c)).trim_end_matches(is_trailing);
        let is_in_word = |c: char| {
            c.is_alphabetic()
                || is_apostrophe(c)
                || is_hyphen(c)
                || is_combining_mark(c)
                || is_invisible(c)
                || "–—".contains(c)
        };
        let is_bullet = starts_line && text.chars().all(|c| "-*+>#".contains(c));
        let is_operator = text.chars().all(|c| "*+^~#@$%:".contains(c)) || text.contains("%%");
        let is_key = text.starts_with('"') && text.ends_with("\":");
        let sort = if is_key {
            Sort::Stray
        } else if core.starts_with(char::is_alphabetic) && core.chars().all(is_in_word) {
            Sort::Word
        } else if !is_bullet && (is_operator || text.contains(['{', '}', '<', '>', '=', '|', '\\']))
        {
            Sort::Stray
        } else {
            Sort::Term
        };
        Chunk { start, text, core, sort, starts_line }
    }

    fn end(&self) -> usize {
        self.start + self.text.len()
    }

    fn last_mark(&self) -> Option<char> {
        self.text.trim_end_matches(|c| CLOSERS.contains(c)).chars().next_back()
    }

    fn has_stop(&self) -> bool {
        self.last_mark().is_some_and(|mark| STOPS.contains(mark))
    }

    /// A colon counts, since what follows one may be the value of a field.
    fn ends_sentence(&self) -> bool {
        let is_abbreviation = self.core.len() <= 3 && self.core.contains('.');
        (self.has_stop() && !is_abbreviation) || self.last_mark() == Some(':')
    }

    /// Whether it has the marks of italics on both sides, as plain text writes them.
    fn is_emphasized(&self) -> bool {
        let sides = self.text.split_once(self.core);
        sides.is_some_and(|(before, after)| {
            [before, after].iter().all(|side| side.contains(['*', '_']))
        })
    }

    fn is_capitalized(&self) -> bool {
        let mut letters = self.core.chars();
        self.sort == Sort::Word
            && letters.next().is_some_and(char::is_uppercase)
            && letters.next().is_none_or(|second| !second.is_uppercase())
    }

    fn is_lower_case(&self) -> bool {
        self.sort == Sort::Word && !self.core.starts_with(char::is_uppercase)
    }
}

/// Succeeds if a span of some prose is made of plain words, in running text.
pub(super) fn vouch(text: &str, span: Range<usize>, setting: Setting) -> Result<(), Doubt> {
    let around = paragraph(text, &span);
    let chunks = chunks(text, around.clone());
    let own = chunks.partition_point(|chunk| chunk.end() <= span.start)
        ..chunks.partition_point(|chunk| chunk.start < span.end);
    if own.is_empty() {
        return Err(Doubt::Fragment);
    }
    let near = own.start.saturating_sub(NEIGHBOURS)..chunks.len().min(own.end + NEIGHBOURS);
    if chunks[own.clone()].iter().any(|chunk| chunk.sort != Sort::Word)
        || chunks[near].iter().any(|chunk| chunk.sort == Sort::Stray)
        || is_enclosed(&text[around.start..span.start], &text[span.end..around.end], setting)
    {
        return Err(Doubt::UnknownConstruct);
    }

    if let [chunk] = &chunks[own.clone()]
        && chunk.is_emphasized()
    {
        return Err(Doubt::Mention);
    }

    let is_bound = |chunk: &Chunk| chunk.sort == Sort::Stray || chunk.ends_sentence();
    let start = chunks[..own.start].iter().rposition(is_bound).map_or(0, |at| at + 1);
    let end =
        chunks[own.end - 1..].iter().position(is_bound).map_or(chunks.len(), |at| own.end + at);
    let sentence = &chunks[start..end];
    // A sentence that starts right after markup is an argument of that, such as a test's message.
    let follows_markup =
        start > 0 && chunks[start - 1].sort == Sort::Stray && chunks[start].is_capitalized();
    if follows_markup || (setting == Setting::Comment && is_order(&chunks)) {
        return Err(Doubt::UnknownConstruct);
    }
    let is_running = match setting {
        Setting::Document if looks_like_code(&text[sentence[0].start..chunks[end - 1].end()]) => {
            return Err(Doubt::LikeCode);
        }
        Setting::Document => is_phrase(sentence),
        Setting::Comment => is_sentence(sentence, own.start - start..own.end - start),
    };
    if is_running { Ok(()) } else { Err(Doubt::Fragment) }
}

/// The paragraph around a span, as far as it is within reach.
fn paragraph(text: &str, span: &Range<usize>) -> Range<usize> {
    let start = text.ceil_char_boundary(span.start.saturating_sub(REACH));
    let end = text.floor_char_boundary(span.end + REACH);
    let mut found = start..end;
    for line in crate::lines(&text[start..end]).map(|line| start + line.start..start + line.end) {
        if text[line.clone()].trim().is_empty() {
            if line.end <= span.start {
                found.start = line.end;
            } else if line.start >= span.end {
                found.end = line.start;
                break;
            }
        }
    }
    found
}

fn chunks(text: &str, span: Range<usize>) -> Vec<Chunk<'_>> {
    let mut chunks = Vec::new();
    for line in text[span].lines() {
        for (at, chunk) in line.split_whitespace().enumerate() {
            chunks.push(Chunk::new(chunk.as_ptr().addr() - text.as_ptr().addr(), chunk, at == 0));
        }
    }
    chunks
}

/// Whether what lies between two texts is within braces, a tag, maths or code that no reader took.
/// In a comment, what is in double quotes is a literal.
fn is_enclosed(before: &str, after: &str, setting: Setting) -> bool {
    let count = |mark| before.matches(mark).count();
    let since = |open, close| {
        before.rsplit_once(open).map(|(_, rest)| rest).filter(|rest: &&str| !rest.contains(close))
    };
    let is_within = |mark| count(mark) % 2 == 1 && after.contains(mark);
    let is_in_tag = since('<', '>')
        .is_some_and(|tag| tag.starts_with(|c: char| c.is_alphabetic() || "<%?!".contains(c)));
    let is_in_maths =
        is_within('$') && since('$', '$').is_some_and(|maths| !maths.starts_with(char::is_numeric));
    // A quotation may also open with a backtick and close with an apostrophe.
    let is_in_code = before.contains("```") || (is_within('`') && since('`', '\'').is_some());
    let is_in_literal = count('"') % 2 == 1 || after.matches('"').count() % 2 == 1;
    count('{') > count('}')
        || is_in_tag
        || is_in_maths
        || is_in_code
        || (setting == Setting::Comment && is_in_literal)
}

/// Whether a comment is a keyword with a sentence after it, as in `ERROR The type is wrong`.
fn is_order(chunks: &[Chunk]) -> bool {
    let [first, second, ..] = chunks else { return false };
    let is_keyword = match first.sort {
        // `WARNING:` is a label, but `E:` is a code.
        Sort::Word if first.ends_sentence() => first.core.len() == 1,
        Sort::Word if first.is_lower_case() => first.core.contains('-'),
        Sort::Word => !first.is_capitalized(),
        _ => !first.text.contains(PLACEHOLDER) && !first.ends_sentence(),
    };
    let is_shouted = |chunk: &Chunk| {
        chunk.sort == Sort::Word && !chunk.is_lower_case() && !chunk.is_capitalized()
    };
    is_keyword && (second.is_capitalized() || (first.sort != Sort::Word && is_shouted(second)))
}

fn words(chunks: &[Chunk]) -> usize {
    chunks.iter().filter(|chunk| chunk.sort == Sort::Word).count()
}

/// Whether some chunks of a document are a title or a sentence, and not a command, a list of
/// names or the value of a field. Those are short, in lower case, and have no full stop.
fn is_phrase(chunks: &[Chunk]) -> bool {
    let first_word = chunks.iter().find(|chunk| chunk.sort == Sort::Word);
    first_word.is_some_and(|word| !word.core.starts_with(char::is_lowercase))
        || chunks.last().is_some_and(Chunk::has_stop)
        || words(chunks) >= 5
}

/// Whether some chunks of a comment are a sentence that runs through those that are its `own`.
fn is_sentence(chunks: &[Chunk], own: Range<usize>) -> bool {
    let (has_capital, has_stop) = (chunks[0].is_capitalized(), chunks[chunks.len() - 1].has_stop());
    let lower_case = chunks.iter().filter(|chunk| chunk.is_lower_case()).count();
    if has_capital && has_stop {
        return lower_case >= 1 && chunks.len() >= 3;
    }
    if 2 * lower_case < chunks.len() {
        return false;
    }
    if has_capital || has_stop {
        return words(chunks) >= 3;
    }
    // With neither a capital nor a full stop, each line may be a remark of its own.
    let near = own.start.saturating_sub(NEIGHBOURS - 1) + 1..chunks.len().min(own.end + NEIGHBOURS);
    words(chunks) >= 5 && !chunks[near].iter().any(|chunk| chunk.starts_line)
}
