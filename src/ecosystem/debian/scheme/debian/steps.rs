//! Debian's next versions.

use anyhow::{Context as _, Result};

use super::{Debian, Update};
use crate::ecosystem::debian::scheme::family;
use crate::model::series::{Distro, Target};
use crate::model::version::{Parts, number};
use crate::model::{Context, Kind, Request, Signer, upstream};
use crate::text::regex;
use crate::words::say;

pub(super) fn step(from: &str, request: &Request, cx: &Context) -> Result<String> {
    let target = cx.target();
    let backports = target.pocket().starts_with("backports");
    // The newer series has this very version, and an upgrade to that series must replace the upload.
    if let Some(series) = target.series(Distro::Debian)
        && cx.series_lacks_previous
        && cx.previous() == Some(from)
        && matches!(request.kind, Kind::Change | Kind::Stable)
        && !backports
        && Update::of(from).is_none()
    {
        return Ok(format!("{from}~deb{}u1", series.major()));
    }
    let is_plain = cx.goes_without_suffix && target.series(Distro::Debian).is_some() && !backports;
    match request.kind {
        Kind::Stable if is_plain => return Ok(maintainer_upload(from)),
        Kind::Backport | Kind::Stable => {}
        _ if is_plain || went_there_plainly(from, cx) => {
            return step(from, request, &cx.aimed_at(None));
        }
        _ => {}
    }
    if let Some(upstream) = family::new_upstream(&Debian, from, request)? {
        let revision = if Parts::of(from).is_native() {
            ""
        } else {
            "-1"
        };
        return Ok(
            match target
                .series(Distro::Debian)
                .filter(|_| target.is_stable(Distro::Debian))
            {
                Some(series) if backports => {
                    format!("{upstream}{revision}~bpo{}+1", series.major())
                }
                Some(series) if revision.is_empty() => {
                    format!("{upstream}~deb{}u1", series.major())
                }
                Some(series) => format!("{upstream}-0+deb{}u1", series.major()),
                None => format!("{upstream}{revision}"),
            },
        );
    }
    match request.kind {
        Kind::Nmu if request.to.is_some() => {
            let upstream = step(
                from,
                &Request {
                    kind: Kind::Upstream,
                    ..request.clone()
                },
                cx,
            )?;
            Ok(match upstream.strip_suffix("-1") {
                Some(upstream) => format!("{upstream}-0.1"),
                None if target.is_stable(Distro::Debian) => upstream,
                None => nmu(&upstream),
            })
        }
        Kind::Backport => update(request.to.as_deref().unwrap_or(from), true, &target),
        Kind::Stable => update(from, backports || is_own_backport(from, cx), &target),
        Kind::Change | Kind::Nmu if target.is_stable(Distro::Debian) => {
            update(from, backports || is_own_backport(from, cx), &target)
        }
        Kind::Change => Ok(change(from, &target)),
        Kind::Nmu => Ok(nmu(from)),
        Kind::Rebuild => {
            Err(request.refuse(&Debian, say!("daemons-make-rebuilds"), "--for change"))
        }
        _ => Err(request.refuse(
            &Debian,
            say!("debian-merges-nothing"),
            "--for upstream --to VERSION",
        )),
    }
}

/// Whether `from` went to the target's series itself with a plain number, as no upload of Debian's does.
fn went_there_plainly(from: &str, cx: &Context) -> bool {
    let (target, Some(last)) = (cx.target(), &cx.previous) else {
        return false;
    };
    target.series(Distro::Debian).is_some()
        && cx.resolve(last.target.as_deref()) == target
        && !super::rules::is_in_debian(cx)
        && last.signer != Signer::Debian
        && cx.series_in(from).is_none()
}

/// Whether `from` is a backport to the target's series, and the target names no other pocket than that went to.
fn is_own_backport(from: &str, cx: &Context) -> bool {
    let went_to = cx.previous.as_ref().and_then(|last| last.target.as_deref());
    let (went_to, target) = (cx.resolve(went_to), cx.target());
    let is_same =
        went_to == target || target.pocket().is_empty() && went_to.rank() == target.rank();
    Update::of(from).is_some_and(|it| it.backport) && is_same
}

fn change(from: &str, target: &Target) -> String {
    let leaves_line = matches!(target, Target::Unstable | Target::Experimental);
    let experimental =
        regex!(r"~exp\d+$").is_match(from) && matches!(target, Target::Experimental | Target::Open);
    // Before `~bpo12+1`, backports counted in a single number.
    let is_update = Update::of(from).is_some() || regex!(r"~bpo\d+$").is_match(from);
    if experimental || is_update && !leaves_line {
        number::increment(from)
    } else {
        maintainer_upload(from)
    }
}

