//! The prose in LaTeX, as far as it can be told without expanding macros.

mod names;

use std::ops::Range;

use self::names::{Command, language_tag};
use super::extract::{line_end, past, starts_blank_line};
use super::pattern::Pattern;
use super::{Doubt, Extract};
use crate::Set;

/// What the closing brace of a group does.
enum Group {
    Plain,
    Block,
    /// It ends a group that started at this byte, and in which no fix is made.
    Doubtful(usize, Doubt),
    /// It ends italics or bold, which started at these bytes of the source and of the prose.
    Emphasis(usize, usize),
    Deleted(usize),
    /// The next group is deleted.
    Replacement,
    Language(usize, &'static str),
}

struct Reader<'o, 's> {
    out: &'o mut Extract<'s>,
    /// The source, up to the end of what is being read.
    source: &'s str,
    groups: Vec<Group>,
    /// The footnotes that are still to be read. There are none to be had within one.
    asides: Option<Vec<Range<usize>>>,
    /// The environments that the document defines for code, and the mark that it quotes code with.
    listings: Set<&'s str>,
    short_verb: Option<char>,
    /// Where the last change of language was, and to which.
    language: Option<(usize, &'static str)>,
    /// The outermost open environment that no fix is made in, where it starts, and why none is.
    doubted: Option<(&'s str, usize, Doubt)>,
}

pub(super) fn read(out: &mut Extract) {
    static LISTING: Pattern = Pattern::new(
        r"\\(?:lstnewenvironment|DefineVerbatimEnvironment|newtcblisting|NewTCBListing)\s*\{(\w+)|\\newminted\[(\w+)",
    );
    static SHORT_VERB: Pattern = Pattern::new(
        r"\\(?:MakeShortVerb|DefineShortVerb|lstMakeShortInline)\*?(?:\[[^\]]*\])?\{?\\?([|!@+])",
    );
    let source = out.source;
    let at_line_start = |text| {
        source.match_indices(text).map(|(at, _)| at).filter(|&at| {
            let before = source[..at].trim_end_matches([' ', '\t']);
            before.is_empty() || before.ends_with('\n')
        })
    };
    let start = at_line_start("\\begin{document}").next().unwrap_or(0);
    let end =
        at_line_start("\\end{document}").last().filter(|&end| end > start).unwrap_or(source.len());
    let commands = || source.match_indices('\\').map(|(at, _)| &source[at..]);
    let short_verb = commands().find_map(|rest| SHORT_VERB.group(rest)?.1.chars().next());
    let mut reader = Reader {
        out,
        source,
        groups: Vec::new(),
        asides: Some(Vec::new()),
        listings: commands().filter_map(|rest| Some(LISTING.group(rest)?.1)).collect(),
        short_verb: short_verb
            .or((source.contains("{ltxdoc}") || source.contains("{l3doc}")).then_some('|')),
        language: None,
        doubted: None,
    };
    // Of the preamble, only the title is prose.
    if let Some(title) = at_line_start("\\title").next().filter(|&title| title < start) {
        reader.read(title..reader.past_arguments(title + "\\title".len(), 1).min(start));
    }
    reader.read(start..end);
    reader.switch_language(end, None);
    reader.asides.take().into_iter().flatten().for_each(|aside| reader.read(aside));
}

impl<'s> Reader<'_, 's> {
    fn read(&mut self, span: Range<usize>) {
        static STYLED: Pattern = Pattern::new(r"\{\\(sc|\w*(series|shape|size)|small|[lL]arge)\b");
        static EMPHASIS: Pattern = Pattern::new(r"\{\\(em|bf(series)?|(it|sl)(shape)?)\b");
        self.source = &self.out.source[..span.end];
        let (source, short_verb, mut at) = (self.source, self.short_verb, span.start);
        while let Some(first) = source[at..].chars().next() {
            let rest = &source[at..];
            at = match first {
                '%' => self.comment(at),
                '$' if rest.starts_with("$$") => self.opaque(at, self.past_maths(at + 2, "$$")),
                '$' => self.opaque(at, self.past_maths(at + 1, "$")),
                '\\' => self.command(at),
                '{' if EMPHASIS.starts(rest) => {
                    self.open(at, Group::Emphasis(at, self.out.prose.text.len()))
                }
                '{' if STYLED.starts(rest) => self.open(at, Group::Plain),
                '{' => self.open(at, Group::Doubtful(at, Doubt::UnknownConstruct)),
                '}' => self.close(at),
                '~' => self.read_as(at..at + 1, " "),
                '&' => self.read_as(at..at + 1, "\n\n"),
                '`' | '\'' if rest[1..].starts_with(first) => {
                    self.read_as(at..at + 2, if first == '`' { "“" } else { "”" })
                }
                '`' => self.read_as(at..at + 1, "‘"),
                _ if Some(first) == short_verb => self.opaque(at, self.past_verbatim(at)),
                _ => {
                    let is_special = |c| "%$\\{}~&`'".contains(c) || Some(c) == short_verb;
                    let next = at + first.len_utf8();
                    let end =
                        source[next..].find(is_special).map_or(source.len(), |len| next + len);
                    self.out.copy(at..end);
                    end
                }
            };
        }
        while !self.groups.is_empty() {
            self.close(span.end);
        }
        if let Some((_, start, doubt)) = self.doubted.take() {
            self.out.doubt(doubt, start..span.end);
        }
        self.out.end_block(span.end);
    }

    fn opaque(&mut self, at: usize, end: usize) -> usize {
        self.out.opaque(at..end);
        end
    }

    fn read_as(&mut self, span: Range<usize>, text: &str) -> usize {
        self.out.replace(span.clone(), text);
        span.end
    }

    /// Opens a group, if there is one `at`.
    fn open(&mut self, at: usize, group: Group) -> usize {
        let is_there = self.source[at..].starts_with('{');
        self.groups.extend(is_there.then_some(group));
        at + usize::from(is_there)
    }

    /// Opens the next argument in braces, past any options and spaces, if there is one.
    fn open_argument(&mut self, from: usize, group: Group) -> usize {
        let from = self.past_arguments(from, 0);
        let rest = self.source[from..].trim_start();
        if rest.starts_with('{') { self.open(self.source.len() - rest.len(), group) } else { from }
    }

    fn close(&mut self, at: usize) -> usize {
        match self.groups.pop() {
            Some(Group::Block) => self.out.end_block(at),
            Some(Group::Doubtful(start, doubt)) => {
                self.out.doubt(doubt, start..at);
                // The next argument of an epigraph is its author.
                if doubt == Doubt::Quotation && self.source[at..].starts_with("}{") {
                    self.out.end_block(at);
                }
            }
            Some(Group::Emphasis(start, from)) => self.out.emphasis(start..at, from),
            Some(Group::Deleted(start)) => self.out.delete(start..at),
            Some(Group::Replacement) if at < self.source.len() => {
                return self.open_argument(at + 1, Group::Deleted(at));
            }
            Some(Group::Language(start, tag)) => self.out.language(start..at, tag),
            Some(Group::Plain | Group::Replacement) | None => {}
        }
        at + 1
    }

    fn switch_language(&mut self, at: usize, tag: Option<&'static str>) {
        if let Some((start, tag)) = std::mem::replace(&mut self.language, tag.map(|tag| (at, tag)))
        {
            self.out.language(start..at, tag);
        }
    }

    /// A comment takes its line break with it, unless a blank line follows.
    fn comment(&mut self, at: usize) -> usize {
        self.out.comment(at..line_end(self.source, at));
        let end = past(self.source, at, "\n").unwrap_or(self.source.len());
        if starts_blank_line(&self.source.as_bytes()[end - 1..]) {
            self.out.end_block(end);
        }
        end
    }

    /// The first place from `from` on that `ends` something, or else the end of the paragraph.
    /// What is escaped or in a comment ends nothing.
    fn scan(&self, mut at: usize, mut ends: impl FnMut(&[u8]) -> Option<usize>) -> usize {
        let bytes = self.source.as_bytes();
        while at < bytes.len() && !starts_blank_line(&bytes[at..]) {
            if let Some(len) = ends(&bytes[at..]) {
                return at + len;
            }
            at = match bytes[at..] {
                [b'\\', next, ..] if next.is_ascii_graphic() => at + 2,
                [b'%', ..] => line_end(self.source, at),
                _ => at + 1,
            };
        }
        at
    }

    fn past_maths(&self, from: usize, closer: &str) -> usize {
        let mut depth = 0;
        self.scan(from, |rest| {
            depth += i32::from(rest[0] == b'{') - i32::from(rest[0] == b'}');
            (depth <= 0 && rest.starts_with(closer.as_bytes())).then_some(closer.len())
        })
    }

    /// The end of the one group in braces or brackets that starts `at`.
    fn past_group(&self, at: usize) -> usize {
        let (closer, mut depth) = (if self.source[at..].starts_with('[') { b']' } else { b'}' }, 0);
        self.scan(at, |rest| {
            depth += i32::from(rest[0] == b'{') - i32::from(rest[0] == b'}');
            (depth <= 0 && rest[0] == closer).then_some(1)
        })
    }

    /// The end of so many arguments in braces, and of the optional ones around them.
    fn past_arguments(&self, mut at: usize, mut count: usize) -> usize {
        static OVERLAY: Pattern = Pattern::new(r"<[\d+,.| -]+>");
        loop {
            at = match self.source.as_bytes().get(at) {
                Some(b'[') => self.past_group(at),
                Some(b'{') if count > 0 => {
                    count -= 1;
                    self.past_group(at)
                }
                Some(b'<') => match OVERLAY.len(&self.source[at..]) {
                    Some(len) => at + len,
                    None => return at,
                },
                _ => return at,
            };
        }
    }

    /// The end of the code whose opening mark is `at`. It ends with its line, if not before.
    fn past_verbatim(&self, at: usize) -> usize {
        let mut chars = self.source[at..].char_indices();
        let Some((_, open)) = chars.next() else { return at };
        let (closer, mut depth) = (if open == '{' { '}' } else { open }, 1);
        let end = chars.find(|&(_, c)| {
            depth += i32::from(open == '{' && c == '{') - i32::from(c == closer);
            depth == 0 || c == '\n'
        });
        end.map_or(self.source.len(), |(len, c)| {
            at + len + if c == '\n' { 0 } else { c.len_utf8() }
        })
    }

    /// The name in the braces that start `at`.
    fn name_at(&self, at: usize) -> &'s str {
        static NAME: Pattern = Pattern::new(r"\s*\{([\w*@ -]+)\}");
        NAME.group(&self.source[at..]).map_or("", |(_, name)| name)
    }

