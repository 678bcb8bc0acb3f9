//! The predictor of van den Bosch (2006): one IGTree over all words, which fills a blank from the
//! seven tokens on each side of it.

use std::io;

use corpora::{Corpus, Id};
use igtree::store::{Reader, Writer};
use igtree::{Instances, Tree, TreeBuilder, Weighting};

use crate::Window;
use crate::lexicon::Lexicon;
use crate::pruning::strictness_for;

/// Grows the tree of some `positions` of a corpus, in batches of a size, and prunes it to any `room`.
pub fn write(
    file: &mut Writer,
    corpus: &Corpus,
    positions: Vec<u32>,
    room: Option<u64>,
    batch: usize,
) -> io::Result<()> {
    // A blank is filled from the leading few classes of each node on its path. Where room is short,
    // more nodes are worth more than further classes.
    let classes = if room.is_some() { 2 } else { 4 };
    let instances = Instances::windows(
        &corpus.ids,
        positions,
        Instances::DEFAULT_WIDTH,
        Instances::DEFAULT_WIDTH,
    );
    let builder = TreeBuilder::new(&instances, Weighting::Gain)
        .map_err(io::Error::other)?
        .most_classes(classes)
        .batch(batch);
    let first_guess = room.map_or(0.0, |room| 2.0 * instances.len() as f32 / room.max(1) as f32);
    let least = strictness_for(room, first_guess, |least| {
        builder.clone().least_instances(least as usize).write(io::sink())
    })?;
    file.stream("all-words", |out| builder.least_instances(least as usize).write(out)).map(drop)
}

/// The tree of a model.
pub struct AllWords(Tree);

impl AllWords {
    pub(crate) fn open(file: &Reader) -> Result<AllWords, igtree::Error> {
        Tree::from_bytes(file.section("all-words")?).map(AllWords)
    }

    /// How many nodes it has.
    pub fn nodes(&self) -> u64 {
        self.0.nodes()
    }

    /// The words that the nodes on a window's path have.
    pub(crate) fn candidates(&self, window: &Window) -> Vec<Id> {
        self.0
            .path(&window.ids(), Window::REACH)
            .flat_map(|node| node.counts().map(|(id, _)| id))
            .collect()
    }

    /// A word's log probability in a blank. A deeper node all but overrules those above.
    pub(crate) fn log_probability(&self, lexicon: &Lexicon, window: &Window, id: Id) -> f32 {
        const BACK_OFF: f32 = 0.02;
        let ids = window.ids();
        let prior = (lexicon.count(id) as f32 + 0.5) / lexicon.header().tokens.max(1) as f32;
        let refine = |above: f32, node: igtree::Answer| {
            let count = node.count(id) as f32 + if node.class() == id { BACK_OFF } else { 0.0 };
            (count + BACK_OFF * above) / (node.instances() as f32 + 2.0 * BACK_OFF)
        };
        let path = self.0.path(&ids, Window::REACH);
        path.skip(1).fold(prior, refine).max(f32::MIN_POSITIVE).ln()
    }
}
