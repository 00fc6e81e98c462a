"""Copies of the published crates, with all their mutants woven in."""

import json
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from commands import Failure, output, read, run, write
from schemata import Mutant, read_mutant, weave

SWITCH = Path(__file__).resolve().parent / "switch"

# Checks the version in the README, with a large dependency, and calls nothing of the crate.
IRRELEVANT_TESTS = ["tests/version-number.rs"]


@dataclass(frozen=True)
class Woven:
    number: int
    name: str
    # Of its function, which starts at its doc comment.
    file: str
    lines: tuple[int, int]


@dataclass
class Crate:
    name: str
    folder: Path
    mutants: list[Woven]
    # Those in a `const fn` or the like, where no switch can stand.
    unswitchable: int

    def show(self, version: str) -> None:
        """Puts the `original` or the `woven` source in place. The original is the older, so cargo keeps a build."""
        shutil.copytree(self.folder / version, self.folder / "src", dirs_exist_ok=True)


def sources(harness: Path) -> dict[str, Path]:
    """The folders of the versions that the harness pins."""
    metadata = json.loads(output("cargo", "metadata", "--locked", "--format-version=1", cwd=harness))
    return {package["name"]: Path(package["manifest_path"]).parent for package in metadata["packages"]}


def copy(source: Path, folder: Path) -> None:
    """Without benchmarks, examples and what only they need, and with no lint as an error."""
    shutil.rmtree(folder, ignore_errors=True)
    ignored = shutil.ignore_patterns("benches", "examples", "Cargo.lock", *(Path(it).name for it in IRRELEVANT_TESTS))
    shutil.copytree(source, folder, ignore=ignored, copy_function=shutil.copy)
    code = "".join(read(path) for path in folder.rglob("*.rs"))

    def is_needed(table: str) -> bool:
        dependency = re.match(r"\[dev-dependencies\.([\w-]+)\]", table)
        if dependency:
            return bool(re.search(rf"\b{dependency[1].replace('-', '_')}(::|;)", code))
        return not table.startswith(("[[bench]]", "[[example]]", "[profile", "[lints"))

    tables = re.split(r"(?m)^(?=\[)", read(folder / "Cargo.toml"))
    switch = f"\n[dependencies.switch]\npath = {json.dumps(str(SWITCH))}\n[workspace]\n"
    write(folder / "Cargo.toml", "".join(filter(is_needed, tables)) + switch)
    root = re.sub(r"#!\[(deny|forbid)\(", "#![allow(", read(folder / "src/lib.rs"))
    allowed = "#![allow(warnings, arithmetic_overflow, unconditional_panic, overflowing_literals)]"
    write(folder / "src/lib.rs", f"{allowed}{root}\nextern crate switch;\n")


def weave_viable(folder: Path, mutants: list[Mutant], env: dict[str, str]) -> list[Mutant]:
    """Drops the mutants that have errors until the rest compile, and returns those that no `cfg` removes."""
    originals = {mutant.file: read(folder / mutant.file) for mutant in mutants}
    while True:
        owners = {}
        for file, source in originals.items():
            text, owners[file] = weave(source, [mutant for mutant in mutants if mutant.file == file])
            write(folder / file, text)
        done = run("cargo", "rustc", "--lib", "--message-format=short", cwd=folder, env=env)
        if done.returncode == 0:
            break
        errors = re.findall(r"(?m)^(src/\S+\.rs):(\d+):\d+: error", done.stderr)
        unviable = {owners.get(file, {}).get(int(line)) for file, line in errors} - {None}
        if not unviable:
            raise Failure(f"errors that belong to no mutant, in {folder}:\n{done.stderr}")
        mutants = [mutant for mutant in mutants if mutant not in unviable]
    expand = ["cargo", "rustc", "--lib", "--", "-Zunpretty=expanded"]
    expanded = output(*expand, cwd=folder, env=env | {"RUSTC_BOOTSTRAP": folder.name.replace("-", "_")})
    compiled = set(map(int, re.findall(r"is_on\((\d+)\)", expanded)))
    return [mutant for mutant in mutants if mutant.number in compiled]


def prepare(name: str, source: Path, folder: Path, env: dict[str, str]) -> Crate:
    index = folder / "mutants.json"
    if not index.exists():
        copy(source, folder)
        shutil.copytree(folder / "src", folder / "original")
        listed = json.loads(output("cargo", "mutants", "--list", "--json", cwd=folder))
        mutants = [read_mutant(number, name, it, read(folder / it["file"])) for number, it in enumerate(listed, 1)]
        woven = []
        for mutant in weave_viable(folder, [mutant for mutant in mutants if mutant.body], env):
            span = listed[mutant.number - 1]["function"]["span"]
            woven.append([mutant.number, mutant.name, mutant.file, (span["start"]["line"], span["end"]["line"])])
        shutil.copytree(folder / "src", folder / "woven")
        write(index, json.dumps([woven, sum(not mutant.body for mutant in mutants)]))
    stored, unswitchable = json.loads(read(index))
    return Crate(name, folder, [Woven(it[0], it[1], it[2], (it[3][0], it[3][1])) for it in stored], unswitchable)
