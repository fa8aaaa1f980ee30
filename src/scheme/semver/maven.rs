//! What differs in a pom, where `-SNAPSHOT` marks the work towards a version.

use anyhow::{Result, ensure};

use super::{SemVer, parse, step, without_metadata};
use crate::scheme::{Kind, Request};
use crate::version::Syntax;
use crate::version::semver::{self, SNAPSHOT};
use crate::words::say;

/// The version that a snapshot leads to.
pub(super) fn goal(version: &str) -> Option<&str> {
    without_metadata(version).strip_suffix(SNAPSHOT)
}

/// Whether Maven's way of working leads from `old` to `new`, though SemVer sorts them the other way:
/// from a snapshot to its prerelease, or from a prerelease back to work on the release.
pub(super) fn follows(new: &str, old: &str) -> bool {
    let is_prerelease = semver::read(old).is_some_and(|old| !old.pre.is_empty());
    match (goal(new), goal(old)) {
        (None, Some(goal)) => without_metadata(new) == goal,
        (Some(goal), None) => is_prerelease && Syntax::SemVer.is_above(goal, old),
        (Some(new), Some(old)) => Syntax::SemVer.is_above(new, old),
        (None, None) => false,
    }
}

pub(super) fn next(scheme: &SemVer, from: &str, request: &Request) -> Result<String> {
    match (request.kind, goal(from)) {
        (Kind::Snapshot, _) => {
            ensure!(
                request.commit.is_none(),
                say!("maven-snapshot-takes-no-commit")
            );
            let target = match &request.to {
                Some(to) => super::spell(goal(to).unwrap_or(to))?,
                None => {
                    ensure!(
                        goal(from).is_none(),
                        say!("is-snapshot-already", version = from)
                    );
                    step(scheme, from, &Request::of(Kind::Patch))?
                }
            };
            Ok(format!("{target}{SNAPSHOT}"))
        }
        (Kind::Change | Kind::Release, Some(goal)) if request.to.is_none() => Ok(goal.to_owned()),
        (Kind::Prerelease, Some(goal)) if request.to.is_none() => {
            Ok(match parse(goal)?.pre.is_empty() {
                true => format!("{goal}-alpha.1"),
                false => goal.to_owned(),
            })
        }
        _ => step(scheme, from, request),
    }
}
