#!/usr/bin/env python3
"""Runs `verlint bump --to` before real releases, and compares the other files with the maintainer's.

Usage: copies.py VERLINT CLONES, where CLONES holds OWNER+NAME for each row of
tests/histories/copies.tsv. It prints the table of docs/accuracy.md, and then each disagreement.

The maintainer's edits are found without verlint. One is version-only if putting the new version in the
place of the old turns a removed line into an added one.
"""

import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from histories import clone, git, rows

LAST_RELEASES = 15
# Their own formats' rules move these.
NO_COPIES = re.compile(r"(^|/)(Cargo\.(toml|lock)|debian/changelog|sources)$")
PLACE = "\0"

# A path, and a line of that file.
Line = tuple[str, str]


@dataclass
class Release:
    commit: str
    version: str


def read(repository: Path, commit: str, path: str) -> str:
    return git(repository, "show", f"{commit}:{path}") if git(repository, "ls-tree", commit, "--", path) else ""


def upstream_version(manifest: str, text: str) -> str | None:
    """Of a changelog's last finished entry, a spec or a crate."""
    if manifest.endswith("changelog"):
        pattern = r"^\w\S* \((?:\d+:)?([^\s)]+?)(?:[-+][^\s)]*)?\) (?!UNRELEASED)"
    else:
        pattern = r'^(?:Version:\s*|version\s*=\s*")(\d[^\s"%]*)["\s]'
    found = re.search(pattern, text, re.MULTILINE)
    return found[1] if found else None


def releases(repository: Path, tip: str, manifest: str) -> list[Release]:
    """The commits that gave the package its last upstream versions, oldest first."""
    found: list[Release] = []
    for commit in git(repository, "rev-list", "--first-parent", tip, "--", manifest).split():
        version = upstream_version(manifest, read(repository, commit, manifest))
        if version is None or len(found) > LAST_RELEASES + 3:
            break
        if found and found[-1].version == version:
            found.pop()
        found.append(Release(commit, version))
    return found[: LAST_RELEASES + 3][::-1]


def changed_lines(diff: str, manifest: str) -> tuple[set[Line], set[Line]]:
    """Those that a diff removes, and those that it adds."""
    removed: set[Line] = set()
    added: set[Line] = set()
    path = ""
    for line in diff.split("\n"):
        if line.startswith(("--- a/", "+++ b/")):
            path = line[6:].rstrip("\t")
        elif line.startswith(("-", "+")) and path != manifest and not NO_COPIES.search(path):
            (removed if line[0] == "-" else added).add((path, line[1:].strip()))
    return removed, added


def without_missing(repository: Path, *commits: str) -> list[str]:
    """A copy of a repository may lack its largest files. These pathspecs leave them out."""
    listings = "".join(git(repository, "ls-tree", "-r", "-l", "-z", commit) for commit in commits)
    return [".", *(f":(exclude,literal){path}" for path in re.findall(r" BAD\t([^\0]+)", listings))]


def moved(repository: Path, manifest: str, old: Release, new: Release) -> set[Line]:
    """The version-only edits between two releases, with PLACE for the version."""
    paths = without_missing(repository, old.commit, new.commit)
    diff = git(repository, "diff", "-U0", "--no-renames", old.commit, new.commit, "--", *paths)
    removed, added = changed_lines(diff, manifest)
    version = re.compile(rf"(?<![\d.]){re.escape(old.version)}(?!\d)")
    lines = {(path, version.sub(PLACE, line)) for path, line in removed if version.search(line)}
    return {(path, line) for path, line in lines if (path, line.replace(PLACE, new.version)) in added}


def holds(repository: Path, commit: str, line: Line) -> bool:
    return line[1] in (own.strip() for own in read(repository, commit, line[0]).split("\n"))


def rewritten(verlint: str, tree: Path, manifest: str, release: Release) -> set[Line] | str:
    """The lines that `bump` replaces at the release's parent, or its refusal."""
    git(tree, "update-ref", "HEAD", f"{release.commit}~1")
    # This fails for the files that are missing, and writes the others.
    subprocess.run(["git", "-C", str(tree), "read-tree", "--reset", "-u", "HEAD"], capture_output=True, check=False)
    git(tree, "read-tree", "--reset", "HEAD")
    step = ["--to", release.version]
    top = read(tree, "HEAD", manifest).split("\n", 1)[0]
    if "UNRELEASED" in top and upstream_version(manifest, top.replace("UNRELEASED", "")) == release.version:
        step = ["--for", "release", "--target", "unstable"]
    command = [verlint, "-C", str(tree), "--package", manifest, "bump", "--dry-run", "-m", "Release.", *step]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    return done.stderr.strip() if done.returncode else changed_lines(done.stdout, manifest)[0]


