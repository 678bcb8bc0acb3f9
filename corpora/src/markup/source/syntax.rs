//! How each language writes its comments and its plain strings.

use super::lexer::{Lexer, Syntax};
use super::literals::{
    braced, functional, javascript, perl, php, python, ruby, scripting, shell, sql, yaml,
};
use super::quote::{Block, Quote, TRIPLE};
use crate::Markup;

impl Syntax {
    fn new(markers: &'static [&'static str], quotes: &[Quote<'static>]) -> Syntax {
        let quotes = quotes.to_vec();
        Syntax {
            markers,
            block: None,
            quotes,
            literal: |_| false,
            has_formats: false,
            guesses: false,
        }
    }

    /// With C's comments and strings, and some more strings.
    fn like_c(quotes: &[Quote<'static>]) -> Syntax {
        let quotes = [quotes, &[Quote::short("\""), Quote::short("'")]].concat();
        Syntax::new(&["//"], &quotes).block("/*", "*/")
    }

    fn block(self, open: &'static str, close: &'static str) -> Syntax {
        Syntax { block: Some(Block { open, close, nests: false }), ..self }
    }

    fn nesting(self) -> Syntax {
        Syntax { block: self.block.map(|block| Block { nests: true, ..block }), ..self }
    }

    fn and(self, literal: fn(&mut Lexer) -> bool) -> Syntax {
        Syntax { literal, ..self }
    }

    fn formatting(self) -> Syntax {
        Syntax { has_formats: true, ..self }
    }

    fn guessing(self) -> Syntax {
        Syntax { guesses: true, ..self }
    }

    pub fn of(language: Markup) -> Syntax {
        const DOLLAR: &[&str] = &["${"];
        const HASH: &[&str] = &["#{"];
        let (short, long, like_c) = (Quote::short, Quote::long, Syntax::like_c);
        let hash = |quotes: &[Quote<'static>]| Syntax::new(&["#"], quotes);
        let dashes = |quotes: &[Quote<'static>]| Syntax::new(&["--"], quotes);
        let strings = [long(TRIPLE), long("'''"), short("\""), short("'")];
        match language {
            Markup::C | Markup::Cpp => like_c(&[]).and(braced::c),
            Markup::CSharp => like_c(&[]).and(braced::c_sharp).formatting(),
            Markup::Css => like_c(&[]).and(braced::css),
            Markup::Dart => {
                like_c(&strings.map(|quote| quote.with(DOLLAR))).nesting().and(braced::dart)
            }
            Markup::Elixir => {
                let quotes = [TRIPLE, "'''", "\"", "'"].map(|mark| long(mark).with(HASH));
                hash(&quotes).and(functional::elixir)
            }
            Markup::Go => like_c(&[long("`").raw()]),
            Markup::Haskell => dashes(&[long(TRIPLE)])
                .block("{-", "-}")
                .nesting()
                .and(functional::haskell)
                .guessing(),
            Markup::Java => like_c(&[long(TRIPLE)]),
            Markup::JavaScript | Markup::TypeScript => {
                like_c(&[long("`").with(DOLLAR)]).and(javascript::literal).guessing()
            }
            Markup::Julia => {
                let quotes = [TRIPLE, "\"", "```", "`"].map(|mark| long(mark).with(&["$("]));
                hash(&quotes).block("#=", "=#").nesting().and(scripting::julia).guessing()
            }
            Markup::Kotlin => {
                let text = long(TRIPLE).raw().greedy().with(DOLLAR);
                like_c(&[text, short("\"").with(DOLLAR), short("`").raw()])
                    .nesting()
                    .and(braced::kotlin)
            }
            Markup::Lua => dashes(&[long("\""), long("'")]).and(scripting::lua),
            Markup::Nix => {
                let indented = long("''").raw().except(&["'''", "''$", "''\\'", "''\\", "$$"]);
                let quotes = [indented, long("\"").except(&["$$"])].map(|quote| quote.with(DOLLAR));
                hash(&quotes).block("/*", "*/").and(functional::nix)
            }
            Markup::Perl => hash(&[long("\""), long("'"), long("`")]).and(perl::literal).guessing(),
            Markup::Php => {
                let quotes = [long("\"").with(&["{$", "${"]), long("'"), long("`")];
                Syntax::new(&["//", "#"], &quotes).block("/*", "*/").and(php::literal)
            }
            Markup::Python => hash(&strings).and(python::literal).formatting(),
            Markup::R => hash(&[long("\""), long("'"), long("`")]).and(scripting::r),
            Markup::Ruby => {
                let quotes = [long("\"").with(HASH), long("'"), long("`").with(HASH)];
                hash(&quotes).and(ruby::literal).guessing()
            }
            Markup::Rust => like_c(&[long("\"")]).nesting().and(braced::rust),
            Markup::Scala => like_c(&[long(TRIPLE).raw().greedy(), short("`").raw()])
                .nesting()
                .and(functional::scala)
                .guessing(),
            Markup::Shell => hash(&[]).and(shell::literal).guessing(),
            Markup::Sql => {
                let quotes = [long("'").raw(), long("\"").raw(), short("`").raw()];
                dashes(&quotes).block("/*", "*/").and(sql::literal)
            }
            Markup::Swift => {
                let quotes = [long(TRIPLE), short("\"")].map(|quote| quote.with(&["\\("]));
                like_c(&quotes).nesting().and(braced::swift).guessing()
            }
            Markup::Toml => hash(&[
                long(TRIPLE).greedy(),
                long("'''").raw().greedy(),
                short("\""),
                short("'").raw(),
            ]),
            Markup::Yaml => hash(&[long("\""), long("'").raw().except(&["''"])]).and(yaml::literal),
            Markup::Zig => Syntax { block: None, ..like_c(&[]) }.and(braced::zig),
            _ => hash(&[]).and(scripting::unknown),
        }
    }
}
