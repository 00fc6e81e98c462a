"""Compares the mutants that generated suites catch with those that proptest does.

docs/choosing-a-criterion.md has the method. Exit status: 1 for a missed target, 2 for no result.
"""

import argparse
import fcntl
import json
import sys
from pathlib import Path

import expansion
import report
from build import build
from commands import Failure, output
from drafted import main as drafts
from measure import Result, measure
from sides import SUITES, Generators
from subjects import GROUPS, MUTATED


def parse_arguments() -> argparse.Namespace:
    names = [*GROUPS, *MUTATED]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "names", nargs="*", help=f"some of {', '.join(names)}; default: all"
    )
    parser.add_argument(
        "--suite",
        action="append",
        default=[],
        help="also measure these arguments of #[cp_test]",
    )
    parser.add_argument(
        "--search",
        action="store_true",
        help="try far more inputs on what nothing catches",
    )
    parser.add_argument(
        "--cargo-cp",
        type=Path,
        help="measure this build, and do not compare it with the macro",
    )
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in names]:
        parser.error(f"nothing is named {unknown[0]}; there are {', '.join(names)}")
    return arguments


def measure_all(arguments: argparse.Namespace) -> list[Result]:
    chosen = [
        subject
        for name in arguments.names or GROUPS
        for subject in GROUPS.get(name, [name])
    ]
    subjects = list(dict.fromkeys(chosen))
    metadata = output("cargo", "metadata", "--no-deps", "--format-version=1")
    target = Path(json.loads(metadata)["target_directory"])
    scratch = target / "mutants"
    scratch.mkdir(parents=True, exist_ok=True)
    with (scratch / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        built = build(scratch)
        cargo_cp = arguments.cargo_cp or target / "debug/cargo-cp"
        generators = Generators(cargo_cp.resolve(), built.folder)
        results = []
        for subject in subjects:
            print(f"judging {subject}", file=sys.stderr)
            results.append(
                measure(
                    built,
                    generators,
                    subject,
                    SUITES + arguments.suite,
                    arguments.search,
                )
            )
        if not arguments.cargo_cp:
            print("comparing the inputs with the macro's", file=sys.stderr)
            expansion.check(generators, subjects, scratch / "expansion", target)
    return results


def main() -> int:
    try:
        results = measure_all(parse_arguments())
    except Failure as failure:
        print(f"error: {failure}", file=sys.stderr)
        return 2
    print(
        f"{report.table(results)}\n\n{report.survivors(results)}\n\nTargets for `thorough`:"
    )
    targets = report.targets(results)
    for is_met, text in targets:
        print(f"- {'met' if is_met else 'MISSED'}: {text}")
    return int(not all(is_met for is_met, _ in targets))


if __name__ == "__main__":
    if sys.argv[1:2] == ["drafts"]:
        sys.exit(drafts.main(sys.argv[2:]))
    sys.exit(main() if sys.argv[1:] else max(main(), drafts.main([])))
