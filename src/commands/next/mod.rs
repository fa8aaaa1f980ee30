//! The next version.

mod reason;
mod whole;

use anyhow::{Result, bail, ensure};

use crate::change::Upload;
use crate::ecosystem::debian::scheme::debian::Debian;
use crate::judge::{Trial, rules};
use crate::model::version::{Parts, Syntax};
use crate::model::{
    Basis, Constraint, Context, Evidence, Kind, Level, Origin, Request, Sibling, Stage, Violation,
    is_unreleased,
};
use crate::settings::Config;
use crate::words::{Phrase, say};

pub use self::reason::reason;

/// What is asked of `next` or `bump`.
#[derive(Clone, Debug, Default)]
pub struct Order {
    pub request: Request,
    /// The kind was given, so no other is tried in its place.
    pub kind_given: bool,
}

pub struct Proposal {
    pub version: String,
    /// What `check` will say of it.
    pub warnings: Vec<Phrase>,
    /// What was asked, with what the repository adds to it.
    pub request: Request,
}

/// The version after `from`, with no repository.
pub fn next_after(
    from: &str,
    request: &Request,
    context: &Context,
    config: &Config,
) -> Result<Proposal> {
    request.ensure_honoured(context.scheme)?;
    let context = for_kind(context, request.kind);
    let trial = Trial::of_version(&context, config, None);
    match whole::named(from, request, &context)? {
        Some(version) => trial.as_named(from, version, request),
        None => trial.next(from, request),
    }
}

/// A rebuild's version is made by the archive, where deepin allows its tag.
fn for_kind(context: &Context, kind: Kind) -> Context {
    Context {
        stage: if kind == Kind::Rebuild {
            Stage::Archive
        } else {
            context.stage
        },
        ..context.clone()
    }
}

pub fn next_upload(upload: &Upload, order: &Order) -> Result<Proposal> {
    let (package, config) = (upload.package, &upload.view.project.config);
    let mut request = order.request.clone();
    request.ensure_honoured(upload.context.scheme)?;
    let is_open = !order.kind_given || request.kind == Kind::Upstream && request.to.is_none();
    if is_open && let Some(imported) = package.ecosystem.imported_upstream(upload)? {
        (request.kind, request.to, request.imported) = (Kind::Upstream, Some(imported), true);
    }
    let mut context = for_kind(
        &package.ecosystem.context_for(upload, request.kind),
        request.kind,
    );
    // A version that is named may take the place of one that has not shipped, as an edit by hand may.
    if request.to.is_some()
        && !context.scheme.syntax().is_packaging()
        && let Some(previous) = &mut context.previous
    {
        previous.shipped = upload.history().shipped(package)?;
    }
    let from = context.previous().unwrap_or(&upload.current);
    let trial = Trial::of_version(&context, config, Some(upload.history()));
    if let Some(version) = whole::named(from, &request, &context)? {
        return trial.as_named(from, version, &request);
    }
    // deepin has built an open entry already, and finishing it leaves its version.
    let is_built_open = !upload.pending && package.target().is_some_and(is_unreleased);
    if is_built_open && request.kind == Kind::Release && !upload.current.is_prerelease() {
        return Ok(proposal(upload.current.to_string(), &request, Vec::new()));
    }
    if upload.pending && package.ecosystem.keeps_pending(upload, request.kind) {
        // The version in preparation stands, unless it is wrong for where it is known to be going.
        let stated = upload
            .aim
            .as_ref()
            .filter(|aim| aim.is_stated())
            .map(|aim| aim.name.as_str());
        let context = context.aimed_at(stated);
        let trial = Trial::of_version(&context, config, Some(upload.history()));
        let objections = trial.objections(&upload.current)?;
        if objections.iter().all(|(level, _)| *level < Level::Error) {
            let version = &*upload.current;
            let is_finished = request.kind == Kind::Release
                || upload
                    .aim
                    .as_ref()
                    .is_some_and(|aim| aim.basis == Basis::Flag);
            ensure!(
                !is_finished || rules::release::snapshot_mark(package, version).is_none(),
                say!("snapshot-is-not-released", version)
            );
            return Ok(proposal(
                upload.current.to_string(),
                &order.request,
                objections,
            ));
        }
        request.kind = Kind::Change;
    }
    // An open entry's new upstream version stays, whatever else makes its number.
    let (open, last) = (upload.current.parts(), Parts::of(from));
    if upload.pending && last.is_native() && request.kind == Kind::Backport && request.to.is_none()
    {
        let open = &*upload.current;
        ensure!(
            open == from || open.starts_with(&format!("{from}~")),
            say!("backport-of-which", open, from)
        );
    }
    if upload.pending
        && package.target.is_some()
        && !last.is_native()
        && open.upstream != last.upstream
        && request.to.is_none()
    {
        match request.kind {
            Kind::Change | Kind::Rebuild | Kind::Stable => request.kind = Kind::Upstream,
            Kind::Backport => request.to = Some(upload.current.to_string()),
            _ => {}
        }
        if matches!(request.kind, Kind::Upstream | Kind::Nmu) {
            (request.to, request.imported) = (Some(open.without_revision()), true);
        }
    }
    let may_rise_further = !order.kind_given || request.kind == Kind::Release;
    if may_rise_further
        && let Some(tip) = upload.view.snapshot.commit
        && let Some(demand) = upload.view.demand(&context, package, tip, tip)?
        && !demand.is_met_by(from)
    {
        request.kind = demand.kind;
    }
    // After a revert the manifest no longer holds the version to go back from, and only a tag does.
    let from = &match request.kind {
        Kind::Rollback => highest_release(upload, from)?,
        _ => from.to_owned(),
    };
    let next = match package.ecosystem.candidate(upload, &request, &context)? {
        Some(candidate) => trial.settle(candidate, &request),
        None => trial.next(from, &request),
    };
    let passes_newer = |next: &Proposal| {
        let path = &context.upgrade_path;
        path.passed_by(context.scheme.syntax(), &next.version)
            .next()
            .is_some()
    };
    // A tag does not show that the package is Debian's own, whose suffix a stable update would get.
    let shows_series =
        |newer: &Sibling| !matches!(newer.origin, Origin::Tag(_)) || !context.scheme.is(&Debian);
    if context.upgrade_path.newer.iter().any(shows_series)
        && next.as_ref().map_or(true, passes_newer)
        && !order.kind_given
        && request.to.is_none()
        && !package.is_counted()
    {
        let stable = Request {
            kind: Kind::Stable,
            ..request
        };
        if let Ok(stable) = trial.next(from, &stable)
            && !passes_newer(&stable)
        {
            return Ok(stable);
        }
    }
    let mut next = next?;
    if order.request.kind == Kind::Release {
        next.request.kind = Kind::Release;
    }
    next.warnings
        .extend(package.ecosystem.remark(&next.version, &context));
    Ok(next)
}

