//! The formats of documents.

use super::{assert_all, assert_reads};
use crate::{Doubt, Markup, Prose};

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
            "```{note}\nyes {py:func}`no`\n```\n\n:::tip\nyes\n:::\n\n```{code}\nno\n```\n",
            "yes Vec<code> no\n\nyes <b>yes yes</b>\n\n<div>\nyes <!-- no -->\n</div>\n",
        ],
    );
}

#[test]
fn html() {
    assert_all(
        Markup::Html,
        &[
            "<p>yes <code>no.</p><p>yes&nbsp yes</p>",
            "<a href=/s?q=\"no>yes</a><![CDATA[ no ]]><p title='no > no'>yes",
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
            "= yes\n:no: no\n\nyes `no` {no} <<no,yes>> link:no[yes] image:no[no] *yes yes*footnote:[yes]\n\n[source,no]\n----\nno\n\nno\n----\n// no\n\n no\n\nyes::\n  yes\n",
            "held\n----\n\n[source]\nno\nno\n\n====\nNOTE: yes\n====\n\n|===\n|yes |yes\n|===\n\n== It held\n\n<<_it_he_ld>>",
        ],
    );
    assert_reads(
        Markup::Org,
        "#+TITLE: yes\n#+NAME: no\n* TODO yes :no:\n:PROPERTIES:\nno\n:END:\n/yes yes/ =no= ~no no~ [[no][yes]] [[no]]\n#+BEGIN_SRC no\nno\n#+end_src\n: no\n# no\n- yes :: yes\n| yes |\n",
    );
    assert_reads(
        Markup::Typst,
        "#set text(no: \"no\")\n= yes <no>\n*yes yes* `no` $no$ @no #emph[yes yes] #figure(no, caption: [yes]) // no\n- yes",
    );
    assert_reads(
        Markup::Notebook,
        r#"{"cells": [{"cell_type": "markdown", "source": ["yes \"yes\"\n", "\u00e9 \ud83d\ude00 `no`\nyes"]}, {"cell_type": "code", "source": "no"}]}"#,
    );
    assert!(Prose::new("{", Markup::Notebook).is_err());
}

#[test]
fn what_an_unknown_container_holds_is_only_flagged() {
    for (markup, sample) in [
        (
            Markup::Markdown,
            ":::{mine}\nheld\n:::\n\nyes {% mine %}\nheld\n\nheld\n{% endmine %} {% if a %}yes{% endif %}",
        ),
        (Markup::Markdown, "{{< mine >}}\nheld\n{{< /mine >}}\n{{< note >}}\nyes\n{{< /note >}}"),
        (
            Markup::Markdown,
            "<Mine>\n\nheld\n\n</Mine>\n\nyes \\( held \\) yes\n\n{f(() => {\n\nheld })} yes",
        ),
        (
            Markup::Html,
            "<x-a>held</x-a><p>yes<select><option>held</select><div class='a math'>held</div>yes \\(no\\)",
        ),
        (Markup::Html, "{% trans %}held{% endtrans %}{% block a %}yes{% endblock %}"),
        (Markup::Org, "#+RESULTS:\nheld\n\nyes"),
        (Markup::Rst, "yes::\n   held\n\nyes"),
        (Markup::Text, "Say yes:\n\n    held\n\n$ ls\nheld\n\nyes"),
        (Markup::Html, "yes <?a b > held"),
        (
            Markup::Latex,
            "\\begin{mine}held\\end{mine} yes \\mine held yes \\mine {held} {\\em yes yes} \\ref {no}",
        ),
        (Markup::Rst, ".. glossary::\n\n   held\n      yes\n\n.. protest::\n\n   held\n\nyes"),
        (Markup::AsciiDoc, "[mine]\nheld\n\nyes\n\n[mine]\n====\nheld\n\nheld too\n====\nyes"),
        (
            Markup::AsciiDoc,
            "[cols=\"2,m\"]\n|===\n|held\n|===\n\n|===\n|yes m|held\nheld |yes `a \\| no`\n|===",
        ),
        (
            Markup::Org,
            "#+begin_mine\nheld\n#+end_mine\n#+begin_center\nyes\n#+end_center\n:MINE:\nheld\n:END:\n",
        ),
        (Markup::Typst, "#mine[held] #block[yes]"),
    ] {
        assert_reads(markup, sample);
    }
}

#[test]
fn myst_quarto_and_their_kin() {
    assert_all(
        Markup::Markdown,
        &[
            "(no)=\n# yes\n\n% no\n\n````{tab-set}\n```{tab-item} no\n:sync: no\nyes\n```\n````\n:::{toctree}\nno\n:::\nyes",
            "```{warning} yes\n---\nname: no\n---\nyes\n```\n",
            "---\n\nkey: no\n---\nyes\n\n---\nkey: no\n---\n\n```{r no}\nno\n```\n::: {.callout-tip}\nyes\n:::\n",
            "/// note | yes\n    type: no\n\nyes\n///\n\n--8<--\nno\n--8<--\nyes\n\n:   yes\n\n    yes\n",
            "export const a = `\n\nno\n`\n\nexport default values, yes\n\n<A.B no>\n\n<Tabs>\n\n    held\n\n</Tabs>\n\n    no",
        ],
    );
}

#[test]
fn what_is_no_prose_without_a_fence() {
    assert_reads(Markup::Rst, "yes::\n\n! no\n\n--all=no  yes\n-b no     yes\n");
    assert_reads(Markup::AsciiDoc, "['source']\nno\n\n,===\nno\n,===\nlink:a[yes,role=no]");
    assert_reads(Markup::Commit, "yes\n\nJJ: no\nyes\nJJ: ignore-rest\nno");
    assert_reads(Markup::Latex, "\\title{yes}\\a{no}\n  \\begin{document}\\href{a%no}{yes}");
}

#[test]
fn the_words_that_org_is_told_of_are_names() {
    let prose = Prose::new("#+TODO: a wait\n<<<tray>>> The tray is to wait.", Markup::Org).unwrap();
    let vouch = |word| prose.text().find(word).map(|at| prose.vouch(at..at + 2));
    let name = Some(Err(Doubt::Name));
    assert_eq!(["tray", "is", "wait"].map(vouch), [name, Some(Ok(())), name]);
}

#[test]
fn python_writes_numbers_that_json_lacks() {
    let notebook =
        r#"{"a": [NaN, -Infinity], "cells": [{"cell_type": "markdown", "source": "NaN"}]}"#;
    assert_eq!(Prose::new(notebook, Markup::Notebook).unwrap().text().trim(), "NaN");
}

#[test]
fn a_long_chain_of_typst_takes_no_deep_stack() {
    assert_reads(Markup::Typst, &format!("#let a = 1{}\nyes", " + 1".repeat(30_000)));
}
