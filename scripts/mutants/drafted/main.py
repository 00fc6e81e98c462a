"""Drafts whole crates, and reports the mutants caught. Exit status: 1 for a missed target, 2 for no result."""

import argparse
import json
import statistics
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from build import CARGO_MUTANTS, INSTALL, copy_harness
from commands import HARNESS, Failure, digest, output, run, write

from drafted import crates, own_tests, suite
from drafted.running import catches

# Every second crate, in alphabetical order, is held out: drafting is not tuned on it.
CRATES = ["base64", "bytesize", "glob", "heck", "hex", "httpdate", "ipnet", "num-integer", "shlex"]
GROUPS = {"tuning": CRATES[0::2], "held_out": CRATES[1::2]}

# The one that is nearest to 5,000 lines.
TIMED = "ipnet"

# One pass of its own tests takes over seven minutes, and each mutant that they miss would need one.
WITHOUT_OWN_TESTS = "base64"

CAUGHT_TARGET = 0.85
MEDIAN_CASES = 40
SCREEN_LINES = 40


@dataclass
class Result:
    crate: crates.Crate
    suite: suite.Suite
    # The numbers of mutants.
    in_drafted: set[int]
    with_helpers: set[int]
    caught: set[int]
    caught_by_own: set[int] | None
    build_seconds: float | None


def measure(name: str, source: Path, scratch: Path, cargo_cp: Path) -> Result:
    print(f"drafting and judging {name}", file=sys.stderr)
    env = {"CARGO_TARGET_DIR": str(scratch / "target"), "CARGO_PROFILE_DEV_DEBUG": "false", "CARGO_INCREMENTAL": "0"}
    version = digest(Path(crates.__file__), HARNESS.parent / "schemata.py", source.name)
    crate = crates.prepare(name, source, scratch / version / name, env)
    made = suite.make(crate, scratch / "suites" / name, cargo_cp, env)
    caught = {it.number for it in crate.mutants if catches(made.programs, it.number)}
    in_drafted = {
        it.number
        for it in crate.mutants
        if any(draft.file == it.file and it.lines[0] <= draft.line <= it.lines[1] for draft in made.drafts)
    }
    with_helpers = in_drafted.union(*(program.reaching for program in made.programs))
    survivors = [f"{it.name}\n" for it in crate.mutants if it.number in with_helpers - caught]
    write(scratch / "suites" / name / "survivors.txt", "".join(survivors))
    own_env = env | {"CARGO_TARGET_DIR": str(scratch / "own")}
    own = None if name == WITHOUT_OWN_TESTS else own_tests.caught(crate, own_env)
    build_seconds = own_tests.cold_build_time(crate) if name == TIMED else None
    result = Result(crate, made, in_drafted, with_helpers, caught, own, build_seconds)
    print(row(name, [result]), file=sys.stderr)
    return result


def shares(results: list[Result], chosen: Callable[[Result], set[int]]) -> str:
    """The shares of the chosen mutants that the drafts and the crates' own tests catch."""
    whole = sum(len(chosen(it)) for it in results)
    caught = sum(len(it.caught & chosen(it)) for it in results)
    tested = [(it.caught_by_own, chosen(it)) for it in results if it.caught_by_own is not None]
    by_own = percentage(sum(len(own & among) for own, among in tested), sum(len(among) for _, among in tested))
    return f"{percentage(caught, whole)} / {by_own} ({whole})"


def percentage(part: int, whole: int) -> str:
    return f"{part / whole:.0%}" if whole else "not run"


def row(title: str, results: list[Result]) -> str:
    drafts = [draft for it in results for draft in it.suite.drafts]
    cells = [
        title,
        f"{len(drafts)} of {sum(it.suite.functions for it in results)}",
        str(len(drafts) - sum(len(it.suite.broken) for it in results)),
        f"{statistics.median(it.cases for it in drafts):g}",
        shares(results, lambda it: it.in_drafted),
        shares(results, lambda it: it.with_helpers),
        shares(results, lambda it: {mutant.number for mutant in it.crate.mutants}),
    ]
    return f"| {' | '.join(cells)} |"


def table(results: list[Result]) -> str:
    sets = "in the drafted functions | with helpers | in the whole crate"
    lines = [f"| | drafted | pass | median cases | {sets} |", "|---" * 7 + "|"]
    for group, names in GROUPS.items():
        members = [it for it in results if it.crate.name in names]
        lines += [row(it.crate.name, [it]) for it in members]
        lines += [row(f"**{group.replace('_', ' ')}**", members)] if members else []
    return "\n".join(lines)


def targets(results: list[Result]) -> list[tuple[bool, str]]:
    drafts = [draft for it in results for draft in it.suite.drafts]
    broken = sorted(name for it in results for name in it.suite.broken)
    cases, lines = statistics.median(it.cases for it in drafts), statistics.median(len(it.lines) for it in drafts)
    found = [
        (not broken, f"every draft passes{''.join(f'; not {name}' for name in broken)}"),
        (cases <= MEDIAN_CASES and lines <= SCREEN_LINES, f"the median draft has {cases:g} cases and {lines:g} lines"),
    ]
    for group, names in GROUPS.items():
        members = [it for it in results if it.crate.name in names]
        if inside := sum(len(it.with_helpers) for it in members):
            caught = sum(len(it.caught & it.with_helpers) for it in members) / inside
            found.append(
                (
                    caught >= CAUGHT_TARGET,
                    f"{group}: {caught:.1%} of the mutants with helpers are caught, against {CAUGHT_TARGET:.0%}",
                )
            )
    for it in results:
        if it.build_seconds:
            times = f"{it.suite.seconds:.1f} s of processor time, and its cold test build {it.build_seconds:.1f} s"
            found.append((it.suite.seconds < it.build_seconds, f"drafting {it.crate.name} takes {times}"))
    return found


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"some of {', '.join([*GROUPS, *CRATES])}; default: all")
    parser.add_argument("--cargo-cp", type=Path, help="measure this build")
    arguments = parser.parse_args(words)
    names = [crate for name in arguments.names or GROUPS for crate in GROUPS.get(name, [name])]
    if unknown := [name for name in names if name not in CRATES]:
        parser.error(f"nothing is named {unknown[0]}")
    try:
        if run("cargo", "mutants", "--version").stdout.split() != ["cargo-mutants", CARGO_MUTANTS]:
            raise Failure(f"cargo-mutants {CARGO_MUTANTS} is missing: {INSTALL}")
        target = Path(json.loads(output("cargo", "metadata", "--no-deps", "--format-version=1"))["target_directory"])
        scratch = target / "mutants/drafts"
        copy_harness(scratch / "harness")
        sources = crates.sources(scratch / "harness")
        cargo_cp = (arguments.cargo_cp or target / "debug/cargo-cp").resolve()
        results = [measure(name, sources[name], scratch, cargo_cp) for name in dict.fromkeys(names)]
    except Failure as failure:
        print(f"error: {failure}", file=sys.stderr)
        return 2
    print(f"{table(results)}\n\n{sum(it.crate.unswitchable for it in results)} more mutants cannot be switched on.")
    print(f"The drafts and their survivors are in {scratch / 'suites'}.\n\nTargets for `cargo cp draft`:")
    for is_met, text in targets(results):
        print(f"- {'met' if is_met else 'MISSED'}: {text}")
    return int(not all(is_met for is_met, _ in targets(results)))
