//! How each language writes its comments and its plain strings.

use super::lexer::Lexer;
use super::literals;
use crate::Markup;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Blocks {
    None,
    Flat,
    Nested,
}

#[derive(Clone, Copy)]
pub(super) struct Quote<'a> {
    pub open: &'a str,
    pub close: &'a str,
    pub escapes: bool,
    /// Whether it may go on past the end of a line.
    pub is_long: bool,
    /// What opens code within it.
    pub holes: &'a [&'a str],
}

impl<'a> Quote<'a> {
    pub const fn short(mark: &'a str) -> Self {
        Quote { open: mark, close: mark, escapes: true, is_long: false, holes: &[] }
    }

    pub const fn long(mark: &'a str) -> Self {
        Quote { is_long: true, ..Quote::short(mark) }
    }

    const fn raw(self) -> Self {
        Quote { escapes: false, ..self }
    }

    pub const fn with(self, holes: &'a [&'a str]) -> Self {
        Quote { holes, ..self }
    }
}

pub(super) struct Syntax {
    /// What starts a comment that ends with its line.
    pub markers: &'static [&'static str],
    pub blocks: Blocks,
    /// Of two that open alike, the longer comes first.
    pub quotes: Vec<Quote<'static>>,
    /// Passes any other literal that starts here, and says whether there was one.
    pub literal: fn(&mut Lexer) -> bool,
}

pub(super) fn of(language: Markup) -> Syntax {
    const TRIPLE: &str = "\"\"\"";
    let (short, long) = (Quote::short, Quote::long);
    let none: fn(&mut Lexer) -> bool = |_| false;
    let slashes = |blocks, quotes: &[Quote<'static>], literal| Syntax {
        markers: &["//"],
        blocks,
        quotes: [quotes, &[short("\""), short("'")]].concat(),
        literal,
    };
    let hash = |quotes: &[Quote<'static>], literal| Syntax {
        markers: &["#"],
        blocks: Blocks::None,
        quotes: quotes.to_vec(),
        literal,
    };
    match language {
        Markup::C | Markup::Cpp => slashes(Blocks::Flat, &[], literals::c),
        Markup::CSharp => slashes(Blocks::Flat, &[], literals::c_sharp),
        Markup::Go => slashes(Blocks::Flat, &[long("`").raw()], none),
        Markup::Java => slashes(Blocks::Flat, &[long(TRIPLE)], none),
        Markup::JavaScript | Markup::TypeScript => {
            slashes(Blocks::Flat, &[long("`").with(&["${"])], literals::javascript)
        }
        Markup::Kotlin => slashes(
            Blocks::Nested,
            &[long(TRIPLE).raw().with(&["${"]), short("\"").with(&["${"]), short("`")],
            none,
        ),
        Markup::Rust => slashes(Blocks::Nested, &[long("\"")], literals::rust),
        Markup::Swift => slashes(
            Blocks::Nested,
            &[long(TRIPLE).with(&["\\("]), short("\"").with(&["\\("])],
            literals::swift,
        ),
        Markup::Php => Syntax {
            markers: &["//", "#"],
            ..slashes(Blocks::Flat, &[long("\""), long("'"), long("`")], literals::php)
        },
        Markup::Sql => Syntax {
            markers: &["--"],
            ..slashes(Blocks::Flat, &[long("'").raw(), long("\"").raw(), short("`")], literals::sql)
        },
        Markup::Perl => hash(&[long("\""), long("'"), long("`")], literals::perl),
        Markup::Python => {
            hash(&[long(TRIPLE), long("'''"), short("\""), short("'")], literals::python)
        }
        Markup::Ruby => {
            hash(&[long("\"").with(&["#{"]), long("'"), long("`").with(&["#{"])], literals::ruby)
        }
        Markup::Shell => {
            let dollar = Quote { open: "$'", ..long("'") };
            hash(
                &[long("\"").with(&["$(", "${"]), dollar, long("'").raw(), long("`")],
                literals::shell,
            )
        }
        Markup::Toml => {
            hash(&[long(TRIPLE), long("'''").raw(), short("\""), short("'").raw()], none)
        }
        Markup::Yaml => hash(&[long("\""), long("'").raw()], literals::yaml),
        _ => hash(&[], literals::line_of_code),
    }
}
