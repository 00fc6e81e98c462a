"""The inputs that each side of the comparison puts to a subject."""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from commands import Failure, digest, output, read, write
from subjects import specification

THOROUGH = "thorough"
SUITES = [
    "pairwise",
    "pairwise, inputs = boundaries",
    "pairwise, inputs = varied",
    THOROUGH,
]
PROPTEST_CASES = 256
PROPTEST_SEEDS = 20

Input = list[Any]


def with_arguments(subject: str, arguments: str) -> str:
    """The subject's specification, with other arguments to `#[cp_test]`."""
    source, attribute = read(specification(subject)), "#[cp_test(pairwise)]"
    if source.count(attribute) != 1:
        raise Failure(f"the specification of {subject} must have one `{attribute}`")
    # A longer timeout changes no suite, and lets a busy machine finish.
    return source.replace(attribute, f"#[cp_test({arguments}, timeout = 600)]")


def as_drawn(value: Any, written_type: str) -> Any:
    """`cargo cp` writes large integers and some floats as text. `draw` does so for all floats."""
    if written_type == "u64":
        return int(value)
    return str(value) if written_type == "f64" else value


@cache
def program_digest(program: Path) -> str:
    return digest(program)


@dataclass
class Generators:
    cargo_cp: Path
    # Holds `draw`, and takes the cached inputs.
    folder: Path

    def suite(self, subject: str, arguments: str) -> dict[str, Any]:
        source = with_arguments(subject, arguments)
        file = (
            self.folder
            / "suites"
            / f"{subject}_{digest(source, program_digest(self.cargo_cp))}.rs"
        )
        cached = file.with_suffix(".json")
        if not cached.exists():
            write(file, source)
            write(
                cached,
                output(self.cargo_cp, "cases", file, "--format=json", cwd=file.parent),
            )
        suite: dict[str, Any] = json.loads(read(cached))["specifications"][0]
        return suite

    def suite_inputs(self, subject: str, arguments: str) -> list[Input]:
        suite = self.suite(subject, arguments)
        return [
            [
                as_drawn(case["inputs"][one["name"]], one["type"])
                for one in suite["parameters"]
            ]
            for case in suite["cases"]
        ]

    def proptest_inputs(
        self, subject: str, cases: int, seeds: int
    ) -> list[list[Input]]:
        cached = self.folder / "drawn" / f"{subject}_{cases}_{seeds}.jsonl"
        if not cached.exists():
            write(cached, output(self.folder / "draw", subject, str(cases), str(seeds)))
        return [json.loads(line) for line in read(cached).rstrip("\n").split("\n")]
