//! A patch that `git apply` takes. It is made of the file's own bytes, whatever their encoding.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use motjuste::Document;
use similar::{Algorithm, TextDiff};

use crate::cli::output::{git_name, visible};

/// A file's name in the heading of a patch, quoted if need be.
fn git_path(side: &str, path: &Path) -> String {
    let path = git_name(path);
    let name = path.as_os_str().as_encoded_bytes().iter();
    let name =
        name.map(|&byte| if char::from(byte) == std::path::MAIN_SEPARATOR { b'/' } else { byte });
    let name: Vec<u8> =
        side.bytes().chain([b'/']).chain(name.skip_while(|&byte| byte == b'/')).collect();
    if let Ok(name) = str::from_utf8(&name)
        && !name.contains(|c: char| c.is_control() || "\"\\".contains(c))
    {
        return if name.contains(' ') { format!("{name}\t") } else { name.to_owned() };
    }
    let escape = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"/._-".contains(&byte) {
            char::from(byte).into()
        } else {
            format!("\\{byte:03o}")
        }
    };
    format!("\"{}\"", name.into_iter().map(escape).collect::<String>())
}

/// Each byte as the character whose lowest byte it is. A carriage return gets one that ends no line,
/// since for git it ends none.
fn as_text(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| if byte == b'\r' { '\u{10d}' } else { char::from(byte) }).collect()
}

/// Writes the patch. A terminal gets it as text to read.
pub fn write(out: &mut impl Write, document: &Document, fixed: &[u8]) -> io::Result<()> {
    let [a, b] = ["a", "b"].map(|side| as_text(git_path(side, document.path()).as_bytes()));
    let (old, new) = (as_text(document.bytes()), as_text(fixed));
    let diff = TextDiff::configure().algorithm(Algorithm::Patience).diff_lines(&old, &new);
    let patch = diff.unified_diff().header(&a, &b).to_string();
    let patch: Vec<u8> = patch.chars().map(|c| c as u8).collect();
    if io::stdout().is_terminal() {
        let text = String::from_utf8_lossy(&patch);
        text.lines().try_for_each(|line| writeln!(out, "{}", visible(line)))?;
    } else {
        out.write_all(&patch)?;
    }
    out.flush()
}
