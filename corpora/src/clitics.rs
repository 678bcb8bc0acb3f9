//! Finding a language's elided words, such as the `l'` of `l'histoire`, in its corpus.

use crate::{Map, Orthography};

/// A prefix needs this share of all words, and one word to lean on per so many words of the
/// vocabulary. That admits French `m'`, and leaves out English `o'`.
const LEAST_SHARE: f64 = 2e-4;
const TYPES_A_HOST: usize = 3000;

/// A shorter remainder, such as the `ll` of `I'll`, is itself what was elided.
const LEAST_LETTERS: usize = 3;

#[derive(Default)]
struct Prefix {
    tokens: u64,
    remainders: usize,
    /// The remainders that are words by themselves too.
    hosts: usize,
}

impl Orthography {
    /// Learns the clitics from the counts of the words that were written in lower case. A clitic stays
    /// on one of the commonest words, since the pair is then confused as a whole, and on any word
    /// that is `kept`.
    pub(crate) fn learn_clitics(&mut self, counts: &Map<String, u32>, kept: &[&str]) {
        let cut = |word: &'_ str| word.find('\'').map(|at| at + 1);
        let mut prefixes = Map::<&str, Prefix>::default();
        for (word, &count) in counts {
            let Some((prefix, rest)) = cut(word).map(|at| word.split_at(at)) else { continue };
            if rest.chars().count() >= LEAST_LETTERS {
                let prefix = prefixes.entry(prefix).or_default();
                prefix.tokens += u64::from(count);
                prefix.remainders += 1;
                prefix.hosts += usize::from(counts.contains_key(rest));
            }
        }
        let least_tokens =
            LEAST_SHARE * counts.values().map(|&count| f64::from(count)).sum::<f64>();
        prefixes.retain(|_, one| {
            one.remainders > 1
                && one.hosts > counts.len() / TYPES_A_HOST
                && one.tokens as f64 >= least_tokens
        });
        self.clitics = prefixes.keys().map(|&prefix| prefix.to_owned()).collect();
        self.clitics.sort_unstable();

        let mut descending: Vec<u32> = counts.values().copied().collect();
        descending.sort_unstable_by(|a, b| b.cmp(a));
        let common = descending.get((counts.len() / 100).min(100)).copied().unwrap_or(0);
        let leans_on_common =
            |word: &&str| cut(word).and_then(|at| counts.get(&word[at..])) > Some(&common);
        let wholes =
            counts.keys().map(String::as_str).filter(leans_on_common).chain(kept.iter().copied());
        let has_clitic =
            |word: &&str| cut(word).is_some_and(|at| prefixes.contains_key(&word[..at]));
        self.wholes = wholes.filter(has_clitic).map(String::from).collect();
        self.wholes.sort_unstable();
        self.wholes.dedup();
    }
}
