# shellcheck shell=bash disable=SC2034
# The Debian packages that kwise needs, and how to get them. Sourced by ./run and .ci/run.

command_packages=(g++ cmake ninja-build pkg-config libabsl-dev libbenchmark-dev libboost1.81-dev libcli11-dev
  libfmt-dev libjs-chart.js libxxhash-dev nlohmann-json3-dev ieee-data wamerican)
reader_packages=(clang-16 llvm-16-dev)
test_packages=("${command_packages[@]}" "${reader_packages[@]}" libgmock-dev libgtest-dev libmurmurhash-dev
  librapidcheck-dev libwyhash-dev chromium git python3)
deb_packages=("${command_packages[@]}" "${reader_packages[@]}" librapidcheck-dev dpkg-dev file)
ci_packages=("${test_packages[@]}" clang-format-16 clang-tidy-16 googletest g++-aarch64-linux-gnu qemu-user dpkg-dev
  file robin-map-dev rustc flake8 mypy shellcheck)
fuzz_packages=("${command_packages[@]}" clang-16 libclang-rt-16-dev llvm-16)

say() { echo "run: $*" >&2; }

# Exit code 1 would read as kwise's "refuted" or "regressed".
fail() {
  say "$@"
  exit 2
}

has_command() { command -v "$1" >/dev/null; }
has_apt() { has_command apt-get && has_command dpkg-query; }

missing_packages() {
  local installed package any_boost=$'\ninstalled libboost1[.][0-9]+-dev\n'
  installed=$'\n'$(dpkg-query --show --showformat '${db:Status-Status} ${Package}\n')$'\n'
  for package in "$@"; do
    # Versions of Boost conflict with each other, so any that is there stays.
    [[ $package == libboost* && $installed =~ $any_boost ]] && continue
    [[ $installed == *$'\n'"installed $package"$'\n'* ]] || echo "$package"
  done
}

# Whether the arguments of kwise ask it to read a source file, which takes the reader's packages.
reads_source() {
  local word found=1
  for word in "$@"; do
    [[ $word != --black-box && $word != --exec ]] || return 1
    [[ ! $word =~ \.(c|cc|cpp|cxx)$ ]] || found=0
  done
  [[ " $* " == *" check "* ]] && return $found
}

# Installs those of the given packages that are missing, and never removes one. Does nothing without apt.
install_packages() {
  if [[ -n ${KWISE_NO_INSTALL:-} ]] || ! has_apt; then return; fi
  local missing as_root=(env DEBIAN_FRONTEND=noninteractive)
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} > 0)) || return 0

  local by_hand="as root, run: apt-get update && apt-get install ${missing[*]}
     To build with what is there instead, set KWISE_NO_INSTALL=1."
  if [[ $(id -u) == 0 ]]; then
    say "installing ${missing[*]}"
  elif has_command sudo; then
    say "using sudo to install ${missing[*]}"
    as_root=(sudo "${as_root[@]}")
    sudo true || fail "sudo was refused; $by_hand"
  else
    fail "packages are missing, and there is no sudo; $by_hand"
  fi

  local install=("${as_root[@]}" apt-get install --yes --no-remove --no-install-recommends)
  # One unreachable source fails the update, though the others may have all that is needed.
  "${as_root[@]}" apt-get update >&2 </dev/null || say "apt-get update failed; trying the lists that are there"
  "${install[@]}" "${missing[@]}" >&2 </dev/null || fail "the packages could not be installed; $by_hand"
  if [[ -n $(missing_packages mold) ]]; then
    say "installing mold, which is optional"
    "${install[@]}" mold >&2 </dev/null || say "going on without mold; linking will be slower"
  fi
}
