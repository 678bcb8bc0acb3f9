//! Weka's ARFF files. Every attribute is taken as a symbol, and the last as the class.

use anyhow::{Context, Result, ensure};

pub fn is_comment(line: &str) -> bool {
    line.starts_with('%')
}

/// Whether a line starts with a keyword such as `@data`, in any case.
pub fn declares(line: &str, keyword: &str) -> bool {
    line.split([' ', '\t', '%']).next().is_some_and(|word| word.eq_ignore_ascii_case(keyword))
}

/// A line of data without any comment at its end, and its values without their quotation marks.
pub fn row(line: &str) -> Result<(&str, Vec<&str>)> {
    let (mut values, mut rest) = (Vec::new(), line);
    while !rest.is_empty() && !is_comment(rest) {
        ensure!(!rest.starts_with('{'), "ARFF with sparse or weighted rows is not read");
        let (value, after) = match rest.chars().next() {
            Some(quote @ ('\'' | '"')) => {
                let mut is_escaped = false;
                let closes = |c| {
                    let was_escaped = is_escaped;
                    is_escaped = c == '\\' && !was_escaped;
                    c == quote && !was_escaped
                };
                rest[1..].split_once(closes).context("a quoted value of ARFF is never closed")?
            }
            _ => rest.split_at(rest.find([',', '\t', '%']).unwrap_or(rest.len())),
        };
        values.push(value.trim_end());
        let after = after.trim_start();
        rest = after.strip_prefix(',').unwrap_or(after).trim_start();
    }
    Ok((line[..line.len() - rest.len()].trim_end_matches([' ', '\t', ',']), values))
}
