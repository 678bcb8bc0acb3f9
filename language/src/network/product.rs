//! The product of two matrices in training.
//!
//! Each line of a factor is rounded to bytes, which a processor multiplies several times as fast as
//! floats. The rounding is far smaller than the noise in the gradient of a batch.

use std::array::from_fn;
use std::cell::RefCell;

use super::kernel::{Kernel, PANEL, Products, Quads, RUN, dispatch};
use super::matrix::Matrix;
use crate::vector::{largest, nearest};

/// A factor, with which of its lines are multiplied. Both its sizes are multiples of [`PANEL`].
#[derive(Clone, Copy)]
pub(super) enum Lines<'a> {
    Rows(&'a Matrix),
    Columns(&'a Matrix),
}

/// The lines of a factor as bytes, and what one step of each line is worth.
#[derive(Default)]
struct Rounded {
    panels: Vec<Quads>,
    steps: Vec<f32>,
}

impl Rounded {
    /// Rounds `lines` to `most` steps either way, with some bits of each byte `flipped`, and gives
    /// the length of a panel. The values that the kernel sums in 16 bits get a norm under twice the
    /// `most`, so by the Cauchy-Schwarz inequality no sum overflows.
    #[inline(always)]
    fn set(&mut self, lines: Lines, most: f32, flipped: u32) -> usize {
        let (Lines::Rows(matrix) | Lines::Columns(matrix)) = lines;
        let rows = matrix.values.len() / matrix.columns;
        let len = if let Lines::Rows(_) = lines { matrix.columns } else { rows };
        let step = |largest: f32, squares: f32| largest.max(squares.sqrt() / 1.95) / most;
        let room = self.panels.len().max(matrix.values.len() / PANEL / 4);
        self.panels.resize(room, Quads::default());
        self.steps.clear();
        if let Lines::Rows(_) = lines {
            let mut bytes = vec![0; len];
            for (line, row) in matrix.rows().enumerate() {
                let mut most_squares = 0.0f32;
                for run in row.chunks(4 * RUN) {
                    let mut lanes = [0.0; 8];
                    for values in run.as_chunks::<8>().0 {
                        for lane in 0..8 {
                            lanes[lane] += values[lane] * values[lane];
                        }
                    }
                    let [a, b, c, d, e, f, g, h] = lanes;
                    most_squares = most_squares.max(a + b + e + f).max(c + d + g + h);
                }
                self.steps.push(step(largest(row), most_squares));
                let factor = self.steps[line].recip();
                for (byte, value) in bytes.iter_mut().zip(row) {
                    *byte = (nearest(value * factor) ^ flipped) as i8;
                }
                let panel = &mut self.panels[line / PANEL * len / 4..][..len / 4];
                for (quads, &quad) in panel.iter_mut().zip(bytes.as_chunks().0) {
                    quads.0[line % PANEL] = quad;
                }
            }
            return len / 4;
        }
        let [mut sizes, mut most_squares, mut squares] =
            [1e-9f32, 0.0, 0.0].map(|start| vec![start; matrix.columns]);
        for run in matrix.values.chunks(4 * RUN * matrix.columns) {
            for half in 0..2 {
                for two in run.chunks(2 * matrix.columns).skip(half).step_by(2) {
                    let (first, second) = two.split_at(matrix.columns);
                    let values = first.iter().zip(second);
                    for ((size, squares), (a, b)) in sizes.iter_mut().zip(&mut squares).zip(values)
                    {
                        let bits = size.to_bits().max(a.abs().to_bits()).max(b.abs().to_bits());
                        *size = f32::from_bits(bits);
                        *squares += a * a + b * b;
                    }
                }
                for (most, squares) in most_squares.iter_mut().zip(&mut squares) {
                    *most = most.max(std::mem::take(squares));
                }
            }
        }
        self.steps.extend(sizes.into_iter().zip(most_squares).map(|(size, sum)| step(size, sum)));
        let factors: Vec<f32> = self.steps.iter().map(|step| step.recip()).collect();
        let mut quads = vec![0u32; matrix.columns];
        for four in 0..len / 4 {
            let [a, b, c, d] = from_fn(|row| &matrix.row(4 * four + row)[..quads.len()]);
            for (at, (quad, factor)) in quads.iter_mut().zip(&factors).enumerate() {
                let byte = |value: f32| (nearest(value * factor) ^ flipped) & 0xff;
                *quad = (byte(a[at]) | byte(b[at]) << 8 | byte(c[at]) << 16 | byte(d[at]) << 24)
                    .to_le();
            }
            for (panel, &quads) in quads.as_chunks::<PANEL>().0.iter().enumerate() {
                self.panels[panel * len / 4 + four] = Quads(bytemuck::cast(quads));
            }
        }
        len / 4
    }
}

thread_local!(static ROOM: RefCell<[Rounded; 2]> = RefCell::default());

impl Matrix {
    /// Becomes the dot product of each line on the `left` with each line on the `right`.
    pub fn set_product(&mut self, left: Lines, right: Lines) {
        self.product([left, right], false);
    }

    /// Adds those products to what it has.
    pub fn add_product(&mut self, left: Lines, right: Lines) {
        self.product([left, right], true);
    }

    fn product(&mut self, lines: [Lines; 2], is_kept: bool) {
        let mut room = ROOM.take();
        dispatch(
            #[inline(always)]
            |kernel| self.multiply(kernel, lines, is_kept, &mut room),
        );
        ROOM.set(room);
    }

    #[inline(always)]
    fn multiply(&mut self, kernel: Kernel, of: [Lines; 2], is_kept: bool, room: &mut [Rounded; 2]) {
        let [lefts, rights] = room;
        let (len, mut products) = (lefts.set(of[0], 127.0, 0x80), Products::default());
        rights.set(of[1], 63.0, 0);
        let panels = lefts.panels.chunks(len).zip(lefts.steps.chunks(PANEL));
        for (left, (panel, steps)) in panels.enumerate() {
            let others = rights.panels.chunks(len).zip(rights.steps.as_chunks::<PANEL>().0);
            for (right, (other, &other_steps)) in others.enumerate() {
                kernel.multiply(panel, other, &mut products);
                for (line, (&products, &step)) in products.iter().zip(steps).enumerate() {
                    let sums = &mut self.row_mut(left * PANEL + line).as_chunks_mut().0[right];
                    let mut added = if is_kept { *sums } else { [0.0; PANEL] };
                    for at in 0..PANEL {
                        added[at] += step * other_steps[at] * products[at] as f32;
                    }
                    *sums = added;
                }
            }
        }
    }
}
