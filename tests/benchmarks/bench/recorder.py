"""What the flight recorder costs a 1 ms task with 1 MB of variables and 1 kB of inputs that all change in each scan."""

import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from . import controller
from .processes import run
from .tables import duration, figure, print_table

ROUNDS = 5
CYCLE_SECONDS = 1e-3

PROGRAM = """PROGRAM Logger
VAR inputs AT %IB0 : ARRAY[0..999] OF USINT; table : ARRAY[0..249999] OF DINT; next : DINT; i : INT; END_VAR
  FOR i := 0 TO 999 DO
    table[next + i] := table[next + i] + inputs[i];
  END_FOR;
  next := (next + 1000) MOD 250000;
END_PROGRAM
CONFIGURATION bench
  TASK fast(INTERVAL := T#1ms, PRIORITY := 1);
  PROGRAM main WITH fast : Logger;
END_CONFIGURATION
"""
PLANT = """PROGRAM Noise
VAR inputs AT %IB0 : ARRAY[0..999] OF USINT; i : INT; END_VAR
  FOR i := 0 TO 999 DO
    inputs[i] := inputs[i] + 1;
  END_FOR;
END_PROGRAM
"""


@dataclass(frozen=True)
class Cost:
    """In seconds, but for the last."""

    scan: float
    scan_p99: float
    processor: float
    megabytes: float


def cost_of(takt: Path, is_enabled: bool, seconds: int, folder: Path) -> Cost:
    project = folder / "logger"
    project.mkdir(exist_ok=True)
    (project / "main.st").write_text(PROGRAM)
    (project / "plant.st").write_text(PLANT)
    settings = f'[simulation]\nplant = "plant.st"\n[recorder]\nenabled = {str(is_enabled).lower()}\n'
    (project / "takt.toml").write_text(settings)
    with controller.started(takt, folder / "logger-state") as plc:
        plc.load(project)
        scans, processor = plc.status()["tasks"][0]["scans"], plc.real_time_seconds()
        time.sleep(seconds)
        task = plc.status()["tasks"][0]
        processor = (plc.real_time_seconds() - processor) / (task["scans"] - scans)
        execution = task["execution_us"]
        cost = Cost(execution["mean"] / 1e6, execution["p99"] / 1e6, processor, plc.peak_megabytes())
        if is_enabled:
            # What was measured is a recording that replays.
            run([takt, "record", "save", "--plc", plc.state, "-o", folder / "logger.taktrec"])
            run([takt, "replay", folder / "logger.taktrec", "--last"])
        # So that the next controller does not resume it.
        run([takt, "stop", "--plc", plc.state])
        return cost


def measure(takt: Path, seconds: int, folder: Path) -> None:
    rounds = [[cost_of(takt, is_enabled, seconds, folder) for is_enabled in (False, True)] for _ in range(ROUNDS)]
    rows = []
    for title, field in (
        ("Scan, mean", "scan"),
        ("Scan, p99", "scan_p99"),
        ("Processor time of a cycle, with snapshots", "processor"),
    ):
        off, on = (median(getattr(pair[side], field) for pair in rounds) for side in (0, 1))
        rows.append([title, duration(off), duration(on), figure(100 * (on - off) / CYCLE_SECONDS, "%")])
    rows.append(["Peak resident", *(figure(cost.megabytes, "MB") for cost in rounds[0]), ""])
    print_table(["Recorder", "Off", "On", "Share of the cycle"], rows)
