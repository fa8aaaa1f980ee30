//! Puts a version in a manifest, and in the files that must follow it.

use anyhow::{Context, Result, anyhow, bail};

use super::Draft;
use crate::manifest::spec::edit;
use crate::manifest::{Format, cargo};
use crate::package::{Content, Package, View};
use crate::text::{self, regex};
use crate::version::semver::{self, Version};

/// The spec's text with this version. `pin` writes the release as given, even over `%autorelease`.
pub(super) fn spec_with(package: &Package, version: &str, pin: bool) -> Result<String> {
    edit::set_version(&package.source.text, version, pin).map_err(|tag| {
        anyhow!(
            "{}: `{tag}` is computed by macros in a way that cannot be edited; set {version} by hand",
            package.path()
        )
    })
}

impl Draft {
    pub fn set_version(
        &mut self,
        view: &View,
        package: &Package,
        version: &str,
        pin: bool,
    ) -> Result<()> {
        let source = &package.source;
        match &package.content {
            Content::Changelog => self.edit(
                source,
                package
                    .top()
                    .context("the changelog has no entry")?
                    .version_span,
                version,
            ),
            Content::Spec(_) => self.edit(
                source,
                0..source.text.len(),
                spec_with(package, version, pin)?,
            ),
            Content::Cargo(_) => self.set_crate_version(view, package, version)?,
            Content::Ruyi(_) => bail!(
                "{}: a RuyiSDK manifest has its version in its name; rename it",
                package.path()
            ),
            Content::Link => bail!(
                "{} is a symbolic link, which is never written through",
                package.path()
            ),
        }
        Ok(())
    }

    /// Sets the version of the crate and of all that inherit it, in the lock file, and in the
    /// requirements of the crates that depend on them by path.
    fn set_crate_version(&mut self, view: &View, package: &Package, version: &str) -> Result<()> {
        let krate = package.cargo().context("it is no crate")?;
        self.edit(&krate.version_source, krate.version_span.clone(), version);
        let paths = view
            .snapshot
            .files("", true, &|path| Format::of(path) == Some(Format::Cargo))?;
        let mut moved = view.packages(&paths)?;
        moved.retain(|other| {
            other.cargo().is_some_and(|other| {
                other.version_source.path == krate.version_source.path
                    && other.version_span == krate.version_span
            })
        });
        moved.push(package.clone());
        let parsed =
            semver::read(version).with_context(|| format!("{version} is no semantic version"))?;
        let mut holders = moved.clone();
        for path in &paths {
            let Some(source) = view.snapshot.source(path)? else {
                continue;
            };
            let manifest = cargo::read(&source.text);
            let shared = manifest
                .workspace
                .iter()
                .flat_map(|workspace| &workspace.dependencies);
            for dependency in manifest.dependencies.iter().chain(shared) {
                let folder = dependency
                    .path
                    .as_ref()
                    .map(|to| text::join_path(text::split_path(path).0, to));
                let Some(target) = moved
                    .iter()
                    .find(|moved| Some(moved.folder()) == folder.as_deref())
                else {
                    continue;
                };
                // A crate outside the workspace has a lock file of its own.
                holders.extend(view.read(path, Format::Cargo)?);
                if let Some(requirement) = &dependency.requirement
                    && let Some(followed) = follow(
                        &requirement.value,
                        target.version.as_deref().unwrap_or_default(),
                        &parsed,
                    )
                {
                    self.edit(&source, requirement.span.clone(), followed);
                }
            }
        }
        let mut locks = holders
            .iter()
            .filter_map(|holder| view.lock_of(holder).transpose())
            .collect::<Result<Vec<_>>>()?;
        locks.sort_by(|a, b| a.path.cmp(&b.path));
        locks.dedup_by(|a, b| a.path == b.path);
        for (lock, krate) in locks
            .iter()
            .flat_map(|lock| moved.iter().map(move |krate| (lock, krate)))
        {
            let mut locked = cargo::locked(&lock.text, &krate.name);
            let alone = locked.len() == 1;
            locked.retain(|locked| alone || Some(&locked.value) == krate.version.as_ref());
            for locked in locked {
                self.edit(lock, locked.span, version);
                // Where two crates share a name, dependency lists add the version.
                let mention = format!("\"{} {}\"", krate.name, locked.value);
                for (at, _) in lock.text.match_indices(&mention) {
                    self.edit(
                        lock,
                        at..at + mention.len(),
                        format!("\"{} {version}\"", krate.name),
                    );
                }
            }
        }
        Ok(())
    }
}

/// A requirement for the new version: one that named the old version exactly, or no longer fits.
fn follow(requirement: &str, old: &str, new: &Version) -> Option<String> {
    let bare = Version {
        build: semver::BuildMetadata::EMPTY,
        ..new.clone()
    };
    let fits = ::semver::VersionReq::parse(requirement).is_ok_and(|parsed| parsed.matches(new));
    match regex!(r"^(\s*[=^~]?\s*)(\d[^,*\s]*)\s*$").captures(requirement) {
        Some(simple) => (!fits || Some(&simple[2]) == old.split('+').next())
            .then(|| format!("{}{bare}", &simple[1])),
        None => (!fits).then(|| bare.to_string()),
    }
}
