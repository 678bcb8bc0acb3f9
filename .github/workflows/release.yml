# To make a release:
#
# 1. Set the version in Cargo.toml, where the workspace's crates are pinned too, and with
#    `npm version` in editors/vscode.
# 2. Push a tag such as v0.2.0. This runs .ci/run and .ci/installs, and has .ci/release build the
#    archives, the wheels, the source distribution and the .vsix.
# 3. Read the draft release that it makes, and publish it.
name: Release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  ci:
    uses: ./.github/workflows/ci.yml

  build:
    strategy:
      matrix:
        # The oldest systems at hand, since a binary needs the C library that it was built with.
        runner: [ubuntu-22.04, ubuntu-22.04-arm, macos-14, macos-15-intel, windows-2022]
    runs-on: ${{ matrix.runner }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: python -m pip install 'maturin==1.*'
      - run: .ci/release binary "$GITHUB_REF_NAME"
      - run: .ci/release wheel "$GITHUB_REF_NAME"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: target/dist

  portable:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: pipx install 'maturin==1.*'
      - run: .ci/release source "$GITHUB_REF_NAME"
      - run: .ci/release extension "$GITHUB_REF_NAME"
      - run: .ci/installs
      - uses: actions/upload-artifact@v4
        with:
          name: portable
          path: target/dist

  draft:
    needs: [ci, build, portable]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: |
          sums=$(sha256sum -- *)
          echo "$sums" > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes -- *
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
