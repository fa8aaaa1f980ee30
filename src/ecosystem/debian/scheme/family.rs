//! What Debian, Ubuntu and deepin do alike.

use std::cmp::Ordering;

use anyhow::{Result, bail, ensure};

use super::debian::{Update, rules, targets};
use crate::ecosystem::{prerelease, vendor};
use crate::model::check::{self, Checks, OfVersion};
use crate::model::series::{Distro, Target};
use crate::model::version::{Parts, Syntax, debian, number, strip_v};
use crate::model::{
    Build, Constraint, Context, Descent, Evidence, Kind, Meaning, Release, Request, Rule, Scheme,
    Violation, meaning, upstream,
};
use crate::text::{Span, regex};
use crate::words::say;

pub static CHECKS: Checks<OfVersion> = &[
    (&rules::BINARY_NMU, rules::binary_nmu),
    (&targets::ABOVE_SOURCE, targets::backport_without_tilde),
    (
        &prerelease::PRERELEASE_TILDE,
        prerelease::prerelease_without_tilde,
    ),
    (
        &prerelease::PRERELEASE_TILDE,
        prerelease::prerelease_as_revision,
    ),
];

/// For those that upload to Debian's and Ubuntu's series.
static CHECKS_OF_TARGET: Checks<OfVersion> = &[
    (&targets::ABOVE_SOURCE, targets::above_its_source),
    (&targets::ABOVE_SOURCE, targets::passes_newer_series),
    (&rules::WRONG_SERIES, targets::ubuntus_in_debian),
    (&rules::WRONG_SERIES, targets::backport_outside_pocket),
];

/// The rules of Debian's or Ubuntu's scheme, whose own checks are these.
pub fn rules_with(own: Checks<OfVersion>) -> Vec<&'static Rule> {
    [own, CHECKS, CHECKS_OF_TARGET]
        .into_iter()
        .flat_map(check::rules)
        .collect()
}

pub fn violations_with(own: Checks<OfVersion>, new: &str, cx: &Context) -> Vec<Violation> {
    let run = |checks| check::run(checks, |check: &OfVersion| check(new, cx));
    [own, CHECKS, CHECKS_OF_TARGET]
        .into_iter()
        .flat_map(run)
        .collect()
}

pub fn descent(new: &str, release: &Release, cx: &Context) -> Descent {
    let (to, from) = (cx.target(), cx.resolve(release.target.as_deref()));
    let is_backports = |target: &Target| target.pocket().starts_with("backports");
    // A series that has the version itself gets nothing from an upload below it.
    let has_it = to.series(to.distro().unwrap_or(Distro::Debian)).is_some()
        && to.rank() == from.rank()
        && is_backports(&to) == is_backports(&from);
    // Nor does a newer series, whose users come from the one that has it.
    let comes_after = to.distro() == from.distro()
        && from.rank().is_some_and(|older| to.rank() > Some(older))
        && !new.contains("ppa");
    if !has_it && !comes_after && is_lower_on_purpose(new, &release.version, &to) {
        return Descent::Intended;
    }
    if release.constraint != Constraint::Lost
        && let Some(towards) = same_source_moves(new, release, cx)
    {
        return if towards.is_lt() {
            Descent::Intended
        } else {
            Descent::Wrong
        };
    }
    if debian::compare(new, &release.version).is_eq()
        || to == Target::Open
        || from == Target::Open
        || to == from
        || release.constraint == Constraint::Lost
        || from == Target::Experimental
            && (cx.last_in_series.as_deref()).is_some_and(|last| debian::compare(new, last).is_lt())
    {
        return Descent::Wrong;
    }
    let names = [&release.target, &cx.target].map(|target| target.as_deref().unwrap_or_default());
    // In Ubuntu an unknown series is the development one.
    if from.distro() == Some(Distro::Ubuntu) && to.rank().is_none() {
        return Descent::Wrong;
    }
    let is_older = to.distro() == from.distro() && to.rank() < from.rank();
    if is_older && belongs_to_target(new, cx)
        || from == Target::Experimental
        || to.rank().is_none()
        || from.rank().is_none()
    {
        let [from, to] = names.map(String::from);
        return Descent::Lowered(Evidence::MovesSeries { from, to });
    }
    Descent::Wrong
}

