name: Release

# Builds every package for a version tag, and attaches them to a draft release.
on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  crate:
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          fetch-depth: 0
          persist-credentials: false
      - run: cargo run --locked -- check --release
      - run: cargo package --locked
      - uses: actions/upload-artifact@b7c566a772e6b6bfb58ed0dc250532a479d7789f # v6.0.0
        with:
          name: crate
          path: target/package/*.crate

  binary:
    strategy:
      matrix:
        include:
          - { os: ubuntu-22.04, target: x86_64-unknown-linux-gnu, deb: amd64 }
          - { os: ubuntu-22.04, target: aarch64-unknown-linux-gnu, deb: arm64, cc: aarch64-linux-gnu-gcc, apt: gcc-aarch64-linux-gnu }
          - { os: ubuntu-22.04, target: riscv64gc-unknown-linux-gnu, deb: riscv64, cc: riscv64-linux-gnu-gcc, apt: gcc-riscv64-linux-gnu }
          - { os: ubuntu-24.04, target: loongarch64-unknown-linux-gnu, deb: loong64, cc: loongarch64-linux-gnu-gcc-14, apt: gcc-14-loongarch64-linux-gnu }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: macos-latest, target: x86_64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
      DEB_ARCHITECTURE: ${{ matrix.deb }}
      CROSS_CC: ${{ matrix.cc }}
      CROSS_PACKAGE: ${{ matrix.apt }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          persist-credentials: false
      - if: matrix.apt
        run: sudo apt-get update && sudo apt-get install --yes "$CROSS_PACKAGE"
      - run: rustup target add "$TARGET" && pipx install maturin
      - run: scripts/build-release.sh
      - uses: actions/upload-artifact@b7c566a772e6b6bfb58ed0dc250532a479d7789f # v6.0.0
        with:
          name: ${{ matrix.target }}
          path: dist

  release:
    needs: [crate, binary]
    runs-on: ubuntu-latest
    permissions:
      contents: write # to create the release
    steps:
      - uses: actions/download-artifact@37930b1c2abaa49bbe596cd826c3c89aef350131 # v7.0.0
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --generate-notes --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
