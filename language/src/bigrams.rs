//! Counting which tokens stand next to which.

use corpora::Id;

use crate::array::starts;

/// For each word, its neighbours on one side, and how often each stood there.
pub(super) struct Side {
    starts: Vec<u32>,
    neighbours: Vec<(Id, f32)>,
}

impl Side {
    pub fn new(words: usize, pairs: impl Iterator<Item = (Id, Id)> + Clone) -> Side {
        let mut counts = vec![0; words];
        pairs.clone().for_each(|(word, _)| counts[word as usize] += 1);
        let mut next = starts(counts.iter().copied());
        let mut all = vec![0; next[words] as usize];
        for (word, neighbour) in pairs {
            all[next[word as usize] as usize] = neighbour;
            next[word as usize] += 1;
        }
        let (mut side, mut tally) =
            (Side { starts: vec![0], neighbours: Vec::new() }, vec![0u32; words]);
        for (&end, count) in next.iter().zip(counts) {
            let own = &all[end as usize - count..end as usize];
            own.iter().for_each(|&neighbour| tally[neighbour as usize] += 1);
            let counted =
                own.iter().map(|&id| (id, std::mem::take(&mut tally[id as usize]) as f32));
            side.neighbours.extend(counted.filter(|&(_, count)| count > 0.0));
            side.starts.push(side.neighbours.len() as u32);
        }
        side
    }

    pub fn of(&self, word: usize) -> &[(Id, f32)] {
        &self.neighbours[self.starts[word] as usize..self.starts[word + 1] as usize]
    }
}
