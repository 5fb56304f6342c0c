# Installs what the checks need, where it is missing, and defines `step`. To be sourced.

step() {
  echo "== [${SECONDS}s] $*"
  "$@"
}

# Installs Debian's packages $2... unless the command $1 is there.
need() {
  command -v "$1" >/dev/null && return
  local root=()
  [ "$(id -u)" = 0 ] || root=(sudo)
  "${root[@]}" apt-get update -qq
  "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${@:2}" >/dev/null
}

export PATH="$PWD/.cache/ci/bin:$PWD/.cache/lint/bin:$PWD/.cache/node/node_modules/.bin:$HOME/.cargo/bin:$PATH"
cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt
cargo clippy --version >/dev/null 2>&1 || rustup component add clippy
need chromium chromium fonts-dejavu-core
need java default-jre-headless
need npm npm
command -v actionlint >/dev/null ||
  micromamba create --yes --quiet --prefix "$PWD/.cache/lint" --channel conda-forge actionlint=1.7.12 >/dev/null ||
  { echo "error: put actionlint on the path, or micromamba to install it" >&2 && exit 1; }
[ -d .cache/ci ] || python3 -m venv .cache/ci
pip install --quiet --no-compile --disable-pip-version-check --requirement .ci/requirements.txt --requirement spark/requirements.txt
# Unoptimised, it builds in a fraction of the time, and is fast enough for crates of this size.
semver_checks=0.51.0
[ "$(cargo-semver-checks --version 2>/dev/null)" = "cargo-semver-checks $semver_checks" ] ||
  cargo install --quiet --locked --debug --root .cache/ci "cargo-semver-checks@$semver_checks" \
    --config 'profile.dev.package."*".opt-level=0' --config profile.dev.debug=false
[ -d .cache/node/node_modules/quicktype ] ||
  npm install --silent --prefix .cache/node json-schema-to-typescript@16.0.0 ajv@8.17.1 ajv-formats@3.0.1 openai@6.49.0 quicktype@26.0.0
