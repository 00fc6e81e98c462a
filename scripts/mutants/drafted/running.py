"""Runs test programs on mutants: only the tests that reach one, and only until the first fails."""

import os
import re
import resource
import select
import subprocess
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from commands import Failure, read, run

MEMORY_BYTES = 1 << 30

# A test that takes this many times as long as the slowest did without a mutant is taken to hang.
SLOWDOWN = 4
LEAST_PATIENCE = 0.3


@dataclass
class Program:
    path: Path
    cwd: Path
    env: dict[str, str]
    # The tests that reach each mutant, the quickest first. A doctest is one test, named `main`.
    reaching: dict[int, list[str]]
    seconds: dict[str, float]


def survey(path: Path, cwd: Path, env: dict[str, str], *only: str) -> tuple[Program, set[str]]:
    """Runs these tests, or all, without a mutant, and also gives those that fail."""
    with tempfile.NamedTemporaryFile() as notes:
        # With two threads, each test gets its own, which has its name.
        flags = ["--test-threads=2", "-Zunstable-options", "--report-time", "--exact", *only]
        done = run(path, *flags, cwd=cwd, env=env | {"REACHED": notes.name, "RUSTC_BOOTSTRAP": "1"})
        lines = read(Path(notes.name)).splitlines()
    results = re.findall(r"(?m)^test (\S+)[^\n]*? \.\.\. (ok|FAILED) <([\d.]+)s>", done.stdout)
    failed = {name for name, verdict, _ in results if verdict == "FAILED"}
    if done.returncode != 0 and not failed:
        if results:
            raise Failure(f"{path} ends with status {done.returncode}:\n{done.stderr[-2000:]}")
        failed = {"main"}
    seconds = {name: float(time) for name, _, time in results}
    reaching: dict[int, list[str]] = defaultdict(list)
    for number, _, name in (line.partition(" ") for line in lines):
        if name not in failed:
            reaching[int(number)].append(name)
    for names in reaching.values():
        names.sort(key=lambda name: (seconds.get(name, 0), name))
    return Program(path, cwd, env, reaching, seconds), failed


def cpu_seconds(process: int) -> float:
    """Wall time would depend on the machine's load."""
    fields = read(Path(f"/proc/{process}/stat")).rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def fails(program: Program, mutant: int, tests: list[str]) -> bool:
    patience = max(LEAST_PATIENCE, SLOWDOWN * max(program.seconds.get(name, 0) for name in tests))
    with subprocess.Popen(
        [program.path, "--test-threads=1", "--exact", *tests],
        cwd=program.cwd,
        env=os.environ | program.env | {"MUTANT": str(mutant), "RUST_BACKTRACE": "0"},
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        bufsize=0,
    ) as process:
        assert process.stdout
        resource.prlimit(process.pid, resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        resource.prlimit(process.pid, resource.RLIMIT_CORE, (0, 0))
        printed, since = b"", 0.0
        while b"... FAILED" not in printed and cpu_seconds(process.pid) - since < patience:
            if select.select([process.stdout], [], [], 0.05)[0]:
                more = process.stdout.read(1 << 16)
                if not more:
                    return process.wait() != 0
                printed, since = printed[-16:] + more, cpu_seconds(process.pid)
        process.kill()
        return True


def catches(programs: list[Program], mutant: int) -> bool:
    batches = []
    for program in programs:
        tests = program.reaching.get(mutant, [])
        quick = [name for name in tests if program.seconds.get(name, 0) < 0.05]
        batches += [(0.0, program, quick[start : start + 500]) for start in range(0, len(quick), 500)]
        batches += [(program.seconds[name], program, [name]) for name in tests[len(quick) :]]
    batches.sort(key=lambda batch: batch[0])
    return any(fails(program, mutant, tests) for _, program, tests in batches)
