//! A spec's earlier builds: the number that `%autorelease` counts, and an archive's dist tags.

mod autorelease;
mod dist;

use anyhow::Result;

use super::SpecFile;
use super::read::{UNKNOWN, log};
use crate::archive::{Answer, Held, PackageFormat};
use crate::change::ecosystem::Recall;
use crate::change::releases::{Holding, Holdings, Placed, Relation};
use crate::change::{Package, Step, View};
use crate::model::manifest::spec::Spec;
use crate::model::version::rpm::{DIST, dist_of};
use crate::model::version::{Parts, Syntax, Version};
use crate::model::{Context, Evidence, Origin, Platform, Release, Scheme, Trouble};
use crate::text;
use crate::words::say;

/// With this number for `%autorelease`, if the package has that.
fn numbered(package: &Package, count: u64) -> Option<Version> {
    match package.spec() {
        Some(spec)
            if spec.is_autorelease() && package.version.as_ref()?.contains("%autorelease") =>
        {
            Some(Version::new(Syntax::Rpm, spec.evr(Some(count))?))
        }
        _ => package.version.clone(),
    }
}

/// What the package is built for, with the minor version that the published builds show.
fn platform(holdings: &Holdings) -> Option<Platform> {
    let suites = holdings.answers.iter().flat_map(|answer| &answer.suites);
    let tags = suites
        .flat_map(|suite| &suite.versions)
        .map(|held| dist_of(held.version()));
    Some(dist::with_minor(holdings.view.platform()?, tags))
}

fn relation(holdings: &Holdings, holding: &Holding, target: Option<Platform>) -> Relation {
    let branch = holdings.view.project.branch.as_deref().unwrap_or_default();
    dist::relation(dist_of(holding.held.version()), target, branch)
}

impl Recall for SpecFile {
    fn step(&self, old: &Package, new: &Package, _: &dyn Scheme) -> Step {
        let is_same = match (old.first_build(), new.first_build()) {
            // Another spelling makes no other version for rpm.
            (Some(was), Some(now)) if was.is_valid() && now.is_valid() => {
                now.counts_as(&was) && old.is_autorelease() == new.is_autorelease()
            }
            (was, now) => was == now,
        };
        if is_same { Step::Kept } else { Step::Changed }
    }

    fn first_build(&self, package: &Package) -> Option<Version> {
        numbered(package, 1)
    }

    fn count(&self, view: &View, packages: &[&Package]) -> Result<Vec<Result<Option<Version>>>> {
        autorelease::versions(view, packages)
    }

    fn was_retired(&self, old: &View, package: &Package) -> Result<bool> {
        let mark = text::join_path(package.folder(), "dead.package");
        Ok(old.snapshot.entry(&mark)?.is_some())
    }

    /// A spec that stands as it is has only its `%changelog` to show what came before.
    fn precedent(&self, package: &Package) -> Option<String> {
        let mut logged = log::entries(&package.source.text).filter_map(|entry| entry.version);
        Some(logged.nth(1)?.0.to_owned())
    }

    /// Koji names a build without its epoch. An entry often leaves the epoch out, so it counts only
    /// where another upstream version has come since.
    fn under_other_epochs(&self, package: &Package, version: &str) -> Vec<Release> {
        let parts = Parts::of(version);
        if parts.epoch.is_none() || package.is_autorelease() {
            return Vec::new();
        }
        let (bare, text) = (parts.with_epoch(None), &package.source.text);
        let logged = log::entries(text).filter_map(|entry| entry.version);
        let mut earlier =
            logged.skip_while(|(named, _)| Parts::of(named).upstream == parts.upstream);
        let twin =
            earlier.find(|(named, _)| Parts::of(named).with_epoch(None) == bare.replace(DIST, ""));
        Vec::from_iter(twin.map(|(named, span)| Release {
            written: Some(package.spot(span)),
            ..Release::new(parts.with_epoch(Parts::of(named).epoch), Origin::Log)
        }))
    }

    fn drops_entries(&self, old: &Package, new: &Package) -> bool {
        let (mut before, top) = (
            log::entries(&old.source.text),
            log::entries(&new.source.text).next(),
        );
        top.is_some_and(|top| before.position(|it| it.heading == top.heading) > Some(0))
    }

    fn awaits_entry(&self, old: &Package, new: &Package) -> bool {
        let top = |package: &Package| {
            Some(
                log::entries(&package.source.text)
                    .next()?
                    .heading
                    .to_owned(),
            )
        };
        let versions = old.version.as_ref().zip(new.version.as_ref());
        versions.is_some_and(|(old, new)| new != old)
            && !log::is_automatic(&new.source.text)
            && top(new).is_some()
            && top(old) == top(new)
    }

    /// A word stands for a `Version` that cannot be worked out.
    fn for_rebuild(&self, package: &Package) -> Option<Package> {
        let spec = package.spec().filter(|spec| !spec.is_autorelease())?;
        let release = Spec::known(&spec.release)??.render(None);
        let is_sound = package
            .problems
            .iter()
            .all(|it| it.trouble == Trouble::Unknown || it.trouble.leaves_version());
        is_sound.then(|| Package {
            problems: Vec::new(),
            ..package.with_version(Some(Version::new(
                Syntax::Rpm,
                format!("{UNKNOWN}-{release}"),
            )))
        })
    }

    fn published_as(&self, package: &Package) -> Option<PackageFormat> {
        package.spec().map(|_| PackageFormat::Rpm)
    }

    fn as_written(&self, package: &Package, built: &str) -> String {
        let own = package.version.as_deref().unwrap_or(DIST);
        if built.contains(DIST) {
            built.to_owned()
        } else {
            dist::as_in_spec(built, if package.is_autorelease() { DIST } else { own })
        }
    }

    fn shares_pool(&self, holdings: &Holdings, holding: &Holding) -> bool {
        relation(holdings, holding, platform(holdings)) == Relation::Target
    }

    fn add_published(
        &self,
        holdings: &Holdings,
        answer: &Answer,
        cx: &mut Context,
        doubt: Option<&Evidence>,
    ) {
        let target = platform(holdings);
        if cx.upgrade_path.branch.is_empty() {
            cx.upgrade_path.dist = target.map(dist::of_platform).unwrap_or_default();
        }
        // What was built before this change has the previous version's epoch, or a lower one.
        let own = holdings.package.version.as_deref().unwrap_or_default();
        let last = cx.previous().unwrap_or(own).to_owned();
        let last = Parts::of(&last);
        let offered = holdings.in_answer(answer, last.epoch);
        let offered = offered.filter(|holding| !holding.held.is_withdrawn());
        let placed = offered.map(|holding| Placed {
            series: dist_of(holding.held.version()).to_owned(),
            relation: relation(holdings, &holding, target),
            holding,
        });
        // An epoch is there to leave a higher upstream version behind, which Koji still lists.
        let (unsure, sure): (Vec<_>, Vec<_>) = placed.partition(|at| {
            matches!(at.holding.held, Held::OfAnyEpoch(_))
                && at.relation == Relation::Target
                && last.cmp_epoch(&Parts::of("0")).is_gt()
                && Parts::of(&at.holding.version).upstream != last.upstream
        });
        holdings.add_placed(&sure, cx, doubt);
        holdings.add_placed(&unsure, cx, doubt.or(Some(&Evidence::ArchiveIsUnclear)));
        if (unsure.iter()).any(|at| Syntax::Rpm.is_above(&at.holding.version, own)) {
            let remark = say!("list-hides-epoch", list = answer.archive);
            holdings.view.project.options.archives.warn(remark);
        }
    }
}
