//! The lockstep members that follow a bump, each in its own spelling.

use anyhow::{Context as _, Result, ensure};

use super::Bump;
use crate::facts::lockstep::{Comparison, as_semantic};
use crate::facts::{Asked, Company, Upload};
use crate::manifest::changelog::Changelog;
use crate::manifest::maven::Pom;
use crate::manifest::{Draft, NewVersion, Package, Purpose};
use crate::propose::{self, Order};
use crate::scheme::{Kind, Request, semver, upstream};
use crate::text::regex;
use crate::version::semver::SNAPSHOT;
use crate::version::{Syntax, Version};
use crate::words::{Phrase, say};

/// Whether the upstream part has no packager's addition, such as `+nmu1`, `+really` or a snapshot's.
fn is_upstreams_own(version: &Version) -> bool {
    let own = upstream::without_repack(version.upstream());
    let is_plain = regex!(r"^\d+(\.\d+){0,2}(~[A-Za-z]+[.\d]*)?$").is_match(&own);
    version.syntax == Syntax::SemVer
        || is_plain && (!own.contains('~') || upstream::is_prerelease(&own))
}

impl Company {
    fn packages(&self) -> impl Iterator<Item = &Package> {
        let members = self.companions.iter().map(|companion| &companion.member);
        members.filter_map(|member| member.package.as_ref())
    }

    /// Whether one of them has a log, and goes to a distribution.
    pub fn has_packaging(&self) -> bool {
        self.packages()
            .any(|package| package.kind.syntax() != Syntax::SemVer)
    }

    /// What of the command line is for this package. A changelog's distribution means nothing to a spec.
    pub fn asked_of(&self, package: &Package, leader: &Package, asked: &Asked) -> Asked {
        let has_changelog = self
            .packages()
            .chain([leader])
            .any(|other| other.is(&Changelog));
        let is_aimed = match package.kind.syntax() {
            Syntax::SemVer => package.path() == leader.path() && !self.has_packaging(),
            Syntax::Rpm => package.path() == leader.path() || !has_changelog,
            Syntax::Debian => true,
        };
        match is_aimed {
            true => asked.clone(),
            false => Asked {
                date: asked.date,
                ..Asked::default()
            },
        }
    }
}

impl Bump<'_> {
    /// Adds the edits of the company, if the bump changes what they share. `asked` is the whole command line's.
    pub fn move_along(
        &self,
        company: &Company,
        asked: &Asked,
        draft: &mut Draft,
    ) -> Result<Vec<Phrase>> {
        let leader = self.upload.package;
        let (old, new) = (
            &self.upload.current,
            Version::new(leader.kind.syntax(), self.version),
        );
        let mut left = company.unread.clone();
        for companion in &company.companions {
            let member = &companion.member;
            let was_in_step = Comparison::Upstream.agree(&member.version, old);
            let comparison = match companion.comparison {
                // Those that shared a prerelease go on sharing it.
                Comparison::Numbers if was_in_step => Comparison::Upstream,
                comparison => comparison,
            };
            // What stays out of step is said by the check of the draft.
            let Some(package) = &member.package else {
                continue;
            };
            if comparison.agree(old, &new) || comparison.agree(&member.version, &new) {
                continue;
            }
            let asked = company.asked_of(package, leader, asked);
            let is_named = self.request.kind == Kind::Upstream;
            let followed = match package.kind.syntax() {
                Syntax::SemVer if is_upstreams_own(&new) => {
                    let held = (!was_in_step).then_some(&member.version);
                    self.respell(package, held, &new, draft)
                }
                Syntax::Debian | Syntax::Rpm if is_named || is_upstreams_own(&new) => {
                    self.repackage(package, &new, &asked, draft, &mut left)
                }
                _ => continue,
            };
            followed.with_context(|| {
                say!(
                    "member-cannot-follow",
                    path = member.path,
                    version = new.shown()
                )
            })?;
        }
        Ok(left)
    }

    /// `held` is its version, if that was not the leader's.
    fn respell(
        &self,
        package: &Package,
        held: Option<&Version>,
        new: &Version,
        draft: &mut Draft,
    ) -> Result<()> {
        let view = self.upload.view;
        let mut version = as_semantic(new)
            .with_context(|| say!("no-semver-spelling", upstream = new.upstream()))?;
        if view.profile(package, None)?.scheme.is(&semver::STRICT) {
            version = version.to_lowercase();
        }
        if package.is(&Pom)
            && let Some(goal) = ["-snapshot", "-dev.0", "-dev"]
                .iter()
                .find_map(|mark| version.strip_suffix(mark))
        {
            version = format!("{goal}{SNAPSHOT}");
        }
        // A member that is no package has no other check of its order.
        if let Some(held) = held {
            let is_ahead =
                as_semantic(held).is_some_and(|held| Syntax::SemVer.is_above(&held, &version));
            ensure!(!is_ahead, say!("member-is-ahead", held));
        }
        let change = NewVersion {
            package,
            version: &version,
            purpose: Purpose::Commit,
        };
        package.kind.write(&[change], view, draft)
    }

    fn repackage(
        &self,
        package: &Package,
        new: &Version,
        asked: &Asked,
        draft: &mut Draft,
        left: &mut Vec<Phrase>,
    ) -> Result<()> {
        let upload = Upload::new(self.upload.view, package, asked)?;
        let to = match new.syntax {
            Syntax::SemVer => new
                .split('+')
                .next()
                .unwrap_or_default()
                .to_lowercase()
                .replacen('-', "~", 1),
            _ => upstream::without_repack(new.upstream()).into_owned(),
        };
        let mut request = Request {
            date: self.request.date,
            ..Request::default()
        };
        if !Comparison::Upstream.agree(&upload.current, new) {
            (request.kind, request.to) = (Kind::Upstream, Some(to));
        }
        let order = Order {
            request,
            kind_given: true,
        };
        let next = propose::next_upload(&upload, &order)?;
        let bump = Bump {
            upload: &upload,
            request: &next.request,
            asked,
            version: &next.version,
            messages: self.messages,
        };
        left.extend(bump.add_to(draft)?);
        Ok(())
    }
}
