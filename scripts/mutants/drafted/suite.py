"""Drafts, locks and records a crate as a user would, with no edit by hand."""

import json
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from commands import ROOT, Failure, output, read, run, write

from drafted.crates import Crate
from drafted.own_tests import cpu_time
from drafted.running import Program, survey

MANIFEST = """
[package]
name = "suite-of-{name}"
edition = "2024"

[workspace]

[dev-dependencies]
{name} = {{ path = {crate} }}
cp-runtime = {{ path = {runtime}, default-features = false, features = ["snapshot"] }}
"""

SPECIFICATION = re.compile(r"(?ms)^/// Pins .*?\((\S+):(\d+)\)\.$.*?^fn (\w+).*?^}$")


@dataclass(frozen=True)
class Draft:
    name: str
    # Of the function that it pins.
    file: str
    line: int
    lines: range
    cases: int


@dataclass
class Suite:
    functions: int
    drafts: list[Draft]
    # The names of those that fail to lock, have a warning or an error, or do not repeat their results.
    broken: set[str]
    programs: list[Program]
    seconds: float


def drafts_in(package: Path) -> list[Draft]:
    text = read(package / "tests/draft.rs")
    drafts = []
    for found in SPECIFICATION.finditer(text):
        locked = package / f"cp-suites/{found[3]}.json"
        cases = len(json.loads(read(locked))["cases"]) if locked.exists() else 0
        first = text.count("\n", 0, found.start()) + 1
        drafts.append(Draft(found[3], found[1], int(found[2]), range(first, first + found[0].count("\n") + 1), cases))
    return drafts


def blank_out(package: Path, drafts: list[Draft]) -> None:
    lines = read(package / "tests/draft.rs").split("\n")
    for number in (number for draft in drafts for number in draft.lines):
        lines[number - 1] = ""
    write(package / "tests/draft.rs", "\n".join(lines))


def build(package: Path, drafts: list[Draft], env: dict[str, str]) -> tuple[Path, set[str]]:
    """Takes out the drafts that the compiler objects to, and names them."""
    broken: set[str] = set()
    while True:
        done = run("cargo", "test", "--test=draft", "--no-run", "--message-format=short", cwd=package, env=env)
        lines = [int(it) for it in re.findall(r"(?m)^tests/draft.rs:(\d+):", done.stderr)]
        blamed = [draft for draft in drafts if draft.name not in broken and any(it in draft.lines for it in lines)]
        if lines and not blamed and not broken or done.returncode != 0 and not blamed:
            raise Failure(f"the draft in {package} does not build cleanly:\n{done.stderr}")
        broken |= {draft.name for draft in blamed}
        if done.returncode == 0:
            return package / re.findall(r"Executable .* \((.*)\)", done.stderr)[0], broken
        blank_out(package, blamed)


def make(crate: Crate, package: Path, cargo_cp: Path, env: dict[str, str]) -> Suite:
    shutil.rmtree(package, ignore_errors=True)
    paths = {"crate": json.dumps(str(crate.folder)), "runtime": json.dumps(str(ROOT / "cp-runtime"))}
    write(package / "Cargo.toml", MANIFEST.format(name=crate.name, **paths))
    write(package / "Cargo.lock", read(ROOT / "Cargo.lock"))
    write(package / "src/lib.rs", "")
    crate.show("woven")
    output("cargo", "build", "--tests", cwd=package, env=env)
    # The mutants are compiled now. The draft, the lock and the macro read the source as it is published.
    crate.show("original")

    command = [str(cargo_cp), "draft", crate.name, "--output", "tests/draft.rs"]
    seconds = cpu_time(lambda: write(package / "table.txt", run(*command, cwd=package).stderr))
    counted = re.search(r"drafted \d+ of (\d+) function", read(package / "table.txt"))
    if not counted:
        raise Failure(f"`cargo cp draft {crate.name}` failed:\n{read(package / 'table.txt')}")
    write(package / "lock.txt", run(cargo_cp, "lock", cwd=package).stderr)
    drafts = drafts_in(package)
    executable, broken = build(package, drafts, env)
    tests = re.findall(r"(?m)^(\S+): test$", output(executable, "--list"))
    programs = []
    for draft in drafts:
        # insta lists its folder for every test, so one folder for all would take most of the time.
        insta = {"INSTA_WORKSPACE_ROOT": str(package / "recorded" / draft.name), "INSTA_OUTPUT": "none"}
        if own := [name for name in tests if name.partition("::")[0] == draft.name]:
            run(executable, "--exact", *own, cwd=package, env=insta | {"INSTA_UPDATE": "always"})
            program, failed = survey(executable, package, insta | {"INSTA_UPDATE": "no"}, *own)
            programs.append(program)
        if not own or failed:
            broken.add(draft.name)
    return Suite(int(counted[1]), drafts, broken, programs, seconds)
