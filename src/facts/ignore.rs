//! Which manifests are not the packager's. `[[package]]` brings any of them back.

use anyhow::Result;

use super::View;
use crate::manifest::cargo::{CargoToml, workspace};
use crate::manifest::{Kind, Package, Tree, Trouble, ruyi};
use crate::text::{self, regex};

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

/// Whether a folder of this name holds test material or other people's code.
pub(super) fn is_foreign(folder: &str) -> bool {
    let folder = folder.to_lowercase().replace(['-', '_'], "");
    let singular = folder.strip_suffix('s').unwrap_or(&folder);
    FOREIGN_FOLDERS.contains(&folder.as_str())
        || singular.ends_with("fixture")
        || singular
            .strip_prefix("test")
            .is_some_and(|rest| AFTER_TEST.contains(&rest))
}

pub(super) fn in_foreign_folder(path: &str) -> bool {
    text::split_path(path).0.split('/').any(is_foreign)
}

/// Why a manifest is passed over.
#[derive(Clone, Copy)]
pub(super) enum Ignored {
    /// It lies among test material or other people's code.
    Foreign,
    /// It is upstream's, beside a `3.0 (quilt)` package.
    Upstreams,
    /// It has the path of a RuyiSDK manifest, in no index.
    NoIndex,
    /// It is a link to another manifest.
    Link,
    Template,
}

/// Whether a `3.0 (quilt)` package starts in a folder.
struct Quilt(bool);

impl View<'_> {
    /// What can be told without reading the file.
    pub(super) fn ignores_place(&self, path: &str, kind: &dyn Kind) -> Result<Option<Ignored>> {
        if self.project.config.names(path) {
            return Ok(None);
        }
        if let Some(location) = ruyi::Location::of(path) {
            let config = self
                .snapshot
                .source(&text::join_path(location.root, "config.toml"))?;
            let is_index = config.is_some_and(|config| ruyi::is_index(&config.text));
            if !is_index {
                return Ok(Some(Ignored::NoIndex));
            }
            return Ok(location
                .root
                .split('/')
                .any(is_foreign)
                .then_some(Ignored::Foreign));
        }
        if in_foreign_folder(kind.folder(path)) && !self.is_listed_member(path)? {
            return Ok(Some(Ignored::Foreign));
        }
        for folder in text::folders_above(path) {
            let in_packaging =
                text::inside(path, folder).is_some_and(|rest| rest.starts_with("debian/"));
            if !in_packaging && self.is_quilt_package(folder)? {
                return Ok(Some(Ignored::Upstreams));
            }
        }
        Ok(None)
    }

    pub(super) fn ignores_content(&self, package: &Package) -> Result<Option<Ignored>> {
        if self.project.config.names(package.path()) {
            return Ok(None);
        }
        // Only its name tells a package such as `python-fixtures` from a folder of test material.
        let folder = text::split_path(package.folder()).1;
        let is_named_so = package.name == folder && folder.contains('-');
        if is_foreign(folder)
            && !is_named_so
            && package.ruyi().is_none()
            && !self.is_listed_member(package.path())?
        {
            return Ok(Some(Ignored::Foreign));
        }
        if package.has(Trouble::Link) {
            // A link to another manifest adds nothing: that one is checked where it is.
            let target = package.beside(&package.source.text);
            let inside = !package.source.text.starts_with('/') && !target.starts_with("..");
            let is_checked = inside
                && self.kind_of(&target).is_some()
                && self.snapshot.source(&target)?.is_some();
            return Ok(is_checked.then_some(Ignored::Link));
        }
        // A project template, as for cargo-generate or dh_make.
        let marks: &[&str] = if package.is(&CargoToml) {
            &["{{", "{%"]
        } else {
            &["#PACKAGE#"]
        };
        let placeholder = |text: &str| marks.iter().any(|mark| text.contains(mark));
        let text = &package.source.text;
        // Braces in a string are a tool's own templates, as in cargo-release's settings.
        let unquoted = || regex!(r#""[^"\n]*"|'[^'\n]*'|#.*"#).replace_all(text, "");
        let is_template = package.has(Trouble::Broken)
            && match package.is(&CargoToml) {
                true => {
                    placeholder(&unquoted())
                        || regex!(r"(?m)^\s*(name|version)\s*=.*\{\{").is_match(text)
                }
                false => placeholder(text),
            };
        Ok((is_template || placeholder(&package.name)).then_some(Ignored::Template))
    }

    /// Whether a workspace outside the crate's test or vendor folder lists it.
    fn is_listed_member(&self, path: &str) -> Result<bool> {
        if !CargoToml.claims(path) {
            return Ok(false);
        }
        for folder in text::folders_above(path).skip(1) {
            if let Some(root) = workspace::root_in(self, folder)?
                && root.lists(path)
            {
                return Ok(!in_foreign_folder(&root.source.path)
                    && self.ignores_place(&root.source.path, &CargoToml)?.is_none());
            }
        }
        Ok(false)
    }

    /// Whether the folder is upstream's source with Debian's packaging beside it.
    fn is_quilt_package(&self, folder: &str) -> Result<bool> {
        let quilt = self.memo().get(folder, || {
            Ok(Quilt(self.source_format(folder)?.contains("quilt")))
        })?;
        Ok(quilt.0)
    }

    pub(super) fn source_format(&self, folder: &str) -> Result<String> {
        let format = self
            .snapshot
            .source(&text::join_path(folder, "debian/source/format"))?;
        Ok(format.map(|format| format.text.clone()).unwrap_or_default())
    }
}
