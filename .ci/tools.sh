# Installs what the checks need, where it is missing, and defines `step`. To be sourced.

step() {
  echo "== [${SECONDS}s] $*"
  "$@"
}

export PATH="$PWD/.cache/ci/bin:$HOME/.cargo/bin:$PATH"
cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt
cargo clippy --version >/dev/null 2>&1 || rustup component add clippy
[ -d .cache/ci ] || python3 -m venv .cache/ci
pip install --quiet --disable-pip-version-check --requirement .ci/requirements.txt
