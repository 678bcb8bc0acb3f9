//! The prose in HTML. Tokens suffice: no tree is needed to tell text from tags, and tokens can be
//! had of the fragments that Markdown holds.

use std::ops::Range;

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Error, Span, Token, Tokenizer};

use super::containers::Contents;
use super::extract::{among, past};
use super::inline::{Inline, Rules};
use super::pattern::Pattern;
use super::{Doubt, Extract, templates};
use crate::{Cause, Map, Set};

/// Elements that may stand within a word or a sentence. Any other ends a block.
const INLINE: &str = "a abbr b bdi bdo big cite data del dfn em font i ins label mark q s small span strike strong time u wbr";
const DELETED: &str = "del s strike";
const EMPHASES: &str = "b em i strong";
const QUOTATIONS: &str = "blockquote q";
/// Elements that hold a place in the sentence, and whose contents are not prose.
const CODE: &str = "code kbd math samp svg tt var";
/// Blocks whose contents are not prose.
const HIDDEN: &str =
    "iframe noembed noframes noscript plaintext pre script style template textarea xmp";
/// Blocks of running text. What one of them leaves open ends with it.
const PARAGRAPHS: &str = "dd dt h1 h2 h3 h4 h5 h6 li p td th";
/// The other elements that are known to hold prose. `select` is none: an option's text may be its value.
const SECTIONS: &str = "address article blockquote body button caption center dialog div dl fieldset figcaption footer form head header hgroup html legend main menu nav ol picture section sub sup tbody tfoot thead title tr ul";
/// Elements with no contents, and those whose `lang` is too often a template's default to trust.
const UNMARKED: &str = "body br hr html img input link meta";

/// The names that a text has end tags for.
pub(super) fn end_tags(text: &str) -> Set<&str> {
    let is_in_name = |c: char| c.is_alphanumeric() || "_$.:-".contains(c);
    text.split("</").skip(1).filter_map(|rest| rest.split(|c| !is_in_name(c)).next()).collect()
}

static TEMPLATES: Rules = Rules::new(&[
    (r"\{\{([^<]|<[^/])*?\}\}\}?", Inline::Opaque),
    (r"(?s)\{%.*?%\}|<%.*?%>|<\?(php|=).*?\?>", Inline::As(" \u{fffc} ")),
    (r"(?s)\{#\s.*?#\}", Inline::As("")),
    (r"\\\([^<]*?\\\)|\\\[[^<]*?\\\]|\$\$[^<]+?\$\$", Inline::Opaque),
]);

pub(super) fn read(out: &mut Extract) -> Result<(), Cause> {
    templates::doubt_pairs(out);
    doubt_between("<?", "?>", out);
    doubt_between("<![CDATA[", "]]>", out);
    let mut stage = Extract::new(out.source);
    TEMPLATES.read(0..out.source.len(), &mut stage);
    out.nest(stage, |out| {
        let mut scanner = Scanner::default();
        scanner.feed(0..out.source.len(), out);
        scanner.finish(out);
        Ok(())
    })
}

/// HTML ends an instruction or character data at the first `>`, but PHP and XML do not.
fn doubt_between(opener: &str, closer: &str, out: &mut Extract) {
    let (source, mut at) = (out.source, 0);
    while let Some(start) = source[at..].find(opener).map(|len| at + len) {
        at = past(source, start, closer).unwrap_or(source.len());
        out.doubt(Doubt::UnknownConstruct, start..at);
        if !source[start..at].contains('>') {
            out.unclosed(start);
        }
    }
}

/// An element whose end is awaited.
#[derive(Clone, Default)]
struct Element {
    name: String,
    start: usize,
    /// How many elements of the same name are open inside it.
    nested: usize,
    language: String,
    /// Whether an attribute says that it is not to be checked.
    is_exempt: bool,
    /// Whether its class says that a script takes its text for code or maths.
    may_be_code: bool,
    /// Whether its class or style draws a line through it.
    is_struck: bool,
    /// Where its prose starts.
    prose: usize,
}

impl Element {
    fn is_deleted(&self) -> bool {
        self.is_struck || among(DELETED, &self.name)
    }

