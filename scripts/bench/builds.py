"""What a user's build costs, with cargo's default profile, beside plain tests and rstest."""

from __future__ import annotations

import json
import os
import re
import shutil
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median

from . import workloads
from .markdown import header, row, verdict
from .process import Failure, Run, succeed
from .workloads import FLOOR, OURS, RELEASED, ROOT, RSTEST, STYLES, Workload

MAX_REBUILD_RATIO = 1.15
MAX_FIRST_RATIO = 2.5
MAX_COLD_RATIO = 0.85
RELEASED_COMMIT = "22a22cc"
# No worse than the release, within what two runs of one build differ by.
MAX_RELEASED_RATIO = 1.05
DEPENDENCIES = {
    OURS: f"cp-runtime = {{ path = {json.dumps(str(ROOT / 'cp-runtime'))} }}\n",
    FLOOR: "",
    RSTEST: 'rstest = "0.29"\n',
    RELEASED: f'cp-runtime = {{ path = "../{RELEASED_COMMIT}/crates/cp-runtime" }}\n',
}
EXAMPLES = f"cp-examples = {{ path = {json.dumps(str(ROOT / 'examples'))} }}\n"
# Cargo builds a dependency from a path incrementally, but never one from a registry.
AS_FROM_REGISTRY = '[profile.dev.package."*"]\nincremental = false\n'
NOT_DEFAULT = re.compile(r"CARGO_(INCREMENTAL|PROFILE_.*|BUILD_.*|ENCODED_RUSTFLAGS)|RUSTFLAGS|RUSTC_.*WRAPPER")

# For each style, the CPU seconds of each round.
Rounds = dict[str, list[float]]


def rebuilds(cargo_cp: Path, work: Path, repeats: int) -> bool:
    """Whether every target was met. A build or test that fails raises `Failure`."""
    header("Rebuild after editing a body", "specification", "cases", "ours", "floor", "rstest", "released", "to floor", "to rstest", "to released", "target", "target")
    all_workloads = [workloads.studies("pairs", "pairwise"), workloads.thousand_values(), workloads.thousand_conditions()]
    return all([_rebuild(workload, cargo_cp, work, repeats) for workload in all_workloads])


def _rebuild(workload: Workload, cargo_cp: Path, work: Path, repeats: int) -> bool:
    cases = _prepare(workload, cargo_cp, work)
    rounds = _interleave(STYLES, repeats, lambda style, number: _build_edited(workload, work, style, number))
    to_floor, to_rstest = _ratio(rounds, FLOOR), _ratio(rounds, RSTEST)
    is_met = to_floor <= MAX_REBUILD_RATIO and to_rstest <= 1
    target = verdict(f"{MAX_REBUILD_RATIO} and 1", is_met)
    to_released = _ratio(rounds, RELEASED)
    is_held = to_released <= MAX_RELEASED_RATIO
    ratios = [f"{ratio:.2f}" for ratio in (to_floor, to_rstest, to_released)]
    row(workload.title, cases, *_medians(rounds), *ratios, target, verdict(str(MAX_RELEASED_RATIO), is_held))
    return is_met and is_held


def first_expansion(cargo_cp: Path, work: Path, repeats: int) -> bool:
    workload = workloads.studies("triples", "three_way")
    header("First expansion", "specification", "cases", "ours", "floor", "released", "to floor", "to released", "target")
    cases, rounds = first_builds(workload, (OURS, FLOOR, RELEASED), cargo_cp, work, repeats)
    to_floor, to_released = _ratio(rounds, FLOOR), _ratio(rounds, RELEASED)
    is_met = to_floor <= MAX_FIRST_RATIO and to_released <= MAX_RELEASED_RATIO
    target = verdict(f"{MAX_FIRST_RATIO} and {MAX_RELEASED_RATIO}", is_met)
    row(workload.title, cases, *_medians(rounds), f"{to_floor:.2f}", f"{to_released:.2f}", target)
    return is_met


def first_builds(workload: Workload, styles: Sequence[str], cargo_cp: Path, work: Path, repeats: int) -> tuple[int, Rounds]:
    """The number of cases, and the times of building them with no cache or incremental state."""
    cases = _prepare(workload, cargo_cp, work, styles)
    cache = work / "target" / "cp-cache"

    def build(style: str, number: int) -> float:
        for state in [cache, *work.glob(f"target/debug/incremental/{style}_{workload.name}-*")]:
            shutil.rmtree(state, ignore_errors=True)
        seconds = _build_edited(workload, work, style, number)
        if style != FLOOR and len(list(cache.glob("*"))) != len(workload.modules):
            raise Failure(f"the build did not leave one suite for each specification in {cache}")
        return seconds

    return cases, _interleave(styles, repeats, build)


