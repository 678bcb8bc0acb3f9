//! Comparing texts with a masked model. This is the pseudo-log-likelihood of Salazar et al. (2020),
//! masked from left to right as Kauf and Ivanova (2023) do.

use std::iter::zip;

use crate::roberta::{Blank, Roberta};
use crate::vocabulary::{Difference, Differing, Token, differences};

/// For each of two texts, a blank for each token in which it differs from the other, with that token.
/// The differing tokens to its right are masked too, so that the end of a word does not give its start
/// away. Texts that are the same, or that pass the `longest` that a model reads, get none.
pub(crate) fn blanks([a, b]: [&[Token]; 2], mask: Token, longest: usize) -> Differing<Blank> {
    if a == b || a.len().max(b.len()) > longest {
        return Default::default();
    }
    let mut before = zip(a, b).take_while(|(a, b)| a == b).count();
    let ends = zip(a[before..].iter().rev(), b[before..].iter().rev());
    let mut after = ends.take_while(|(a, b)| a == b).count();
    // Where one text has nothing, a neighbour tells whether anything belongs there. The first and the
    // last token only mark the ends.
    match (before, after) {
        _ if before + after < a.len().min(b.len()) => {}
        (_, 2..) => after -= 1,
        (2.., _) => before -= 1,
        _ => {}
    }
    [a, b].map(|text| {
        let end = text.len() - after;
        let blank = |at: usize| {
            let mut tokens = text.to_vec();
            tokens[at..end].fill(mask);
            (Blank { tokens, at }, text[at])
        };
        (before..end).map(blank).collect()
    })
}

pub(crate) fn compare(
    network: &Roberta,
    mask: Token,
    groups: &[Vec<Vec<Token>>],
) -> Vec<Vec<Difference>> {
    let of_group = |texts: &Vec<Vec<Token>>| {
        let others = texts.iter().skip(1);
        Vec::from_iter(others.map(|other| blanks([&texts[0], other], mask, network.longest_text())))
    };
    differences(&Vec::from_iter(groups.iter().map(of_group)), |blanks| network.predict(blanks))
}
