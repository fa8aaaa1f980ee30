//! What surrounds the top entry of `debian/changelog`: the files beside it, its branch, and the
//! entries that it replaces.

use anyhow::Result;

use super::{Change, Facts, Step, View, branches};
use crate::manifest::changelog::Entry;
use crate::manifest::{Package, span_in};
use crate::scheme::series::Distro;
use crate::scheme::{Custom, is_unreleased, ubuntu};
use crate::text::{self, Spot};
use crate::version::Parts;

/// A changelog, with the files that must agree with it.
pub struct Packaging {
    pub changelog: Package,
    /// What `debian/source/format` says.
    pub format: Option<Spot>,
    /// The `Source` of `debian/control`.
    pub name: Option<Spot>,
}

pub struct Surroundings {
    pub now: Packaging,
    /// What was at the same path before the change, under whatever name.
    pub before: Option<Packaging>,
    /// The branch's name, and the distribution that it is for.
    pub branch: Option<(String, String)>,
    pub lost: Option<Lost>,
    /// In an audit of a tagged commit: the last release was tagged while `UNRELEASED`.
    pub last_release_unfinished: bool,
}

/// A released entry that the change drops.
pub struct Lost {
    pub version: String,
    pub tag: Option<String>,
}

/// The changelog that a file must agree with.
pub(super) fn changelog_beside(path: &str) -> Option<String> {
    let debian = path
        .strip_suffix("/control")
        .or(path.strip_suffix("/source/format"))?;
    (text::split_path(debian).1 == "debian").then(|| text::join_path(debian, "changelog"))
}

impl View<'_> {
    fn packaging(&self, changelog: Package) -> Result<Packaging> {
        Ok(Packaging {
            format: self.format_beside(changelog.path())?,
            name: self.field_beside(changelog.path(), "source")?,
            changelog,
        })
    }

    fn format_beside(&self, changelog: &str) -> Result<Option<Spot>> {
        let format = self
            .snapshot
            .source(&text::join_path(changelog, "../source/format"))?;
        Ok(format.map(|file| Spot::new(&file, span_in(&file.text, file.text.trim()))))
    }

    fn field_beside(&self, changelog: &str, field: &str) -> Result<Option<Spot>> {
        let Some(control) = self
            .snapshot
            .source(&text::join_path(changelog, "../control"))?
        else {
            return Ok(None);
        };
        let fields =
            text::lines_from(&control.text, 0).filter_map(|(_, line)| line.split_once(':'));
        let mut of_source = fields.take_while(|(name, _)| !name.eq_ignore_ascii_case("package"));
        let found = of_source.find(|(name, _)| name.eq_ignore_ascii_case(field));
        Ok(found.map(|(_, value)| Spot::new(&control, span_in(&control.text, value.trim()))))
    }

    /// The value of a field of the source package in `debian/control`.
    pub(super) fn control_field(&self, package: &Package, field: &str) -> Result<Option<Spot>> {
        self.field_beside(package.path(), field)
    }
}

