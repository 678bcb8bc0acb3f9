//! Arithmetic on slices of numbers, in forms that the compiler turns into vector instructions.

/// The dot product of slices whose length is a multiple of eight.
#[inline(always)]
pub fn dot(a: &[f32], b: &[f32]) -> f32 {
    let mut sums = [0.0; 8];
    for (a, b) in a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0) {
        for lane in 0..8 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums.iter().sum()
}

/// Adds `scale` times one vector to another. Their lengths are multiples of eight.
#[inline(always)]
pub fn add_scaled(sum: &mut [f32], scale: f32, other: &[f32]) {
    let others = other.as_chunks::<8>().0.iter().copied();
    for (sum, mut added) in sum.as_chunks_mut::<8>().0.iter_mut().zip(others) {
        for lane in 0..8 {
            added[lane] = sum[lane] + scale * added[lane];
        }
        *sum = added;
    }
}

/// The largest size among some values. It is never zero.
#[inline(always)]
pub(crate) fn largest(values: &[f32]) -> f32 {
    // The bits of a positive number sort as it does, and integers are compared many at a time.
    f32::from_bits(values.iter().map(|value| value.abs().to_bits()).fold(0, u32::max)).max(1e-9)
}

/// The nearest integer to a small number, in the low bits. This is many times faster than `round`.
#[inline(always)]
pub(crate) fn nearest(value: f32) -> u32 {
    const ROUNDER: f32 = 12_582_912.0;
    (value + ROUNDER).to_bits()
}