    /// Whether a tag ends it.
    fn ends_at(&mut self, name: &str, is_end: bool) -> bool {
        let is_own = name == self.name;
        // A deletion may hold whole paragraphs.
        if among(PARAGRAPHS, name)
            && !among(DELETED, &self.name)
            && (among(CODE, &self.name) || among(INLINE, &self.name) || self.name == "p")
        {
            return true;
        }
        let ends = is_own && self.nested == 0 && (is_end || among(PARAGRAPHS, name));
        if is_own {
            self.nested = if is_end { self.nested.saturating_sub(1) } else { self.nested + 1 };
        }
        ends
    }
}

#[derive(Default)]
pub(super) struct Scanner {
    /// The start tag that is being read, and the last of its attributes.
    tag: Element,
    attribute: Vec<u8>,
    hiding: Option<Element>,
    /// The outermost element that has a language.
    marked: Option<Element>,
    /// The outermost element whose class makes it doubtful.
    doubted: Option<Element>,
    /// The open deletions, quotations and emphases.
    styled: Vec<Element>,
    /// Where each unknown element opened. Only one that also closes is known to be an element.
    unknown: Map<String, usize>,
}

impl Scanner {
    pub fn is_hiding(&self) -> bool {
        self.hiding.is_some()
    }

    pub fn end_paragraph(&mut self) {
        self.hiding = None;
    }

    pub fn finish(self, out: &mut Extract) {
        if let Some(element) = self.hiding {
            out.unclosed(element.start);
        }
        for element in self.styled.iter().filter(|element| !among(EMPHASES, &element.name)) {
            out.doubt(Doubt::Unclosed, element.start..out.source.len());
        }
    }

