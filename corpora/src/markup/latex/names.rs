//! What the commands and environments of LaTeX and its usual packages do with their arguments.

use crate::markup::Doubt;
use crate::markup::containers::Contents;
use crate::markup::extract::among;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Command {
    /// The argument after this number of others in braces is part of the sentence.
    Inline(usize),
    /// The argument after this number of others in braces is a block of prose.
    Block(usize),
    /// Its argument is part of the sentence, in italics or bold.
    Emphasis,
    /// Its argument is a quotation.
    Quotation,
    /// Its argument is struck out.
    Deleted,
    /// Its first argument takes the place of its second, which is struck out.
    Replaced,
    /// Its argument stands apart from the sentence that it interrupts.
    Aside,
    Break,
    /// It changes how the text looks, and takes no argument.
    Style,
    /// It and its arguments leave nothing in the sentence.
    Invisible,
    /// Its last argument is code, between braces or any two equal characters.
    Verbatim(usize),
    /// It holds a place in the sentence, and its arguments are no prose.
    Opaque,
    /// It defines a command, and the rest of its line is no prose.
    Definition,
    Unknown,
}

impl Command {
    pub fn of(name: &str) -> Command {
        match name {
            "textcolor" | "colorbox" | "href" | "hyperlink" | "foreignlanguage" | "raisebox" => {
                Command::Inline(1)
            }
            "emph" | "textbf" | "textit" | "textsl" => Command::Emphasis,
            "enquote" | "textquote" | "blockquote" | "epigraph" | "say" => Command::Quotation,
            "sout" | "xout" | "st" | "deleted" | "DIFdel" | "DIFdelFL" => Command::Deleted,
            "replaced" => Command::Replaced,
            "added" | "DIFadd" | "DIFaddFL" => Command::Inline(0),
            // These are latexdiff's marks around a change, such as `\DIFdelbegin`.
            _ if name.starts_with("DIFadd") || name.starts_with("DIFdel") => Command::Style,
            "parbox" | "captionof" => Command::Block(1),
            "multicolumn" | "multirow" => Command::Block(2),
            "footnote" | "footnotetext" | "marginpar" | "thanks" | "todo" | "endnote"
            | "sidenote" => Command::Aside,
            "verb" | "Verb" | "lstinline" | "url" | "path" | "nolinkurl" => Command::Verbatim(0),
            "mintinline" | "mint" => Command::Verbatim(1),
            "def" | "gdef" | "edef" | "let" => Command::Definition,
            _ if among(INLINE, name) => Command::Inline(0),
            _ if among(BLOCKS, name) => Command::Block(0),
            _ if among(BREAKS, name) => Command::Break,
            _ if among(STYLES, name) => Command::Style,
            _ if among(INVISIBLE, name) => Command::Invisible,
            _ if among(CODE, name) => Command::Opaque,
            _ if CODE_PARTS.split(' ').any(|part| name.contains(part)) => Command::Opaque,
            _ => Command::Unknown,
        }
    }
}

const INLINE: &str = "alert fbox hl hyperref mbox only onslide structure text textmd textnormal textrm textsc textsf textup uline uncover underline";
const BLOCKS: &str = "caption chapter framesubtitle frametitle paragraph part section subparagraph subsection subsubsection subtitle title";
const BREAKS: &str =
    "item par newline hline toprule midrule bottomrule newpage clearpage maketitle bibitem";
const INVISIBLE: &str =
    "label index glossary vspace hspace color setlength setcounter nocite pagestyle";
const STYLES: &str = "bf bfseries centering em footnotesize huge it itshape large Large LARGE noindent normalfont normalsize protect raggedright relax rm sc scriptsize scshape sf sffamily sl small tiny xspace";
const CODE: &str = "author bibliography code cs documentclass ensuremath hypersetup lstset providecommand texttt tikz tikzset usepackage";
/// Whole families of commands have these in their names, as `autocite` and `eqref` do.
const CODE_PARTS: &str = "cite ref command Command nvironment Declare input include";

/// Whether an environment holds code, maths or a drawing.
pub(super) fn is_hidden(environment: &str) -> bool {
    const HIDDEN: &str = "algorithmic align alignat alltt array axis circuitikz comment displaymath dmath eqnarray equation filecontents flalign forest gather ieeeeqnarray ltxexample math minted multline picture pspicture sinput soutput split thebibliography tikzcd tikzpicture xalignat";
    let name = environment.trim_end_matches('*').to_ascii_lowercase();
    among(HIDDEN, &name)
        || name.ends_with("code")
        || name.contains("verbatim")
        || name.ends_with("listing") && name != "listing"
}

/// Why no fix is made in an environment, if none is.
pub(super) fn doubt_in(environment: &str) -> Option<Doubt> {
    const PROSE: &str = "acknowledgments alertblock appendix appendices block conjecture corollary definition description document enumerate example exampleblock exercise flushleft flushright frame itemize lemma list longtable minipage multicols otherlanguage proposition remark small subfigure tabular tabularx titlepage wrapfigure";
    let name = environment.trim_end_matches('*');
    Contents::of(name).doubt().filter(|_| !among(PROSE, name) && language_tag(name).is_none())
}

/// Whether an environment's first argument in braces is a title.
pub(super) fn has_title(environment: &str) -> bool {
    among("frame block alertblock exampleblock", environment)
}

/// The tag of a language as babel and polyglossia name it.
pub(super) fn language_tag(name: &str) -> Option<&'static str> {
    const TAGS: &str = "american:en british:en english:en french:fr francais:fr german:de ngerman:de dutch:nl spanish:es italian:it \
        portuguese:pt brazilian:pt catalan:ca latin:la greek:el russian:ru ukrainian:uk polish:pl czech:cs swedish:sv danish:da \
        norwegian:no finnish:fi hungarian:hu romanian:ro turkish:tr";
    TAGS.split_whitespace().find_map(|pair| pair.strip_prefix(name)?.strip_prefix(':'))
}
