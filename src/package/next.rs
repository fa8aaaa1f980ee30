//! The next version of a package in a repository.

use anyhow::{Result, bail};
use jiff::civil::Date;

use super::branches::{self, Neighbours};
use super::past::Past;
use super::{Package, Profile, View, calendar, today};
use crate::finding::Level;
use crate::manifest::ruyi::RuyiManifest;
use crate::manifest::spec::SpecFile;
use crate::scheme::series::{Distro, Target};
use crate::scheme::{self, Context, Kind, Prior, Request, Signer, debian, ubuntu};

/// What was asked for on the command line.
#[derive(Clone, Debug, Default)]
pub struct Wish {
    pub request: Request,
    /// Whether `--for` was given.
    pub explicit: bool,
    pub target: Option<String>,
    pub shared: bool,
    pub own: bool,
    pub date: Option<Date>,
}

impl Wish {
    pub fn shape(&self, cx: Context) -> Context {
        Context {
            target: self.target.clone().or(cx.target),
            shared: cx.shared || self.shared,
            own: cx.own || self.own,
            date: self.date.unwrap_or_else(today),
            signer: Signer::Unknown,
            ..cx
        }
    }
}

impl View<'_> {
    /// The profile for a package's next upload: one of Debian's becomes Ubuntu's by being aimed there.
    pub fn next_profile(&self, package: &Package, wish: &Wish) -> Result<Profile> {
        let profile = self.profile(package, None)?;
        let target = match &wish.target {
            Some(target) => calendar().resolve(Some(target), today()),
            None => branches::target_of(&self.branch()?),
        };
        let moves = profile.detected
            && profile.scheme.is(&debian::Debian)
            && target.distro() == Some(Distro::Ubuntu);
        Ok(if moves {
            Profile {
                scheme: &ubuntu::Ubuntu,
                ..profile
            }
        } else {
            profile
        })
    }

    fn branch(&self) -> Result<String> {
        Ok(self
            .project
            .repo
            .map(|repo| repo.branch())
            .transpose()?
            .flatten()
            .unwrap_or_default())
    }

    /// The next version, and a warning about it if there is one.
    pub fn next_version(
        &self,
        package: &Package,
        profile: &Profile,
        wish: &Wish,
    ) -> Result<(String, Option<String>)> {
        let (scheme, mut package) = (profile.scheme, package.clone());
        self.count_autorelease([&mut package])?;
        let current: &str = package.valid_version()?;
        let released = package.released_entries(scheme).next();
        let pending = package
            .top()
            .is_some_and(|top| scheme.is_pending(top.target));
        let from = released.as_ref().map_or(current, |entry| entry.version);
        let mut cx = profile.context(None, today);
        cx.previous = Some(Prior {
            target: released.as_ref().map(|entry| entry.target.to_owned()),
            ..Prior::new(from)
        });
        cx.target = self.default_target(&package, profile, &cx, wish.request.kind)?;
        let mut cx = wish.shape(cx);
        let neighbours = Neighbours::of(self.project, &package, cx.target.as_deref())?;
        cx.shared |= neighbours
            .as_ref()
            .is_some_and(|neighbours| neighbours.share(from));
        let mut request = wish.request.clone();
        if pending && matches!(request.kind, Kind::Change | Kind::Release) {
            // The version in preparation stands, unless it is wrong for where it is going.
            let aimed = Context {
                target: wish.target.clone(),
                previous: cx.previous.clone().filter(|_| released.is_some()),
                ..cx.clone()
            };
            if scheme::judge(scheme, current, &aimed)
                .iter()
                .all(|fault| fault.level < Level::Error)
            {
                return Ok((current.to_owned(), None));
            }
            request.kind = Kind::Change;
        }
        if pending && released.is_none() {
            // Nothing was published, so the entry may become any version, even a lower one.
            return Ok((scheme.step(from, &request, &cx)?, None));
        }
        if let Some((past, tip)) = Past::new(self.project, &package)
            .ok()
            .zip(self.snapshot.commit)
            .filter(|_| !package.is(&RuyiManifest))
        {
            if let Some(demand) = self
                .demand(scheme, &package, tip, tip)?
                .filter(|demand| !wish.explicit && !demand.is_met_by(from))
            {
                request.kind = demand.kind;
            }
            cx.floors.extend(
                past.release_not_below(tip, from)?
                    .and_then(|release| release.prior()),
            );
        }
        let passed = |version: &str| {
            neighbours
                .as_ref()
                .and_then(|neighbours| neighbours.passed_by(version))
        };
        let mut next = scheme::next(scheme, from, &request, &cx)?;
        if package.is_autorelease() && request.kind == Kind::Stable {
            bail!(
                "%autorelease has no minor bump; the nearest is `--for change` on the newer branches first"
            );
        }
        if !wish.explicit && passed(&next).is_some() && !package.is_autorelease() {
            let stable = scheme::next(
                scheme,
                from,
                &Request {
                    kind: Kind::Stable,
                    ..request
                },
                &cx,
            );
            next = stable
                .ok()
                .filter(|stable| passed(stable).is_none())
                .unwrap_or(next);
        }
        let warning = passed(&next).map(|(branch, there)| {
            format!(
                "{next} is above {} on the newer branch {}; update that one first",
                there.shown_version().unwrap_or_default(),
                branch.name
            )
        });
        Ok((next, warning))
    }

    /// Where the next upload goes if nobody says: the branch's series, or that of the last upload.
    fn default_target(
        &self,
        package: &Package,
        profile: &Profile,
        cx: &Context,
        kind: Kind,
    ) -> Result<Option<String>> {
        let branch = self.branch()?;
        if package.is(&SpecFile) {
            return Ok(Some(branch));
        }
        let distro = if profile.scheme.is(&ubuntu::Ubuntu) {
            Distro::Ubuntu
        } else {
            Distro::Debian
        };
        let last = cx.previous.as_ref().and_then(|prior| prior.target.clone());
        Ok(
            match (branches::target_of(&branch), cx.resolve(last.as_deref())) {
                _ if profile.scheme.builds_every_commit() => None,
                (Target::Devel, _) if distro == Distro::Ubuntu => Some("devel".to_owned()),
                (named, _) if named.series(distro).is_some() => Some(
                    crate::text::split_path(&branch)
                        .1
                        .trim_end_matches("-devel")
                        .to_owned(),
                ),
                // Archives outside Debian upload plain versions to its code names.
                (_, target)
                    if target.series(distro).is_some()
                        && (distro == Distro::Ubuntu || kind != Kind::Change) =>
                {
                    last
                }
                _ => None,
            },
        )
    }
}
