"""What the real tools say of a tree, for the sweep."""

import json
import os
import re
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

# rpmautospec has no type annotations.
from rpmautospec import process_distgit  # type: ignore[import-untyped]

DIST = ".fc44"
# Where each trial starts from.
START = "refs/sweep/start"
ENVIRONMENT = {
    **os.environ,
    "LC_ALL": "C.UTF-8",
    "DEBFULLNAME": "Packager",
    "DEBEMAIL": "packager@example.org",
    "RPM_PACKAGER": "Packager <packager@example.org>",
    "RUSTUP_TOOLCHAIN": "stable",
    "MAVEN_OPTS": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
    **{f"GIT_{who}_NAME": "Packager" for who in ("AUTHOR", "COMMITTER")},
    **{f"GIT_{who}_EMAIL": "packager@example.org" for who in ("AUTHOR", "COMMITTER")},
}


def run(folder: Path, *command: str | Path) -> "subprocess.CompletedProcess[str]":
    return subprocess.run(
        command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True, errors="replace", check=False
    )


@dataclass
class Reading:
    """A tool's answer. The version is None if the tool cannot read the package."""

    version: str | None
    complaints: set[str] = field(default_factory=set)
    sources: list[str] = field(default_factory=list)


def without_numbers(text: str) -> set[str]:
    """A complaint stays the same one when its line or its version moves."""
    return {re.sub(r"\d[\w.+~^-]*", "N", " ".join(line.split())) for line in text.splitlines() if line.strip()}


def dpkg(tree: Path, path: str, _name: str) -> Reading:
    done = run(tree, "dpkg-parsechangelog", "-l", path, "-c", "3", "-S", "Version")
    version = run(tree, "dpkg-parsechangelog", "-l", path, "-S", "Version").stdout.strip()
    complaints = without_numbers(done.stderr)
    form = (tree / path).parent / "source/format"
    if form.is_file() and ("quilt" in form.read_text()) != ("-" in version) and "3.0" in form.read_text():
        complaints.add("dpkg-source refuses this version for this source format")
    return Reading(version or None, complaints)


def rpmspec(tree: Path, path: str, _name: str) -> Reading:
    spec = tree / path
    if re.search(rb"%\{?\??auto(release|changelog)", spec.read_bytes()):
        # rpmautospec counts no commits for a spec below the top of its repository.
        if spec.parent != tree:
            return Reading(None)
        spec = tree / ".git/processed.spec"
        try:
            process_distgit(tree / path, spec, enable_caching=False)
        except Exception:  # noqa: BLE001 - It raises whatever rpm or pygit2 does.
            return Reading(None)
    macros = [f"dist {DIST}", "fedora 44", "autorelease 1%{?dist}", f"_sourcedir {(tree / path).parent}"]
    options = [word for macro in macros for word in ("--define", macro)]
    done = run(tree, "rpmspec", *options, "-q", "--srpm", "--qf", "\n%{evr}", spec)
    if done.returncode or "%" in done.stdout.rpartition("\n")[2]:
        return Reading(None)
    sources = re.findall(r"(?mi)^Source\d*\s*:\s*(.*)", run(tree, "rpmspec", *options, "-P", spec).stdout)
    complaints = without_numbers(re.sub(r"\S*\.spec", "", done.stderr))
    return Reading(done.stdout.rpartition("\n")[2].removeprefix("0:"), complaints, sources)


def cargo(tree: Path, path: str, name: str) -> Reading:
    listed = run(tree, "cargo", "metadata", "--no-deps", "--format-version=1", "--manifest-path", path)
    if listed.returncode:
        return Reading(None)
    metadata = json.loads(listed.stdout)
    # To resolve such a tree, cargo would clone those repositories.
    if '"source":"git+' in listed.stdout:
        return Reading(None)
    root = Path(metadata["workspace_root"])
    is_locked = run(root, "git", "ls-files", "Cargo.lock").stdout
    # This resolves the tree from the registry's index, without downloading the crates.
    resolved = run(root, "cargo", "update", "--quiet", "--workspace", *["--locked"] * bool(is_locked))
    if not is_locked:
        (root / "Cargo.lock").unlink(missing_ok=True)
    versions = [package["version"] for package in metadata["packages"] if package["name"] == name]
    return Reading(versions[0] if versions else None, without_numbers(resolved.stderr if resolved.returncode else ""))


