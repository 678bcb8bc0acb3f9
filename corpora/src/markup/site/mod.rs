//! What site generators add to Markdown, taken out so that CommonMark is left. This module knows the
//! blocks: front matter, directives, admonitions, tabs, definitions and MDX's modules.

mod inline;

use self::inline::Tags;
use super::blocks::Line;
use super::containers::Contents;
use super::extract::{line_end, past};
use super::pattern::Pattern;
use super::{Doubt, Extract, html};
use crate::Set;

/// MkDocs' admonitions and tabs, whose contents are indented.
static CONTAINER: Pattern =
    Pattern::new(r#"(?:!!!|\?\?\?\+?) [\w -]+(?:"(.*)"|())$|===[!+]* "(.*)"$"#);
static OPTION: Pattern = Pattern::new(r":?[\w-]+:( |$)");
static MODULE: Pattern = Pattern::new(
    r#"(?x) import\s+(["'{*]|\w+,|\w+\s+from\s+["']|type\s+\{)
    | export\s+( (const|let|var)\s+[\w{\[].*= | (async\s+)?function\b | class\s+[A-Z] | [{*]
               | default\s+(function\b|class\b|async\b|\W|\w+\s*(=>|[(;.]|$)) )"#,
);

/// Where the block of fields that starts `at` ends, if one does. Front matter is such a block, and
/// so are the options of a directive and the settings of a slide.
fn fields(source: &str, at: usize) -> Option<usize> {
    static FIRST_FIELD: Pattern = Pattern::new(r#"["'\[]?[\w.$-]+[\w ]*["'\]]?(\s*[:=]|$)|# |\{"#);
    static FIELD: Pattern = Pattern::new(r"[a-z][\w-]*:( |$)");
    // Within a document, the marks may also be a rule, so it takes more to make fields of them.
    const MOST_LINES: usize = 50;
    let mut lines = Line::all(&source[at..]).skip_while(|line| line.text.is_empty()).peekable();
    let fence = lines.next().filter(|line| ["---", "+++"].contains(&line.text))?;
    let is_spaced = at == 0 && lines.next_if(|line| line.text.is_empty()).is_some();
    let first = if at == 0 && !is_spaced { &FIRST_FIELD } else { &FIELD };
    lines.next().filter(|line| first.starts(line.text))?;
    let is_closer =
        |line: &Line| line.indent == fence.indent && [fence.text, "..."].contains(&line.text);
    let closer = match at {
        0 => lines.find(is_closer),
        _ => lines.take(MOST_LINES).take_while(|line| !line.text.is_empty()).find(is_closer),
    };
    closer.map(|line| at + line.span().end)
}

/// The marks that a line opens or closes a block with, and what follows them.
fn fence(line: &str) -> Option<(&str, &str)> {
    let code = line.trim_start_matches(|c: char| "> \t-*+.)".contains(c) || c.is_ascii_digit());
    let line = if code.starts_with(['`', '~']) { code } else { line };
    let mark = line.chars().next().filter(|c| "`~:/".contains(*c))?;
    let (marks, info) = line.split_at(line.len() - line.trim_start_matches(mark).len());
    (marks.len() >= 3 && !(mark == '`' && info.contains('`'))).then_some((marks, info.trim()))
}

/// A block of MyST, Pandoc, Docusaurus or PyMdown that has a name, and may hold Markdown.
struct Directive<'s> {
    marks: &'s str,
    start: usize,
    contents: Contents,
}

#[derive(Default)]
struct Site<'s> {
    /// The columns at which the open containers start.
    containers: Vec<usize>,
    /// The marks of the open block that holds no prose, and where it starts.
    code: Option<(&'s str, usize)>,
    directives: Vec<Directive<'s>>,
    /// Whether the lines since the last directive opened have all been its options.
    takes_options: bool,
    /// How many of MDX's components are open. Indentation means nothing within one.
    components: usize,
    end_tags: Set<&'s str>,
    is_in_paragraph: bool,
    tags: Tags<'s>,
}

pub(super) fn strip(out: &mut Extract) {
    let mut site = Site { end_tags: html::end_tags(out.source), ..Site::default() };
    let mut at = fields(out.source, 0).unwrap_or(0);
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
        let takes_options = std::mem::take(&mut self.takes_options);
        if line.text.is_empty() {
            return end;
        }
        let indent = self.indentation(start, line, out);
        if let Some((open, _)) = self.code {
            let closes = fence(line.text)
                .is_some_and(|(marks, info)| marks.starts_with(open) && info.is_empty());
            self.code = self.code.filter(|_| !closes && line.text != open);
            if open.starts_with(['`', '~']) {
                out.copy(line.start..end);
            }
            return end;
        }
        if (opens_block || takes_options)
            && line.text == "---"
            && let Some(end) = fields(source, start)
        {
            return line_end(source, end);
        }
        if takes_options
            && OPTION.starts(line.text)
            && fence(line.text).is_none()
            && (line.text.starts_with(':') || indent >= 4)
        {
            self.takes_options = true;
            return end;
        }
        match fence(line.text) {
            Some((marks, info)) => self.fenced(line, marks, info, out),
            None => self.text(line, indent, opens_block, out),
        }
    }

    /// Writes what a line's indentation is to CommonMark, and gives what it is in the source.
    fn indentation(&mut self, start: usize, line: Line, out: &mut Extract) -> usize {
        // MkDocs takes a tab for four spaces.
        let width = |byte| if byte == b'\t' { 4 } else { 1 };
        let indent: usize = out.source[start..line.start].bytes().map(width).sum();
        if self.code.is_none() {
            self.containers
                .truncate(self.containers.partition_point(|&column| column + 4 <= indent));
        }
        let left = indent.saturating_sub(4 * self.containers.len());
        if self.components > 0 {
            // Unless this is MDX, which nothing proves, such a line is code.
            if left >= 4 {
                out.doubt(Doubt::LikeCode, line.span());
            }
        } else if self.containers.is_empty() {
            out.copy(start..line.start);
        } else {
            out.replace(start..line.start, &" ".repeat(left));
        }
        indent
    }

    /// Reads a line that opens a block of code or a directive, or that closes a directive.
    fn fenced(
        &mut self,
        line: Line<'s>,
        marks: &'s str,
        info: &'s str,
        out: &mut Extract<'s>,
    ) -> usize {
        static NAME: Pattern =
            Pattern::new(r"\{(?:#\S+ +)?\.?([\w:.-]+)[^}]*\}|([\w:.-]+)(?: *\|)?");
        let (end, is_code_fence) =
            (line_end(out.source, line.start), marks.starts_with(['`', '~']));
        let is_closed = |open: &mut Directive| info.is_empty() && marks.starts_with(open.marks);
        if let Some(directive) = self.directives.pop_if(is_closed) {
            if let Some(doubt) = directive.contents.doubt() {
                out.doubt(doubt, directive.start..end);
            }
            return end;
        }
        let (len, name) = NAME.group(info).unwrap_or((info.len(), ""));
        let contents = Contents::of(name);
        if is_code_fence
            && !(info.starts_with('{') && !info.starts_with("{.") && contents.is_prose())
        {
            self.code = Some((marks, line.start));
            out.copy(line.start..end);
        } else if contents == Contents::Verbatim {
            self.code = Some((marks, line.start));
        } else if !info.is_empty() {
            self.directives.push(Directive { marks, start: line.start, contents });
            self.takes_options = true;
            if contents == Contents::Admonition {
                let title = line.span().end - info[len..].trim_start().len();
                out.replace(line.start..line.start, "\n");
                let end = self.tags.read_line(title, out);
                out.replace(end..end, "\n");
                return end;
            }
        }
        end
    }

    fn text(
        &mut self,
        line: Line<'s>,
        indent: usize,
        opens_block: bool,
        out: &mut Extract<'s>,
    ) -> usize {
        static DEFINITION: Pattern = Pattern::new(r":( {1,3}|\t)\S");
        // A snippet that MkDocs puts in, or a target of MyST.
        static MARKER: Pattern = Pattern::new(r"--8<--|\(\S+\)=$");
        let (source, end) = (out.source, line_end(out.source, line.start));
        if line.text.starts_with(['!', '?', '='])
            && let Some((_, title)) = CONTAINER.group(line.text)
        {
            let title_end = line.span().end - usize::from(!title.is_empty());
            out.replace(line.start..line.start, "\n");
            out.copy(title_end - title.len()..title_end);
            out.replace(end..end, "\n");
            self.containers.push(indent);
        } else if line.text.starts_with(':') && DEFINITION.starts(line.text) {
            out.replace(line.start..line.start, "\n");
            self.containers.push(indent);
            return self.tags.read_line(line.skip(1).start, out);
        } else if line.text == "--8<--" {
            // The lines up to the next such mark name files.
            self.code = Some((line.text, line.start));
        } else if opens_block
            && indent == 0
            && line.text.starts_with(['i', 'e'])
            && MODULE.starts(line.text)
        {
            return module_end(source, line.start);
        } else if opens_block && line.text.starts_with("% ") {
            out.comment(line.span());
        } else if !MARKER.starts(line.text) {
            self.count_component(line.text);
            return self.tags.read_line(line.start, out);
        }
        end
    }

    fn count_component(&mut self, line: &str) {
        static START: Pattern = Pattern::new(r"<([A-Z][\w.]+)(\s[^<]*[^/<])?>$");
        static END: Pattern = Pattern::new(r"([^<].*)?</[A-Z][\w.]+>$");
        if line.starts_with('<')
            && START.group(line).is_some_and(|(_, name)| self.end_tags.contains(name))
        {
            self.components += 1;
        } else if self.components > 0 && END.starts(line) {
            self.components -= 1;
        }
    }
}

/// Where an `import` or `export` ends: at a blank line outside any template string, which no
/// indented line or bracket follows.
fn module_end(source: &str, start: usize) -> usize {
    let (mut end, mut is_after_blank, mut is_in_string) = (start, false, false);
    for line in Line::all(&source[start..]) {
        if line.text.is_empty() {
            is_after_blank = !is_in_string;
        } else if std::mem::take(&mut is_after_blank)
            && line.indent == 0
            && !line.text.starts_with(['}', ')', ']'])
        {
            break;
        } else {
            end = start + line.span().end;
            is_in_string ^=
                (line.text.matches('`').count() - line.text.matches("\\`").count()) % 2 == 1;
        }
    }
    line_end(source, end)
}
