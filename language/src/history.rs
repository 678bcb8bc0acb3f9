//! A trie of contexts that grows by a sentence at a time, over the text that a user wrote.
//!
//! Most contexts occur only a few times. Such a one is a leaf, which lists where it occurs and is
//! counted when it is asked about. A leaf that grows too long bursts into counts and longer contexts.
//! So every count is exact, and a token costs a few bytes.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Bound;

use corpora::{Case, Map, UNKNOWN};

use crate::{Language, Passage};

/// A token's number in one trie.
pub(crate) type Token = u32;

/// The token before a paragraph. No context reaches past it.
const START: Token = 0;

/// The longest context, in tokens.
pub(crate) const CONTEXT: usize = 8;

/// The most occurrences that a leaf lists.
const LONGEST_LEAF: u32 = 64;

/// How many of a context's commonest followers are kept in order.
const LEADERS: usize = 16;

/// The tokens after which an occurrence has faded to 1/e of its weight.
const FADING: f32 = 1000.0;

enum Node {
    /// The last of its `len` occurrences. [`Trie::earlier`] leads to the others.
    Leaf {
        last: u32,
        len: u32,
    },
    Fork(Box<Fork>),
}

#[derive(Default)]
struct Fork {
    followers: Followers,
    /// The contexts that are one token longer.
    longer: Map<Token, Node>,
}

/// What followed one context.
#[derive(Clone, Default)]
pub(crate) struct Followers {
    pub total: u32,
    pub counts: Map<Token, u32>,
    /// The commonest of them with their counts, in order.
    pub leaders: Vec<(Token, u32)>,
}

impl Followers {
    fn add(&mut self, token: Token) {
        self.total += 1;
        let count = self.counts.entry(token).or_default();
        *count += 1;
        if self.leaders.get(LEADERS - 1).is_some_and(|last| last.1 >= *count) {
            return;
        }
        let mut rank =
            self.leaders.iter().position(|leader| leader.0 == token).unwrap_or_else(|| {
                self.leaders.resize(LEADERS.min(self.leaders.len() + 1), (token, 0));
                self.leaders.len() - 1
            });
        while rank > 0 && self.leaders[rank - 1].1 <= *count {
            self.leaders[rank] = self.leaders[rank - 1];
            rank -= 1;
        }
        self.leaders[rank] = (token, *count);
    }
}

/// How the text has used a token.
#[derive(Default)]
pub(crate) struct Usage {
    pub folded: Box<str>,
    pub is_word: bool,
    pub count: u32,
    /// How it was last written with capitals.
    pub capitalized: Option<Box<str>>,
    /// How often it stood within a sentence without capitals, and with them.
    pub cases: [u32; 2],
    /// Its faded count at its last position, and that position.
    lately: (f32, u32),
}

/// The contexts of some text, and what followed each.
pub struct Trie {
    text: Vec<Token>,
    /// For each position, the one before it in its leaf.
    earlier: Vec<u32>,
    root: Node,
    usages: Vec<Usage>,
    tokens: Map<Box<str>, Token>,
    sorted: BTreeMap<Box<str>, Token>,
    /// For a token that has had capitals, whether it last had them after another token.
    capitals_after: Map<[Token; 2], bool>,
    /// How often a long context that came again went on otherwise than before, and the same way.
    reruns: [u32; 2],
    /// Whether the text comes in the order that it was written.
    pub(crate) is_in_order: bool,
}

/// The folded form of the token at `at`.
fn folded<'a>(passage: &Passage<'a>, at: usize) -> Cow<'a, str> {
    match passage.slots[at].id {
        UNKNOWN => passage.folded(at).into(),
        id => passage.language.lexicon.text(id).into(),
    }
}

/// The token of a position's context that is `depth` tokens before the nearest, if it has one.
fn context_token(text: &[Token], at: u32, depth: usize) -> Option<Token> {
    let at = at as usize - depth;
    (depth < CONTEXT && text[at] != START).then(|| text[at - 1])
}

/// The positions of a leaf, the last first.
fn positions(earlier: &[u32], last: u32, len: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(last), |&at| Some(earlier[at as usize])).take(len as usize)
}

