//! The lockstep members that follow a bump, each in its own spelling.

use anyhow::{Context as _, Result, ensure};

use crate::change::lockstep::{Comparison, as_semantic};
use crate::change::{Bump, Flags, Followers, NewVersion, Package, Purpose, Upload};
use crate::commands::next::{Order, next_upload};
use crate::ecosystem::semver;
use crate::model::version::{Syntax, Version};
use crate::model::{Draft, Kind, Request, upstream};
use crate::text::regex;
use crate::words::{Phrase, say};

/// Whether the upstream part has no packager's addition, such as `+nmu1`, `+really` or a snapshot's.
fn is_upstreams_own(version: &Version) -> bool {
    let own = upstream::without_repack(version.upstream());
    let is_plain = regex!(r"^\d+(\.\d+){0,2}(~[A-Za-z]+[.\d]*)?$").is_match(&own);
    !version.syntax.is_packaging()
        || is_plain && (!own.contains('~') || upstream::is_prerelease(&own))
}

impl Followers {
    /// Whether one of them has a log, and goes to a distribution.
    pub(super) fn has_packaging(&self) -> bool {
        self.packages()
            .any(|package| package.syntax().is_packaging())
    }

    /// What of the command line is for this package. A changelog's distribution means nothing to a spec.
    pub(super) fn flags_for(&self, package: &Package, leader: &Package, flags: &Flags) -> Flags {
        let has_changelog = self
            .packages()
            .chain([leader])
            .any(|other| other.syntax() == Syntax::Debian);
        let is_aimed = match package.syntax() {
            Syntax::SemVer | Syntax::Maven => {
                package.path() == leader.path() && !self.has_packaging()
            }
            Syntax::Rpm => package.path() == leader.path() || !has_changelog,
            Syntax::Debian => true,
        };
        match is_aimed {
            true => flags.clone(),
            false => Flags {
                date: flags.date,
                ..Flags::default()
            },
        }
    }
}

impl Bump<'_> {
    /// Adds the edits of the followers, if the bump changes what they share. `flags` is the whole command line's.
    pub(super) fn move_along(
        &self,
        followers: &Followers,
        flags: &Flags,
        draft: &mut Draft,
    ) -> Result<Vec<Phrase>> {
        let leader = self.upload.package;
        let (old, new) = (
            &self.upload.current,
            Version::new(leader.syntax(), self.version),
        );
        let mut left = followers.unread.clone();
        for follower in &followers.members {
            let member = &follower.member;
            let was_in_step = Comparison::Upstream.agree(&member.version, old);
            let comparison = match follower.comparison {
                // Those that shared a prerelease go on sharing it.
                Comparison::Numbers if was_in_step => Comparison::Upstream,
                comparison => comparison,
            };
            // What stays out of step is said by the check of the draft.
            let Some(package) = &member.package else {
                continue;
            };
            // The others stay at the last release while a snapshot leads to this one.
            let is_kept = comparison.agree(old, &new) && !old.is_in_development();
            let awaits_release = member.version.is_in_development() && !new.is_in_development();
            if is_kept || comparison.agree(&member.version, &new) && !awaits_release {
                continue;
            }
            let flags = followers.flags_for(package, leader, flags);
            let is_named = self.request.kind == Kind::Upstream;
            let followed = match package.syntax() {
                Syntax::SemVer | Syntax::Maven if is_upstreams_own(&new) => {
                    self.respell(package, &new, draft)
                }
                Syntax::Debian | Syntax::Rpm if is_named || is_upstreams_own(&new) => {
                    self.repackage(package, &new, &flags, draft, &mut left)
                }
                _ => continue,
            };
            let version = followed.with_context(|| {
                say!(
                    "member-cannot-follow",
                    path = member.path,
                    version = new.shown()
                )
            })?;
            let view = self.upload.view;
            let scheme = view.scheme_of(package, None)?.value;
            left.extend(view.move_copies(package, scheme, &version, draft)?);
        }
        left.dedup();
        Ok(left)
    }

    fn respell(&self, package: &Package, new: &Version, draft: &mut Draft) -> Result<String> {
        let view = self.upload.view;
        let is_alike = new.syntax == Syntax::Maven && package.syntax() == Syntax::Maven;
        let mut version = if is_alike {
            Some(new.to_string())
        } else {
            as_semantic(new)
        }
        .with_context(|| say!("no-semver-spelling", upstream = new.upstream()))?;
        if view.scheme_of(package, None)?.value.is(&semver::STRICT) {
            version = version.to_lowercase();
        }
        let version = package.ecosystem.respell(version);
        // A member that is no package has no other check of its order.
        if let Some(held) = package
            .version
            .as_ref()
            .filter(|held| !held.is_in_development())
        {
            ensure!(
                !package.ecosystem.falls(held, &version),
                say!("member-is-ahead", held)
            );
        }
        let change = NewVersion {
            package,
            version: &version,
            purpose: Purpose::Commit,
        };
        package.ecosystem.write(&[change], view, draft)?;
        Ok(version)
    }

    fn repackage(
        &self,
        package: &Package,
        new: &Version,
        flags: &Flags,
        draft: &mut Draft,
        left: &mut Vec<Phrase>,
    ) -> Result<String> {
        let upload = Upload::new(self.upload.view, package, flags)?;
        let to = match new.syntax {
            Syntax::SemVer | Syntax::Maven => new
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
        let next = next_upload(&upload, &order)?;
        let bump = Bump {
            upload: &upload,
            request: &next.request,
            flags,
            version: &next.version,
            ..*self
        };
        left.extend(package.ecosystem.bump(&bump, draft)?);
        Ok(next.version)
    }
}