    fn command(&mut self, at: usize) -> usize {
        static WORDS: Pattern = Pattern::new(r"\{\s*([A-Za-z']+[,.:;]?\s+){3}");
        let rest = &self.source[at + 1..];
        let name = &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()];
        let end = at + 1 + name.len();
        let end = end + usize::from(!name.is_empty() && self.source[end..].starts_with('*'));
        match name {
            "" => return self.symbol(at),
            "begin" | "end" => return self.environment(at, end, name == "begin"),
            "selectlanguage" => self.switch_language(at, language_tag(self.name_at(end))),
            "iffalse" => return self.past_hidden(at, "\\fi"),
            _ => {}
        }
        let language = if name == "foreignlanguage" {
            Some(self.name_at(end))
        } else {
            name.strip_prefix("text")
        };
        let language = language.and_then(language_tag).map(|tag| Group::Language(at, tag));
        let all = || self.past_arguments(end, usize::MAX);
        // TeX passes over spaces before an argument. Only a known command is sure to take one.
        let spaced = || {
            let from = self.past_arguments(end, 0);
            let next = self.source.len() - self.source[from..].trim_start_matches(' ').len();
            self.past_arguments(
                if self.source[next..].starts_with('{') { next } else { from },
                usize::MAX,
            )
        };
        match Command::of(name) {
            // An address may have a `%`, which starts no comment there.
            Command::Inline(_) if name == "href" && self.source[end..].starts_with('{') => {
                self.open(self.past_verbatim(end), Group::Plain)
            }
            Command::Inline(skipped) => {
                self.open(self.past_arguments(end, skipped), language.unwrap_or(Group::Plain))
            }
            Command::Unknown if language.is_some() => {
                self.open(self.past_arguments(end, 0), language.unwrap_or(Group::Plain))
            }
            Command::Aside if self.asides.is_some() => {
                let (start, end) = (self.past_arguments(end, 0), self.past_arguments(end, 1));
                self.asides.get_or_insert_default().push(start..end);
                end
            }
            command @ (Command::Block(_) | Command::Aside | Command::Break) => {
                self.out.end_block(at);
                let skipped = if let Command::Block(skipped) = command {
                    skipped
                } else {
                    usize::from(name == "bibitem")
                };
                self.open(
                    self.past_arguments(end, skipped),
                    if command == Command::Break { Group::Plain } else { Group::Block },
                )
            }
            Command::Emphasis => {
                self.open_argument(end, Group::Emphasis(at, self.out.prose.text.len()))
            }
            Command::Quotation => self.open_argument(end, Group::Doubtful(at, Doubt::Quotation)),
            Command::Deleted => self.open_argument(end, Group::Deleted(at)),
            Command::Replaced => self.open_argument(end, Group::Replacement),
            Command::Style => end,
            Command::Invisible => {
                let end = spaced();
                self.doubt_bare_argument(at, end);
                end
            }
            Command::Verbatim(_) if name == "verb" => self.opaque(at, self.past_verbatim(end)),
            Command::Verbatim(skipped) => {
                self.opaque(at, self.past_verbatim(self.past_arguments(end, skipped)))
            }
            Command::Definition => {
                let body = self.scan(end, |rest| b"{\n".contains(&rest[0]).then_some(0));
                self.past_arguments(body, 1)
            }
            Command::Unknown if WORDS.starts(&self.source[end..]) => {
                self.out.opaque(at..end);
                self.out.replace(end..end, " ");
                self.open(end, Group::Doubtful(at, Doubt::UnknownConstruct))
            }
            command @ (Command::Opaque | Command::Unknown) => {
                let end = if command == Command::Opaque { spaced() } else { all() };
                self.doubt_bare_argument(at, end);
                self.opaque(at, end)
            }
        }
    }

