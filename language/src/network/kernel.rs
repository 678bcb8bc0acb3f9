//! A matrix of signed bytes times a vector of 16-bit integers, which is most of what a check costs.
//!
//! The sums are integers, so every version gives exactly the same answer.

/// Each row of `weights` times `inputs`. A row is a multiple of 16 long, and the rows a multiple
/// of four.
#[allow(unsafe_code)]
pub(super) fn multiply(weights: &[u8], inputs: &[i16], sums: &mut [i32]) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2.
        return unsafe { avx2::multiply(weights, inputs, sums) };
    }
    multiply_plainly(weights, inputs, sums);
}

fn multiply_plainly(weights: &[u8], inputs: &[i16], sums: &mut [i32]) {
    let product = |(&weight, &input): (&u8, &i16)| i32::from(weight as i8) * i32::from(input);
    for (sum, row) in sums.iter_mut().zip(weights.chunks_exact(inputs.len())) {
        *sum = row.iter().zip(inputs).map(product).sum();
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    #[target_feature(enable = "avx2")]
    pub fn multiply(weights: &[u8], inputs: &[i16], sums: &mut [i32]) {
        let inputs = inputs.as_chunks::<16>().0;
        let blocks = weights.as_chunks::<16>().0.chunks_exact(4 * inputs.len());
        // Four rows at a time share each load of the inputs.
        for (sums, block) in sums.as_chunks_mut::<4>().0.iter_mut().zip(blocks) {
            let rows = [0, 1, 2, 3].map(|row| &block[row * inputs.len()..][..inputs.len()]);
            let mut totals = [_mm256_setzero_si256(); 4];
            for (at, &inputs) in inputs.iter().enumerate() {
                for (total, row) in totals.iter_mut().zip(rows) {
                    let products =
                        _mm256_madd_epi16(_mm256_cvtepi8_epi16(cast(row[at])), cast(inputs));
                    *total = _mm256_add_epi32(*total, products);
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

    #[test]
    fn the_vector_instructions_give_what_the_plain_loop_gives() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (rows, columns) in [(4, 16), (96, 32), (64, 576)] {
            let weights: Vec<u8> = (0..rows * columns).map(|_| rng.u8(..)).collect();
            let inputs: Vec<i16> = (0..columns).map(|_| rng.i16(-4096..=4096)).collect();
            let (mut fast, mut plain) = (vec![0; rows], vec![1; rows]);
            multiply(&weights, &inputs, &mut fast);
            multiply_plainly(&weights, &inputs, &mut plain);
            assert_eq!(fast, plain);
        }
    }
}
