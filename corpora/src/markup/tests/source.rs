//! The comments of source code.

use super::{assert_all, assert_reads};
use crate::{Markup, Prose};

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
            "\"\"\"yes\"\"\"\ndef f(a={1: '''no'''}):\n    # noqa: no\n    '''yes\n\n    Args:\n        no: yes\n\n    >>> no\n    no\n    '''\n    b = f\"{c[\"# no\"]}\" # yes\n\n    '''no'''\n",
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
fn strings_that_are_hard_to_end() {
    for (markup, sample) in [
        (Markup::C, "#warning don't /* yes */"),
        (Markup::CSharp, "a = $\"{f(\"// no\")} {b:#'} {{\"; // yes"),
        (Markup::Php, "<?php // yes ?> // no"),
        (Markup::Python, "a = 1\n\"\"\"yes\"\"\"\nb = \\\n\"\"\"no\"\"\""),
        (Markup::Ruby, "a = b /2 # yes"),
        (Markup::Shell, "cat <<A'B C'\n# no\nAB C\n# yes"),
        (Markup::Yaml, "a: | # yes\n  # no"),
        (Markup::Kotlin, "a = \"\"\"\"b\"\"\"\" + \"// no\" // yes"),
        (Markup::Perl, "a(q Z# no\nZ, <# no>, 1 <<B); # yes\nprint <<' E';\nE\n# no\n E\n# yes"),
        (
            Markup::Php,
            "<?php f(<<<E\n Ee // no\n E, \"{$a[\"# no\"]}\"); # yes\n__halt_compiler(); # no",
        ),
        (Markup::Python, "f'''{g('''\n# no\n''')}{a:#x}''' # yes\ndef f():\n    'yes'\n    'no'"),
        (
            Markup::Ruby,
            "class <<A # yes\na <<b # yes\nc = %Q!#{!a} # no! + <<E\n E\n# no\nE\n# yes",
        ),
        (
            Markup::Shell,
            "a\\ #no \"${b%% (*}${c:-'}\" \"$(case $a in b) c \"# no\";; esac)\" # yes",
        ),
        (Markup::Shell, "cat <<E $((1<<2))\n E\nE)\n# no\nE\n(# yes\n)"),
        (Markup::Sql, "COPY a FROM stdin;\n'\t-- no\n\\.\nSELECT q'[' -- no]' -- yes"),
        (Markup::Swift, "let a = /[/*]no/ // yes"),
        (Markup::Toml, "a = ['''b'''', '# no'] # yes"),
        (
            Markup::Yaml,
            "- a: &b \"c # no\"\n  d: >1\n     e\n   # no\n  # yes\n  f: g:'\n    'h # yes\n",
        ),
    ] {
        assert_reads(markup, sample);
    }
}

#[test]
fn a_slash_or_a_bracket_in_javascript_depends_on_what_precedes_it() {
    assert_all(
        Markup::TypeScript,
        &[
            "a = b-- / c! / 2 // yes",
            "while (a) /'/.b(); {} /`/.b() // yes",
            "a = <b c='\n// no' {...d}>It's // no {/* yes */}<e/>`</b> // yes",
            "a = <T>(b: T) => <any>b < c // yes",
        ],
    );
}

#[test]
fn a_file_that_may_be_misread_is_only_flagged() {
    assert_reads(Markup::JavaScript, "// held\na = 'b\n");
    assert_reads(Markup::JavaScript, "// yes\na = 'b'\n");
    assert_reads(Markup::Sql, "-- held\n/* a /* b */");
}

#[test]
fn more_languages() {
    for (markup, sample) in [
        (Markup::Css, "a { b: url(//no/*no); c: '/* no */' } /* yes */"),
        (Markup::Dart, "a = r'\\' + '${b('// no')}'; /// yes"),
        (Markup::Elixir, "@doc \"\"\"\nyes\n\n    iex> no\n\"\"\"\na(?#, ~r/# no/, \"no\") # yes"),
        (
            Markup::Haskell,
            "{-# no #-} a' = '\"' --> [q|-- no|] {- yes {- a -} yes -}\n-- | yes @no@\n--\n-- > no",
        ),
        (
            Markup::Julia,
            "\"\"\"\n    no(a)\n\nyes\n\"\"\"\nf(a) = a' * '#' * \"$(b(\"# no\"))\" #= yes =#",
        ),
        (Markup::Lua, "a = [=[ ]] -- no ]=] --[[ yes ]] .. '-- no' -- yes"),
        (Markup::Nix, "a' = '' ''' ''${ # no ${b \"''\"} ''; # yes"),
        (Markup::R, "#' yes \\code{no}\n#' @examples\n#' no\na <- r\"-(\" # no)-\" # yes"),
        (Markup::Scala, "a('b, '\"', s\"${c(\"// no\")}\", <d>// no</d>) // yes"),
        (
            Markup::Svelte,
            "<p a='<!-- no -->'>{'<!-- no -->'} no</p><!-- yes --><style>/* yes */</style>",
        ),
        (
            Markup::Vue,
            "<template>// no</template><script lang=\"ts\">a = '// no' // yes\n</script>",
        ),
        (Markup::Zig, "a =\n    \\\\ // no\n; /// yes"),
    ] {
        assert_reads(markup, sample);
    }
}

#[test]
fn examples_tags_and_names_in_comments() {
    for (markup, sample) in [
        (
            Markup::Rust,
            "/// ````\n/// ```\n/// no\n/// ````\n/// - ~~~\n///   no\n///   ~~~\n/// yes *held* _held_ *yes yes*",
        ),
        (
            Markup::Rust,
            "/// ```\n#[a]\n/// held\n#[a]\n/// held\n/// ```\nfn a() {}\n// yes motjuste: no",
        ),
        (
            Markup::Java,
            "/** {@snippet :\n * no { }\n *\n * no\n * }\n * yes\n * @mine held\n * held\n * @return yes */",
        ),
        (Markup::Go, "import (\n// no\n\"C\"\n)\n// yes, run it so:\n//   held\n// yes"),
        (
            Markup::Python,
            "\"\"\"Output: yes\n\nReturns\n-------\nno\n    yes\nno : no\n    yes\n\nNotes\n-----\nyes\n\"\"\"",
        ),
    ] {
        assert_reads(markup, sample);
    }
}
