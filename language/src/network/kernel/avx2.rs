//! The kernel for x86-64 processors that have AVX2.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::layout::{LANES, PANEL, Products, Quads, RUN, STRIP, Tile};

#[target_feature(enable = "avx2")]
pub fn run<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[target_feature(enable = "avx2")]
pub fn multiply(left: &[Quads], right: &[Quads], products: &mut Products) {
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
                    let own = _mm256_set1_epi32(cast(quad));
                    for (sum, &half) in sums.iter_mut().zip(&halves) {
                        *sum = _mm256_add_epi16(*sum, _mm256_maddubs_epi16(own, half));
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

/// The multiplying instruction takes one side without a sign, and adds the products of each pair of
/// bytes in 16 bits. Behind a gate most inputs are small, and then that is all the room they need.
#[target_feature(enable = "avx2")]
#[inline]
pub fn add_strip(tiles: &[Tile], inputs: &[i8; STRIP], sums: &mut [[i32; LANES]]) {
    let (all, ones): (__m128i, _) = (cast(*inputs), _mm256_set1_epi16(1));
    // For the first pairs of the four groups and for the second: the sum of what each pair has.
    let of_pairs = |pairs| {
        let halves = _mm_add_epi16(pairs, _mm_shuffle_epi32::<0b01_00_11_10>(pairs));
        _mm256_broadcastd_epi32(_mm_add_epi16(halves, _mm_shuffle_epi32::<1>(halves)))
    };
    let pairs = _mm_maddubs_epi16(_mm_set1_epi8(1), all);
    let sizes = of_pairs(_mm_maddubs_epi16(_mm_set1_epi8(1), _mm_abs_epi8(all)));
    // A weight is at most 255 as it is stored, and at most 127 in size as it is meant.
    let overflows = _mm_or_si128(
        _mm_cmpgt_epi16(_mm_abs_epi16(pairs), _mm_set1_epi16(i16::MAX / 255)),
        _mm_cmpgt_epi16(_mm256_castsi256_si128(sizes), _mm_set1_epi16(i16::MAX / 127)),
    );
    let groups: [i32; STRIP / 4] = cast(*inputs);
    let group = |at: usize| _mm256_set1_epi32(groups[at]);
    let groups = [group(0), group(1), group(2), group(3)];

    if _mm_movemask_epi8(overflows) == 0 {
        // The sums start without what the 128 in each weight will add, and wrap around on the way.
        let start = _mm256_mullo_epi16(of_pairs(pairs), _mm256_set1_epi16(-128));
        for (tile, sums) in tiles.iter().zip(sums) {
            let mut total = start;
            for (&weights, inputs) in tile.0.iter().zip(groups) {
                total = _mm256_add_epi16(total, _mm256_maddubs_epi16(cast(weights), inputs));
            }
            *sums = cast(_mm256_add_epi32(cast(*sums), _mm256_madd_epi16(total, ones)));
        }
        return;
    }
    // Here the weights take the inputs' signs. One mask undoes the flip, and inverts the weights of
    // a negative input. That leaves each of them one too low, which the start makes up for.
    let start = _mm256_set1_epi32(inputs.iter().map(|&input| -i32::from(input.min(0))).sum());
    let (zero, flip) = (_mm256_setzero_si256(), _mm256_set1_epi8(i8::MIN));
    for (tile, sums) in tiles.iter().zip(sums) {
        let mut total = _mm256_add_epi32(cast(*sums), start);
        for (&weights, inputs) in tile.0.iter().zip(groups) {
            let mask = _mm256_xor_si256(_mm256_cmpgt_epi8(zero, inputs), flip);
            let weights = _mm256_xor_si256(cast(weights), mask);
            let pairs = _mm256_maddubs_epi16(_mm256_abs_epi8(inputs), weights);
            total = _mm256_add_epi32(total, _mm256_madd_epi16(pairs, ones));
        }
        *sums = cast(total);
    }
}
