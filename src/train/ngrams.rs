//! Growing the n-gram views, each to its share of the room.

use std::io;

use igtree::store::Writer;
use igtree::{Instances, NgramsBuilder};

use super::options::Report;
use super::size::{Part, SizeBudget};
use crate::Progress;
use language::Text;
use language::View;
use language::pruning::strictness_for;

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
