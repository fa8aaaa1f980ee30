#!/usr/bin/env python3
"""Has verlint write versions into real trees, and asks the real tools about each result.

Usage: sweep.py VERLINT CLONES [--specs N] [OWNER/NAME...], where CLONES holds OWNER+NAME for each clone.
It prints the table of docs/accuracy.md, each wrong write, and each reason for a refusal. The exit
status is 1 if a write was wrong. rpmspec runs the shell in a spec, so use a machine that can be thrown away.
Its /bin/sh must be bash, as on Fedora.
"""

import argparse
import json
import random
import re
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path

import oracles
from histories import clone, git
from oracles import DIST, START, Reading, run

SEED = 19
COMMIT = "abcdef1234567890abcdef1234567890abcdef12"
# A step that every packager takes. A refusal of one of these is counted apart.
PLAIN = ("bump", "bump --for rebuild")
SEMANTIC = ("bump", "bump --for minor", "bump --for major", "bump --for prerelease", "bump --for release")


@dataclass(frozen=True)
class Family:
    name: str
    read: Callable[[Path, str, str], Reading]
    is_below: Callable[[str, str], bool]
    steps: tuple[str, ...]


DEBIAN = Family(
    "Debian trees",
    oracles.dpkg,
    oracles.dpkg_is_below,
    ("bump", "bump --for upstream --to {upstream}", "bump --for release", "bump --for stable", "bump --for nmu"),
)
# In Debian and deepin, the archive numbers a rebuild.
UBUNTU = replace(DEBIAN, steps=(*DEBIAN.steps[:-1], "bump --for rebuild"))
SPECS = Family(
    "specs",
    oracles.rpmspec,
    oracles.rpm_is_below,
    (*PLAIN, "bump --for upstream --to {upstream}", "bump --for release", f"bump --for snapshot --commit {COMMIT}"),
)
CARGO = Family("cargo", oracles.cargo, oracles.semver_is_below, SEMANTIC)
MAVEN = Family("Maven", oracles.maven, oracles.maven_is_below, (*SEMANTIC[:3], "bump --for release"))
NPM = Family("npm", oracles.npm, oracles.semver_is_below, SEMANTIC)
RUYI = Family("RuyiSDK", oracles.ruyi, oracles.semver_is_below, (PLAIN[1], "bump --for upstream --to {upstream}"))
BY_FILE = {"changelog": DEBIAN, "Cargo.toml": CARGO, "pom.xml": MAVEN, "package.json": NPM}


@dataclass
class Outcome:
    family: str
    package: str
    step: str
    kind: str
    detail: str = ""


def higher(version: str) -> str:
    """A plausible next version of upstream's: its leading numbers, with the last one raised."""
    numbers = re.match(r"(?:\d+:)?((?:\d+\.)*)(\d+)", version)
    return f"{numbers[1]}{int(numbers[2]) + 1:0{len(numbers[2])}}" if numbers else "1.0"


def stray_edits(diff: str) -> Iterator[str]:
    """The lines that changed in more than a version. An entry may be added, and an open one finished."""
    for file in re.split(r"(?m)^diff --git ", diff)[1:]:
        path = file.split()[0]
        for hunk in re.split(r"(?m)^@@ .*\n", file)[1:]:
            removed, added = (re.findall(rf"(?m)^{sign}(.*)", hunk) for sign in ("-", r"\+"))
            if not removed and (path.endswith(("changelog", ".spec")) or "\nnew file" in file):
                continue
            for old, new in zip_longest(removed, added, fillvalue=""):
                is_own = re.match(
                    r"(?i)\s*(version|release|epoch|[%#](global|define))\b| -- |.*UNRELEASED|  \*\s*$|$", old
                )
                # A range that names older versions on purpose gains an alternative.
                is_widened = re.sub(r" \|\| \^[\w.+-]+(\",?)$", r"\1", new) == old
                # No range of cargo's takes a prerelease that it does not name.
                is_widened |= bool(re.search(r', *<.*"', old) and re.search(r'"\d[\d.]*-', new))
                # git may show an unchanged line between two changed ones as moved.
                is_kept = is_widened or f"\n+{old}\n" in file
                if not is_own and not is_kept and oracles.without_numbers(old) != oracles.without_numbers(new):
                    yield f"{path}: {old!r} became {new!r}"


