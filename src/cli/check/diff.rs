//! A patch that `git apply` takes. It is made of the file's own bytes, whatever their encoding.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use motjuste::Document;
use similar::{Algorithm, DiffTag};

use crate::cli::output::visible;

/// The file as git names it: from the working folder, through any link, and quoted if need be.
fn git_path(side: &str, path: &Path) -> String {
    let within = path.canonicalize().ok().zip(Path::new(".").canonicalize().ok());
    let within = within.and_then(|(file, folder)| Some(file.strip_prefix(folder).ok()?.to_owned()));
    let name = within.as_deref().unwrap_or(path).as_os_str().as_encoded_bytes().iter();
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

fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').collect()
}

/// Writes some lines of a hunk. A terminal gets them as text to read, and not as a patch.
fn write_lines(out: &mut impl Write, sign: char, lines: &[&[u8]]) -> io::Result<()> {
    let is_terminal = io::stdout().is_terminal();
    for line in lines {
        write!(out, "{sign}")?;
        if is_terminal {
            let text = String::from_utf8_lossy(line);
            writeln!(out, "{}", visible(text.trim_end_matches(['\r', '\n'])))?;
            continue;
        }
        out.write_all(line)?;
        if !line.ends_with(b"\n") {
            out.write_all(b"\n\\ No newline at end of file\n")?;
        }
    }
    Ok(())
}

pub fn write(out: &mut impl Write, document: &Document, fixed: &[u8]) -> io::Result<()> {
    const CONTEXT: usize = 3;
    let (old, new) = (lines(document.bytes()), lines(fixed));
    writeln!(
        out,
        "--- {}\n+++ {}",
        git_path("a", document.path()),
        git_path("b", document.path())
    )?;
    let changes = similar::capture_diff_slices(Algorithm::Patience, &old, &new);
    for hunk in similar::group_diff_ops(changes, CONTEXT) {
        writeln!(out, "{}", similar::udiff::UnifiedHunkHeader::new(&hunk))?;
        for (tag, before, after) in hunk.iter().map(similar::DiffOp::as_tag_tuple) {
            if tag == DiffTag::Equal {
                write_lines(out, ' ', &old[before])?;
            } else {
                write_lines(out, '-', &old[before])?;
                write_lines(out, '+', &new[after])?;
            }
        }
    }
    out.flush()
}
