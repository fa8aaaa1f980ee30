//! Whether `--to` names upstream's version or the package's whole one, as `dch -v` does.

use anyhow::{Result, bail, ensure};

use crate::ecosystem::debian::scheme::debian::Debian;
use crate::ecosystem::debian::scheme::{deepin, ubuntu};
use crate::ecosystem::rpm::scheme::has_dist;
use crate::ecosystem::vendor::Mark;
use crate::model::version::rpm::DIST;
use crate::model::version::{Parts, Syntax, number, strip_v};
use crate::model::{Context, Kind, Request, upstream};
use crate::text::regex;
use crate::words::say;

enum Reading {
    Upstreams,
    Whole,
    Either,
}

/// How many numbers a version starts with.
fn count_numbers(version: &str) -> usize {
    let numbers = regex!(r"^\d+(\.\d+)*").find(version);
    numbers.map_or(0, |numbers| numbers.as_str().split('.').count())
}

fn has_packagers_suffix(version: &str, from: &str, cx: &Context) -> bool {
    let owner = |version| Mark::of(version, cx).map(|mark| mark.owner());
    deepin::has_suffix(version)
        || ubuntu::has_suffix(version)
        || regex!(r"[+~](deb\d+u|bpo|nmu)\d").is_match(version)
        || cx.series_in(version).is_some()
        || owner(version).is_some_and(|own| cx.vendor.is_some() || Some(own) == owner(from))
}

/// A native package with plain numbers is its own upstream, so such numbers are its whole version.
fn has_no_upstream(from: &str, to: &str, cx: &Context) -> bool {
    let is_plain = |version: &str| version.split('.').all(number::is_number);
    let is_own = cx.scheme.is(&Debian) || cx.scheme.syntax() == Syntax::Debian && cx.is_own();
    is_own && cx.vendor.is_none() && is_plain(from) && is_plain(to)
}

/// Whether `to` is the native release that `from` leads to, as `1.5` is for `1.5~ppa2`.
fn ends_trial(from: &str, to: &str, cx: &Context) -> bool {
    Parts::of(to).is_native()
        && Mark::of(from, cx).is_some_and(|mark| mark.is_below_base() && mark.base() == to)
}

/// Whether it has the suffix that a merge would add.
fn has_own_suffix(from: &str, to: &str, cx: &Context) -> bool {
    if cx.vendor.is_some() || Mark::of(from, cx).is_some() {
        Mark::of(to, cx).is_some()
    } else if cx.scheme.is(&deepin::Deepin) {
        deepin::has_suffix(to)
    } else {
        cx.scheme.is(&ubuntu::Ubuntu) && to.contains("ubuntu")
    }
}

/// Whether it has the suffix that a backport would add: the target's, or that of the PPA.
fn is_backport(from: &str, to: &str, cx: &Context) -> bool {
    let names_target = cx
        .series_in(to)
        .is_some_and(|it| cx.resolve(Some(&it)).rank() == cx.target().rank());
    let is_of_ppa = |version| Mark::of(version, cx).is_some_and(|mark| mark.is_below_base());
    Parts::of(to).tail().contains('~') && names_target || is_of_ppa(from) && is_of_ppa(to)
}

fn reading(to: Parts, from: Parts, cx: &Context) -> Reading {
    let text = to.with_epoch(None);
    if has_packagers_suffix(&text, &from.to_string(), cx) {
        return Reading::Whole;
    }
    let Some(revision) = to.revision else {
        return Reading::Upstreams;
    };
    let word = |revision: &str| {
        revision
            .split(|c: char| c.is_ascii_digit())
            .next()
            .map(String::from)
    };
    if !number::starts_with_digit(revision) {
        // A vendor's word in the revision's place, as in `2.2-pve1`, goes on.
        let is_usual = word(revision) == from.revision.and_then(word);
        return if upstream::is_prerelease(&text) && !(is_usual && to.upstream == from.upstream) {
            Reading::Upstreams
        } else if is_usual {
            Reading::Whole
        } else if to.upstream == from.upstream {
            Reading::Either
        } else {
            Reading::Upstreams
        };
    }
    if !number::is_number(revision) {
        let is_described = regex!(r"-\d+-g[0-9a-f]+$|^\d{4}-\d\d-\d\d").is_match(&text);
        return if is_described {
            Reading::Upstreams
        } else {
            Reading::Whole
        };
    }
    // Where the package has 7.1.1.47, upstream's own `7.1.2-1` is as likely as a first revision.
    let has_usual_length = count_numbers(&text.replace('-', ".")) == count_numbers(from.upstream);
    let is_first = ["0", "1"].contains(&revision);
    match (to.upstream == from.upstream, has_usual_length, is_first) {
        (true, ..) | (_, false, true) => Reading::Whole,
        _ => Reading::Either,
    }
}

/// The version that the request names outright, if it does.
pub(super) fn named(from: &str, request: &Request, cx: &Context) -> Result<Option<String>> {
    let syntax = cx.scheme.syntax();
    let Some(to) = request.to.as_deref().map(strip_v) else {
        return Ok(None);
    };
    if !syntax.is_packaging() || request.imported {
        return Ok(None);
    }
    if let Some(tag) = regex!(r"^[A-Za-z][A-Za-z_-]*[-_/]v?(\d.*)$").captures(to) {
        let version = tag[1].replace('_', if from.contains('_') { "_" } else { "." });
        bail!(say!("to-is-a-tag", to, version));
    }
    match (request.kind, reading(Parts::of(to), Parts::of(from), cx)) {
        (_, Reading::Whole) if request.commit.is_some() => {
            bail!(say!("to-is-whole-with-commit", to))
        }
        _ if request.commit.is_some() => return Ok(None),
        (Kind::Change, _) => {}
        (Kind::Merge, _) if has_own_suffix(from, to, cx) => {}
        (Kind::Backport, _) if is_backport(from, to, cx) => {}
        (Kind::Upstream, _)
            if request.is_kind_implied
                && (has_no_upstream(from, to, cx) || ends_trial(from, to, cx)) => {}
        (Kind::Upstream, Reading::Whole) => {
            ensure!(request.is_kind_implied, say!("to-is-whole", to));
        }
        (Kind::Upstream, Reading::Either) if request.is_kind_implied => {
            bail!(say!("to-is-ambiguous", to));
        }
        _ => return Ok(None),
    }
    let lacks_dist = syntax == Syntax::Rpm && from.contains(DIST) && !has_dist(to);
    Ok(Some(format!("{to}{}", if lacks_dist { DIST } else { "" })))
}
