//! The kernel for any other processor, which the others are tested against.

use super::layout::{LANES, PANEL, Products, Quads, STRIP, Tile};

/// The dot product of four bytes whose top bits are flipped, and four others.
fn dot(flipped: [i8; 4], others: &[i8; 4]) -> i32 {
    flipped.iter().zip(others).map(|(&a, &b)| i32::from(a ^ i8::MIN) * i32::from(b)).sum()
}

pub fn add_strip(tiles: &[Tile], inputs: &[i8; STRIP], sums: &mut [[i32; LANES]]) {
    for (tile, sums) in tiles.iter().zip(sums) {
        for (group, inputs) in tile.0.iter().zip(inputs.as_chunks().0) {
            sums.iter_mut().zip(group).for_each(|(sum, &weights)| *sum += dot(weights, inputs));
        }
    }
}

pub fn multiply(left: &[Quads], right: &[Quads], products: &mut Products) {
    for (line, products) in products.iter_mut().enumerate() {
        let mut sums = [0; PANEL];
        for (left, right) in left.iter().zip(right) {
            sums.iter_mut().zip(&right.0).for_each(|(sum, right)| *sum += dot(left.0[line], right));
        }
        *products = sums;
    }
}
