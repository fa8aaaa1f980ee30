//! Finds and reads `debian/changelog`.

mod entry;
mod files;
mod problems;

use std::sync::Arc;

use anyhow::Result;

pub use self::entry::{Entry, entries, under_any_epoch, with_version};
pub(super) use self::files::{control_field, repack_suffix, source_format};
pub use self::problems::{is_standard_signature, line_outside, problems};
use super::Changelog;
use super::scheme::deepin;
use crate::change::ecosystem::Read;
use crate::change::{Change, Package, View};
use crate::model::custom;
use crate::model::manifest::Manifest;
use crate::model::problem::is_placeholder;
use crate::model::toml::Located;
use crate::model::version::Syntax;
use crate::model::{Scheme, Trouble};
use crate::text::{self, Source};

/// Whether a `3.0 (quilt)` package starts in a folder.
struct Quilt(bool);

/// Whether a tag such as `v1.2` released one of the last uploads, so that the packaging is upstream's own.
fn is_tagged_by_upstream(view: &View, package: &Package) -> Result<bool> {
    let tags = view.project.tags_of(package)?;
    for upload in package.uploads().take(custom::RELEASES + 1) {
        let releases = tags.of_version(&upload.version)?;
        if releases.iter().any(|it| !it.tag.contains(['/', '-'])) {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Read for Changelog {
    fn name(&self) -> &'static str {
        "debian/changelog"
    }

    fn syntax(&self) -> Syntax {
        Syntax::Debian
    }

    fn claims(&self, path: &str) -> bool {
        path == "debian/changelog" || path.ends_with("/debian/changelog")
    }

    /// dpkg-source refuses an edit of upstream's files that is in no patch.
    fn packaging_folder(&self, view: &View, package: &Package) -> Result<Option<String>> {
        // A revision may only have been forgotten.
        let format = files::source_format(view, package.path())?;
        let is_quilt = format.is_some_and(|it| it.text() == "3.0 (quilt)");
        let version = package.version.as_ref();
        let Some(version) = version.filter(|it| is_quilt || !it.parts().is_native()) else {
            return Ok(None);
        };
        let debian = text::split_path(package.path()).0;
        let has = |name| view.snapshot.source(&text::join_path(debian, name));
        let is_import = deepin::has_suffix(version)
            || has("patches/series")?.is_some()
            || has("watch")?.is_some() && !is_tagged_by_upstream(view, package)?;
        Ok(is_import.then(|| debian.to_owned()))
    }

    fn read(&self, source: &Arc<Source>) -> Option<Package> {
        let mut package = Package::new(&Self, source);
        package.problems = problems(&source.text);
        if let Some(top) = entry::top(&source.text) {
            top.name.clone_into(&mut package.name);
            package.manifest = Manifest::Changelog;
            package.target = Some(Located {
                value: top.target.to_owned(),
                span: top.target_span,
            });
            if !is_placeholder(top.version) {
                package.set_version(top.version, package.spot(top.version_span));
            }
        }
        Some(package)
    }

    fn folder<'p>(&self, path: &'p str) -> &'p str {
        text::split_path(text::split_path(path).0).0
    }

    /// Whether this is the changelog of a folder that a link named `debian` leads to; or such a link
    /// itself, where it leads out of the repository.
    fn claims_by_link(&self, view: &View, path: &str) -> bool {
        let leads_to = |link: &str| {
            let file = view.snapshot.read(link).ok()?.filter(|file| file.link)?;
            let target = &file.source.text;
            Some(if target.starts_with('/') {
                "..".to_owned()
            } else {
                text::join_path(text::split_path(link).0, target)
            })
        };
        match text::split_path(path) {
            (_, "debian") => leads_to(path).is_some_and(|target| target.starts_with("..")),
            (folder, "changelog") => text::folders_above(folder).any(|above| {
                leads_to(&text::join_path(above, "debian")).as_deref() == Some(folder)
            }),
            _ => false,
        }
    }

    fn path_in(&self, folder: &str) -> Option<String> {
        Some(text::join_path(folder, "debian/changelog"))
    }

    fn paths_for_name(&self, name: &str) -> Vec<String> {
        vec![format!("{name}/debian")]
    }

    /// In the format `3.0 (quilt)`, all outside `debian/` is upstream's.
    fn takes_for_upstreams(&self, view: &View, path: &str) -> Result<bool> {
        for folder in text::folders_above(path) {
            let look = || {
                let format = source_format(view, &text::join_path(folder, "debian/changelog"))?;
                Ok(Quilt(format.is_some_and(|it| it.text().contains("quilt"))))
            };
            let in_packaging =
                text::inside(path, folder).is_some_and(|it| it.starts_with("debian/"));
            if !in_packaging && view.memo().get(folder, look)?.0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_template(&self, package: &Package) -> bool {
        package.has(Trouble::Broken) && package.source.text.contains("#PACKAGE#")
    }

    fn is_affected_by(&self, _: &View, path: &str) -> bool {
        files::changelog_beside(path).is_some()
    }

    fn affected(&self, change: &Change, changed: &[String]) -> Result<Vec<String>> {
        let mut changelogs = Vec::new();
        for changelog in changed
            .iter()
            .filter_map(|path| files::changelog_beside(path))
        {
            if files::terms(&change.old, &changelog)? != files::terms(&change.new, &changelog)? {
                changelogs.push(changelog);
            }
        }
        Ok(changelogs)
    }
}

impl Package {
    /// The changelog's entries, back to where the source package had another name.
    pub(super) fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        entries(self.changelog()).take_while(|entry| entry.name == self.name)
    }

    /// Those of them that have this version.
    pub(super) fn entries_of(&self, version: &str) -> Vec<Entry<'_>> {
        let mut entries = with_version(self.changelog(), version);
        entries.retain(|entry| entry.name == self.name);
        entries
    }

    /// Those of them that count as published in this scheme.
    pub(super) fn released_entries(&self, scheme: &dyn Scheme) -> impl Iterator<Item = Entry<'_>> {
        self.entries()
            .filter(|entry| !scheme.is_pending(entry.target))
    }

    pub(super) fn top(&self) -> Option<Entry<'_>> {
        self.entries().next()
    }

    /// Empty for a file that only has a Debian version in it.
    fn changelog(&self) -> &str {
        match self.manifest {
            Manifest::Changelog => &self.source.text,
            _ => "",
        }
    }
}
