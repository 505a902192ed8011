#!/usr/bin/env python3
"""workflow_test.py KWISE: runs the shell steps of benchmark-gate.yml on a small project, as GitHub would.

The two checkouts are made here, and apt-get is a stand-in, as the packages are those of our own build.
"""
import os
import pathlib
import re
import subprocess
import sys
import tempfile
import textwrap
import unittest

WORKFLOW = (pathlib.Path(__file__).parent / "benchmark-gate.yml").read_text()
KWISE = os.path.abspath(sys.argv.pop(1))

PROJECT = """cmake_minimum_required(VERSION 3.16)
project(sample CXX)
find_package(benchmark REQUIRED)
add_executable(benchmarks main.cpp)
target_link_libraries(benchmarks benchmark::benchmark_main)
"""
SOURCE = """#include <benchmark/benchmark.h>
static void work(benchmark::State& state) { for (auto _ : state) state.SetIterationTime(%d); }
BENCHMARK(work)->UseManualTime();
"""


def write(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)


def run_job(base_cost, head_cost):
    """The names of the steps that failed, and the job's summary."""
    with tempfile.TemporaryDirectory(suffix=" job") as name:
        folder = pathlib.Path(name)
        write(folder / "bin/apt-get", "#!/bin/sh\n")
        write(folder / "kwise/run", f'#!/bin/sh\nexec "{KWISE}" "$@"\n')
        write(folder / "head/CMakeLists.txt", PROJECT)
        git = ["git", "-C", folder / "head", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for cost in base_cost, head_cost:
            write(folder / "head/main.cpp", SOURCE % cost)
            for command in ["init", "-q"], ["add", "."], ["commit", "-qm", "change", "--allow-empty"]:
                subprocess.run(git + command, check=True)
        variables = dict(os.environ, PATH=f"{folder}/bin:{os.environ['PATH']}", GITHUB_STEP_SUMMARY=f"{folder}/summary",
                         **dict(re.findall(r"^  ([A-Z_]+): (\S+)", WORKFLOW, re.M)))
        failed = []
        steps = re.findall(r"- name: (.+)\n( +if: always\(\)\n)? +run: \|\n((?: {10}.*\n)+)", WORKFLOW)
        for step, always, script in steps:
            command = ["bash", "-e", "-o", "pipefail", "-c", textwrap.dedent(script)]
            if (always or not failed) and subprocess.run(command, cwd=folder, env=variables).returncode != 0:
                failed.append(step)
        return failed, (folder / "summary").read_text()


class WorkflowTest(unittest.TestCase):
    def test_a_slowdown_fails_and_is_in_the_summary(self):
        failed, summary = run_job(1, 2)
        self.assertEqual(failed, ["Gate"])
        self.assertIn("The gate fails: 1 slower", summary)

    def test_equal_code_passes(self):
        failed, summary = run_job(1, 1)
        self.assertEqual(failed, [])
        self.assertIn("The gate passes", summary)


unittest.main()