def npm(tree: Path, path: str, _name: str) -> Reading:
    version = json.loads((tree / path).read_text()).get("version")
    done = run(tree, "npm", "ci", "--offline", "--dry-run", "--ignore-scripts", "--loglevel=error", "--logs-max=0")
    return Reading(version, without_numbers(done.stderr if done.returncode else ""))


def stand_in_for_strangers(tree: Path, output: str) -> bool:
    """Puts an empty pom into the local repository for each missing one that is not the tree's own."""
    poms = [
        (tree / pom).read_text(errors="replace") for pom in run(tree, "git", "ls-files", "*pom.xml").stdout.splitlines()
    ]
    names = [re.search(r"<artifactId>(.*?)<", re.sub(r"(?s)<parent>.*?</parent>", "", pom)) for pom in poms]
    own = {name[1] for name in names if name}
    is_added = False
    for group, artifact, version in re.findall(r"the artifact ([\w.-]+):([\w.-]+):pom:([\w.-]+) has not", output):
        pom = tree / ".git/m2" / group.replace(".", "/") / artifact / version / f"{artifact}-{version}.pom"
        if artifact not in own and not pom.exists():
            pom.parent.mkdir(parents=True, exist_ok=True)
            fields = f"<groupId>{group}</groupId><artifactId>{artifact}</artifactId><version>{version}</version>"
            pom.write_text(f"<project><modelVersion>4.0.0</modelVersion>{fields}<packaging>pom</packaging></project>")
            is_added = True
    return is_added


def without_plugins(pom: str) -> str:
    """Maven would fetch a build's extensions, and the versions that a stranger's pom manages."""
    pom = re.sub(r"(?s)<!--.*?-->|<(build|reporting)>.*?</\1>", "", pom)
    return re.sub(r"(?s)<dependency>.*?</dependency>", lambda found: found[0] * ("<version>" in found[0]), pom)


def maven(tree: Path, path: str, name: str) -> Reading:
    """`pre-clean` builds the model of each module as `validate` does, and needs no plugin."""
    copy = tree / ".git/poms"
    for file in run(tree, "git", "ls-files", "*pom*.xml", "*maven.config").stdout.splitlines():
        (copy / file).parent.mkdir(parents=True, exist_ok=True)
        (copy / file).write_text(without_plugins((tree / file).read_text(errors="replace")))
    command = ["mvn", "-o", "-B", "-X", "-fn", f"-Dmaven.repo.local={tree}/.git/m2", "-f", path, "pre-clean"]
    output = run(copy, *command).stdout
    while stand_in_for_strangers(tree, output):
        output = run(copy, *command).stdout
    versions = dict(re.findall(r"Project: +[\w.-]+:([\w.-]+):(\S+)", output))
    missing = re.findall(r"Non-resolvable \w+ POM.*?the artifact ([\w.-]+:[\w.-]+)", output)
    apart = [f"{module} has another version" for module, own in versions.items() if own != versions.get(name)]
    return Reading(versions.get(name), {*missing, *apart})


def ruyi(tree: Path, path: str, _name: str) -> Reading:
    """A version is the name of its file, so the newest file holds it."""
    added = run(tree, "git", "diff", "--name-only", "--diff-filter=A", START, "--", str(Path(path).parent))
    return Reading(Path(added.stdout.strip() or path).stem)


def dpkg_is_below(low: str, high: str) -> bool:
    return run(Path("/"), "dpkg", "--compare-versions", low, "lt", high).returncode == 0


def rpm_is_below(low: str, high: str) -> bool:
    return run(Path("/"), "rpm", "--eval", f'%{{lua:print(rpm.ver("{low}") < rpm.ver("{high}"))}}').stdout == "true\n"


def semver_is_below(low: str, high: str) -> bool:
    """npm's own library is next to npm's program."""
    script = """
        const npm = require("fs").realpathSync(require("child_process").execSync("command -v npm").toString().trim());
        process.exit(require(require.resolve("semver", {paths: [npm]})).lt(...process.argv.slice(1)) ? 0 : 1)"""
    return run(Path("/"), "node", "-e", script, low, high).returncode == 0


def maven_is_below(low: str, high: str) -> bool:
    order = "org.apache.maven.artifact.versioning.ComparableVersion"
    return f"{low} < {high}" in run(Path("/"), "java", "-cp", "/usr/share/maven/lib/*", order, low, high).stdout
