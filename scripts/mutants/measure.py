"""Tries every side on one subject's mutants."""

import csv
import json
from dataclasses import dataclass
from statistics import mean

from build import Built
from commands import HARNESS, Failure, read
from judge import FATAL, Verdict, verdicts
from sides import PROPTEST_CASES, PROPTEST_SEEDS, THOROUGH, Generators, Input

# The larger run of both sides, for the mutants that nothing else catches.
SEARCH_CASES = 50_000
SEARCH_SUITE = "thorough, budget = 1000, seed = 1"


@dataclass
class Trial:
    inputs: list[Input]
    verdicts: dict[str, Verdict]

    def catches(self, mutant: str) -> bool:
        return self.verdicts.get(mutant) is not None


@dataclass
class Result:
    subject: str
    # Those that change behaviour.
    mutants: list[str]
    equivalent: list[str]
    suites: dict[str, Trial]
    proptest: list[Trial]
    search: list[Trial]

    def caught(self, trial: Trial) -> int:
        return sum(map(trial.catches, self.mutants))

    def caught_by_proptest(self) -> float:
        return mean(map(self.caught, self.proptest))

    def survivors(self) -> list[str]:
        return [mutant for mutant in self.mutants if not self.suites[THOROUGH].catches(mutant)]

    def witness(self, mutant: str) -> str | None:
        """The shortest input known to tell the mutant from the original."""
        found = [
            "one on which it hangs or aborts" if at == FATAL else json.dumps(trial.inputs[at], ensure_ascii=False)
            for trial in [*self.suites.values(), *self.proptest, *self.search]
            if (at := trial.verdicts.get(mutant)) is not None
        ]
        return min(found, key=len, default=None)


def listed_as_equivalent(subject: str) -> list[str]:
    rows = csv.DictReader(read(HARNESS.parent / "equivalent.csv").splitlines())
    return [row["mutant"] for row in rows if row["subject"] == subject]


def measure(built: Built, generators: Generators, subject: str, suites: list[str], search: bool) -> Result:
    everyone, equivalent = list(built.mutants[subject]), listed_as_equivalent(subject)

    def trial(inputs: list[Input], mutants: list[str]) -> Trial:
        return Trial(inputs, verdicts(built, subject, inputs, mutants))

    drawn = generators.proptest_inputs(subject, PROPTEST_CASES, PROPTEST_SEEDS)
    result = Result(
        subject,
        [mutant for mutant in everyone if mutant not in equivalent],
        equivalent,
        {suite: trial(generators.suite_inputs(subject, suite), everyone) for suite in suites},
        [trial(inputs, everyone) for inputs in drawn],
        search=[],
    )
    if search and (left := [mutant for mutant in everyone if not result.witness(mutant)]):
        larger = generators.proptest_inputs(subject, SEARCH_CASES, 1)
        larger.append(generators.suite_inputs(subject, SEARCH_SUITE))
        result.search = [trial(inputs, left) for inputs in larger]
    for mutant in equivalent:
        if mutant not in everyone:
            raise Failure(f"equivalent.csv lists a mutant that {subject} does not have: {mutant}")
        if witness := result.witness(mutant):
            raise Failure(f"equivalent.csv lists {mutant}, but this input catches it: {witness}")
    return result
