//! The kernel for x86-64 processors that have AVX-512 with VNNI, where one instruction multiplies
//! 64 pairs of bytes and adds each four products to a sum of 32 bits.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::layout::{LANES, PANEL, Products, Quads, STRIP, Tile};

pub fn is_available() -> bool {
    is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512vnni")
}

#[target_feature(enable = "avx512bw,avx512vl,avx512vnni")]
pub fn run<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[target_feature(enable = "avx512bw,avx512vl,avx512vnni")]
pub fn accumulate(tiles: &[Tile], inputs: &[[i8; STRIP]], sums: &mut [[i32; LANES]]) {
    // What the 128 in each weight adds to every sum.
    let excess = 128 * inputs.as_flattened().iter().map(|&input| i32::from(input)).sum::<i32>();
    // Half a tile has two groups of inputs, so each of those is spread over half a register.
    let spreads: [__m512i; 2] = cast([[0; LANES], [1; LANES], [2; LANES], [3; LANES]]);
    let strips = tiles.chunks_exact(sums.len()).zip(inputs);
    // Four tiles at a time keep all their sums in registers.
    for (four, sums) in sums.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        let mut totals = [[_mm512_setzero_si512(); 2]; 4];
        for (tiles, &inputs) in strips.clone() {
            let inputs = _mm512_castsi128_si512(cast(inputs));
            for (totals, tile) in totals.iter_mut().zip(&tiles.as_chunks::<4>().0[four]) {
                let halves: [__m512i; 2] = cast(tile.0);
                for ((total, weights), spread) in totals.iter_mut().zip(halves).zip(spreads) {
                    let inputs = _mm512_permutexvar_epi32(spread, inputs);
                    *total = _mm512_dpbusd_epi32(*total, weights, inputs);
                }
            }
        }
        for (sums, [first, second]) in sums.iter_mut().zip(totals) {
            let [low, high]: [__m256i; 2] = cast(_mm512_add_epi32(first, second));
            let total = _mm256_sub_epi32(_mm256_add_epi32(low, high), _mm256_set1_epi32(excess));
            *sums = cast(_mm256_add_epi32(cast(*sums), total));
        }
    }
}

#[target_feature(enable = "avx512bw,avx512vl,avx512vnni")]
pub fn multiply(left: &[Quads], right: &[Quads], products: &mut Products) {
    let (mut sums, mut excess) = ([_mm512_setzero_si512(); PANEL], _mm512_setzero_si512());
    for (left, right) in left.iter().zip(right) {
        // What the 128 on the left adds to every line's sums.
        excess = _mm512_dpbusd_epi32(excess, _mm512_set1_epi8(-128), cast(right.0));
        for (sum, &quad) in sums.iter_mut().zip(&left.0) {
            *sum = _mm512_dpbusd_epi32(*sum, _mm512_set1_epi32(cast(quad)), cast(right.0));
        }
    }
    for (products, sum) in products.iter_mut().zip(sums) {
        *products = cast(_mm512_sub_epi32(sum, excess));
    }
}
