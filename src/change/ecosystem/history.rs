//! What an ecosystem knows of a package's earlier versions: from its manifest, from the commits, and
//! from an archive's answer.

use anyhow::Result;

use crate::archive::{Answer, PackageFormat};
use crate::change::releases::{Holding, Holdings};
use crate::change::{History, Package, Step, View};
use crate::model::version::Version;
use crate::model::{Context, Evidence, Release, Scheme};

/// How sure it is that another upload has taken the place of the one on top of a log.
pub enum Replacement {
    /// It has another signer, and none of the same lines.
    Certain,
    /// It has none of the same lines. Until an entry is out, its author may write it anew.
    BySameSigner,
    /// It has another signer, and some of the same lines.
    IfShipped,
}

pub trait Recall {
    /// What the change does to the version.
    fn step(&self, old: &Package, new: &Package, _scheme: &dyn Scheme) -> Step {
        if old.version == new.version {
            Step::Kept
        } else {
            Step::Changed
        }
    }

    /// The version, with 1 for a number that only the commits can supply.
    fn first_build(&self, package: &Package) -> Option<Version> {
        package.version.clone()
    }

    /// Each package's version with the number that the commits supply, or why they cannot.
    fn count(&self, _view: &View, packages: &[&Package]) -> Result<Vec<Result<Option<Version>>>> {
        Ok(packages.iter().map(|it| Ok(it.version.clone())).collect())
    }

    /// The uploads that the manifest lists, newest first. The first is that of its own version.
    fn uploads<'p>(&self, _package: &'p Package) -> Box<dyn Iterator<Item = Release> + 'p> {
        Box::new(std::iter::empty())
    }

    /// Those of them that have this version. A long list is searched, not read.
    fn uploads_of(&self, _package: &Package, _version: &str) -> Vec<Release> {
        Vec::new()
    }

    /// Those of them that have this version under another epoch.
    fn under_other_epochs(&self, _package: &Package, _version: &str) -> Vec<Release> {
        Vec::new()
    }

    /// The lines that describe the last upload of this version.
    fn changes<'p>(&self, _package: &'p Package, _version: &str) -> Option<Vec<&'p str>> {
        None
    }

    /// Who signed the last upload of this version, and when.
    fn signature<'p>(&self, _package: &'p Package, _version: &str) -> Option<&'p str> {
        None
    }

    /// Where the new log has another entry for the old one's version: whether the text shows them to be two uploads.
    fn replacement(&self, _old: &Package, _new: &Package) -> Option<Replacement> {
        None
    }

    /// Whether the newest entries of a log are gone, so that an older one is on top.
    fn drops_entries(&self, _old: &Package, _new: &Package) -> bool {
        false
    }

    /// Whether an edit has changed the version, and its log has no entry for that yet.
    fn awaits_entry(&self, _old: &Package, _new: &Package) -> bool {
        false
    }

    /// Whether `old` marks the place of a package that it lacks as one that was retired.
    fn was_retired(&self, _old: &View, _package: &Package) -> Result<bool> {
        Ok(false)
    }

    /// For a package whose version is unknown: one with as much of it as a rebuild needs.
    fn for_rebuild(&self, _package: &Package) -> Option<Package> {
        None
    }

    /// An earlier version that says nothing about order, but whose faults are history.
    fn precedent(&self, _package: &Package) -> Option<String> {
        None
    }

    /// The other manifests of the package that `version` must be above.
    fn rivals(&self, _history: &History, _version: &str) -> Result<Vec<Release>> {
        Ok(Vec::new())
    }

    /// Whether the build takes the version from a tag, whatever the manifest says.
    fn is_numbered_by_tag(&self, _view: &View, _package: &Package, _tagged: &str) -> Result<bool> {
        Ok(false)
    }

    fn published_as(&self, _package: &Package) -> Option<PackageFormat> {
        None
    }

    /// The version of a build, as the manifest would write it.
    fn as_written(&self, _package: &Package, built: &str) -> String {
        built.to_owned()
    }

    /// Whether a published version's files lie where those of the package's next build would.
    fn shares_pool(&self, _holdings: &Holdings, _holding: &Holding) -> bool {
        true
    }

    /// Adds what an archive's answer means for an upload to the context's target. A registry takes
    /// backports, so there a version only has to be free.
    fn add_published(
        &self,
        _holdings: &Holdings,
        _answer: &Answer,
        _cx: &mut Context,
        _doubt: Option<&Evidence>,
    ) {
    }
}
