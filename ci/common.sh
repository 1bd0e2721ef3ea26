# shellcheck shell=bash
# The scripts in ci/ share these settings and functions.

# The cache is outside the checkout, so that all clones and worktrees share one Kokkos and one lint
# cache.
FASTALIGN_CACHE=${FASTALIGN_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/fastalign}

say() { echo "fastalign: $*" >&2; }

die() {
  say "$@"
  exit 1
}

compiler() { command -v "${CXX:-c++}"; }

# Prints the conda environment that the compiler belongs to, and fails if there is none.
conda_prefix() {
  local path
  path=$(compiler) && [ -d "${path%/*/*}/conda-meta" ] && echo "${path%/*/*}"
}

# Prints a hash that identifies the compiler, since one compiler's objects may not link with another's.
toolchain() {
  local path
  path=$(compiler) || return
  { "$path" -dumpmachine && "$path" --version | sed -n '1s/^[^ ]* //p'; } | sha256sum | cut -c1-8
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}
