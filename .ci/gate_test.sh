#!/usr/bin/env bash
# gate_test.sh KWISE AWKWARD_BENCHMARKS
#
# Runs .ci/gate against refs of a small local repository. Its "build" is a script that gates with the real kwise, and
# whose one benchmark reports the time in the file `cost`.
set -euo pipefail

export real_kwise=$1 benchmarks=$2
here=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$scratch/a repository"/{.ci,cmake,baselines}
cd "$scratch/a repository"
cp "$here/gate" .ci/
cp "$here/../cmake/packages.sh" cmake/

cat >run <<'END'
#!/usr/bin/env bash
folder=build cost=cost
[[ $1 != package ]] || folder=build-package
cd "$(dirname "$0")" || exit
[[ $1 != package || ! -e plain-cost ]] || cost=plain-cost
mkdir -p $folder && cp $cost $folder/cost && cp kwise.sh $folder/kwise
END
cat >kwise.sh <<'END'
#!/usr/bin/env bash
[[ $1 == gate ]] || exec "$benchmarks" "$(<"${0%/*}/cost")" "$@"
[[ $2 != *.json ]] || { echo "counts gave $(<"$2")" >"$4" && exit "$(<"$2")"; }
exec "$real_kwise" "$@"
END
chmod +x run kwise.sh
echo 0 >baselines/counts.json

commit() { git add -A . ':!build' ':!build-package' && git -c user.name=test -c user.email=test@example.invalid commit -qm "$1" && git tag "$1"; }

# expect CODE TEXT ARGS...
expect() {
  local code=0
  .ci/gate "${@:3}" --filter '^same/' --budget 1h >../output 2>&1 || code=$?
  [[ $code == "$1" ]] && grep -q -- "$2" ../output && return
  cat ../output
  echo "expected exit code $1 and '$2' from .ci/gate ${*:3}, but the code was $code"
  exit 1
}

git init -q
commit unbuildable
echo 1 >cost && commit quick
echo 2 >cost && commit slow

expect 1 slower quick --markdown ../summary.md
grep -q slower ../summary.md
expect 0 unchanged slow
echo 1 >cost # the head is the checkout, with what is not committed
expect 0 faster HEAD
echo 3 >plain-cost
expect 1 'did not pass: Times, at a plain -O2' quick
rm plain-cost
echo 1 >baselines/counts.json
expect 1 'did not pass: Exact counts' quick --markdown=../summary.md
grep -q 'counts gave 1' ../summary.md
expect 2 'the base does not build' unbuildable
expect 2 'is no commit' '--output=x'