@dataclass
class Trial:
    verlint: str
    tree: Path
    label: str
    family: Family
    path: str
    name: str

    def ask(self, *arguments: str) -> tuple[int, str, str]:
        done = run(self.tree, self.verlint, "--package", self.path, *arguments)
        return done.returncode, done.stdout.strip(), " ".join(done.stderr.split())

    def read(self) -> Reading:
        return self.family.read(self.tree, self.path, self.name)

    def commit(self) -> None:
        run(self.tree, "git", "add", "-A")
        run(self.tree, "git", "commit", "--quiet", "--allow-empty", "-m", "A change")

    def reset(self) -> None:
        run(self.tree, "git", "reset", "--quiet", "--hard", START, "--")

    def make_wrong(self) -> bool:
        """Leaves a version in the work tree that is too low or has its tag's `v`, as a slip of the hand would."""
        code, new, _ = self.ask("bump", "-m", "A change.")
        file = self.tree / self.path
        text = file.read_bytes()
        run(self.tree, "git", "add", "-A")
        self.reset()
        if self.family == SPECS:
            wrong = re.sub(rb"(?m)^(Release:\s*)\d+", rb"\g<1>0", text, count=1)
        elif self.family in (CARGO, NPM):
            wrong = text.replace(new.encode(), b"v" + new.encode(), 1)
        else:
            wrong = text.replace(
                new.encode(), b"0.0.1-1" if "-" in new and self.family.name == DEBIAN.name else b"0.0.1", 1
            )
        if code == 0 and wrong != text:
            file.write_bytes(wrong)
        return code == 0 and wrong != text

    def write(self, step: str) -> tuple[int, str, str] | None:
        """What the command said, or None where the step does not apply."""
        if step == "check --fix":
            if not self.make_wrong() or "wrote" not in self.ask("check", "--fix")[2]:
                return None
            self.commit()
            version = json.loads(self.ask("--format", "json", "show")[1])["packages"][0]["version"]
            return 0, version, ""
        if step == "ci-version --write":
            (self.tree / self.path).with_name("a-change").write_text("A change.\n")
            self.commit()
            said = self.ask(*step.split(), *["--dist", DIST] * (self.family == SPECS))
            (self.tree / self.path).with_name("a-change").unlink()
        else:
            said = self.ask(*step.split(), "-m", "A change.")
        self.commit()
        return said

    def faults(self, step: str, before: Reading, printed: str, remarks: str) -> Iterator[str]:
        after, old = self.read(), before.version or ""
        printed = printed.replace("%{?dist}", DIST).removeprefix("0:")
        if after.version is None:
            yield f"the tool no longer reads the package: {after.complaints}"
            return
        # The word stands for a version that verlint says it cannot work out.
        printed = printed.replace("VERSION", old.rpartition("-")[0])
        # `show` gives a spec's version with an empty dist tag.
        if printed not in (after.version, after.version.replace(DIST, "") if step == "check --fix" else None):
            yield f"printed {printed}, and the tool reads {after.version}"
        # A version in preparation stays, and its builds lie below it.
        is_open = self.family.name == DEBIAN.name and b"UNRELEASED" in self.first_line().upper()
        if step.startswith("bump") and not is_open and not self.family.is_below(old, after.version):
            yield f"{after.version} is not above {old}"
        if is_open and "-" in old and self.family.is_below(after.version, old.rpartition("-")[0]):
            yield f"{after.version} has an older upstream version than {old}"
        # A snapshot never shipped, so the version that mends a slip need only be above the last tag.
        if step == "check --fix" and old.endswith("-SNAPSHOT"):
            old = self.last_tagged()
        if step == "check --fix" and self.family.is_below(after.version, old) and not is_open:
            yield f"{after.version} is below {old}"
        yield from after.complaints - before.complaints
        is_new_source = any(kind in step for kind in ("upstream", "snapshot", "release"))
        if not is_new_source and after.sources != before.sources and "ci-version" not in step:
            yield f"other sources: {before.sources[:1]} became {after.sources[:1]}"
        is_named = bool(before.sources) and any(
            part in before.sources[0] for part in re.findall(r"\d+\.\d[\d.]*\d", old)
        )
        # A plain release 0 has the final source already.
        is_named = is_named and not ("release" in step and old.removesuffix(DIST).endswith("-0"))
        if is_new_source and is_named and after.sources == before.sources and "warning" not in remarks:
            yield f"{after.version} is built from the old source, {after.sources[0]}"
        yield from stray_edits(git(self.tree, "diff", "-U0", START, "HEAD", "--"))

    def last_tagged(self) -> str:
        tag = run(self.tree, "git", "describe", "--tags", "--abbrev=0", START).stdout.strip()
        return re.sub(r"^\D*", "", tag) or "0"

    def first_line(self) -> bytes:
        return git(self.tree, "show", f"{START}:{self.path}").lstrip().partition("\n")[0].encode()

    def outcomes(self) -> Iterator[Outcome]:
        before, name = self.read(), f"{self.label} {self.path}"
        if before.version is None:
            yield Outcome(self.family.name, name, "", "unread")
            return
        others = () if self.family == RUYI else ("ci-version --write", "check --fix")
        for step in (*self.family.steps, *others):
            said = self.write(step.format(upstream=higher(before.version)))
            if said and said[0]:
                yield Outcome(self.family.name, name, step, "refused" if said[0] == 2 else "wrong", said[2])
            elif said:
                faults = "; ".join(self.faults(step, before, *said[1:]))
                yield Outcome(self.family.name, name, step, "wrong" if faults else "right", faults)
            self.reset()


