//! A matrix of signed bytes times a vector of them, which is most of what a check costs.
//!
//! The sums are integers, so every version gives exactly the same answer.

/// How many inputs a [`Tile`] takes, and how many outputs it adds to.
pub(super) const STRIP: usize = 16;
pub(super) const LANES: usize = 8;

/// The weights of some inputs for some outputs: for each four inputs, for each output, four bytes.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Tile(pub [[[i8; 4]; LANES]; STRIP / 4]);

/// The instructions that a computation may use.
pub(super) trait Kernel: Copy {
    /// Adds each tile times the `inputs` to its own `sums`. No byte is -128.
    fn accumulate(self, tiles: &[Tile], inputs: &[i8; STRIP], sums: &mut [[i32; LANES]]);
}

/// What any processor has.
#[derive(Clone, Copy)]
pub(super) struct Plain;

impl Kernel for Plain {
    fn accumulate(self, tiles: &[Tile], inputs: &[i8; STRIP], sums: &mut [[i32; LANES]]) {
        let product = |(&weight, &input): (&i8, &i8)| i32::from(weight) * i32::from(input);
        for (tile, sums) in tiles.iter().zip(sums) {
            for (group, inputs) in tile.0.iter().zip(inputs.as_chunks::<4>().0) {
                for (sum, weights) in sums.iter_mut().zip(group) {
                    *sum += weights.iter().zip(inputs).map(product).sum::<i32>();
                }
            }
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

    use super::{Kernel, LANES, STRIP, Tile, Work};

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

    struct Product<'a>(&'a [Tile], [i8; STRIP]);

    impl Work for Product<'_> {
        type Output = Vec<[i32; LANES]>;

        fn run(self, kernel: impl Kernel) -> Self::Output {
            let mut sums = vec![[7; LANES]; self.0.len()];
            kernel.accumulate(self.0, &self.1, &mut sums);
            sums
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
            assert_eq!(dispatch(Product(&tiles, inputs)), Product(&tiles, inputs).run(Plain));
        }
    }
}