    /// A command with no braces after it may take the next word, as `\input` does.
    fn doubt_bare_argument(&mut self, start: usize, end: usize) {
        static WORD: Pattern = Pattern::new(r"[ \t]*(\r?\n[ \t]*)?[^\s\\]+");
        if let Some(len) =
            WORD.len(&self.source[end..]).filter(|_| !self.source[..end].ends_with('}'))
        {
            self.out.doubt(Doubt::UnknownConstruct, start..end + len);
        }
    }

    fn past_hidden(&mut self, at: usize, closer: &str) -> usize {
        past(self.source, at, closer).unwrap_or_else(|| {
            self.out.unclosed(at);
            self.source.len()
        })
    }

    fn environment(&mut self, at: usize, from: usize, begins: bool) -> usize {
        let name = self.name_at(from);
        let end = if name.is_empty() { from } else { past(self.source, from, "}").unwrap_or(from) };
        if begins && (names::is_hidden(name) || self.listings.contains(name)) {
            let end = self.past_hidden(at, &format!("\\end{{{name}}}"));
            self.out.opaque(at..end);
            return self.read_as(end..end, " ");
        }
        if name.starts_with("otherlanguage") || language_tag(name).is_some() {
            let tag = language_tag(name).or_else(|| language_tag(self.name_at(end)));
            self.switch_language(at, tag.filter(|_| begins));
        }
        if let Some((_, start, doubt)) = self.doubted.take_if(|(open, ..)| !begins && *open == name)
        {
            self.out.doubt(doubt, start..end);
        } else if begins && let Some(doubt) = names::doubt_in(name) {
            self.doubted.get_or_insert((name, at, doubt));
        }
        self.out.end_block(at);
        match (begins, names::has_title(name)) {
            (false, _) => end,
            (true, true) => self.open(self.past_arguments(end, 0), Group::Block),
            (true, false) => self.past_arguments(end, usize::MAX),
        }
    }

