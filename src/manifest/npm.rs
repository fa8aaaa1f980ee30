//! `package.json`, and the lock files that repeat its version.

use std::sync::Arc;

use anyhow::{Result, bail};

use super::json::{self, Json};
use super::toml::Located;
use super::{Draft, Kind, NewVersion, Package, Problem, Tree, Trouble, package_of};
use crate::text::{self, Source, Spot, regex};
use crate::version::Syntax;
use crate::words::say;

const LOCKS: [&str; 2] = ["package-lock.json", "npm-shrinkwrap.json"];

pub struct PackageJson;

fn version(json: &Json, text: &str) -> Result<Located, Problem> {
    let (trouble, message) = match json.get(&["version"]) {
        Some(Json::Text(version)) => return Ok(version.clone()),
        Some(Json::Escaped(_)) => (Trouble::Unknown, say!("version-not-plain")),
        Some(_) => (Trouble::Broken, say!("json-version-no-string")),
        None => {
            return Err(Problem::new(
                Trouble::Unknown,
                say!("file-states-no-version"),
                0..0,
            ));
        }
    };
    let key = regex!(r#""version""#).find(text);
    Err(Problem::new(
        trouble,
        message,
        key.map_or(0..0, |key| key.range()),
    ))
}

/// A lock file beside the package has its version twice, and a workspace's has it under its folder.
fn follow(lock: &Arc<Source>, change: &NewVersion, draft: &mut Draft) -> Result<()> {
    let json = match json::parse(&lock.text) {
        Ok((json, _)) => json,
        Err(Problem { message, span, .. }) => {
            let place = format!("{}:{}", lock.path, Spot::new(lock, span).line());
            bail!(say!("at-place", place, problem = message));
        }
    };
    let places = match text::inside(change.package.folder(), text::split_path(&lock.path).0) {
        Some(folder) if !folder.is_empty() => vec![json.get(&["packages", folder, "version"])],
        _ => vec![
            json.get(&["version"]),
            json.get(&["packages", "", "version"]),
        ],
    };
    for place in places {
        if let Some(Json::Text(locked)) = place {
            draft.edit(lock, locked.span.clone(), change.version);
        }
    }
    Ok(())
}

impl Kind for PackageJson {
    fn name(&self) -> &'static str {
        "package.json"
    }

    fn syntax(&self) -> Syntax {
        Syntax::SemVer
    }

    fn claims(&self, path: &str) -> bool {
        text::split_path(path).1 == "package.json"
    }

    fn read(&self, source: &Arc<Source>) -> Option<Package> {
        let (json, irregular) = match json::parse(&source.text) {
            Ok(read) => read,
            Err(problem) => return Some(package_of(&Self, source, None, Err(problem))),
        };
        let name = json.get(&["name"]).and_then(Json::as_str);
        let mut package = package_of(&Self, source, name, version(&json, &source.text));
        if let Some(span) = irregular.filter(|_| self.claims(&source.path)) {
            let problem = Problem::new(Trouble::Misread, say!("json-not-plain"), span);
            package.problems.push(problem);
        }
        Some(package)
    }

    fn write(&self, changes: &[NewVersion], tree: &dyn Tree, draft: &mut Draft) -> Result<()> {
        for change in changes {
            draft.replace(&change.package.written, change.version);
            if !self.claims(change.package.path()) {
                continue;
            }
            for folder in text::folders_above(change.package.path()) {
                for name in LOCKS {
                    if let Some(lock) = tree.source(&text::join_path(folder, name))? {
                        follow(&lock, change, draft)?;
                    }
                }
            }
        }
        Ok(())
    }
}
