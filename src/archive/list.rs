//! Another tool's answer: one version on a line, or the table of `rmadison` or `apt-cache madison`.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;

use anyhow::{Context, Result, anyhow, ensure};

use super::Package;
use super::answer::{Answer, Currency, Held, Suite};
use super::fetcher::whole;
use crate::model::version::Syntax;
use crate::secrets;
use crate::text::{self, regex};
use crate::words::say;

#[derive(Debug)]
struct Row {
    line: usize,
    version: String,
    place: Place,
    is_source: bool,
}

#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    /// The address that apt prints, or the heading that rmadison does. It only keeps archives apart.
    archive: String,
    /// Empty in a flat archive.
    suite: String,
}

#[derive(Debug)]
pub struct List {
    /// What it is called in a finding.
    name: String,
    /// By package. Those that name none are under the empty name.
    rows: BTreeMap<String, Vec<Row>>,
}

impl Place {
    /// `path` is a suite with any component, as in `jammy-updates/universe`, or a flat archive's folder.
    fn new(archive: &str, path: &str) -> Option<Self> {
        let suite = match path.split_once('/') {
            _ if path.ends_with('/') => "",
            Some((suite, _)) => suite,
            None => path,
        };
        let suite = suite.trim_start_matches("buildd-");
        regex!(r"^[\w.+~-]*$").is_match(suite).then(|| Self {
            archive: archive.to_owned(),
            suite: suite.trim_end_matches("-debug").to_owned(),
        })
    }

    /// From apt's `ADDRESS sid/main amd64 Packages`, `ADDRESS sid/main Sources` or `ADDRESS FOLDER/
    /// Packages`. For the folder `/` apt prints nothing, and a disc's address has spaces.
    fn of_index(column: &str) -> Option<Self> {
        let index = regex!(r"^((?:cdrom:.*\]|\S)\S*) +(?:(\S+) +)?(?:\S+ +)?(?:Packages|Sources)$");
        let found = index.captures(column)?;
        Self::new(&found[1], found.get(2).map_or("", |path| path.as_str()))
    }
}

fn row<'t>(line: usize, text: &'t str, heading: &str) -> Option<(&'t str, Row)> {
    let columns: Vec<_> = text.split('|').map(str::trim).collect();
    let (package, version, place, is_source) = match columns[..] {
        [version] => ("", version, Place::default(), true),
        [package, version, index] => {
            let place = Place::of_index(index).or_else(|| Place::new(heading, index))?;
            (package, version, place, !index.ends_with(" Packages"))
        }
        [package, version, suite, built] => {
            let place = Place::new(heading, suite)?;
            (package, version, place, built.contains("source"))
        }
        _ => return None,
    };
    let is_version = regex!(r"^[\w.+~^:-]*\d[\w.+~^:-]*$").is_match(version);
    let row = Row {
        line,
        version: version.to_owned(),
        place,
        is_source,
    };
    // apt adds a foreign architecture to the name, as in `demo:i386`.
    let package = package.split_once(':').map_or(package, |(name, _)| name);
    is_version.then_some((package, row))
}

/// rpm and dnf add an architecture to a build's name, and a file has `.rpm` after that.
fn without_architecture(build: &str) -> &str {
    let ending = regex!(
        r"\.(src|nosrc|noarch|x86_64(_v\d)?|i[3-6]86|aarch64|armv7hl|ppc64(le)?|s390x|riscv64|loongarch64|mips64el|sw_64)(\.rpm)?$"
    );
    ending
        .find(build)
        .map_or(build, |ending| &build[..ending.start()])
}

impl List {
    pub fn read(name: String, file: &mut dyn Read) -> Result<Self> {
        let unreadable = || say!("cannot-read", path = name);
        let text = whole(file).with_context(unreadable)?;
        if text.contains('\0') {
            return Err(anyhow!(say!("file-not-text")).context(unreadable()));
        }
        let mut rows: BTreeMap<_, Vec<_>> = BTreeMap::new();
        let mut heading = "";
        for (at, line) in text.trim_start_matches('\u{FEFF}').lines().enumerate() {
            let line = line.trim();
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            // Asked about several archives, rmadison heads the rows of each with its name or address.
            if regex!(r"^([a-z][\w-]*|https?://\S+):$").is_match(line) {
                heading = line;
                continue;
            }
            let (package, row) = row(at + 1, line, heading).with_context(|| {
                let text = text::clip(&secrets::hidden(line), 60);
                say!("list-line-invalid", list = name, line = at + 1, text)
            })?;
            rows.entry(package.to_owned()).or_default().push(row);
        }
        Ok(Self { name, rows })
    }

    /// Whether it has versions that do not say whose they are.
    pub fn has_bare_versions(&self) -> bool {
        self.rows.contains_key("")
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// One answer for each archive that has the package. A tool that fails prints nothing too, so a list
    /// without the package proves nothing. `owns_bare` is whether the versions without a package are its.
    pub fn about(&self, package: &Package, owns_bare: bool) -> Result<Vec<Answer>> {
        let of = |name: &str| self.rows.get(name).map_or(&[][..], Vec::as_slice);
        let bare = if owns_bare { of("") } else { &[] };
        let rows = || of(&package.name).iter().chain(bare);
        let sources = rows().filter(|row| row.is_source);
        let with_source = BTreeSet::from_iter(sources.map(|row| &row.place));
        // A binary's version may be a rebuild's, or another source's. But apt often knows only the
        // binaries of a suite.
        let counted = rows().filter(|row| row.is_source || !with_source.contains(&row.place));
        let mut archives: BTreeMap<&str, BTreeMap<&str, Vec<Held>>> = BTreeMap::new();
        for row in counted {
            let suites = archives.entry(&row.place.archive).or_default();
            let versions = suites.entry(&row.place.suite).or_default();
            versions.push(self.held(row, package)?);
        }
        let suite = |(name, versions): (&str, _)| Suite::named(name).holding(versions);
        let answers = archives.into_values().map(|suites| Answer {
            archive: self.name.clone(),
            suites: suites.into_iter().map(suite).collect(),
            ordered: false,
            currency: Currency::Current,
        });
        Ok(answers.collect())
    }

    fn held(&self, row: &Row, package: &Package) -> Result<Held> {
        let syntax = package.syntax;
        // Koji writes a build as NAME-VERSION-RELEASE, whatever its epoch.
        let of_build = row.version.strip_prefix(&format!("{}-", package.name));
        let mut version = of_build.unwrap_or(&row.version);
        let hides_epoch = syntax == Syntax::Rpm && of_build.is_some() && !version.contains(':');
        if syntax == Syntax::Rpm {
            version = without_architecture(version);
            version = version.strip_prefix("0:").unwrap_or(version);
        }
        ensure!(
            syntax.validate(version).is_ok(),
            say!(
                "list-line-invalid",
                list = self.name,
                line = row.line,
                text = row.version
            )
        );
        Ok(match hides_epoch {
            true => Held::OfAnyEpoch(version.to_owned()),
            false => Held::new(version, false),
        })
    }
}
