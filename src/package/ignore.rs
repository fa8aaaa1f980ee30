//! Which manifests are not the packager's. `[[package]]` brings any of them back.

use anyhow::Result;

use super::{Content, Package, View};
use crate::manifest::{Format, Trouble, ruyi};
use crate::text;

const FOREIGN_FOLDERS: [&str; 7] = [
    "t",
    "vendor",
    "vendored",
    "thirdparty",
    "3rdparty",
    "nodemodules",
    ".pc",
];
/// What follows `test` in the name of a folder of test material, without a plural's `s`.
const AFTER_TEST: [&str; 12] = [
    "", "data", "case", "suite", "set", "file", "crate", "project", "package", "pkg", "repo",
    "resource",
];

pub(super) fn in_foreign_folder(path: &str) -> bool {
    text::split_path(path).0.split('/').any(|folder| {
        let folder = folder.to_lowercase().replace(['-', '_'], "");
        let singular = folder.strip_suffix('s').unwrap_or(&folder);
        FOREIGN_FOLDERS.contains(&folder.as_str())
            || singular.ends_with("fixture")
            || singular
                .strip_prefix("test")
                .is_some_and(|rest| AFTER_TEST.contains(&rest))
    })
}

impl View<'_> {
    /// What can be told without reading the file.
    pub(super) fn ignores_place(&self, path: &str, format: Format) -> Result<bool> {
        if self.project.config.names(path) {
            return Ok(false);
        }
        if let Some(location) = ruyi::Location::of(path) {
            let config = self
                .snapshot
                .source(&text::join_path(location.root, "config.toml"))?;
            return Ok(in_foreign_folder(&format!("{}/", location.root))
                || !config.is_some_and(|config| ruyi::is_index(&config.text)));
        }
        // A crate there may yet be a member of a workspace, which its content decides.
        if format != Format::Cargo && in_foreign_folder(path) {
            return Ok(true);
        }
        for folder in text::folders_above(path) {
            let in_packaging =
                text::inside(path, folder).is_some_and(|rest| rest.starts_with("debian/"));
            if !in_packaging && self.is_quilt_package(folder)? {
                return Ok(true);
            }
        }
        Ok(format == Format::Cargo && in_foreign_folder(path) && !self.is_listed_member(path)?)
    }

    pub(super) fn ignores_content(&self, package: &Package) -> Result<bool> {
        if self.project.config.names(package.path()) {
            return Ok(false);
        }
        if let Content::Link = package.content {
            // A link to another manifest adds nothing: that one is checked where it is.
            let target = text::join_path(text::split_path(package.path()).0, &package.source.text);
            let inside = !package.source.text.starts_with('/') && !target.starts_with("..");
            return Ok(inside
                && self.format_of(&target).is_some()
                && self.snapshot.source(&target)?.is_some());
        }
        // A project template, as for cargo-generate or dh_make.
        let broken = package
            .problems
            .iter()
            .any(|problem| problem.trouble == Trouble::Broken);
        let marks: &[&str] = if package.format == Format::Cargo {
            &["{{", "{%"]
        } else {
            &["#PACKAGE#"]
        };
        let placeholder = |text: &str| marks.iter().any(|mark| text.contains(mark));
        Ok(broken && placeholder(&package.source.text) || placeholder(&package.name))
    }

    /// Whether the folder is upstream's source with Debian's packaging beside it.
    fn is_quilt_package(&self, folder: &str) -> Result<bool> {
        if let Some(known) = self.quilt.borrow().get(folder) {
            return Ok(*known);
        }
        let quilt = self.source_format(folder)?.contains("quilt");
        self.quilt.borrow_mut().insert(folder.to_owned(), quilt);
        Ok(quilt)
    }

    pub(super) fn source_format(&self, folder: &str) -> Result<String> {
        let format = self
            .snapshot
            .source(&text::join_path(folder, "debian/source/format"))?;
        Ok(format.map(|format| format.text.clone()).unwrap_or_default())
    }
}
