//! A matrix of signed bytes times a vector of them, which is most of what a check costs.
//!
//! The sums are integers, so every version gives exactly the same answer.

/// The instructions that a computation may use.
pub(super) trait Kernel: Copy {
    /// Each row of `weights` times `inputs`. A row is a multiple of 32 long, the rows are a multiple
    /// of four, and no byte is -128.
    fn multiply(self, weights: &[u8], inputs: &[i8], sums: &mut [i32]);
}

/// What any processor has.
#[derive(Clone, Copy)]
pub(super) struct Plain;

impl Kernel for Plain {
    fn multiply(self, weights: &[u8], inputs: &[i8], sums: &mut [i32]) {
        let product = |(&weight, &input): (&u8, &i8)| i32::from(weight as i8) * i32::from(input);
        for (sum, row) in sums.iter_mut().zip(weights.chunks_exact(inputs.len())) {
            *sum = row.iter().zip(inputs).map(product).sum();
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

    use super::{Kernel, Work};

    #[derive(Clone, Copy)]
    struct Avx2;

    #[target_feature(enable = "avx2")]
    pub fn run<W: Work>(work: W) -> W::Output {
        work.run(Avx2)
    }

    impl Kernel for Avx2 {
        #[allow(unsafe_code)]
        fn multiply(self, weights: &[u8], inputs: &[i8], sums: &mut [i32]) {
            // SAFETY: only `run` makes this kernel, and it needs AVX2 itself.
            unsafe { multiply(weights, inputs, sums) }
        }
    }

    #[target_feature(enable = "avx2")]
    fn multiply(weights: &[u8], inputs: &[i8], sums: &mut [i32]) {
        let (inputs, ones) = (inputs.as_chunks::<32>().0, _mm256_set1_epi16(1));
        let len = inputs.len();
        let blocks = weights.as_chunks::<32>().0.chunks_exact(4 * len);
        // Four rows at a time share each load of the inputs.
        for (sums, block) in sums.as_chunks_mut::<4>().0.iter_mut().zip(blocks) {
            let rows = [
                &block[..len],
                &block[len..][..len],
                &block[2 * len..][..len],
                &block[3 * len..][..len],
            ];
            let mut totals = [_mm256_setzero_si256(); 4];
            for at in 0..len {
                // The instruction wants one side unsigned, so the weights take the inputs' signs.
                let (signs, sizes) = (cast(inputs[at]), _mm256_abs_epi8(cast(inputs[at])));
                for row in 0..4 {
                    let pairs =
                        _mm256_maddubs_epi16(sizes, _mm256_sign_epi8(cast(rows[row][at]), signs));
                    totals[row] = _mm256_add_epi32(totals[row], _mm256_madd_epi16(pairs, ones));
                }
            }
            let [a, b, c, d] = totals;
            let halves = _mm256_hadd_epi32(_mm256_hadd_epi32(a, b), _mm256_hadd_epi32(c, d));
            let [low, high]: [__m128i; 2] = cast(halves);
            *sums = cast(_mm_add_epi32(low, high));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Product<'a>(&'a [u8], &'a [i8]);

    impl Work for Product<'_> {
        type Output = Vec<i32>;

        fn run(self, kernel: impl Kernel) -> Vec<i32> {
            let mut sums = vec![0; self.0.len() / self.1.len()];
            kernel.multiply(self.0, self.1, &mut sums);
            sums
        }
    }

    #[test]
    fn the_vector_instructions_give_what_the_plain_loop_gives() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (rows, columns) in [(4, 32), (96, 64), (64, 576)] {
            let weights: Vec<u8> = (0..rows * columns).map(|_| rng.i8(-127..) as u8).collect();
            let inputs: Vec<i8> = (0..columns).map(|_| rng.i8(-127..)).collect();
            assert_eq!(dispatch(Product(&weights, &inputs)), Product(&weights, &inputs).run(Plain));
        }
    }
}
