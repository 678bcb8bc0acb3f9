//! How the numbers that a kernel multiplies are laid out.

/// How many inputs a [`Tile`] takes, and how many outputs it adds to.
pub const STRIP: usize = 16;
pub const LANES: usize = 8;

/// The weights of some inputs for some outputs: for each four inputs, for each output, four bytes.
/// Each byte has its top bit flipped, so that without a sign it is 128 too high.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Tile(pub [[[i8; 4]; LANES]; STRIP / 4]);

/// How many lines of a factor are packed side by side for training.
pub const PANEL: usize = 16;

/// Four successive values of each line of a panel.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Quads(pub [[i8; 4]; PANEL]);

/// Over a run of so many [`Quads`], the products of the first two values of each four are summed in
/// 16 bits, and so are those of the other two. That is twice as fast as sums of 32 bits.
pub const RUN: usize = 32;

/// The dot products of each line of one panel with each line of another.
pub type Products = [[i32; PANEL]; PANEL];
