//! Exchange clustering (Kneser and Ney 1993): each word moves, in turn, to the class that makes
//! a class bigram model of the corpus likeliest.

use corpora::{BOUNDARY, Id, UNKNOWN};

use crate::bigrams::Side;

/// A corpus's bigrams, from each end.
pub(super) struct Bigrams {
    before: Side,
    after: Side,
    words: usize,
}

impl Bigrams {
    /// Counts the bigrams of the first `words` ids. Rarer ones count as [`UNKNOWN`].
    pub fn count(ids: &[Id], words: usize) -> Bigrams {
        // More text hardly moves a word, and counts stay exact in single precision.
        const ENOUGH: usize = 64 << 20;
        let known = move |id: Id| if (id as usize) < words { id } else { UNKNOWN };
        let pairs =
            ids.chunks(1 << 16).step_by(ids.len().div_ceil(ENOUGH)).flat_map(<[Id]>::array_windows);
        // A word next to itself would be in two classes at once while it moves.
        let pairs = pairs.map(move |&[a, b]| (known(a), known(b))).filter(|(a, b)| a != b);
        let after = Side::new(words, pairs.clone());
        Bigrams { before: Side::new(words, pairs.map(|(a, b)| (b, a))), after, words }
    }

    /// Each word's class. [`BOUNDARY`] and [`UNKNOWN`] keep classes of their own.
    pub fn cluster(&self, classes: usize) -> Vec<u16> {
        let mut exchange = Exchange::new(self, classes);
        // Common words settle first, and rare ones then need only one visit.
        for words in [2_000, 2_000, 8_000, 8_000, 25_000, usize::MAX] {
            (FIXED..self.words.min(words)).for_each(|word| exchange.visit(word));
        }
        exchange.class_of
    }
}

const FIXED: usize = 2;
const _: () = assert!(BOUNDARY == 0 && UNKNOWN == 1);

struct Exchange<'a> {
    bigrams: &'a Bigrams,
    classes: usize,
    class_of: Vec<u16>,
    /// The bigram counts by first class then second, and by second then first.
    by_first: Vec<f32>,
    by_second: Vec<f32>,
    /// How many ends of bigrams each class has.
    sizes: Vec<f32>,
    tally: Vec<f32>,
    gains: Vec<f32>,
}

/// log₂, to within 0.005. The innermost loop is this, and this vectorizes.
#[inline]
fn log2(x: f32) -> f32 {
    let bits = x.to_bits();
    let fraction = f32::from_bits(bits & 0x7f_ffff | 0x3f80_0000);
    ((bits >> 23) as i32 - 128) as f32 + (-0.344_848_4 * fraction + 2.024_665_8) * fraction
        - 0.674_877_6
}

/// Adds, for each class, how much n·log n grows when its count grows by `added`, less a constant.
#[inline]
fn add_growth(gains: &mut [f32], counts: &[f32], added: f32, sign: f32) {
    // The growth is added·log(count + k·added), where k goes from 1/e to 1/2 as the count grows.
    const K: f32 = 0.42;
    for (gain, count) in gains.iter_mut().zip(counts) {
        *gain += sign * added * log2(count.abs() + K * added);
    }
}

impl<'a> Exchange<'a> {
    /// Starts with the commonest words in a class each, and the rest unplaced.
    fn new(bigrams: &'a Bigrams, classes: usize) -> Self {
        let class = |word: usize| if word < classes { word as u16 } else { UNKNOWN as u16 };
        let class_of = (0..bigrams.words).map(class).collect();
        let [by_first, by_second] = [(); 2].map(|()| vec![0.0; classes * classes]);
        let [sizes, tally, gains] = [(); 3].map(|()| vec![0.0; classes]);
        let mut new =
            Exchange { bigrams, classes, class_of, by_first, by_second, sizes, tally, gains };
        for word in 0..bigrams.words {
            for &(next, count) in bigrams.after.of(word) {
                let pair = [word, next as usize].map(|word| usize::from(class(word)));
                new.add(pair, count);
                pair.into_iter().for_each(|class| new.sizes[class] += count);
            }
        }
        new
    }

    fn add(&mut self, [first, second]: [usize; 2], count: f32) {
        self.by_first[first * self.classes + second] += count;
        self.by_second[second * self.classes + first] += count;
    }

    fn by_class(&mut self, neighbours: &[(Id, f32)]) -> Vec<(usize, f32)> {
        let class = |word: Id| usize::from(self.class_of[word as usize]);
        neighbours.iter().for_each(|&(word, count)| self.tally[class(word)] += count);
        let own = neighbours.iter().map(|&(word, _)| class(word));
        let counted = own.map(|class| (class, std::mem::take(&mut self.tally[class])));
        counted.filter(|&(_, count)| count > 0.0).collect()
    }

    fn visit(&mut self, word: usize) {
        let sides = [&self.bigrams.before, &self.bigrams.after];
        let [before, after] = sides.map(|side| self.by_class(side.of(word)));
        let size: f32 = before.iter().chain(&after).map(|&(_, count)| count).sum();
        let classes = self.classes;
        let shift = |this: &mut Self, class: usize, sign: f32| {
            before.iter().for_each(|&(other, count)| this.add([other, class], sign * count));
            after.iter().for_each(|&(other, count)| this.add([class, other], sign * count));
            this.sizes[class] += sign * size;
        };
        shift(self, self.class_of[word].into(), -1.0);
        self.gains.fill(0.0);
        for (side, counts) in [(&before, &self.by_first), (&after, &self.by_second)] {
            for &(other, count) in side {
                add_growth(&mut self.gains, &counts[other * classes..][..classes], count, 1.0);
            }
        }
        add_growth(&mut self.gains, &self.sizes, size.max(1.0), -1.0);
        let best = (FIXED..classes).max_by(|&a, &b| self.gains[a].total_cmp(&self.gains[b]));
        let best = best.unwrap_or(UNKNOWN as usize);
        self.class_of[word] = best as u16;
        shift(self, best, 1.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_that_fill_the_same_place_share_a_class() {
        let mut rng = fastrand::Rng::with_seed(1);
        let ids: Vec<Id> = (0..9000).map(|at| 2 + at % 3 + 3 * rng.u32(0..6)).collect();
        let classes = Bigrams::count(&ids, 20).cluster(5);
        assert!((5..20).all(|word| classes[word] == classes[word - 3]), "{classes:?}");
        assert!(classes[2] != classes[3] && classes[3] != classes[4] && classes[2] != classes[4]);
    }
}
