//! The kernel for 64-bit ARM processors, which all have NEON.

use std::arch::aarch64::*;

use bytemuck::cast;

use super::layout::{LANES, PANEL, Products, Quads, RUN, STRIP, Tile};

#[target_feature(enable = "neon")]
#[inline]
pub fn add_strip(tiles: &[Tile], inputs: &[i8; STRIP], sums: &mut [[i32; LANES]]) {
    let (groups, flip): ([u32; STRIP / 4], _) = (cast(*inputs), vdupq_n_s8(i8::MIN));
    for (tile, sums) in tiles.iter().zip(sums) {
        // For each two outputs, the sums of the first pairs of their groups and of the second.
        let mut totals = [[vdupq_n_s32(0); 2]; 2];
        for (weights, inputs) in tile.0.as_chunks::<2>().0.iter().zip(groups.as_chunks::<2>().0) {
            let [first, second]: [[int8x16_t; 2]; 2] = cast(*weights);
            let input = |group: usize| vreinterpretq_s8_u32(vdupq_n_u32(inputs[group]));
            let (a, b) = (input(0), input(1));
            for (half, [low, high]) in totals.iter_mut().enumerate() {
                let (first, second) = (veorq_s8(first[half], flip), veorq_s8(second[half], flip));
                // The sum of two products fits in 16 bits.
                let lower = vmull_s8(vget_low_s8(first), vget_low_s8(a));
                *low = vpadalq_s16(*low, vmlal_s8(lower, vget_low_s8(second), vget_low_s8(b)));
                *high = vpadalq_s16(*high, vmlal_high_s8(vmull_high_s8(first, a), second, b));
            }
        }
        let mut own: [int32x4_t; 2] = cast(*sums);
        for (own, [low, high]) in own.iter_mut().zip(totals) {
            *own = vaddq_s32(*own, vpaddq_s32(low, high));
        }
        *sums = cast(own);
    }
}

#[target_feature(enable = "neon")]
pub fn multiply(left: &[Quads], right: &[Quads], products: &mut Products) {
    let mut totals = [[vdupq_n_s32(0); 4]; PANEL];
    for (left, right) in left.chunks(RUN).zip(right.chunks(RUN)) {
        // Two lines at a time keep all their sums in registers.
        for (two, totals) in totals.as_chunks_mut::<2>().0.iter_mut().enumerate() {
            let mut sums = [[[vdupq_n_s16(0); 2]; 4]; 2];
            for (left, right) in left.iter().zip(right) {
                let quarters: [int8x16_t; 4] = cast(right.0);
                for (sums, &quad) in sums.iter_mut().zip(&left.0.as_chunks::<2>().0[two]) {
                    let own = vreinterpretq_s8_u32(vdupq_n_u32(cast::<_, u32>(quad) ^ 0x8080_8080));
                    for ([low, high], quarter) in sums.iter_mut().zip(quarters) {
                        *low = vmlal_s8(*low, vget_low_s8(own), vget_low_s8(quarter));
                        *high = vmlal_high_s8(*high, own, quarter);
                    }
                }
            }
            // Each of a quad's four products has a sum of its own, which may have wrapped around.
            // Only those of a pair are known to fit, so pairs are added before they are widened.
            let totals = totals.as_flattened_mut().iter_mut();
            for (total, &[low, high]) in totals.zip(sums.as_flattened()) {
                *total = vpadalq_s16(*total, vpaddq_s16(low, high));
            }
        }
    }
    *products = cast(totals);
}