impl Change<'_> {
    /// Whether the source's format or name is not as it was.
    pub(super) fn repackages(&self, changelog: &str) -> Result<bool> {
        let terms = |view: &View| {
            let spots = [
                view.format_beside(changelog)?,
                view.field_beside(changelog, "source")?,
            ];
            anyhow::Ok(spots.map(|spot| spot.map(|spot| spot.text().to_owned())))
        };
        Ok(terms(&self.old)? != terms(&self.new)?)
    }

    pub(super) fn surroundings(&self, facts: &Facts) -> Result<Surroundings> {
        let before = match &facts.replaced {
            Some(replaced) => Some(replaced.clone()),
            None => self.old.read(facts.new.path(), facts.new.kind)?,
        };
        let branch = self.project.branch.clone();
        Ok(Surroundings {
            now: self.new.packaging(facts.new.clone())?,
            before: before
                .map(|before| self.old.packaging(before))
                .transpose()?,
            branch: branch.and_then(|name| Some((name.clone(), branches::distribution(&name)?))),
            lost: self.lost_entry(facts)?,
            last_release_unfinished: self.last_release_unfinished(facts)?,
        })
    }

    fn last_release_unfinished(&self, facts: &Facts) -> Result<bool> {
        let is_open =
            |package: &Package| package.top().is_some_and(|top| is_unreleased(top.target));
        let Some(tip) = facts
            .tip
            .filter(|_| facts.shipping && !self.shipping && is_open(&facts.new))
        else {
            return Ok(false);
        };
        let tags = self.project.tags_of(&facts.new)?;
        match tags.nearest(tip, None)?.first() {
            Some(last) => Ok(tags.package_at(last)?.is_some_and(|last| is_open(&last))),
            None => Ok(false),
        }
    }

    /// Entries get lost at the top, where two people add theirs.
    fn lost_entry(&self, facts: &Facts) -> Result<Option<Lost>> {
        const NEAR_THE_TOP: usize = 4;
        let (new, scheme) = (&facts.new, facts.context.scheme);
        let Some((old, tip)) = facts.replaced.as_ref().zip(facts.tip) else {
            return Ok(None);
        };
        let has = |package: &Package, version: &str| {
            package.entries().any(|entry| entry.version == version)
        };
        let recent: Vec<_> = old.released_entries(scheme).take(NEAR_THE_TOP).collect();
        // What lies below the last entry that stays has only been cut off.
        let last_kept = recent.iter().rposition(|entry| has(new, entry.version));
        let mut dropped = recent[..last_kept.unwrap_or(0)].to_vec();
        dropped.retain(|entry| !has(new, entry.version));
        // A sync or a rebase brings another distribution's entries in place of one's own.
        let is_import = || {
            new.entries()
                .nth(1)
                .is_some_and(|entry| !has(old, entry.version))
        };
        if dropped.is_empty() || facts.step == Step::Merged || is_import() {
            return Ok(None);
        }
        let tags = self.project.tags_of(new)?;
        for entry in &dropped {
            for release in tags.of_version(entry.version)? {
                if self.project.repo()?.reaches(tip, release.commit)? {
                    return Ok(Some(Lost {
                        version: entry.version.to_owned(),
                        tag: Some(release.tag),
                    }));
                }
            }
        }
        // Whoever opens the next entry has finished with the last.
        let was_finished = old.top().is_some_and(|top| scheme.is_pending(top.target));
        Ok(was_finished.then(|| Lost {
            version: dropped[0].version.to_owned(),
            tag: None,
        }))
    }

    /// Asked where the new version has or lacks a revision or Ubuntu's suffix, unlike the last release.
    pub(super) fn custom(&self, facts: &Facts) -> Result<Option<Custom>> {
        const RECENT: usize = 20;
        let (new, cx) = (&facts.new, &facts.context);
        let Some((version, previous)) = new.version.as_deref().zip(cx.previous()) else {
            return Ok(None);
        };
        let shape = |version: &str| (Parts::of(version).is_native(), ubuntu::has_suffix(version));
        if shape(version) == shape(previous) {
            return Ok(None);
        }
        // Only a package that is not Debian's is uploaded to Ubuntu without the suffix.
        let is_plain_upload = |entry: Entry| {
            !ubuntu::has_suffix(entry.version)
                && cx.resolve(Some(entry.target)).distro() == Some(Distro::Ubuntu)
        };
        if ubuntu::has_suffix(previous) && new.entries().skip(1).take(RECENT).any(is_plain_upload) {
            return Ok(Some(Custom::Upload));
        }
        // Some open each entry under upstream's bare version, and complete it at the release, if ever.
        let old = facts.old.as_ref();
        let is_opened = old
            .and_then(Package::top)
            .is_some_and(|old| old.version == previous);
        let draft = match (new.entries().nth(1), facts.tip) {
            (Some(beneath), _) if cx.scheme.is_pending(beneath.target) => {
                Some(beneath.version.to_owned())
            }
            // This change completes the last entry as it opens the next.
            _ if old.is_some_and(|old| old.entries_of(previous).is_empty()) => old
                .and_then(Package::top)
                .filter(|top| Parts::of(top.version).upstream == Parts::of(previous).upstream)
                .map(|top| top.version.to_owned()),
            (_, Some(tip)) if cx.unreleased || is_opened => {
                self.project.last_draft(new, tip, cx.scheme)?
            }
            _ => None,
        };
        Ok(draft
            .filter(|draft| shape(draft) == shape(version))
            .map(|_| Custom::Draft))
    }
}
