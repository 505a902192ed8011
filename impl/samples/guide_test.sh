#!/usr/bin/env bash
# guide_test.sh COMPILER: the program in the map's guide prints what the guide says.
set -euo pipefail

root=$(dirname "$(readlink -f "$0")")/../..
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

block() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$root/docs/guides/use-the-map.md"; }

block cpp | "$1" -std=c++20 -Wall -Wextra -Werror -I "$root/impl" -x c++ - -o "$scratch/program"
"$scratch/program" >"$scratch/output"
block text | diff - "$scratch/output"
