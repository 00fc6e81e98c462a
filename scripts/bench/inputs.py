"""What varied and random inputs cost in a first build, for each specification by itself."""

from __future__ import annotations

import re
from pathlib import Path
from statistics import median

from .builds import first_builds
from .markdown import header, row, verdict
from .workloads import FLOOR, OURS, STUDIES, Workload, studies

MAX_MEDIAN_RATIO = 3
MAX_RATIO = 8
FLOATS = Path(__file__).parent / "specifications" / "vat.rs"
RANDOM = "pairwise, inputs = random(3)"


def run(cargo_cp: Path, work: Path, repeats: int) -> bool:
    """Whether every target was met."""
    names = [*studies("all", "pairwise").modules, "paginator", "version"]
    files = [*(STUDIES / f"{name}.rs" for name in names), FLOATS]

    def measure(file: Path, options: str) -> float:
        workload = _workload(file, options)
        cases, rounds = first_builds(workload, (OURS, FLOOR), cargo_cp, work, repeats)
        ratio = median(ours / floor for ours, floor in zip(rounds[OURS], rounds[FLOOR], strict=True))
        times = [f"{median(seconds):.2f} s" for seconds in rounds.values()]
        row(workload.title, cases, *times, f"{ratio:.2f}", verdict(str(MAX_RATIO), ratio <= MAX_RATIO))
        return ratio

    header("First expansion with solved inputs", "specification", "cases", "ours", "floor", "to floor", "target")
    thorough = [measure(file, "thorough") for file in files]
    usual = median(thorough)
    is_quick = usual <= MAX_MEDIAN_RATIO
    row("the median of `thorough`", "", "", "", f"{usual:.2f}", verdict(str(MAX_MEDIAN_RATIO), is_quick))
    random = [measure(file, RANDOM) for file in (STUDIES / "set_difference.rs", FLOATS)]
    return is_quick and max(thorough + random) <= MAX_RATIO


def _workload(file: Path, options: str) -> Workload:
    # The solver's limit is in wall time, which a busy machine stretches.
    attribute = f"#[cp_test({options}, timeout = 600)]"
    source = re.sub(r"^#\[cp_test\b.*", attribute, file.read_text("utf-8"), count=1, flags=re.MULTILINE)
    name = f"{file.stem}_{options.partition(',')[0]}"
    return Workload(name, f"{file.stem}, `{options}`", {file.stem: source}, needs_oracles=True)
