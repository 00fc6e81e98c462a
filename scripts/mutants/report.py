"""Turns results into Markdown, and checks the targets."""

from measure import Result
from sides import PROPTEST_CASES, THOROUGH
from subjects import FUNCTIONS, GROUPS

LEAST_SHARE = 0.98
WHOLES = GROUPS | {"crates": FUNCTIONS}


def whole_groups(results: list[Result]) -> dict[str, list[Result]]:
    by_subject = {result.subject: result for result in results}
    return {
        name: [by_subject[subject] for subject in subjects]
        for name, subjects in WHOLES.items()
        if by_subject.keys() >= set(subjects)
    }


def row(label: str, results: list[Result]) -> list[str]:
    """A cell is the mutants caught and, in brackets, the tests run."""
    mutants = sum(len(result.mutants) for result in results)

    def cell(caught: float, cases: int) -> str:
        share = f", {caught / mutants:.1%}" if len(results) > 1 else ""
        return f"{round(caught, 1):g}{share} ({cases})"

    cells = [label, str(mutants)]
    for suite in results[0].suites:
        caught = sum(result.caught(result.suites[suite]) for result in results)
        cells.append(cell(caught, sum(len(result.suites[suite].inputs) for result in results)))
    by_proptest = sum(result.caught_by_proptest() for result in results)
    return [*cells, cell(by_proptest, PROPTEST_CASES * len(results))]


def table(results: list[Result]) -> str:
    header = ["", "mutants", *(f"`{suite}`" for suite in results[0].suites), "proptest"]
    rows = [header, ["---"] * len(header)]
    rows += [row(f"`{result.subject}`", [result]) for result in results]
    rows += [row(f"**{name}**", group) for name, group in whole_groups(results).items()]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in rows)


def survivors(results: list[Result]) -> str:
    lines = [
        f"Left out as equivalent: {sum(len(result.equivalent) for result in results)}.",
        "",
    ]
    lines.append(f"Mutants that survive `{THOROUGH}`:")
    for result in results:
        for mutant in result.survivors():
            seeds = sum(trial.catches(mutant) for trial in result.proptest)
            lines.append(
                f"- {result.subject} {mutant}; proptest catches it with {seeds} of"
                f" {len(result.proptest)} seeds; input: {result.witness(mutant) or 'none found'}"
            )
    return "\n".join(lines)


def targets(results: list[Result]) -> list[tuple[bool, str]]:
    """Whether each target for `thorough` is met, and by what figures."""
    checked = []
    for name, group in whole_groups(results).items():
        if name in ("studies", "crates"):
            missed = sum(len(result.survivors()) for result in group)
            share = 1 - missed / sum(len(result.mutants) for result in group)
            checked.append(
                (
                    share >= LEAST_SHARE,
                    f"at least {LEAST_SHARE:.0%} on the {name}: {share:.1%}",
                )
            )
    behind = [r.subject for r in results if r.caught(r.suites[THOROUGH]) < r.caught_by_proptest()]
    larger = [r.subject for r in results if len(r.suites[THOROUGH].inputs) > PROPTEST_CASES]
    for subjects, target in [
        (behind, "catches fewer than proptest"),
        (larger, "has more cases than proptest"),
    ]:
        checked.append(
            (
                not subjects,
                f"nowhere {target}" + (f": {', '.join(subjects)}" if subjects else ""),
            )
        )
    return checked
