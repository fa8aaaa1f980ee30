//! The next version.

mod elsewhere;
mod pending;
mod reason;
mod search;
mod whole;

use anyhow::{Result, bail};

use crate::change::Upload;
use crate::ecosystem::debian::scheme::debian::Debian;
use crate::judge::Trial;
use crate::model::version::Syntax;
use crate::model::{
    Aim, Constraint, Context, Kind, Level, Origin, Request, Sibling, Stage, Violation,
};
use crate::settings::Config;
use crate::words::{Phrase, say};

pub use self::elsewhere::tag_ahead;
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
    /// What only the choice of a next version can know.
    pub remarks: Vec<Phrase>,
    /// Why the plain next version was not free.
    pub detour: Option<Phrase>,
    /// What was asked, with what the repository adds to it.
    pub request: Request,
}

impl Proposal {
    /// What is said of the version, with why it is not the plain next one.
    fn with_detour(&self, said: Phrase) -> Phrase {
        match &self.detour {
            Some(cause) => say!("why-steps-over", said, cause),
            None => said,
        }
    }

    fn new(version: String, request: &Request, objections: Vec<(Level, Violation)>) -> Self {
        let gravest = objections.into_iter().next();
        Self {
            version,
            request: request.clone(),
            warnings: Vec::from_iter(gravest.map(|(_, violation)| violation.what)),
            remarks: Vec::new(),
            detour: None,
        }
    }
}

