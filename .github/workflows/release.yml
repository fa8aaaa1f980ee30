name: Release

# Builds every package for a version tag, and attaches them to a draft release.
on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  crate:
    runs-on: ubuntu-24.04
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
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04, target: aarch64-unknown-linux-gnu, qemu: aarch64, libc: libc6-arm64-cross }
          - { os: ubuntu-24.04, target: riscv64gc-unknown-linux-gnu, qemu: riscv64, libc: libc6-riscv64-cross }
          - { os: ubuntu-24.04, target: loongarch64-unknown-linux-gnu, qemu: loongarch64, libc: libc6-loong64-cross }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: macos-latest, target: x86_64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
      QEMU: ${{ matrix.qemu }}
      LIBC: ${{ matrix.libc }}
      SUFFIX: ${{ matrix.suffix }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          persist-credentials: false
      - if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --yes rpm ${LIBC:+qemu-user "$LIBC"}
          python3 -m venv "$RUNNER_TEMP/tools"
          "$RUNNER_TEMP/tools/bin/pip" install maturin==1.16.0 ziglang==0.15.2
      - if: runner.os != 'Linux'
        run: pipx install maturin==1.16.0
      - run: rustup target add "$TARGET"
      - run: PATH=$RUNNER_TEMP/tools/bin:$PATH scripts/build-release.sh "$TARGET"
      - run: scripts/try-binary.sh "dist/verlint-$TARGET$SUFFIX" "$QEMU"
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