/// Whether a version carries the mark of its target's series, or goes on from the last upload there.
fn belongs_to_target(new: &str, cx: &Context) -> bool {
    let is_target = |name: Option<&str>| cx.resolve(name).rank() == cx.target().rank();
    let is_marked =
        is_target(cx.series_in(new).as_deref()) || Parts::of(new).tail().contains("ubuntu0.");
    let last = cx.last_in_series.as_deref();
    is_marked || last.is_some_and(|last| debian::compare(new, last).is_gt())
}

/// Where two versions are one source with the `~` suffixes of two series: how the new one's series
/// lies to the other's.
fn same_source_moves(new: &str, release: &Release, cx: &Context) -> Option<Ordering> {
    let old = release.version.as_str();
    let shared = new
        .bytes()
        .zip(old.bytes())
        .take_while(|(a, b)| a == b)
        .count();
    let tail = Parts::of(new).tail_span().start;
    new.get(tail..shared)
        .filter(|shared| shared.contains('~'))?;
    let [to, from] = [new, old].map(|version| cx.resolve(cx.series_in(version).as_deref()));
    (to.distro() == from.distro() && to.rank()? != from.rank()?)
        .then(|| to.rank().cmp(&from.rank()))
}

/// Whether `new` is `old` plus a `~` suffix for a backport, a stable release or a PPA that fits the target.
pub fn is_lower_on_purpose(new: &str, old: &str, target: &Target) -> bool {
    let Some(suffix) = new
        .strip_prefix(old)
        .and_then(|rest| rest.strip_prefix('~'))
    else {
        return false;
    };
    let is_series = matches!(
        target,
        Target::Series { .. } | Target::Open | Target::Unknown(_)
    );
    let named = match target {
        Target::Series { series, .. } => suffix.starts_with(&series.name),
        Target::Unknown(name) => suffix.starts_with(name.as_str()),
        _ => false,
    };
    let numbered = regex!(r"^(bpo\.?\d|deb\d+u\d|(ubuntu|0\.|ubuntu0\.)?\d\d?\.(04|06|10)\b)")
        .is_match(suffix);
    named || suffix.starts_with("ppa") || numbered && is_series
}

/// For a lower upstream version, the rollback; in any case `next`, the plain successor of `old`.
pub fn remedies(new: &str, old: &str, next: Result<String>) -> Vec<String> {
    let (new, old) = (Parts::of(new), Parts::of(old));
    let is_lower = debian::compare_part(new.upstream, old.upstream).is_lt();
    let digits = |version: &Parts| number::split_leading(version.upstream).0.len();
    // From dates to plain numbers is a new numbering, which is what an epoch is for.
    let rollback = if is_lower && digits(&old) >= 4 && digits(&new) < 4 {
        Some(new.with_epoch(Some(&number::increment(old.epoch.unwrap_or("0")))))
    } else if is_lower && !new.is_native() && !old.is_native() {
        let same_epoch = Parts {
            epoch: old.epoch,
            ..new
        };
        Some(same_epoch.with_upstream(&really(old.upstream, new.upstream)))
    } else {
        None
    };
    rollback.into_iter().chain(next.ok()).collect()
}

/// An upstream version that sorts above `current` and says that it holds `older`.
fn really(current: &str, older: &str) -> String {
    let claimed = current
        .rsplit_once("+really")
        .map_or(current, |(claimed, _)| claimed);
    let older = older
        .rsplit_once("+really")
        .map_or(older, |(_, actual)| actual);
    let short = format!("{claimed}+really{older}");
    if debian::compare_part(&short, current).is_ge() {
        short
    } else {
        format!("{current}+really{older}")
    }
}

fn is_counted_prerelease(version: &str) -> bool {
    regex!(r"^[\d.]+~[a-z]+\.?\d+$").is_match(version) && upstream::is_prerelease(version)
}

fn snapshot_mark(request: &Request) -> Result<String> {
    Ok(match request.commit {
        Some(_) => format!("+git{}.{}", request.stamp()?, request.short_commit()?),
        None => String::new(),
    })
}

