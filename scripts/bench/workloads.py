"""The same cases written three ways: with `#[cp_test]`, as plain tests, and with rstest."""

from __future__ import annotations

import csv
import json
import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .process import Failure, succeed

ROOT = Path(__file__).resolve().parents[2]
STUDIES = ROOT / "examples" / "tests" / "studies"
OURS, FLOOR, RSTEST, RELEASED = "ours", "floor", "rstest", "released"
STYLES = (OURS, FLOOR, RSTEST, RELEASED)

# A statement in a body. Edits keep its width, so that no later line moves and the floor gains most
# from incremental compilation.
EDITED = "std::hint::black_box({:06});"
FUNCTION = re.compile(r"^#\[cp_test\b.*?^fn (\w+)\(.*?\) \{\n(.*?)^\}\n", re.DOTALL | re.MULTILINE)
FRAME_USE = re.compile(r"\bframe\.(?:is_error\(\)|(\w+)\.(\w+))")

Json = dict[str, Any]


@dataclass(frozen=True)
class Workload:
    """A test crate. Each module holds one specification, and the first one is edited."""

    name: str
    title: str
    modules: dict[str, str]
    needs_oracles: bool = False


def studies(name: str, criterion: str) -> Workload:
    with (ROOT / "examples" / "expected.csv").open(encoding="utf-8") as file:
        names = dict.fromkeys(row["study"] for row in csv.DictReader(file))
    sources = {study: (STUDIES / f"{study}.rs").read_text("utf-8") for study in names}
    # The solver's limit is in wall time, which a busy machine stretches.
    attribute = f"cp_test({criterion}, timeout = 600)"
    modules = {study: text.replace("cp_test(pairwise)", attribute) for study, text in sources.items()}
    return Workload(name, f"{len(modules)} studies, `{criterion}`", modules, needs_oracles=True)


def thousand_values() -> Workload:
    values = ", ".join(map(str, range(10)))
    parameters = ", ".join(f"#[values({values})] {name}: u32" for name in "abc")
    return Workload("values", "value lists", {"sum": _sum("", parameters, "assert!(a + b + c < 30);")})


def thousand_conditions() -> Workload:
    def category(name: str) -> str:
        ranges = "".join(f"r{n}: ({n * 10}..{n * 10 + 10}).contains(&{name}), " for n in range(9))
        return f"#[category({name} {{ {ranges}rest: _ }})]\n"

    parameters = "a: u32, b: u32, c: u32, #[frame] frame: _"
    source = _sum("".join(map(category, "abc")), parameters, "assert!(a + b + c >= 90 || !frame.a.rest);")
    return Workload("conditions", "conditions and a frame", {"sum": source})


def _sum(categories: str, parameters: str, body: str) -> str:
    return f"use cp_runtime::cp_test;\n\n#[cp_test(all_combinations)]\n{categories}fn sums({parameters}) {{\n    {body}\n}}\n"


def write(workload: Workload, packages: Path, cargo_cp: Path) -> int:
    """Adds the test crate to each style's package, and returns its number of cases."""
    folders = {style: crate_folder(workload, packages, style) for style in STYLES}
    for folder in folders.values():
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        modules = [*workload.modules, *["oracle"] * workload.needs_oracles]
        declarations = "".join(f"mod {module};\n" for module in modules)
        (folder / "main.rs").write_text(f"#![allow(dead_code, non_snake_case, unused_imports)]\n{declarations}", "utf-8")
        if workload.needs_oracles:
            shutil.copytree(STUDIES / "oracle", folder / "oracle")
    count = 0
    for module, source in workload.modules.items():
        start = _function(source).start(2)
        source = f"{source[:start]}    {EDITED.format(0)}\n{source[start:]}"
        file = folders[OURS] / f"{module}.rs"
        file.write_text(source, "utf-8")
        shutil.copy(file, folders[RELEASED])
        [suite] = json.loads(succeed(cargo_cp, "cases", file, "--format", "json").stdout)["specifications"]
        count += len(suite["cases"])
        for style in (FLOOR, RSTEST):
            (folders[style] / file.name).write_text(_rewrite(source, suite, style), "utf-8")
    return count


def crate_folder(workload: Workload, packages: Path, style: str) -> Path:
    return packages / style / "tests" / f"{style}_{workload.name}"


def edit_body(workload: Workload, packages: Path, style: str, number: int) -> None:
    file = crate_folder(workload, packages, style) / f"{next(iter(workload.modules))}.rs"
    pattern = re.escape(EDITED.format(0)).replace("000000", r"\d{6}")
    file.write_text(re.sub(pattern, EDITED.format(number), file.read_text("utf-8")), "utf-8")


def _function(source: str) -> re.Match[str]:
    found = FUNCTION.search(source)
    if found is None:
        raise Failure(f"no `#[cp_test]` function in:\n{source}")
    return found


def _rewrite(source: str, suite: Json, style: str) -> str:
    """`source` without `#[cp_test]`. What the body asks of the frame becomes a `bool` parameter."""
    found = _function(source)
    name, body = found.groups()
    asked = list(dict.fromkeys(FRAME_USE.findall(body)))
    body = FRAME_USE.sub(lambda use: f"frame_{asked.index(use.groups(''))}", body)
    parameters = [f"{parameter['name']}: {parameter['type']}" for parameter in suite["parameters"]]
    parameters += [f"frame_{index}: bool" for index in range(len(asked))]

    def arguments(case: Json) -> str:
        held = [case["frame"].get(a) == b if a else case["kind"] == "error" for a, b in asked]
        return ", ".join([*case["rust"].values(), *(str(is_held).lower() for is_held in held)])

    if style == FLOOR:
        tests = "".join(f"\n#[test]\nfn {c['name']}() {{\n    {name}({arguments(c)});\n}}\n" for c in suite["cases"])
        function = f"fn {name}({', '.join(parameters)}) {{\n{body}}}\n{tests}"
    elif "#[values(" in found.group():
        function = found.group().replace("#[cp_test(all_combinations)]", "#[rstest::rstest]")
    else:
        cases = "".join(f"#[case::{case['name']}({arguments(case)})]\n" for case in suite["cases"])
        signature = ", ".join(f"#[case] {parameter}" for parameter in parameters)
        function = f"#[rstest::rstest]\n{cases}fn {name}({signature}) {{\n{body}}}\n"
    before = source[: found.start()].replace("use cp_runtime::cp_test;\n", "")
    return before + function + source[found.end() :]