impl Node {
    /// Adds the position `at` to a context of `depth` tokens, and to its longer ones.
    fn add(&mut self, depth: usize, at: u32, text: &[Token], earlier: &mut [u32]) {
        match self {
            Node::Fork(fork) => {
                fork.followers.add(text[at as usize]);
                if let Some(token) = context_token(text, at, depth) {
                    let longer = fork.longer.entry(token).or_insert(Node::Leaf { last: 0, len: 0 });
                    longer.add(depth + 1, at, text, earlier);
                }
            }
            Node::Leaf { last, len: len @ ..LONGEST_LEAF } => {
                earlier[at as usize] = std::mem::replace(last, at);
                *len += 1;
            }
            Node::Leaf { last, len } => {
                let listed = Vec::from_iter(positions(earlier, *last, *len));
                *self = Node::Fork(Box::default());
                for at in listed.into_iter().rev().chain([at]) {
                    self.add(depth, at, text, earlier);
                }
            }
        }
    }
}

impl Trie {
    /// An empty one. If its text will be in the order that it was written, the latest counts more.
    pub fn new(is_in_order: bool) -> Trie {
        let (text, earlier, tokens, sorted, capitals_after, reruns) = Default::default();
        let (root, usages) = (Node::Fork(Box::default()), vec![Usage::default()]);
        Trie { text, earlier, root, usages, tokens, sorted, capitals_after, reruns, is_in_order }
    }

    /// Adds a text, in a time that depends only on that text's length.
    pub fn add(&mut self, language: &Language, text: &str) {
        let passage = Passage::new(language, text);
        for at in 0..passage.positions().end {
            let token = match passage.slots[at].is_boundary() {
                true => START,
                false => self.intern(&passage, at),
            };
            let position = self.text.len() as u32;
            self.text.push(token);
            self.earlier.push(0);
            if !passage.span(at..at + 1).is_empty() {
                self.root.add(0, position, &self.text, &mut self.earlier);
                self.note_rerun(position as usize);
                let lately = (self.lately(token) + 1.0, position + 1);
                let usage = &mut self.usages[token as usize];
                (usage.count, usage.lately) = (usage.count + 1, lately);
                self.note_case(&passage, at, [self.text[position as usize - 1], token]);
            }
        }
    }

    fn intern(&mut self, passage: &Passage, at: usize) -> Token {
        let folded = folded(passage, at);
        self.token(&folded).unwrap_or_else(|| {
            let is_word = match passage.slots[at].id {
                UNKNOWN => corpora::is_spelled(&folded),
                id => passage.language.lexicon.traits(id).is_word(),
            };
            let (token, folded) = (self.usages.len() as Token, Box::<str>::from(folded));
            self.tokens.insert(folded.clone(), token);
            self.sorted.insert(folded.clone(), token);
            self.usages.push(Usage { folded, is_word, ..Usage::default() });
            token
        })
    }

    /// Compares the position `at` with the one before it in its leaf.
    fn note_rerun(&mut self, at: usize) {
        const LONG: usize = 4;
        let (text, earlier) = (&self.text, self.earlier[at] as usize);
        if earlier >= LONG && text[earlier - LONG..earlier] == text[at - LONG..at] {
            self.reruns[usize::from(text[earlier] == text[at])] += 1;
        }
    }

    /// The log odds that a long context goes on as it did before. They are high for a writer who repeats
    /// whole sentences.
    pub(crate) fn repetitiveness(&self) -> f32 {
        const IMAGINED: f32 = 20.0;
        ((self.reruns[1] as f32 + IMAGINED) / (self.reruns[0] as f32 + IMAGINED)).ln()
    }

    /// Records the case of the token at `at`, which is the second of a `pair`.
    fn note_case(&mut self, passage: &Passage, at: usize, pair: [Token; 2]) {
        let usage = &mut self.usages[pair[1] as usize];
        let has_capital = passage.slots[at].case != Case::Lower;
        if !usage.is_word || (has_capital && passage.is_amid_capitals(at)) {
            return;
        }
        let is_its_own = !has_capital || !passage.starts_sentence(at);
        if has_capital && (is_its_own || usage.capitalized.is_none()) {
            usage.capitalized = Some(corpora::normalize(passage.written(at)).collect());
        }
        if is_its_own {
            usage.cases[usize::from(has_capital)] += 1;
            if usage.cases[1] > 0 {
                self.capitals_after.insert(pair, has_capital);
            }
        }
    }

    pub(crate) fn token(&self, folded: &str) -> Option<Token> {
        self.tokens.get(folded).copied()
    }

    pub(crate) fn usage(&self, token: Token) -> &Usage {
        &self.usages[token as usize]
    }

    /// Whether the second of two tokens had capitals when it last followed the first.
    pub(crate) fn had_capitals(&self, pair: [Token; 2]) -> Option<bool> {
        self.capitals_after.get(&pair).copied()
    }

