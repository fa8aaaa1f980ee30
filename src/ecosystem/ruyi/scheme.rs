//! RuyiSDK's scheme: SemVer, with a datestamp `ruyi.YYYYMMDD` that is not a prerelease.

use anyhow::{Result, bail, ensure};

use crate::ecosystem::semver::parse;
use crate::model::check::{self, Checks};
use crate::model::version::semver::{self, Version};
use crate::model::version::{Syntax, number, spelling, strip_v};
use crate::model::{
    Build, Context, Descent, Evidence, Example, Kind, Level, Meaning, Release, Request, Rule,
    Scheme, Topic, Violation, upstream,
};
use crate::text::regex;
use crate::words::say;

pub struct Ruyi;

static CHECKS: Checks<fn(&str, &Version) -> Option<Violation>> = &[
    (&DATESTAMP, wrong_datestamp),
    (&SPELLING, wrong_spelling),
    (&SPELLING, unstable_word),
];

pub static DATESTAMP: Rule = Rule {
    name: "ruyi-datestamp",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme ruyi 1.0.0-ruyi.20240101.rc.1",
        "verlint verify --scheme ruyi 1.0.0-rc.1.ruyi.20240101",
    ),
};

pub static SPELLING: Rule = Rule {
    name: "ruyi-spelling",
    level: Level::Warning,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme ruyi 1.0.0-a1",
        "verlint verify --scheme ruyi 1.0.0-alpha.1",
    ),
};

/// The version before its datestamp, and what follows `ruyi.`.
fn split_stamp(version: &str) -> (&str, Option<&str>) {
    let version = version.split('+').next().unwrap_or(version);
    match version
        .split_once("-ruyi.")
        .or_else(|| version.split_once(".ruyi."))
    {
        Some((upstream, stamp)) => (upstream, Some(stamp)),
        None => (version, None),
    }
}

/// Whether `new` is the stamped final release after a build such as `1.0.0-trunk.7`, which is served as stable too.
pub(super) fn ends_builds_of(new: &str, build: &str) -> bool {
    let (release, stamp) = split_stamp(new);
    let word = upstream_of(build)
        .strip_prefix(release)
        .and_then(|rest| rest.strip_prefix('-'));
    stamp.is_some() && word.is_some_and(|word| word > "ruyi")
}

/// Only RuyiSDK adds a datestamp, so a version with one is a package's whole version.
pub(super) fn is_stamped(version: &str) -> bool {
    split_stamp(version).1.is_some()
}

/// The eight digits of the datestamp.
pub(super) fn date_of(version: &str) -> Option<&str> {
    split_stamp(version).1?.get(..8)
}

/// The upstream version that a package version holds; versions compete only within one.
pub fn upstream_of(version: &str) -> &str {
    split_stamp(version).0
}

fn stamped(upstream: &str, stamp: &str) -> String {
    format!(
        "{upstream}{}ruyi.{stamp}",
        if upstream.contains('-') { '.' } else { '-' }
    )
}

fn metadata(version: &Version) -> String {
    if version.build.is_empty() {
        String::new()
    } else {
        format!("+{}", version.build)
    }
}

/// The version for new content under the same upstream version.
fn repack(from: &str, today: &str) -> Result<String> {
    let (old, (upstream, stamp)) = (parse(from)?, split_stamp(from));
    let next = match stamp.map(|stamp| stamp.split_once('.').unwrap_or((stamp, ""))) {
        Some((date, count)) if number::compare(date, today).is_ge() => {
            stamped(upstream, &format!("{date}.{}", number::increment(count)))
        }
        // A datestamp sorts below the plain version, so it goes on the next patch number.
        None if old.pre.is_empty() => stamped(
            &crate::ecosystem::semver::step(&Ruyi, from, &Request::of(Kind::Patch))?,
            today,
        ),
        _ => stamped(upstream, today),
    };
    Ok(next + &metadata(&old))
}

