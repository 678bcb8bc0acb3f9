//! A quick guess at whether a dictionary has a string: whether it is a stem with one of the suffixes.
//!
//! The guess passes over flags and conditions, so the dictionary has the last word. It also misses the
//! forms that take two affixes. So it only sifts the strings that might be suggested, and never judges one
//! that was written.

use bytes::Bytes;
use corpora::Map;
use fst::raw::{Fst, Node};

pub(super) struct Endings {
    /// For each suffix, the letters that it may take the place of.
    stripped: Map<Box<str>, Vec<Box<str>>>,
    has_compounds: bool,
}

fn follow<'a>(stems: &'a Fst<Bytes>, from: Node<'a>, letters: &str) -> Option<Node<'a>> {
    letters
        .bytes()
        .try_fold(from, |node, byte| Some(stems.node(node.transition_addr(node.find_input(byte)?))))
}

impl Endings {
    /// Reads the text of an affix file.
    pub fn new(affixes: &str) -> Endings {
        let mut stripped = Map::<Box<str>, Vec<Box<str>>>::default();
        for rule in affixes.lines().filter_map(|line| line.strip_prefix("SFX ")) {
            let mut fields = rule.split(' ').skip(1).map(|field| {
                field.split('/').next().filter(|letters| *letters != "0").unwrap_or("")
            });
            if let Some((strip, suffix)) = fields.next().zip(fields.next()) {
                let all = stripped.entry(suffix.into()).or_default();
                all.extend(all.iter().all(|old| **old != *strip).then(|| strip.into()));
            }
        }
        Endings { stripped, has_compounds: affixes.contains("\nCOMPOUND") }
    }

    /// Whether a string is one of the `stems`, perhaps with a suffix, or a compound that ends in such.
    pub fn may_form(&self, string: &str, stems: &Fst<Bytes>) -> bool {
        const LEAST_PART: usize = 4;
        let mut node = stems.root();
        for (at, letter) in string.char_indices() {
            let Some(next) = follow(stems, node, &string[at..at + letter.len_utf8()]) else {
                break;
            };
            let (stem, rest) = string.split_at(at + letter.len_utf8());
            let is_stem =
                |strip: &str| follow(stems, next, strip).is_some_and(|end| end.is_final());
            let may_go_on = self.has_compounds && stem.len().min(rest.len()) >= LEAST_PART;
            // One letter may link the parts, as in `Arbeitsamt`.
            let parts = || [0, rest.ceil_char_boundary(1)].into_iter().map(|link| &rest[link..]);
            if (rest.is_empty() && next.is_final())
                || self.stripped.get(rest).is_some_and(|all| all.iter().any(|strip| is_stem(strip)))
                || (may_go_on && next.is_final() && parts().any(|part| self.may_form(part, stems)))
            {
                return true;
            }
            node = next;
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_stem_with_a_suffix_or_a_compound_is_worth_asking_about() {
        let stems =
            fst::Set::from_iter(["cantar", "casa"]).unwrap().into_fst().map_data(Bytes::from);
        let (stems, rules) = (stems.unwrap(), "SFX A Y 2\nSFX A ar ámos/B ar\nSFX A 0 s .\n");
        let passed = |affixes: &str| {
            let all =
                ["casa", "casas", "cantámos", "cantarmos", "cas", "casacantámos", "casacanta"];
            Vec::from_iter(
                all.into_iter().filter(|one| Endings::new(affixes).may_form(one, &stems)),
            )
        };
        assert_eq!(passed(rules), ["casa", "casas", "cantámos"]);
        assert_eq!(passed(&format!("{rules}COMPOUNDFLAG C\n"))[3..], ["casacantámos"]);
    }
}
