//! The edits of one token between the revisions of a page.

use std::ops::Range;

use similar::{Algorithm, DiffOp};
use xxhash_rust::xxh3::xxh3_64;

use crate::tools::plant::sentences;
use crate::{Map, Set, Tokenizer};

/// A sentence in which one token was changed, put in or taken out.
pub(super) struct Edit {
    revision: usize,
    pub before: String,
    pub after: String,
    /// The token's span in each. Where it is lacking, the span is empty.
    pub spans: [Range<usize>; 2],
}

impl Edit {
    fn between(revision: usize, before: &str, after: &str) -> Option<Edit> {
        let [old, new] = [before, after].map(|text| {
            Tokenizer::Unicode.tokens(text).map(|token| token.span).collect::<Vec<_>>()
        });
        if old.len().abs_diff(new.len()) > 1 || !(5..=200).contains(&old.len().max(new.len())) {
            return None;
        }
        let is_same = |(old, new): &(&Range<usize>, &Range<usize>)| {
            before[(*old).clone()] == after[(*new).clone()]
        };
        let at = old.iter().zip(&new).take_while(is_same).count();
        let kept = old[at..].iter().rev().zip(new[at..].iter().rev()).take_while(is_same).count();
        let [old, new] = [(&old, before), (&new, after)].map(|(tokens, text)| {
            match &tokens[at..tokens.len() - kept] {
                [] => Some(
                    tokens.get(at).map_or(text.len()..text.len(), |next| next.start..next.start),
                ),
                [only] => Some(only.clone()),
                _ => None,
            }
        });
        let (old, new) = old.zip(new).filter(|(old, new)| !old.is_empty() || !new.is_empty())?;
        // Jaro's measure penalizes a shift as many transpositions, so the words alone decide in
        // a sentence where the change is slight.
        let is_slight = old.is_empty()
            || new.is_empty()
            || strsim::osa_distance(&before[old.clone()], &after[new.clone()]) <= 2;
        (is_slight || strsim::jaro(before, after) >= 0.95).then(|| Edit {
            revision,
            before: before.into(),
            after: after.into(),
            spans: [old, new],
        })
    }

    /// Whether a token came or went.
    pub fn changes_length(&self) -> bool {
        self.spans.iter().any(Range::is_empty)
    }

    pub fn hashes(&self) -> [u64; 2] {
        [&self.before, &self.after].map(|text| xxh3_64(text.as_bytes()))
    }
}

/// The history of one page so far. Only its last revision is held whole.
#[derive(Default)]
pub(super) struct Page {
    sentences: Vec<String>,
    edits: Vec<Edit>,
    /// The last revision that had each text, by its hash.
    texts: Map<u64, usize>,
    /// For each revision, whether it was undone or undid others.
    reverted: Vec<bool>,
}

impl Page {
    pub fn revise(&mut self, text: &str) {
        // A sentence is sought near its old place, so that a rewritten page costs linear time.
        const REACH: usize = 20;
        let revision = self.reverted.len();
        let flat = |sentence: &str| sentence.split_whitespace().collect::<Vec<_>>().join(" ");
        let new: Vec<String> = sentences(text).into_iter().map(flat).collect();
        self.reverted.push(false);
        if let Some(restored) = self.texts.insert(xxh3_64(new.join("\n").as_bytes()), revision) {
            self.reverted[restored + 1..].fill(true);
        }
        for change in similar::capture_diff_slices(Algorithm::Patience, &self.sentences, &new) {
            if let DiffOp::Replace { old_index, old_len, new_index, new_len } = change {
                let rewritten = &new[new_index..][..new_len];
                for (at, before) in self.sentences[old_index..][..old_len].iter().enumerate() {
                    let mut near = rewritten.iter().skip(at.saturating_sub(REACH)).take(2 * REACH);
                    self.edits
                        .extend(near.find_map(|after| Edit::between(revision, before, after)));
                }
            }
        }
        self.sentences = new;
    }

    /// Each edit, and whether it was reverted: with its whole revision, or on its own.
    pub fn edits(self) -> impl Iterator<Item = (Edit, bool)> {
        let made: Set<[u64; 2]> = self.edits.iter().map(Edit::hashes).collect();
        self.edits.into_iter().map(move |edit| {
            let [before, after] = edit.hashes();
            let reverted = self.reverted[edit.revision] || made.contains(&[after, before]);
            (edit, reverted)
        })
    }
}
