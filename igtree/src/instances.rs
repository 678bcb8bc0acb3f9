//! Training instances as positions in an array of symbols.

/// The id of a feature value or class. Ids should be dense, and small for frequent symbols: the
/// learners index arrays by them, and small ones take fewer bytes in a trie.
pub type Symbol = u32;

/// The builders recurse once for each feature; this many fit any thread's stack.
pub(crate) const MAX_FEATURES: usize = 2000;

/// Instances that are never built: each is a position, whose class is the symbol there and whose
/// features are the symbols at fixed offsets from it.
///
/// ```
/// // One symbol of padding at each end gives every window of 1 + 1 room.
/// let text = [0, 5, 6, 5, 7, 0];
/// let instances = igtree::Instances::windows(&text, (1..5).collect(), 1, 1);
/// assert_eq!(instances.offsets(), [-1, 1]);
/// ```
#[derive(Clone, Debug)]
pub struct Instances<'a> {
    symbols: &'a [Symbol],
    offsets: Vec<isize>,
    positions: Vec<u32>,
}

impl<'a> Instances<'a> {
    /// The width of each side of the window in van den Bosch (2006).
    pub const DEFAULT_WIDTH: usize = 7;

    /// Instances with a feature at each of `offsets`.
    ///
    /// # Panics
    ///
    /// If a feature would lie outside `symbols`, or there are more than 2,000 offsets.
    pub fn new(symbols: &'a [Symbol], positions: Vec<u32>, offsets: Vec<isize>) -> Self {
        assert!(offsets.len() <= MAX_FEATURES, "too many features");
        for &edge in positions.iter().min().into_iter().chain(positions.iter().max()) {
            for &offset in offsets.iter().chain([&0]) {
                let at = (edge as usize).checked_add_signed(offset);
                assert!(at.is_some_and(|at| at < symbols.len()), "a window leaves the symbols");
            }
        }
        Instances { symbols, offsets, positions }
    }

    /// Instances whose features are the `left` symbols before a position and the `right` after it.
    ///
    /// # Panics
    ///
    /// As [`Instances::new`] does.
    pub fn windows(symbols: &'a [Symbol], positions: Vec<u32>, left: usize, right: usize) -> Self {
        let offsets = (-(left as isize)..0).chain(1..=right as isize).collect();
        Instances::new(symbols, positions, offsets)
    }

    /// Where each feature lies, relative to the class.
    pub fn offsets(&self) -> &[isize] {
        &self.offsets
    }

    /// The number of instances.
    pub fn len(&self) -> usize {
        self.positions.len()
    }

    /// Whether there are no instances.
    pub fn is_empty(&self) -> bool {
        self.positions.is_empty()
    }

    pub(crate) fn positions(&self) -> &[u32] {
        &self.positions
    }

    #[inline]
    pub(crate) fn class(&self, position: u32) -> Symbol {
        self.symbols[position as usize]
    }

    #[inline]
    pub(crate) fn value(&self, position: u32, offset: isize) -> Symbol {
        self.symbols[(position as usize).wrapping_add_signed(offset)]
    }
}
