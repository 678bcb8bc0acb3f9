//! The tries over the whole corpus: the n-gram views, and the all-words IGTree.

use std::io;

use corpora::Corpus;
use igtree::store::Writer;
use igtree::{Instances, NgramsBuilder, TreeBuilder, Weighting};

use super::options::Report;
use super::size::{Part, SizeBudget};
use crate::Progress;
use language::Text;
use language::View;
use language::pruning::strictness_for;

/// The positions to learn from. A trie that nothing will ask gets only the first.
fn positions(corpus: &Corpus, is_needed: bool) -> Vec<u32> {
    if is_needed { corpus.positions() } else { vec![corpora::PADDING as u32 + 1] }
}

pub(super) fn write_views(
    file: &mut Writer,
    text: Text,
    words: u32,
    room: &SizeBudget,
    batch: usize,
    report: Report,
) -> io::Result<()> {
    for view in View::ALL {
        let of_term: Vec<u32> = text.slots.iter().map(|slot| view.symbol(slot)).collect();
        let symbols: Vec<u32> = text.corpus.ids.iter().map(|&id| of_term[id as usize]).collect();
        let instances = Instances::new(&symbols, text.corpus.positions(), view.offsets());
        let alphabet = if view.grain().is_some() { 0 } else { words };
        let builder =
            NgramsBuilder::new(&instances, alphabet).map_err(io::Error::other)?.batch(batch);
        let room = room.share(file, Part::Ngrams(view));
        // An n-gram that is kept takes a few bytes, and saves a few nats.
        let first_guess =
            room.map_or(0.0, |room| (instances.len() as f32 / room.max(1) as f32).max(0.3) * 3.0);
        let least_gain = strictness_for(room, first_guess, |least_gain| {
            builder.clone().least_gain(least_gain).write(io::sink())
        })?;
        file.stream(view.section(), |out| builder.least_gain(least_gain).write(out))?;
        report(Progress::Share((view as usize + 1) as f64 / View::ALL.len() as f64));
    }
    Ok(())
}

pub(super) fn write_all_words(
    file: &mut Writer,
    corpus: &Corpus,
    is_needed: bool,
    room: Option<u64>,
    batch: usize,
) -> io::Result<()> {
    /// A blank is filled from the leading few classes of each node on its path.
    const CLASSES: usize = 4;
    let instances = Instances::windows(
        &corpus.ids,
        positions(corpus, is_needed),
        Instances::DEFAULT_WIDTH,
        Instances::DEFAULT_WIDTH,
    );
    let builder = TreeBuilder::new(&instances, Weighting::Gain)
        .map_err(io::Error::other)?
        .most_classes(CLASSES)
        .batch(batch);
    let first_guess = room.map_or(0.0, |room| 4.0 * instances.len() as f32 / room.max(1) as f32);
    let least = strictness_for(room, first_guess, |least| {
        builder.clone().least_instances(least as usize).write(io::sink())
    })?;
    file.stream("all-words", |out| builder.least_instances(least as usize).write(out)).map(drop)
}
