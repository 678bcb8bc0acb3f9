//! Telling a line of code from a line of prose, where nothing marks it as either.

use super::pattern::Pattern;

/// Shapes that a line has in most programming languages, and a sentence does not.
static CODE: Pattern = Pattern::new(
    r#"(?x)
      (\$|>>>|\.\.\.|%)[\ ][a-z./]
    | \#\s*(include|define|undef|if|ifdef|ifndef|else|elif|endif|pragma)\b | \#[!\[] | [})\]]+[;,]?$ | @\w+[(.]
    # An assignment, a call or a field.
    | ([a-z]+\ ){0,3}[*&$@%]*[\w.:>\[\]'"-]+(,\ [\w$]+)*(:\ \S+)?\s*([-+*/|&:.]?=|<-)\s*[^=\s]
    | ([a-z]+\ ){0,3}[*&$]*[\w.:>-]+!?\((.*[),]\W{0,2})?$ | ["'][^"']+["']\s*(:|=>)
    # Statements.
    | (if|elif|while|for|with|def|class|except|try|else|finally)\b.*[\w)\]]:$ | (try|else):$
    | (if|for|foreach|while|switch|unless)\s*(\(|(my\ )?\$|\[) | (return|raise|yield|del|print|echo|import|use|package|using)\ \S+$
    | from\ [\w.]+\ import\  | import\ .*\ (from\ ["']|as\ \w+$) | (fi|done|esac|end|then|do)$ | .*;\ (then|do)$
    | (SELECT|INSERT|UPDATE|DELETE|CREATE|ALTER|DROP)\ .*\b(FROM|INTO|SET|TABLE|INDEX|VIEW)\b
    | .*(\{|[)\]"'\d];|\ \\)$ | (\S+\ ){0,3}\S+;$
    | .*(\ (==|!=|===|&&|\|\||\+=|:=|=~)\ |\$[({_])
    "#,
);

/// Whether a line, without its indentation, looks like code.
pub(super) fn looks_like_code(line: &str) -> bool {
    // No statement has so many bare words, though a sentence may start and end as one does.
    static CLAUSE: Pattern = Pattern::new(r"([A-Za-z']+,? ){7,}[a-z]+[:;]$");
    // Code that a sentence quotes does not count.
    let has_shape = match line.contains('`') {
        true => CODE.starts(&line.split('`').step_by(2).collect::<Vec<_>>().join("`")),
        false => CODE.starts(line),
    };
    has_shape && !CLAUSE.starts(line)
}

/// Whether a text, to judge by its first lines, is a program rather than a document.
pub(super) fn is_mostly_code(text: &str) -> bool {
    const SAMPLE: usize = 200;
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let (code, other): (Vec<_>, Vec<_>) = lines
        .take(SAMPLE)
        .filter(|line| !line.starts_with('#'))
        .partition(|line| looks_like_code(line));
    // Documents quote code too, so it takes several lines, and two in five.
    code.len() >= 3 && 3 * code.len() >= 2 * other.len()
}
