//! Tests that run the binary, as a user does.

mod adopting;
#[cfg(unix)]
mod boundary;
mod check;
mod config;
mod corpus;
mod documents;
mod everyday;
mod experiment;
mod fix;
mod formats;
#[cfg(unix)]
mod git;
mod history;
mod igtree;
mod language;
mod learn;
mod lsp;
mod orthography;
mod permit;
mod predict;
mod sandbox;
mod serve;
mod sets;
mod snapshots;
mod train;
mod words;

#[test]
fn the_examples_in_the_manual_are_true() {
    trycmd::TestCases::new().case("README.md").case("docs/checking.md").case("docs/prediction.md");
}
