//! In each sample, `yes` is prose that may be fixed, `held` is prose that may only be flagged, and
//! `no` is not prose. That is by the markup alone: `sentences` tests what the words around decide.

mod documents;
mod revisions;
mod sentences;
mod source;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{Kind, Markup, Prose, Tokenizer};

#[track_caller]
fn assert_reads(markup: Markup, sample: &str) {
    for source in [sample.to_owned(), sample.replace('\n', "\r\n")] {
        let prose = Prose::new(&source, markup).unwrap();
        let words =
            Tokenizer::Unicode.tokens(prose.text()).filter(|token| token.kind == Kind::Word);
        let mut read: Vec<_> = words
            .filter(|word| ["yes", "held", "no"].contains(&&prose.text()[word.span.clone()]))
            .map(|word| {
                (prose.source(word.span.clone()).start, prose.vouch_for_markup(word.span).is_ok())
            })
            .collect();
        read.sort_unstable();
        let mut wanted: Vec<_> = source
            .match_indices("yes")
            .chain(source.match_indices("held"))
            .map(|(at, word)| (at, word == "yes"))
            .collect();
        wanted.sort_unstable();
        assert_eq!(read, wanted, "{markup:?} reads {source:?} as {:?}", prose.text());
        assert_eq!(prose.notes.unclosed, [0usize; 0], "{source:?}");
    }
}

fn assert_all(markup: Markup, samples: &[&str]) {
    samples.iter().for_each(|sample| assert_reads(markup, sample));
}

#[test]
fn what_hides_the_rest_is_noted() {
    for (markup, source) in [
        (Markup::Markdown, "a\n```\nb"),
        (Markup::Html, "a\n<pre>b"),
        (Markup::Html, "a\n<!-- b"),
        (Markup::Html, "a\n<a href=\"b>c"),
        (Markup::Latex, "a\n\\begin{verbatim}b"),
        (Markup::AsciiDoc, "\n\n----\nb"),
        (Markup::Org, "a\n#+BEGIN_SRC\nb"),
        (Markup::Typst, "a\n$b\n\nc"),
        (Markup::Typst, "a\n/* b\n\nc"),
        (Markup::Typst, "\n#{\n\nc"),
        (Markup::Markdown, "a\n<?b\n\nc > d"),
        (Markup::Markdown, "a\n<![CDATA[\n\nc"),
        (Markup::Markdown, "a\n:::{code}\nc"),
        (Markup::Html, "a\n<?b c"),
        (Markup::Rust, "a\n\"b"),
        (Markup::Lua, "a\n--[[b"),
        (Markup::JavaScript, "a=<b c=''>d"),
        (Markup::Vue, "a\n<script>b"),
    ] {
        assert_eq!(Prose::new(source, markup).unwrap().notes.unclosed, [2], "{source}");
    }
}

#[test]
fn marked_languages() {
    for (markup, source) in [
        (Markup::Html, "<html lang=de>out <p lang=fr>in <b>in</b><p>out"),
        (Markup::Latex, "out \\foreignlanguage{french}{in {in}} out"),
        (Markup::Latex, "out \\begin{otherlanguage}{french}in in\\end{otherlanguage} out"),
        (Markup::Typst, "out #text(lang: \"fr\")[in in] out"),
    ] {
        let [(span, tag)] = &Prose::new(source, markup).unwrap().notes.languages[..] else {
            panic!("{source}")
        };
        assert!(
            tag == "fr"
                && source[span.clone()].contains("in ")
                && !source[span.clone()].contains("out"),
            "{source}"
        );
    }
}

#[test]
fn kinds_of_file() {
    assert_eq!(Markup::of("a.ADOC"), Some(Markup::AsciiDoc));
    assert_eq!(Markup::of(".git/COMMIT_EDITMSG"), Some(Markup::Commit));
    for name in
        ["a.rs", "requirements.txt", "dev-requirements.txt", "requirements/a.txt", "CMakeLists.txt"]
    {
        assert_eq!(Markup::of(name), None, "{name}");
    }
    assert_eq!(Markup::detect("a", "#!/usr/bin/env python3.11\n"), Some(Markup::Python));
    assert_eq!(Markup::detect("a", "#!/bin/awk -f\n"), Some(Markup::Script));
    assert_eq!(Markup::detect("a", "Dear sir"), None);
    assert_eq!(Markup::detect("a", "f() {\n  b=1\n  echo $b\n}\n"), Some(Markup::Script));
    assert_eq!(Markup::of("a.Rmd"), Some(Markup::Markdown));
}

const FRAGMENTS: &str = "word é 😀 \n \n\n \r\n \r \t ` `` ``` ' \" \"\"\" ''' \\ $ # // /* */ -- { } {{ }} {% %} [ ] [[ ]] ( ) < > <p> </p> <code> <!-- & &amp; \
    * _ | = :: .. : !!! ---- +--+ \\begin{ \\end{ \\verb \\footnote{ #+BEGIN_SRC <<E E s q/ f\" r#\" =head1 =begin <?php ?> def @param % ${ $( #{ <a> </a> /> ::: --- [| |] @doc ~s case esac {-- --} {~~ ~> ~~} ~~ <del> </del> <b> \\replaced{ \\sout{ + \u{feff}";

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(600) })]

    #[test]
    fn every_word_leads_back_to_its_source(
        parts in prop::collection::vec((prop::sample::select(FRAGMENTS.split(' ').collect::<Vec<_>>()), prop::bool::weighted(0.3)), 0..30),
    ) {
        let source: String = parts.iter().flat_map(|&(part, is_spaced)| [part, if is_spaced { " " } else { "" }]).collect();
        for &markup in Markup::ALL {
            let Ok(prose) = Prose::new(&source, markup) else { continue };
            for (at, word) in prose.text().match_indices("word") {
                prop_assert_eq!(&source[prose.source(at..at + word.len())], word, "{:?}", markup);
            }
            prop_assert!(prose.notes.comments.iter().all(|span| source.get(span.clone()).is_some()));
        }
    }
}
