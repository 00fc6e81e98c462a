"""Checks that what `import` prints compiles, passes, and has the model's own cases."""

from __future__ import annotations

import json
import os
import re
import shutil
from itertools import zip_longest
from pathlib import Path
from typing import Any

from command import Invocation, output
from model import Mismatch

ROOT = Path(__file__).resolve().parents[2]
# A specification's own warnings reach rustc as deprecations.
LINTS = "#![deny(warnings)]\n#![allow(deprecated)]\n"


def create_package(folder: Path) -> None:
    runtime = json.dumps(str(ROOT / "cp-runtime"))
    (folder / "Cargo.toml").write_text(
        '[package]\nname = "imported"\nedition = "2024"\n[workspace]\n'
        # Runs at the same time share the build folder, and must not take each other's binary.
        f'[[test]]\nname = "imported_{os.getpid()}"\npath = "imported.rs"\n'
        f"[dev-dependencies]\ncp-runtime = {{ path = {runtime} }}\n"
        "[profile.dev]\ndebug = false\nincremental = false\n"
    )
    shutil.copy(ROOT / "Cargo.lock", folder)


def outline(cases: list[dict[str, Any]]) -> list[tuple[str, str, list[str]]]:
    """Parameters go by position, as `import` turns their names into identifiers."""
    return [(case["name"], case["kind"], list(case["rust"].values())) for case in cases]


def check(original: Invocation, package: Path) -> int:
    source = package / "imported.rs"
    source.write_text(LINTS + output(*original.command("import")), "utf-8")
    cases = original.cases()
    imported = Invocation(original.binary, source).cases()
    for expected, found in zip_longest(outline(cases), outline(imported)):
        if found != expected:
            raise Mismatch(f"the import has {found}, where the model has {expected}")
    places: list[str | Path] = [
        "--manifest-path",
        package / "Cargo.toml",
        "--target-dir",
        ROOT / "target/conformance",
    ]
    log = output("cargo", "test", *places)
    passed = re.findall(r"(?m)^test \S*::(?:r#)?(\S+) \.\.\. ok$", log)
    if sorted(passed) != sorted(case["name"] for case in cases):
        raise Mismatch(f"the {len(passed)} compiled tests are not the model's {len(cases)} cases")
    return len(passed)
