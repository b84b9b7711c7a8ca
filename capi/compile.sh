# Sourced by the scripts that compile C, which set $root and JAVA_HOME first.

c_flags=(-std=c11 -D_GNU_SOURCE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -pthread
  "-I$root/capi/include" -isystem "$JAVA_HOME/include" -isystem "$JAVA_HOME/include/linux")

# compile_libraries FOLDER FLAG...: makes both libraries there. A JVM cannot be unloaded, and its
# hooks point into the library, so dlclose must leave them in place.
compile_libraries() {
  local shared=("${c_flags[@]}" "${@:2}" -shared -fPIC -Wl,-z,nodelete -Wl,-z,defs)
  "${CC:-cc}" "${shared[@]}" "$root"/capi/src/main/c/*.c -o "$1/libstirrup.so" -ldl -lm \
    -Wl,-soname,libstirrup.so -Xlinker "--version-script=$root/capi/src/main/c/exports.map"
  "${CC:-cc}" "${shared[@]}" "$root"/capi/src/ipopt/*.c -o "$1/libstirrup_ipopt.so" "-L$1" -lstirrup -lm \
    -Wl,-soname,libstirrup_ipopt.so -Xlinker "--version-script=$root/capi/src/ipopt/exports.map" \
    '-Wl,-rpath,$ORIGIN'
}

# compile_program OUTPUT FOLDER ARGUMENT...: makes a program that uses the library in that folder.
compile_program() {
  "${CC:-cc}" "${c_flags[@]}" "${@:3}" -o "$1" "-L$2" -Xlinker "-rpath=$2" -Wl,--as-needed \
    -lstirrup_ipopt -lstirrup -ldl -lm
}
