//! Releases that the manifest does not list, and that a step must not reach unasked.

use std::cmp::Ordering;

use anyhow::{Result, bail};

use super::Proposal;
use crate::change::{Upload, branches};
use crate::git::Id;
use crate::git::tag_name::{self, Owner, Reading};
use crate::judge::rules::upgrade_path::on_own_line;
use crate::model::version::{Parts, Version};
use crate::model::{Kind, upstream};
use crate::words::{Phrase, say};

/// Where a project's tags have run ahead of its manifest, the manifest's next number is used already.
pub fn tag_ahead(upload: &Upload, next: &Proposal) -> Result<Option<String>> {
    let (view, package, version) = (upload.view, upload.package, &next.version);
    let is_counted_on = next.request.to.is_none() && **version != *upload.current;
    let is_whole_project = package.target.is_some() && package.folder().is_empty();
    if let Some(tip) = view.snapshot.commit
        && is_counted_on
        && is_whole_project
        && upload.current.parts().is_native()
    {
        let tag = view.project.tags_of(package)?.named_for(tip, version)?;
        return Ok(tag.map(|tag| tag.to_string()));
    }
    let is_top_package =
        !package.private && !package.syntax().is_packaging() && package.folder().is_empty();
    match view.snapshot.commit {
        Some(tip) if is_counted_on && is_top_package => last_tag_above(upload, tip, version),
        _ => Ok(None),
    }
}

/// Some projects set the version from the tag when they publish, and leave the manifest behind.
fn last_tag_above(upload: &Upload, tip: Id, version: &str) -> Result<Option<String>> {
    let (project, syntax) = (upload.view.project, upload.current.syntax);
    let mut last = project.version_tags_at(tip)?;
    last.extend(project.tag_before(Owner::Nobody, tip)?.map(|(tag, _)| tag));
    let is_as_high = |it: &Reading| {
        it.owner == Owner::Nobody
            && syntax
                .compare(it.version, version)
                .is_some_and(Ordering::is_ge)
    };
    let ahead = last
        .into_iter()
        .find(|tag| tag_name::readings(tag).iter().any(is_as_high));
    let is_placeholder = upload.current.starts_with("0.0.0-");
    let are_its_tags = ahead.is_some()
        && (is_placeholder || project.tags_of(upload.package)?.would_have_tag(version)?);
    Ok(ahead.filter(|_| are_its_tags).map(String::from))
}

/// The numbers after those in a release branch's name are another line's, whether or not git shows it.
pub(super) fn ensure_stays_on_line(upload: &Upload, next: &Proposal) -> Result<()> {
    let branch = upload.view.project.branch.as_deref().unwrap_or_default();
    let is_on_it = |upstream: &str| branches::is_named_for(branch, &format!("{upstream}.0"));
    let upstream = upload.current.upstream();
    // A branch that was just cut is named for the release that it is to make.
    let steps = [Kind::Patch, Kind::Minor, Kind::Major].into_iter();
    let mut near = steps.filter_map(|kind| upstream::raise(upstream, kind));
    let numbers_source =
        !upload.current.syntax.is_packaging() || upload.current.parts().is_native();
    let is_its_line = is_on_it(upstream) || numbers_source && near.any(|it| is_on_it(&it));
    let is_counted_on = next.request.to.is_none() && branches::is_release_line(branch);
    let stays = is_on_it(Parts::of(&next.version).leading_numbers());
    if is_counted_on && is_its_line && !stays {
        let cause = say!("leaves-line", version = next.version, branch);
        bail!(say!("old-line-needs-version", cause));
    }
    Ok(())
}

/// Not every release is tagged, so any number that the default branch has had may be published.
pub(super) fn used_on_default_branch(upload: &Upload, next: &Proposal) -> Result<Option<Phrase>> {
    let (view, package, version) = (upload.view, upload.package, &next.version);
    let own = Version::new(package.syntax(), version);
    if own.syntax.is_packaging() || own.is_in_development() || package.private {
        return Ok(None);
    }
    let Some(branch) = view.default_branch_with(package, version)? else {
        return Ok(None);
    };
    let cause = say!("used-on-default-branch", version, branch);
    if next.request.to.is_none() && view.is_on_release_line(package)? {
        bail!(say!("old-line-needs-version", cause));
    }
    Ok(Some(cause))
}

/// On an old line, a step may lead past the newest release, which was made on another. A topic
/// branch gets that release when it is merged. A release branch never does, so there it must be asked for.
pub(super) fn outranked(
    upload: &Upload,
    next: &Proposal,
    is_named: bool,
) -> Result<Option<Phrase>> {
    let (view, version) = (upload.view, next.version.as_str());
    let branch = view.project.branch.as_deref().unwrap_or_default();
    if branches::is_main_line(branch) || next.request.kind == Kind::Backport {
        return Ok(None);
    }
    let syntax = upload.current.syntax;
    // A series' branch may take a new upstream version, but has none of its own to count on to.
    let kind = next.request.kind;
    let counts_on_in_series = branches::distribution(branch).is_some() && kind.counts_on();
    let is_release_line = view.is_on_release_line(upload.package)?;
    let (package, own) = (upload.package, &upload.current);
    // A step over another line's numbers passes their changes too.
    let steps_over = next.detour.is_some() && (own.parts().is_native() || kind.counts_on());
    let others = if is_release_line || counts_on_in_series || steps_over {
        let last = Version::new(syntax, upload.context.previous().unwrap_or(own));
        view.releases_elsewhere(package, &upload.context, &last, kind)?
    } else {
        Vec::from_iter(view.newest_elsewhere(package, upload.context.scheme, own)?)
    };
    let mut others = others
        .into_iter()
        .map(|it| (it.version.to_string(), it.name));
    let Some((newest, tag)) = others.find(|(other, _)| {
        let [theirs, new] = [other, version].map(|it| syntax.upstream(it));
        // With a tilde after it, a number still claims to hold that release.
        let claims_it = counts_on_in_series && version.starts_with(&format!("{other}~"));
        claims_it
            || syntax.is_above(version, other)
                && (!syntax.is_packaging()
                    || theirs != new
                    || theirs == other
                    || new == upload.current.upstream())
    }) else {
        return Ok(None);
    };
    let cause = next.with_detour(say!("outranks-newest", version, newest, tag));
    if !is_release_line && !counts_on_in_series {
        return Ok(Some(cause));
    }
    if !is_named && !next.request.imported {
        let mut context = upload.context.clone();
        if let Some(plain) = context.previous().and_then(|last| context.after(last)) {
            context.releases.extend(upload.history().releases(&plain)?);
        }
        let own = on_own_line(version, &context).filter(|own| {
            syntax.is_above(&newest, own)
                && upload
                    .context
                    .upgrade_path
                    .release_reached_by(syntax, own)
                    .is_none()
        });
        bail!(match own {
            Some(own) => say!("old-line-has-version", cause, own),
            None => say!("old-line-needs-version", cause),
        });
    }
    // The judge warns of it.
    Ok(None)
}
