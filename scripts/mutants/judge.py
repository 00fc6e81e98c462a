"""Puts inputs to mutants, and remembers the verdicts."""

import json
import signal
from pathlib import Path

from build import Built
from commands import Failure, digest, output, read, run, write
from sides import Input

# The position of the first input that catches a mutant, or None if it survives.
Verdict = int | None
# The position given when the mutant hung or aborted, and so took the judge with it.
FATAL = -1


def record(built: Built, subject: str, inputs: list[Input]) -> Path:
    """A file with the inputs and the original's results, which fails if the original panics."""
    text = json.dumps(inputs)
    file = built.folder / "recorded" / f"{subject}_{digest(text)}.json"
    if not file.exists():
        write(file, output(built.folder / "judge", "record", subject, stdin=text))
    return file


def try_mutants(judge: Path, subject: str, recorded: Path, numbers: list[int]) -> list[Verdict]:
    verdicts: list[Verdict] = []
    while len(verdicts) < len(numbers):
        done = run(judge, "try", subject, recorded, *map(str, numbers[len(verdicts) :]))
        verdicts += map(json.loads, done.stdout.split())
        if -done.returncode in (signal.SIGPROF, signal.SIGABRT, signal.SIGSEGV):
            verdicts.append(FATAL)
        elif done.returncode != 0:
            raise Failure(f"the judge of {subject} ended with {done.returncode}:\n{done.stderr}")
    return verdicts


def verdicts(built: Built, subject: str, inputs: list[Input], names: list[str]) -> dict[str, Verdict]:
    recorded = record(built, subject, inputs)
    cached = recorded.with_suffix(".verdicts")
    known: dict[str, Verdict] = json.loads(read(cached)) if cached.exists() else {}
    mutants = {name: built.mutants[subject][name] for name in names if name not in known}
    for judge in sorted({judge for judge, _ in mutants.values()}):
        held = {name: number for name, (holder, number) in mutants.items() if holder == judge}
        found = try_mutants(built.folder / judge, subject, recorded, list(held.values()))
        known |= dict(zip(held, found, strict=True))
    write(cached, json.dumps(known))
    return {name: known[name] for name in names}
