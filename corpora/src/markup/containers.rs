//! What the named containers of the formats hold: directives, environments, blocks and components.
//!
//! The formats have borrowed these names from one another, so one list serves them all.

use super::Doubt;
use super::pattern::Pattern;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Contents {
    /// Prose that starts on the line of the name, as in `.. note:: Mind the gap.`
    Admonition,
    /// Prose, after arguments that are not prose.
    Prose,
    /// Prose that is someone else's.
    Quotation,
    /// No prose.
    Verbatim,
    /// It is read as prose, and never vouched for.
    Unknown,
}

impl Contents {
    pub fn of(name: &str) -> Contents {
        static ADMONITION: Pattern = Pattern::new(
            r"(?ix) ( admonition|attention|caution|danger|error|hint|important|info|note|tip|warning|seealso|todo
            | topic|sidebar|rubric|impl-detail|dropdown|details|callout(-\w+)?|alert
            | version(added|changed|removed)|deprecated(-removed)? )$",
        );
        static PROSE: Pattern = Pattern::new(
            r"(?ix) ( \w+:\w+|auto\w+|\w*(function|method|class)|attribute|data|exception|decorator|module|property
            | describe|object|option|cmdoption|envvar|confval|glossary|figure|table|list-table|only|container|compound
            | hlist|(group-)?tabs?|tab-?(set|item|panel)|panel-tabset|grid(-item)?(-card)?|card(s|grid|group)?
            | columns?(-\w+)?|margin|aside|steps?|accordion(group)?|center
            | abstract|summary|question|proof|theorem )$",
        );
        static VERBATIM: Pattern = Pattern::new(
            r"(?ix) ( (.*[-_])?(source)?code([-_]?(block|cell|tab|fence))?|.*literal.*|doctest|test\w*|i?python\d?|math|katex|raw
            | productionlist|toctree|highlight|index|graphviz|(di)?graph|(plant)?uml|ditaa|mermaid|plot|autosummary
            | csv-table|image|include|meta|prompt|console|jupyter-.*|.*-output|.*author|parameter|grammar-snippet
            | eval-rst|source|listing|pass|comment|stem|(latex|ascii)math|synopsis )$",
        );
        static QUOTATION: Pattern =
            Pattern::new(r"(?i)((block|pull-?|display)?quote|quotation|quoting|epigraph|verse)$");
        if QUOTATION.starts(name) {
            Contents::Quotation
        } else if ADMONITION.starts(name) {
            Contents::Admonition
        } else if VERBATIM.starts(name) {
            Contents::Verbatim
        } else if PROSE.starts(name) {
            Contents::Prose
        } else {
            Contents::Unknown
        }
    }

    pub fn is_prose(self) -> bool {
        matches!(self, Contents::Admonition | Contents::Prose | Contents::Quotation)
    }

    /// Why no fix is made in the prose that is read from such a container, if none is.
    pub fn doubt(self) -> Option<Doubt> {
        match self {
            Contents::Admonition | Contents::Prose => None,
            Contents::Quotation => Some(Doubt::Quotation),
            Contents::Verbatim | Contents::Unknown => Some(Doubt::UnknownConstruct),
        }
    }
}
