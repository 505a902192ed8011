#!/usr/bin/env python3
"""Holds the source to the map in docs/internals/code-map.md, and the manual to its index and its links."""
import pathlib
import posixpath
import re
import unittest

ROOT = pathlib.Path(__file__).resolve().parent.parent
MAP = "docs/internals/code-map.md"
LAYERED = ("impl", "support", "reports", "baselines", "props", "bench", "cli")
SYSTEM_HEADERS = re.compile(r"[a-z_]+|(immintrin|cpuid|arm_neon|pthread|unistd|sys/\w+|asm/hwcap)\.h")


def files(*patterns):
    return {path.relative_to(ROOT).as_posix(): path.read_text() for pattern in patterns for path in ROOT.glob(pattern)}


def folder_of(path, folders):
    return next((folder for folder in folders if path.startswith(folder)), None)


def is_test(path):
    return bool(re.search(r"_test\.cpp$|/(testing|samples|fuzz)/", path))


def objection(source, target, folders):
    """Why a file in one folder of the map may not include one in another, or None."""
    tops = {source.split("/")[0], target.split("/")[0]}
    if folders.index(target) > folders.index(source):
        return "it is lower in the map"
    if tops == {"props", "bench"}:
        return "props/ and bench/ never include each other"
    if "impl" in tops and len(tops) == 2 and tops <= {"impl", "support", "reports"}:
        return "support/ and reports/ know nothing of the library"
    if source.startswith(("baselines/", "props/", "bench/")) and target.startswith("reports/"):
        if target != "reports/results/" and (source, target) != ("bench/gate/", "reports/gate/"):
            return "experiments see only reports/results/"
    return None


def layout_faults(sources, folders):
    faults = [f"{folder} is in the map, but has no source" for folder in folders
              if not any(path.startswith(folder) for path in sources)]
    for path, text in sources.items():
        home = folder_of(path, folders)
        if not home:
            faults.append(f"{path} is in no folder of the map")
            continue
        for name in re.findall(r'^\s*#\s*include\s*[<"](.+?)[>"]', text, re.M):
            beside = posixpath.normpath(posixpath.join(posixpath.dirname(path), name))
            target = next((each for each in (beside, name, "impl/" + name) if each in sources), None)
            if target is None:
                if home == "impl/" and not is_test(path) and not SYSTEM_HEADERS.fullmatch(name):
                    faults.append(f"{path} includes {name}: the library needs only the standard library")
            elif is_test(target) and not is_test(path):
                faults.append(f"{path} includes {name}: it is for tests")
            elif folder_of(target, folders) and (reason := objection(home, folder_of(target, folders), folders)):
                faults.append(f"{path} includes {name}: {reason}")
    return faults


def prose(markdown):
    return re.sub(r"^```.*?^```", "", markdown, flags=re.M | re.S)


def anchors(markdown):
    headings = re.findall(r"^#+ (.+)", prose(markdown), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page, markdown):
    """The file and the anchor of each link that stays within the project."""
    for link in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(markdown))):
        if "://" not in link:
            name, _, anchor = link.partition("#")
            yield posixpath.normpath(posixpath.join(posixpath.dirname(page), name)) if name else page, anchor


def manual_faults(pages):
    indexed = {target for target, _ in links("docs/README.md", pages["docs/README.md"])}
    faults = [f"{page} is not in the index" for page in pages if page not in indexed and "README" not in page]
    for page, markdown in pages.items():
        for target, anchor in links(page, markdown):
            if target not in pages and not (ROOT / target).exists():
                faults.append(f"{page} links to {target}, which does not exist")
            elif anchor and anchor not in anchors(pages.get(target, "")):
                faults.append(f"{page} links to {target}#{anchor}, which is no heading there")
        for path in re.findall(rf"`((?:{'|'.join(LAYERED)}|cmake|\.ci)/[\w./]*)`", prose(markdown)):
            if not (ROOT / path).exists():
                faults.append(f"{page} names {path}, which does not exist")
    return faults


class Layout(unittest.TestCase):
    maxDiff = None
    folders = re.findall(r"^\| `([\w/]+/)` \|", (ROOT / MAP).read_text(), re.M)
    sources = files(*(f"{top}/**/*.{ending}" for top in LAYERED for ending in ("hpp", "cpp")))

    def test_the_source_follows_the_map(self):
        self.assertEqual(layout_faults(self.sources, self.folders), [])

    def test_each_kind_of_fault_is_seen(self):
        for path, include, reason in [
            ("support/planted.cpp", '"reports/results/result.hpp"', "lower in the map"),
            ("bench/machine/deep/planted.hpp", '"../../timing/turn.hpp"', "lower in the map"),
            ("bench/keys/planted.cpp", '"props/check/check.hpp"', "never include each other"),
            ("bench/plans/planted.cpp", '"reports/views/document.hpp"', "see only reports/results/"),
            ("reports/views/planted.cpp", "<kwise/flat_map.hpp>", "nothing of the library"),
            ("impl/kwise/planted.hpp", "<fmt/format.h>", "only the standard library"),
            ("cli/planted.cpp", '"support/testing/refusal.hpp"', "for tests"),
            ("reports/planted.cpp", "<vector>", "in no folder"),
        ]:
            with self.subTest(path):
                faults = layout_faults({**self.sources, path: f"#include {include}\n"}, self.folders)
                self.assertTrue([fault for fault in faults if fault.startswith(path) and reason in fault])
        self.assertIn("bench/gone/ is in the map, but has no source",
                      layout_faults(self.sources, self.folders + ["bench/gone/"]))


class Manual(unittest.TestCase):
    maxDiff = None
    pages = files("README.md", "docs/**/*.md")

    def test_every_page_is_indexed_and_every_link_leads_somewhere(self):
        self.assertEqual(manual_faults(self.pages), [])

    def test_each_kind_of_fault_is_seen(self):
        planted = {**self.pages, "docs/planted.md": "[a](gone.md), [b](terms.md#gone), [c](terms.md#draw), `cli/gone`"}
        self.assertEqual(len([fault for fault in manual_faults(planted) if fault.startswith("docs/planted.md")]), 4)


if __name__ == "__main__":
    unittest.main()
