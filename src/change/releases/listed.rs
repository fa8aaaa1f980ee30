//! What a manifest says of its own releases.

use anyhow::Result;

use crate::change::{Package, View};
use crate::model::version::{Parts, Version};
use crate::model::{Context, Origin, Release, Scheme, is_unreleased};

/// The first of the uploads. But where that is a backport to another series, the target goes on from the highest version
/// of the same source that it has had, itself or from an older series.
fn last_of(mut uploads: impl Iterator<Item = Release>, cx: &Context) -> Option<Release> {
    let (mut last, target) = (uploads.next()?, cx.target());
    let rank = |it: &Release| {
        let went_to = cx.resolve(it.target.as_deref());
        went_to
            .rank()
            .filter(|_| went_to.distro() == target.distro())
    };
    let is_for_other_series = rank(&last).is_some() && rank(&last) != target.rank();
    // Where every commit is built, an imported backport is what users have.
    if !last.version.contains('~') || !is_for_other_series || cx.scheme.builds_every_commit() {
        return Some(last);
    }
    let source = Parts::of(&last.version).leading_numbers().to_owned();
    for upload in uploads.take_while(|it| Parts::of(&it.version).leading_numbers() == source) {
        let is_had = rank(&upload).is_some() && rank(&upload) <= target.rank();
        if is_had && cx.scheme.syntax().is_above(&upload.version, &last.version) {
            last = upload;
        }
    }
    Some(last)
}

impl Package {
    /// The uploads that the manifest lists, newest first.
    pub fn uploads(&self) -> impl Iterator<Item = Release> {
        self.ecosystem.uploads(self)
    }

    /// Those of them that count as published in this scheme.
    pub fn finished_uploads(&self, scheme: &dyn Scheme) -> impl Iterator<Item = Release> {
        let is_pending =
            |upload: &Release| scheme.is_pending(upload.target.as_deref().unwrap_or_default());
        self.uploads().filter(move |upload| !is_pending(upload))
    }

    /// The upload that one to the target follows.
    pub(in crate::change) fn last_upload(&self, cx: &Context) -> Option<Release> {
        last_of(self.finished_uploads(cx.scheme), cx)
    }

    /// The same for the upload of the package's own version.
    pub(in crate::change) fn upload_beneath(&self, cx: &Context) -> Option<Release> {
        let own = usize::from(!self.is_pending(cx.scheme));
        last_of(self.finished_uploads(cx.scheme).skip(own), cx)
    }

    /// Whether its version is still in preparation, so that nothing is built from it.
    pub fn is_pending(&self, scheme: &dyn Scheme) -> bool {
        self.target()
            .is_some_and(|target| scheme.is_pending(target))
    }

    /// Whether the manifest lists its uploads, and has none with this version.
    pub(in crate::change) fn lacks_upload(&self, version: &str) -> bool {
        self.target.is_some() && self.ecosystem.uploads_of(self, version).is_empty()
    }

    /// Whether it has the version of `other`, or lists that among its finished uploads.
    pub(super) fn has_reached(&self, other: &Self) -> bool {
        let is_finished = |it: &Release| !it.target.as_deref().is_some_and(is_unreleased);
        let version = other.version.as_deref().unwrap_or_default();
        self.version == other.version
            || self
                .ecosystem
                .uploads_of(self, version)
                .iter()
                .any(is_finished)
    }

    /// The lines that describe the upload of its own version.
    pub fn changes(&self) -> Option<Vec<&str>> {
        self.ecosystem.changes(self, self.version.as_deref()?)
    }

    /// Whether both have an upload of this version, and neither's lines are all among the other's.
    pub(in crate::change) fn differs_in_upload(&self, other: &Self, version: &str) -> bool {
        let [own, theirs] = [self, other].map(|it| it.ecosystem.changes(it, version));
        let is_part = |part: &[&str], whole: &[&str]| part.iter().all(|it| whole.contains(it));
        own.zip(theirs)
            .is_some_and(|(own, theirs)| !is_part(&own, &theirs) && !is_part(&theirs, &own))
    }

    /// Two branches may each release one number with the same few words, and then only the signatures differ.
    pub(in crate::change) fn differs_in_signature(&self, other: &Self, version: &str) -> bool {
        let [own, theirs] = [self, other].map(|it| it.ecosystem.signature(it, version));
        own.zip(theirs).is_some_and(|(own, theirs)| own != theirs)
    }

    /// Whether both describe the same upload, in the same words.
    pub(in crate::change) fn is_same_upload(&self, other: &Self) -> bool {
        let own = self.changes();
        self.version == other.version && own.is_some() && own == other.changes()
    }

    /// Whether its upload is that of `other`, which may still be in preparation there.
    pub(super) fn has_grown_from(&self, other: &Self) -> bool {
        match (self.changes(), other.changes()) {
            (Some(own), Some(theirs)) if self.version == other.version => {
                theirs.iter().all(|line| own.contains(line))
            }
            _ => false,
        }
    }

    /// The package's version as a release. `new` is the version that is held against it.
    pub fn as_release(&self, origin: Origin, new: &str) -> Option<Release> {
        let built = self.with_version(self.first_build());
        Some(Release {
            target: self.target().map(String::from),
            written: Some(built.written_against(new)),
            ..Release::new(built.version.as_deref()?, origin)
        })
    }

    /// What it has released by its own account: the last finished upload, or else its version.
    pub fn last_release(&self, scheme: &dyn Scheme, origin: Origin, new: &str) -> Option<Release> {
        if self.target.is_none() {
            return self.as_release(origin, new);
        }
        let last = self.finished_uploads(scheme).next()?;
        Some(Release { origin, ..last })
    }
}

impl View<'_> {
    /// Each package's version with the number that the commits supply, or why they cannot.
    pub fn counted_versions(&self, packages: &[&Package]) -> Result<Vec<Result<Option<Version>>>> {
        match packages.iter().find(|package| package.is_counted()) {
            Some(counted) => counted.ecosystem.count(self, packages),
            None => Ok(packages.iter().map(|it| Ok(it.version.clone())).collect()),
        }
    }

    pub fn counted_version(&self, package: &Package) -> Result<Option<Version>> {
        self.counted_versions(&[package])?.pop().unwrap_or(Ok(None))
    }

    /// Counts in place. Those that cannot be counted stay as they are, and the first reason is the error.
    pub fn count_all(&self, packages: &mut [Package]) -> Result<()> {
        let versions = self.counted_versions(&Vec::from_iter(packages.iter()))?;
        let mut result = Ok(());
        for (package, version) in packages.iter_mut().zip(versions) {
            match version {
                Ok(version) => package.version = version,
                Err(error) => result = result.and(Err(error)),
            }
        }
        result
    }
}
