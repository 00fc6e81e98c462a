"""Paths, child processes and cache keys."""

import hashlib
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
HARNESS = Path(__file__).resolve().parent / "harness"


class Failure(Exception):
    """Something that leaves the comparison unmeasured."""


def run(
    *command: str | Path,
    cwd: Path = ROOT,
    stdin: str = "",
    env: dict[str, str] | None = None,
) -> subprocess.CompletedProcess[str]:
    settings = os.environ | (env or {})
    return subprocess.run(
        command,
        cwd=cwd,
        input=stdin,
        env=settings,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


def output(
    *command: str | Path,
    cwd: Path = ROOT,
    stdin: str = "",
    env: dict[str, str] | None = None,
) -> str:
    done = run(*command, cwd=cwd, stdin=stdin, env=env)
    if done.returncode != 0:
        words = " ".join(map(str, command))
        raise Failure(f"`{words}` failed with status {done.returncode}:\n{done.stderr}")
    return done.stdout


def digest(*parts: str | Path) -> str:
    """A name for these texts and the contents of these files."""
    hashed = hashlib.sha256()
    for part in parts:
        content = part.read_bytes() if isinstance(part, Path) else part.encode()
        hashed.update(hashlib.sha256(content).digest())
    return hashed.hexdigest()[:16]


def write(path: Path, text: str) -> None:
    """Replaces a file in one step, and leaves an equal one alone so that cargo sees no change."""
    content = text.encode()
    if path.exists() and path.read_bytes() == content:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.draft")
    draft.write_bytes(content)
    draft.replace(path)


def read(path: Path) -> str:
    return path.read_bytes().decode()
