"""Writes many mutants into one source file, to be chosen at run time ("mutant schemata").

With mutant 7 replacing `+` by `-`, `fn sum(a: u8, b: u8) -> u8 { a + b }` becomes

    fn sum(a: u8, b: u8) -> u8 { if switch::is_on(7) { return { a - b }; } a + b }
"""

import re
from dataclasses import dataclass
from typing import Any

SIGNATURE = re.compile(r"^\s*(?:pub\S* )?(const )?(?:unsafe )?fn [^{]*\{", re.MULTILINE)


@dataclass(frozen=True)
class Mutant:
    number: int
    subject: str
    name: str
    # Within the crate.
    file: str
    replaced: range
    replacement: str
    # The function's body with its braces. None where no switch can stand, as in a constant.
    body: range | None

    def applied(self, source: str, part: range) -> str:
        before, after = (
            source[part.start : self.replaced.start],
            source[self.replaced.stop : part.stop],
        )
        # The spaces keep `a<-b` from becoming `a<<b` or the like.
        return f"{before} {self.replacement} {after}"


def offsets(source: str, span: dict[str, dict[str, int]]) -> range:
    lines = source.split("\n")

    def offset(place: dict[str, int]) -> int:
        return sum(len(line) + 1 for line in lines[: place["line"] - 1]) + place["column"] - 1

    return range(offset(span["start"]), offset(span["end"]))


def read_mutant(number: int, subject: str, listed: dict[str, Any], source: str) -> Mutant:
    """From an entry of `cargo mutants --list --json`."""
    body = None
    if listed["function"] and "impl " not in listed["function"]["return_type"]:
        function = offsets(source, listed["function"]["span"])
        signature = SIGNATURE.search(source[function.start : function.stop])
        if signature and not signature[1]:
            body = range(function.start + signature.end() - 1, function.stop)
    name = listed["name"].removeprefix("src/")
    replaced = offsets(source, listed["span"])
    return Mutant(number, subject, name, listed["file"], replaced, listed["replacement"], body)


def weave(source: str, mutants: list[Mutant]) -> tuple[str, dict[int, Mutant]]:
    """The source with all the mutants, and the mutant that each added line belongs to."""
    woven, position, line = [], 0, 1
    owners: dict[int, Mutant] = {}
    switchable = [(mutant.body, mutant) for mutant in mutants if mutant.body]
    for body, mutant in sorted(switchable, key=lambda pair: pair[0].start):
        kept = source[position : body.start + 1] + "\n"
        added = f"if crate::switch::is_on({mutant.number}) {{ return {mutant.applied(source, body)}; }}\n"
        line += kept.count("\n")
        owners |= dict.fromkeys(range(line, line + added.count("\n")), mutant)
        line += added.count("\n")
        woven += [kept, added]
        position = body.start + 1
    return "".join(woven) + source[position:], owners
