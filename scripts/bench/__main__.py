"""Measures build times, suite sizes and scale, and prints Markdown tables.

Exit status: 0 if every measured target is met, 1 if one is missed, 2 if a run or a check fails.
"""

from __future__ import annotations

import argparse
import os
import platform
import sys
from collections.abc import Callable
from pathlib import Path

from . import builds, effort, inputs, own_code, scale, sizes, text
from .process import Failure, succeed
from .workloads import ROOT

PARTS: dict[str, Callable[[argparse.Namespace], bool]] = {
    "rebuild": lambda args: builds.rebuilds(args.cargo_cp, args.work, args.repeats),
    "first": lambda args: builds.first_expansion(args.cargo_cp, args.work, args.repeats),
    "inputs": lambda args: inputs.run(args.cargo_cp, args.work, max(1, args.repeats // 5)),
    "text": lambda args: text.run(args.cargo_cp, args.work, max(1, args.repeats // 15), args.only),
    "own": lambda args: own_code.run(args.work, args.repeats),
    # Each round takes as long as dozens of the others.
    "cold": lambda args: builds.cold_build(args.work, max(1, args.repeats // 5)),
    "sizes": lambda args: sizes.run(args.cargo_cp, args.models, args.studies, args.pict, args.tca),
    "scale": lambda args: scale.run(args.cargo_cp, args.models),
    "effort": lambda args: effort.run(args.cargo_cp),
}


def existing(text: str) -> Path:
    if not Path(text).exists():
        raise argparse.ArgumentTypeError(f"{text} does not exist")
    return Path(text).resolve()


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m scripts.bench", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)} (default: all)")
    parser.add_argument("--cargo-cp", type=existing, required=True, help="a release build of cargo-cp")
    parser.add_argument("--models", type=existing, help="the folder of public models")
    parser.add_argument("--studies", type=existing, help="the folder of the case studies' listings")
    parser.add_argument("--pict", type=existing, help="PICT's program")
    parser.add_argument("--tca", type=existing, help="TCA's program")
    parser.add_argument("--only", nargs="+", default=[], metavar="NAME", help="the specifications of the part `text` to run")
    parser.add_argument("--repeats", type=int, default=15, help="rounds of each build (default: 15)")
    parser.add_argument("--work", type=Path, default=ROOT / "target" / "bench", help="where test crates are built")
    args = parser.parse_args()
    for part in set(args.parts) - set(PARTS):
        parser.error(f"there is no part `{part}`: choose from {', '.join(PARTS)}")
    if args.repeats < 1:
        parser.error("--repeats must be at least 1")
    args.work = args.work.resolve()
    return args


def main() -> int:
    args = parse_arguments()
    try:
        compiler = succeed("rustc", "--version").stdout.strip()
        print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, {compiler}", flush=True)
        return 0 if all([PARTS[part](args) for part in args.parts or PARTS]) else 1
    except (Failure, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
