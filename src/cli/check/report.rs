//! Printing findings.

use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use anstream::adapter::strip_str;
use anstream::{AutoStream, ColorChoice};
use motjuste::Finding;
use serde::Serialize;

use super::args::Format;
use super::sarif;
use crate::cli::output::{self, Unheeded, visible};

/// The part of its line around `span`, up to `reach` characters on each side.
pub fn surroundings(text: &str, span: &Range<usize>, reach: usize) -> Range<usize> {
    let within = |c: &char| !matches!(c, '\n' | '\r');
    let before: usize =
        text[..span.start].chars().rev().take(reach).take_while(within).map(char::len_utf8).sum();
    let after: usize =
        text[span.end..].chars().take(reach).take_while(within).map(char::len_utf8).sum();
    span.start - before..span.end + after
}

/// A finding in its line, with colours.
pub fn snippet(path: &Path, text: &str, finding: &Finding) -> String {
    const REACH: usize = 44;
    /// Holds the place of the path, since the renderer would count the column in the clipped line.
    const ORIGIN: &str = "\u{fffc}\u{fffc}";
    let (span, shown) = (&finding.span, surroundings(text, &finding.span, REACH));
    let (mut before, mut after) =
        (visible(&text[shown.start..span.start]), visible(&text[span.end..shown.end]));
    if finding.column - 1 > REACH {
        before = format!("…{}", before.split_once(' ').map_or(&*before, |(_, rest)| rest));
    }
    if text[shown.end..].starts_with(|c| !matches!(c, '\n' | '\r')) {
        after = format!("{}…", after.rsplit_once(' ').map_or(&*after, |(rest, _)| rest));
    }
    let word = visible(&finding.word.replace(['\r', '\n'], " "));
    let (line, label) =
        ([&*before, &word, &after].concat(), visible(&finding.suggestions.join(", ")));
    let mark = AnnotationKind::Primary.span(before.len()..before.len() + word.len()).label(label);
    let title =
        format!("{} ({:.0}%)", visible(&finding.message()), (100.0 * finding.confidence).min(99.0));
    let mut group = Level::WARNING
        .with_name(finding.kind.name())
        .primary_title(title)
        .element(Snippet::source(line).path(ORIGIN).line_start(finding.line).annotation(mark));
    for reason in reasons(finding) {
        group = group.element(Level::NOTE.message(visible(&reason)));
    }
    let rendered = Renderer::styled().render(&[group]);
    let Some((head, rest)) = rendered.split_once(&format!("{ORIGIN}:")) else { return rendered };
    let place = visible(&format!("{}:{}:{}", path.display(), finding.line, finding.column));
    [head, &place, rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == ':')].concat()
}

/// The evidence for a finding, and why it is not fixed, as far as it has them.
fn reasons(finding: &Finding) -> impl Iterator<Item = String> {
    let refusal = finding.refusal.map(|refusal| format!("not fixed, because {refusal}"));
    finding.explanation.iter().map(ToString::to_string).chain(refusal)
}

fn in_full(finding: &Finding) -> String {
    [finding.message()].into_iter().chain(reasons(finding)).collect::<Vec<_>>().join("; ")
}

fn short(path: &str, finding: &Finding) -> String {
    let Finding { line, column, kind, .. } = finding;
    visible(&format!("{path}:{line}:{column}: {} [{kind}]", in_full(finding)))
}

/// A workflow command of GitHub Actions.
fn github(path: &str, finding: &Finding) -> String {
    let Finding { line, column, end_line, end_column, kind, .. } = finding;
    let escape =
        |text: &str| visible(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"));
    let file = escape(path).replace(':', "%3A").replace(',', "%2C");
    // GitHub takes no columns for a span of several lines.
    let place = match line == end_line {
        true => format!("line={line},col={column},endLine={end_line},endColumn={end_column}"),
        false => format!("line={line},endLine={end_line}"),
    };
    // GitHub annotates only the first few lines, and logs nothing but the message of the others.
    let message = escape(&format!("{path}:{line}:{column}: {}", in_full(finding)));
    format!("::warning file={file},{place},title=motjuste {kind}::{message}")
}

#[derive(Serialize)]
struct Placed<'a> {
    path: &'a str,
    #[serde(flatten)]
    finding: &'a Finding,
}

pub struct Reporter {
    format: Format,
    out: BufWriter<Box<dyn Write>>,
    has_colour: bool,
    sarif: sarif::Log,
}

impl Reporter {
    /// Reports on standard output, or on standard error if the fixed text has that.
    pub(super) fn new(format: Format, to_stderr: bool) -> Reporter {
        let (out, choice): (Box<dyn Write>, _) = if to_stderr {
            (Box::new(Unheeded(io::stderr())), AutoStream::choice(&io::stderr()))
        } else {
            (Box::new(Unheeded(io::stdout())), AutoStream::choice(&io::stdout()))
        };
        Reporter {
            format,
            out: BufWriter::new(out),
            has_colour: choice != ColorChoice::Never,
            sarif: sarif::Log::default(),
        }
    }

    pub fn report(&mut self, path: &Path, text: &str, findings: &[Finding]) -> io::Result<()> {
        let (out, name) = (&mut self.out, path.to_string_lossy());
        // A code host knows a link only as a link, and can show nothing at its lines.
        let hosted = if path.is_symlink() { output::git_name(path) } else { path.to_owned() };
        for finding in findings {
            match self.format {
                Format::Human if self.has_colour => {
                    writeln!(out, "{}\n", snippet(path, text, finding))?
                }
                Format::Human => writeln!(out, "{}\n", strip_str(&snippet(path, text, finding)))?,
                Format::Short => writeln!(out, "{}", short(&name, finding))?,
                Format::Json => output::json(out, &Placed { path: &name, finding })?,
                Format::Github => writeln!(out, "{}", github(&hosted.to_string_lossy(), finding))?,
                Format::Sarif => self.sarif.add(out, &hosted, finding, &in_full(finding))?,
            }
        }
        out.flush()
    }

    pub fn finish(mut self) -> io::Result<()> {
        if self.format == Format::Sarif {
            self.sarif.finish(&mut self.out)?;
        }
        self.out.flush()
    }
}