    pub fn feed(&mut self, span: Range<usize>, out: &mut Extract) {
        let source = &out.source[span.clone()];
        let mut emitter = CallbackEmitter::new(|event: CallbackEvent<'_>, own: Span<usize>| {
            let [start, end] =
                [own.start, own.end].map(|at| span.start + source.floor_char_boundary(at));
            self.event(event, start..end.max(start), out);
            None::<()>
        });
        emitter.naively_switch_states(true);
        Tokenizer::new_with_emitter(source, emitter).for_each(drop);
    }

    fn event(&mut self, event: CallbackEvent, span: Range<usize>, out: &mut Extract) {
        static CODE_CLASS: Pattern = Pattern::new(
            r"(.* )?(highlight|code|language-|math|mermaid|literal|notranslate|pre\b|terminal)",
        );
        let string = |bytes| String::from_utf8_lossy(bytes).into_owned();
        match event {
            CallbackEvent::OpenStartTag { name } => {
                self.tag = Element { name: string(name), start: span.start, ..Element::default() }
            }
            CallbackEvent::AttributeName { name } => self.attribute = name.to_vec(),
            CallbackEvent::AttributeValue { value } => match (&self.attribute[..], value) {
                (b"lang" | b"xml:lang", _) => self.tag.language = string(value),
                (b"spellcheck", b"false") | (b"translate", b"no") => self.tag.is_exempt = true,
                (b"class" | b"style", _) if string(value).contains("line-through") => {
                    self.tag.is_struck = true
                }
                (b"class", _) => self.tag.may_be_code = CODE_CLASS.starts(&string(value)),
                (b"href", _) if value.contains(&b'#') => out.target(&string(value)),
                _ => {}
            },
            CallbackEvent::CloseStartTag { self_closing } => {
                let tag = std::mem::take(&mut self.tag);
                self.boundary(&tag.name, false, tag.start.min(span.end)..span.end, out);
                // A script is read up to its end tag even if it is written as closing itself.
                if self.hiding.is_none()
                    && (!self_closing || tag.name == "script")
                    && !among(UNMARKED, &tag.name)
                {
                    self.open(tag, out);
                }
            }
            CallbackEvent::EndTag { name } => self.boundary(&string(name), true, span, out),
            CallbackEvent::String { .. } if self.hiding.is_none() => text(span, out),
            CallbackEvent::Comment { .. } => {
                let text = &out.source[span.clone()];
                if text.starts_with("<!--") && !text.ends_with('>') {
                    out.unclosed(span.start);
                }
                out.comment(span);
            }
            CallbackEvent::Error(Error::EofInDoctype) => out.unclosed(span.start),
            CallbackEvent::Error(Error::EofInTag) if span.end == out.source.len() => {
                out.unclosed(self.tag.start)
            }
            _ => {}
        }
    }

    fn open(&mut self, tag: Element, out: &mut Extract) {
        // Every tag is held against each of these, so a page that never closes them must stay quick.
        const MOST_STYLED: usize = 64;
        if tag.is_deleted() || among(EMPHASES, &tag.name) || among(QUOTATIONS, &tag.name) {
            self.styled.truncate(MOST_STYLED);
            self.styled.push(Element { prose: out.prose.text.len(), ..tag.clone() });
        }
        if tag.is_exempt || among(CODE, &tag.name) || among(HIDDEN, &tag.name) {
            if tag.is_exempt {
                out.opaque(tag.start..tag.start);
            }
            self.hiding = Some(tag);
            return;
        }
        let is_known = [INLINE, PARAGRAPHS, SECTIONS].iter().any(|names| among(names, &tag.name));
        if !is_known && !Contents::of(&tag.name).is_prose() {
            self.unknown.entry(tag.name.clone()).or_insert(tag.start);
        }
        if self.doubted.is_none() && tag.may_be_code {
            self.doubted = Some(tag);
        } else if self.marked.is_none() && !tag.language.is_empty() {
            self.marked = Some(tag);
        }
    }

    /// Reads a start tag or an end tag, for what it ends.
    fn boundary(&mut self, name: &str, is_end: bool, span: Range<usize>, out: &mut Extract) {
        if let Some(marked) = self.marked.take_if(|marked| marked.ends_at(name, is_end)) {
            out.language(marked.start..span.start, &marked.language);
        }
        for element in self.styled.extract_if(.., |element| element.ends_at(name, is_end)) {
            match element.start..span.start {
                source if element.is_deleted() => out.delete(source),
                source if among(QUOTATIONS, &element.name) => out.doubt(Doubt::Quotation, source),
                source => out.emphasis(source, element.prose),
            }
        }
        let doubted = self.doubted.take_if(|doubted| doubted.ends_at(name, is_end));
        let unknown = if is_end { self.unknown.remove(name) } else { None };
        if let Some(start) = doubted.map(|element| element.start).or(unknown) {
            out.doubt(Doubt::UnknownConstruct, start..span.end);
        }
        self.hiding.take_if(|hiding| hiding.ends_at(name, is_end));
        match name {
            _ if self.hiding.is_some() => {}
            "img" => out.opaque(span),
            "br" | "sub" | "sup" => out.replace(span.start..span.start, " "),
            _ if among(CODE, name) && !is_end => out.opaque(span),
            _ if among(CODE, name) || among(INLINE, name) => {}
            _ => out.end_block(span.start),
        }
    }
}

/// Reads text, in which a blank line is white space like any other.
fn text(span: Range<usize>, out: &mut Extract) {
    static REFERENCE: Pattern = Pattern::new(r"&#?\w{1,32};?");
    let (source, mut at) = (&out.source[..span.end], span.start);
    while at < source.len() {
        let rest = &source[at..];
        let plain = rest.find(['&', '\n', '\r']).unwrap_or(rest.len());
        let end = at
            + match rest.as_bytes()[0] {
                b'&' => REFERENCE.len(rest).unwrap_or(1),
                _ if plain == 0 => rest.len() - rest.trim_ascii_start().len(),
                _ => plain,
            };
        match &source[at..end] {
            written if plain > 0 || written == "&" => out.copy(at..end),
            written if !written.starts_with('&') => out.replace(at..end, " "),
            written => match decoded(written) {
                Some(text) => out.replace(at..end, &text),
                None if written.ends_with(';') => out.opaque(at..end),
                None => out.copy(at..end),
            },
        }
        at = end;
    }
}

/// What a character reference stands for, if it is one.
fn decoded(written: &str) -> Option<String> {
    let text = Tokenizer::new(written).flatten().find_map(|token| match token {
        Token::String(text) => Some(String::from_utf8_lossy(&text.value).into_owned()),
        _ => None,
    });
    text.filter(|text| text != written)
}
