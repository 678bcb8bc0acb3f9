//! Comments that silence part of a document: motjuste's own, and those of codespell, typos and cspell.

use std::ops::Range;

use corpora::{Locator, Map, Set};

use super::words::Words;
use crate::check::context;
use crate::check::reading::Reading;
use crate::check::spans::Spans;
use crate::{Markup, Notice};

#[derive(Clone, Copy, PartialEq)]
enum Effect {
    /// Its own line, or the next if it has a line to itself.
    OwnOrNextLine,
    OwnLine,
    NextLine,
    Off,
    On,
    File,
    /// Some words, in the whole file.
    Accept,
    /// What a regular expression matches.
    Matches,
    /// All but what a regular expression matches.
    AllButMatches,
}

const OWN: &str = "motjuste";
const PEERS: [&str; 6] = ["codespell", "typos", "cspell", "spell", "spell-checker", "spellchecker"];

fn effect(tool: &str, verb: &str) -> Option<Effect> {
    Some(match (tool, verb) {
        (_, "ignore-next-line") => Effect::NextLine,
        ("spell", "off" | "on") => return None,
        (_, "off") => Effect::Off,
        (_, "on") => Effect::On,
        (OWN, "ignore") => Effect::OwnOrNextLine,
        (OWN, "ignore-file") => Effect::File,
        (OWN, "accept") => Effect::Accept,
        (OWN, _) => return None,
        ("codespell" | "typos", "ignore") | (_, "disable-line" | "ignore-line") => Effect::OwnLine,
        (_, "ignore" | "ignoreword" | "ignorewords" | "ignore-word" | "ignore-words") => {
            Effect::Accept
        }
        (_, "word" | "words") => Effect::Accept,
        (_, "ignoreregexp" | "ignore-regexp") => Effect::Matches,
        (_, "includeregexp" | "include-regexp") => Effect::AllButMatches,
        (_, "disable-next" | "disable-next-line") => Effect::NextLine,
        (_, "disable" | "ignore-begin" | "ignore-start") => Effect::Off,
        (_, "enable" | "ignore-end") => Effect::On,
        _ => return None,
    })
}

/// A directive as it is written: `tool: verb words`.
struct Directive<'a> {
    tool: &'static str,
    verb: &'a str,
    /// What follows the verb, up to the end of the line or of the comment.
    argument: &'a str,
    /// The folded words that it names.
    words: Vec<String>,
    span: Range<usize>,
    /// Whether no other words of its comment come just before it.
    stands_apart: bool,
}

impl<'a> Directive<'a> {
    /// The directive whose colon is at a byte, if there is one.
    fn at(source: &'a str, colon: usize) -> Option<Directive<'a>> {
        /// No more than this is read after a verb, so that one long line takes linear time.
        const MOST_BYTES: usize = 4000;
        let is_in_name = |c: char| c.is_ascii_alphabetic() || c == '-';
        let name = source[..colon].rsplit(|c| !is_in_name(c)).next()?.trim_start_matches('-');
        let peer = || PEERS.into_iter().find(|peer| peer.eq_ignore_ascii_case(name));
        let (tool, start) = ((name == OWN).then_some(OWN).or_else(peer)?, colon - name.len());
        let is_cspell = tool == "cspell" || tool.starts_with("spell");

        let rest = &source[colon + 1..];
        let rest = rest.strip_prefix(':').filter(|_| is_cspell).unwrap_or(rest);
        let rest = rest.trim_start_matches([' ', '\t']);
        let verb = rest.split(|c| !is_in_name(c)).next()?.trim_end_matches('-');
        let rest = &rest[verb.len()..rest.floor_char_boundary(MOST_BYTES).max(verb.len())];
        let line = rest.split(['\n', '\r']).next()?;
        let argument = line.split("-->").next()?.split(" */").next()?;
        let list = if is_cspell {
            argument
        } else {
            let is_in_list = |c: char| c.is_alphanumeric() || " \t,-_'’".contains(c);
            argument.split(|c| !is_in_list(c)).next()?.split("--").next()?.split(" - ").next()?
        };

        let before = source[..start].trim_end_matches([' ', '\t']);
        let directive = Directive {
            tool,
            verb,
            argument,
            words: list.split([',', ';']).flat_map(context::words).collect(),
            span: start..rest.as_ptr().addr() - source.as_ptr().addr() + list.len(),
            stands_apart: !before.ends_with(char::is_alphanumeric),
        };
        let is_quoted = source[..start].ends_with('`');
        // "Typos: on the first page" is a sentence.
        let is_sentence = tool != OWN
            && source[colon + 1..].starts_with(' ')
            && (!directive.stands_apart || (["typos", "spell"].contains(&tool) && name != tool));
        (!verb.is_empty() && !is_quoted && !is_sentence).then_some(directive)
    }

    /// The directives of a document, each with its comment.
    fn all(reading: &Reading<'a>) -> Vec<(Directive<'a>, Range<usize>)> {
        let (source, comments) = (reading.source, &reading.prose.notes.comments);
        let in_comment = |(colon, _)| {
            let directive = Directive::at(source, colon)?;
            let Range { start, end } = directive.span;
            let last = comments[..comments.partition_point(|one| one.start <= start)].last();
            let before = source[..start].trim_end_matches(' ');
            let is_marked = ["<!--", "#", "//", "%"].iter().any(|mark| before.ends_with(mark));
            let counts = match directive.tool {
                // Plain text has no comments, so the usual ways to start one count.
                OWN => is_marked && reading.markup == Markup::Text,
                // The other checkers do not parse a file, so they find their directives anywhere.
                tool => is_marked || tool == "cspell" || !source[colon + 1..].starts_with(' '),
            };
            let comment = last.filter(|comment| start < comment.end).cloned();
            Some((directive, comment.or(counts.then_some(start..end))?))
        };
        source.match_indices(':').filter_map(in_comment).collect()
    }

    /// Whether it names no words, and at most says why a `line` is silenced. Several words are such
    /// a remark if the line lacks most of them.
    fn has_only_a_remark(&self, source: &str, line: &Range<usize>) -> bool {
        if self.tool != OWN {
            return self.words.is_empty() || self.tool != "codespell" && self.verb != "ignore";
        } else if self.words.len() < 2 {
            return self.words.is_empty();
        }
        let text = source[line.clone()].replace(&source[self.span.clone()], "");
        let in_line: Set<String> = context::words(&text).collect();
        2 * self.words.iter().filter(|word| in_line.contains(*word)).count() < self.words.len()
    }
}

/// What the directives of a document silence.
#[derive(Default)]
pub(crate) struct Directives {
    silenced: Spans,
    /// All that is checked, if the document says so.
    included: Option<Spans>,
    /// Whether it has a regular expression that cannot be run, and so may match any word.
    has_unread_pattern: bool,
    /// The words that are silenced in some lines only.
    by_word: Map<String, Spans>,
    /// The words that are right in the whole file.
    pub accepted: Words,
    pub notices: Vec<Notice>,
}

/// The lines of a document that are not blank.
struct Lines<'a>(&'a str, Vec<Range<usize>>);

