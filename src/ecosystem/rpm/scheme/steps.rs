//! Next versions and upstream spellings for spec files.

use anyhow::{Result, bail, ensure};

use super::Release;
use crate::model::version::{Parts, Syntax, number, rpm, strip_v};
use crate::model::{Kind, Request, Scheme, upstream};
use crate::text::regex;
use crate::words::say;

pub(super) fn step(scheme: &dyn Scheme, from: &str, request: &Request) -> Result<String> {
    // An epoch is no part of upstream's version.
    if let Some(to) = request.to.as_deref().map(Parts::of)
        && to.epoch.is_some()
    {
        let request = Request {
            to: Some(to.with_epoch(None)),
            ..request.clone()
        };
        return Ok(Parts::of(&step(scheme, from, &request)?).with_epoch(to.epoch));
    }
    let old = Parts::of(from);
    let dist = Release::of(old.revision.unwrap_or_default()).dist;
    let fresh = |version: &str| {
        Parts {
            upstream: version,
            ..old
        }
        .with_revision(&format!("1{dist}"))
    };
    // After a snapshot that counts from 1, the same version's release can only count on.
    let after_snapshot = || {
        let release = Release::of(old.tail());
        let count = if release.is_below_one() {
            "0"
        } else {
            release.count
        };
        old.with_revision(&format!("{}{dist}", number::increment(count)))
    };
    let is_release_of_snapshot = has_dated_release(&old) && request.commit.is_none();
    match request.kind {
        Kind::Upstream if is_release_of_snapshot && strip_v(request.to()?) == old.upstream => {
            Ok(after_snapshot())
        }
        Kind::Change | Kind::Rebuild => Ok(change(from)),
        Kind::Stable => Ok(minor_bump(from)),
        Kind::Upstream if request.imported => Ok(fresh(request.to()?)),
        Kind::Upstream if request.traditional || goes_on_traditionally(&old, request.to()?) => {
            traditional(from, request.to()?, request)
        }
        Kind::Upstream => Ok(fresh(&map(request.to()?, request)?)),
        Kind::Snapshot
            if request.traditional || has_dated_release(&old) || is_ahead_of_release(&old) =>
        {
            request.short_commit()?;
            traditional(from, request.to.as_deref().unwrap_or(old.upstream), request)
        }
        Kind::Snapshot => Ok(fresh(&snapshot(old.upstream, request)?)),
        Kind::Rollback => {
            let older = map(
                regex!(r"-\d+(%.*)?$").replace(request.to()?, "").as_ref(),
                request,
            )?;
            let lower = rpm::compare_part(&older, old.upstream).is_lt();
            ensure!(lower, say!("no-rollback", older, current = old.upstream));
            Ok(Parts::of(&fresh(&older))
                .with_epoch(Some(&number::increment(old.epoch.unwrap_or("0")))))
        }
        Kind::Release => match old.upstream.split_once('~') {
            Some((release, _)) => Ok(fresh(release)),
            None if Release::of(old.tail()).is_below_one() && !old.is_native() => {
                Ok(fresh(old.upstream))
            }
            None => Err(request.refuse(scheme, say!("is-no-prerelease"), "--for change")),
        },
        Kind::Nmu => Err(request.refuse(scheme, say!("rpm-has-no-nmu"), "--for change")),
        Kind::Backport => {
            Err(request.refuse(scheme, say!("dist-keeps-branches-lower"), "--for stable"))
        }
        kind => match upstream::raise(old.upstream, kind) {
            Some(raised) => Ok(fresh(&raised)),
            None => Err(request.refuse(
                scheme,
                say!("upstream-chooses"),
                "--for upstream --to VERSION",
            )),
        },
    }
}

/// A package that has its prerelease in the release goes on so, since a tilde would sort below that.
fn goes_on_traditionally(old: &Parts, to: &str) -> bool {
    let is_same_release = strip_v(to).starts_with(old.upstream);
    upstream::is_prerelease(strip_v(to))
        && (is_traditional_prerelease(old) || is_ahead_of_release(old) && is_same_release)
}

/// Whether a release below 1, such as `0.4`, says that this version's final release is still to come.
fn is_ahead_of_release(version: &Parts) -> bool {
    let release = Release::of(version.revision.unwrap_or_default());
    release.is_below_one()
        && (release.count, release.extra) != ("0", "")
        && !version.upstream.contains(['~', '^'])
}

fn is_traditional_prerelease(version: &Parts) -> bool {
    let extra = Release::of(version.revision.unwrap_or_default()).extra;
    is_ahead_of_release(version) && extra.contains(|c: char| c.is_ascii_alphabetic())
}

/// Whether the package has its snapshots in the traditional form.
fn has_dated_release(version: &Parts) -> bool {
    let extra = Release::of(version.revision.unwrap_or_default()).extra;
    !version.upstream.contains('^') && regex!(r"\d{8}\.?(git|svn|hg)").is_match(extra)
}

pub(super) fn change(from: &str) -> String {
    let parts = Parts::of(from);
    let Release {
        count, extra, dist, ..
    } = Release::of(parts.revision.unwrap_or_default());
    parts.with_revision(&match count {
        "" => format!("{}{dist}", number::increment(extra)),
        // A release that must stay below 1 and has no count yet can only grow at its end.
        "0" if !extra.is_empty() => format!("0{}{dist}", bump_end(extra)),
        _ if regex!(r"^(\.\d{1,3})+$").is_match(extra) => {
            format!("{}{dist}", number::increment(count))
        }
        _ => format!("{}{extra}{dist}", number::increment(count)),
    })
}

