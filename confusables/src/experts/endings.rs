//! One expert for each common change of ending, such as nothing to `s`, pooled over all stems.
//!
//! A rare word has too few examples for an expert of its own. But what calls for a plural or a
//! participle is much the same whatever the word, so one regression serves them all.

use std::io;

use corpora::tools::Suffixes;
use igtree::store::{Reader, Writer};
use language::{Text, Window};

use super::features;
use super::learn::{Plan, learn_weights};
use super::located::Located;
use super::table::Table;

const SECTION: &str = "endings";
const WEIGHTS: &str = "endings.weights";

/// How many of the commonest changes get an expert.
const CHANGES: usize = 10;

/// Where a corpus has the words that a change leads from, and those that it leads to.
fn locate(text: Text, (first, second): &(String, String)) -> Located {
    /// Each form of a stem needs so many uses, and gives no more than so many.
    const USES: [usize; 2] = [5, 400];
    let vocabulary = &text.corpus.vocabulary;
    // For each term, its side of the change, and one in how many of its uses is taken.
    let mut sides = vec![None; vocabulary.terms().len()];
    for (id, term) in vocabulary.words() {
        let stem = term.text.strip_suffix(&**first).filter(|stem| stem.chars().count() > 2);
        let Some(other) = stem.and_then(|stem| vocabulary.id(&[stem, second].concat())) else {
            continue;
        };
        let counts = [id, other].map(|id| vocabulary.term(id).count as usize);
        if counts.iter().all(|&count| count >= USES[0]) {
            for (side, id) in [id, other].into_iter().enumerate() {
                sides[id as usize] = Some((side, counts[side].div_ceil(USES[1])));
            }
        }
    }
    let mut positions = vec![Vec::new(); 2];
    for (at, &id) in text.corpus.ids.iter().enumerate() {
        if let Some((side, _)) = sides[id as usize].filter(|(_, step)| at % step == 0) {
            positions[side].push(at as u32);
        }
    }
    Located { members: vec![first.clone(), second.clone()], ids: vec![vec![0]; 2], positions }
}

/// The experts, by the ranks of their changes. Each has the log odds of its second ending in training.
pub struct Endings(Vec<(f32, Table)>);

impl Endings {
    /// Learns and writes them.
    pub fn write(
        file: &mut Writer,
        text: Text,
        suffixes: &Suffixes,
        plan: &Plan,
    ) -> io::Result<()> {
        let changes = suffixes.changes().iter().take(CHANGES).map(|change| locate(text, change));
        let changes = Vec::from_iter(changes.take_while(|one| !one.examples().contains(&0)));
        let priors =
            changes.iter().map(|one| (one.examples()[1] as f32 / one.examples()[0] as f32).ln());
        let tables = learn_weights(text, &changes, plan)?;
        file.section(WEIGHTS, &tables.concat())?;
        file.value(SECTION, &Vec::from_iter(priors.zip(tables.iter().map(Vec::len))))
    }

    pub(crate) fn open(file: &Reader) -> Result<Endings, igtree::Error> {
        let stored: Vec<(f32, usize)> = file.optional(SECTION)?.unwrap_or_default();
        let mut rest = file.section(WEIGHTS).unwrap_or_default();
        let open =
            |(prior, len): (f32, usize)| (prior, Table::new(rest.split_to(len.min(rest.len())), 2));
        Ok(Endings(stored.into_iter().map(open).collect()))
    }

    /// How far a window speaks for one form of a word in the place of another, if their change has an
    /// expert. It leaves aside which form is commoner.
    pub(crate) fn margin(
        &self,
        suffixes: &Suffixes,
        window: &Window,
        [written, meant]: [&str; 2],
    ) -> Option<f32> {
        let (prior, table) = self.0.get(suffixes.rank(written, meant)?)?;
        let for_second = table.score(&features::hashes(window))[1] - prior;
        Some(if written < meant { for_second } else { -for_second })
    }
}
