//! The reasons why a reader does not vouch for a place.

use std::fmt;

/// Why some text that was read as prose may be something else, or may be relied on as it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// It is in a language whose lexer has not been held to a real parser.
    UnprovenLanguage,
    /// Something in the file is never closed, so the file may have been misread.
    Unclosed,
    /// It is inside or next to a construct that the reader does not understand.
    UnknownConstruct,
    /// It is in or next to a line that looks like code.
    LikeCode,
    /// It is not part of a running sentence.
    Fragment,
    /// Its wording is also a name, as a heading's is when something links to it.
    Name,
    /// Its length matters, as in a table whose columns are drawn.
    Aligned,
    /// It has markup or a line break inside it, which a replacement would take along.
    MarkupInside,
    /// It is in a quotation, whose wording is someone else's.
    Quotation,
    /// It is a lone word in italics or bold, which may be mentioned and not used.
    Mention,
}

impl fmt::Display for Doubt {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Doubt::UnprovenLanguage => "comments in this language are not read surely enough",
            Doubt::Unclosed => "something in the file is never closed",
            Doubt::UnknownConstruct => "it is in or next to markup that is not understood",
            Doubt::LikeCode => "it is in or next to what looks like code",
            Doubt::Fragment => "it is not in a running sentence",
            Doubt::Name => "something may refer to it by its wording",
            Doubt::Aligned => "the layout depends on its length",
            Doubt::MarkupInside => "it has markup or a line break inside it",
            Doubt::Quotation => "it is in a quotation",
            Doubt::Mention => "a lone word in italics or bold may be meant as it is written",
        })
    }
}
