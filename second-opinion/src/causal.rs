//! Comparing texts with a causal model. The texts of a group are read as one tree, so that the start
//! which they share is worked out once.

use std::iter::zip;

use crate::llama::{Llama, Tree};
use crate::vocabulary::{Difference, Token, differences};

pub(crate) fn compare(network: &Llama, groups: &[Vec<Vec<Token>>]) -> Vec<Vec<Difference>> {
    let (mut trees, mut first_node, mut wanted) = (Vec::new(), 0, Vec::new());
    for texts in groups {
        let mut tree = Tree::default();
        // Each token but the first, with the node that predicts it. Nothing follows the last.
        let steps = |text: &Vec<Token>| {
            let nodes = tree.insert(&text[..text.len().saturating_sub(1)]).into_iter();
            Vec::from_iter(zip(nodes.map(|node| first_node + node), text.iter().skip(1).copied()))
        };
        let steps = Vec::from_iter(texts.iter().map(steps));
        let differing = |other: &Vec<(usize, Token)>| {
            let shared = zip(&steps[0], other).take_while(|(a, b)| a == b).count();
            [&steps[0], other].map(|steps| steps[shared..].to_vec())
        };
        wanted.push(Vec::from_iter(steps.iter().skip(1).map(differing)));
        first_node += tree.len();
        trees.push(tree);
    }
    differences(&wanted, |nodes| network.predict(&trees, nodes))
}
