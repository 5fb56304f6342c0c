name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    steps:
      # The check of compatibility builds the released commits.
      - uses: actions/checkout@v6
        with: { fetch-depth: 0 }
      - uses: actions/setup-java@v5
        with: { distribution: temurin, java-version: 17 }
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: GOBIN="$PWD/.cache/lint/bin" go install github.com/rhysd/actionlint/cmd/actionlint@v1.7.12
      # The rest of .ci/run needs data that is other people's and not in this repository.
      - run: .ci/check

  test:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run: { shell: bash }
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo test --locked --workspace
