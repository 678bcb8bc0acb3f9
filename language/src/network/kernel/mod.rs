//! Products of matrices of small integers, which are most of what checking and training cost.
//!
//! The sums are integers, so every version gives exactly the same answer.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod layout;
#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(any(test, not(target_arch = "aarch64")))]
#[cfg_attr(target_feature = "simd128", allow(dead_code))]
mod plain;
#[cfg(target_feature = "simd128")]
mod simd128;

#[cfg(target_arch = "aarch64")]
use neon as baseline;
#[cfg(not(any(target_arch = "aarch64", target_feature = "simd128")))]
use plain as baseline;
#[cfg(target_feature = "simd128")]
use simd128 as baseline;

pub(super) use self::layout::{LANES, PANEL, Products, Quads, RUN, STRIP, Tile};

/// The instructions that a computation may use. Only this module makes one, and only for a processor
/// that has them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kernel(Instructions);

#[derive(Clone, Copy, Debug)]
enum Instructions {
    /// What the program was compiled for: NEON on 64-bit ARM, WebAssembly's vectors, or a plain loop.
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

#[allow(unsafe_code)]
#[cfg_attr(target_arch = "wasm32", allow(unused_unsafe))]
impl Kernel {
    /// Each strip of `inputs` has a tile for each of the `sums`, and adds their product to it. The
    /// sums come in fours, and no input or weight is -128.
    #[inline(always)]
    pub fn accumulate(self, tiles: &[Tile], inputs: &[[i8; STRIP]], sums: &mut [[i32; LANES]]) {
        for (strip, own) in tiles.chunks_exact(sums.len()).zip(inputs) {
            // SAFETY: the processor has the instructions of its kernel.
            unsafe {
                match self.0 {
                    Instructions::Baseline => baseline::add_strip(strip, own, sums),
                    #[cfg(target_arch = "x86_64")]
                    Instructions::Avx2 => avx2::add_strip(strip, own, sums),
                    // This one takes all the strips at once.
                    #[cfg(target_arch = "x86_64")]
                    Instructions::Avx512 => return avx512::accumulate(tiles, inputs, sums),
                }
            }
        }
    }

    /// Multiplies two panels of one length. Each byte on the `left` has its top bit flipped, so that
    /// without a sign it is 128 too high. None on the `right` is beyond 63 either way, and every
    /// sum over a [`RUN`] fits in 16 bits.
    #[inline(always)]
    pub fn multiply(self, left: &[Quads], right: &[Quads], products: &mut Products) {
        // SAFETY: the processor has the instructions of its kernel.
        unsafe {
            match self.0 {
                Instructions::Baseline => baseline::multiply(left, right, products),
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx2 => avx2::multiply(left, right, products),
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx512 => avx512::multiply(left, right, products),
            }
        }
    }
}

/// Does some work with the best instructions that the processor has. The work is compiled once for
/// each kernel, and to gain by that, all of it must be marked `#[inline(always)]`.
#[allow(unsafe_code)]
#[inline]
pub(super) fn dispatch<T>(work: impl FnOnce(Kernel) -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if avx512::is_available() {
        // SAFETY: the processor has all that this kernel needs.
        return unsafe {
            avx512::run(
                #[inline(always)]
                || work(Kernel(Instructions::Avx512)),
            )
        };
    } else if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2.
        return unsafe {
            avx2::run(
                #[inline(always)]
                || work(Kernel(Instructions::Avx2)),
            )
        };
    }
    work(Kernel(Instructions::Baseline))
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use super::*;

    /// Every kernel that this processor can run.
    fn kernels() -> Vec<Kernel> {
        #[cfg(target_arch = "x86_64")]
        let older = is_x86_feature_detected!("avx2").then_some(Instructions::Avx2);
        #[cfg(not(target_arch = "x86_64"))]
        let older = None;
        let all = [Instructions::Baseline, dispatch(|best| best.0)].into_iter().chain(older);
        all.map(Kernel).collect()
    }

    #[test]
    fn the_vector_instructions_give_what_the_plain_loop_gives() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..2000 {
            // The largest bytes are those that could overflow.
            let mut byte =
                || if round < 500 { rng.i8(-127..) } else { [-127, 127][rng.usize(..2)] };
            let tile = |_| Tile(from_fn(|_| from_fn(|_| from_fn(|_| byte() ^ i8::MIN))));
            let tiles: [Tile; 40] = from_fn(tile);
            // Small inputs are summed in another way, so each size is tried, alone and mixed.
            let [inputs, coins]: [[i8; STRIP]; 2] = from_fn(|_| from_fn(|_| byte()));
            let size =
                |at: usize| if round % 2 == 0 || coins[at] > 0 { round / 2 % 128 } else { 0 };
            let inputs = from_fn(|at| (i32::from(inputs[at]) * size(at) / 127) as i8);
            let [left, right]: [[Quads; 41]; 2] =
                [1, 32].map(|part| from_fn(|_| Quads(from_fn(|_| from_fn(|_| byte() / part)))));
            let mut expected = ([[7; LANES]; 20], Products::default());
            plain::add_strip(&tiles[..20], &inputs, &mut expected.0);
            plain::add_strip(&tiles[20..], &coins, &mut expected.0);
            plain::multiply(&left, &right, &mut expected.1);
            for kernel in kernels() {
                let mut found = ([[7; LANES]; 20], Products::default());
                kernel.accumulate(&tiles, &[inputs, coins], &mut found.0);
                kernel.multiply(&left, &right, &mut found.1);
                assert_eq!(found, expected, "{kernel:?} {inputs:?}");
            }
        }
    }
}
