//! The training and test text of the paper's experiments.

use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use corpora::{Stream, StreamBuilder};
use experiments::words::{Learner, TestSet};
use igtree::Weighting;

use crate::cli::args::{Reading, amount, weighting};
use crate::cli::output::count;
use crate::cli::progress::Stages;

#[derive(clap::Args)]
pub struct DataArgs {
    /// The training corpus: files, folders, or - for standard input
    #[arg(long, required = true, num_args = 1.., value_name = "CORPUS")]
    train: Vec<PathBuf>,
    /// A text to test on; may be repeated
    #[arg(long, num_args = 1.., value_name = "TEXT")]
    test: Vec<PathBuf>,
    /// Test on this many tokens from the corpus's end [default: 100K, but for `words` with --test]
    #[arg(long, value_name = "TOKENS", value_parser = amount)]
    held_out: Option<u64>,
    /// Train on no more tokens than this, the last ones before those held out
    #[arg(long, value_name = "TOKENS", value_parser = amount)]
    max_tokens: Option<u64>,
    /// The tokens on each side of a window
    #[arg(long, value_name = "N", default_value_t = 7, value_parser = clap::value_parser!(u8).range(1..=50))]
    width: u8,
    /// What orders the features
    #[arg(long, value_parser = weighting(), default_value = "gain")]
    weighting: Weighting,
    #[command(flatten)]
    reading: Reading,
}

pub struct Data {
    pub stream: Stream,
    pub learner: Learner,
    pub train: Vec<Range<u32>>,
    pub tests: Vec<TestSet>,
}

pub fn len(runs: &[Range<u32>]) -> usize {
    runs.iter().map(Range::len).sum()
}

pub fn positions(runs: &[Range<u32>]) -> Vec<u32> {
    let mut positions = Vec::with_capacity(len(runs));
    runs.iter().for_each(|run| positions.extend(run.clone()));
    positions
}

/// The runs without their last `tokens`, and those tokens.
pub fn split_end(runs: &[Range<u32>], mut tokens: usize) -> (Vec<Range<u32>>, Vec<Range<u32>>) {
    let (mut start, mut end) = (runs.to_vec(), Vec::new());
    while let Some(run) = start.pop_if(|_| tokens > 0) {
        let cut = run.end - run.len().min(tokens) as u32;
        tokens -= (run.end - cut) as usize;
        end.push(cut..run.end);
        start.extend((cut > run.start).then_some(run.start..cut));
    }
    end.reverse();
    (start, end)
}

impl DataArgs {
    /// Reads every text once. The corpus's end is held out if there is no other test, or `always`.
    pub fn read(&self, always: bool, stages: &Stages) -> Result<Data> {
        const HELD_OUT: usize = 100_000;
        stages.begin("Reading the corpus");
        let mut builder = StreamBuilder::new(self.reading.options(), self.width.into());
        for paths in [&self.train[..]].into_iter().chain(self.test.chunks(1)) {
            builder.read(paths, &|share| stages.advance(share))?;
        }
        let stream = builder.finish();
        let all = len(stream.runs(0));
        // A corpus that is too short for the paper's share still keeps most of itself for training.
        let default =
            if always || self.test.is_empty() { HELD_OUT.min(all.div_ceil(5)) } else { 0 };
        let held_out = self.held_out.map_or(default, |tokens| tokens as usize);
        let (name, [has, asked]) = (self.train[0].display(), [all, held_out].map(count));
        ensure!(held_out < all, "{name}: its {has} tokens are too few to hold out {asked}");
        let has_test = held_out > 0 || !self.test.is_empty();
        ensure!(has_test, "there is nothing to test on; give --test or --held-out");
        ensure!(self.max_tokens != Some(0), "--max-tokens 0 leaves nothing to train on");
        let (train, end) = split_end(stream.runs(0), held_out);
        let mut tests = Vec::from_iter(
            (held_out > 0).then(|| TestSet { name: "held out".into(), positions: positions(&end) }),
        );
        for (index, path) in self.test.iter().enumerate() {
            let name = path.file_prefix().unwrap_or(path.as_os_str()).to_string_lossy();
            let is_taken = tests.iter().any(|test| test.name == name);
            let name = if is_taken { path.display().to_string() } else { name.into() };
            tests.push(TestSet { name, positions: positions(stream.runs(index + 1)) });
        }
        let train =
            split_end(&train, self.max_tokens.map_or(usize::MAX, |tokens| tokens as usize)).1;
        let learner = Learner { width: self.width.into(), weighting: self.weighting };
        Ok(Data { stream, learner, train, tests })
    }
}
