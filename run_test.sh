#!/usr/bin/env bash
# Tests ./run in a scratch checkout. Its PATH holds only harmless tools and stand-ins that log their calls, so nothing
# is installed or compiled. `run_test.sh NAME` runs the function test_NAME.
# shellcheck disable=SC2016  # the stand-ins' bodies are expanded when they run
set -euo pipefail

source_dir=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
# shellcheck source=cmake/packages.sh
source "$source_dir/cmake/packages.sh"
scratch=$(readlink -f "$(mktemp -d)")
trap 'rm -rf "$scratch"' EXIT
checkout="$scratch/my checkout"

script() { printf '#!%s\n%s\n' "$BASH" "$2" >"$1"; }

# stand_in NAME BODY: it fails instead if its call matches the pattern in the file `failing`.
stand_in() {
  script "$scratch/bin/$1" "echo \"$1 \$*\" >>\"\$S/calls\"
    if read -r pattern <\"\$S/failing\" && [[ \"$1 \$*\" =~ \$pattern ]]; then exit 1; fi
    $2"
}

set_up() {
  mkdir -p "$scratch"/{bin,caller} "$checkout"/{cmake,props/faults}
  cp "$source_dir/run" "$checkout"
  cp "$source_dir/cmake/packages.sh" "$checkout/cmake"
  cd "$scratch"
  : >failing
  echo 0 >user
  echo avx2 >cpu
  printf '%s\n' "${test_packages[@]}" mold >installed
  script bin/id 'echo "$(<"$S/user")"'
  script bin/nproc 'echo 3'
  script bin/c++ 'echo "$(<"$S/cpu")"'
  script bin/dpkg-query 'sed "s/^/installed /" "$S/installed"; echo "config-files libfmt-dev"'
  script kwise 'echo "kwise in $PWD:" "$#" "$@" $(read -r line; echo "$line"); exit "${KWISE_EXIT:-0}"'
  script "$checkout/props/faults/run" 'echo faults "$@"'
  stand_in sudo 'echo "sudo speaks" >&2; "$@"'
  stand_in ctest 'echo tested'
  stand_in cpack 'echo chatter; : >"$4/new.deb"'
  stand_in apt-get 'echo chatter; read -r; printf "%s\n" "$@" >>"$S/installed"'
  stand_in cmake 'echo chatter; read -r
    if [[ $* == *"--preset package"* ]]; then exit; fi
    if [[ $1 == --build ]]; then exec cp "$S/kwise" build; fi
    printf "%s\n" "CMAKE_HOME_DIRECTORY:INTERNAL=$PWD" "KWISE_BUILD_TESTS:BOOL=${3#*=}" >build/CMakeCache.txt
    : >build/build.ninja
    if [[ $3 == *=ON ]]; then : >build/CTestTestfile.cmake; fi'
  chmod +x bin/* kwise "$checkout/props/faults/run"
  mapfile -t tools < <(command -v bash cksum cp dirname env flock mkdir readlink rm sed sort)
  ln -s "${tools[@]}" bin
}

uninstall() { for package in "$@"; do sed -i "/^$package\$/d" installed; done; }

# run_expecting CODE [NAME=VALUE...] -- ARGS: leaves the files out, err and calls.
run_expecting() {
  local expected=$1 settings=() code=0
  while shift && [[ $1 != -- ]]; do settings+=("$1"); done
  : >calls
  (cd caller && env -i S="$scratch" PATH="$scratch/bin" "${settings[@]}" "$checkout/run" "${@:2}") \
    <<<input >out 2>err || code=$?
  [[ $code == "$expected" ]] || unmet "exit code $expected, not $code"
}

unmet() {
  echo "expected $1"
  tail -n +1 out err calls
  exit 1
}
has() { grep -qE -- "$2" "$1" || unmet "'$2' in $1"; }
lacks() { if grep -qE -- "$2" "$1"; then unmet "no '$2' in $1"; fi; }

test_hands_over_folder_arguments_input_and_exit_code() {
  uninstall cmake
  run_expecting 1 KWISE_EXIT=1 -- check 'my hash.c'
  [[ $(<out) == "kwise in $scratch/caller: 2 check my hash.c input" ]] || unmet "only kwise's own output"
  has calls '^cmake --preset default -DKWISE_BUILD_TESTS=OFF$'
  has calls '^cmake --build .*--target kwise_and_reader '
}

test_only_builds_when_nothing_has_changed() {
  run_expecting 0 -- list
  run_expecting 0 -- list
  has calls '^cmake --build'
  lacks calls '^(apt-get|sudo|cmake --preset)'
}

test_updates_then_installs_only_what_the_command_lacks() {
  uninstall libfmt-dev wamerican chromium libgtest-dev
  run_expecting 0 -- list
  [[ $(head -n 1 calls) == 'apt-get update' ]] || unmet "an update first"
  has calls '^apt-get install .*--no-remove .*-recommends libfmt-dev wamerican$'
  lacks calls 'sudo|chromium|gtest'
}

test_adds_the_tests_to_the_same_build() {
  uninstall chromium
  run_expecting 0 -- list
  touch "$checkout/build/object"
  run_expecting 0 -- test -R 'a b'
  has calls '^apt-get install .* chromium$'
  has calls 'BUILD_TESTS=ON$'
  has calls '--target all '
  has calls '^ctest --preset default --parallel 3 -R a b$'
  [[ -e $checkout/build/object ]] || unmet "the build to be kept"
  run_expecting 0 -- list
  lacks calls '^cmake --preset'
}

test_installs_the_reader_only_to_check_a_source_file() {
  uninstall clang-16 llvm-16-dev
  for words in 'report --family hash.c' 'check poly5' 'check hash.so' 'check hash.c --black-box'; do
    # shellcheck disable=SC2086
    run_expecting 0 -- $words
    lacks calls 'apt-get|reader'
    has calls '--target kwise '
  done
  stand_in clang-16 :
  chmod +x bin/clang-16
  run_expecting 0 -- check 'my hash.cc' --claim universal
  has calls '^apt-get install .* clang-16 llvm-16-dev$'
  has calls '^cmake --preset'
  has calls '--target kwise_and_reader '
  echo KWISE_LLVM_LIBRARY:FILEPATH=/lib/libLLVM.so >>"$checkout/build/CMakeCache.txt"
  run_expecting 0 -- check hash.c
  lacks calls '^(apt-get|cmake --preset)'
}

test_checks_a_source_file_even_if_the_reader_cannot_be_installed() {
  uninstall clang-16
  echo 1000 >user
  rm bin/sudo
  run_expecting 0 -- check hash.c
  has err 'apt-get install clang-16$'
  has err 'going on without Clang'
  has out ' check hash.c '
}

test_keeps_an_older_boost() {
  uninstall libboost1.81-dev
  echo libboost1.74-dev >>installed
  run_expecting 0 -- list
  lacks calls apt-get
  uninstall libboost1.74-dev
  run_expecting 0 -- list
  has calls '^apt-get install .* libboost1.81-dev$'
}

test_says_so_before_using_sudo() {
  echo 1000 >user
  uninstall cmake
  run_expecting 0 -- list
  [[ $(head -n 1 err) == 'run: using sudo to install cmake' ]] || unmet "the notice first"
  has calls '^sudo .*apt-get install .* cmake$'
}

test_lists_the_packages_without_root() {
  echo 1000 >user
  uninstall cmake ieee-data
  echo ^sudo >failing
  run_expecting 2 -- list
  has err 'sudo was refused.*apt-get install cmake ieee-data$'
  rm bin/sudo
  run_expecting 2 -- list
  has err 'no sudo.*apt-get install cmake ieee-data$'
  lacks calls .
  run_expecting 0 KWISE_NO_INSTALL=1 -- list
}

test_lists_the_packages_elsewhere_than_debian() {
  rm bin/apt-get bin/dpkg-query
  echo ^cmake >failing
  run_expecting 2 -- list
  has err 'not Debian.* libabsl-dev '
  : >failing
  run_expecting 0 -- list
}

test_does_without_mold_but_not_without_a_library() {
  uninstall mold cmake
  echo 'install.* mold' >failing
  run_expecting 0 -- list
  has err 'without mold'
  run_expecting 0 -- list
  lacks calls apt-get
  uninstall libabsl-dev
  echo install >failing
  run_expecting 2 -- list
  has err 'could not be installed.* libabsl-dev$'
}

test_starts_afresh_on_another_cpu() {
  run_expecting 0 -- list
  touch "$checkout/build/object"
  echo avx512 >cpu
  run_expecting 0 -- list
  [[ ! -e $checkout/build/object ]] || unmet "the old build to be gone"
  has calls '^cmake --preset'
  run_expecting 0 -- list
  lacks err 'from scratch'
}

test_starts_afresh_in_a_moved_checkout() {
  run_expecting 0 -- list
  mv "$checkout" moved
  checkout=$scratch/moved
  run_expecting 0 -- list
  has err 'has moved'
  has "$checkout/build/CMakeCache.txt" '/moved$'
}

test_never_runs_an_old_program_after_a_failed_build() {
  run_expecting 0 -- list
  echo 'cmake --build' >failing
  run_expecting 2 -- list
  lacks out .
}

test_passes_on_cmake_arguments_and_faults() {
  run_expecting 0 'KWISE_CMAKE_ARGS=-DA=1 -DB=2' -- test
  has calls 'BUILD_TESTS=ON -DA=1 -DB=2$'
  run_expecting 0 -- faults --list
  has out '^faults --list$'
}

test_makes_a_package_in_its_own_build_and_prints_only_its_path() {
  mkdir "$checkout/build-package"
  touch "$checkout/build-package/old.deb"
  run_expecting 0 -- package
  [[ $(<out) == "$checkout/build-package/new.deb" ]] || unmet "only the new package's path"
  has calls '^apt-get install .* dpkg-dev file$'
  has calls '^cmake --build --preset package '
  lacks calls 'preset default'
  echo ^cpack >failing
  run_expecting 2 -- package
  lacks out .
}

set_up
"test_${1:?give the name of a test}"
