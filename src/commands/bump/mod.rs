//! The next version as a draft: the package's edits and those of its lockstep members, judged as one.

mod followers;
mod left_behind;
mod merge;
mod several;

use anyhow::{Result, bail, ensure};

use super::next::{Order, Proposal, next_release, reason};
use crate::change::{Bump, Flags, Followers, Package, Upload, View};
use crate::judge;
use crate::model::version::rpm::DIST;
use crate::model::{Draft, Finding, Kind, Level, Request};
use crate::report::wording;
use crate::words::{Phrase, say};

pub use self::merge::plan_merge;
pub use self::several::{Refusal, Selection, plan_several};

/// Signs a draft that is only tried, where the environment names nobody.
const STAND_IN: &str = "Packager <packager@example.org>";

pub struct Bumped {
    pub package: Package,
    pub version: String,
    /// The step, and the evidence for it.
    pub reason: Phrase,
}

#[derive(Default)]
pub struct Plan {
    pub bumped: Vec<Bumped>,
    pub draft: Draft,
    /// What `check` will say, and what is left for the packager to do.
    pub warnings: Vec<Phrase>,
}

/// The package that leads, with the members that follow it.
struct Group<'a> {
    view: &'a View<'a>,
    package: Package,
    followers: Followers,
    /// The whole command line's.
    flags: Flags,
}

impl<'a> Group<'a> {
    fn of(
        view: &'a View<'a>,
        mut package: Package,
        request: &Request,
        flags: &Flags,
    ) -> Result<Self> {
        let keeps_source = matches!(request.kind, Kind::Change | Kind::Rebuild | Kind::Stable)
            && request.to.is_none();
        if package.version.is_none() && keeps_source {
            package = package.ecosystem.for_rebuild(&package).unwrap_or(package);
        }
        // A snapshot's date is upstream's, and does not say whether the upload's series is out.
        let mut flags = flags.clone();
        if request.commit.is_some() && package.target.is_some() {
            flags.date = None;
        }
        Ok(Self {
            view,
            followers: view.followers_of(&package)?,
            package,
            flags,
        })
    }

    fn leaders_flags(&self) -> Flags {
        self.followers
            .flags_for(&self.package, &self.package, &self.flags)
    }

    /// The edits, and what is left for the packager to do.
    fn draft(&self, bump: &Bump) -> Result<(Draft, Vec<Phrase>)> {
        let mut draft = Draft::default();
        let mut left = self.package.ecosystem.bump(bump, &mut draft)?;
        if self.followers.has_packaging() {
            // The message goes into their logs.
            left.retain(|remark| Some(remark) != bump.unused_message().as_ref());
        }
        left.extend(bump.move_along(&self.followers, &self.flags, &mut draft)?);
        let scheme = bump.upload.context.scheme;
        let mut of_copies =
            self.view
                .move_copies(&self.package, scheme, bump.version, &mut draft)?;
        // The members have the same copies.
        of_copies.retain(|remark| !left.contains(remark));
        left.extend(of_copies);
        Ok((draft, left))
    }

    /// The version and its edits, which are not judged yet.
    fn plan(&self, order: &Order, messages: &[String]) -> Result<Plan> {
        let flags = self.leaders_flags();
        let upload = Upload::new(self.view, &self.package, &flags)?;
        ensure!(
            !upload.context.scheme.builds_every_commit() || order.request.kind != Kind::Rebuild,
            say!("rebuild-not-in-git")
        );
        let next = next_release(&upload, order)?;
        let (draft, left) = self.draft(&Bump {
            upload: &upload,
            request: &next.request,
            flags: &flags,
            version: &next.version,
            messages,
            stand_in: None,
        })?;
        let warnings = [next.remarks.clone(), left].concat();
        let bumped = Bumped {
            package: self.package.clone(),
            reason: reason(&upload, &next),
            version: next.version,
        };
        Ok(Plan {
            bumped: vec![bumped],
            draft,
            warnings,
        })
    }

