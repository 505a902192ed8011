#!/usr/bin/env bash
# test.sh COMPILER: files built with different flags can share a map, and none can be given another's code.
set -euo pipefail

compiler=$1
here=$(dirname "$(readlink -f "$0")")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Without optimisation, every inline function that is used becomes a symbol.
compile() { "$compiler" -std=c++20 -O0 -I "$here/../.." "$@"; }
build() { compile -c "$here/use_maps.cpp" "-DUSE_MAPS=$1" -o "$1.o" "${@:2}"; }
our_functions() { nm "$1.o" | awk '$2 == "W" && $3 ~ /^_ZZ?NK?5kwise/ { print $3 }' | sort; }
level() { compile -dM -E "$here/../../kwise/detail/per_cpu.hpp" "$@" | grep 'define KWISE_CPU_' | sort; }

build plain
build native -march=native
build no_exceptions -fno-exceptions
compile "$here/main.cpp" native.o no_exceptions.o plain.o -o mixed
./mixed

[[ -n $(our_functions plain) ]]
others=(no_exceptions)
[[ $(level) == "$(level -march=native)" ]] || others+=(native)
for other in "${others[@]}"; do
  shared=$(comm -12 <(our_functions plain) <(our_functions "$other") | c++filt)
  [[ -z $shared ]] || {
    printf 'these need KWISE_PER_CPU, as the linker may take them from %s.o:\n%s\n' "$other" "$shared"
    exit 1
  }
done
