//! A patch that `git apply` takes. It is made of the file's own bytes, whatever their encoding.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use similar::{Algorithm, DiffTag};

use super::document::Document;
use crate::output::visible;

/// The file as git names it: from the working folder, through any link, and quoted if need be.
fn git_path(side: &str, path: &Path) -> String {
    let within = path.canonicalize().ok().zip(Path::new(".").canonicalize().ok());
    let within = within.and_then(|(file, folder)| Some(file.strip_prefix(folder).ok()?.to_owned()));
    let name =
        within.as_deref().unwrap_or(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let name = format!("{side}/{}", name.trim_start_matches('/'));
    if !name.contains(|c: char| c.is_control() || "\"\\".contains(c)) {
        return if name.contains(' ') { name + "\t" } else { name };
    }
    let escape = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"/._-".contains(&byte) {
            char::from(byte).into()
        } else {
            format!("\\{byte:03o}")
        }
    };
    format!("\"{}\"", name.bytes().map(escape).collect::<String>())
}

pub fn write(out: &mut impl Write, document: &Document, fixed: &[u8]) -> io::Result<()> {
    const CONTEXT: usize = 3;
    let [old, new] = [document.bytes(), fixed]
        .map(|bytes| bytes.split_inclusive(|&byte| byte == b'\n').collect::<Vec<_>>());
    let is_terminal = io::stdout().is_terminal();
    writeln!(out, "--- {}\n+++ {}", git_path("a", &document.path), git_path("b", &document.path))?;
    for hunk in similar::group_diff_ops(
        similar::capture_diff_slices(Algorithm::Patience, &old, &new),
        CONTEXT,
    ) {
        writeln!(out, "{}", similar::udiff::UnifiedHunkHeader::new(&hunk))?;
        for (tag, before, after) in hunk.iter().map(similar::DiffOp::as_tag_tuple) {
            let (sign, added) =
                if tag == DiffTag::Equal { (' ', &[][..]) } else { ('-', &new[after]) };
            for (sign, line) in old[before]
                .iter()
                .map(|line| (sign, line))
                .chain(added.iter().map(|line| ('+', line)))
            {
                if is_terminal {
                    writeln!(
                        out,
                        "{sign}{}",
                        visible(String::from_utf8_lossy(line).trim_end_matches(['\r', '\n']))
                    )?;
                } else {
                    out.write_all(
                        &[
                            &[sign as u8][..],
                            *line,
                            if line.ends_with(b"\n") {
                                b""
                            } else {
                                b"\n\\ No newline at end of file\n"
                            },
                        ]
                        .concat(),
                    )?;
                }
            }
        }
    }
    out.flush()
}