/// A tag may start with the project's name, as in `llvmorg-21.1.0`.
pub(super) fn without_name(upstream: &str) -> &str {
    let name = regex!(r"^[A-Za-z][A-Za-z_-]*[-_/]").find(upstream);
    strip_v(&upstream[name.map_or(0, |name| name.end())..])
}

/// Upstream's date as a minor number: `24.04` is 2404, and `20250729` stays.
pub(super) fn calendar_minor(upstream: &str) -> Option<(String, &str)> {
    let found = regex!(r"^(?:(\d\d|20\d\d)\.(\d\d?)(?:\.(\d+))?|(20\d{6}))$")
        .captures(strip_v(upstream))?;
    let minor = found.get(4).map_or_else(
        || format!("{}{:0>2}", &found[1], &found[2]),
        |date| date.as_str().to_owned(),
    );
    Some((
        number::trim(&minor).to_owned(),
        number::trim(found.get(3).map_or("", |patch| patch.as_str())),
    ))
}

/// The version for a new one of upstream's, in the manner of `from`.
pub(super) fn for_upstream(from: &str, request: &Request) -> Result<String> {
    let (old, to) = (parse(from)?, request.to()?);
    if is_stamped(to) {
        ensure!(request.commit.is_none(), say!("to-has-datestamp", to));
        return Ok(strip_v(to).to_owned());
    }
    let same_calendar =
        calendar_minor(to).filter(|(minor, _)| minor.len() == old.minor.to_string().len());
    let next = match same_calendar {
        Some((minor, patch)) if minor.len() > 2 => {
            format!(
                "{}.{minor}.{patch}",
                old.major.saturating_add(request.breaking.into())
            )
        }
        // A package that RuyiSDK builds itself has a datestamp, and goes on so.
        _ if request.commit.is_some() || split_stamp(from).1.is_some() => Ruyi.map(to, request)?,
        _ => Ruyi.map(
            to,
            &Request {
                date: None,
                ..request.clone()
            },
        )?,
    };
    Ok(next)
}

/// A spelling that the scheme's own rules pass, and that sorts where upstream's version does.
fn orderly(upstream: &str) -> Result<String> {
    // As text, `rc10` would sort below `rc9`, and `RELEASE` below both.
    let plain = regex!(r"(?i)[-.](release|final|stable|ga)$").replace(upstream, "");
    let counted = regex!(r"(?i)([-.\d])(alpha|beta|pre|rc)(\d+)$").replace(&plain, "$1$2.$3");
    let mut mapped = spelling::semantic(&counted)?;
    let parsed = parse(&mapped)?;
    // SemVer sorts these below the plain version, and upstream above it.
    let is_later =
        regex!(r"(?i)^((post|patch|pl|p|sp|lts-sp|u|update)[-.]?\d*|[a-z]|\d+-g[0-9a-f]+)$")
            .is_match(&parsed.pre);
    ensure!(!is_later, say!("no-semver-spelling", upstream));
    if let Some(violation) =
        wrong_spelling(&mapped, &parsed).or_else(|| unstable_word(&mapped, &parsed))
    {
        mapped = violation.candidates.into_iter().next().unwrap_or(mapped);
    }
    Ok(mapped)
}

fn wrong_datestamp(new: &str, parsed: &Version) -> Option<Violation> {
    if let Some(found) = regex!(r"^(.*)\+ruyi\.?(\d{8})$").captures(new) {
        let violation = Violation::new(&DATESTAMP, say!("datestamp-misspelt", new));
        return Some(violation.suggest([stamped(&found[1], &found[2])]));
    }
    let found = regex!(r"(?i)(?:^|[.-])ruyi([.-]?)(\d*)(.*)$").captures(&parsed.pre)?;
    let span = semver::spans(new).1;
    let upstream = &new[..(span.start + found.get(0)?.start()).max(span.start)
        - usize::from(found.get(0)?.start() == 0)];
    let (date, after) = (&found[2], found[3].trim_start_matches('.'));
    let violation = |what| Violation::new(&DATESTAMP, what).at(span.clone());
    if upstream::datestamp(date).is_none() {
        return Some(violation(say!("datestamp-invalid", new)));
    }
    if regex!("^(alpha|beta|pre|rc)").is_match(after) {
        let right = stamped(
            &format!(
                "{upstream}{}{after}",
                if upstream.contains('-') { '.' } else { '-' }
            ),
            date,
        );
        return Some(
            violation(say!("prerelease-after-datestamp", new)).suggest([right + &metadata(parsed)]),
        );
    }
    let right = stamped(upstream, &format!("{date}{}", &found[3])) + &metadata(parsed);
    (right != new).then(|| violation(say!("datestamp-misspelt", new)).suggest([right]))
}

