//! Another tool's answer: one version on a line, or the table of `rmadison` or `apt-cache madison`.

use std::collections::BTreeMap;
use std::io::Read;

use anyhow::{Context, Result, ensure};

use super::answer::{Answer, Currency, Held, Suite};
use super::fetcher::whole;
use crate::manifest::Package;
use crate::text::{self, regex};
use crate::words::say;

#[derive(Debug)]
struct Row {
    line: usize,
    version: String,
    suite: String,
    is_source: bool,
}

#[derive(Debug)]
pub struct List {
    /// What it is called in a finding.
    name: String,
    /// By package. Those that name none are under the empty name.
    rows: BTreeMap<String, Vec<Row>>,
}

/// `jammy-updates/universe`, or apt's `http://… sid/main Sources`, as a suite's name.
fn suite_in(column: &str) -> Option<&str> {
    let name = column.split_whitespace().take(2).last().unwrap_or_default();
    let name = if name == "./" { "" } else { name };
    let name = name.split('/').next().unwrap_or_default();
    regex!(r"^[\w.+~-]*$").is_match(name).then(|| {
        name.trim_start_matches("buildd-")
            .trim_end_matches("-debug")
    })
}

fn row(line: usize, text: &str) -> Option<(String, Row)> {
    let columns: Vec<_> = text.split('|').map(str::trim).collect();
    let (package, version, suite, is_source) = match columns[..] {
        [version] => ("", version, "", true),
        [package, version, place] => (package, version, place, !place.ends_with(" Packages")),
        [package, version, suite, built] => (package, version, suite, built.contains("source")),
        _ => return None,
    };
    let is_version = regex!(r"^[\w.+~^:-]*\d[\w.+~^:-]*$").is_match(version);
    let row = Row {
        line,
        version: version.to_owned(),
        suite: suite_in(suite)?.to_owned(),
        is_source,
    };
    is_version.then(|| (package.to_owned(), row))
}

impl List {
    pub fn read(name: String, file: &mut dyn Read) -> Result<Self> {
        let text = whole(file).with_context(|| say!("cannot-read", path = name))?;
        let mut rows: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (at, line) in text.trim_start_matches('\u{FEFF}').lines().enumerate() {
            let line = line.trim();
            // rmadison heads each archive's rows with its name.
            if line.is_empty() || line.starts_with('#') || regex!("^[a-z]+:$").is_match(line) {
                continue;
            }
            let (package, row) = row(at + 1, line).with_context(|| {
                let text = text::clip(line, 60);
                say!("list-line-invalid", list = name, line = at + 1, text)
            })?;
            rows.entry(package).or_default().push(row);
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

    /// `owns_bare` is whether the versions without a package are this one's.
    pub fn about(&self, package: &Package, owns_bare: bool) -> Result<Option<Answer>> {
        let of = |name: &str| self.rows.get(name).map_or(&[][..], Vec::as_slice);
        let bare = if owns_bare { of("") } else { &[] };
        let mut rows: Vec<_> = of(&package.name).iter().chain(bare).collect();
        // A binary's version may be a rebuild's, or another source's.
        if rows.iter().any(|row| row.is_source) {
            rows.retain(|row| row.is_source);
        }
        let mut suites: BTreeMap<&str, Vec<Held>> = BTreeMap::new();
        let own_name = format!("{}-", package.name);
        for Row {
            line,
            version,
            suite,
            ..
        } in rows
        {
            // Koji writes a build as NAME-VERSION-RELEASE.
            let version = version.strip_prefix(&own_name).unwrap_or(version);
            ensure!(
                package.kind.syntax().validate(version).is_ok(),
                say!("list-line-invalid", list = self.name, line, text = version)
            );
            suites
                .entry(suite)
                .or_default()
                .push(Held::new(version, false));
        }
        let suite = |(name, versions): (&str, _)| Suite::named(name).holding(versions);
        // A tool that fails prints nothing too, so a list without the package proves nothing.
        Ok((!suites.is_empty()).then(|| Answer {
            archive: self.name.clone(),
            suites: suites.into_iter().map(suite).collect(),
            ordered: false,
            currency: Currency::Current,
        }))
    }
}
