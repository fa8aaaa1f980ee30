//! The rules for the manifests of an index.

use anyhow::Result;

use super::RuyiManifest;
use super::mapping::Mapping;
use super::read::manifests;
use super::scheme::{Ruyi, SPELLING, is_stamped, upstream_of};
use crate::change::ecosystem::Check;
use crate::change::{Change, Facts, Package};
use crate::model::check::{self, Checks};
use crate::model::example::{commit, save};
use crate::model::manifest::ruyi::{Checksum, Release};
use crate::model::toml::Located;
use crate::model::version::{Syntax, strip_v};
use crate::model::{Example, Level, Request, Rule, Scheme, Topic, Violation, upstream};
use crate::text::regex;
use crate::words::say;

struct IndexFacts<'a> {
    common: &'a Facts,
    /// For a manifest that is added: the package's others, the highest version first.
    others: Vec<Package>,
}

impl std::ops::Deref for IndexFacts<'_> {
    type Target = Facts;

    fn deref(&self) -> &Facts {
        self.common
    }
}

static CHECKS: Checks<fn(&IndexFacts) -> Option<Violation>> = &[
    (&DATE_PATTERN, breaks_date_pattern),
    (&DATE_PATTERN, breaks_mapping),
    (&SPELLING, prerelease_as_final),
    (&CONTENT_REPLACED, content_replaced),
    (&DISTFILE, keeps_old_files),
    (&DISTFILE, names_missing_file),
];

impl Check for RuyiManifest {
    fn rules(&self) -> Vec<&'static Rule> {
        check::rules(CHECKS).collect()
    }

    fn violations(&self, change: &Change, common: &Facts) -> Result<Vec<Violation>> {
        let others = match common.replaced {
            None => manifests(&change.old, common.new.folder())?,
            Some(_) => Vec::new(),
        };
        let facts = IndexFacts { common, others };
        Ok(check::run(CHECKS, |check| check(&facts)))
    }

    /// A changed manifest is answered for by [`CONTENT_REPLACED`].
    fn is_numbered_by_build(&self, _: &Package) -> bool {
        true
    }
}

static CONTENT_REPLACED: Rule = Rule {
    name: "ruyi-content-replaced",
    level: Level::Warning,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            "echo 'ruyi-repo = \"v1\"' > config.toml && mkdir -p packages/tool/demo\n",
            save!(
                "packages/tool/demo/1.1.2.toml",
                "[[distfiles]]\nname = \"demo.tar\"\nchecksums.sha256 = \"aaaa\"\n"
            ),
            commit!()
        ),
        bad: "sed -i s/aaaa/bbbb/ packages/tool/demo/1.1.2.toml\nverlint check",
        good: "mv packages/tool/demo/1.1.2.toml packages/tool/demo/1.1.3-ruyi.20240914.toml\ngit checkout -q .\nverlint check",
    },
};

pub static DATE_PATTERN: Rule = Rule {
    name: "ruyi-date-pattern",
    level: Level::Warning,
    topic: Topic::Version,
    example: Example {
        setup: concat!(
            "echo 'ruyi-repo = \"v1\"' > config.toml && mkdir -p packages/tool/demo\n",
            "touch packages/tool/demo/0.20260504.0.toml\n",
            commit!()
        ),
        bad: "touch packages/tool/demo/20261201.0.0.toml\nverlint check",
        good: "mv packages/tool/demo/20261201.0.0.toml packages/tool/demo/0.20261201.0.toml\nverlint check",
    },
};

static DISTFILE: Rule = Rule {
    name: "ruyi-distfile",
    level: Level::Warning,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            "echo 'ruyi-repo = \"v1\"' > config.toml && mkdir -p packages/tool/demo\n",
            save!(
                "packages/tool/demo/1.1.2.toml",
                "[[distfiles]]\nname = \"demo.tar\"\nchecksums.sha256 = \"aaaa\"\n"
            ),
            commit!()
        ),
        bad: "cp packages/tool/demo/1.1.2.toml packages/tool/demo/1.2.0.toml\nverlint check",
        good: "sed -i s/aaaa/bbbb/ packages/tool/demo/1.2.0.toml\nverlint check",
    },
};

/// A new version of upstream's, with no file but those of an earlier one.
fn keeps_old_files(facts: &IndexFacts) -> Option<Violation> {
    let (new, version) = (facts.new.ruyi()?, facts.new.version.as_deref()?);
    let first = new.checksums.first()?;
    let stated = |release: &Release| release.upstream_version.as_ref().map(|it| it.value.clone());
    let earlier = facts.others.iter().find_map(|other| {
        let (old, theirs) = (other.ruyi()?, other.version.as_deref()?);
        // The metadata names upstream's commit.
        let commits = version.split_once('+').zip(theirs.split_once('+'));
        let is_other_commit = commits.is_some_and(|((_, now), (_, before))| now != before);
        let is_bare_copy = !is_stamped(version) && other.source.bytes() == facts.new.source.bytes();
        let is_other_upstream = is_other_commit
            || is_bare_copy
            || match stated(new).zip(stated(old)) {
                Some((now, before)) => now != before,
                // A repack of a plain version has the next patch number.
                None => {
                    upstream_of(version) != upstream_of(theirs)
                        && (theirs.contains("ruyi") || !version.contains("ruyi"))
                }
            };
        let has = |sum: &Checksum| {
            old.checksums
                .iter()
                .any(|it| it.digest.value == sum.digest.value)
        };
        (is_other_upstream && new.checksums.iter().all(has)).then_some(theirs)
    })?;
    let what = say!("ruyi-keeps-checksums", version, earlier);
    Some(Violation::new(&DISTFILE, what).at_spot(facts.new.spot(first.digest.span.clone())))
}

