//! Products of matrices of small integers, which are most of what checking and training cost.
//!
//! The sums are integers, so every version gives exactly the same answer.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "aarch64")]
mod neon;

/// How many inputs a [`Tile`] takes, and how many outputs it adds to.
pub(super) const STRIP: usize = 16;
pub(super) const LANES: usize = 8;

/// The weights of some inputs for some outputs: for each four inputs, for each output, four bytes.
/// Each byte has its top bit flipped, so that without a sign it is 128 too high.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Tile(pub [[[i8; 4]; LANES]; STRIP / 4]);

/// How many lines of a factor are packed side by side for training.
pub(super) const PANEL: usize = 16;

/// Four successive values of each line of a panel.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Quads(pub [[i8; 4]; PANEL]);

/// Over a run of so many [`Quads`], the products of the first two values of each four are summed in
/// 16 bits, and so are those of the other two. That is twice as fast as sums of 32 bits.
pub(super) const RUN: usize = 32;

/// The dot products of each line of one panel with each line of another.
pub(super) type Products = [[i32; PANEL]; PANEL];

/// The instructions that a computation may use.
pub(super) trait Kernel: Copy {
    /// Each strip of `inputs` has a tile for each of the `sums`, and adds their product to it. The
    /// sums come in fours, and no input or weight is -128.
    fn accumulate(self, tiles: &[Tile], inputs: &[[i8; STRIP]], sums: &mut [[i32; LANES]]);

    /// Multiplies two panels of one length. Each byte on the `left` has its top bit flipped, so that
    /// without a sign it is 128 too high. None on the `right` is beyond 63 either way, and every
    /// sum over a [`RUN`] fits in 16 bits.
    fn multiply(self, left: &[Quads], right: &[Quads], products: &mut Products);
}

/// What any processor has.
#[derive(Clone, Copy)]
#[cfg_attr(target_arch = "aarch64", allow(dead_code))]
pub(super) struct Plain;

#[cfg_attr(target_arch = "aarch64", allow(dead_code))]
impl Plain {
    /// The dot product of four bytes whose top bits are flipped, and four others.
    fn dot(self, flipped: [i8; 4], others: &[i8; 4]) -> i32 {
        flipped.iter().zip(others).map(|(&a, &b)| i32::from(a ^ i8::MIN) * i32::from(b)).sum()
    }
}

impl Kernel for Plain {
    fn accumulate(self, tiles: &[Tile], inputs: &[[i8; STRIP]], sums: &mut [[i32; LANES]]) {
        for (tiles, inputs) in tiles.chunks_exact(sums.len()).zip(inputs) {
            for (tile, sums) in tiles.iter().zip(&mut *sums) {
                for (group, inputs) in tile.0.iter().zip(inputs.as_chunks().0) {
                    for (sum, &weights) in sums.iter_mut().zip(group) {
                        *sum += self.dot(weights, inputs);
                    }
                }
            }
        }
    }

    fn multiply(self, left: &[Quads], right: &[Quads], products: &mut Products) {
        for (line, products) in products.iter_mut().enumerate() {
            let mut sums = [0; PANEL];
            for (left, right) in left.iter().zip(right) {
                for (sum, right) in sums.iter_mut().zip(&right.0) {
                    *sum += self.dot(left.0[line], right);
                }
            }
            *products = sums;
        }
    }
}

/// A computation that is compiled once for each kernel. To gain by that, all of it must be inlined.
pub(super) trait Work {
    type Output;

    fn run(self, kernel: impl Kernel) -> Self::Output;
}

/// Does some work with the best instructions that the processor has.
#[allow(unsafe_code)]
#[inline]
pub(super) fn dispatch<W: Work>(work: W) -> W::Output {
    #[cfg(target_arch = "x86_64")]
    if avx512::is_available() {
        // SAFETY: the processor has all that this kernel needs.
        return unsafe { avx512::run(work) };
    } else if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2.
        return unsafe { avx2::run(work) };
    }
    #[cfg(target_arch = "aarch64")]
    let kernel = neon::Neon;
    #[cfg(not(target_arch = "aarch64"))]
    let kernel = Plain;
    work.run(kernel)
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use super::*;

    struct Product<'a>(&'a [Tile], [[i8; STRIP]; 2], [&'a [Quads]; 2]);

    impl Work for Product<'_> {
        type Output = (Vec<[i32; LANES]>, Products);

        fn run(self, kernel: impl Kernel) -> Self::Output {
            let mut sums = vec![[7; LANES]; self.0.len() / 2];
            kernel.accumulate(self.0, &self.1, &mut sums);
            let mut products = Products::default();
            kernel.multiply(self.2[0], self.2[1], &mut products);
            (sums, products)
        }
    }

    struct Name;

    impl Work for Name {
        type Output = &'static str;

        fn run(self, kernel: impl Kernel) -> &'static str {
            std::any::type_name_of_val(&kernel)
        }
    }

    #[test]
    fn the_vector_instructions_give_what_the_plain_loop_gives() {
        assert_eq!(dispatch(Name).ends_with("Neon"), cfg!(target_arch = "aarch64"));
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..2000 {
            // The largest bytes are those that could overflow.
            let mut byte =
                || if round < 500 { rng.i8(-127..) } else { [-127, 127][rng.usize(..2)] };
            let tile = |_| Tile(from_fn(|_| from_fn(|_| from_fn(|_| byte() ^ i8::MIN))));
            let tiles: [Tile; 40] = from_fn(tile);
            // Small inputs are summed in another way, so each size is tried, alone and mixed.
            let [inputs, coins]: [[i8; STRIP]; 2] = from_fn(|_| from_fn(|_| byte()));
            let size =
                |at: usize| if round % 2 == 0 || coins[at] > 0 { round / 2 % 128 } else { 0 };
            let inputs = from_fn(|at| (i32::from(inputs[at]) * size(at) / 127) as i8);
            let [left, right]: [[Quads; 41]; 2] =
                [1, 32].map(|part| from_fn(|_| Quads(from_fn(|_| from_fn(|_| byte() / part)))));
            let work = || Product(&tiles, [inputs, coins], [&left, &right]);
            assert_eq!(dispatch(work()), work().run(Plain), "{inputs:?}");
            #[cfg(target_arch = "x86_64")]
            #[allow(unsafe_code)]
            if is_x86_feature_detected!("avx2") {
                // SAFETY: the processor has AVX2, though it may have better.
                assert_eq!(unsafe { avx2::run(work()) }, work().run(Plain), "{inputs:?}");
            }
        }
    }
}
