#!/usr/bin/env python3
"""Shows on small trees that includes.py finds what it is meant to."""

import tempfile
import unittest
from pathlib import Path

from includes import PAGE, faults_of

TABLE = """
| Folder | Uses |
|---|---|
| `low/` | |
| `middle/` | `low/` |
| `high/` | `middle/` |
| `high/stage/` | `low/` |
"""
FILES = {
    "low/a/a.hpp": "",
    "low/b/b.hpp": '#include "low/a/a.hpp"',
    "low/c/c.hpp": '#include "low/b/b.hpp"',
    "middle/m.hpp": "#include <vector>",
    "high/h.hpp": '#include "low/a/a.hpp"',
    "high/stage/s.hpp": "",
    "tests/t.cpp": '#include "high/h.hpp"',
}
CIRCLE = {"low/a/a.cpp": '#include "low/c/c.hpp"'}


def faults(files: dict[str, str], page: str = TABLE) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder).resolve()
        for name, text in {PAGE: page, **FILES, **files}.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(text, encoding="utf-8")
        return faults_of(root)


class Includes(unittest.TestCase):
    def test_the_arrows_and_what_follows_from_them_pass(self) -> None:
        self.assertEqual(faults({}), [])

    def test_an_include_against_an_arrow_fails_however_it_is_written(self) -> None:
        for line in '#include "middle/m.hpp"', "#  include <middle/m.hpp>", '#include "../middle/m.hpp"':
            found = faults({"low/x.cpp": "\n" + line})
            self.assertEqual(found, ["low/x.cpp:2: includes middle/m.hpp, but low/ does not use middle/"])

    def test_a_subfolder_with_a_row_has_only_its_own_arrows(self) -> None:
        self.assertEqual(len(faults({"high/stage/s.cpp": '#include "middle/m.hpp"\n#include "high/h.hpp"'})), 2)

    def test_a_folder_needs_a_row(self) -> None:
        self.assertIn("lies in no part", faults({"new/n.cpp": '#include "low/a/a.hpp"'})[0])

    def test_a_circle_is_shown_with_each_of_its_arrows(self) -> None:
        circles = [each.split(", in a circle of ")[1] for each in faults(CIRCLE)]
        self.assertEqual(circles, ["low/a/, low/b/, low/c/"] * 3)

    def test_the_page_may_have_no_circle_and_no_missing_folder(self) -> None:
        self.assertIn("uses itself", faults({}, TABLE.replace("| `low/` | |", "| `low/` | `high/` |"))[0])
        self.assertEqual(faults({}, TABLE + "| `gone/` | |\n"), [f"{PAGE}: there is no gone/"])


if __name__ == "__main__":
    unittest.main()
