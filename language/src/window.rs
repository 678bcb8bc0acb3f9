//! The tokens around a choice.

use std::ops::{Index, Range};

use corpora::{BOUNDARY, Case, Id, OPAQUE, UNKNOWN};
use igtree::Symbol;

use crate::classes::WordClasses;
use crate::lexicon::Lexicon;

/// All that the models read of one token. The default is a boundary.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Slot {
    /// Its term, or [`UNKNOWN`].
    pub id: Id,
    /// The id, or [`UNKNOWN`] for a word too rare to have contexts of its own.
    pub symbol: Symbol,
    /// Its class at each grain.
    pub classes: WordClasses,
    /// Hashes of the last two letters and the last three.
    pub endings: [u16; 2],
    /// The low bytes of the first two letters.
    pub initials: [u8; 2],
    /// How it was capitalized.
    pub case: Case,
}

impl Slot {
    /// The slot of a token whose folded form is `folded`.
    #[inline]
    pub fn new(id: Id, symbol: Symbol, classes: WordClasses, folded: &str, case: Case) -> Slot {
        let mut letters = folded.chars().rev().map(u32::from);
        let mut hash = 0u32;
        let [_, two, three] = [(); 3].map(|()| {
            hash = (hash ^ letters.next().unwrap_or(0)).wrapping_mul(0x9e37_79b1).rotate_left(16);
            hash as u16
        });
        let mut letters = folded.chars();
        let initials = [(); 2].map(|()| letters.next().map_or(0, |letter| letter as u8));
        Slot { id, symbol, classes, endings: [two, three], initials, case }
    }

    /// Whether it stands between paragraphs.
    pub fn is_boundary(&self) -> bool {
        self.id == BOUNDARY
    }

    /// Whether it is not all in lower case.
    pub fn has_capital(&self) -> bool {
        self.case != Case::Lower
    }

    /// Whether the corpus says nothing of this token.
    pub fn is_unfamiliar(&self) -> bool {
        self.symbol == UNKNOWN || self.symbol == OPAQUE
    }
}

/// The tokens on both sides of a blank, by their offset from it. Past the ends of the paragraph
/// they are boundaries.
#[derive(Clone)]
pub struct Window([Slot; 2 * Window::REACH + 1]);

impl Window {
    /// The tokens on each side.
    pub const REACH: usize = 12;

    /// The window around `blank`, among slots that have a boundary at each end.
    #[inline]
    pub fn around(blank: Range<usize>, slot: impl Fn(usize) -> Slot) -> Window {
        Window::between((0..blank.start).rev().map(&slot), (blank.end..).map(&slot))
    }

    /// The window between the slots `before` a blank and those `after` it, the nearest first.
    #[inline]
    pub fn between(before: impl Iterator<Item = Slot>, after: impl Iterator<Item = Slot>) -> Self {
        let mut slots = [Slot::default(); 2 * Window::REACH + 1];
        let (left, right) = slots.split_at_mut(Window::REACH);
        let inside = |slot: &Slot| !slot.is_boundary();
        left.iter_mut().rev().zip(before.take_while(inside)).for_each(|(to, from)| *to = from);
        right[1..].iter_mut().zip(after.take_while(inside)).for_each(|(to, from)| *to = from);
        Window(slots)
    }

    /// The `len` slots before the blank.
    pub fn left(&self, len: usize) -> &[Slot] {
        &self.0[Window::REACH - len..Window::REACH]
    }

    /// The slots after the blank, up to `len` of them or the end of the paragraph.
    pub fn right(&self, len: usize) -> &[Slot] {
        let right = &self.0[Window::REACH + 1..][..len];
        &right[..right.iter().position(Slot::is_boundary).unwrap_or(len)]
    }

    /// The window that the blank would have if `slot` were put after it.
    pub fn before(&self, slot: Slot) -> Window {
        let mut window = self.clone();
        window.0.copy_within(Window::REACH + 1..2 * Window::REACH, Window::REACH + 2);
        window.0[Window::REACH + 1] = slot;
        window
    }

    /// The ids, for an IGTree. The blank is at [`Window::REACH`].
    pub fn ids(&self) -> [Id; 2 * Window::REACH + 1] {
        self.0.map(|slot| slot.id)
    }

    /// How many of the slots within `reach` pass a test. None is past the paragraph's end.
    fn count(&self, reach: usize, test: impl Fn(&Slot) -> bool) -> f32 {
        self.left(reach).iter().chain(self.right(reach)).filter(|slot| test(slot)).count() as f32
    }

    /// How many of the tokens within `reach` the corpus says nothing of.
    pub fn unfamiliar(&self, reach: usize) -> f32 {
        self.count(reach, Slot::is_unfamiliar)
    }

    /// How many of the two nearest tokens have capitals.
    pub fn capitals(&self) -> f32 {
        f32::from(self[-1].has_capital()) + f32::from(self[1].has_capital())
    }

    /// How many of those two are known, and are no words.
    pub fn marks(&self, lexicon: &Lexicon) -> f32 {
        let is_mark = |slot: Slot| !slot.is_unfamiliar() && !lexicon.traits(slot.id).is_word();
        f32::from(is_mark(self[-1])) + f32::from(is_mark(self[1]))
    }

    /// How many tokens stand within `reach`.
    pub fn context(&self, reach: usize) -> f32 {
        self.count(reach, |slot| !slot.is_boundary())
    }
}

impl Index<isize> for Window {
    type Output = Slot;

    #[inline]
    fn index(&self, offset: isize) -> &Slot {
        &self.0[(Window::REACH as isize + offset) as usize]
    }
}