def warnings(verlint: str, repository: Path, tip: str) -> list[Line]:
    """The lines that `audit` calls stale."""
    command = [verlint, "-C", str(repository), "--format", "json", "audit", tip]
    findings = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)["findings"]
    stale = [finding for finding in findings if finding["rule"] == "stale-copy"]
    return [
        (it["path"], read(repository, it["commit"], it["path"]).split("\n")[it["line"] - 1].strip()) for it in stale
    ]


def replay(verlint: str, repository: Path, row: dict[str, str], remarks: list[str]) -> Counter[str]:
    manifest, tip, counts = row["manifest"], row["tip"], Counter[str]()
    history = releases(repository, tip, manifest)
    edits = [moved(repository, manifest, old, new) for old, new in pairwise(history)]
    with tempfile.TemporaryDirectory() as folder:
        # With no tags and no remote, nothing shows the later history.
        tree = Path(folder)
        git(tree, "clone", "--quiet", "--shared", "--no-checkout", "--no-tags", str(repository), ".")
        git(tree, "remote", "remove", "origin")
        git(tree, "symbolic-ref", "HEAD", "refs/heads/main")
        git(tree, "config", "user.name", "Packager")
        git(tree, "config", "user.email", "packager@example.org")
        for at in range(3, len(history)):
            old, new = history[at - 1], history[at]
            where = f"{row['repository']} {new.commit[:10]} ({new.version})"
            # What the maintainer moved in an earlier commit is not for `bump` to move.
            due = {line: (line[0], line[1].replace(PLACE, old.version)) for line in edits[at - 1]}
            due = {line: text for line, text in due.items() if holds(repository, f"{new.commit}~1", text)}
            usual = {text for line, text in due.items() if line in edits[at - 2] and line in edits[at - 3]}
            written = rewritten(verlint, tree, manifest, new)
            if isinstance(written, str):
                remarks.append(f"refused: {where}: {written}")
                counts["refused"] += 1
                written = set()
            later = history[at + 1].commit if at + 1 < len(history) else tip
            wrong = {line for line in written if holds(repository, later, line)}
            remarks += [f"missed: {where}: {path}: {line}" for path, line in sorted(usual - written)]
            remarks += [f"wrong: {where}: {path}: {line}" for path, line in sorted(wrong)]
            counts.update(releases=1, usual=len(usual), usual_written=len(usual & written), due=len(due))
            counts.update(due_written=len(written & set(due.values())), written=len(written), wrong=len(wrong))
    for line in warnings(verlint, repository, tip):
        is_mended = bool(read(repository, tip, line[0])) and not holds(repository, tip, line)
        counts.update(warnings=1, mended=is_mended)
    return counts


def table_row(name: str, counts: Counter[str]) -> str:
    pairs = [("usual_written", "usual"), ("wrong", "written"), ("due_written", "due"), ("mended", "warnings")]
    cells = [counts["repositories"], counts["releases"], counts["refused"]]
    shares = [f"{counts[part]} of {counts[whole]}" for part, whole in pairs]
    return f"| {name} | {' | '.join([*map(str, cells), *shares])} |"


def main(verlint: str, clones: str) -> None:
    families: dict[str, Counter[str]] = {}
    remarks: list[str] = []
    for row in rows("copies.tsv"):
        counts = replay(verlint, clone(Path(clones), row["repository"]), row, remarks)
        families.setdefault(row["family"], Counter()).update(counts, repositories=1)
    print(
        "| Family | Repositories | Releases | Refused | Usual lines moved | Moved wrongly "
        "| All version-only edits made | Warnings put right later |"
    )
    print("|---" + "|--:" * 7 + "|")
    for family, counts in families.items():
        print(table_row(family, counts))
    print(table_row("all", sum(families.values(), Counter())), "", *remarks, sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
