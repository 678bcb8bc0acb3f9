//! The reasons why a reader does not vouch for a place.

/// Why some text that was read as prose may be something else, or may be relied on as it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Doubt {
    /// It is in a language whose lexer has not been held to a real parser.
    #[error("comments in this language are not read surely enough")]
    UnprovenLanguage,
    /// Something in the file is never closed, so the file may have been misread.
    #[error("something in the file is never closed")]
    Unclosed,
    /// It is inside or next to a construct that the reader does not understand.
    #[error("it is in or next to markup that is not understood")]
    UnknownConstruct,
    /// It is in or next to a line that looks like code.
    #[error("it is in or next to what looks like code")]
    LikeCode,
    /// It is not part of a running sentence.
    #[error("it is not in a running sentence")]
    Fragment,
    /// Its wording is also a name, as a heading's is when something links to it.
    #[error("something may refer to it by its wording")]
    Name,
    /// Its length matters, as in a table whose columns are drawn.
    #[error("the layout depends on its length")]
    Aligned,
    /// It has markup or a line break inside it, which a replacement would take along.
    #[error("it has markup or a line break inside it")]
    MarkupInside,
    /// It is in a quotation, whose wording is someone else's.
    #[error("it is in a quotation")]
    Quotation,
    /// It is a lone word in italics or bold, which may be mentioned and not used.
    #[error("a lone word in italics or bold may be meant as it is written")]
    Mention,
}
