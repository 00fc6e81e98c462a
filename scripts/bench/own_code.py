"""What it costs that conditions read a large crate's own types, beside the same on plain parameters."""

from __future__ import annotations

import json
import re
import shutil
from pathlib import Path
from statistics import median

from .builds import DEPENDENCIES, MAX_REBUILD_RATIO, _interleave, _medians, _test, _write_package
from .markdown import header, row, verdict
from .process import Failure
from .workloads import EDITED, OURS

MODULES = 200
LINES_PER_MODULE = 500
SPECIFICATIONS = 20
OWN, PLAIN = "own", "plain"

DEFINITIONS = """pub const LIMIT: u32 = 500 + NUMBER;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Month(u8);

impl Month {
    pub fn new(number: u8) -> Option<Self> {
        (1..=12).contains(&number).then_some(Self(number))
    }

    pub fn is_winter(self) -> bool {
        self.0 == 12 || self.0 < 3
    }
}

pub enum Speed {
    Normal,
    Within(u8),
}

pub struct Parcel {
    pub grams: u32,
    pub speed: Speed,
}
"""
FILLER = """
pub fn step_NUMBER(mut value: u32, limit: u32) -> u32 {
    // Settles within a few rounds.
    for round in 0..limit % 7 {
        if value > limit {
            value = value / 2 + round;
        }
    }
    value ^ NUMBER
}
"""
SPECIFIED = {
    OWN: """#[category(weight { heavy: parcel.grams > LIMIT, light: _ })]
    #[category(speed { express: matches!(parcel.speed, Speed::Within(..24)), slow: _ })]
    #[category(season { winter: month.is_winter(), other: _ })]
    fn ships_NUMBER(parcel: Parcel, month: Month, #[frame] frame: _) {""",
    PLAIN: """#[assume((1..=12).contains(&month))]
    #[category(weight { heavy: grams > 500 + NUMBER, light: _ })]
    #[category(speed { express: matches!(hours, Some(..24)), slow: _ })]
    #[category(season { winter: month == 12 || month < 3, other: _ })]
    fn ships_NUMBER(grams: u32, hours: Option<u8>, month: u8, #[frame] frame: _) {
        let parcel = Parcel { grams, speed: hours.map_or(Speed::Normal, Speed::Within) };
        let month = Month::new(month).unwrap();""",
}
TESTS = """
#[cfg(test)]
mod tests {
    use super::*;

    #[cp_runtime::cp_test]
    SPECIFIED
        EDITED
        assert_eq!(parcel.grams > LIMIT, frame.weight.heavy);
        assert_eq!(month.is_winter(), frame.season.winter);
    }
}
"""


def run(work: Path, repeats: int) -> bool:
    """Whether the target was met. The edited body is in the same file as the types that it tests."""
    shutil.rmtree(work / "target" / "cp-cache", ignore_errors=True)
    cases = {_prepare(work, style) for style in (OWN, PLAIN)}
    if len(cases) != 1:
        raise Failure(f"the two styles pass different numbers of tests: {cases}")
    _check_files_read(work)

    def rebuild(style: str, number: int) -> float:
        (work / style / "src" / "part_0.rs").write_text(_module(style, 0, number), "utf-8")
        build = _test(work, style, "--lib", "--no-run")
        if re.findall(r"Compiling (\S+)", build.stderr) != [f"with-{style}"]:
            raise Failure(f"an edit should rebuild the crate and nothing else:\n{build.stderr}")
        return build.seconds

    rounds = _interleave((OWN, PLAIN), repeats, rebuild)
    ratio = median(own / plain for own, plain in zip(rounds[OWN], rounds[PLAIN], strict=True))
    is_met = ratio <= MAX_REBUILD_RATIO
    header("Rebuild with own types", "crate", "cases", "own types", "plain parameters", "ratio", "target")
    title = f"{MODULES * LINES_PER_MODULE:,} lines, {SPECIFICATIONS} specifications"
    row(title, *cases, *_medians(rounds), f"{ratio:.2f}", verdict(str(MAX_REBUILD_RATIO), is_met))
    return is_met


def _prepare(work: Path, style: str) -> int:
    """Writes and builds the crate, and returns how many tests it passes."""
    _write_package(work / style, DEPENDENCIES[OURS])
    sources = work / style / "src"
    declarations = "".join(f"pub mod part_{number};\n" for number in range(MODULES))
    (sources / "lib.rs").write_text(declarations, "utf-8")
    for number in range(MODULES):
        (sources / f"part_{number}.rs").write_text(_module(style, number, 0), "utf-8")
    output = _test(work, style, "--lib").stdout
    passed = re.search(r"test result: ok\. ([1-9]\d*) passed", output)
    if passed is None:
        raise Failure(f"the style `{style}` passed no test:\n{output}")
    return int(passed[1])


def _module(style: str, number: int, edit: int) -> str:
    steps = (LINES_PER_MODULE - DEFINITIONS.count("\n")) // FILLER.count("\n") + 1
    code = DEFINITIONS + "".join(FILLER.replace("NUMBER", str(step)) for step in range(steps))
    if number < SPECIFICATIONS:
        code += TESTS.replace("SPECIFIED", SPECIFIED[style]).replace("EDITED", EDITED.format(edit))
    return code.replace("NUMBER", str(number))


def _check_files_read(work: Path) -> None:
    """A cached suite lists the files that were read for it: here the crate's root and its own module."""
    read = []
    for entry in (work / "target" / "cp-cache").iterdir():
        # An entry is an array of its fields.
        *_, source = json.loads(entry.read_bytes().rpartition(b"\n")[2])
        if source is not None:
            (_, files), _ = source
            read.append({Path(path).name for path, _ in files})
    needed = [{"lib.rs", f"part_{number}.rs"} for number in range(SPECIFICATIONS)]
    if sorted(map(sorted, read)) != sorted(map(sorted, needed)):
        raise Failure(f"each specification with own types should read two files, and no other any: {read}")
