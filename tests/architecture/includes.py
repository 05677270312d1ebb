#!/usr/bin/env python3
"""Checks the #include lines of a tree against the tables of docs/architecture.md.

Usage: includes.py ROOT

A row of a table with the column "Uses" names parts in its first cell: folders, or single files. A file belongs to the
innermost part that holds it, and may include from that part, from those in "Uses", and from what they use in turn.
Within a part, no two subfolders may need each other.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

PAGE = "docs/architecture.md"
ENDINGS = {".cpp", ".hpp", ".c", ".h", ".g4"}
# They are no part of the product, and may include anything.
OUTSIDE = {"tests", "scripts", "examples"}

Graph = dict[str, set[str]]


class Include(NamedTuple):
    file: str
    line: int
    header: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: includes {self.header}"


def documented(page: str, heading: str) -> Graph:
    """From the paths in the first column to those under the heading, in every table that has it."""
    arrows: Graph = {}
    column = None
    for line in page.splitlines():
        cells = [cell.strip() for cell in line.split("|")[1:-1]]
        if not line.startswith("|"):
            column = None
        elif heading in cells:
            column = cells.index(heading)
        elif column is not None:
            for part in re.findall(r"`([^`]+)`", cells[0]):
                arrows[part] = set(re.findall(r"`([^`]+)`", cells[column]))
    return arrows


def source_files(root: Path) -> Iterator[Path]:
    for folder in sorted(root.iterdir()):
        is_build = (folder / "CMakeCache.txt").exists() or folder.name.startswith("build")
        if folder.is_dir() and not is_build and folder.name not in OUTSIDE and not folder.name.startswith("."):
            yield from (each for each in sorted(folder.rglob("*")) if each.suffix in ENDINGS)


def includes_of(root: Path) -> Iterator[Include]:
    """Only those of the tree's own files, however their paths are written."""
    for file in source_files(root):
        for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1):
            if found := re.match(r'\s*#\s*include\s*(["<])([^">]+)', line):
                folders = [file.parent, root] if found[1] == '"' else [root]
                header = next((path for each in folders if (path := (each / found[2]).resolve()).is_file()), None)
                if header is not None and header.is_relative_to(root):
                    yield Include(str(file.relative_to(root)), number, str(header.relative_to(root)))


def reachable(graph: Graph, start: str) -> set[str]:
    """By one arrow or more."""
    found: set[str] = set()
    waiting = [start]
    while waiting:
        new = graph.get(waiting.pop(), set()) - found
        found |= new
        waiting += new
    return found


def part_of(path: str, parts: Iterable[str]) -> str:
    """Empty if there is none."""
    holders = (part for part in parts if part == path or (part.endswith("/") and path.startswith(part)))
    return max(holders, key=len, default="")


def faults_of_the_page(root: Path, uses: Graph) -> Iterator[str]:
    for part, used in uses.items():
        if not (root / part).exists():
            yield f"{PAGE}: there is no {part}"
        if part in reachable(uses, part):
            yield f"{PAGE}: {part} uses itself by way of others"
        for other in sorted(used - uses.keys()):
            yield f"{PAGE}: {part} uses {other}, which has no row"


def wrong_directions(includes: list[Include], uses: Graph) -> Iterator[str]:
    for each in includes:
        own, other = part_of(each.file, uses), part_of(each.header, uses)
        if not own:
            yield f"{each}, but lies in no part of {PAGE}"
        elif other != own and other not in reachable(uses, own):
            yield f"{each}, but {own} does not use {other or 'that folder'}"


def circles(includes: list[Include], uses: Graph) -> Iterator[str]:
    """Among the subfolders of each folder, also by way of the files that lie beside them."""
    arrows: dict[tuple[str, str], Include] = {}
    for each in includes:
        if part_of(each.file, uses) == part_of(each.header, uses):
            file, header = each.file.split("/"), each.header.split("/")
            depth = next((at for at, (one, other) in enumerate(zip(file, header)) if one != other), 0)
            one, other = ("/".join(path[: depth + 1]) + "/" * (len(path) > depth + 1) for path in (file, header))
            arrows.setdefault((one, other), each)
    graph: Graph = defaultdict(set)
    for one, other in arrows:
        graph[one].add(other)
    for (one, other), example in arrows.items():
        circle = {node for node in reachable(graph, other) if one in reachable(graph, node)}
        folders = sorted(node for node in circle if node.endswith("/"))
        if one in circle and len(folders) > 1:
            yield f"{example}, in a circle of {', '.join(folders)}"


def faults_of(root: Path) -> list[str]:
    page = (root / PAGE).read_text(encoding="utf-8")
    uses = documented(page, "Uses")
    includes = list(includes_of(root))
    return [
        *([] if includes else [f"{root}: no file includes another"]),
        *faults_of_the_page(root, uses),
        *wrong_directions(includes, uses),
        *circles(includes, uses),
    ]


if __name__ == "__main__":
    sys.exit("\n".join(faults_of(Path(sys.argv[1]).resolve())) or 0)
