#!/usr/bin/env python3
"""Runs the commands that README.md and the pages under docs/ show: docs_test.py KWISE [PAGE...]

A command is `kwise ...` or `./run ...` in code: inline, fenced or indented. A page must follow these conventions.

- Each page's commands run in order, in a scratch folder with copies of examples/ and baselines/counts.json. Any other
  file that one reads is made for it, by its ending: .c is a hash that is 2-independent and no more, .txt and .csv are
  integer keys, and .json is a small results file. The other arguments of `gate` are programs.
- The exit code must be 0, or for check, replay and gate also 1. A comment such as `# exit code 1` demands that code.
- Lines below `$ COMMAND` are its output, which must hold them in that order. `…` stands for anything. Such a command
  runs in full, so it must be short and not timed. Put a sample of timed output in a block of its own.
- Other commands are cut down. `check` gets --effort quick. The rest get Ctrl-C once they have accepted their arguments
  and begun to measure; if their output was redirected, the small results file then stands in for it.
- A command is not run if it has a PLACEHOLDER, needs a shell for more than && and >, stands in a block of another
  language, is a bare `kwise NAME` in a sentence, or follows `<!-- not run: REASON -->` with no blank line between.
  Its name and its flags must still be in the help.
- `./run` with test, faults, package, calibrate or audit is skipped, as those build. The log says what became of each.
"""
import dataclasses
import functools
import os
import pathlib
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time

ROOT = pathlib.Path(__file__).resolve().parent.parent
INVOCATION = re.compile(r"(?:^|[|;&']\s*|\$\(|: |^(?:\w+=\S+ )+)(?:(?:\S*/)?kwise|\./run) +(?=[a-z-])([^|;&)>#]*)")
HASH = "uint64_t kwise_hash(const uint64_t* s, uint64_t x) {\n" \
       "  return (((unsigned __int128)s[0] << 64 | s[1]) * x + ((unsigned __int128)s[2] << 64 | s[3])) >> 64;\n}\n"


class Failure(Exception):
    pass


@dataclasses.dataclass
class Shown:
    line: int
    text: str
    not_run: str = ""
    output: list = dataclasses.field(default_factory=list)


def code_in(markdown):
    """Each line of code on a page, with the output that is shown below it."""
    found, language, not_run, prompted = [], None, "", None
    markdown = re.sub(r"\\\n *(.*)", r"\1\n", markdown)
    for number, line in enumerate(markdown.splitlines(), 1):
        code = line.strip()
        if code.startswith("```"):
            language, prompted = code[3:] if language is None else None, None
        elif language is None and (not line.startswith("    ") or "`" in line):
            marker = re.fullmatch(r"<!-- not run: (.+) -->", code)
            not_run, prompted = marker[1] if marker else not_run if code else "", None
            for span in re.findall(r"`([^`]+)`", line):
                found.append(Shown(number, span, not_run or ("a name alone" if len(span.split()) == 2 else "")))
        elif code.startswith("$ "):
            prompted = Shown(number, code[2:], not_run)
            found.append(prompted)
        elif prompted:
            prompted.output.append(code)
        elif not code.startswith(("#", "//")):
            is_shell = language in (None, "", "sh", "bash", "console")
            found.append(Shown(number, code, not_run or ("" if is_shell else f"in {language}")))
    return [each for each in found if INVOCATION.search(each.text)]


