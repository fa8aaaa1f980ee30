#!/usr/bin/env python3
"""Asks `verlint next` before each real packaging-only bump, and compares it with what was written.

Usage: replay.py VERLINT CLONES [SET], where CLONES holds OWNER+NAME for each row of
tests/histories/replay.tsv. SET is `untuned`, or `tuning` for the histories that have shaped rules.
It prints the table of docs/accuracy.md, and then each disagreement.
"""

import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from histories import clone, git, rows


@dataclass
class Bump:
    commit: str
    path: str
    old: str
    new: str


def kept_part(version: str, scheme: str) -> list[str]:
    """What a packaging-only bump keeps: upstream's version and snapshot, or a crate's first two numbers."""
    if scheme.startswith("semver"):
        return [*version.split(".")[:2], re.sub(r"[^a-z]", "", version)]
    upstream, _, revision = version.rpartition("-")
    return [upstream or re.split(r"[+~a-z]", version)[0], *re.findall(r"\d{8}|git\w{7}", revision)]


def headings(repository: Path, commit: str, path: str) -> list[tuple[str, str]]:
    """The versions and distributions of a changelog, newest first."""
    text = git(repository, "show", f"{commit}:{path}") if git(repository, "ls-tree", commit, "--", path) else ""
    return re.findall(r"^\w\S* \((\S+)\) (\S+);", text, re.MULTILINE)


def bumps(verlint: str, repository: Path, tip: str) -> Iterator[Bump]:
    manifests = ["*debian/changelog", "*.spec", "*Cargo.toml"]
    for commit in git(repository, "rev-list", "--first-parent", "--min-parents=1", tip, "--", *manifests).split():
        command = [verlint, "-C", str(repository), "--format", "json", "audit", f"{commit}~1..{commit}"]
        report = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
        for package in report["packages"]:
            old, new, scheme = package["previous"], package["version"], package["scheme"]
            if old and new and old != new and kept_part(old, scheme) == kept_part(new, scheme):
                yield Bump(commit, package["path"], old, new)


def is_one_upload(repository: Path, bump: Bump) -> bool:
    """It is none if it renumbers an entry or brings in several, or if the release is counted."""
    before, after = (headings(repository, commit, bump.path) for commit in (f"{bump.commit}~1", bump.commit))
    if before:
        return before[0][1] != "UNRELEASED" and after[1:2] == before[:1]
    return "%autorelease" not in bump.old + bump.new


def target(repository: Path, tip: str, bump: Bump) -> list[str]:
    """Only the maintainer knows where the upload will go, so `next` is told."""
    entries = headings(repository, bump.commit, bump.path)[:1] + headings(repository, tip, bump.path)
    return [f"--target={name}" for version, name in entries if version == bump.new and name != "UNRELEASED"][:1]


def kind(repository: Path, bump: Bump) -> list[str]:
    """An uploader knows that the package is someone else's, and says so in the entry."""
    entry = git(repository, "show", f"{bump.commit}:{bump.path}").partition("\n -- ")[0]
    is_nmu = bump.path.endswith("changelog") and re.search(r"(?i)\* non.maintainer upload", entry)
    return ["--for=nmu"] if is_nmu else []


def ask(verlint: str, repository: Path, branch: str, tip: str, bump: Bump) -> str:
    """In a repository that ends at the parent: on the same branch, and with no later tags."""
    parent = git(repository, "rev-parse", f"{bump.commit}~1").strip()
    tags = git(repository, "for-each-ref", f"--merged={parent}", "--format=%(objectname) %(refname)", "refs/tags")
    objects = git(repository, "rev-parse", "--path-format=absolute", "--git-path", "objects")
    with tempfile.TemporaryDirectory() as folder:
        git(Path(folder), "init", "--quiet", "--bare", "--template=", f"--initial-branch={branch}")
        Path(folder, "objects/info/alternates").write_text(objects)
        Path(folder, "packed-refs").write_text(f"{parent} refs/heads/{branch}\n{tags}")
        day = git(repository, "log", "-1", "--format=%as", bump.commit).strip()
        known = [*target(repository, tip, bump), *kind(repository, bump)]
        command = [verlint, "-C", folder, "--package", bump.path, "next", "--date", day, *known]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    return done.stdout.strip().replace("%{?dist}", "") or done.stderr.strip()


def main(verlint: str, clones: str, chosen: str = "untuned") -> None:
    print("| Repository | Kind | Bumps | Agree |\n|---|---|--:|--:|")
    others: list[str] = []
    total = 0
    for row in rows("replay.tsv"):
        if row["set"] != chosen:
            continue
        repository = clone(Path(clones), row["repository"])
        seen: dict[tuple[str, str], bool] = {}
        for line in row["branches"].split():
            branch, _, tip = line.partition("@")
            for bump in bumps(verlint, repository, tip):
                if (bump.commit, bump.path) not in seen and is_one_upload(repository, bump):
                    answer = ask(verlint, repository, branch, tip, bump)
                    seen[bump.commit, bump.path] = answer == bump.new
                    if answer != bump.new:
                        others.append(f"{row['repository']} {bump.commit[:10]}: {bump.old} to {bump.new}, not {answer}")
        total += len(seen)
        print(f"| {row['repository']} | {row['kind']} | {len(seen)} | {sum(seen.values())} |", flush=True)
    print(f"| all | | {total} | {total - len(others)} ({1 - len(others) / total:.1%}) |\n")
    print("\n".join(others))


if __name__ == "__main__":
    main(*sys.argv[1:])