/// The version after `from`, with no repository.
pub fn next_after(
    from: &str,
    request: &Request,
    context: &Context,
    config: &Config,
) -> Result<Proposal> {
    let request = &request.as_meant_in(context.scheme);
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

/// The version for the package's next release. It fails where another line of history is in the way.
pub fn next_release(upload: &Upload, order: &Order) -> Result<Proposal> {
    let mut next = next_upload(upload, order)?;
    let is_named = order.request.to.is_some();
    if let Some(tag) = tag_ahead(upload, &next)?.filter(|_| !is_named) {
        bail!(say!("tags-are-ahead", version = next.version, tag));
    }
    let own = upload
        .package
        .ecosystem
        .remark(&next.version, &upload.context);
    let outranked = elsewhere::outranked(upload, &next, is_named)?;
    let outranked = outranked.or(elsewhere::used_on_default_branch(upload, &next)?);
    if !is_named {
        elsewhere::ensure_stays_on_line(upload, &next)?;
    }
    let is_lowered = upload.pending
        && upload.package.target.is_some()
        && upload.current.is_above(&next.version)
        && !is_named;
    let lowered = is_lowered.then(|| {
        say!(
            "open-entry-lowered",
            open = upload.current,
            version = next.version
        )
    });
    next.remarks
        .extend(own.into_iter().chain(outranked).chain(lowered));
    Ok(next)
}

/// The next version on the package's own line.
pub fn next_upload(upload: &Upload, order: &Order) -> Result<Proposal> {
    let (package, config) = (upload.package, &upload.view.project.config);
    let mut request = with_import(upload, order)?;
    let context = context_for(upload, &request)?;
    let from = context.previous().unwrap_or(&upload.current);
    let trial = Trial::of_version(&context, config, Some(upload.history()));
    if let Some(version) = whole::named(from, &request, &context)? {
        return trial.as_named(from, version, &request);
    }
    if let Some(standing) = pending::standing(upload, order, &mut request, &context)? {
        return Ok(standing);
    }
    pending::keep_upstream(upload, from, &mut request)?;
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
    let is_rebuild = request.kind == Kind::Rebuild && package.syntax() == Syntax::Rpm;
    let is_open = !order.kind_given || request.kind == Kind::Stable || is_rebuild;
    let is_free_to_choose = is_open && request.to.is_none() && !package.is_counted();
    if is_free_to_choose
        && let Some(stable) = below_newer_series(&trial, from, &request, next.as_ref().ok())
    {
        return Ok(if is_rebuild {
            Proposal { request, ..stable }
        } else {
            stable
        });
    }
    let mut next = next?;
    if order.request.kind == Kind::Release {
        next.request.kind = Kind::Release;
    }
    Ok(next)
}

/// The order's request, or one for the upstream version that the repository has imported.
fn with_import(upload: &Upload, order: &Order) -> Result<Request> {
    let mut request = order.request.as_meant_in(upload.context.scheme);
    request.ensure_honoured(upload.context.scheme)?;
    if request.to.is_some() || request.commit.is_some() || request.kind.counts_on() {
        return Ok(request);
    }
    let Some(imported) = upload.package.ecosystem.imported_upstream(upload)? else {
        return Ok(request);
    };
    let kind = match request.kind {
        Kind::Nmu => Kind::Nmu,
        Kind::Change | Kind::Upstream | Kind::Release => Kind::Upstream,
        Kind::Stable if upload.aim.as_ref().is_some_and(Aim::is_stated) => Kind::Upstream,
        _ => bail!(say!("import-has-no-entry", imported)),
    };
    (request.kind, request.to, request.imported) = (kind, Some(imported), true);
    Ok(request)
}

fn context_for(upload: &Upload, request: &Request) -> Result<Context> {
    let own = upload.package.ecosystem.context_for(upload, request.kind);
    let mut context = for_kind(&own, request.kind);
    // A version that is named may take the place of one that has not shipped, as an edit by hand may.
    if request.to.is_some()
        && !context.scheme.syntax().is_packaging()
        && let Some(previous) = &mut context.previous
    {
        previous.shipped = upload.history().shipped(upload.package)?;
    }
    Ok(context)
}

/// The stable update to make where there is no `usual` version that stays below the newer series.
fn below_newer_series(
    trial: &Trial,
    from: &str,
    request: &Request,
    usual: Option<&Proposal>,
) -> Option<Proposal> {
    let (scheme, path) = (trial.context.scheme, &trial.context.upgrade_path);
    // Specs may share a version, since the dist tag sets their builds apart.
    let is_theirs = |next: &str| {
        scheme.syntax() == Syntax::Debian && path.newer.iter().any(|it| it.version == next)
    };
    let stays_below = |next: &Proposal| {
        path.passed_by(scheme.syntax(), &next.version).count() == 0 && !is_theirs(&next.version)
    };
    // A tag does not show that the package is one for which the distribution makes stable updates.
    let needs_branch =
        scheme.is(&Debian) || scheme.builds_every_commit() || trial.context.goes_without_suffix;
    let shows_series = |newer: &Sibling| !matches!(newer.origin, Origin::Tag(_)) || !needs_branch;
    // A series that is far ahead is no reason for the stable form.
    let is_in_the_way = |newer: &&Sibling| {
        usual.is_none_or(|next| {
            !needs_branch || !scheme.syntax().is_above(&newer.version, &next.version)
        })
    };
    if !path.newer.iter().filter(is_in_the_way).any(shows_series) || usual.is_some_and(stays_below)
    {
        return None;
    }
    let stable = Request {
        kind: Kind::Stable,
        ..request.clone()
    };
    let candidate = trial.context.with_suffix().step(from, &stable).ok()?;
    trial.settle(candidate, &stable).ok().filter(stays_below)
}

fn highest_release(upload: &Upload, own: &str) -> Result<String> {
    let (syntax, mut highest) = (upload.current.syntax, own.to_owned());
    for release in upload.history().releases(own)? {
        // An entry further down may be higher on purpose, as the parent's is than a PPA's.
        let is_listed = upload.package.target.is_some()
            && release.constraint == Constraint::Floor
            && !release.is_published();
        if release.constraint != Constraint::Taken
            && !is_listed
            && syntax.is_above(&release.version, &highest)
        {
            highest = release.version;
        }
    }
    Ok(highest)
}
