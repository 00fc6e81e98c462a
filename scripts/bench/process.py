"""Runs one program, and measures its CPU time and peak memory."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

# A process inherits its parent's peak memory, so the program's parent is a fresh, small Python.
LAUNCHER = """
import os, sys, time
start = time.monotonic()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
with open(sys.argv[1], "w") as report:
    print(os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime, usage.ru_maxrss, time.monotonic() - start, file=report)
"""
BYTES_PER_MEMORY_UNIT = 1 if sys.platform == "darwin" else 1024


class Failure(Exception):
    """A program that should have succeeded did not."""


@dataclass(frozen=True)
class Run:
    status: int
    seconds: float
    megabytes: float
    stdout: str
    stderr: str
    wall_seconds: float


def attempt(*command: str | int | Path) -> Run:
    with tempfile.NamedTemporaryFile("r") as report:
        launch = [sys.executable, "-I", "-S", "-c", LAUNCHER, report.name, *map(str, command)]
        done = subprocess.run(launch, capture_output=True, encoding="utf-8", check=False)
        if done.returncode != 0:
            raise Failure(f"could not run {command[0]}: {done.stderr.strip().splitlines()[-1:]}")
        status, seconds, peak, wall = report.read().split()
    megabytes = int(peak) * BYTES_PER_MEMORY_UNIT / 1e6
    return Run(int(status), float(seconds), megabytes, done.stdout, done.stderr, float(wall))


def succeed(*command: str | int | Path) -> Run:
    run = attempt(*command)
    if run.status != 0:
        raise Failure(f"`{' '.join(map(str, command))}` exited with {run.status}:\n{run.stderr}")
    return run