fn bump_end(text: &str) -> String {
    if regex!(r"\.\d{1,3}$").is_match(text) {
        number::increment(text)
    } else {
        format!("{text}.1")
    }
}

/// A fix in an older branch, which must stay below the newer branches' builds.
pub(super) fn minor_bump(from: &str) -> String {
    let parts = Parts::of(from);
    let Some(release) = parts.revision.map(Release::of) else {
        return change(from);
    };
    let bumped = if release.dist.is_empty() {
        release.extra
    } else {
        release.minor
    };
    format!("{}{}", &from[..from.len() - bumped.len()], bump_end(bumped))
}

fn snapshot(current: &str, request: &Request) -> Result<String> {
    let (commit, stamp) = (request.short_commit()?, request.stamp()?);
    // A snapshot comes after its version with a caret, and before it with a tilde.
    let asks_for_tilde = request.to.as_deref().is_some_and(|to| to.ends_with('~'));
    let has_tilde = !current.contains('^') && regex!(r"~[a-z]*\d{8}").is_match(current);
    let mark = if has_tilde || asks_for_tilde {
        '~'
    } else {
        '^'
    };
    let (base, field) = match current.split_once(mark) {
        Some(split) if has_tilde || mark == '^' => split,
        _ => (current, ""),
    };
    let base = &match request.to.as_deref().map(|to| to.trim_end_matches('~')) {
        Some(to) if to != base => map(to, &Request::default())?,
        _ => base.to_owned(),
    };
    // Go on in the form that the package uses, since the forms do not sort among each other.
    let Some(found) = regex!(r"^([a-z]*)(\d+)(\.?)(git|svn|hg|bzr|snap|g)?(\.?)").captures(field)
    else {
        return Ok(format!("{base}{mark}{stamp}g{commit}"));
    };
    let digits = if found[2].len() >= 8 {
        &found[2][..8]
    } else {
        &found[2]
    };
    let key = if upstream::datestamp(digits).is_some() {
        stamp
    } else if !current.starts_with(base) {
        "1".to_owned()
    } else {
        number::increment(digits)
    };
    let joint = format!(
        "{}{}{}",
        &found[3],
        found.get(4).map_or("", |scm| scm.as_str()),
        &found[5]
    );
    let length = field.len() - found[0].len();
    let commit = request
        .commit
        .as_deref()
        .and_then(|whole| whole.get(..length));
    let commit = commit
        .filter(|_| (7..=10).contains(&length))
        .map_or_else(|| request.short_commit(), Ok)?;
    let next = format!(
        "{base}{mark}{}{key}{}{commit}",
        &found[1],
        if joint.is_empty() { "." } else { &joint }
    );
    ensure!(
        key != digits || rpm::compare_part(&next, current).is_gt(),
        say!("snapshot-of-same-day", next, current)
    );
    Ok(next)
}

/// The deprecated form, with prerelease and snapshot information in the release.
fn traditional(from: &str, to: &str, request: &Request) -> Result<String> {
    let old = Parts::of(from);
    let release = Release::of(old.revision.unwrap_or_default());
    let comes_before = to.ends_with('~');
    let to = strip_v(to).trim_end_matches('~').replace('~', "-");
    let (version, extra, prerelease) = match upstream::split_prerelease(&to) {
        _ if request.unsortable => ("0".to_owned(), format!(".{}", to.replace('-', "_")), false),
        Some((numbers, word)) => (
            numbers.to_owned(),
            format!(".{}", word.replace('-', ".")),
            true,
        ),
        None => (map(&to, &Request::default())?, String::new(), false),
    };
    let same = version == old.upstream;
    let prerelease =
        prerelease || comes_before || request.kind == Kind::Snapshot && release.is_below_one();
    let count = match (prerelease, same && prerelease == release.is_below_one()) {
        (true, true) if release.count != "0" => number::increment(release.count),
        (true, _) => "0.1".to_owned(),
        (false, true) => number::increment(release.count),
        (false, false) => "1".to_owned(),
    };
    let joint = if regex!(r"\d{8}\.git").is_match(release.extra) {
        "."
    } else {
        ""
    };
    let snapshot = match request.commit {
        Some(_) => format!(".{}{joint}git{}", request.stamp()?, request.short_commit()?),
        None => String::new(),
    };
    Ok(Parts {
        upstream: &version,
        ..old
    }
    .with_revision(&format!("{count}{extra}{snapshot}{}", release.dist)))
}

pub(super) fn map(upstream: &str, request: &Request) -> Result<String> {
    let plain = strip_v(upstream);
    let legal = |text: &str, joint: &str| {
        let words = text.split(|c: char| !c.is_ascii_alphanumeric() && !"._~^".contains(c));
        words
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join(joint)
    };
    let numbers = regex!(r"^\d+(\.\d+)+")
        .find(plain)
        .map_or("", |numbers| numbers.as_str());
    let rest = plain[numbers.len()..].trim_start_matches(['-', '.', '_']);
    let mut spelt = if request.unsortable {
        let fields = [numbers, &request.stamp()?, &legal(rest, "_")];
        fields
            .iter()
            .filter(|field| !field.is_empty())
            .copied()
            .collect::<Vec<_>>()
            .join(".")
    } else if rest.eq_ignore_ascii_case("final") && !numbers.is_empty() {
        format!("{numbers}_{rest}")
    } else {
        legal(&upstream::with_tilde(plain), ".")
    };
    if request.commit.is_some() {
        spelt += &format!("^{}g{}", request.stamp()?, request.short_commit()?);
    }
    if let Err(malformed) = Syntax::Rpm.validate(&spelt) {
        bail!(say!("no-rpm-spelling", upstream, cause = malformed.reason));
    }
    Ok(spelt)
}
