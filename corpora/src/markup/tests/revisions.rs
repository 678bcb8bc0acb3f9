//! Text that is not the writer's own sentence: deleted, quoted, or only mentioned.

use super::assert_reads;
use crate::{Doubt, Markup, Prose};

#[test]
fn the_words_on_each_side_of_deleted_text_are_read_together() {
    for (markup, changes) in [
        (Markup::Html, "<del>x <b>x</b></del> <ins>old</ins>|<S>x</S> old|<strike>x</strike>old"),
        (Markup::Html, "<span style='text-decoration: line-through'>x <code>x</code></span> old"),
        (Markup::Markdown, "~~x `x` [x](x)~~ old|<del>x *x*</del> old|{--x\n\nx--}{++old++}"),
        (Markup::Markdown, "{~~x~>old~~}|{==old==}{>>x<<}"),
        (Markup::Text, "{--x--} old|o{~~x~>l~~}d"),
        (Markup::Latex, r"\sout{x $x$\footnote{x}} old|\st {x} old|\deleted[id=x]{x}\added{old}"),
        (
            Markup::Latex,
            r"\replaced[id=x]{old}{x {x}}|\DIFdelbegin \DIFdel{x}\DIFdelend \DIFadd{old}",
        ),
        (Markup::AsciiDoc, "[.line-through]#x x# old|[line-through]##x##old|[line-through]*x* old"),
        (Markup::Org, "+x x+ old"),
        (Markup::Typst, "#strike[x *x*] old|#strike(stroke: red)[x] old"),
        (Markup::Rst, ":del:`x x` old|:strike:`x` :ins:`old`"),
    ] {
        for change in changes.split('|') {
            let source = format!("Eat an {change} fig.");
            let prose = Prose::new(&source, markup).unwrap();
            let words: Vec<_> = prose.text().split_whitespace().collect();
            assert_eq!(words, ["Eat", "an", "old", "fig."], "{source}");
        }
    }
}

#[test]
fn a_deletion_may_hold_paragraphs_and_needs_its_end() {
    assert_reads(Markup::Html, "yes<del><p>no</p><p>no</p></del><p>yes <s>held");
    assert_reads(Markup::Markdown, "<del>\n\nno\n\nno\n\n</del>\n\nyes `{--` yes `--}` ~5 yes ~6");
    assert_reads(Markup::Latex, "yes \\deleted{no\n\nno} yes");
    assert_reads(Markup::Org, "C++ yes C++ and 1 + yes + 2");
    let source = "<del>recieve</del> <code>seperate</code>";
    let names = Prose::new(source, Markup::Html).unwrap().identifiers(source);
    assert!(names.contains("seperate") && !names.contains("recieve"));
}

#[test]
fn quotations_and_lone_words_in_emphasis_are_only_flagged() {
    for (markup, sample) in [
        (Markup::Markdown, "yes\n\n> held\nheld\n>\n> - held\n\nyes <q>held too</q> yes"),
        (Markup::Markdown, "> [!NOTE]\n> yes\n\n```{epigraph}\nheld\n```\n\nyes"),
        (Markup::Markdown, "*held* __held__, ***held:*** **yes *held* yes** <i>held</i>"),
        (Markup::Html, "<blockquote><p>held<p>held</blockquote>yes <em> held </em><b>yes yes</b>"),
        (Markup::Text, "yes\n> held\n>> held\nyes"),
        (Markup::Commit, "yes\n\n> held\nyes"),
        (Markup::Rst, "yes\n\n   held\n\n   held\n\nyes\n   yes\n\n- yes\n\n  yes\n\n    held"),
        (Markup::Rst, ".. epigraph::\n\n   held\n\n.. note::\n\n   yes **held**"),
        (Markup::AsciiDoc, "____\nheld\n\nheld\n____\nyes\n\n[quote, no]\nheld\n\nyes _held_"),
        (Markup::AsciiDoc, "[quote]\n____\nheld\n____\n\nyes\n\n> held"),
        (Markup::Org, "#+BEGIN_QUOTE\nheld\n#+END_QUOTE\nyes /held/ *held*"),
        (Markup::Latex, "\\begin{quote}held\\end{quote} yes \\enquote{held too} \\emph{held}"),
        (Markup::Latex, "{\\itshape held} \\textbf{yes yes} \\epigraph{held}{held}"),
        (Markup::Typst, "#quote(block: true)[held too] yes _held_ #strong[held]"),
    ] {
        assert_reads(markup, sample);
    }
    let prose = Prose::new("> It is so.", Markup::Markdown).unwrap();
    assert_eq!(prose.vouch(3..5), Err(Doubt::Quotation));
}
