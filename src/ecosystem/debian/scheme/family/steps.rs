//! The parts of a next version that are the same in each of the three.

use anyhow::{Result, bail, ensure};

use crate::ecosystem::vendor;
use crate::model::version::{Parts, Syntax, debian, number, strip_v};
use crate::model::{Build, Kind, Request, Scheme, upstream};
use crate::text::regex;
use crate::words::say;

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
                let repack = regex!(r"\+(dfsg|ds|repack)[\d.]*$").find(rest);
                format!("{release}{}", repack.map_or("", |it| it.as_str()))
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
    if let Some(found) = regex!(r"^(.*)\+b\d+$").captures(request.to()?) {
        bail!(say!("merge-of-binnmu", to = found[0], source = found[1]));
    }
    Ok(to.with_epoch(to.epoch.or(Parts::of(from).epoch)))
}

pub fn build(version: &str, build: &Build) -> String {
    match &build.next {
        Some(next) => format!("{next}~ci{}+g{}", build.distance, build.hash),
        None => version.to_owned(),
    }
}