fn wrong_spelling(new: &str, parsed: &Version) -> Option<Violation> {
    let (core, span) = (Syntax::SemVer.upstream(new), semver::spans(new).1);
    let is_hash = |word: &&str| {
        upstream::is_hash(word.trim_start_matches('g')) || regex!(r"^g\d{7,}$").is_match(word)
    };
    let (what, right) = if let Some(found) =
        regex!(r"^([ab]\.?\d{1,3})(\..*)?$").captures(&parsed.pre)
    {
        let rest = found.get(2).map_or("", |rest| rest.as_str());
        (
            say!("pep440-prerelease", new),
            spelling::semantic(&format!("{core}{}", &found[1])).ok()? + rest + &metadata(parsed),
        )
    } else {
        let hash = parsed.pre.split('.').find(is_hash)?;
        let kept = parsed
            .pre
            .split('.')
            .filter(|word| *word != hash)
            .collect::<Vec<_>>()
            .join(".");
        (
            say!("hash-in-prerelease", new),
            format!("{}+{hash}", format!("{core}-{kept}").trim_end_matches('-')),
        )
    };
    Some(Violation::new(&SPELLING, what).at(span).suggest([right]))
}

fn unstable_word(new: &str, parsed: &Version) -> Option<Violation> {
    if regex!("^(alpha|beta|pre|rc)").is_match(&parsed.pre) {
        return None;
    }
    let found = regex!(r"(?i)^(?:(alpha|beta|pre|rc)|dev|nightly|snapshot|unstable)(?:[^a-z]|$)")
        .captures(&parsed.pre)?;
    let span = semver::spans(new).1;
    let label = if found.get(1).is_some() {
        parsed.pre.to_lowercase()
    } else {
        format!("pre.{}", parsed.pre)
    };
    let right = crate::text::replace(new, vec![(span.clone(), label)]);
    Some(
        Violation::new(&SPELLING, say!("served-as-stable", new))
            .at(span)
            .suggest([right]),
    )
}

