name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      matrix:
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.os }}
    defaults:
      run: { shell: bash }
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo build --locked --release --package jsonloom-cli
      - name: Try the binary, and pack it with its manual
        run: |
          name=jsonloom-$GITHUB_REF_NAME-${{ matrix.target }}
          binary=target/release/jsonloom${{ matrix.suffix }}
          $binary infer testdata/shop.jsonl -o schema.json
          $binary validate schema.json testdata/shop.jsonl
          mkdir -p "$name/completions"
          cp -r $binary README.md LICENSE-* docs "$name"
          $binary generate man -o "$name/jsonloom.1"
          for shell in bash fish powershell zsh; do
            $binary generate $shell -o "$name/completions/jsonloom.$shell"
          done
          tar -czf "$name.tar.gz" "$name"
      - uses: actions/setup-python@v6
        with: { python-version: "3.10" }
      - name: Build the wheel, and try it
        run: |
          pip install maturin
          maturin build --release --manifest-path python/Cargo.toml --out .
          pip install ./jsonloom-*.whl
          python -c 'import jsonloom; print(jsonloom.infer_files("testdata/shop.jsonl"))'
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: |
            *.tar.gz
            *.whl

  crates:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo package --locked --workspace

  publish:
    needs: [build, crates]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with: { merge-multiple: true }
      - run: |
          sha256sum ./*.tar.gz ./*.whl > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" ./*.tar.gz ./*.whl SHA256SUMS --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
