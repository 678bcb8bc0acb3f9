//! Products of matrices of small integers, which are most of what checking and training cost.
//!
//! The sums are integers, so every version gives exactly the same answer.

/// How many inputs a [`Tile`] takes, and how many outputs it adds to.
pub(super) const STRIP: usize = 16;
pub(super) const LANES: usize = 8;

/// The weights of some inputs for some outputs: for each four inputs, for each output, four bytes.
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
    /// Adds each tile times the `inputs` to its own `sums`. No byte is -128.
    fn accumulate(self, tiles: &[Tile], inputs: &[i8; STRIP], sums: &mut [[i32; LANES]]);

    /// Multiplies two panels of one length. Each byte on the `left` has its top bit flipped, so that
    /// without a sign it is 128 too high. None on the `right` is beyond 63 either way, and every
    /// sum over a [`RUN`] fits in 16 bits.
    fn multiply(self, left: &[Quads], right: &[Quads], products: &mut Products);
}

/// What any processor has.
#[derive(Clone, Copy)]
pub(super) struct Plain;

fn product((&a, &b): (&i8, &i8)) -> i32 {
    i32::from(a) * i32::from(b)
}

impl Kernel for Plain {
    fn accumulate(self, tiles: &[Tile], inputs: &[i8; STRIP], sums: &mut [[i32; LANES]]) {
        for (tile, sums) in tiles.iter().zip(sums) {
            for (group, inputs) in tile.0.iter().zip(inputs.as_chunks::<4>().0) {
                for (sum, weights) in sums.iter_mut().zip(group) {
                    *sum += weights.iter().zip(inputs).map(product).sum::<i32>();
                }
            }
        }
    }

    fn multiply(self, left: &[Quads], right: &[Quads], products: &mut Products) {
        for (line, products) in products.iter_mut().enumerate() {
            let mut sums = [0; PANEL];
            for (left, right) in left.iter().zip(right) {
                for (sum, right) in sums.iter_mut().zip(&right.0) {
                    *sum += left.0[line]
                        .map(|byte| byte ^ i8::MIN)
                        .iter()
                        .zip(right)
                        .map(product)
                        .sum::<i32>();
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
pub(super) fn dispatch<W: Work>(work: W) -> W::Output {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2.
        return unsafe { avx2::run(work) };
    }
    work.run(Plain)
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::{Kernel, LANES, PANEL, Products, Quads, RUN, STRIP, Tile, Work};

    #[derive(Clone, Copy)]
    struct Avx2;

    #[target_feature(enable = "avx2")]
    pub fn run<W: Work>(work: W) -> W::Output {
        work.run(Avx2)
    }

    impl Kernel for Avx2 {
        #[allow(unsafe_code)]
        #[inline(always)]
        fn accumulate(self, tiles: &[Tile], inputs: &[i8; STRIP], sums: &mut [[i32; LANES]]) {
            // SAFETY: only `run` makes this kernel, and it needs AVX2 itself.
            unsafe { accumulate(tiles, inputs, sums) }
        }

        #[allow(unsafe_code)]
        #[inline(always)]
        fn multiply(self, left: &[Quads], right: &[Quads], products: &mut Products) {
            // SAFETY: as above.
            unsafe { multiply(left, right, products) }
        }
    }

    #[target_feature(enable = "avx2")]
    fn multiply(left: &[Quads], right: &[Quads], products: &mut Products) {
        let (zero, ones, shift) =
            (_mm256_setzero_si256(), _mm256_set1_epi16(1), _mm256_set1_epi8(-128));
        let mut totals = [[zero; 2]; PANEL];
        for (left, right) in left.chunks(RUN).zip(right.chunks(RUN)) {
            // The sums start without what the 128 on the left will add, and wrap around on the way.
            let mut start = [zero; 2];
            for right in right {
                for (start, half) in start.iter_mut().zip(cast::<_, [__m256i; 2]>(right.0)) {
                    *start = _mm256_sub_epi16(*start, _mm256_maddubs_epi16(shift, half));
                }
            }
            // Four lines at a time keep all their sums in registers.
            for (four, totals) in totals.as_chunks_mut::<4>().0.iter_mut().enumerate() {
                let mut sums = [start; 4];
                for (left, right) in left.iter().zip(right) {
                    let halves: [__m256i; 2] = cast(right.0);
                    for (sums, &quad) in sums.iter_mut().zip(&left.0.as_chunks::<4>().0[four]) {
                        for (sum, &half) in sums.iter_mut().zip(&halves) {
                            *sum = _mm256_add_epi16(
                                *sum,
                                _mm256_maddubs_epi16(_mm256_set1_epi32(cast(quad)), half),
                            );
                        }
                    }
                }
                for (total, &sum) in totals.as_flattened_mut().iter_mut().zip(sums.as_flattened()) {
                    *total = _mm256_add_epi32(*total, _mm256_madd_epi16(sum, ones));
                }
            }
        }
        *products = cast(totals);
    }

    #[target_feature(enable = "avx2")]
    fn accumulate(tiles: &[Tile], inputs: &[i8; STRIP], sums: &mut [[i32; LANES]]) {
        let groups: [i32; STRIP / 4] = cast(*inputs);
        // The instruction wants one side unsigned, so the weights take the inputs' signs.
        let signs = [0, 1, 2, 3].map(|group| _mm256_set1_epi32(groups[group]));
        let (sizes, ones) = (signs.map(|signs| _mm256_abs_epi8(signs)), _mm256_set1_epi16(1));
        for (tile, sums) in tiles.iter().zip(sums) {
            let mut total = cast(*sums);
            for group in 0..STRIP / 4 {
                let weights = _mm256_sign_epi8(cast(tile.0[group]), signs[group]);
                let pairs = _mm256_maddubs_epi16(sizes[group], weights);
                total = _mm256_add_epi32(total, _mm256_madd_epi16(pairs, ones));
            }
            *sums = cast(total);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use super::*;

    struct Product<'a>(&'a [Tile], [i8; STRIP], [&'a [Quads]; 2]);

    impl Work for Product<'_> {
        type Output = (Vec<[i32; LANES]>, Products);

        fn run(self, kernel: impl Kernel) -> Self::Output {
            let mut sums = vec![[7; LANES]; self.0.len()];
            kernel.accumulate(self.0, &self.1, &mut sums);
            let mut products = Products::default();
            kernel.multiply(self.2[0], self.2[1], &mut products);
            (sums, products)
        }
    }

    #[test]
    fn the_vector_instructions_give_what_the_plain_loop_gives() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..20 {
            // The largest bytes are those that could overflow.
            let mut byte = || if round < 10 { rng.i8(-127..) } else { [-127, 127][rng.usize(..2)] };
            let tiles: [Tile; 9] = from_fn(|_| Tile(from_fn(|_| from_fn(|_| from_fn(|_| byte())))));
            let inputs = from_fn(|_| byte());
            let [left, right]: [[Quads; 41]; 2] =
                [1, 32].map(|part| from_fn(|_| Quads(from_fn(|_| from_fn(|_| byte() / part)))));
            let work = || Product(&tiles, inputs, [&left, &right]);
            assert_eq!(dispatch(work()), work().run(Plain));
        }
    }
}