impl<'a> Lines<'a> {
    fn new(source: &'a str) -> Self {
        let is_filled = |line: &Range<usize>| !source[line.clone()].trim().is_empty();
        Lines(source, corpora::lines(source).filter(is_filled).collect())
    }

    /// The line that a directive at `span` in a `comment` speaks of.
    fn meant(&self, effect: Effect, span: &Range<usize>, comment: &Range<usize>) -> Range<usize> {
        let Lines(source, lines) = self;
        let has_words = |span: &Range<usize>| source[span.clone()].contains(char::is_alphanumeric);
        let number = lines.partition_point(|line| line.end <= span.start);
        let own = lines[number].clone();
        let after_comment = comment.end.max(span.end).min(own.end)..own.end;
        let is_alone = !has_words(&(own.start..span.start)) && !has_words(&after_comment);
        if effect == Effect::OwnLine || (effect == Effect::OwnOrNextLine && !is_alone) {
            return own;
        }
        // The mark that ends a comment may have a line to itself.
        let mut later = lines[number + 1..].iter();
        later.find(|line| line.end > comment.end || has_words(line)).cloned().unwrap_or(own)
    }
}

impl Directives {
    pub fn new(reading: &Reading) -> Directives {
        let (source, directives) = (reading.source, Directive::all(reading));
        if directives.is_empty() {
            return Directives::default();
        }
        let (lines, mut locator) = (Lines::new(source), Locator::new(source));
        let (mut silenced, mut accepted, mut notices) = (Vec::new(), Vec::new(), Vec::new());
        let (mut by_word, mut off) = (Map::<String, Vec<_>>::default(), Map::default());
        let (mut included, mut has_unread_pattern) = (None::<Vec<_>>, false);
        for (directive, comment) in directives {
            let (tool, span) = (directive.tool, directive.span.clone());
            match effect(tool, &directive.verb.to_ascii_lowercase()) {
                None if tool == OWN && directive.stands_apart => {
                    let (line, name) = (locator.locate(span.start).line, directive.verb.into());
                    notices.push(Notice::UnknownDirective { line, name });
                }
                None => continue,
                Some(Effect::Off) => _ = off.entry(tool).or_insert(span.start),
                Some(Effect::On) => silenced.extend(off.remove(tool).map(|start| start..span.end)),
                Some(Effect::File) => silenced.push(0..source.len()),
                Some(Effect::Accept) => accepted.extend(directive.words),
                Some(effect @ (Effect::Matches | Effect::AllButMatches)) => {
                    match corpora::find_all(directive.argument.trim(), source) {
                        Some(found) if effect == Effect::Matches => silenced.extend(found),
                        Some(found) => included.get_or_insert_default().extend(found),
                        None => has_unread_pattern = true,
                    }
                }
                Some(effect) => {
                    let line = lines.meant(effect, &span, &comment);
                    if directive.has_only_a_remark(source, &line) {
                        silenced.push(line);
                    } else {
                        for word in directive.words {
                            by_word.entry(word).or_default().push(line.clone());
                        }
                    }
                }
            }
            silenced.push(span);
        }
        silenced.extend(off.into_values().map(|start| start..source.len()));
        let by_word = by_word.into_iter().map(|(word, lines)| (word, Spans::from_iter(lines)));
        Directives {
            silenced: silenced.into_iter().collect(),
            included: included.map(Spans::from_iter),
            has_unread_pattern,
            by_word: by_word.collect(),
            accepted: accepted.into_iter().collect(),
            notices,
        }
    }

    /// Whether they silence a finding, whose `words` start at a byte of the source.
    pub fn silence(&self, at: usize, words: &str) -> bool {
        let is_named_here = |word| self.by_word.get(&word).is_some_and(|lines| lines.cover(at));
        let is_left_out = self.included.as_ref().is_some_and(|spans| !spans.cover(at));
        is_left_out || self.silenced.cover(at) || context::words(words).any(is_named_here)
    }

    /// Whether one of them may name any of some words, for whichever line.
    pub fn name(&self, words: &str) -> bool {
        self.has_unread_pattern
            || context::words(words).any(|word| self.by_word.contains_key(&word))
    }
}
