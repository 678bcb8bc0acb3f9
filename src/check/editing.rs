//! What an editor asks about a document, besides its findings.

use std::ops::Range;

use corpora::Prose;

use crate::check::filters::Directives;
use crate::check::reading::Reading;
use crate::{Checker, Finding, Markup};

impl Checker<'_> {
    /// The prose that leads up to a byte of a document, to [predict](crate::Predictor) from. There
    /// is none if a word that is put there would not be prose.
    pub fn prose_before(&self, text: &str, at: usize) -> Option<String> {
        const MARKER: &str = "qzxjqzxj";
        let text = &*self.as_read(text);
        let (before, after) = text.split_at_checked(at)?;
        let prose = Prose::new(&[before, MARKER, after].concat(), self.markup_of(text)).ok()?;
        Some(prose.text().split_once(MARKER)?.0.to_owned())
    }

    /// The byte at which to insert a comment that silences a finding's line, and that comment.
    /// There is none unless all else in the document would read as before.
    pub fn ignore_line(&self, text: &str, finding: &Finding) -> Option<(usize, String)> {
        let (markup, number) = (self.markup_of(text), finding.line.checked_sub(1)?);
        if self.comment_marker.is_some() {
            return None;
        }
        let is_mdx = self.file.as_ref().is_some_and(|file| file.has_extension("mdx"));
        let (at, comment) = comment(text, markup, is_mdx, number)?;
        let edited = [&text[..at], &comment, &text[at..]].concat();

        let (old, new) = (Prose::new(text, markup).ok()?, Prose::new(&edited, markup).ok()?);
        // Where a comment is itself read as prose, it is no change to the rest.
        let inserted = comment.trim();
        let reads_as_before = outline(old.text(), inserted) == outline(new.text(), inserted);
        let reading = Reading { source: &edited, markup, prose: new, notices: Vec::new() };
        let moved = finding.span.start + if at <= finding.span.start { comment.len() } else { 0 };
        let is_silenced = Directives::new(&reading).silence(moved, &finding.word);
        (reads_as_before && is_silenced).then_some((at, comment))
    }
}

/// The words of each paragraph of some prose, apart from any `comment`.
fn outline(prose: &str, comment: &str) -> Vec<Vec<String>> {
    let prose = prose.replace(comment, "");
    let lines: Vec<&str> = corpora::lines(&prose).map(|line| prose[line].trim()).collect();
    let words = |lines: &[&str]| lines.join(" ").split_whitespace().map(String::from).collect();
    lines.split(|line| line.is_empty()).filter(|lines| !lines.is_empty()).map(words).collect()
}

/// The comment that would silence the line with a `number` from 0, and where it would go.
fn comment(text: &str, markup: Markup, is_mdx: bool, number: usize) -> Option<(usize, String)> {
    let lines: Vec<Range<usize>> = corpora::lines(text).take(number + 1).collect();
    let (start, line) = (lines.get(number)?.start, text[lines[number].clone()].trim_end());
    // Any other last character may be markup that has to end its line, as a table's bar does.
    let ends_as_prose = line.ends_with(|c: char| c.is_alphanumeric() || ".,;:!?)`*_”’".contains(c));
    let after = |comment: &str| ends_as_prose.then(|| (start + line.len(), format!(" {comment}")));

    let end = ["\r\n", "\r"].into_iter().find(|end| text.contains(end)).unwrap_or("\n");
    let indent = &line[..line.len() - line.trim_start().len()];
    let above = |opener: &str, gap: &str| {
        Some((start, format!("{indent}{opener} motjuste: ignore-next-line{end}{gap}")))
    };
    let opens_paragraph = number == 0 || text[lines[number - 1].clone()].trim().is_empty();
    match markup {
        // A comment in a heading would change the address of the heading.
        Markup::Markdown if line.trim_start().starts_with('#') => None,
        Markup::Markdown if is_mdx => after("{/* motjuste: ignore */}"),
        Markup::Html if line.ends_with('>') => {
            Some((start + line.len(), " <!-- motjuste: ignore -->".into()))
        }
        Markup::Markdown | Markup::Html => after("<!-- motjuste: ignore -->"),
        Markup::Text => after("# motjuste: ignore"),
        Markup::Latex => after("% motjuste: ignore"),
        Markup::Typst => after("// motjuste: ignore"),
        Markup::AsciiDoc => above("//", ""),
        Markup::Commit => above("#", ""),
        // In these a comment would cut a paragraph in two.
        Markup::Org if opens_paragraph => above("#", ""),
        Markup::Rst if opens_paragraph => above("..", end),
        _ if markup.is_source() => after("motjuste: ignore"),
        _ => None,
    }
}
