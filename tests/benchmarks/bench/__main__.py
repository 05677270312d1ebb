"""The command line of scripts/bench."""

import argparse
import shlex
import sys
import tempfile
from pathlib import Path

from . import build, latency, recorder, scaling, scan, start_up
from .contestants import WORKLOADS, Peer
from .processes import Failure, note
from .scan_timing import Effort

ROOT = Path(__file__).resolve().parents[3]


def named_command(text: str) -> tuple[str, str]:
    name, _, command = text.partition("=")
    if not name or "/" in name or not shlex.split(command):
        raise argparse.ArgumentTypeError(f"'{text}' is not NAME=COMMAND")
    if name in ("Takt", "gcc", "clang"):
        raise argparse.ArgumentTypeError(f"the name '{name}' is taken")
    return name, command


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def chosen(names: list[str], known: tuple[str, ...]) -> list[str]:
    for name in names:
        if name not in known:
            raise Failure(f"there is no '{name}'; there are {', '.join(known)}")
    return names or list(known)


def run_scan(options: argparse.Namespace, folder: Path) -> None:
    names = chosen(options.names, (*WORKLOADS, "scaling"))
    runs, builds = dict(options.peer), dict(options.peer_build)
    if unused := builds.keys() - runs.keys():
        raise Failure(f"--peer-build {min(unused)} has no --peer of that name")
    peers = [Peer(name, command, builds.get(name)) for name, command in runs.items()]
    effort = Effort(options.milliseconds / 1000, options.repeats)
    flags = shlex.split(options.build_options)
    if results := [
        scan.measure(options.takt, flags, name, peers, effort, folder) for name in names if name in WORKLOADS
    ]:
        scan.report(results, peers)
    if "scaling" in names:
        scaling.measure(options.takt, flags, effort, folder)


def run_build(options: argparse.Namespace, folder: Path) -> None:
    sources = [build.write_source(name, folder) for name in options.names or build.USUAL_SOURCES]
    build.measure(options.takt, shlex.split(options.build_options), sources, dict(options.peer), options.repeats)


def run_sources(options: argparse.Namespace, _: Path) -> None:
    options.folder.mkdir(parents=True, exist_ok=True)
    for name in options.names or build.USUAL_SOURCES:
        print(build.write_source(name, options.folder))


def run_latency(options: argparse.Namespace, folder: Path) -> None:
    latency.measure(options.takt, options.seconds, not options.unpinned, folder)


def run_recorder(options: argparse.Namespace, folder: Path) -> None:
    recorder.measure(options.takt, options.seconds, folder)


def run_start_up(options: argparse.Namespace, folder: Path) -> None:
    start_up.measure(options.takt, folder)


def run_verify(options: argparse.Namespace, folder: Path) -> None:
    scan.verify(options.takt, WORKLOADS, folder)


def parser() -> argparse.ArgumentParser:
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument(
        "--takt", type=Path, default=ROOT / "build/bin/takt", metavar="PATH", help="the program to measure"
    )
    common.add_argument("--keep", type=Path, metavar="FOLDER", help="work in this folder, and leave the files there")
    result = argparse.ArgumentParser(prog="scripts/bench", description="Measures Takt, and prints Markdown tables.")
    commands = result.add_subparsers(required=True, metavar="COMMAND")

    def add_peer_option(command: argparse.ArgumentParser, flag: str, description: str) -> None:
        command.add_argument(
            flag, type=named_command, action="append", default=[], metavar="NAME=COMMAND", help=description
        )

    command = commands.add_parser("scan", parents=[common], help="scan times, beside C")
    command.set_defaults(action=run_scan)
    command.add_argument("names", nargs="*", metavar="WORKLOAD", help=", ".join((*WORKLOADS, "scaling")))
    command.add_argument("--milliseconds", type=positive, default=300, metavar="N", help="of each run, at least (300)")
    command.add_argument("--repeats", type=positive, default=5, metavar="N", help="runs of each program (5)")
    command.add_argument("--build-options", default="", metavar="TEXT", help="for takt build")
    add_peer_option(command, "--peer", "runs {source} for {scans} scans of 10 ms, and prints main.checksum last")
    add_peer_option(command, "--peer-build", "first builds {source} into {folder}, which --peer can name too")

    sources = "SHAPE-SIZE; without any: " + ", ".join(build.USUAL_SOURCES)
    command = commands.add_parser("build", parents=[common], help="time and memory of takt build and takt check")
    command.set_defaults(action=run_build)
    command.add_argument("names", nargs="*", metavar="SOURCE", help=sources)
    command.add_argument("--repeats", type=positive, default=3, metavar="N", help="runs of each quick command (3)")
    command.add_argument("--build-options", default="", metavar="TEXT", help="for takt build")
    add_peer_option(command, "--peer", "builds {source} into {folder}")

    command = commands.add_parser("sources", help="only write the sources that 'build' uses")
    command.set_defaults(action=run_sources, keep=None)
    command.add_argument("folder", type=Path, metavar="FOLDER")
    command.add_argument("names", nargs="*", metavar="SOURCE", help=sources)

    command = commands.add_parser("latency", parents=[common], help="a 1 ms task beside cyclictest; needs root")
    command.set_defaults(action=run_latency)
    command.add_argument("--seconds", type=positive, default=60, metavar="N", help="of each of the two runs (60)")
    command.add_argument("--unpinned", action="store_true", help="let the kernel choose the processor of each")

    command = commands.add_parser("recorder", parents=[common], help="what the flight recorder costs a 1 ms task")
    command.set_defaults(action=run_recorder)
    command.add_argument("--seconds", type=positive, default=10, metavar="N", help="of each of the ten runs (10)")

    command = commands.add_parser("start-up", parents=[common], help="taktd's time to its first scan, and its memory")
    command.set_defaults(action=run_start_up)

    command = commands.add_parser(
        "verify", parents=[common], help="only compare each workload's checksum with its twin's"
    )
    command.set_defaults(action=run_verify)
    return result


def main() -> int:
    options = parser().parse_args()
    try:
        with tempfile.TemporaryDirectory(prefix="takt-bench-") as temporary:
            folder = (options.keep or Path(temporary)).resolve()
            folder.mkdir(parents=True, exist_ok=True)
            options.action(options, folder)
    except (Failure, OSError) as failure:
        note(f"error: {failure}")
        return 1
    return 0


sys.exit(main())
