//! Laying a user's own text over a model: the back-off that a history and `learn` share.
//!
//! The longest context that the text has gives its followers a share of the probability. Each shorter
//! one gives a share of what is left, and so do the words that were used lately. The model has the rest,
//! tilted towards the words that the text favours.

use std::borrow::Cow;

use corpora::UNKNOWN;

use super::next::NextWord;
use super::recent::{Key, resolve};
use crate::choice::best;
use crate::history::{Followers, Token, Trie, Usage};
use crate::{Passage, View};

/// The log odds of a context's share: a bias, and then the weights of the log of its count, the log of
/// its distinct followers, the tokens of context that the model has, and the text's repetitiveness.
/// There is a row for each length of context, and the last holds for longer ones too. They make the next
/// token likeliest in ten stretches of novels, news, forums, reports and textbooks.
const SHARES: [[f32; 5]; 5] = [
    [-2.8, 0.5, -0.5, -0.35, -0.25],
    [-2.1, 1.35, -1.25, -0.3, 0.0],
    [-2.35, 1.75, -1.65, -0.2, 0.1],
    [-2.45, 1.85, -1.9, -0.05, 0.25],
    [-0.8, 0.25, -1.1, -0.35, 0.6],
];

/// The share of the words that were used lately, once there are plenty.
const LATELY: f32 = 0.14;

/// How far the model is tilted towards the words that the text favours, from 0 to 1.
const TILT: f32 = 0.7;

/// What a user's own text expects after some tokens.
pub(super) struct Recall<'a> {
    trie: &'a Trie,
    /// The token before the place, if the text has it.
    last: Option<Token>,
    /// The followers of each part of the context, and the probability of each of their counts.
    levels: Vec<(Cow<'a, Followers>, f32)>,
    /// The probability of each recent use.
    lately: f32,
    /// The share that is left to the model.
    rest: f32,
    /// How far the last few tokens bear the text out, from 0 to 1.
    trust: f32,
}

impl<'a> Recall<'a> {
    /// What a text expects at a place. Its share dwindles where it would have foreseen the last few
    /// tokens worse than the model did.
    pub fn new(trie: &'a Trie, next: &NextWord) -> Self {
        const REACH: usize = 5;
        const PRIOR_ODDS: f32 = 30.0;
        let NextWord { passage, at, .. } = *next;
        let gain = |at: usize| {
            let before = passage.language.history(View::Words, passage.before(at));
            let by_model = passage.language.log_after(&before, &passage.slots[at]).exp();
            let recall = Recall::trusting(trie, passage, at, before.depth(), 1.0);
            (recall.probability(&passage.folded(at), by_model) / by_model).min(10.0)
        };
        let near = (at.saturating_sub(REACH)..at).filter(|&at| !passage.written(at).is_empty());
        let odds = PRIOR_ODDS * near.map(gain).product::<f32>();
        Recall::trusting(trie, passage, at, next.depth(), odds / (1.0 + odds))
    }

    /// What it expects at `at`, where the model has `model_depth` tokens of the context, with its shares
    /// scaled by `trust`.
    fn trusting(
        trie: &'a Trie,
        passage: &Passage,
        at: usize,
        model_depth: usize,
        trust: f32,
    ) -> Self {
        let (context, mut levels, mut rest) = (trie.context(passage, at), Vec::new(), trust);
        let seen = trie.followers(&context).into_iter().enumerate().rev();
        for (depth, followers) in seen.filter(|(_, followers)| followers.total > 0) {
            let (total, distinct) = (followers.total as f32, followers.counts.len() as f32);
            let features =
                [1.0, total.ln(), distinct.ln(), model_depth as f32, trie.repetitiveness()];
            let weights = SHARES[depth.min(SHARES.len() - 1)];
            let odds = features.iter().zip(weights).map(|(a, b)| a * b).sum::<f32>().exp();
            levels.push((followers, rest * odds / (1.0 + odds) / total));
            rest /= 1.0 + odds;
        }
        let total = trie.total_lately();
        let share = if trie.is_in_order { LATELY * (total - 1.0) / (total + 100.0) } else { 0.0 };
        let (last, lately) = (context.first().copied(), rest * share / total);
        Recall { trie, last, levels, lately, rest: 1.0 - trust + rest * (1.0 - share), trust }
    }

