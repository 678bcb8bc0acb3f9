# To make a release:
#
# 1. Set the version in Cargo.toml, where the workspace's crates are pinned too, and with
#    `npm version` in editors/vscode. `npm run build` in js copies it to the npm package.
# 2. Push a tag such as v0.3.0. This runs .ci/run and .ci/installs, and has .ci/release build the
#    archives, the wheels, the source distribution, the .vsix, the npm package and the static page.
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
        include:
          # A binary needs the C library that it was built with, so Linux builds with an old one.
          - { runner: ubuntu-24.04, container: quay.io/pypa/manylinux_2_28_x86_64 }
          - { runner: ubuntu-24.04-arm, container: quay.io/pypa/manylinux_2_28_aarch64 }
          - { runner: macos-15 }
          - { runner: macos-15-intel }
          - { runner: windows-2022 }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v6
      - if: ${{ !matrix.container }}
        uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - if: matrix.container
        run: |
          curl --proto '=https' --fail --silent --show-error https://sh.rustup.rs | sh -s -- -y --default-toolchain none
          printf '%s\n' "$HOME/.cargo/bin" /opt/python/cp312-cp312/bin >> "$GITHUB_PATH"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: python -m pip install 'maturin==1.*'
      - run: .ci/release binary "$GITHUB_REF_NAME"
      - run: .ci/release wheel "$GITHUB_REF_NAME"
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.runner }}
          path: target/dist

  portable:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --target wasm32-unknown-unknown
      - run: pipx install 'maturin==1.*'
      - run: .ci/release source "$GITHUB_REF_NAME"
      - run: .ci/release extension "$GITHUB_REF_NAME"
      - run: .ci/release js "$GITHUB_REF_NAME"
      - run: .ci/installs
      - uses: actions/upload-artifact@v6
        with:
          name: portable
          path: target/dist

  draft:
    needs: [ci, build, portable]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: |
          sums=$(sha256sum -- *)
          echo "$sums" > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes -- *
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
