#!/usr/bin/env bash
# Plants a fault for each linter, and fails unless .ci/lint finds it.
set -euo pipefail
lint=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/lint
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cat >"$scratch/unquoted" <<'END'
#!/usr/bin/env bash
rm $1
END
printf '#!/usr/bin/env python3\nimport os\n' >"$scratch/unused"
printf 'def twice(x):\n    return 2 * x\n' | tee "$scratch/untyped.py" >"$scratch/untyped_test.py"

if found=$("$lint" "$scratch"); then
  echo "lint passes scripts with faults" >&2
  exit 1
fi
for fault in SC2086 'unused:2:1: F401' 'untyped.py:1: error'; do
  [[ $found == *"$fault"* ]] || { echo "lint overlooks $fault in: $found" >&2 && exit 1; }
done
[[ $found != *untyped_test.py* ]] || { echo "lint asks for types in a test" >&2 && exit 1; }
