//! The compiled part of the npm package. It takes options and gives results as JSON, and decides
//! nothing. `index.js` is its only caller.

#![cfg(target_arch = "wasm32")]

mod history;
mod model;
mod options;