@functools.cache
def printed_by(*arguments):
    done = subprocess.run([KWISE, *arguments], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise Failure(done.stderr)
    return done.stdout


def require_known_words(arguments):
    name = arguments.split()[0]
    if name.startswith("--benchmark_"):
        return
    if not name.startswith("-") and not re.search(rf"^ +{re.escape(name)} ", printed_by("--help"), re.M):
        raise Failure(f"there is no command {name}")
    usage = printed_by("--help") if name.startswith("-") else printed_by(name, "--help")
    for flag in re.findall(r"(?<![\w-])--[\w-]+", arguments):
        if flag not in re.findall(r"--[\w-]+", usage):
            raise Failure(f"there is no flag {flag}")


def small_results():
    return printed_by("probes", "poly5", "--slots", "2^8", "--effort", "quick", "--json")


def make_inputs(arguments, folder):
    column = arguments[arguments.index("--column") + 1] if "--column" in arguments else None
    keys = ([column] if column else []) + [str(7 * key) for key in range(1, 5000)]
    for before, argument in zip(arguments, arguments[1:]):
        is_positional = not before.startswith("-") and not argument.startswith("-")
        for name in argument.split(",") if is_positional or before in ("--keys", "--family") else []:
            path = folder / name
            if path.exists() or not path.resolve().is_relative_to(folder) or name.startswith("examples/"):
                continue
            content = {".c": HASH, ".txt": "\n".join(keys), ".csv": "\n".join(keys)}.get(path.suffix)
            if path.suffix == ".json":
                content = small_results()
            elif not content and arguments[0] == "gate":
                content = f'#!/bin/sh\nexec {shlex.quote(KWISE)} "$@"\n'
            if content:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(content)
                path.chmod(0o755)


def is_measuring(process):
    """kwise catches Ctrl-C only while it measures."""
    caught = re.search(r"SigCgt:\s*(\w+)", pathlib.Path(f"/proc/{process.pid}/status").read_text())[1]
    return int(caught, 16) >> (signal.SIGINT - 1) & 1


def run_kwise(arguments, folder, in_full):
    """The exit code, or None if it was stopped while measuring; its standard output; and its standard error."""
    if arguments[0] == "check" and not in_full:
        at = arguments.index("--effort") if "--effort" in arguments else len(arguments)
        arguments = arguments[:at] + ["--effort", "quick"] + arguments[at + 2:]
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        process = subprocess.Popen([KWISE, *arguments], cwd=folder, stdin=subprocess.DEVNULL, stdout=out, stderr=err)
        while not in_full and process.poll() is None and not is_measuring(process):
            time.sleep(0.02)
        stopping = not in_full and process.poll() is None
        if stopping:
            process.send_signal(signal.SIGINT)
        code = process.wait()
        out.seek(0)
        err.seek(0)
        return None if stopping and code in (130, -signal.SIGINT) else code, out.read(), err.read()


def require_output(shown, printed):
    at = 0
    for line in filter(None, shown):
        pattern = ".*?".join(" +".join(map(re.escape, part.split())) for part in line.split("…"))
        match = re.compile(rf"^ *{pattern} *$", re.M).search(printed, at)
        if not match:
            raise Failure(f"it does not print this line:\n{line}\nbut:\n{printed}")
        at = match.end() if pattern.strip(".*?") else at


def try_command(shown, folder):
    """Says what became of the command, or raises Failure."""
    invocations = INVOCATION.findall(shown.text)
    if re.search(r"\./run (test|faults|package|calibrate|audit)\b", shown.text):
        return "skipped: it builds"
    for arguments in invocations:
        require_known_words(arguments)
    unquoted = re.sub(r"'[^']*'|\"[^\"]*\"| #.*", "", shown.text)
    parts = [part.split() for part in unquoted.split("&&")]
    if shown.not_run:
        return "flags only: " + shown.not_run
    if re.search(r"(?<![\w-])[A-Z]+(?![\w-])|…|\.\.\.|\[", unquoted):
        return "flags only: it has a placeholder"
    if re.search(r"[|;$<(*]|\d>", unquoted) or any(part[0] not in ("kwise", "./run", "build/kwise") for part in parts):
        return "flags only: it needs a shell"

    demanded = re.search(r"# exit code (\d+)", shown.text)
    printed, codes = "", []
    for part in shown.text.split("&&"):
        command, _, redirected = part.partition(" > ")
        arguments = shlex.split(command, comments=True)[1:]
        make_inputs(arguments, folder)
        code, out, err = run_kwise(arguments, folder, in_full=bool(shown.output))
        allowed = [int(demanded[1])] if demanded else [None, 0] + [1] * (arguments[0] in ("check", "replay", "gate"))
        if code not in allowed:
            raise Failure(f"its exit code is {code}:\n{err}")
        if redirected:
            (folder / pathlib.Path(redirected.split()[0]).name).write_text(small_results() if code is None else out)
        printed += err + out
        codes.append("stopped while measuring" if code is None else f"exit code {code}")
    require_output(shown.output, printed)
    return ", ".join(codes) + (", output as shown" if shown.output else "")


def failures_in(name, markdown, log):
    failures = 0
    with tempfile.TemporaryDirectory() as scratch:
        folder = pathlib.Path(scratch).resolve()
        shutil.copytree(ROOT / "examples", folder / "examples")
        (folder / "baselines").mkdir()
        for baseline in ROOT.glob("baselines/*.json"):
            shutil.copy(baseline, folder / "baselines")
        for shown in code_in(markdown):
            try:
                outcome = try_command(shown, folder)
            except Failure as failure:
                outcome = f"FAILED: {failure}"
                failures += 1
            log(f"{name}:{shown.line}: {shown.text}\n    {outcome}")
    return failures


def faults_that_go_unseen():
    planted = ["`kwise probes poly5 --slot 2^8`", "`kwise probes FAMILY --slot N`", "`kwise probe`",
               "```sh\n./run bench --table flat \\\n  --op hti\n```", "    kwise list  # exit code 1",
               "```yaml\n- run: kwise check poly5 --clam universal\n```",
               "```console\n$ kwise check tabulation --claim 4-independent\nproved: …\n```"]
    return [page for page in planted if failures_in("planted", page, lambda line: None) != 1]


if __name__ == "__main__":
    KWISE = os.path.abspath(sys.argv[1])
    pages = [pathlib.Path(page) for page in sys.argv[2:]] or [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
    with tempfile.TemporaryDirectory() as cache:
        os.environ["XDG_CACHE_HOME"] = cache
        if unseen := faults_that_go_unseen():
            sys.exit(f"the test overlooks these planted faults: {unseen}")
        failed = sum(failures_in(page.name, page.read_text(), functools.partial(print, flush=True)) for page in pages)
    sys.exit(f"{failed} of the commands failed" if failed else 0)
