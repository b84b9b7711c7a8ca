# Sourced by the project's scripts. Sets JAVA_HOME to a JDK of release 25 or later, or exits
# with status 2 and says what to install. A script that only runs Java sets `needs=java` first,
# and then a runtime without a compiler will do. Also sets java_version.

is_jdk25() {
  [ -x "$1/bin/${needs:-javac}" ] && [ -r "$1/release" ] || return 1
  local key value
  while IFS='=' read -r key value; do
    if [ "$key" = JAVA_VERSION ]; then
      value=${value#\"}
      java_version=${value%\"}
      [ "${value%%[!0-9]*}" -ge 25 ] 2>/dev/null
      return
    fi
  done <"$1/release"
  return 1
}

find_jdk25() {
  local home
  for home in "${STIRRUP_JAVA_HOME:-}" "${JAVA_HOME:-}" /usr/lib/jvm/* /usr/java/* /opt/java/* \
    /opt/*jdk* /Library/Java/JavaVirtualMachines/*/Contents/Home \
    /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/*; do
    if [ -n "$home" ] && is_jdk25 "$home"; then
      export JAVA_HOME=$home
      return
    fi
  done
  if home=$(command -v "${needs:-javac}"); then
    home=$(dirname "$(dirname "$(readlink -f "$home")")")
    if is_jdk25 "$home"; then
      export JAVA_HOME=$home
      return
    fi
  fi
  echo "stirrup: no JDK 25 found. Install one (for example Eclipse Temurin 25)," \
    "or point JAVA_HOME at it." >&2
  exit 2
}

find_jdk25
