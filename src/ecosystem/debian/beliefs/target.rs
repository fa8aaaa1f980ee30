//! Where a changelog's version is going.

use anyhow::Result;

use super::scheme::{is_debians, maintainer};
use crate::change::{Moment, Package, Question, View, branches};
use crate::ecosystem::debian::read::Entry;
use crate::ecosystem::debian::scheme::debian::Debian;
use crate::ecosystem::debian::scheme::ubuntu::Ubuntu;
use crate::ecosystem::debian::scheme::{deepin, ubuntu};
use crate::model::series::{Distro, Target};
use crate::model::version::Parts;
use crate::model::{Aim, Basis, Context, is_unreleased};
use crate::text::{regex, split_path};

pub(super) fn aim(view: &View, question: &Question, cx: &Context) -> Option<Aim> {
    let (package, branch) = (question.package, view.project.branch.as_deref());
    if cx.scheme.builds_every_commit()
        && let Some(major) =
            branch.and_then(|branch| security_release(branch, package, question.moment))
        && (question.moment == Moment::Next || !is_main_lines(view, package).unwrap_or(false))
    {
        return Aim::by(Basis::Branch, Some(major));
    }
    if let Some(target) = package.target()
        && question.moment == Moment::Written
        && !is_unreleased(target)
    {
        return Aim::by(Basis::Entry, Some(target));
    }
    // deepin has one line of development, whatever its entries and branches are called. Beside it,
    // a security update is followed by the next.
    if cx.scheme.builds_every_commit() {
        let major = deepin::security_major(package.version.as_ref()?);
        let is_side_branch = !branch.is_some_and(branches::is_main_line);
        return Aim::by(Basis::Suffix, major.filter(|_| is_side_branch));
    }
    let last = package
        .released_entries(cx.scheme)
        .next()
        .map(|entry| entry.target.to_owned());
    let of_branch = branch.and_then(branches::distribution).filter(|named| {
        // DEP-14's main line is for unstable or experimental, and other archives use its name too.
        let is_main_line = branch.is_some_and(branches::is_main_line) && named == "unstable";
        !is_main_line || last.is_none() || cx.resolve(last.as_deref()) == Target::Unstable
    });
    let of_branch = of_branch.or_else(|| new_ubuntu_series(branch?, cx).map(String::from));
    let of_suffix = package
        .version
        .as_ref()
        .and_then(|version| cx.series_in(version));
    // The last backport may have gone to the sloppy pocket, or in another archive to the series itself.
    let of_suffix = of_suffix.map(|named| match package.released_entries(cx.scheme).next() {
        Some(last) if last.target == format!("{named}-sloppy") => last.target.to_owned(),
        Some(last)
            if last.version.contains("~bpo") && named == format!("{}-backports", last.target) =>
        {
            last.target.to_owned()
        }
        _ => named,
    });
    // A vendor's first upload follows one of its parent's.
    let own = cx
        .vendor
        .as_ref()
        .filter(|vendor| !last.as_ref().is_some_and(|last| vendor.requires(last)));
    let of_vendor = own.and_then(|vendor| vendor.distributions.first().cloned());
    Aim::by(Basis::Branch, of_branch)
        .or(Aim::by(Basis::Vendor, of_vendor))
        .or(Aim::by(Basis::Suffix, of_suffix))
        .or_else(|| {
            Aim::by(
                Basis::MainLine,
                follows_development(view, package, cx).then_some("devel"),
            )
        })
        .or(Aim::by(Basis::LastUpload, last))
}

/// Whether a main line had the package's version when the work parted from it.
fn is_main_lines(view: &View, package: &Package) -> Result<bool> {
    let Some((repo, head)) = view.project.repo.zip(view.snapshot.commit) else {
        return Ok(false);
    };
    for tip in branches::main_lines(repo)?.into_values() {
        let there = view
            .project
            .at(repo.merge_base(head, tip)?)?
            .find(package)?;
        if there.is_some_and(|there| there.version == package.version) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A main line whose last upload went to Ubuntu's development series moves on to the next one.
fn follows_development(view: &View, package: &Package, cx: &Context) -> bool {
    let Some(last) = package.released_entries(cx.scheme).next() else {
        return false;
    };
    let then = cx
        .calendar
        .resolve(Some(last.target), last.date().unwrap_or(cx.date));
    let is_ubuntus = ubuntu::has_suffix(last.version) || Parts::of(last.version).is_native();
    let has_been_released =
        !then.is_stable(Distro::Ubuntu) && cx.resolve(Some(last.target)).is_stable(Distro::Ubuntu);
    has_been_released
        && is_ubuntus
        && is_for_main_line(view, package, last.version).unwrap_or(false)
}

/// A topic is for the main line if that has had no other upload than the topic's last.
fn is_for_main_line(view: &View, package: &Package, last: &str) -> Result<bool> {
    match view.project.repo.zip(view.project.branch.as_deref()) {
        Some((_, own)) if branches::is_main_line(own) => Ok(true),
        Some((repo, own)) if !branches::is_release_line(own) => {
            for tip in branches::main_lines(repo)?.into_values() {
                if let Some(there) = view.project.at(Some(tip))?.find(package)?
                    && there
                        .released_entries(&Ubuntu)
                        .next()
                        .is_some_and(|it| it.version == last)
                {
                    return Ok(true);
                }
            }
            Ok(false)
        }
        _ => Ok(false),
    }
}

/// The series of a branch such as `ubuntu/NAME-devel` that is newer than the calendar. It could be a
/// topic too, so it is taken only where the upload would otherwise get Debian's number.
fn new_ubuntu_series<'b>(branch: &'b str, cx: &Context) -> Option<&'b str> {
    let (folder, name) = split_path(branch);
    let name = name.strip_suffix("-devel").unwrap_or(name);
    let is_series = split_path(folder).1 == "ubuntu"
        && cx.scheme.is(&Debian)
        && cx.calendar.may_be_new_ubuntu(name, cx.date);
    is_series.then_some(name)
}

