//! The prose in the Markdown cells of a Jupyter notebook.

use std::ops::Range;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::pattern::Pattern;
use super::{Extract, markdown};
use crate::Cause;

#[derive(Deserialize)]
struct Notebook<'s> {
    #[serde(borrow)]
    cells: Vec<Cell<'s>>,
}

#[derive(Deserialize)]
struct Cell<'s> {
    cell_type: String,
    /// A string, or a list of them.
    #[serde(borrow)]
    source: &'s RawValue,
}

pub(super) fn read(out: &mut Extract) -> Result<(), Cause> {
    let source = out.source;
    if source.trim().is_empty() {
        return Ok(());
    }
    // Python writes these numbers, which JSON lacks. The text is read from the source, not from this.
    let json = source.replace("NaN", "100").replace("Infinity", "10000000");
    let notebook: Notebook = serde_json::from_str(json.trim_start_matches('\u{feff}'))
        .map_err(|error| Cause::Other(format!("this is not a Jupyter notebook: {error}")))?;
    for cell in notebook.cells.iter().filter(|cell| cell.cell_type == "markdown") {
        let start = cell.source.get().as_ptr().addr() - json.as_ptr().addr();
        let mut stage = Extract::new(source);
        strings(start..start + cell.source.get().len(), &mut stage);
        out.nest(stage, markdown::read)?;
    }
    Ok(())
}

/// Takes the contents of the strings in some valid JSON.
fn strings(span: Range<usize>, out: &mut Extract) {
    let (source, mut at, mut is_inside) = (&out.source[..span.end], span.start, false);
    while let Some(next) = source[at..].find(['"', '\\']).map(|len| at + len) {
        if is_inside {
            out.copy(at..next);
        }
        // The first half of a surrogate pair is decoded with the second.
        static ESCAPE: Pattern = Pattern::new(r"\\u[dD][89abAB]..\\u....|\\u....|\\.");
        let len = ESCAPE.len(&source[next..]).unwrap_or(1);
        at = source.floor_char_boundary(next + len);
        if len == 1 {
            is_inside = !is_inside;
        } else {
            let text: String = serde_json::from_str(&format!("\"{}\"", &source[next..at]))
                .unwrap_or_else(|_| "\u{fffd}".into());
            out.replace(next..at, &text);
        }
    }
}
