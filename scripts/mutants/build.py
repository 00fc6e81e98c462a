"""Compiles the mutants into judges. That does not depend on the generator, so it is done once."""

import json
import re
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from commands import HARNESS, ROOT, Failure, digest, output, read, run, write
from schemata import Mutant, read_mutant, weave
from subjects import MUTATED, STUDIES, crate_of

# Mutants are named by line and column in `equivalent.csv`, and versions differ in what they make.
CARGO_MUTANTS = "27.1.0"
INSTALL = f"run `cargo install --locked cargo-mutants --version {CARGO_MUTANTS}`"
CRATES = sorted({crate_of(subject) for subject in MUTATED})

# A crate, and a file in it.
Place = tuple[str, str]


@dataclass
class Built:
    folder: Path
    # For each subject and each mutant that compiles: the judge that holds it, and its number.
    mutants: dict[str, dict[str, tuple[str, int]]]


def harness_files() -> dict[str, Path]:
    """The harness with the case studies' implementations and oracles, by path in its copy."""
    own = [path for path in sorted(HARNESS.rglob("*")) if path.is_file()]
    files = {str(path.relative_to(HARNESS)): path for path in own if "target" not in path.relative_to(HARNESS).parts}
    for study in STUDIES:
        files[f"studies/src/{study}.rs"] = ROOT / f"examples/src/{study}.rs"
        files[f"src/oracle/{study}.rs"] = ROOT / f"examples/tests/studies/oracle/{study}.rs"
    return files


def copy_harness(package: Path) -> None:
    for name, path in harness_files().items():
        write(package / name, read(path))
    modules = "".join(f"pub mod {study};\n" for study in STUDIES)
    write(package / "studies/src/lib.rs", modules)
    write(package / "src/oracle/mod.rs", modules)


class Workshop:
    """A copy of the harness that depends on copies of the crates, so that they can be edited."""

    def __init__(self, scratch: Path) -> None:
        self.harness, self.crates = scratch / "harness", scratch / "crates"
        self.env = {
            "CARGO_TARGET_DIR": str(scratch / "target"),
            "RUSTFLAGS": "--cap-lints=allow",
        }
        self.originals: dict[Place, str] = {}
        for folder in [self.harness, self.crates]:
            shutil.rmtree(folder, ignore_errors=True)
        copy_harness(self.harness)
        metadata = output("cargo", "metadata", "--locked", "--format-version=1", cwd=self.harness)
        for package in json.loads(metadata)["packages"]:
            if package["name"] in CRATES:
                self.copy_crate(package["name"], Path(package["manifest_path"]).parent)
        manifest = read(self.harness / "Cargo.toml")
        for crate in CRATES:
            line = f'{crate} = {{ path = "../crates/{crate}" }}'
            manifest = re.sub(f"(?m)^{crate} = .*", line, manifest)
        write(self.harness / "Cargo.toml", manifest)

    def copy_crate(self, crate: str, source: Path) -> None:
        copy = shutil.copytree(source, self.crates / crate, copy_function=shutil.copy)
        additions = {
            "Cargo.toml": '\n[dependencies.switch]\npath = "../../harness/switch"\n[workspace]\n',
            "src/lib.rs": "\nextern crate switch;\n",
        }
        for name, addition in additions.items():
            write(copy / name, read(copy / name) + addition)

    def list_mutants(self) -> list[Mutant]:
        listing = ["cargo", "mutants", "--list", "--json"]
        listed = {crate: json.loads(output(*listing, cwd=self.crates / crate)) for crate in CRATES}
        mutants: list[Mutant] = []
        for subject, files in MUTATED.items():
            crate = crate_of(subject)
            for file, pattern in files.items():
                source = read(self.crates / crate / "src" / file)
                self.originals[crate, f"src/{file}"] = source
                for entry in listed[crate]:
                    function = entry["function"]["function_name"] if entry["function"] else ""
                    if entry["file"] == f"src/{file}" and re.fullmatch(pattern, function):
                        mutants.append(read_mutant(len(mutants) + 1, subject, entry, source))
        return mutants

    def compile(self, edits: dict[Place, str], judge: Path) -> list[tuple[Place, int]]:
        """Builds a judge with these files changed, or says where the errors in the crates are."""
        for (crate, file), source in (self.originals | edits).items():
            write(self.crates / crate / file, source)
        command = [
            "cargo",
            "build",
            "--bin=judge",
            "--keep-going",
            "--message-format=short",
        ]
        done = run(*command, cwd=self.harness, env=self.env)
        if done.returncode == 0:
            shutil.copy(Path(self.env["CARGO_TARGET_DIR"]) / "debug/judge", judge)
            return []
        errors = re.findall(r"(?m)^.*?crates/([\w-]+)/(src/\S+\.rs):(\d+):\d+: error", done.stderr)
        if not errors:
            raise Failure(f"the judge does not build:\n{done.stderr}")
        return [((crate, file), int(line)) for crate, file, line in errors]

    def compile_alone(self, mutant: Mutant, judge: Path) -> bool:
        source = self.originals[place_of(mutant)]
        return not self.compile({place_of(mutant): mutant.applied(source, range(len(source)))}, judge)

    def compile_together(self, mutants: list[Mutant], judge: Path) -> list[Mutant]:
        """Drops the mutants that have errors until the rest compile, and returns those."""
        while True:
            woven = {
                place: weave(source, [mutant for mutant in mutants if place_of(mutant) == place])
                for place, source in self.originals.items()
            }
            errors = self.compile({place: text for place, (text, _) in woven.items()}, judge)
            if not errors:
                return mutants
            unviable = {woven[place][1].get(line) for place, line in errors if place in woven}
            if not unviable - {None}:
                raise Failure(f"errors that belong to no mutant, in {self.crates}: {errors}")
            mutants = [mutant for mutant in mutants if mutant not in unviable]


def place_of(mutant: Mutant) -> Place:
    return crate_of(mutant.subject), mutant.file


def compile_all(scratch: Path, folder: Path) -> None:
    if run("cargo", "mutants", "--version").stdout.split() != [
        "cargo-mutants",
        CARGO_MUTANTS,
    ]:
        raise Failure(f"cargo-mutants {CARGO_MUTANTS} is missing: {INSTALL}")
    workshop = Workshop(scratch)
    mutants = workshop.list_mutants()
    print(f"compiling {len(mutants)} mutants, once", file=sys.stderr)
    folder.mkdir(parents=True, exist_ok=True)
    output(
        "cargo",
        "build",
        "--bin=draw",
        "--features=proptest",
        cwd=workshop.harness,
        env=workshop.env,
    )
    shutil.copy(scratch / "target/debug/draw", folder)
    judges = {}
    for mutant in mutants:
        if not mutant.body and workshop.compile_alone(mutant, folder / f"judge_{mutant.number}"):
            judges[mutant] = f"judge_{mutant.number}"
    together = workshop.compile_together([mutant for mutant in mutants if mutant.body], folder / "judge")
    judges |= dict.fromkeys(together, "judge")
    index: dict[str, dict[str, tuple[str, int]]] = {subject: {} for subject in MUTATED}
    for mutant in mutants:
        if mutant in judges:
            index[mutant.subject][mutant.name] = judges[mutant], mutant.number
    write(folder / "mutants.json", json.dumps(index))


def build(scratch: Path) -> Built:
    scripts = [HARNESS.parent / name for name in ["build.py", "schemata.py", "subjects.py"]]
    folder = scratch / digest(*harness_files().values(), *scripts)
    if not (folder / "mutants.json").exists():
        compile_all(scratch, folder)
    return Built(folder, json.loads(read(folder / "mutants.json")))