    /// How many times likelier the model should find a folded token, since the text has it more often or
    /// less than its `prior` probability says.
    fn tilt(&self, folded: &str, prior: f32) -> f32 {
        let tokens = self.levels.last().map_or(0, |(followers, _)| followers.total);
        let count = self.usage(folded).map_or(0, |usage| usage.count);
        ((count as f32 + 1.0) / (tokens as f32 * prior + 1.0)).powf(TILT * self.trust)
    }

    /// The probability that the text itself gives a token.
    fn own(&self, token: Token) -> f32 {
        // A token that did not follow a context did not follow a longer one either.
        let shares = self
            .levels
            .iter()
            .rev()
            .map_while(|(followers, each)| Some(each * *followers.counts.get(&token)? as f32));
        shares.sum::<f32>() + self.lately * self.trie.lately(token)
    }

    /// The probability of a folded token, given the one that it has `below` this text.
    pub fn probability(&self, folded: &str, below: f32) -> f32 {
        self.rest * below + self.trie.token(folded).map_or(0.0, |token| self.own(token))
    }

    /// The `most` likeliest of its words that start with a folded prefix, and of any marks if
    /// `punctuation` is wanted.
    pub fn likeliest(&self, most: usize, prefix: &str, punctuation: bool) -> Vec<&'a str> {
        let leaders = self.levels.iter().flat_map(|(followers, _)| &followers.leaders);
        // A longer prefix gives all of its words, and so any leaders.
        let leaders =
            leaders.take_while(|_| prefix.chars().nth(1).is_none()).map(|leader| leader.0);
        let mut tokens = Vec::from_iter(
            leaders.filter(|&token| self.trie.usage(token).folded.starts_with(prefix)),
        );
        if !prefix.is_empty() {
            tokens.extend(self.trie.starting_with(prefix));
        }
        tokens.sort_unstable();
        tokens.dedup();
        let is_mark = |usage: &Usage| !usage.folded.contains(char::is_alphanumeric);
        let scored = tokens.into_iter().filter_map(|token| {
            let usage = self.trie.usage(token);
            let is_admitted = usage.is_word || (punctuation && is_mark(usage));
            is_admitted.then(|| (self.own(token), &*usage.folded))
        });
        best(scored, most).collect()
    }

    /// How the text has used a folded token.
    pub fn usage(&self, folded: &str) -> Option<&'a Usage> {
        self.trie.token(folded).map(|token| self.trie.usage(token))
    }

    /// The text within `reach` tokens of a folded word's last use, with that as `written`.
    pub fn last_use(&self, folded: &str, written: &str, reach: usize) -> Option<String> {
        let token = self.trie.token(folded).filter(|&token| self.trie.usage(token).count > 0)?;
        Some(self.trie.last_use(token, written, reach))
    }

    /// Whether a folded word had capitals when it last followed the token that it would follow here.
    pub fn had_capitals(&self, folded: &str) -> Option<bool> {
        self.trie.had_capitals([self.last?, self.trie.token(folded)?])
    }
}

/// The probability of a token, by its key and its folded form, with each of some texts laid over the model
/// in turn. [`NextWord::distribution`] explains the other arguments.
pub(super) fn distribution(
    next: &NextWord,
    recalls: &[Recall],
    leaders: &[Key],
    rescales: bool,
) -> impl Fn(Key, &str) -> f32 {
    let tilt = move |key: Key| {
        let prior = next.passage.language.prior(resolve(key).unwrap_or(UNKNOWN));
        recalls.iter().map(|recall| recall.tilt(&next.folded(key), prior)).product()
    };
    let by_model = next.distribution(leaders, (!recalls.is_empty()).then_some(tilt), rescales);
    move |key, folded| {
        recalls.iter().fold(by_model(key), |below, recall| recall.probability(folded, below))
    }
}
