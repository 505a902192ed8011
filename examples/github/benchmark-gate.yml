# Fails a pull request that makes a Google Benchmark program slower. Copy it to .github/workflows/, and set the three
# values under env. It builds and times both versions in one job, as times from two jobs cannot be compared.
name: Benchmark gate

on: pull_request

permissions:
  contents: read

env:
  KWISE_REPOSITORY: OWNER/kwise  # where you get kwise from
  BENCHMARK_TARGET: benchmarks   # your CMake target
  BENCHMARK_PROGRAM: benchmarks  # the program that it makes, relative to the build folder

jobs:
  gate:
    runs-on: ubuntu-latest
    container: debian:12
    defaults:
      run:
        shell: bash
    steps:
      - name: Install the tools
        run: |
          apt-get update
          apt-get install --yes --no-install-recommends ca-certificates git g++ cmake make libbenchmark-dev
      - uses: actions/checkout@v4
        with:
          path: head
          fetch-depth: 2
      - uses: actions/checkout@v4
        with:
          repository: ${{ env.KWISE_REPOSITORY }}
          path: kwise
      - name: Build kwise
        run: |
          kwise/run --version
      # The checkout is the pull request merged into its base, which is the first parent.
      - name: Build both versions
        run: |
          git -c safe.directory='*' -C head worktree add --detach ../base HEAD^
          for side in base head; do
            cmake -S "$side" -B "build-$side" -DCMAKE_BUILD_TYPE=Release
            cmake --build "build-$side" --target "$BENCHMARK_TARGET" --parallel "$(nproc)"
          done
      - name: Gate
        run: |
          kwise/run gate "build-base/$BENCHMARK_PROGRAM" "build-head/$BENCHMARK_PROGRAM" --markdown gate.md
      - name: Show the verdict
        if: always()
        run: |
          if [[ -e gate.md ]]; then cat gate.md >>"$GITHUB_STEP_SUMMARY"; fi