    /// The warnings that the draft brings. It fails if the draft brings an error.
    fn judge(&self, draft: &Draft, version: &str) -> Result<Vec<Phrase>> {
        let (view, package) = (self.view, &self.package);
        let (path, paths) = (package.ecosystem.path_for(package, version), draft.paths());
        if !paths.is_empty() {
            ensure_reads_back(&view.with_draft(draft), package, version)?;
        }
        let moves_others = paths.iter().any(|other| {
            *other != path
                && (package.ecosystem.claims(other) || view.ecosystem_at(other).is_some())
        });
        let is_alone = self.followers.members.is_empty()
            && !moves_others
            && view.ecosystem_at(package.path()).is_some();
        let findings = judge::draft::new_findings(view, draft, is_alone.then_some(&path))?;
        if let Some(error) = findings.iter().find(|finding| stops_draft(finding)) {
            let name = format!("{}:{}", error.place.path, error.place.line);
            let cause = say!("about-package", name, cause = wording::sentences(error));
            bail!(say!("draft-refused", cause));
        }
        Ok(findings.into_iter().map(|finding| finding.what).collect())
    }
}

fn stops_draft(finding: &Finding) -> bool {
    finding.level == Level::Error || judge::rules::is_taken(finding.rule)
}

impl Plan {
    /// What the judge has found comes first, unless it is said already.
    fn warn_first(&mut self, mut found: Vec<Phrase>) {
        found.retain(|warning| !self.warnings.contains(warning));
        found.dedup();
        self.warnings.splice(..0, found);
    }
}

/// What is printed must be what is built.
fn ensure_reads_back(drafted: &View, package: &Package, version: &str) -> Result<()> {
    let Some(written) = drafted.read(
        &package.ecosystem.path_for(package, version),
        package.ecosystem,
    )?
    else {
        return Ok(());
    };
    if let Some(read) = drafted.counted_version(&written)? {
        let is_same = read.shown() == version.replace(DIST, "");
        ensure!(is_same, say!("draft-reads-otherwise", read, version));
    }
    Ok(())
}

/// What `bump` is to write.
pub fn plan(view: &View, order: &Order, flags: &Flags, messages: &[String]) -> Result<Plan> {
    plan_for(view, view.leading_package()?, order, flags, messages)
}

fn plan_for(
    view: &View,
    package: Package,
    order: &Order,
    flags: &Flags,
    messages: &[String],
) -> Result<Plan> {
    let group = Group::of(view, package, &order.request, flags)?;
    let mut plan = group.plan(order, messages)?;
    plan.warn_first(group.judge(&plan.draft, &plan.bumped[0].version)?);
    plan.warnings
        .extend(several::name_dependents(view, &plan.bumped)?);
    plan.warnings.extend(left_behind::name(
        &view.with_draft(&plan.draft),
        &plan.bumped[0],
    )?);
    Ok(plan)
}

/// What `next` prints: the version that `bump` would write, unless the judge refuses its draft.
pub fn preview(view: &View, order: &Order, flags: &Flags) -> Result<Proposal> {
    let group = Group::of(view, view.leading_package()?, &order.request, flags)?;
    let flags = &group.flags;
    let upload = Upload::new(view, &group.package, flags)?;
    let next = next_release(&upload, order)?;
    let bump = Bump {
        upload: &upload,
        request: &next.request,
        flags,
        version: &next.version,
        messages: &["A change.".to_owned()],
        stand_in: Some(STAND_IN),
    };
    // The archive numbers a rebuild, and some versions must be written by hand.
    let is_in_git =
        !upload.context.scheme.builds_every_commit() || next.request.kind != Kind::Rebuild;
    if is_in_git && let Ok((draft, _)) = group.draft(&bump) {
        group.judge(&draft, &next.version)?;
    }
    Ok(next)
}