pub fn map(upstream: &str, request: &Request) -> Result<String> {
    let spelt = upstream::with_tilde(&strip_v(upstream).replace('_', ".")).replace('-', ".");
    // After a tilde, a plus would lift the snapshot above the prereleases.
    let spelt = (spelt + &snapshot_mark(request)?).replacen("~+git", "~git", 1);
    if let Err(malformed) = Syntax::Debian.validate(&spelt) {
        bail!(say!(
            "no-debian-spelling",
            upstream,
            cause = malformed.reason
        ));
    }
    Ok(spelt)
}

/// The parts of a version that was typed. The hyphens of `git describe` set off no revision.
pub fn named(version: &str) -> Parts<'_> {
    let parts = Parts::of(version);
    if !regex!(r"-\d+-g[0-9a-f]{7,}$").is_match(version) {
        return parts;
    }
    Parts {
        upstream: &version[parts.upstream_span().start..],
        revision: None,
        ..parts
    }
}

/// `from` with its upstream part changed as the request says, and no revision. `None` if the
/// request is for something else.
pub fn new_upstream(scheme: &dyn Scheme, from: &str, request: &Request) -> Result<Option<String>> {
    let from = Parts::of(from);
    let mut epoch = from.epoch;
    // A package that keeps upstream's hyphens goes on so, since a dot would sort above them.
    let map = |to: &str, request: &Request| {
        if !from.upstream.contains('-') || upstream::is_prerelease(strip_v(to)) {
            return map(to, request);
        }
        let (first, rest) = to.split_at(to.find('-').unwrap_or(to.len()));
        let first = map(first, &Request::default())?;
        Ok(format!("{first}{rest}{}", snapshot_mark(request)?))
    };
    if let Some((numbers, joint)) = from.number_twice().filter(|_| from.is_native())
        && let Some(next) = match request.kind {
            Kind::Upstream => Some(request.to()?.to_owned()).filter(|to| !to.contains(joint)),
            kind => upstream::raise(numbers, kind),
        }
    {
        return Ok(Some(from.with_upstream(&format!("{next}{joint}{next}"))));
    }
    let upstream = match request.kind {
        Kind::Upstream => {
            let to = request.to()?;
            let (given, to) = to
                .split_once(':')
                .map_or((None, to), |(epoch, rest)| (Some(epoch), rest));
            epoch = given.or(epoch);
            if request.imported {
                to.to_owned()
            } else {
                map(to, request)?
            }
        }
        Kind::Snapshot => {
            request.short_commit()?;
            match from
                .upstream
                .split_once("~git")
                .filter(|_| request.to.is_none())
            {
                // A snapshot before a release is followed by another before it.
                Some((coming, _)) => map(coming, request)?.replacen("+git", "~git", 1),
                None => {
                    let base = from.upstream.split("+git").next().unwrap_or_default();
                    map(request.to.as_deref().unwrap_or(base), request)?
                }
            }
        }
        Kind::Rollback => {
            let older = named(strip_v(request.to()?)).upstream;
            // A native version has its derivative's suffix in this part, and gets a new one.
            let older = &*regex!(r"(\+?deepin\d|ubuntu)[\d.]*$").replace(older, "");
            let lower = debian::compare_part(older, from.upstream).is_lt();
            ensure!(lower, say!("no-rollback", older, current = from.upstream));
            really(from.upstream, older)
        }
        Kind::Release => match from.upstream.split_once('~') {
            // A backport's tilde leads to no release of its own.
            Some((release, rest))
                if !regex!(r"^(\d\d\.(04|10)|bpo|deb\d|ubuntu)").is_match(rest) =>
            {
                release.to_owned()
            }
            _ => {
                return Err(request.refuse(
                    scheme,
                    say!("nothing-to-release"),
                    "--for change --target NAME",
                ));
            }
        },
        Kind::Prerelease if from.is_native() && is_counted_prerelease(from.upstream) => {
            number::increment(from.upstream)
        }
        Kind::Prerelease => {
            return Err(request.refuse(
                scheme,
                say!("upstream-names-prereleases"),
                "--for upstream --to VERSION",
            ));
        }
        kind => {
            // Upstream goes on from what the package holds. A native one goes on after what it took back.
            let actual = match from.is_native() {
                true => from.upstream,
                false => from.upstream.rsplit("+really").next().unwrap_or_default(),
            };
            match upstream::raise(actual, kind) {
                Some(raised) if debian::compare_part(&raised, from.upstream).is_lt() => {
                    really(from.upstream, &raised)
                }
                Some(raised) => raised,
                None => return Ok(None),
            }
        }
    };
    ensure!(
        !from.is_native()
            || !vendor::has_strange_word(from.upstream)
            || vendor::has_strange_word(&upstream),
        say!("step-loses-word", from = from.upstream, raised = upstream)
    );
    Ok(Some(
        Parts {
            epoch,
            upstream: &upstream,
            revision: None,
        }
        .to_string(),
    ))
}

