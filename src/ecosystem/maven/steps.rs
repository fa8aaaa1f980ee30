//! A pom's next versions. They keep as many numbers as it has, and a qualifier such as `.RELEASE`.

use anyhow::{Result, ensure};

use crate::model::version::semver::SNAPSHOT;
use crate::model::version::{maven, number};
use crate::model::{Kind, Request, Scheme};
use crate::text::regex;
use crate::words::say;

/// The version that a snapshot leads to.
pub(super) fn goal(version: &str) -> Option<&str> {
    version.split('+').next()?.strip_suffix(SNAPSHOT)
}

pub(super) fn step(scheme: &dyn Scheme, from: &str, request: &Request) -> Result<String> {
    let from = from.split('+').next().unwrap_or(from);
    if request.kind == Kind::Upstream {
        return scheme.map(request.to()?, request);
    }
    let (numbers, qualifier) = maven::split(from);
    let is_numbered = !numbers.is_empty() && !regex!(r"^\.[xX]\b").is_match(qualifier);
    let is_named = request.kind == Kind::Snapshot && request.to.is_some();
    ensure!(
        is_numbered || is_named,
        say!("maven-version-without-numbers", version = from)
    );
    if let Some(label) = request.label() {
        return Ok(labelled(from, label, request.kind));
    }
    let is_prerelease = maven::is_prerelease(goal(from).unwrap_or(from));
    Ok(match (request.kind, goal(from)) {
        (Kind::Snapshot, goal_of_from) => {
            ensure!(
                request.commit.is_none(),
                say!("maven-snapshot-takes-no-commit")
            );
            ensure!(
                is_named || goal_of_from.is_none(),
                say!("is-snapshot-already", version = from)
            );
            let target = match &request.to {
                Some(to) => scheme.map(goal(to).unwrap_or(to), request)?,
                None => raise(from, Kind::Change),
            };
            target + SNAPSHOT
        }
        (Kind::Change | Kind::Release, Some(goal)) => goal.to_owned(),
        (Kind::Prerelease, Some(goal)) if is_prerelease => goal.to_owned(),
        (Kind::Change | Kind::Prerelease, None) if is_prerelease => next_count(from),
        (Kind::Prerelease, _) => labelled(from, "alpha", Kind::Change),
        (Kind::Release, None) if is_prerelease => numbers.to_owned(),
        (Kind::Release, None) => {
            return Err(request.refuse(scheme, say!("is-no-prerelease"), "--for patch"));
        }
        (
            Kind::Change | Kind::Patch | Kind::Minor | Kind::Major | Kind::Feature | Kind::Breaking,
            _,
        ) => raise(from, request.kind),
        (Kind::Rollback, _) => {
            return Err(request.refuse(scheme, say!("rollback-needs-higher"), "--for patch"));
        }
        _ => return Err(request.refuse(scheme, say!("no-packagers-part"), "--for patch")),
    })
}

pub(super) fn next_count(prerelease: &str) -> String {
    if prerelease.ends_with(|c: char| c.is_ascii_digit()) {
        number::increment(prerelease)
    } else {
        format!("{prerelease}.1")
    }
}

/// The first prerelease with this label, or the next one where the pom is at it already.
fn labelled(from: &str, label: &str, kind: Kind) -> String {
    let kind = if kind == Kind::Prerelease {
        Kind::Change
    } else {
        kind
    };
    let release = raise(from, kind);
    let numbers = maven::split(&release).0;
    let (own_numbers, qualifier) = maven::split(goal(from).unwrap_or(from));
    let own_label = qualifier.trim_matches(|c: char| !c.is_ascii_alphabetic());
    // After `Alpha4` comes `Beta1`.
    let is_capitalised = regex!("^[A-Z][a-z]+$").is_match(own_label) && label.len() > 2;
    let label = &match is_capitalised {
        true => label[..1].to_uppercase() + &label[1..],
        false => label.to_owned(),
    };
    match goal(from) {
        // Maven takes `M1` for a milestone, and `M.1` for a word of the project's own.
        _ if numbers != own_numbers || !own_label.eq_ignore_ascii_case(label) => {
            match regex!(r"^([.-])[A-Za-z]+([.-]?)\d+$").captures(qualifier) {
                Some(form) if label.len() > 1 => {
                    format!("{numbers}{}{label}{}1", &form[1], &form[2])
                }
                _ if label.len() > 1 => format!("{numbers}-{label}.1"),
                form => format!(
                    "{numbers}{}{label}1",
                    form.map_or("-".to_owned(), |it| it[1].to_owned())
                ),
            }
        }
        Some(goal) => goal.to_owned(),
        None => next_count(from),
    }
}

/// Raises one number and resets the lower ones. A prerelease of just such a version becomes it.
fn raise(from: &str, kind: Kind) -> String {
    let (numbers, qualifier) = maven::split(goal(from).unwrap_or(from));
    let mut numbers = Vec::from_iter(numbers.split('.').map(String::from));
    let breaking = numbers
        .iter()
        .position(|it| !number::is_zero(it))
        .unwrap_or(2);
    let place = match kind {
        Kind::Major => 0,
        Kind::Minor => 1,
        Kind::Patch => 2,
        Kind::Breaking => breaking,
        Kind::Feature => (breaking + 1).min(2),
        _ => numbers.len() - 1,
    };
    let is_ahead = goal(from).is_some() || maven::is_prerelease(from);
    if !is_ahead || !numbers.iter().skip(place + 1).all(|it| number::is_zero(it)) {
        numbers.resize(numbers.len().max(place + 1), "0".to_owned());
        numbers[place] = number::increment(&numbers[place]);
        numbers[place + 1..].fill("0".to_owned());
    }
    // `.RELEASE` and `-jre` are part of every version. `-rc1` and `-sp1` belong to these numbers.
    let is_lasting = !qualifier.contains(|c: char| c.is_ascii_digit())
        && !maven::is_prerelease(&format!("1{qualifier}"));
    numbers.join(".") + if is_lasting { qualifier } else { "" }
}
