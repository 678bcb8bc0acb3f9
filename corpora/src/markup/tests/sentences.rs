//! What the text around a word must be like. In each sample the word is `slip`.

use crate::{Doubt, Markup, Prose};

#[track_caller]
fn assert_vouches(markup: Markup, expected: Result<(), Doubt>, samples: &[&str]) {
    for sample in samples {
        let prose = Prose::new(sample, markup).unwrap();
        let at = prose.text().find("slip").expect(sample);
        assert_eq!(prose.vouch(at..at + 4), expected, "{sample}");
    }
}

#[test]
fn a_comment_must_be_a_running_sentence() {
    let sentences = [
        "// Mend the slip",
        "// one slip here.",
        "// there is a slip in this line",
        "// It has a slip\n// here.",
        "// Ceci n’est qu’un slip.",
    ];
    assert_vouches(Markup::Go, Ok(()), &sentences);
    let fragments = [
        "// slip",
        "// begin slip section",
        "// Some Header Name: slip",
        "// Big Red Plugin For slip",
        "// this remark has a slip\n// that one has none at all",
    ];
    assert_vouches(Markup::Go, Err(Doubt::Fragment), &fragments);
}

#[test]
fn a_document_may_have_titles_but_not_commands() {
    let phrases = ["# A slip", "- a slip.", "| A slip |\n|-|", "It costs $5 or a slip of $6."];
    assert_vouches(Markup::Markdown, Ok(()), &phrases);
    assert_vouches(Markup::Markdown, Err(Doubt::Fragment), &["make slip", "Slug: slip"]);
}

#[test]
fn markup_that_no_reader_took_casts_doubt() {
    assert_vouches(Markup::Text, Ok(()), &["It is a slip of the pen, and x < 1."]);
    assert_vouches(Markup::Text, Err(Doubt::Mention), &["Some write *slip* here.", "Or _slip_."]);
    let samples = [
        "Let x < a slip here.",
        "So <tag has a long slip in the middle of it> ends.",
        "So {{ there is a long slip in the middle of it }} ends.",
        "So $ there is a long slip in the middle of it $ ends.",
        "So `there is a long slip in the middle of it` ends.",
        "The name is id:slip here.",
    ];
    assert_vouches(Markup::Text, Err(Doubt::UnknownConstruct), &samples);
    let orders =
        ["// WARN There is a slip here.", "// => There is a slip here.", "// a-b There is a slip."];
    assert_vouches(Markup::C, Err(Doubt::UnknownConstruct), &orders);
    assert_vouches(Markup::C, Ok(()), &["// WARNING: There is a slip here."]);
    let quotation = "// It says \"there is a slip here\" then.";
    assert_vouches(Markup::Text, Ok(()), &[quotation]);
    assert_vouches(Markup::C, Err(Doubt::UnknownConstruct), &[quotation]);
}
