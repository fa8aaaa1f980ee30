//! How a package turns upstream's versions into its own, as its newest manifest shows.

use anyhow::{Result, bail};

use super::scheme::{Ruyi, calendar_minor, is_stamped, upstream_of, without_name};
use crate::change::Package;
use crate::model::version::{Syntax, number, semver};
use crate::model::{Request, Scheme, upstream};
use crate::text::regex;
use crate::words::say;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mapping {
    /// Upstream's numbers, made three.
    Plain,
    /// Upstream's date is the minor number, with this many digits: `24.10.4` is `0.2410.4`.
    Calendar { major: u64, digits: usize },
    /// Only the package's maintainers know.
    Own,
}

impl Mapping {
    pub fn of(newest: &Package) -> Option<Self> {
        let own = semver::read(newest.version.as_deref()?)?;
        let (core, minor) = (
            Syntax::SemVer.upstream(newest.version.as_deref()?),
            own.minor.to_string(),
        );
        let calendar = Self::Calendar {
            major: own.major,
            digits: minor.len(),
        };
        if upstream::datestamp(&minor).is_some() {
            return Some(calendar);
        }
        let Some(stated) = &newest.ruyi()?.upstream_version else {
            return Some(Self::Plain);
        };
        let (numbers, _) = split(&stated.value);
        let plain = Ruyi.map(numbers, &Request::default()).ok();
        // A repack of a plain version has the next patch number.
        let line = |version: &str| version.rsplit_once('.').map(|(line, _)| line.to_owned());
        Some(
            if minor.len() > 2 && calendar_minor(numbers).is_some_and(|(date, _)| date == minor) {
                calendar
            } else if plain.is_some_and(|plain| line(&plain) == line(core)) {
                Self::Plain
            } else {
                Self::Own
            },
        )
    }

    /// An older date has the major number of its own time. `all` are the manifests, the highest first.
    pub fn at_time_of(self, to: &str, all: &[Package]) -> Self {
        let (Self::Calendar { mut major, digits }, Some((date, _))) =
            (self, calendar_minor(split(to).0))
        else {
            return self;
        };
        let versions = all
            .iter()
            .filter_map(|it| semver::read(it.version.as_deref()?));
        for version in versions.take_while(|it| it.minor.to_string().len() == digits) {
            major = version.major;
            if version.minor.to_string() <= date {
                break;
            }
        }
        Self::Calendar { major, digits }
    }

    /// The package's version for upstream's, unless the scheme's own spelling will do.
    pub fn apply(self, to: &str, request: &Request, newest: &Package) -> Result<Option<String>> {
        let own = newest.version.as_deref().unwrap_or_default();
        let unknown = || {
            let stated = newest.ruyi().and_then(|it| it.upstream_version.as_ref());
            match stated {
                Some(stated) => say!("ruyi-mapping-unknown", to, upstream = stated.value, own),
                None => say!("ruyi-mapping-unstated", to, own),
            }
        };
        // Someone who knows the mapping may give the package's own version.
        let is_mapped = |major| semver::read(to).is_some_and(|to| to.major == major);
        let (numbers, rest) = split(to);
        let has_pair = newest
            .ruyi()
            .is_some_and(|it| it.upstream_version.is_some());
        // A fourth number may stand after a word, as in `12.1.0-r.17900`.
        if let Some(form) = regex!(r"^[\d.]+-([a-z]+)\.\d+$").captures(own)
            && !upstream::is_prerelease(own)
            && !is_stamped(own)
            && let Some(four) = regex!(r"^(\d+\.\d+\.\d+)\.(\d+)$").captures(to)
        {
            return Ok(Some(format!("{}-{}.{}", &four[1], &form[1], &four[2])));
        }
        match (self, calendar_minor(numbers)) {
            // Only an earlier pair shows whether `1.02` is 1.2.0 or 1.0.2.
            (Self::Plain, None) if regex!(r"^\d\.0\d$").is_match(numbers) && !has_pair => {
                bail!(unknown())
            }
            // By itself `27.02` would be mapped as a date, which sorts below the package's plain numbers.
            (Self::Plain, Some(_)) if regex!(r"^\d+\.0\d").is_match(numbers) => bail!(unknown()),
            (Self::Plain, _) => Ok(None),
            (Self::Calendar { major, digits }, Some((minor, patch))) if minor.len() == digits => {
                let major = major.saturating_add(request.breaking.into());
                let undated = Request {
                    date: None,
                    ..request.clone()
                };
                let mapped = Ruyi.map(&format!("{major}.{minor}.{patch}{rest}"), &undated);
                mapped.map(Some).map_err(|_| unknown().into())
            }
            _ if semver::read(own).is_some_and(|own| is_mapped(own.major)) => {
                Ok(Some(to.to_owned()))
            }
            _ => bail!(unknown()),
        }
    }
}

/// Upstream's leading numbers, and what follows them.
pub(super) fn split(upstream: &str) -> (&str, &str) {
    let upstream = without_name(upstream);
    let numbers = regex!(r"^\d+(\.\d+)*").find(upstream);
    upstream.split_at(numbers.map_or(0, |numbers| numbers.end()))
}

/// Whether its datestamp only marks new files for a plain version, under the next patch number.
/// Where it does not state upstream's version, the package has that plain version among `all`.
pub(super) fn is_repack_of_plain(manifest: &Package, all: &[Package]) -> bool {
    let own = upstream_of(manifest.version.as_deref().unwrap_or_default());
    // A prerelease's repack keeps its number.
    if manifest.version.as_deref() != Some(own)
        && all.iter().any(|it| it.version.as_deref() == Some(own))
    {
        return true;
    }
    match manifest.ruyi().and_then(|it| it.upstream_version.as_ref()) {
        Some(stated) => Ruyi
            .map(&stated.value, &Request::default())
            .is_ok_and(|plain| plain != own),
        None => all
            .iter()
            .filter_map(|it| it.version.as_deref())
            .any(|plain| !is_stamped(plain) && number::increment(plain) == own),
    }
}
