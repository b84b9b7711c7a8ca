# Sourced by the project's scripts, which set $root first.

# conda_env NAME PACKAGE...: prints the folder of an environment that holds those packages from
# conda-forge, and creates it if it is absent or was made for other packages. Fails without micromamba.
conda_env() {
  local prefix=${STIRRUP_ENVS:-$root/.build/envs}/$1
  shift
  if [ "$(cat "$prefix/.packages" 2>/dev/null)" != "$*" ]; then
    if ! command -v micromamba >/dev/null; then
      echo "stirrup: micromamba was not found, and is needed to install: $*" >&2
      return 1
    fi
    rm -rf "$prefix"
    micromamba create --yes --quiet --prefix "$prefix" --override-channels -c conda-forge "$@" >&2 ||
      return 1
    echo "$*" >"$prefix/.packages"
  fi
  echo "$prefix"
}
