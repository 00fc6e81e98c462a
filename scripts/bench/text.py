"""Whole specifications of text and intervals: whether they are decided, and what a first build costs."""

from __future__ import annotations

import math
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from . import builds, workloads
from .markdown import header, row, verdict
from .process import Failure
from .workloads import FLOOR, OURS, STYLES, Workload

SPECIFICATIONS = Path(__file__).parent / "specifications" / "text"
CRITERIA = ("pairwise", "thorough")
MAX_BOUNDED_SHARE = 0.05
USUAL_RATIO, USUAL_SHARE = 3, 0.95
MAX_RATIO = 10
BOUNDED, UNDECIDED = "one may still exist", "could not decide"


@dataclass(frozen=True)
class Result:
    """An undecided specification has an infinite ratio."""

    ratio: float
    is_bounded: bool = False


def run(cargo_cp: Path, work: Path, repeats: int, only: Sequence[str]) -> bool:
    """Whether every target was met, by the specifications named in `only` or else by all."""
    known = sorted(file.stem for file in SPECIFICATIONS.glob("*.rs"))
    if unknown := sorted(set(only) - set(known)):
        raise Failure(f"{SPECIFICATIONS} has no specification named {', '.join(unknown)}")
    with_regex = builds.DEPENDENCIES[OURS].replace(" }", ', features = ["regex"] }')
    for style, dependencies in ((OURS, with_regex), (FLOOR, "")):
        shutil.rmtree(work / style / "tests", ignore_errors=True)
        builds._write_package(work / style, dependencies)
        builds._test(work, style, "--no-run", "--lib")

    header("Text and intervals", "specification", "criterion", "cases", "ours", "floor", "to floor", "verdicts")
    results = {
        criterion: [_measure(name, criterion, cargo_cp, work, repeats) for name in only or known]
        for criterion in CRITERIA
    }
    columns = ("undecided", "bounded", "median", f"within {USUAL_RATIO}", "worst")
    header("Text and intervals in all", "criterion", "specifications", *columns)
    met = [_summarise(criterion, results[criterion]) for criterion in CRITERIA]
    return all(met)


def _measure(name: str, criterion: str, cargo_cp: Path, work: Path, repeats: int) -> Result:
    source = (SPECIFICATIONS / f"{name}.rs").read_text("utf-8").replace("#[cp_test]", f"#[cp_test({criterion})]")
    workload = Workload(f"{name}_{criterion}", name, {name: source})
    warnings: list[str] = []

    def build(style: str, number: int) -> float:
        for state in [work / "target" / "cp-cache", *work.glob(f"target/debug/incremental/{style}_{workload.name}-*")]:
            shutil.rmtree(state, ignore_errors=True)
        workloads.edit_body(workload, work, style, number)
        built = builds._test(work, style, "--no-run", "--test", f"{style}_{workload.name}")
        warnings.append(built.stderr)
        return built.seconds

    try:
        cases = workloads.write(workload, work, cargo_cp)
        rounds = builds._interleave((OURS, FLOOR), repeats, build)
        for style in (OURS, FLOOR):
            output = builds._test(work, style, "--test", f"{style}_{workload.name}").stdout
            if f"test result: ok. {cases} passed" not in output:
                raise Failure(f"{workload.name}: the style `{style}` did not pass {cases} tests:\n{output}")
    except Failure as failure:
        if UNDECIDED not in str(failure):
            raise
        row(name, criterion, "", "", "", "", "undecided")
        return Result(math.inf)
    finally:
        # Cargo would look at each of them in every later build.
        for style in STYLES:
            shutil.rmtree(workloads.crate_folder(workload, work, style), ignore_errors=True)
    result = Result(builds._ratio(rounds, FLOOR), any(BOUNDED in text for text in warnings))
    verdicts = "bounded" if result.is_bounded else "exact"
    row(name, criterion, cases, *builds._medians(rounds), f"{result.ratio:.2f}", verdicts)
    return result


def _summarise(criterion: str, results: Sequence[Result]) -> bool:
    ratios = [result.ratio for result in results]
    undecided = sum(math.isinf(ratio) for ratio in ratios)
    bounded = sum(result.is_bounded for result in results) / len(results)
    usual = sum(ratio <= USUAL_RATIO for ratio in ratios) / len(results)
    met = (undecided == 0, bounded <= MAX_BOUNDED_SHARE, usual >= USUAL_SHARE, max(ratios) <= MAX_RATIO)
    row(
        criterion,
        len(results),
        f"{undecided} ({verdict('0', met[0])})",
        f"{bounded:.0%} ({verdict(f'{MAX_BOUNDED_SHARE:.0%}', met[1])})",
        f"{median(ratios):.2f}",
        f"{usual:.0%} ({verdict(f'{USUAL_SHARE:.0%}', met[2])})",
        f"{max(ratios):.2f} ({verdict(str(MAX_RATIO), met[3])})",
    )
    return all(met)
