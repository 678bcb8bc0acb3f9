//! What site generators add to Markdown, taken out so that CommonMark is left: front matter,
//! template tags, MDX's code, wiki links, admonitions and tabs.

use std::ops::Range;

use super::Extract;
use super::blocks::Line;
use super::extract::{line_end, past, starts_blank_line};
use super::pattern::Pattern;
use super::rst::is_admonition;

/// No tag or expression is longer.
const LONGEST: usize = 2000;

/// MkDocs' admonitions and tabs, whose contents are indented.
static CONTAINER: Pattern =
    Pattern::new(r#"(?:!!!|\?\?\?\+?) [\w -]+(?:"(.*)"|())$|===[!+]* "(.*)"$"#);
static MODULE: Pattern = Pattern::new(
    r#"import\s+(["'{*]|\w+,|\w+\s+from\s)|export\s+(const|let|var|function|class|default|async|\{|\*)"#,
);
/// A tag that opens code, up to the tag that closes it.
static CODE_TAG: Pattern = Pattern::new(
    r"\{(?:\{[<%]|%-?)\s*(highlight|code|codeblock|mermaid|katex|math|comment|capture)\b",
);

/// Where the front matter ends, or else zero.
fn front_matter(source: &str) -> usize {
    static FIELD: Pattern = Pattern::new(r#"["'\[]?[\w.$-]+[\w ]*["'\]]?(\s*[:=]|$)|# "#);
    let mut lines = Line::all(source).skip_while(|line| line.text.is_empty());
    let Some(fence) = lines.next().filter(|line| ["---", "+++"].contains(&line.text)) else {
        return 0;
    };
    if !lines.next().is_some_and(|line| FIELD.starts(line.text)) {
        return 0;
    }
    lines
        .find(|line| line.indent == 0 && [fence.text, "..."].contains(&line.text))
        .map_or(0, |line| line.span().end)
}

/// The marks that a line opens or closes a fenced block with, and what follows them.
fn fence(line: &str) -> Option<(&str, &str)> {
    let line = line.trim_start_matches(|c: char| "> \t-*+.)".contains(c) || c.is_ascii_digit());
    let mark = line.chars().next().filter(|c| "`~".contains(*c))?;
    let (marks, info) = line.split_at(line.len() - line.trim_start_matches(mark).len());
    (marks.len() >= 3 && !info.contains('`')).then_some((marks, info.trim()))
}

#[derive(Default)]
struct Site<'s> {
    /// The columns at which the open containers start.
    containers: Vec<usize>,
    /// The marks of the open block of code, and where it starts.
    code: Option<(&'s str, usize)>,
    /// The marks of the open blocks that hold prose, as MyST's admonitions do.
    directives: Vec<&'s str>,
    is_in_paragraph: bool,
    /// The tags that were looked for and that the rest of the source lacks.
    lacking: Vec<&'s str>,
}

pub(super) fn strip(out: &mut Extract) {
    let (mut site, mut at) = (Site::default(), front_matter(out.source));
    while at < out.source.len() {
        let end = site.line(at, out);
        at = past(out.source, end, "\n").unwrap_or(out.source.len());
        out.copy(end..at);
    }
    if let Some((_, start)) = site.code {
        out.unclosed(start);
    }
}

impl<'s> Site<'s> {
    /// Reads from the start of a line to the end of that or a later one, and gives the end.
    fn line(&mut self, start: usize, out: &mut Extract<'s>) -> usize {
        let (source, end) = (out.source, line_end(out.source, start));
        let line = Line::new(source, start..end);
        let opens_block = !std::mem::replace(&mut self.is_in_paragraph, !line.text.is_empty());
        if line.text.is_empty() {
            return end;
        }
        // MkDocs takes a tab for four spaces.
        let indent: usize =
            source[start..line.start].bytes().map(|byte| if byte == b'\t' { 4 } else { 1 }).sum();
        if self.code.is_none() {
            self.containers
                .truncate(self.containers.partition_point(|&column| column + 4 <= indent));
        }
        match self.containers.len() {
            0 => out.copy(start..line.start),
            depth => out.replace(start..line.start, &" ".repeat(indent.saturating_sub(4 * depth))),
        }
        match (self.code, fence(line.text)) {
            (Some((open, _)), Some((marks, ""))) if marks.starts_with(open) => self.code = None,
            (Some(_), _) => {}
            (None, Some((marks, "")))
                if self.directives.pop_if(|open| *open == marks).is_some() =>
            {
                return end;
            }
            (None, Some((marks, info))) => {
                if info
                    .strip_prefix('{')
                    .and_then(|rest| rest.split('}').next())
                    .is_some_and(is_admonition)
                {
                    self.directives.push(marks);
                    return end;
                }
                self.code = Some((marks, line.start));
            }
            (None, None) => return self.text(line, indent, opens_block, out),
        }
        out.copy(line.start..end);
        end
    }

    fn text(
        &mut self,
        line: Line,
        indent: usize,
        opens_block: bool,
        out: &mut Extract<'s>,
    ) -> usize {
        let (source, end) = (out.source, line_end(out.source, line.start));
        if line.text.starts_with(['!', '?', '='])
            && let Some((_, title)) = CONTAINER.group(line.text)
        {
            let title_end = line.span().end - usize::from(!title.is_empty());
            out.replace(line.start..line.start, "\n");
            out.copy(title_end - title.len()..title_end);
            out.replace(end..end, "\n");
            self.containers.push(indent);
            return end;
        }
        let is_option = !self.directives.is_empty() && line.text.starts_with(':');
        if is_option || line.text.starts_with(":::") || line.text.starts_with("--8<--") {
            return end;
        }
        if opens_block
            && indent == 0
            && (line.text.starts_with("import") || line.text.starts_with("export"))
            && MODULE.starts(line.text)
        {
            return module_end(source, line.start);
        }
        self.inline(line.start, out)
    }

    fn inline(&mut self, mut at: usize, out: &mut Extract<'s>) -> usize {
        let source = out.source;
        loop {
            let next = source[at..]
                .find(['`', '{', '[', '\\', '\r', '\n'])
                .map_or(source.len(), |len| at + len);
            out.copy(at..next);
            let rest = &source[next..source.floor_char_boundary(next + LONGEST)];
            at = match rest.as_bytes() {
                [] | [b'\r' | b'\n', ..] => return next,
                [b'`', ..] => copied(next..next + code_span(rest), out),
                [b'\\', b'`' | b'{' | b'[' | b'\\', ..] => copied(next..next + 2, out),
                [b'{', ..] => self.braces(next, rest, out),
                [b'[', b'[', ..] => wiki_link(next, rest, out),
                _ => copied(next..next + 1, out),
            };
        }
    }

    /// Reads a template's tag, an expression of MDX, or a list of attributes.
    fn braces(&mut self, at: usize, rest: &'s str, out: &mut Extract<'s>) -> usize {
        let Some(len) = balanced(rest) else {
            return copied(at..at + rest.bytes().take_while(|&byte| byte == b'{').count(), out);
        };
        let (tag, mut end) = (&rest[..len], at + len);
        if tag.starts_with("{/*") || tag.starts_with("{# ") {
            out.comment(at..end);
            return end;
        }
        // An id of its own frees a heading from the links to it, and MyST's role goes with its code.
        if tag.starts_with("{#") || out.source[end..].starts_with('`') {
            return end;
        }
        if let Some((_, name)) = CODE_TAG
            .group(tag)
            .filter(|(_, name)| !self.lacking.contains(name) && !tag.contains("/>"))
        {
            let after = &out.source[end..];
            let closes = |&(at, _): &(usize, &str)| {
                let before =
                    after[..at].strip_suffix('/').or_else(|| after[..at].strip_suffix("end"));
                before
                    .is_some_and(|before| before.trim_end_matches([' ', '-']).ends_with(['<', '%']))
            };
            match after.match_indices(name).find(closes) {
                Some((closer, _)) => end = line_end(out.source, end + closer),
                None => self.lacking.push(name),
            }
        }
        out.opaque(at..end);
        if tag.starts_with("{%") {
            out.replace(end..end, " ");
        }
        end
    }
}

fn copied(span: Range<usize>, out: &mut Extract) -> usize {
    out.copy(span.clone());
    span.end
}

/// The length of the code that `rest` starts with, or else of its backticks.
fn code_span(rest: &str) -> usize {
    let (line, ticks) =
        (&rest[..line_end(rest, 0)], rest.bytes().take_while(|&byte| byte == b'`').count());
    past(line, ticks, &rest[..ticks]).unwrap_or(ticks)
}

/// The length of the braces that `rest` starts with, if they close within the paragraph.
fn balanced(rest: &str) -> Option<usize> {
    let (bytes, mut depth) = (rest.as_bytes(), 0);
    let mut within = (0..bytes.len())
        .take_while(|&at| !starts_blank_line(&bytes[at..]) && !bytes[at..].starts_with(b"```"));
    let closer = within.find(|&at| {
        depth += i32::from(bytes[at] == b'{') - i32::from(bytes[at] == b'}');
        depth == 0
    });
    closer.map(|at| at + 1)
}

/// Where an `import` or `export` ends: at a blank line that no indented line or bracket follows.
fn module_end(source: &str, start: usize) -> usize {
    let (mut end, mut is_after_blank) = (start, false);
    for line in Line::all(&source[start..]) {
        if line.text.is_empty() {
            is_after_blank = true;
        } else if std::mem::take(&mut is_after_blank)
            && line.indent == 0
            && !line.text.starts_with(['}', ')', ']'])
        {
            break;
        } else {
            end = start + line.span().end;
        }
    }
    line_end(source, end)
}

fn wiki_link(at: usize, rest: &str, out: &mut Extract) -> usize {
    static LINK: Pattern = Pattern::new(r"\[\[([^\[\]|\n]+)(\|[^\[\]\n]*)?\]\]");
    let Some((len, target)) = LINK.group(rest) else { return copied(at..at + 1, out) };
    out.target(target);
    // Some wikis put the target before the bar and some after it, so neither side is read.
    out.opaque(at..at + len);
    at + len
}