def cold_build(work: Path, repeats: int) -> bool:
    work = work / "cold"
    _write_package(work / OURS, DEPENDENCIES[OURS])
    _write_package(work / RSTEST, DEPENDENCIES[RSTEST] + 'proptest = "1"\n')
    wall: Rounds = {OURS: [], RSTEST: []}

    def build(style: str, _: int) -> float:
        shutil.rmtree(work / "target", ignore_errors=True)
        run = _test(work, style, "--no-run")
        wall[style].append(run.wall_seconds)
        return run.seconds

    header("Cold build", "time", "ours", "rstest and proptest", "ratio", "target")
    times = {"CPU": _interleave((OURS, RSTEST), repeats, build), "wall": wall}
    shutil.rmtree(work / "target")
    for kind, rounds in times.items():
        ratio = _ratio(rounds, RSTEST)
        row(kind, *_medians(rounds), f"{ratio:.2f}", verdict(str(MAX_COLD_RATIO), ratio <= MAX_COLD_RATIO))
    return all(_ratio(rounds, RSTEST) <= MAX_COLD_RATIO for rounds in times.values())


def _check_out_release(work: Path) -> None:
    folder = work / RELEASED_COMMIT
    if not (folder / "Cargo.toml").exists():
        folder.mkdir(parents=True, exist_ok=True)
        succeed("git", "-C", ROOT, "archive", "--output", work / "release.tar", RELEASED_COMMIT)
        succeed("tar", "-xf", work / "release.tar", "-C", folder)


def _write_package(folder: Path, dependencies: str) -> None:
    (folder / "src").mkdir(parents=True, exist_ok=True)
    (folder / "src" / "lib.rs").touch()
    package = f'[package]\nname = "with-{folder.name}"\nedition = "2024"\n'
    (folder / "Cargo.toml").write_text(f"{package}\n[dev-dependencies]\n{dependencies}\n{AS_FROM_REGISTRY}\n[workspace]\n", "utf-8")
    # So that all styles use the same syn.
    shutil.copy(ROOT / "Cargo.lock", folder)
    succeed("cargo", "fetch", "--manifest-path", folder / "Cargo.toml")


def _prepare(workload: Workload, cargo_cp: Path, work: Path, styles: Sequence[str] = STYLES) -> int:
    """Builds each style once, and checks that each passes the same number of tests."""
    if RELEASED in styles:
        _check_out_release(work)
    for style in styles:
        _write_package(work / style, DEPENDENCIES[style] + EXAMPLES)
    cases = workloads.write(workload, work, cargo_cp)
    for style in styles:
        output = _test(work, style, "--test", f"{style}_{workload.name}").stdout
        if f"test result: ok. {cases} passed" not in output:
            raise Failure(f"{workload.title}: the style `{style}` did not pass {cases} tests:\n{output}")
    return cases


def _build_edited(workload: Workload, work: Path, style: str, number: int) -> float:
    workloads.edit_body(workload, work, style, number)
    run = _test(work, style, "--no-run", "--test", f"{style}_{workload.name}")
    if re.findall(r"Compiling (\S+)", run.stderr) != [f"with-{style}"]:
        raise Failure(f"an edit should rebuild the test crate and nothing else:\n{run.stderr}")
    if f"`with-{style}`" in run.stderr:
        raise Failure(f"printing warnings would count toward the time:\n{run.stderr}")
    return run.seconds


def _test(work: Path, style: str, *arguments: str) -> Run:
    unset = [part for name in os.environ if NOT_DEFAULT.fullmatch(name) for part in ("-u", name)]
    paths = ["--manifest-path", str(work / style / "Cargo.toml"), "--target-dir", str(work / "target")]
    return succeed("env", *unset, "cargo", "test", "--offline", "--color", "never", *paths, *arguments)


def _interleave(styles: Sequence[str], repeats: int, build: Callable[[str, int], float]) -> Rounds:
    """Each round builds every style, starting with another one, so that load falls on all alike."""
    rounds: Rounds = {style: [] for style in styles}
    for number in range(1, repeats + 1):
        first = number % len(styles)
        for style in [*styles[first:], *styles[:first]]:
            rounds[style].append(build(style, number))
    return rounds


def _ratio(rounds: Rounds, other: str) -> float:
    return median(ours / theirs for ours, theirs in zip(rounds[OURS], rounds[other]))


def _medians(rounds: Rounds) -> list[str]:
    return [f"{median(seconds):.2f} s" for seconds in rounds.values()]
