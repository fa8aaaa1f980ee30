//! Ubuntu's next versions.

use anyhow::{Context as _, Result, ensure};

use super::{SeriesMark, Suffix, Ubuntu};
use crate::ecosystem::debian::scheme::{debian, family};
use crate::model::series::{Distro, Series, Target};
use crate::model::version::{Parts, Syntax, number};
use crate::model::{Context, Kind, Request, Scheme};
use crate::text::regex;
use crate::words::say;

pub(super) fn step(from: &str, request: &Request, cx: &Context) -> Result<String> {
    let (target, suffix) = (cx.target(), Suffix::of(from));
    if let Some(prerelease) = regex!(r"^(.*ubuntu\d*)~(dev|alpha|beta|rc|pre)\d+$").captures(from) {
        match request.kind {
            Kind::Change => return Ok(number::increment(from)),
            Kind::Release => return Ok(prerelease[1].to_owned()),
            _ => {}
        }
    }
    // What goes back to Debian leaves Ubuntu's suffix behind.
    if matches!(target, Target::Unstable | Target::Experimental)
        && last_target(from, cx).distro() == Some(Distro::Ubuntu)
        && matches!(request.kind, Kind::Change | Kind::Upstream)
    {
        return debian::Debian.step(from, request, cx);
    }
    let is_backport = target.pocket().starts_with("backports");
    let is_going_back = request.kind == Kind::Change && is_from_newer_series(from, cx);
    let has_own_mark = SeriesMark::of(from, cx)
        .is_some_and(|mark| Some(&mark.series) == target.series(Distro::Ubuntu));
    if cx.goes_without_suffix
        && !is_going_back
        && !has_own_mark
        && !is_backport
        && !matches!(request.kind, Kind::Backport | Kind::Merge)
    {
        return plain_step(from, request, cx);
    }
    let stable = match target {
        // The form of the last version says nothing about another series than the one it went to.
        Target::Unknown(_) if last_target(from, cx) != target => cx.is_stable_ubuntu(),
        Target::Open | Target::Unknown(_) => {
            cx.is_stable_ubuntu() || suffix.is_stable_form() || SeriesMark::of(from, cx).is_some()
        }
        _ => target.is_stable(Distro::Ubuntu),
    };
    let series = target.series(Distro::Ubuntu).cloned();
    let series = series.or_else(|| {
        SeriesMark::of(from, cx)
            .filter(|_| stable)
            .map(|mark| mark.series)
    });
    let first = match (&series, stable) {
        (Some(series), true) if is_backport => format!("ubuntu1~bpo{}.1", series.number),
        (Some(series), true) if request.kind != Kind::Rollback || cx.shared || has_own_mark => {
            format!("ubuntu0.{}.1", series.number)
        }
        (_, true) => "ubuntu0.1".to_owned(),
        _ => "ubuntu1".to_owned(),
    };
    let own_part = if Parts::of(from).is_native() {
        suffix.base
    } else {
        from
    };
    if let Some(upstream) = family::new_upstream(&Ubuntu, own_part, request)? {
        let older = request
            .to
            .as_deref()
            .filter(|_| request.kind == Kind::Rollback);
        let older = older.and_then(|older| family::named(older).revision);
        // Where the development series gets no counter, a stable one stays below it by a tilde.
        let below = series
            .as_ref()
            .filter(|_| stable)
            .map(|it| format!("~{}.1", it.number))
            .unwrap_or_default();
        let is_named = request.kind == Kind::Upstream;
        let kept = older.filter(|revision| revision.contains("ubuntu"));
        // A native backport goes on below the main line's version.
        let backport = SeriesMark::of(from, cx)
            .filter(|mark| {
                has_own_mark && Parts::of(from).is_native() && from[mark.start..].starts_with('~')
            })
            .filter(|_| is_named && suffix.word.is_empty());
        if let Some(mark) = backport {
            return Ok(format!(
                "{upstream}{}.1",
                &from[mark.start..mark.number.end]
            ));
        }
        return Ok(match (kept, older) {
            (Some(revision), _) => match series.filter(|_| stable && (cx.shared || has_own_mark)) {
                Some(series) if SeriesMark::of(revision, cx).is_none() => {
                    format!("{upstream}-{revision}.{}.1", series.number)
                }
                _ => format!("{upstream}-{revision}"),
            },
            _ if suffix.word == "ubuntu" && suffix.counter.is_empty() || is_marked_native(from) => {
                format!("{upstream}ubuntu{}{below}", suffix.counter)
            }
            _ if Parts::of(from).is_native() && cx.is_own() && (!stable || series.is_some()) => {
                upstream + &below
            }
            _ if Parts::of(from).is_native() => format!("{upstream}{first}"),
            (None, Some(_)) => format!("{upstream}-1{first}"),
            (None, None) => {
                match own_backport(from, series.as_ref(), cx)
                    .filter(|_| stable && (is_named || request.kind == Kind::Rollback))
                {
                    Some(revision) => format!("{upstream}-{revision}"),
                    None => format!("{upstream}-0{first}"),
                }
            }
        });
    }
    match request.kind {
        Kind::Merge => Ok(format!("{}{first}", family::merged(from, request)?)),
        Kind::Backport => Ok(backport(
            from,
            request.to.as_deref(),
            &series.with_context(|| say!("needs-ubuntu-series"))?,
            cx,
        )),
        Kind::Change | Kind::Stable | Kind::Rebuild if is_backport => {
            step(from, &Request::of(Kind::Backport), cx)
        }
        // A real change to a series' own rebuild is no rebuild.
        Kind::Change | Kind::Stable
            if suffix.word == "build"
                && SeriesMark::of(from, cx)
                    .is_some_and(|mark| Some(&mark.series) == series.as_ref()) =>
        {
            Ok(format!(
                "{}ubuntu{}{}",
                suffix.base, suffix.counter, suffix.rest
            ))
        }
        Kind::Change | Kind::Stable | Kind::Rebuild if is_from_newer_series(from, cx) => {
            step(from, &Request::of(Kind::Backport), cx)
        }
        Kind::Stable => {
            ensure!(target != Target::Devel, say!("devel-is-not-stable"));
            stable_update(from, series.as_ref(), cx)
        }
        // Like a PPA's suffix, this one keeps the upload below Debian's.
        Kind::Change if regex!(r"~ubuntu\d+$").is_match(from) => Ok(number::increment(from)),
        Kind::Change | Kind::Rebuild if stable => stable_update(from, series.as_ref(), cx),
        Kind::Change => Ok(change(from, cx)),
        Kind::Rebuild => Ok(match suffix.word {
            "" => format!("{from}build1"),
            "ubuntu" if !suffix.is_delta() => change(from, cx),
            word => format!("{}{word}{}", suffix.base, number::increment(suffix.major())),
        }),
        _ => Err(request.refuse(&Ubuntu, say!("ubuntu-has-no-nmu"), "--for change")),
    }
}

