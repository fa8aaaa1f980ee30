//! What is particular to crates: the lock file, commit messages, and the strict profile's rule 2.

use anyhow::Result;

use super::example::{cargo_toml, commit, save};
use super::{Case, Mode};
use crate::config;
use crate::finding::{Example, Finding, Level, Place, Rule};
use crate::manifest::cargo::workspace;
use crate::repo::Filter;
use crate::scheme::{self, Kind, Request, semver};

pub static STALE_LOCK: Rule = Rule {
    name: "stale-lock-file",
    level: Level::Warning,
    summary: "`Cargo.lock` holds the crate's version",
    harm: "`cargo build --locked` and `cargo install --locked` fail",
    advice: "`verlint bump` changes both files.",
    example: Example {
        setup: concat!(
            cargo_toml!("1.0.0"),
            save!(
                "Cargo.lock",
                "[[package]]\nname = \"demo\"\nversion = \"1.0.0\"\n"
            ),
            commit!()
        ),
        bad: concat!(cargo_toml!("1.0.1"), "verlint check"),
        good: "git checkout -q Cargo.toml\nverlint bump\nverlint check",
    },
};

pub static BUMP_TOO_SMALL: Rule = Rule {
    name: "bump-too-small",
    level: Level::Error,
    summary: "With `conventional-commits`, the bump is as big as the commits since the last release ask",
    harm: "those who take compatible updates get a change that the version does not announce",
    advice: "`feat` or a `Deprecated:` footer asks for a feature version; `!` or `BREAKING CHANGE:` for a breaking one.",
    example: Example {
        setup: concat!(
            "echo 'conventional-commits = true' > verlint.toml\n",
            cargo_toml!("1.2.0"),
            commit!(),
            "git tag v1.2.0 && touch lib.rs\n",
            commit!("feat: add a function")
        ),
        bad: concat!(cargo_toml!("1.2.1"), "verlint check"),
        good: concat!(cargo_toml!("1.3.0"), "verlint check"),
    },
};

pub static RELEASE_CHANGED: Rule = Rule {
    name: "strict-release-changed",
    level: Level::Error,
    summary: "A crate's files do not change while its version is tagged as released",
    harm: "two different packages would carry one version",
    advice: "Raise the version in the first commit after a release. Hidden files and verlint.toml do not count.",
    example: Example {
        setup: concat!(
            "echo 'scheme = \"semver-strict\"' > verlint.toml\n",
            cargo_toml!("1.0.0"),
            commit!(),
            "git tag v1.0.0 && touch lib.rs && git add lib.rs\n"
        ),
        bad: "verlint check --staged",
        good: "verlint bump && git add Cargo.toml\nverlint check --staged",
    },
};

pub(super) fn version_findings(case: &Case) -> Result<Option<Finding>> {
    match case.new.cargo() {
        Some(_) if case.version_changed() => bump_too_small(case),
        Some(_) if case.profile.scheme.is(&semver::STRICT) => release_changed(case),
        _ => Ok(None),
    }
}

fn bump_too_small(case: &Case) -> Result<Option<Finding>> {
    let view = &case.comparison.new;
    let (Some(old), Some(since), Some(tip), Some(version)) = (
        &case.old,
        case.old_commit,
        view.snapshot.commit,
        &case.new.version,
    ) else {
        return Ok(None);
    };
    let Some(demand) = view
        .demand(case.profile.scheme, old, since, tip)?
        .filter(|demand| !demand.is_met_by(version))
    else {
        return Ok(None);
    };
    let what = if demand.kind == Kind::Breaking {
        "an incompatible change"
    } else {
        "a feature"
    };
    let message = format!(
        "{version} is too small a step for {what}: \"{}\"",
        crate::text::clip(&demand.subject, 72)
    );
    let finding = Finding::new(&BUMP_TOO_SMALL, message, case.new.version_place("too low"));
    Ok(Some(Finding {
        suggestions: vec![demand.version.clone()],
        fix: Some(demand.version),
        ..finding
    }))
}

fn release_changed(case: &Case) -> Result<Option<Finding>> {
    let (comparison, past) = (case.comparison, case.past(&case.new)?);
    let Some((version, commit)) = case
        .new
        .version
        .as_deref()
        .zip(comparison.old.snapshot.commit)
    else {
        return Ok(None);
    };
    let Some(release) = past.release_of(version)? else {
        return Ok(None);
    };
    if !past.repo.reaches(commit, release.commit)? {
        return Ok(None);
    }
    let counts = |path: &str| {
        !config::PATHS.contains(&path) && !path.split('/').any(|part| part.starts_with('.'))
    };
    let mut paths = comparison
        .new
        .snapshot
        .changes_since(&past.repo.at(Some(release.commit))?, Filter::files(&counts))?;
    if !comparison.judges_all() && !comparison.release {
        let now = comparison
            .new
            .snapshot
            .changes_since(&comparison.old.snapshot, Filter::files(&counts))?;
        paths.retain(|path| now.binary_search(path).is_ok());
    }
    for path in paths {
        if comparison.new.owns(&case.new, &path)? {
            let message = format!(
                "{path} changes, but {version} was released as {}",
                release.tag
            );
            let mut finding = Finding::new(
                &RELEASE_CHANGED,
                message,
                case.new.version_place("released"),
            );
            let cx = case.profile.context(None, || case.date());
            finding.fix = scheme::next(case.profile.scheme, version, &Request::default(), &cx).ok();
            finding.suggestions.extend(finding.fix.clone());
            return Ok(Some(finding));
        }
    }
    Ok(None)
}

pub(super) fn stale_lock(case: &Case) -> Result<Option<Finding>> {
    let comparison = case.comparison;
    let due = comparison.mode != Mode::Audit && (case.version_changed() || comparison.judges_all());
    let Some(version) = case.new.version.as_ref().filter(|_| due) else {
        return Ok(None);
    };
    let Some(lock) = workspace::lock_of(&comparison.new, &case.new)? else {
        return Ok(None);
    };
    let (locked, lock) = (lock.versions_of(&case.new.name), &lock.source);
    let Some(stale) = locked
        .first()
        .filter(|_| locked.iter().all(|locked| locked.value != **version))
    else {
        return Ok(None);
    };
    // A lock file that git does not track is nobody else's concern.
    if comparison.new.snapshot.is_on_disk() && comparison.old.snapshot.entry(&lock.path)?.is_none()
    {
        return Ok(None);
    }
    let message = format!(
        "{} has {} {}, but the crate is at {version}",
        lock.path, case.new.name, stale.value
    );
    let finding = Finding::new(
        &STALE_LOCK,
        message,
        Place::new(lock, stale.span.clone(), "out of date"),
    );
    Ok(Some(Finding {
        fix: Some(version.to_string()),
        ..finding.help("run `cargo update --workspace`, and commit the lock file")
    }))
}
