//! `pyproject.toml`. It has no scheme here, so it is never a package, only a lockstep member.

use std::sync::Arc;

use anyhow::{Context, Result};

use crate::change::ecosystem::{Believe, Check, Edit, Propose, Read, Recall};
use crate::change::{NewVersion, Package, Role, View};
use crate::ecosystem::semver;
use crate::model::toml::{self, Located};
use crate::model::version::{Syntax, Version, spelling};
use crate::model::{Draft, Problem, Scheme, Trouble};
use crate::text::{self, Source, regex};
use crate::words::{Phrase, say};

const TABLES: [&[&str]; 2] = [&["project"], &["tool", "poetry"]];

pub struct PyProject;

/// uv refuses `--locked` unless its lock file has the project's version.
fn follow(lock: &Arc<Source>, name: &str, version: &str, draft: &mut Draft) {
    let name = regex!("[-_.]+").replace_all(name, "-").to_lowercase();
    let local = regex!(r#"name = "(.*)"\s+version = "(.*)"\s+source = \{ (?:editable|virtual) "#);
    for entry in local.captures_iter(&lock.text) {
        if let Some(locked) = entry.get(2).filter(|_| entry[1] == name) {
            draft.edit(lock, locked.range(), version);
        }
    }
}

impl Read for PyProject {
    fn name(&self) -> &'static str {
        "pyproject.toml"
    }

    fn role(&self) -> Role {
        Role::Follower
    }

    fn claims(&self, path: &str) -> bool {
        text::split_path(path).1 == "pyproject.toml"
    }

    fn covers(&self, path: &str) -> bool {
        self.claims(path) || text::split_path(path).1 == "uv.lock"
    }

    fn read(&self, source: &Arc<Source>) -> Option<Package> {
        let document = match toml::parse(source, "pip") {
            Ok((document, _)) => document,
            Err(problem) => return Some(Package::holding(&Self, source, None, Err(problem))),
        };
        let field = |key: &str| {
            TABLES.iter().find_map(|table| {
                Located::of(
                    &source.text,
                    toml::get(&document, &[table, &[key][..]].concat())?,
                )
            })
        };
        let version = field("version")
            .ok_or_else(|| Problem::new(Trouble::Unknown, say!("file-states-no-version"), 0..0));
        let name = field("name").map(|name| name.value);
        Some(Package::holding(&Self, source, name.as_deref(), version))
    }

    fn why_no_package(&self, _: &View, _: &str) -> Result<Option<Phrase>> {
        Ok(Some(say!("passed-python")))
    }
}

impl Edit for PyProject {
    /// PEP 440 has `dev` below `alpha`, where SemVer has it above `beta`.
    fn falls(&self, held: &Version, version: &str) -> bool {
        let sortable = |version: &str| spelling::canonical(version).replace("-dev", "-0.dev");
        Syntax::SemVer.is_above(&sortable(held), &sortable(version))
    }

    /// It is written from a semantic version, in PEP 440's spelling.
    fn write(&self, changes: &[NewVersion], view: &View, draft: &mut Draft) -> Result<()> {
        for NewVersion {
            package, version, ..
        } in changes
        {
            let spelt = spelling::pep440(version)
                .with_context(|| say!("no-python-spelling", path = package.path(), version))?;
            draft.replace(&package.written, &spelt);
            for folder in text::folders_above(package.path()) {
                if let Some(lock) = view.snapshot.source(&text::join_path(folder, "uv.lock"))? {
                    follow(&lock, &package.name, &spelt, draft);
                }
            }
        }
        Ok(())
    }
}

impl Believe for PyProject {
    fn schemes(&self) -> &'static [&'static dyn Scheme] {
        semver::SCHEMES
    }
}

impl Recall for PyProject {}

impl Check for PyProject {}

impl Propose for PyProject {}
