"""A `taktd` with simulated devices, for the time of a measurement."""

import json
import os
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

from .processes import Failure, in_background, run

PATIENCE_SECONDS = 20


@dataclass(frozen=True)
class Controller:
    takt: Path
    state: Path
    process: "subprocess.Popen[bytes]"

    def status(self) -> Any:
        """Straight from the socket, since starting `takt` takes longer than what is measured."""
        connection = HTTPConnection("localhost")
        with socket.socket(socket.AF_UNIX) as connection.sock:
            connection.sock.settimeout(PATIENCE_SECONDS)
            connection.sock.connect(str(self.state / "api.sock"))
            connection.request("GET", "/api/v1/status")
            return json.load(connection.getresponse())

    def wait(self, for_a_scan: bool) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while time.monotonic() < deadline and self.process.poll() is None:
            try:
                status = self.status()
                if not for_a_scan or any(task["scans"] > 0 for task in status["tasks"]):
                    return
            except (FileNotFoundError, ConnectionRefusedError):
                pass
            time.sleep(0.001)
        raise Failure(f"taktd has not started; run it with --simulate --state {self.state} to see why")

    def load(self, program: Path) -> None:
        self.wait(for_a_scan=False)
        run([self.takt, "load", program, "--cold", "--plc", self.state])
        self.wait(for_a_scan=True)

    def pin_tasks(self, cpu: int) -> None:
        for thread in Path(f"/proc/{self.process.pid}/task").iterdir():
            if (thread / "comm").read_text().startswith("scan-"):
                os.sched_setaffinity(int(thread.name), {cpu})

    def real_time_seconds(self) -> float:
        """The processor time so far of the tasks and their supervisor."""
        threads = Path(f"/proc/{self.process.pid}/task").iterdir()
        own = [each for each in threads if (each / "comm").read_text().startswith(("scan-", "takt-supervisor"))]
        return sum(int((each / "schedstat").read_text().split()[0]) for each in own) / 1e9

    def peak_megabytes(self) -> float:
        fields = dict(line.split(":", 1) for line in Path(f"/proc/{self.process.pid}/status").read_text().splitlines())
        return int(fields["VmHWM"].split()[0]) / 1024


@contextmanager
def started(takt: Path, state: Path) -> Iterator[Controller]:
    """The `taktd` is the one beside `takt`."""
    with in_background([takt.with_name("taktd"), "--simulate", "--state", state]) as process:
        yield Controller(takt, state, process)
