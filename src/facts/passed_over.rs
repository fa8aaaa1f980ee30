//! Files that look as if they held a version, and are not checked; for `show`.

use anyhow::Result;
use foldhash::HashSet;

use super::View;
use super::ignore::{Ignored, in_foreign_folder};
use crate::config::tidy_path;
use crate::finding::PassedOver;
use crate::manifest::cargo::{CargoToml, workspace};
use crate::manifest::maven::Pom;
use crate::manifest::python::PyProject;
use crate::manifest::{self, Kind, Package, Tree};
use crate::repo::Filter;
use crate::text;
use crate::words::{Phrase, say};

const TEMPLATE_ENDS: [&str; 9] = [
    "in", "tmpl", "tpl", "template", "j2", "jinja", "erb", "cmake", "rpkg",
];

fn is_template(path: &str) -> bool {
    path.rsplit_once('.').is_some_and(|(made, end)| {
        TEMPLATE_ENDS.contains(&end) && manifest::kind_of(made).is_some()
    })
}

impl View<'_> {
    /// `checked` are all the packages.
    pub fn passed_over(&self, checked: &[Package]) -> Result<Vec<PassedOver>> {
        let config = &self.project.config;
        let wanted = |path: &str| {
            let is_optional = manifest::kind_on_request(path).is_some() || is_template(path);
            manifest::kind_of(path).is_some() || is_optional && !in_foreign_folder(path)
        };
        let mut paths = self.snapshot.files_below("", Filter::files(&wanted))?;
        paths.extend(config.packages.iter().map(|(path, _)| path.clone()));
        let known: HashSet<_> = checked.iter().map(Package::path).collect();
        paths.retain(|path| !known.contains(path.as_str()));
        paths.sort();
        paths.dedup();
        let mut passed = Vec::new();
        for path in paths {
            if let Some(reason) = self.why_passed_over(&path)? {
                passed.push(PassedOver { path, reason });
            }
        }
        Ok(passed)
    }

    fn is_module_of_package(&self, path: &str) -> Result<bool> {
        let module = if Pom.claims(path) {
            self.read(path, &Pom)?
        } else {
            None
        };
        Ok(module.is_some_and(|module| self.project.config.names(&module.written.source.path)))
    }

    fn why_passed_over(&self, path: &str) -> Result<Option<Phrase>> {
        let config = &self.project.config;
        let Some(kind) = self.kind_of(path) else {
            let mut groups = config.layers().flat_map(|layer| &layer.settings.lockstep);
            let is_member =
                groups.any(|group| group.paths().any(|member| tidy_path(member) == path));
            return Ok(Some(match path {
                _ if is_member => say!("passed-member"),
                _ if config.excludes(path) => say!("passed-excluded"),
                _ if is_template(path) => say!("passed-template"),
                _ if PyProject.claims(path) => say!("passed-python"),
                _ if self.is_module_of_package(path)? => say!("passed-module"),
                _ => say!("passed-not-named"),
            }));
        };
        let mut ignored = self.ignores_place(path, kind)?;
        if ignored.is_none() {
            if self.snapshot.read(path)?.is_none() {
                return Ok(config.names(path).then(|| say!("passed-missing")));
            }
            let Some(package) = self.parsed(path, kind)? else {
                return Ok(Some(say!("passed-other-tool")));
            };
            ignored = self.ignores_content(&package)?;
            if ignored.is_none() && kind.complete(package, self)?.is_none() {
                let is_workspace = CargoToml.claims(path)
                    && workspace::root_in(self, text::split_path(path).0)?.is_some();
                return Ok(match path {
                    _ if is_workspace => None,
                    _ if PyProject.claims(path) => Some(say!("passed-python")),
                    _ => Some(say!("passed-no-version")),
                });
            }
        }
        Ok(match ignored {
            None | Some(Ignored::NoIndex) => None,
            Some(Ignored::Foreign) => Some(say!("passed-foreign")),
            Some(Ignored::Upstreams) => Some(say!("passed-upstreams")),
            Some(Ignored::Link) => Some(say!("passed-link")),
            Some(Ignored::Template) => Some(say!("passed-template")),
        })
    }
}