def family_of(package: dict[str, str]) -> Family | None:
    if package["scheme"] in ("ruyi", "ubuntu"):
        return RUYI if package["scheme"] == "ruyi" else UBUNTU
    return SPECS if package["path"].endswith(".spec") else BY_FILE.get(Path(package["path"]).name)


def check_out(source: Path, tree: Path, only: str | None) -> None:
    """One spec of a large collection gets a repository of its own, as it has in Fedora."""
    if only:
        tree.mkdir()
        (tree / Path(only).name).write_text(git(source, "show", f"HEAD:{only}"))
        for command in ("init --quiet --template= -b rawhide", "add -A", "commit --quiet -m Import"):
            run(tree, "git", *command.split())
    else:
        run(tree.parent, "git", "clone", "--quiet", "--shared", "--no-checkout", source, tree)
        run(tree, "git", "read-tree", "HEAD")
        # A copy of a repository may lack its largest files.
        if run(tree, "git", "checkout-index", "--all").returncode:
            run(tree, "git", "commit", "--quiet", "--all", "-m", "Leave out what is missing")
    run(tree, "git", "update-ref", START, "HEAD")


def sweep(verlint: str, source: Path, label: str, only: str | None) -> list[Outcome]:
    scratch = Path(tempfile.mkdtemp())
    tree = scratch / "tree"
    check_out(source, tree, only)
    listed = json.loads(run(tree, verlint, "--format", "json", "show").stdout or "{}").get("packages", [])
    by_family: dict[Family | None, dict[str, dict[str, str]]] = {}
    for package in listed:
        by_family.setdefault(family_of(package), {})[package["name"]] = package
    outcomes: list[Outcome] = []
    for family, named in by_family.items():
        if family is None:
            continue
        packages = sorted(named.values(), key=lambda package: len(package["path"]))
        # Of a workspace, the topmost package and one other stand for the rest.
        others = random.Random(SEED).sample(packages[1:], min(len(packages) - 1, family != MAVEN))
        for package in packages if family == RUYI else [packages[0], *others]:
            outcomes += Trial(verlint, tree, label, family, package["path"], package["name"]).outcomes()
    shutil.rmtree(scratch)
    return outcomes


def report(outcomes: list[Outcome]) -> None:
    print("| | Packages | Not read by the tool | Writes | Wrong | Refused | Plain steps refused |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for family in sorted({outcome.family for outcome in outcomes}):
        own = [outcome for outcome in outcomes if outcome.family == family]
        kinds = Counter(outcome.kind for outcome in own)
        plain = Counter(outcome.kind for outcome in own if outcome.step in PLAIN)
        cells = [len({outcome.package for outcome in own}) - kinds["unread"], kinds["unread"]]
        cells += [kinds["right"] + kinds["wrong"], kinds["wrong"], kinds["refused"]]
        print(f"| {family} | {' | '.join(map(str, cells))} | {plain['refused']} of {plain.total()} |")
    for outcome in outcomes:
        if outcome.kind == "wrong":
            print(f"wrong: {outcome.package}: {outcome.step}: {outcome.detail}")
    reasons: dict[tuple[str, str, str], list[Outcome]] = {}
    for outcome in outcomes:
        if outcome.kind == "refused":
            reason = re.sub(r"\S*[\d/`%]\S*|\S+\.spec\S*", "_", outcome.detail)
            reasons.setdefault((outcome.family, outcome.step, reason), []).append(outcome)
    for (_, step, _), same in sorted(reasons.items()):
        print(f"refused {len(same)} times, as in {same[0].package}: {step}: {same[0].detail}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("verlint", type=Path)
    parser.add_argument("clones", type=Path)
    parser.add_argument("--specs", type=int, default=2000, help="how many specs to take of a collection")
    parser.add_argument("names", nargs="*")
    options = parser.parse_intermixed_args()
    names = options.names or [folder.name.replace("+", "/") for folder in sorted(options.clones.glob("*+*"))]
    with ProcessPoolExecutor() as pool:
        jobs = []
        for name in names:
            source = clone(options.clones.resolve(), name)
            specs = [
                path for path in git(source, "ls-tree", "-r", "--name-only", "HEAD").split() if path.endswith(".spec")
            ]
            # A repository with more specs than a packager could own is a collection.
            sample: list[str | None] = [None]
            if len(specs) > 100:
                sample = list(random.Random(SEED).sample(specs, min(options.specs, len(specs))))
            jobs += [pool.submit(sweep, str(options.verlint.resolve()), source, name, only) for only in sample]
        outcomes = [outcome for job in jobs for outcome in job.result()]
    report(outcomes)
    sys.exit(any(outcome.kind == "wrong" for outcome in outcomes))


if __name__ == "__main__":
    main()
