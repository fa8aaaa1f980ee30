//! The archives as evidence of what shipped. They outrank git, which only suggests it.

use anyhow::Result;

use super::holdings::Holdings;
use super::{History, Source, tagged};
use crate::change::{Package, Step, View};
use crate::model::{Constraint, Context, Evidence, Proof, Release, Shipped, Unshipped};

pub(super) struct Archives;

impl Source for Archives {
    fn releases(&self, history: &History, version: &str) -> Result<Vec<Release>> {
        match Holdings::of(history.new, history.after)? {
            Some(holdings) => taken(history, &holdings, version, None),
            None => Ok(Vec::new()),
        }
    }

    fn shipped(&self, history: &History, package: &Package) -> Result<Shipped> {
        let holdings = Holdings::of(history.new, history.after)?;
        let Some((holdings, version)) = holdings.zip(package.first_build()) else {
            return Ok(Shipped::Unknown);
        };
        let is_taken_back =
            (history.after.version.as_ref()).is_some_and(|new| version.is_above(new));
        Ok(if holdings.has(&version) {
            Shipped::Yes(Proof::Archive)
        } else if is_taken_back && holdings.stay_below(&version) && !version.is_in_development() {
            Shipped::No(Unshipped::NotPublished)
        } else {
            Shipped::Unknown
        })
    }
}

/// The uploads that have taken this version, unless a tag says that it is the package's own.
fn taken(
    history: &History,
    holdings: &Holdings,
    version: &str,
    doubt: Option<Evidence>,
) -> Result<Vec<Release>> {
    let taken = holdings.taken(version, doubt);
    let is_own = !taken.is_empty() && tagged::is_own_release(history, version)?;
    Ok(if is_own { Vec::new() } else { taken })
}

/// Where the change steps back, a floor above all that the archives hold never shipped, whatever git says.
pub(super) fn overrule_git<'r>(
    history: &History,
    version: &str,
    releases: impl Iterator<Item = &'r mut Release>,
) -> Result<()> {
    if !history.project().has_archives() || !history.steps_back_to(version) {
        return Ok(());
    }
    let Some(holdings) = Holdings::of(history.new, history.after)? else {
        return Ok(());
    };
    for release in releases.filter(|release| release.constraint != Constraint::Taken) {
        if holdings.has(&release.version) {
            release.shipped = Shipped::Yes(Proof::Archive);
        } else if !matches!(release.shipped, Shipped::No(_))
            && history.scheme.syntax().is_above(&release.version, version)
            && holdings.stay_below(&release.version)
        {
            release.shipped = Shipped::No(Unshipped::NotPublished);
        }
    }
    Ok(())
}

impl View<'_> {
    /// The context of a next upload, with what the archives hold.
    pub(in crate::change) fn with_published(
        &self,
        package: &Package,
        cx: Context,
    ) -> Result<Context> {
        let mut cx = match Holdings::of(self, package)? {
            Some(holdings) => holdings.added_to(cx, None),
            None => cx,
        };
        let mut packages = self.in_step_with(package)?;
        for other in &packages {
            if let Some((holdings, version)) =
                Holdings::of(self, other)?.zip(other.version.as_ref())
            {
                cx.releases.extend(holdings.above(version));
            }
        }
        packages.push(package.clone());
        self.warn_if_unasked(&packages);
        Ok(cx)
    }
}

impl History<'_> {
    /// A context that has its other releases, with what the archives hold.
    pub(in crate::change) fn with_published(
        &self,
        step: &Step,
        shipping: bool,
        version: &str,
        mut cx: Context,
    ) -> Result<Context> {
        // A version from a merge's other parent answered to the archives there.
        if *step == Step::Merged {
            return Ok(cx);
        }
        let Some(holdings) = Holdings::of(self.new, self.after)? else {
            return Ok(cx);
        };
        overrule_git(
            self,
            version,
            cx.previous.iter_mut().chain(&mut cx.releases),
        )?;
        let is_at_rest = *step == Step::Standing && !shipping && !self.after.is_pending(cx.scheme);
        let doubt = is_at_rest.then_some(Evidence::NotShipping);
        cx.releases.retain(|release| !release.is_published());
        // Where releases are not tagged, nothing tells a version at rest from its own upload.
        if !is_at_rest || tagged::would_have_tag(self, version)? {
            cx.releases
                .extend(taken(self, &holdings, version, doubt.clone())?);
        }
        Ok(holdings.added_to(cx, doubt.as_ref()))
    }
}