    /// A token's count, in which each use fades with the tokens since.
    pub(crate) fn lately(&self, token: Token) -> f32 {
        let (count, at) = self.usage(token).lately;
        count * (-((self.text.len() as u32 - at) as f32) / FADING).exp()
    }

    /// The folded tokens around a token's last use, with spaces between, and itself as `written`.
    pub(crate) fn last_use(&self, token: Token, written: &str, reach: usize) -> String {
        let (before, after) = self.text.split_at(self.usage(token).lately.1 as usize);
        let before = before[..before.len() - 1].iter().rev().take(reach);
        let folded = |&token: &Token| (token != START).then(|| &*self.usage(token).folded);
        let mut words = Vec::from_iter(before.map_while(folded));
        words.reverse();
        words.extend([written].into_iter().chain(after.iter().take(reach).map_while(folded)));
        words.join(" ")
    }

    /// A little more than the sum of those counts.
    pub(crate) fn total_lately(&self) -> f32 {
        FADING * (1.0 - (-(self.text.len() as f32) / FADING).exp()) + 1.0
    }

    /// The tokens that start with a folded prefix. Thousands start with one letter, so of those the rare
    /// ones are left out unless they were used lately.
    pub(crate) fn starting_with(&self, prefix: &str) -> impl Iterator<Item = Token> {
        const RARE: u32 = 20_000;
        let (end, len) = (format!("{prefix}{}", char::MAX), self.text.len() as u32);
        let least = if prefix.chars().nth(1).is_none() { len / RARE } else { 0 };
        let all = self.sorted.range::<str, _>((Bound::Included(prefix), Bound::Excluded(&*end)));
        all.map(|(_, &token)| token).filter(move |&token| {
            let Usage { count, lately: (_, last), .. } = *self.usage(token);
            count >= least || len - last < 3 * FADING as u32
        })
    }

    /// The tokens before `at`, the nearest first, as far as the trie has them.
    pub(crate) fn context(&self, passage: &Passage, at: usize) -> Vec<Token> {
        let token = |at: usize| match passage.slots[at].is_boundary() {
            true => Some(START),
            false => self.token(&folded(passage, at)),
        };
        (0..at).rev().take(CONTEXT).map_while(token).collect()
    }

    /// What followed each part of a `context` that the text has, from the empty one on.
    pub(crate) fn followers(&self, context: &[Token]) -> Vec<Cow<'_, Followers>> {
        let (mut all, mut node) = (Vec::new(), Some(&self.root));
        while let Some(Node::Fork(fork)) = node {
            node = context.get(all.len()).and_then(|token| fork.longer.get(token));
            all.push(Cow::Borrowed(&fork.followers));
        }
        let Some(&Node::Leaf { last, len }) = node else { return all };
        let mut listed = Vec::from_iter(positions(&self.earlier, last, len));
        while !listed.is_empty() {
            let (depth, mut followers) = (all.len(), Followers::default());
            followers.counts.reserve(listed.len());
            listed.iter().rev().for_each(|&at| followers.add(self.text[at as usize]));
            all.push(Cow::Owned(followers));
            let goes_on = |at, &token| context_token(&self.text, at, depth) == Some(token);
            listed.retain(|&at| context.get(depth).is_some_and(|token| goes_on(at, token)));
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_count_is_that_of_a_search_of_the_text() {
        let (mut rng, mut trie) = (fastrand::Rng::with_seed(5), Trie::new(true));
        for at in 0..6000 {
            let token = if at % 40 == 0 { START } else { 1 + rng.u32(..3) / 2 * rng.u32(..30) };
            trie.text.push(token);
            trie.earlier.push(0);
            if token != START {
                trie.root.add(0, at, &trie.text, &mut trie.earlier);
            }
        }
        let context = |at: usize| {
            Vec::from_iter((0..).map_while(|depth| context_token(&trie.text, at as u32, depth)))
        };
        let places = || (0..6000).filter(|&at| trie.text[at] != START);
        for asked in places().step_by(97).map(context) {
            let all = trie.followers(&asked);
            assert_eq!(all.len(), asked.len() + 1);
            for (depth, followers) in all.iter().enumerate() {
                let mut counts = Map::<Token, u32>::default();
                for at in places().filter(|&at| context(at).starts_with(&asked[..depth])) {
                    *counts.entry(trie.text[at]).or_default() += 1;
                }
                assert_eq!(followers.counts, counts);
                let mut sorted = Vec::from_iter(counts.into_values());
                sorted.sort_unstable_by(|a, b| b.cmp(a));
                let leading = followers.leaders.iter().map(|leader| leader.1);
                assert!(leading.eq(sorted.into_iter().take(LEADERS)));
            }
        }
    }
}