/// The next plain revision, which leaves NMUs and stable updates behind.
pub fn maintainer_upload(from: &str) -> String {
    let parts = Parts::of(from);
    let Some(revision) = parts.revision else {
        return parts.with_upstream(&native_upload(parts.upstream));
    };
    let (leading, rest) = number::split_leading(revision);
    let vendor = rest.starts_with(|c: char| c.is_ascii_alphabetic())
        && !regex!("^(ubuntu|build|deepin)").is_match(rest);
    parts.with_revision(&match rest.starts_with('~') {
        _ if upstream::is_hash(revision) => format!("{revision}.1"),
        _ if vendor || leading.is_empty() => number::increment(revision),
        true => leading.to_owned(),
        false => number::increment(leading),
    })
}

/// The next version of a native package, by its maintainer.
fn native_upload(version: &str) -> String {
    let own = regex!(r"\+(nmu\d|deb\d+u|b\d+$)")
        .find(version)
        .map_or(version, |suffix| &version[..suffix.start()]);
    // The package goes on after the release that was taken back, and does not make it again.
    let own = own
        .split_once("+really")
        .map_or(own, |(withdrawn, _)| withdrawn);
    if let Some((numbers, joint)) = Parts::of(own).number_twice() {
        let next = number::increment(numbers);
        return format!("{next}{joint}{next}");
    }
    match own.split_once('~') {
        Some((release, suffix)) if regex!(r"^(exp|bpo|deb|ppa|\d\d\.\d\d)").is_match(suffix) => {
            release.to_owned()
        }
        _ if own.ends_with(|c: char| c.is_ascii_digit())
            && !ends_in_hash(own)
            // The month of a release such as 22.04 is not counted on.
            && !regex!(r"^[1-3]\d\.(04|10)$").is_match(own)
            && !regex!(r"git\d{8}$").is_match(own) =>
        {
            number::increment(own)
        }
        _ => format!("{own}.1"),
    }
}

/// A hash of digits alone is known only by the date before it.
fn ends_in_hash(version: &str) -> bool {
    let Some(found) =
        regex!(r"(git\d{8}\.g?|git\d+g|[.+~]g?|git)([0-9a-f]{7,})$").captures(version)
    else {
        return false;
    };
    found[1].len() > 3 || !number::is_number(&found[2])
}

fn nmu(from: &str) -> String {
    let parts = Parts::of(from);
    let Some(revision) = parts.revision else {
        let (own, _) = from.split_once("+nmu").unwrap_or((from, ""));
        let own = Update::of(own)
            .filter(|update| !update.backport)
            .map_or(own, |update| &own[..update.span.start]);
        let last = from
            .split_once("+nmu")
            .map_or("", |(_, rest)| number::split_leading(rest).0);
        return format!("{own}+nmu{}", number::increment(last));
    };
    match regex!(r"^(\d+)(?:\.(\d+))?(?:[+~].*)?$").captures(revision) {
        Some(found) => {
            let last = found.get(2).map_or("", |nmu| nmu.as_str());
            parts.with_revision(&format!("{}.{}", &found[1], number::increment(last)))
        }
        None => format!("{from}.1"),
    }
}

/// A stable update or a backport of `from`.
fn update(from: &str, backport: bool, target: &Target) -> Result<String> {
    let current = Update::of(from).filter(|update| update.backport == backport);
    let named = match target {
        Target::Series { series, .. } if series.distro == Distro::Debian => Some(series.major()),
        _ => None,
    };
    let release = named.or(current
        .as_ref()
        .map(|update| update.release)
        .filter(|_| *target == Target::Open));
    let release = release.with_context(|| say!("needs-debian-release"))?;
    let updates_series = !target.pocket().is_empty() && !target.pocket().starts_with("backports");
    // An update is made from a backport's source, which only the newer releases have.
    if let Some(last) = Update::of(from).filter(|last| last.backport && !backport) {
        let joint = if number::compare(release, last.release).is_gt() {
            '+'
        } else {
            '~'
        };
        return Ok(format!("{}{joint}deb{release}u1", &from[..last.span.start]));
    }
    Ok(match current {
        Some(update) if update.release == release => number::increment(from),
        Some(update) if !backport && number::compare(update.release, release).is_gt() => {
            format!("{from}~deb{release}u1")
        }
        // On top of the older release's suffix, this one would sort below that release's next update.
        Some(update) if !backport => format!("{}deb{release}u1", &from[..=update.span.start]),
        // A backport to another release is made anew from its source, unless it is to a newer one and has fixes of its own.
        Some(update)
            if !updates_series
                && backport
                && (from.ends_with("+1") || number::compare(update.release, release).is_lt()) =>
        {
            format!("{}~bpo{release}+1", &from[..update.span.start])
        }
        _ if backport && updates_series => format!("{from}~deb{release}u1"),
        _ if backport => format!("{from}~bpo{release}+1"),
        _ => format!("{from}+deb{release}u1"),
    })
}
