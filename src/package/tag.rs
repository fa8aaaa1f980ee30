//! What the name of a tag says.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::Package;
use crate::manifest::changelog::Changelog;
use crate::text;
use crate::version::Syntax;
use crate::version::rpm::DIST;
use crate::version::{Parts, debian, number, strip_v};

/// Folders of tags that name a distribution or a purpose, not a package.
const PLAIN_FOLDERS: [&str; 7] = [
    "debian", "ubuntu", "deepin", "archive", "release", "releases", "import",
];

#[derive(Clone, Copy)]
pub struct TagName<'a> {
    /// The package that it names, if any.
    pub package: Option<&'a str>,
    pub version: &'a str,
    /// It is in `debian/` or the like.
    pub packaging: bool,
}

impl<'a> TagName<'a> {
    /// Reads `1.2.3`, `v1.2.3`, `demo-1.2.3`, `demo-v1.2.3`, `demo@1.2.3`, `demo/v1.2.3` and `debian/1.2-3`.
    /// `known` helps where a name has digits in it, as in `utf-8-1.0.0`.
    pub fn parse(tag: &'a str, known: &str) -> Option<Self> {
        let (folder, name) = text::split_path(tag);
        if folder.is_empty() && number::starts_with_digit(name) && !number::starts_with_digit(known)
        {
            return Some(Self {
                package: None,
                version: name,
                packaging: false,
            });
        }
        if !folder.is_empty() && folder.split('/').any(|part| part == "upstream") {
            return None;
        }
        let folder = text::split_path(folder).1;
        let plain = folder.is_empty() || PLAIN_FOLDERS.contains(&folder);
        let is_version = |text: &str| number::starts_with_digit(strip_v(text));
        let splits_at =
            |at: usize| name[at..].starts_with(['-', '_', '@']) && is_version(&name[at + 1..]);
        let (package, version) = if name.starts_with(known) && splits_at(known.len()) {
            (Some(&name[..known.len()]), &name[known.len() + 1..])
        } else if is_version(name) {
            ((!plain).then_some(folder), name)
        } else {
            let at = name
                .char_indices()
                .map(|(at, _)| at)
                .find(|&at| splits_at(at))?;
            (
                Some(&name[..at]).filter(|prefix| !PLAIN_FOLDERS.contains(prefix)),
                &name[at + 1..],
            )
        };
        Some(Self {
            package,
            version: strip_v(version),
            packaging: PLAIN_FOLDERS[..4].contains(&folder),
        })
    }

    pub fn names(&self, package: &Package) -> bool {
        self.package.is_some_and(|name| {
            name == package.name || name == text::split_path(package.folder()).1
        })
    }

    /// Whether this can be a release of the package.
    pub fn may_be_for(&self, package: &Package) -> bool {
        (self.package.is_none() || self.names(package))
            && (!self.packaging || package.is(&Changelog))
    }

    /// The version with the characters restored that git does not allow in a name (DEP-14).
    pub(super) fn restored(&self, format: Syntax) -> Cow<'a, str> {
        if format != Syntax::SemVer && self.version.bytes().any(|byte| b"%_#".contains(&byte)) {
            self.version
                .replace('%', ":")
                .replace('_', "~")
                .replace('#', "")
                .into()
        } else {
            self.version.into()
        }
    }

    /// How the tag's version compares with `version`. Tags often leave out the epoch, and those of
    /// a spec the release.
    pub fn compare(&self, version: &str, format: Syntax) -> Option<Ordering> {
        Self::against(version, format)(self)
    }

    /// As [`Self::compare`], for many tags.
    pub fn against(version: &str, format: Syntax) -> impl Fn(&TagName) -> Option<Ordering> {
        let (parts, plain) = (
            Parts::of(version),
            (format == Syntax::Rpm).then(|| version.replace(DIST, "")),
        );
        move |tag| {
            let tagged = tag.restored(format);
            if format == Syntax::Debian {
                let tagged = Parts::of(&tagged);
                return Some(debian::compare_parts(
                    tagged,
                    Parts {
                        epoch: tagged.epoch.and(parts.epoch),
                        ..parts
                    },
                ));
            }
            let Some(version) = &plain else {
                return format.compare(&tagged, version);
            };
            let upstream = Parts::of(version).upstream_span();
            let start = if tagged.contains(':') {
                0
            } else {
                upstream.start
            };
            if !tagged.contains('-') || version.contains('%') {
                return format.compare(tagged.split('-').next()?, &version[start..upstream.end]);
            }
            format.compare(&tagged, &version[start..])
        }
    }

    pub fn holds(&self, package: &Package) -> bool {
        package
            .version
            .as_deref()
            .and_then(|version| self.compare(version, package.kind.syntax()))
            == Some(Ordering::Equal)
    }
}
