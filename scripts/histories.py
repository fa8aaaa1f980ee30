"""What the measurements on real histories share."""

import csv
import subprocess
from pathlib import Path

LISTS = Path(__file__).parent.parent / "tests/histories"


def rows(name: str) -> list[dict[str, str]]:
    lines = [line for line in (LISTS / name).read_text().splitlines() if not line.startswith("#")]
    return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


def git(repository: Path, *arguments: str) -> str:
    done = subprocess.run(["git", "-C", str(repository), *arguments], capture_output=True, check=True)
    return done.stdout.decode(errors="replace")


def clone(clones: Path, name: str) -> Path:
    """OWNER/NAME is the folder OWNER+NAME, or a folder `repo` in that."""
    folder = clones / name.replace("/", "+")
    return folder / "repo" if any((folder / "repo" / mark).exists() for mark in ("HEAD", ".git")) else folder
