name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      # The check of compatibility builds the released commits.
      - uses: actions/checkout@v4
        with: { fetch-depth: 0 }
      - uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: 17 }
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      # The rest of .ci/run needs data that is other people's and not in this repository.
      - run: .ci/check
