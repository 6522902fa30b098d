# Builds both programs with Solana's own compiler, and runs their tests. It is untried: see docs/building.md.
name: Programs

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

env:
  RUSTUP_TOOLCHAIN: 1.95.0
  # This version downloads platform tools v1.54, whose Rust is the programs' rust-version, 1.89.
  BUILD_SBF_VERSION: 4.1.0

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false

      - name: Install Rust
        run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal

      - name: Install Solana's compiler
        run: cargo install --locked "cargo-build-sbf@$BUILD_SBF_VERSION"

      - name: Restore the build of Solana's runtime
        uses: actions/cache@v5
        with:
          path: |
            ~/.cargo/registry
            ~/.cache/lastcall/host
          key: ${{ runner.os }}-rust-${{ env.RUSTUP_TOOLCHAIN }}-${{ hashFiles('Cargo.lock') }}

      # Without the folder, ./run cannot fall back on the project's own compiler route.
      - name: Build with cargo build-sbf
        run: |
          rm -r xtask/sbpf
          ./run build

      - name: Test the compiled programs
        run: ./run test program
