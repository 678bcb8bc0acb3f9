//! What an expert sees of a window: every overlapping span around the blank, as words, as classes
//! and as endings, and the bag of words beyond. Each feature is a hash, and the hashes are stored,
//! so the order of everything here is part of the file format.

use corpora::{Case, OPAQUE};
use language::Window;
use language::classes::{COARSE, FINE, MEDIUM};

/// The offsets of the spans that are read as words and as classes.
#[rustfmt::skip]
const SPANS: [&[isize]; 13] = [
    &[-1], &[1], &[-2], &[2], &[-2, -1], &[-1, 1], &[1, 2], &[-3], &[3],
    &[-3, -2, -1], &[-2, -1, 1], &[-1, 1, 2], &[1, 2, 3],
];
/// Those of the spans that are read as coarse classes alone.
#[rustfmt::skip]
const COARSE_SPANS: [&[isize]; 9] = [
    &[-2, -1, 1, 2], &[-4, -3, -2, -1], &[1, 2, 3, 4],
    &[-3, -2], &[2, 3], &[-2, 1], &[-1, 2], &[-4], &[4],
];
/// The word at the first offset, with the class at the second.
const MIXED: [(isize, isize); 8] =
    [(-1, 1), (1, -1), (-1, -2), (-2, -1), (1, 2), (2, 1), (-2, 1), (2, -1)];

/// Tokens commoner than this are the skeleton of a sentence: its punctuation and function words.
const SKELETON: u32 = 120;

#[inline]
fn mix(hash: u64, value: impl Into<u64>) -> u64 {
    let product = u128::from(hash ^ value.into()) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

/// The feature that every window has.
const BIAS: u64 = 0x5bd1_e995_9e37_79b9;

/// The features of a window.
pub(super) fn hashes(window: &Window) -> Vec<u64> {
    let mut templates = Templates::of_words(window);
    templates.add_others(window);
    templates.hashes
}

/// The first of those features: the spans of words.
pub(super) fn word_hashes(window: &Window) -> Vec<u64> {
    Templates::of_words(window).hashes
}

/// The features of one window so far.
struct Templates {
    hashes: Vec<u64>,
    /// Tells apart the same values in different templates.
    template: u64,
}

impl Templates {
    #[inline]
    fn add(&mut self, values: impl IntoIterator<Item = u32>) {
        self.template = self.template.wrapping_add(0x2545_f491_4f6c_dd1d);
        self.hashes.push(values.into_iter().fold(self.template, mix));
    }

    /// Adds each value as a feature of one template, wherever it stood.
    fn add_bag(&mut self, values: impl Iterator<Item = u32>) {
        self.add([]);
        let template = self.hashes.pop().unwrap_or_default();
        self.hashes.extend(values.map(|value| mix(template, value)));
    }

    fn of_words(window: &Window) -> Templates {
        let mut templates = Templates { hashes: Vec::with_capacity(128), template: 0 };
        templates.hashes.push(BIAS);
        SPANS.iter().for_each(|span| templates.add(span.iter().map(|&at| window[at].symbol)));
        templates
    }

    fn add_others(&mut self, window: &Window) {
        let word = |offset: isize| window[offset].symbol;
        let class = |grain: usize, offset: isize| u32::from(window[offset].classes[grain]);

        let grains =
            [(FINE, &SPANS[..9]), (MEDIUM, &SPANS), (COARSE, &SPANS), (COARSE, &COARSE_SPANS)];
        for (grain, spans) in grains {
            spans.iter().for_each(|span| self.add(span.iter().map(|&offset| class(grain, offset))));
        }
        MIXED.iter().for_each(|&(first, second)| self.add([word(first), class(COARSE, second)]));

        let ending = |length: usize, offset: isize| u32::from(window[offset].endings[length]);
        for (length, offset) in [(0, -2), (0, -1), (0, 1), (0, 2), (1, -1), (1, 1)] {
            self.add([ending(length, offset)]);
        }
        self.add([ending(0, -1), class(COARSE, 1)]);
        self.add([ending(0, 1), class(COARSE, -1)]);
        self.add([-1, 1].map(|offset| u32::from(window[offset].case == Case::Title)));

        for direction in [-1, 1] {
            let side = (1..=Window::REACH as isize).map(|distance| &window[direction * distance]);
            let side = side.take_while(|slot| !slot.is_boundary());
            let further = side.clone().skip(1);
            self.add_bag(further.clone().take(7).map(|slot| slot.symbol));
            let content = further.clone().filter(|slot| slot.symbol >= SKELETON);
            self.add_bag(content.map(|slot| slot.classes[FINE].into()));
            let symbols = side.clone().map(|slot| slot.symbol);
            let skeleton = symbols.filter(|symbol| (OPAQUE + 1..SKELETON).contains(symbol));
            self.add(skeleton.clone().take(1).chain([class(COARSE, -direction)]));
            self.add(skeleton.clone().take(2));
            self.add(skeleton.take(3));
            // What follows the phrase that stands next to the blank, however long that is.
            self.add(further.map(|slot| slot.symbol).find(|&symbol| symbol < SKELETON));
            let content = side.clone().find(|slot| slot.symbol >= SKELETON);
            self.add(content.map(|slot| slot.classes[MEDIUM].into()));
        }
    }
}
