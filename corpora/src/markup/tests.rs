//! In each sample, `yes` is prose that may be fixed, `held` is prose that may only be flagged, and
//! `no` is not prose.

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
            .map(|word| (prose.source(word.span.clone()).start, prose.is_replaceable(word.span)))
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
fn text_and_commits() {
    assert_all(
        Markup::Text,
        &[
            "Say yes; then yes.\nIf it is so, yes:\n",
            "yes\n\nfor held in book:\n    held\n\nyes\nx = held + 1\nheld(3);\n",
            "yes\n# ------------------------ >8 ------------------------\n-no\n",
        ],
    );
    assert_reads(Markup::Commit, "no(no): yes\n\nyes\n\n    no\n# no\nSigned-off-by: no\n");
}

#[test]
fn markdown_as_sites_extend_it() {
    assert_all(
        Markup::Markdown,
        &[
            "---\ntitle: no\n---\nyes\n\n---\n## yes\n\nyes\n\n---\n",
            "import no from 'no'\nexport const no = {\n\n  no: 1\n}\n\nyes {no + no} yes {/* no */} <Tab no={a > no}>yes</Tab>",
            "!!! note \"yes\"\n\n    yes\n\n    === \"yes\"\n\n        yes\n\n            no\n\n    ```\n    no\n    ```\n\nyes\n\n    no\n",
            "{{< highlight go >}}\nno\n\nno\n{{< /highlight >}}\nyes {{% no %}} {% highlight c %}\nno\n{% endhighlight %}\nyes",
            "[yes](http://a.b/no/{{ no }}/no) [[no]] ![[no no.png]] `{` yes `}`",
            "[held too] and [held][] and [yes](no) and [held](a/h-e-l-d)\n\n[he ld]: a\n",
            "# It held\n\n# yes\n\n[yes](#it-h-eld)",
            "```{note}\nyes {py:func}`no`\n```\n\n:::no\nyes\n:::\n\n```{code}\nno\n```\n",
            "yes Vec<code> no\n\nyes <b>yes</b>\n\n<div>\nyes <!-- no -->\n</div>\n",
        ],
    );
}

#[test]
fn html() {
    assert_all(
        Markup::Html,
        &[
            "<p>yes <code>no.</p><p>yes&nbsp yes</p>",
            "<a href=/s?q=\"no>yes</a><![CDATA[ no ><p title='no > no'>yes",
            "{% if no %}yes {{ no.no }}{% endif %} <?php no ?><script>a</b>no</script>yes<pre><p>no</pre>yes",
            "<span translate=no>no <span>no</span> no</span> yes",
        ],
    );
    assert_eq!(Prose::new("isn&#146;t &amp; R&D", Markup::Html).unwrap().text(), "isn’t & R&D");
}

#[test]
fn latex() {
    assert_all(
        Markup::Latex,
        &[
            "yes $x = \\$no$ yes \\texttt{\\{no} yes \\lstinline|$no| yes \\url{no%no} yes % no\nyes",
            "yes $no\n\nyes \\cite{no\n\nyes",
            "\\begin{Verbatim}\nno\n\nno\\end{Verbatim}yes\\begin{alignat*}{2}no\\end{alignat*}yes",
            "\\begin{frame}[no]{yes}\\href{no}{yes} \\textcolor{no}{yes} \\label{no}\\item[no] yes\\end{frame}",
            "\\lstnewenvironment{demo}{}{}no\n\\begin{document}\\begin{demo}no\\end{demo}\\mine{held in four words} yes\n\\end{document}\nno",
        ],
    );
    let prose = Prose::new("It is better\\footnote{See there.} than ever.", Markup::Latex).unwrap();
    assert_eq!(prose.text(), "It is better than ever.\n\nSee there.\n\n");
}

#[test]
fn restructured_text() {
    assert_all(
        Markup::Rst,
        &[
            ".. function:: no(no)\n   :no:\n\n   yes ``no`` :func:`no` yes::\n\n      no\n\n   yes\n",
            ".. note:: yes\n   yes\n\n.. [1] yes\n\n:param no: yes\n   yes\n:type no: no\n\n.. no\n   no\n\nyes",
            "A lone ` yes. |no| no_ `held too`_ :ref:`yes <no>` *held* *yes yes*",
            "held\n====\n\n>>> no\nno\n\n- yes::\n\n    no\n\n  yes\n\n.. code-block:: no\n\n   no\n\n.. mine::\n\n   held\n\nyes",
            "+------+----+\n| held | x  |\n+------+----+\n\n====  ====\nheld  held\n====  ====\n\nyes",
        ],
    );
}