/// The Debian version that a merge brings in. It takes the epoch of `from` if it names none.
pub fn merged(from: &str, request: &Request) -> Result<String> {
    let to = Parts::of(request.to()?);
    ensure!(
        to.revision == named(request.to()?).revision,
        say!("merge-needs-revision", to = request.to()?)
    );
    Ok(to.with_epoch(to.epoch.or(Parts::of(from).epoch)))
}

/// The word in a version's last part that is a slip for `right`, and the version with it mended.
pub fn misspelling(new: &str, right: &str, slips: usize) -> Option<(Span, String)> {
    let tail = Parts::of(new).tail_span();
    let word = regex!("[A-Za-z]{3,12}")
        .find_iter(&new[tail.clone()])
        .find(|word| {
            !word.as_str().contains(right)
                && strsim::damerau_levenshtein(&word.as_str().to_lowercase(), right) <= slips
        })?;
    let span = tail.start + word.start()..tail.start + word.end();
    Some((
        span.clone(),
        format!("{}{right}{}", &new[..span.start], &new[span.end..]),
    ))
}

pub fn build(version: &str, build: &Build) -> String {
    match &build.next {
        Some(next) => format!("{next}~ci{}+g{}", build.distance, build.hash),
        None => version.to_owned(),
    }
}

/// The meanings of a version that has no suffix of a derivative.
pub fn meanings(version: &str, cx: &Context) -> Vec<Meaning> {
    if let Some(update) = Update::of(version) {
        let series = cx.calendar.by_number(Distro::Debian, update.release);
        let series = series.map_or(format!("Debian {}", update.release), |series| {
            series.to_string()
        });
        let what = if update.backport {
            say!("means-backport", series)
        } else {
            say!("means-stable-update", series)
        };
        let last = meaning(&version[update.span.clone()], what);
        return meanings(&version[..update.span.start], cx)
            .into_iter()
            .chain([last])
            .collect();
    }
    if let Some(found) = regex!(r"\+(nmu|b)\d+$").captures(version) {
        let what = if &found[1] == "b" {
            say!("means-binary-nmu")
        } else {
            say!("means-nmu")
        };
        let rest = &version[..version.len() - found[0].len()];
        return meanings(rest, cx)
            .into_iter()
            .chain([meaning(&found[0], what)])
            .collect();
    }
    let parts = Parts::of(version);
    let mut all = Vec::from_iter(
        parts
            .epoch
            .map(|e| meaning(format!("{e}:"), say!("means-epoch"))),
    );
    let (claimed, actual) = parts
        .upstream
        .split_once("+really")
        .map_or((parts.upstream, None), |(c, a)| (c, Some(a)));
    let (release, prerelease) = claimed.split_at(claimed.find('~').unwrap_or(claimed.len()));
    all.push(meaning(
        release,
        if parts.is_native() {
            say!("means-native")
        } else {
            say!("means-upstream")
        },
    ));
    all.extend((!prerelease.is_empty()).then(|| meaning(prerelease, say!("means-below", release))));
    all.extend(
        actual.map(|actual| meaning(format!("+really{actual}"), say!("means-rollback", actual))),
    );
    if let Some(revision) = parts.revision {
        let nmu = revision
            .split_once('.')
            .filter(|(_, nmu)| number::is_number(nmu));
        let revision = nmu.map_or(revision, |(revision, _)| revision);
        let what = if revision == "0" {
            say!("means-revision-zero")
        } else {
            say!("means-revision")
        };
        all.push(meaning(format!("-{revision}"), what));
        all.extend(nmu.map(|(_, nmu)| meaning(format!(".{nmu}"), say!("means-nmu"))));
    }
    all
}
