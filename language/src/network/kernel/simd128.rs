//! The kernel for WebAssembly with its vector instructions. Nothing is trained there, so the
//! product for training is the plain one.

use std::arch::wasm32::*;

use bytemuck::cast;

use super::layout::{LANES, STRIP, Tile};
pub use super::plain::multiply;

/// The multiplying instruction takes pairs of 16 bits, so the even and the odd bytes of each four
/// are widened in place, and multiplied apart.
#[inline]
pub fn add_strip(tiles: &[Tile], inputs: &[i8; STRIP], sums: &mut [[i32; LANES]]) {
    let groups = cast::<_, [i32; STRIP / 4]>(*inputs).map(|group| {
        let group = i32x4_splat(group);
        (i16x8_shr(i16x8_shl(group, 8), 8), i16x8_shr(group, 8))
    });
    // The sums start without what the 128 in each weight will add.
    let start = i32x4_splat(-128 * inputs.iter().map(|&input| i32::from(input)).sum::<i32>());
    for (tile, sums) in tiles.iter().zip(sums) {
        let mut totals = cast::<_, [v128; 2]>(*sums).map(|sum| i32x4_add(sum, start));
        for (&weights, (even, odd)) in tile.0.iter().zip(groups) {
            for (total, weights) in totals.iter_mut().zip(cast::<_, [v128; 2]>(weights)) {
                let of_even = i32x4_dot_i16x8(v128_and(weights, u16x8_splat(0xff)), even);
                let of_odd = i32x4_dot_i16x8(u16x8_shr(weights, 8), odd);
                *total = i32x4_add(*total, i32x4_add(of_even, of_odd));
            }
        }
        *sums = cast(totals);
    }
}