    /// A backslash and one character that is not a letter.
    fn symbol(&mut self, at: usize) -> usize {
        const ACCENTS: [(char, char); 5] = [
            ('\'', '\u{301}'),
            ('`', '\u{300}'),
            ('^', '\u{302}'),
            ('"', '\u{308}'),
            ('~', '\u{303}'),
        ];
        let Some(symbol) = self.source[at + 1..].chars().next() else { return at + 1 };
        let end = at + 1 + symbol.len_utf8();
        let accent = ACCENTS.iter().find(|accent| accent.0 == symbol);
        let accented = match &self.source.as_bytes()[end..] {
            [b'{', letter, b'}', ..] => Some((*letter, 3)),
            [letter, ..] => Some((*letter, 1)),
            [] => None,
        };
        match (symbol, accent, accented) {
            (_, Some((_, accent)), Some((letter, len))) if letter.is_ascii_alphabetic() => {
                self.read_as(at..end + len, &format!("{}{accent}", char::from(letter)))
            }
            ('(', ..) => self.opaque(at, self.past_maths(end, "\\)")),
            ('[', ..) => self.opaque(at, self.past_maths(end, "\\]")),
            ('-' | '/' | '@', ..) => end,
            ('%' | '$' | '&' | '#' | '_' | '{' | '}', ..) => {
                self.read_as(at..end, &self.source[at + 1..end])
            }
            ('\\', ..) => self.read_as(at..self.past_arguments(end, 0), " "),
            _ => self.read_as(at..end, " "),
        }
    }
}
