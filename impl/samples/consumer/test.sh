#!/usr/bin/env bash
# Installs the library alone, then builds and runs the consumer against it.
set -euo pipefail
here=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cmake -S "$here/../../.." -B "$work/library" -DKWISE_BUILD_TOOLS=OFF "$@"
cmake --install "$work/library" --prefix "$work/prefix"
cmake -S "$here" -B "$work/consumer" -DCMAKE_PREFIX_PATH="$work/prefix" "$@"
cmake --build "$work/consumer"
"$work/consumer/consumer"
