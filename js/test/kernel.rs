//! Runs the kernel's own test in WebAssembly, where the other tests of its crate cannot run.

#![cfg(target_arch = "wasm32")]

const _: () = assert!(cfg!(target_feature = "simd128"), "RUSTFLAGS has replaced .cargo's flags");

#[allow(unused)]
#[path = "../../language/src/network/kernel/mod.rs"]
mod kernel;
