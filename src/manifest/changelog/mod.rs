//! `debian/changelog`.

mod entry;
mod problems;

use std::sync::Arc;

pub use self::entry::{Entry, entries, under_any_epoch, with_version};
pub use self::problems::{is_standard_signature, problems};
use super::{Kind, Package, is_placeholder};
use crate::text::{self, Source};
use crate::version::Syntax;

pub struct Changelog;

impl Kind for Changelog {
    fn name(&self) -> &'static str {
        "debian/changelog"
    }

    fn syntax(&self) -> Syntax {
        Syntax::Debian
    }

    fn claims(&self, path: &str) -> bool {
        path == "debian/changelog" || path.ends_with("/debian/changelog")
    }

    fn read(&self, source: &Arc<Source>) -> Option<Package> {
        let mut package = Package::new(&Self, source);
        package.problems = problems(&source.text);
        if let Some(top) = entry::top(&source.text) {
            top.name.clone_into(&mut package.name);
            if !is_placeholder(top.version) {
                package.set_version(top.version, package.spot(top.version_span));
            }
        }
        Some(package)
    }

    fn folder<'p>(&self, path: &'p str) -> &'p str {
        text::split_path(text::split_path(path).0).0
    }
}

impl Package {
    /// The changelog's entries, back to where the source package had another name.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        let text = if self.is(&Changelog) {
            self.source.text.as_str()
        } else {
            ""
        };
        entries(text).take_while(|entry| entry.name == self.name)
    }

    pub fn top(&self) -> Option<Entry<'_>> {
        self.entries().next()
    }

    /// How many changes the top entry lists.
    pub fn items_on_top(&self) -> usize {
        let is_item = |line: &&str| line.starts_with(['*', '-', '+']);
        self.top().map_or(0, |top| {
            top.lines(&self.source.text).filter(is_item).count()
        })
    }

    /// The path of another file in the changelog's `debian/` folder.
    pub fn beside(&self, name: &str) -> String {
        text::join_path(text::split_path(self.path()).0, name)
    }
}
