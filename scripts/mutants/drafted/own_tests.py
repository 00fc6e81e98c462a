"""What a crate's own unit, integration and documentation tests catch."""

import json
import resource
import shutil
import tempfile
from collections.abc import Callable

from commands import output, read, write

from drafted.crates import Crate
from drafted.running import catches, survey

# Some of them run thousands of random inputs.
OPTIMISED = {"CARGO_PROFILE_DEV_OPT_LEVEL": "1", "CARGO_PROFILE_DEV_BUILD_OVERRIDE_OPT_LEVEL": "0"}


def caught(crate: Crate, env: dict[str, str]) -> set[int]:
    """This does not depend on the drafts, so it is done once."""
    stored = crate.folder / "own.json"
    if not stored.exists():
        crate.show("woven")
        # Since `std` has a method of this name, num-integer's tests call that, and do not compile.
        for path in (crate.folder / "src").rglob("*.rs"):
            write(path, read(path).replace("is_multiple_of", "is_a_multiple_of"))
        env = env | OPTIMISED | {"RUSTFLAGS": "--cap-lints=allow", "RUSTC_BOOTSTRAP": "1"}
        messages = output("cargo", "test", "--no-run", "--message-format=json", cwd=crate.folder, env=env)
        paths = [path for line in messages.splitlines() if (path := json.loads(line).get("executable"))]
        doctests = crate.folder / "doctests"
        flags = f"-Zunstable-options --no-run --persist-doctests {doctests} --cap-lints=allow"
        output("cargo", "test", "--doc", cwd=crate.folder, env=env | {"RUSTDOCFLAGS": flags})
        programs = [survey(path, crate.folder, {})[0] for path in [*paths, *sorted(doctests.glob("*/rust_out"))]]
        write(stored, json.dumps([it.number for it in crate.mutants if catches(programs, it.number)]))
        shutil.rmtree(doctests, ignore_errors=True)
    return set(json.loads(read(stored)))


def cpu_time(work: Callable[[], object]) -> float:
    """Of the programs that `work` runs."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    work()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def cold_build_time(crate: Crate) -> float:
    crate.show("original")
    with tempfile.TemporaryDirectory() as target:
        env = {"CARGO_TARGET_DIR": target}
        return cpu_time(lambda: output("cargo", "test", "--no-run", cwd=crate.folder, env=env))