/// A native package may carry `ubuntu0` on every release, which keeps Debian's syncs away.
fn is_marked_native(version: &str) -> bool {
    let suffix = Suffix::of(version);
    Parts::of(version).is_native() && (suffix.word, suffix.counter) == ("ubuntu", "0")
}

/// The first revision of a package whose own releases are backported to this series, as in `0ubuntu1~22.04.1`.
fn own_backport(from: &str, series: Option<&Series>, cx: &Context) -> Option<String> {
    let mark = SeriesMark::of(from, cx).filter(|mark| Some(&mark.series) == series)?;
    let counter =
        regex!(r"-0ubuntu(\d+)(~(?:0\.|ubuntu)?)$").captures(&from[..mark.number.start])?;
    let first = if number::is_zero(&counter[1]) { 0 } else { 1 };
    Some(format!(
        "0ubuntu{first}{}{}.1",
        &counter[2], mark.series.number
    ))
}

/// A package that only builds for Ubuntu's series numbers each upload as its maintainer likes.
fn plain_step(from: &str, request: &Request, cx: &Context) -> Result<String> {
    match request.kind {
        Kind::Stable | Kind::Rebuild => Ok(debian::maintainer_upload(from)),
        _ => debian::Debian.step(from, request, &cx.aimed_at(None)),
    }
}

/// Where the upload of `from` went.
fn last_target(from: &str, cx: &Context) -> Target {
    let last = cx.previous.as_ref().filter(|last| last.version == from);
    match (last, &cx.last_devel) {
        (Some(_), Some(series)) => cx.resolve(Some(&series.name)),
        _ => cx.resolve(last.and_then(|last| last.target.as_deref())),
    }
}

/// Whether the last upload went to a newer series alone, so that no update of it may go to this one.
pub(super) fn is_from_newer_series(from: &str, cx: &Context) -> bool {
    goes_back(from, cx) && !cx.shared && SeriesMark::of(from, cx).is_none()
}

/// Whether the target is an older series than the one that `from` went to.
pub fn goes_back(from: &str, cx: &Context) -> bool {
    let (last, target) = (last_target(from, cx), cx.target());
    let are_ubuntus = [&last, &target]
        .iter()
        .all(|target| target.distro() == Some(Distro::Ubuntu));
    are_ubuntus && last.rank() > target.rank()
}