/// Only a step down needs it, so a long changelog is seldom searched.
pub(super) fn last_in_series<'e>(
    question: &Question,
    earlier: impl Iterator<Item = Entry<'e>>,
    cx: &Context,
) -> Option<String> {
    let (own, mut earlier) = (question.package.version.as_ref()?, earlier.peekable());
    let replaced = question.old.and_then(|old| old.version.as_deref());
    let mut before = [replaced, Some(earlier.peek()?.version)]
        .into_iter()
        .flatten();
    if !before.any(|old| own.syntax.is_above(old, own)) {
        return None;
    }
    // What went to unstable or devel before a series was released may be that series' version too.
    let target = cx.target();
    let released = target
        .series(target.distro()?)
        .and_then(|series| series.released);
    let last = earlier.find(|entry| {
        let there = cx.resolve(Some(entry.target));
        let was_ahead = there.rank() > target.rank() && there != Target::Experimental;
        let is_inherited =
            was_ahead && entry.date() < released && own.starts_with(own_upstream(entry));
        there.rank() == target.rank() || is_inherited
    });
    Some(last?.version.to_owned())
}

/// Whether the target is a series of Debian's that never had the `last` upload. What went to unstable may have
/// become the series' own version, unless it went there after the release and was merged into the series' branch.
pub(super) fn series_lacks(
    view: &View,
    package: &Package,
    last: &Entry,
    cx: &Context,
) -> Result<bool> {
    let target = cx.target();
    let Some(series) = target.series(Distro::Debian) else {
        return Ok(false);
    };
    let went_to = cx.resolve(Some(last.target));
    if let Some(other) = went_to.series(Distro::Debian) {
        return Ok(other.rank() > series.rank());
    }
    let is_late =
        went_to == Target::Unstable && series.released.is_some_and(|day| last.date() > Some(day));
    let branch = view.project.branch.as_deref().unwrap_or_default();
    let is_on_its_branch =
        cx.resolve(branches::distribution(branch).as_deref()).rank() == target.rank();
    let Some((repo, head)) = view
        .project
        .repo
        .zip(view.snapshot.commit)
        .filter(|_| is_late && is_on_its_branch)
    else {
        return Ok(false);
    };
    // Other archives write `unstable` for what they ship to every series, but they have no such pockets or maintainers.
    if ["security", "updates", "proposed-updates"].contains(&target.pocket())
        || is_debians(&maintainer(view, package)?)
    {
        return Ok(true);
    }
    let before_merge = match repo.commit(head)?.parents[..] {
        [first, _] => Some(first),
        _ => None,
    };
    let pushed = repo.fetched(branch)?.map(|(_, tip)| tip);
    for commit in [Some(head), before_merge, pushed].into_iter().flatten() {
        if view
            .project
            .at(Some(commit))?
            .find(package)?
            .is_some_and(|had| had.entries_of(last.version).is_empty())
        {
            return Ok(true);
        }
    }
    Ok(false)
}

fn own_upstream<'e>(entry: &Entry<'e>) -> &'e str {
    &entry.version[..Parts::of(entry.version).upstream_span().end]
}

/// deepin's entries seldom name a release. A security branch's name may, as `release/25` does, or else
/// the update beneath the new one shows it.
fn security_release(branch: &str, package: &Package, moment: Moment) -> Option<String> {
    let is_for_updates = branches::is_release_line(branch) || branch.contains("security");
    if !is_for_updates || deepin::major_of(package.target()?).is_some() {
        return None;
    }
    // deepin's point releases, such as 25.1, belong to their major release.
    let name = regex!(r"^(2\d)\.\d$").replace(split_path(branch).1, "$1");
    let named = deepin::major_of(&name).filter(|it| it.len() == 2);
    let beneath = package
        .entries()
        .nth(usize::from(moment == Moment::Written));
    let beneath = beneath.and_then(|it| deepin::security_major(it.version));
    named.or(beneath.map(String::from))
}