fn highest_release(upload: &Upload, own: &str) -> Result<String> {
    let (syntax, mut highest) = (upload.current.syntax, own.to_owned());
    for release in upload.history().releases(own)? {
        if release.constraint != Constraint::Taken && syntax.is_above(&release.version, &highest) {
            highest = release.version;
        }
    }
    Ok(highest)
}

fn proposal(version: String, request: &Request, objections: Vec<(Level, Violation)>) -> Proposal {
    Proposal {
        version,
        request: request.clone(),
        warnings: objections
            .into_iter()
            .take(1)
            .map(|(_, violation)| violation.what)
            .collect(),
    }
}

impl Trial<'_> {
    fn next(&self, from: &str, request: &Request) -> Result<Proposal> {
        self.settle(self.context.step(from, request)?, request)
    }

    /// A version that was given whole is taken as it is, or refused.
    fn as_named(&self, from: &str, version: String, request: &Request) -> Result<Proposal> {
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
        Ok(proposal(version, &request, objections))
    }

    fn refusal(&self, version: &str, violation: &Violation, level: Level) -> Result<Phrase> {
        Ok(match self.suggestions(version, violation, level)?.first() {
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
    fn settle(&self, mut version: String, request: &Request) -> Result<Proposal> {
        let syntax = self.context.scheme.syntax();
        loop {
            let objections = self.objections(&version)?;
            let in_the_way =
                |it: &&(Level, Violation)| blocks(it) || is_below_older_series(&version, &it.1);
            let Some((level, violation)) = objections.iter().find(in_the_way) else {
                return Ok(proposal(version, request, objections));
            };
            let release = violation
                .against
                .as_deref()
                .filter(|_| rules::is_about_order(violation));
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
                    || syntax.upstream(next) == syntax.upstream(&version)
            };
            match onward.filter(|next| syntax.is_above(next, &version) && keeps_upstream(next)) {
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