impl Scheme for Ruyi {
    fn name(&self) -> &'static str {
        "ruyi"
    }

    fn syntax(&self) -> Syntax {
        Syntax::SemVer
    }

    fn rules(&self) -> Vec<&'static Rule> {
        check::rules(CHECKS).collect()
    }

    fn violations(&self, new: &str, _: &Context) -> Vec<Violation> {
        match semver::read(new) {
            Some(parsed) if !parsed.pre.is_empty() || !parsed.build.is_empty() => {
                check::run(CHECKS, |check| check(new, &parsed))
            }
            _ => Vec::new(),
        }
    }

    fn has_upstream(&self) -> bool {
        true
    }

    fn descent(&self, new: &str, release: &Release, _: &Context) -> Descent {
        match (split_stamp(new), split_stamp(&release.version)) {
            _ if ends_builds_of(new, &release.version) => {
                Descent::Lowered(Evidence::HiddenBy(release.version.clone()))
            }
            // A package is a set of versions, and an older upstream version may join it at any time.
            ((now, _), (before, _)) if now != before => Descent::Intended,
            ((_, Some(_)), (plain, None)) => Descent::Lowered(Evidence::HiddenBy(plain.to_owned())),
            _ => Descent::Wrong,
        }
    }

    fn remedies(&self, new: &str, old: &str, cx: &Context) -> Vec<String> {
        if ends_builds_of(new, old) {
            // It may be that build's repack, or the final release.
            let repacked = repack(old, date_of(new).unwrap_or_default());
            return Vec::from_iter(repacked.into_iter().chain([upstream_of(new).to_owned()]));
        }
        let written = split_stamp(new)
            .1
            .filter(|_| split_stamp(old).1.is_none())
            .map(String::from);
        // The metadata names the commit whose files these are.
        let own = new.find('+').map(|at| &new[at..]);
        let old = own.map_or(old.to_owned(), |own| {
            format!("{}{own}", old.split('+').next().unwrap_or(old))
        });
        repack(
            &old,
            &written.unwrap_or_else(|| cx.date.strftime("%Y%m%d").to_string()),
        )
        .into_iter()
        .collect()
    }

    fn step(&self, from: &str, request: &Request, cx: &Context) -> Result<String> {
        let today = cx.date.strftime("%Y%m%d").to_string();
        match request.kind {
            Kind::Change | Kind::Rebuild => repack(from, &today),
            Kind::Snapshot => {
                // Where the date of upstream's commit is the version's, it gives way to the new one.
                let dated = regex!(r"^(.*-[a-z]+\.)(20\d{6})$").captures(upstream_of(from));
                let next = match dated.filter(|old| old[2] < *today) {
                    Some(old) => format!("{}{today}", &old[1]),
                    None => repack(from, &today)?,
                };
                Ok(format!(
                    "{}+g{}",
                    next.split('+').next().unwrap_or_default(),
                    request.short_commit()?
                ))
            }
            Kind::Upstream => {
                let next = for_upstream(from, request)?;
                let nearest = repack(from, &today)?;
                ensure!(
                    Syntax::SemVer.is_above(&next, from),
                    say!("ruyi-not-above", next, from, nearest)
                );
                Ok(next)
            }
            Kind::Nmu | Kind::Stable | Kind::Backport | Kind::Merge | Kind::Rollback => {
                Err(request.refuse(self, say!("repack-gets-datestamp"), "--for rebuild"))
            }
            _ => crate::ecosystem::semver::step(self, upstream_of(from), request),
        }
    }

    fn map(&self, upstream: &str, request: &Request) -> Result<String> {
        let plain = without_name(upstream);
        let must_be_date = regex!(r"^\d+\.0\d|^20\d{6}$").is_match(plain);
        let mut mapped = match calendar_minor(plain).filter(|_| request.calver || must_be_date) {
            Some((minor, patch)) => format!("{}.{minor}.{patch}", u8::from(plain.contains('.'))),
            None if request.calver => {
                bail!(say!("no-calendar-version", upstream))
            }
            None => orderly(plain)?,
        };
        if request.date.is_some() {
            mapped = stamped(upstream_of(&mapped), &request.stamp()?);
        }
        if request.commit.is_some() {
            mapped += &format!("+g{}", request.short_commit()?);
        }
        Ok(mapped)
    }

    fn build(&self, _: &str, _: &Build, _: &Context) -> Result<String> {
        bail!(say!("ruyi-has-no-builds"))
    }

    fn meanings(&self, version: &str, _: &Context) -> Vec<Meaning> {
        let prerelease = semver::read(version)
            .is_some_and(|parsed| regex!("^(alpha|beta|pre|rc)").is_match(&parsed.pre));
        let date = split_stamp(version)
            .1
            .and_then(|stamp| upstream::datestamp(stamp.get(..8)?));
        let served = if prerelease {
            say!("means-served-as-prerelease")
        } else {
            say!("means-served-as-stable")
        };
        let what = match date {
            Some(date) => say!("means-ruyi-build", date = date.to_string(), served),
            None => served,
        };
        crate::ecosystem::semver::meanings(version, what, say!("means-build-tag"))
    }
}
