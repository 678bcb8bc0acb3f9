//! JSON as editors write it.

use std::borrow::Cow;

/// JSON with each escaped half of a surrogate pair that lacks its other half as `\ufffd`. JavaScript
/// writes such halves, and the replacement is one UTF-16 unit too, so no offset moves.
pub fn without_lone_surrogates(json: &str) -> Cow<'_, str> {
    let unit = |at: usize| u16::from_str_radix(json.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let (mut mended, mut at) = (Cow::Borrowed(json), 0);
    while let Some(found) = json.as_bytes().iter().skip(at).position(|&byte| byte == b'\\') {
        at += found;
        at += match (unit(at), unit(at + 6)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => 12,
            (Some(0xd800..0xe000), _) => {
                mended.to_mut().replace_range(at..at + 6, "\\ufffd");
                6
            }
            _ => 2,
        };
    }
    mended
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_lone_halves_are_replaced() {
        let mended = super::without_lone_surrogates(r#""\ud83d \ud83d\ude42 \\ud83d \ude42\"#);
        assert_eq!(mended, r#""\ufffd \ud83d\ude42 \\ud83d \ufffd\"#);
    }
}