#[test]
fn asciidoc_org_typst_and_notebooks() {
    assert_all(
        Markup::AsciiDoc,
        &[
            "= yes\n:no: no\n\nyes `no` {no} <<no,yes>> link:no[yes] image:no[no] *yes*footnote:[yes]\n\n[source,no]\n----\nno\n\nno\n----\n// no\n\n no\n\nyes::\n  yes\n",
            "held\n----\n\n[source]\nno\nno\n\n====\nNOTE: yes\n====\n\n|===\n|yes |yes\n|===\n\n== It held\n\n<<_it_he_ld>>",
        ],
    );
    assert_reads(
        Markup::Org,
        "#+TITLE: yes\n#+NAME: no\n* TODO yes :no:\n:PROPERTIES:\nno\n:END:\n/yes/ =no= ~no no~ [[no][yes]] [[no]]\n#+BEGIN_SRC no\nno\n#+end_src\n: no\n# no\n- yes :: yes\n| yes |\n",
    );
    assert_reads(
        Markup::Typst,
        "#set text(no: \"no\")\n= yes <no>\n*yes* `no` $no$ @no #emph[yes] #figure(no, caption: [yes]) // no\n- yes",
    );
    assert_reads(
        Markup::Notebook,
        r#"{"cells": [{"cell_type": "markdown", "source": ["yes \"yes\"\n", "\u00e9 \ud83d\ude00 `no`\nyes"]}, {"cell_type": "code", "source": "no"}]}"#,
    );
    assert!(Prose::new("{", Markup::Notebook).is_err());
}

#[test]
fn comments_and_not_strings() {
    for (markup, sample) in [
        (
            Markup::C,
            "#include <a//no>\nchar c = '\"'; /* yes */ int n = 1'000; // yes\nauto s = R\"x(\" // no )\" /* no */)x\";",
        ),
        (
            Markup::CSharp,
            "var a = @\"\\\"\" // no\"; /// <summary>yes <c>no</c></summary>\nvar b = \"\"\"\n// no\n\"\"\";",
        ),
        (
            Markup::Go,
            "// no no\nimport \"C\"\n//go:embed no\nvar a = `\n// no\\` // yes\n\n// Output:\n// no",
        ),
        (
            Markup::Java,
            "/** yes {@code no}\n * <pre>\n * no\n * </pre>\n * @param no yes\n */\nString s = \"\"\"\n// no\n\"\"\";",
        ),
        (
            Markup::JavaScript,
            "a = /[/*]no\"/; b = `${`// no`} // no`; c = a / 2; // yes\n/** @example\n * no\n * @returns {no} yes */",
        ),
        (Markup::Kotlin, "val a = \"${f(\"// no\")}\" /* yes /* x */ yes */"),
        (
            Markup::Perl,
            "$#a; s{#no}{# no}x; y/#/no/; $x =~ /# no'/; print <<E; # yes\n# no\nE\n$h{s} = q#no#; # yes\n\n=head1 held\n\nyes C<no>\n\n no\n\n=cut\nno",
        ),
        (Markup::Php, "# no <?php #[no]\n$a = <<<E\n// no\nE;\n# yes\n?> // no"),
        (
            Markup::Python,
            "\"\"\"yes\"\"\"\ndef f(a={1: '''no'''}):\n    # noqa: no\n    '''yes\n\n    Args:\n        no: yes\n\n    >>> no\n    no\n    '''\n    b = f\"{c[\"# no\"]}\" # yes\n    '''no'''\n",
        ),
        (
            Markup::Ruby,
            "a = \"#{b \"# no\"}\" # yes\nc = %w[# no] + /# no/\nd = <<~E\n# no\nE\n=begin\nyes\n=end\n__END__\n# no",
        ),
        (
            Markup::Rust,
            "fn f<'a>(c = '\"') { r#\"\" // no\"# } /// yes [`no`]\n\n/// ```\n/// no\n/// ```\n/// yes\n\n// let no = 3;\n// held\n",
        ),
        (
            Markup::Shell,
            "#!/bin/no\necho $# no ${a# no} \"$(b \"# no\")\" \\' # yes\ncat <<'E'\n# no\nE\n# yes",
        ),
        (Markup::Sql, "SELECT 'it''s -- no', $a$ -- no $a$ -- yes"),
        (Markup::Swift, "let a = #\"\" // no\"#, b = \"\\(f(\"// no\"))\" // yes"),
        (Markup::Toml, "a = '\\' # yes\nb = \"\"\"\n# no\n\"\"\""),
        (Markup::Yaml, "a: it's#no # yes\nb: '# no'' # no'\nc: |\n  # no\n# yes\nd: \"\n  # no\""),
        (Markup::Script, "no # no\n# held"),
    ] {
        assert_reads(markup, sample);
    }
    let prose = Prose::new("// One\n// sentence.\nx = 1; // Another.\n", Markup::Rust).unwrap();
    assert_eq!(prose.text(), "One\nsentence.\n\n\nAnother.\n\n");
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
        (Markup::Rust, "a\n\"b"),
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
}

const FRAGMENTS: &str = "word é 😀 \n \n\n \r\n \r \t ` `` ``` ' \" \"\"\" ''' \\ $ # // /* */ -- { } {{ }} {% %} [ ] [[ ]] ( ) < > <p> </p> <code> <!-- & &amp; \
    * _ | = :: .. : !!! ---- +--+ \\begin{ \\end{ \\verb \\footnote{ #+BEGIN_SRC <<E E s q/ f\" r#\" =head1 =begin <?php ?> def @param % \u{feff}";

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