fn missing_files(release: &Release) -> impl Iterator<Item = &Located> {
    release
        .references
        .iter()
        .filter(|name| !release.files.contains(&name.value))
}

fn names_missing_file(facts: &IndexFacts) -> Option<Violation> {
    let old = facts
        .replaced
        .as_ref()
        .and_then(Package::ruyi)
        .filter(|_| !facts.judged_whole);
    let is_new =
        |name: &&Located| old.is_none_or(|old| missing_files(old).all(|it| it.value != name.value));
    let name = missing_files(facts.new.ruyi()?).find(is_new)?;
    let what = say!("ruyi-file-missing", name = name.value);
    Some(Violation::new(&DISTFILE, what).at_spot(facts.new.spot(name.span.clone())))
}

/// A calendar version of upstream's that is taken as it is, where the package maps them.
fn breaks_mapping(facts: &IndexFacts) -> Option<Violation> {
    let (new, newest) = (facts.new.version.as_deref()?, facts.others.first()?);
    let mapping = Mapping::of(newest).filter(|it| *it != Mapping::Own)?;
    let stated = facts.new.ruyi()?.upstream_version.as_ref();
    let upstream = stated.map_or(new, |stated| &stated.value);
    let right = match mapping
        .at_time_of(upstream, &facts.others)
        .apply(upstream, &Request::default(), newest)
        .ok()?
    {
        Some(right) => right,
        None => Ruyi.map(upstream, &Request::default()).ok()?,
    };
    let minor = |version: &str| version.split('.').nth(1).map(String::from);
    let what = say!(
        "ruyi-mapping-broken",
        new,
        upstream,
        highest = newest.version.as_ref()?
    );
    // A repack counts on in the last number, but no mapping goes below upstream's.
    let [own, mapped] = [new, &right].map(upstream_of);
    // A package that is numbered by date counts its own breaks in the first number.
    let major = |version: &str| version.split('.').next().map(String::from);
    let is_dated = mapping != Mapping::Plain
        || minor(new).is_some_and(|it| upstream::datestamp(&it).is_some());
    let is_other_line = minor(new) != minor(&right) || !is_dated && major(new) != major(&right);
    (is_other_line || Syntax::SemVer.is_above(mapped, own))
        .then(|| Violation::new(&DATE_PATTERN, what).suggest([right]))
}

fn prerelease_as_final(facts: &IndexFacts) -> Option<Violation> {
    let new = facts
        .new
        .version
        .as_deref()
        .filter(|_| facts.replaced.is_none())?;
    let upstream = &facts.new.ruyi()?.upstream_version.as_ref()?.value;
    let is_build = regex!(r"^v?[\d.]+-[a-z]+\.\d+$").is_match(upstream);
    ((is_build || upstream::is_prerelease(strip_v(upstream))) && !upstream_of(new).contains('-'))
        .then(|| Violation::new(&SPELLING, say!("ruyi-prerelease-as-final", new, upstream)))
}

fn content_replaced(facts: &IndexFacts) -> Option<Violation> {
    let (old, new) = (facts.old.as_ref()?.ruyi()?, facts.new.ruyi()?);
    let has = |sums: &[Checksum], wanted: &Checksum| {
        sums.iter()
            .any(|sum| sum.digest.value.eq_ignore_ascii_case(&wanted.digest.value))
    };
    // A file under a new name replaces one that is gone.
    let replaces = |sum: &Checksum| {
        old.checksums
            .iter()
            .any(|old| old.algorithm == sum.algorithm && !has(&new.checksums, old))
    };
    let sum = new
        .checksums
        .iter()
        .find(|sum| !has(&old.checksums, sum) && replaces(sum))?;
    let version = facts.new.version.as_ref()?;
    let violation = Violation::new(
        &CONTENT_REPLACED,
        say!("checksum-changed", file = sum.file, version),
    );
    Some(
        violation
            .at_spot(facts.new.spot(sum.digest.span.clone()))
            .suggest(facts.context.after(version)),
    )
}

/// Which of a version's three numbers is a date.
fn date_place(version: &str) -> Option<usize> {
    let mut numbers = Syntax::SemVer.upstream(version).split('.');
    numbers.position(|number| number.starts_with("20") && upstream::datestamp(number).is_some())
}

fn breaks_date_pattern(facts: &IndexFacts) -> Option<Violation> {
    let (new, highest) = (
        facts.new.version.as_deref()?,
        facts.others.first()?.version.as_deref()?,
    );
    let place = date_place(highest)?;
    let numbers: Vec<_> = Syntax::SemVer.upstream(new).split('.').collect();
    let meant = numbers.iter().find(|number| number.len() > 5)?;
    if date_place(new) == Some(place) {
        return None;
    }
    let mut right: Vec<_> = Syntax::SemVer.upstream(highest).split('.').collect();
    *right.get_mut(place)? = meant;
    let violation = Violation::new(&DATE_PATTERN, say!("date-pattern-broken", new, highest));
    Some(violation.suggest(upstream::datestamp(meant).map(|_| right.join("."))))
}
