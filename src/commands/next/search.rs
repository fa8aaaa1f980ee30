//! The search for a version that is free: it steps over the releases that are in the way.

use anyhow::{Result, bail, ensure};

use super::Proposal;
use crate::judge::{Trial, changes_kind, rolls_back, rules};
use crate::model::version::{Parts, Syntax};
use crate::model::{Evidence, Kind, Level, Request, Violation};
use crate::words::{Phrase, say};

impl Trial<'_> {
    pub(super) fn next(&self, from: &str, request: &Request) -> Result<Proposal> {
        self.settle(self.context.step(from, request)?, request)
    }

    /// A version that was given whole is taken as it is, or refused.
    pub(super) fn as_named(
        &self,
        from: &str,
        version: String,
        request: &Request,
    ) -> Result<Proposal> {
        let objections = self.objections(&version)?;
        if let Some((level, violation)) = objections.iter().find(|it| blocks(it)) {
            return Err(self.refusal(&version, violation, *level)?.into());
        }
        let upstream = Parts::of(&version).upstream;
        let is_new_upstream = !upstream.starts_with(Parts::of(from).upstream)
            || !Parts::of(from).is_native() && upstream != Parts::of(from).upstream;
        let request = Request {
            kind: if is_new_upstream {
                Kind::Upstream
            } else {
                Kind::Change
            },
            to: is_new_upstream.then(|| upstream.to_owned()),
            ..request.clone()
        };
        Ok(Proposal::new(version, &request, objections))
    }

    pub(super) fn refusal(
        &self,
        version: &str,
        violation: &Violation,
        level: Level,
    ) -> Result<Phrase> {
        Ok(match self.suggestions(version, violation, level)?.first() {
            Some(nearest) if rolls_back(version, nearest, self.context) => {
                say!(
                    "no-next-version-but-rollback",
                    cause = violation.what,
                    nearest
                )
            }
            Some(nearest) => say!("no-next-version-but", cause = violation.what, nearest),
            None => say!("no-next-version", cause = violation.what),
        })
    }

    /// A version after a release of another upstream version would name a source that is not here.
    fn ensure_same_source(&self, version: &str, violation: &Violation) -> Result<()> {
        let (own, in_the_way) = (
            Parts::of(version),
            violation.against.as_deref().unwrap_or(version),
        );
        let mut floors = self.context.floors();
        let published = floors.find(|floor| floor.is_published() && floor.version == in_the_way);
        let theirs = Parts::of(in_the_way);
        let is_other = if own.is_native() {
            // Its own count may step over anything, but a suffix names the source that it is put on.
            let base = own.leading_numbers();
            published.is_some() && base != own.upstream && base != theirs.leading_numbers()
        } else {
            own.upstream != theirs.upstream
        };
        if !self.context.scheme.syntax().is_packaging() || !is_other {
            return Ok(());
        }
        bail!(match published {
            Some(floor) => say!(
                "archive-has-other-upstream",
                release = rules::version::named(floor)
            ),
            None => say!(
                "release-has-other-upstream",
                release = in_the_way,
                upstream = Parts::of(self.context.previous().unwrap_or(version)).upstream
            ),
        })
    }

    /// Steps on from a candidate, over every release that is in the way.
    pub(super) fn settle(&self, mut version: String, request: &Request) -> Result<Proposal> {
        let syntax = self.context.scheme.syntax();
        let mut detour = None;
        loop {
            let objections = self.objections(&version)?;
            let in_the_way =
                |it: &&(Level, Violation)| blocks(it) || is_below_older_series(&version, &it.1);
            let Some((level, violation)) = objections.iter().find(in_the_way) else {
                return Ok(Proposal {
                    detour,
                    ..Proposal::new(version, request, objections)
                });
            };
            detour.get_or_insert_with(|| violation.what.clone());
            // Where a newer series has the version, this one's must stay below it.
            let below = violation
                .candidates
                .first()
                .filter(|it| it.starts_with(&format!("{version}~")));
            if let Some(below) = below.filter(|_| rules::is_about_taken(violation)) {
                version = below.clone();
                continue;
            }
            let release = violation
                .against
                .as_deref()
                .filter(|_| rules::is_about_order(violation));
            if let Some(current) = release.filter(|_| request.commit.is_some()) {
                let day = request.stamp()?;
                let is_by_hash = syntax.upstream(current) != syntax.upstream(&version)
                    && current.contains(&day)
                    && version.contains(&day);
                ensure!(
                    !is_by_hash,
                    say!("snapshot-of-same-day", next = version, current)
                );
            }
            if release.is_some() && request.to.is_none() && request.commit.is_none() {
                self.ensure_same_source(&version, violation)?;
            }
            // A version that is taken under a lower epoch is left by way of its own successor.
            let release = release.map(|release| {
                if syntax.is_above(&version, release) {
                    &version
                } else {
                    release
                }
            });
            let onward = release
                .zip(again(request, syntax))
                .and_then(|(release, again)| self.context.step(release, &again).ok());
            let keeps_upstream = |next: &str| {
                request.to.is_none() && request.commit.is_none()
                    || request.label().is_some()
                    || syntax.upstream(next) == syntax.upstream(&version)
            };
            // A backport's number names the upload that it is made from.
            let source = |version: &str| {
                version
                    .rsplit_once('~')
                    .map(|(source, _)| source.to_owned())
            };
            let keeps_source =
                |next: &str| request.kind != Kind::Backport || source(next) == source(&version);
            match onward.filter(|next| {
                syntax.is_above(next, &version) && keeps_upstream(next) && keeps_source(next)
            }) {
                // A native package has one release of each number, and the one after it is another.
                Some(next)
                    if changes_kind(&version, &next, self.context)
                        || request.kind == Kind::Release && Parts::of(&version).is_native() =>
                {
                    bail!(say!("next-needs-name", cause = violation.what))
                }
                Some(next) => version = next,
                None => bail!(self.refusal(&version, violation, *level)?),
            }
        }
    }
}

/// That is only a warning, but with the same source there is a number that is above.
fn is_below_older_series(version: &str, violation: &Violation) -> bool {
    let has_same_source =
        |older: &str| Parts::of(older).without_revision() == Parts::of(version).without_revision();
    rules::is_about_order(violation)
        && violation.evidence.contains(&Evidence::NewerMayLag)
        && violation.against.as_deref().is_some_and(has_same_source)
}

fn blocks((level, violation): &(Level, Violation)) -> bool {
    *level == Level::Error || rules::is_about_taken(violation)
}

/// The request that leads from a release in the way to the version after it. A semantic version that
/// was named has no other.
fn again(request: &Request, syntax: Syntax) -> Option<Request> {
    let kind = match request.kind {
        Kind::Upstream | Kind::Release if !syntax.is_packaging() => return None,
        _ if request.label().is_some() => return Some(request.clone()),
        Kind::Upstream | Kind::Merge | Kind::Rollback | Kind::Snapshot | Kind::Release => {
            Kind::Change
        }
        kind => kind,
    };
    Some(Request {
        kind,
        to: None,
        commit: None,
        ..request.clone()
    })
}
