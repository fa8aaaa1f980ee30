//! The archives as evidence of what shipped. They outrank git, which only suggests it.

use anyhow::Result;

use super::holdings::Holdings;
use super::{Past, Source, tagged};
use crate::facts::{Change, Facts, Step, View};
use crate::manifest::Package;
use crate::scheme::{Bearing, Context, Release, Shipped, Unshipped};
use crate::violation::Excuse;

pub(super) struct Archives;

impl Source for Archives {
    fn releases(&self, past: &Past, version: &str) -> Result<Vec<Release>> {
        match Holdings::of(past.new, past.after)? {
            Some(holdings) => taken(past, &holdings, version, None),
            None => Ok(Vec::new()),
        }
    }

    fn shipped(&self, past: &Past, package: &Package) -> Result<Shipped> {
        let holdings = Holdings::of(past.new, past.after)?;
        let Some((holdings, version)) = holdings.zip(package.counted(1).version) else {
            return Ok(Shipped::Unknown);
        };
        let is_taken_back = (past.after.version.as_ref()).is_some_and(|new| version.is_above(new));
        Ok(if holdings.has(&version) {
            Shipped::Yes
        } else if is_taken_back
            && holdings.stay_below(&version)
            && !tagged::is_in_development(&version)
        {
            Shipped::No(Unshipped::NotPublished)
        } else {
            Shipped::Unknown
        })
    }
}

/// The uploads that have taken this version, unless a tag says that it is the package's own.
fn taken(
    past: &Past,
    holdings: &Holdings,
    version: &str,
    doubt: Option<Excuse>,
) -> Result<Vec<Release>> {
    let taken = holdings.taken(version, doubt);
    let is_own = !taken.is_empty() && tagged::is_own_release(past, version)?;
    Ok(if is_own { Vec::new() } else { taken })
}

/// Where the change steps back, a floor above all that the archives hold never shipped, whatever git says.
pub(super) fn overrule_git<'r>(
    past: &Past,
    version: &str,
    releases: impl Iterator<Item = &'r mut Release>,
) -> Result<()> {
    if !past.project().has_archives() || !past.steps_back_to(version) {
        return Ok(());
    }
    let Some(holdings) = Holdings::of(past.new, past.after)? else {
        return Ok(());
    };
    for release in releases.filter(|release| release.bearing != Bearing::Taken) {
        if holdings.has(&release.version) {
            release.shipped = Shipped::Yes;
        } else if !matches!(release.shipped, Shipped::No(_))
            && past.scheme.syntax().is_above(&release.version, version)
            && holdings.stay_below(&release.version)
        {
            release.shipped = Shipped::No(Unshipped::NotPublished);
        }
    }
    Ok(())
}

impl View<'_> {
    /// Adds what the archives hold to the context of a next upload.
    pub(in crate::facts) fn add_published(
        &self,
        package: &Package,
        cx: &mut Context,
    ) -> Result<()> {
        if let Some(holdings) = Holdings::of(self, package)? {
            holdings.add_to(cx, None);
        }
        let mut crates = self.crates_in_step_with(package)?;
        for other in &crates {
            if let Some((holdings, version)) =
                Holdings::of(self, other)?.zip(other.version.as_ref())
            {
                cx.releases.extend(holdings.above(version));
            }
        }
        crates.push(package.clone());
        self.warn_if_unasked(&crates);
        Ok(())
    }
}

impl Change<'_> {
    /// Adds what the archives hold to facts that have their other releases.
    pub(in crate::facts) fn add_published(&self, facts: &mut Facts) -> Result<()> {
        if !self.project.has_archives() || facts.step == Step::Kept || facts.version.is_none() {
            return Ok(());
        }
        let package = facts.new.clone();
        let Some(holdings) = Holdings::of(&self.new, &package)? else {
            return Ok(());
        };
        if package.is_autorelease() {
            facts.version = self.new.counted_version(&package)?;
        }
        let Some(version) = facts.version.clone() else {
            return Ok(());
        };
        let (past, mut cx) = (self.past(facts), facts.context.clone());
        overrule_git(
            &past,
            &version,
            cx.previous.iter_mut().chain(&mut cx.releases),
        )?;
        let is_pending = cx.unreleased && !cx.scheme.builds_every_commit();
        let is_at_rest = facts.step == Step::Standing && !facts.shipping && !is_pending;
        let doubt = is_at_rest.then_some(Excuse::NotShipping);
        cx.releases.retain(|release| !release.is_published());
        // Where releases are not tagged, nothing tells a version at rest from its own upload.
        if !is_at_rest || tagged::would_have_tag(&past, &version)? {
            cx.releases
                .extend(taken(&past, &holdings, &version, doubt.clone())?);
        }
        holdings.add_to(&mut cx, doubt.as_ref());
        facts.context = cx;
        Ok(())
    }
}
