"""The default search beside IPOG, on models where deciding what is feasible is most of the work."""

from __future__ import annotations

import json
import random
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations, product
from pathlib import Path
from typing import Any

from .markdown import header, row, verdict
from .process import Failure, succeed

MAX_RATIO = 5
SIGNS = {"below": "<", "equal": "==", "above": ">"}

Frame = dict[str, str]
Cell = tuple[str, str]


@dataclass(frozen=True)
class Shape:
    name: str
    file: str
    source: str
    choices: dict[str, list[str]]
    is_valid: Callable[[Frame, dict[str, Any]], bool]
    is_feasible: Callable[[Cell, Cell], bool]


def switches(count: int) -> Shape:
    """TSL in which most switches exist only while an earlier one is on."""
    chance = random.Random(count)
    names = [f"S{index}" for index in range(count)]
    parents = {name: chance.choice(names[:index]) for index, name in enumerate(names) if index > 5}
    lines = []
    for name in names:
        selector = f"[if {parents[name]}]" if name in parents else ""
        lines += [f"{name}:", f"on. {selector} [property {name}]", f"off. {selector}"]

    def ancestors(name: str) -> set[str]:
        return {parents[name]} | ancestors(parents[name]) if name in parents else set()

    def is_valid(frame: Frame, _: dict[str, Any]) -> bool:
        return all((name in frame) == (name not in parents or frame.get(parents[name]) == "on") for name in names)

    def is_feasible(earlier: Cell, later: Cell) -> bool:
        return earlier[1] == "on" or earlier[0] not in ancestors(later[0])

    choices = {name: ["on", "off"] for name in names}
    return Shape(f"{count} conditional switches", "switches.txt", "\n".join(lines), choices, is_valid, is_feasible)


def comparisons(count: int, parameters: int) -> Shape:
    """Each category compares another two parameters, so only three or more can conflict."""
    pairs = random.Random(count).sample(list(combinations(range(parameters), 2)), count)
    sides = {f"c{index}": (f"x{left}", f"x{right}") for index, (left, right) in enumerate(pairs)}
    lines = ["#[cp_test]"]
    for name, (left, right) in sides.items():
        listed = ", ".join(f"{choice}: {left} {sign} {right}" for choice, sign in SIGNS.items())
        lines.append(f"#[category({name} {{ {listed} }})]")
    used = sorted({side for pair in sides.values() for side in pair})
    lines.append(f"fn compared({', '.join(f'{name}: i32' for name in used)}) {{}}")

    def is_valid(frame: Frame, inputs: dict[str, Any]) -> bool:
        differences = {name: int(inputs[left]) - int(inputs[right]) for name, (left, right) in sides.items()}
        return frame == {name: list(SIGNS)[(by >= 0) + (by > 0)] for name, by in differences.items()}

    title = f"{count} random comparisons of {parameters} integers"
    choices = {name: list(SIGNS) for name in sides}
    return Shape(title, "compared.rs", "\n".join(lines), choices, is_valid, lambda _, __: True)


def measure(cargo_cp: Path, shape: Shape, generator: str) -> tuple[int, float]:
    """The size of a checked pairwise suite, and its CPU time."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, shape.file)
        path.write_text(shape.source)
        run = succeed(cargo_cp, "cases", path, "--format", "json", "--strength", 2, "--generator", generator)
    cases = json.loads(run.stdout)["specifications"][0]["cases"]
    if not all(shape.is_valid(case["frame"], case["inputs"]) for case in cases):
        raise Failure(f"{shape.name}: a case is not valid")
    for first, second in combinations(shape.choices, 2):
        held = {(case["frame"].get(first), case["frame"].get(second)) for case in cases}
        for one, other in set(product(shape.choices[first], shape.choices[second])) - held:
            if shape.is_feasible((first, one), (second, other)):
                raise Failure(f"{shape.name}: no case holds {first}.{one} and {second}.{other}")
    return len(cases), run.seconds


def run(cargo_cp: Path) -> bool:
    header("Search effort", "model", "`ipog`", "default", "time against `ipog`", "target")
    met = []
    for shape in [switches(120), switches(300), comparisons(200, 200), comparisons(200, 100)]:
        (most, quick), (fewest, slow) = (measure(cargo_cp, shape, generator) for generator in ("ipog", "search"))
        met.append(slow <= MAX_RATIO * quick and fewest < most)
        sizes = f"{most} cases, {quick:.2f} s", f"{fewest} cases, {slow:.2f} s"
        row(shape.name, *sizes, f"{slow / quick:.1f}", verdict(f"{MAX_RATIO}, and fewer cases", met[-1]))
    return all(met)
