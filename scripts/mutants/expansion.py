"""Checks that the measured inputs are those that the real `#[cp_test(thorough)]` tests run."""

import json
import re
from pathlib import Path

from build import copy_harness
from commands import ROOT, Failure, output, read, run, write
from sides import THOROUGH, Generators, with_arguments

MANIFEST = """
[package]
name = "thorough-suites"
edition = "2024"

[workspace]
exclude = ["harness"]

[dependencies]
cp-examples = {{ path = "harness/studies" }}
cp-runtime = {{ path = {runtime} }}
harness = {{ path = "harness" }}

# As in the workspace, so that what is built there serves here too.
[profile.dev]
debug = "line-tables-only"
"""


def printed_inputs(stderr: str) -> list[dict[str, str]]:
    """Each test prints its frame, and then its inputs as `let` statements."""
    reports = re.split(r"(?m)^// frame:", stderr)[1:]
    return [dict(re.findall(r"(?m)^let (\w+): .*? = (.*);$", report)) for report in reports]


def check(generators: Generators, subjects: list[str], package: Path, target: Path) -> None:
    copy_harness(package / "harness")
    write(
        package / "Cargo.toml",
        MANIFEST.format(runtime=json.dumps(str(ROOT / "cp-runtime"))),
    )
    write(package / "Cargo.lock", read(ROOT / "Cargo.lock"))
    modules = "".join(f"mod {subject};\n" for subject in subjects)
    write(
        package / "src/lib.rs",
        f"#![cfg(test)]\n#![allow(warnings)]\nuse harness::oracle;\n{modules}",
    )
    for subject in subjects:
        write(package / f"src/{subject}.rs", with_arguments(subject, THOROUGH))
    command = [
        "cargo",
        "test",
        "--lib",
        "--no-run",
        "--message-format=json-render-diagnostics",
    ]
    messages = output(*command, cwd=package, env={"CARGO_TARGET_DIR": str(target)})
    tests = [path for line in messages.splitlines() if (path := json.loads(line).get("executable"))][-1]
    for subject in subjects:
        cases = generators.suite(subject, THOROUGH)["cases"]
        done = run(tests, f"{subject}::", "--nocapture", "--test-threads=1")
        if done.returncode != 0:
            raise Failure(f"the tests of {subject} fail on the original code:\n{done.stdout}")
        measured = [case["rust"] for case in sorted(cases, key=lambda case: case["name"])]
        ran = printed_inputs(done.stderr)
        if ran != measured:
            first = next(
                (pair for pair in zip(ran, measured, strict=False) if pair[0] != pair[1]),
                "a missing case",
            )
            raise Failure(f"the macro and `cargo cp` give {subject} different inputs: {first}")