/// A change in the development series.
pub(super) fn change(from: &str, cx: &Context) -> String {
    let Suffix {
        base,
        word,
        counter,
        rest,
    } = Suffix::of(from);
    let (major, own) = (
        Suffix::of(from).major(),
        cx.is_own() && Parts::of(from).is_native(),
    );
    match word {
        "ubuntu" if counter.is_empty() => format!("{}ubuntu", debian::maintainer_upload(base)),
        "ubuntu" if own && is_marked_native(from) => {
            format!("{}ubuntu0", debian::maintainer_upload(base))
        }
        "ubuntu" if own && number::is_zero(major) => debian::maintainer_upload(base),
        "ubuntu" if rest.starts_with("~ppa") => format!("{base}ubuntu{counter}"),
        // `willsync` sorts above `ubuntu`, so it can only go on.
        "ubuntu" | "willsync" => format!("{base}{word}{}", number::increment(major)),
        _ => {
            let mark = SeriesMark::of(base, cx);
            match mark
                .as_ref()
                .map(|mark| (&base[..mark.start], base[mark.start..].starts_with('~')))
            {
                Some((original, true)) if own => original.to_owned(),
                Some((original, true)) => format!("{original}ubuntu1"),
                Some((original, false)) => {
                    debian::maintainer_upload(original) + &retarget(base, cx)
                }
                None if own || word.is_empty() && cx.is_own() && cx.ownership.is_stated => {
                    debian::maintainer_upload(base)
                }
                None => format!("{base}ubuntu1"),
            }
        }
    }
}

/// The `+ubuntuYY.MM` of `version`, for the target series if that is known.
fn retarget(version: &str, cx: &Context) -> String {
    let Some(mark) = SeriesMark::of(version, cx) else {
        return String::new();
    };
    let series = cx
        .target()
        .series(Distro::Ubuntu)
        .cloned()
        .unwrap_or(mark.series);
    format!(
        "{}{}",
        &version[mark.start..mark.number.start],
        series.number
    )
}

pub(super) fn stable_update(from: &str, series: Option<&Series>, cx: &Context) -> Result<String> {
    if let Some(mark) = SeriesMark::of(from, cx) {
        return Ok(match series.filter(|series| **series != mark.series) {
            Some(series) if series.rank() > mark.series.rank() => {
                format!("{}{}.1", &from[..mark.number.start], series.number)
            }
            Some(series) => format!("{from}~{}.1", series.number),
            None if mark.number.end == from.len() => format!("{from}.1"),
            None => number::increment(from),
        });
    }
    let suffix = Suffix::of(from);
    if regex!(r"\+esm\d+$").is_match(from) {
        return Ok(number::increment(from));
    }
    let delta = match suffix.word {
        "ubuntu" | "willsync" if !suffix.counter.is_empty() => &from[..suffix.span().end],
        _ => &format!("{}ubuntu0", suffix.base),
    };
    Ok(if cx.shared {
        let number = &series.with_context(|| say!("needs-ubuntu-series"))?.number;
        let own = format!("{delta}.{number}.1");
        // A newer series may have had its update without its number, which leaves room only below that.
        let mut passed = cx.upgrade_path.passed_by(Syntax::Debian, &own);
        match passed.find(|it| it.version == format!("{delta}.1")) {
            Some(newer) => format!("{}~{number}.1", newer.version),
            None => own.clone(),
        }
    } else if suffix.is_delta() && suffix.counter.contains('.') {
        number::increment(delta)
    } else {
        format!("{delta}.1")
    })
}

fn backport(from: &str, to: Option<&str>, series: &Series, cx: &Context) -> String {
    // Only the backports pocket has `~bpo`. A plain `~22.04.1` is for an update of the series itself.
    let was_backport = from.contains("~bpo") && cx.target.is_none();
    let word = if cx.target().pocket().starts_with("backports") || was_backport {
        "~bpo"
    } else {
        "~"
    };
    let mark = SeriesMark::of(from, cx)
        .filter(|mark| mark.series == *series && from[mark.start..].starts_with(word));
    match mark {
        Some(mark)
            if to.is_none_or(|to| *to == from[..mark.start]) && mark.number.end < from.len() =>
        {
            number::increment(from)
        }
        _ => {
            // The first backport to a newer series has the same source, which is backported anew.
            let first = regex!(r"~(bpo)?\d\d\.(04|10)\.1$").find(from);
            let source = first.map_or(from, |mark| &from[..mark.start()]);
            format!("{}{word}{}.1", to.unwrap_or(source), series.number)
        }
    }
}
