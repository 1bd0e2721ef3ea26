# shellcheck shell=bash
# Shared by the scripts in ci/.

# Outside the checkout, so that every clone and worktree shares one Kokkos and one lint cache.
FASTALIGN_CACHE=${FASTALIGN_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/fastalign}

say() { echo "fastalign: $*" >&2; }

die() {
  say "$@"
  exit 1
}

compiler() { command -v "${CXX:-c++}"; }

# The conda environment that the compiler belongs to. Where there is none, it fails.
conda_prefix() {
  local path
  path=$(compiler) && [ -d "${path%/*/*}/conda-meta" ] && echo "${path%/*/*}"
}

# Names the compiler, since what one has built may not link with another's libraries.
toolchain() {
  local path
  path=$(compiler) || return
  { "$path" -dumpmachine && "$path" --version | sed -n '1s/^[^ ]* //p'; } | sha256sum | cut -c1-8
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}
