//! The paper's all-words IGTree: one run, and the learning curve (van den Bosch 2006).

use std::time::Instant;

use corpora::Id;
use igtree::{Instances, Tree, TreeBuilder, Weighting};
use rayon::prelude::*;
use serde::Serialize;

use crate::coverage::Coverage;

/// How the instances are made and weighed.
#[derive(Clone, Copy)]
pub struct Learner {
    /// The tokens on each side.
    pub width: usize,
    /// What orders the features.
    pub weighting: Weighting,
}

impl Learner {
    /// Grows the tree for the tokens at `positions`.
    pub fn train(self, ids: &[Id], positions: Vec<u32>) -> Result<Tree, igtree::Error> {
        let instances = Instances::windows(ids, positions, self.width, self.width);
        Ok(TreeBuilder::new(&instances, self.weighting)?.build())
    }
}

/// A tree's figures on one test set.
#[derive(Clone, Debug, Serialize)]
pub struct Outcome {
    pub instances: u64,
    /// The nodes, without the root.
    pub nodes: u64,
    /// The offset that each level tests.
    pub order: Vec<isize>,
    pub tested: usize,
    pub correct: usize,
    pub accuracy: f64,
    pub train_seconds: f64,
    /// The speed of testing, on all threads.
    pub predictions_per_second: f64,
}

impl Outcome {
    /// Tests `tree`, and gives its answers too.
    pub fn of(tree: &Tree, train_seconds: f64, ids: &[Id], test: &[u32]) -> (Outcome, Vec<Id>) {
        let started = Instant::now();
        let answers: Vec<Id> =
            test.par_iter().map(|&at| tree.classify(ids, at as usize).class()).collect();
        let predictions_per_second = (test.len() as f64 / started.elapsed().as_secs_f64()).round();
        let correct =
            test.iter().zip(&answers).filter(|&(&at, &answer)| ids[at as usize] == answer).count();
        let outcome = Outcome {
            instances: tree.instances(),
            nodes: tree.nodes(),
            order: tree.offsets().to_vec(),
            tested: test.len(),
            correct,
            accuracy: correct as f64 / test.len() as f64,
            train_seconds,
            predictions_per_second,
        };
        (outcome, answers)
    }
}

/// One point of a learning curve.
#[derive(Clone, Debug, Serialize)]
pub struct Point {
    /// The test set's name.
    pub test: String,
    /// How the tree did on it.
    #[serde(flatten)]
    pub outcome: Outcome,
    pub nodes_per_instance: f64,
    /// The root of the node count, to the degree of the number of features.
    pub branching_factor: f64,
    /// The share of the test's tokens that training had.
    pub unigram_coverage: f64,
    /// The same of its bigrams.
    pub bigram_coverage: f64,
}

/// A text to test on.
pub struct TestSet {
    pub name: String,
    /// Its tokens.
    pub positions: Vec<u32>,
}

/// A training set that grows backwards from its end.
pub struct Curve<'a> {
    learner: Learner,
    ids: &'a [Id],
    train: &'a [u32],
    tests: Vec<(&'a TestSet, Coverage)>,
    size: usize,
}

impl<'a> Curve<'a> {
    pub fn new(learner: Learner, ids: &'a [Id], train: &'a [u32], tests: &'a [TestSet]) -> Self {
        Curve {
            learner,
            ids,
            train,
            tests: tests.iter().map(|test| (test, Coverage::new(ids, &test.positions))).collect(),
            size: 0,
        }
    }

    /// Grows the training set to `size`, and gives a point for each test set.
    pub fn grow_to(&mut self, size: usize) -> Result<Vec<Point>, igtree::Error> {
        let (train, started) = (&self.train[self.train.len() - size..], Instant::now());
        let tree = self.learner.train(self.ids, train.to_vec())?;
        let seconds = started.elapsed().as_secs_f64();
        // One token that was seen before ends the last new bigram.
        let new = &train[..size.min(size - self.size + 1)];
        self.size = size;
        let nodes = tree.nodes() as f64;
        let point = |(test, coverage): &mut (&TestSet, Coverage)| {
            coverage.see(self.ids, new);
            let [unigram_coverage, bigram_coverage] = coverage.shares();
            Point {
                test: test.name.clone(),
                outcome: Outcome::of(&tree, seconds, self.ids, &test.positions).0,
                nodes_per_instance: nodes / size as f64,
                branching_factor: nodes.powf(0.5 / self.learner.width as f64),
                unigram_coverage,
                bigram_coverage,
            }
        };
        Ok(self.tests.iter_mut().map(point).collect())
    }
}
