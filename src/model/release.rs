//! A version that exists already, and what is known of it.

use std::sync::Arc;

use super::version::{Parts, Syntax};
use super::{Publication, Signer};
use crate::text::Spot;

#[derive(Clone, Debug)]
pub struct Release {
    pub version: String,
    /// The distribution that it was uploaded to.
    pub target: Option<String>,
    pub signer: Signer,
    pub origin: Origin,
    pub constraint: Constraint,
    pub shipped: Shipped,
    pub written: Option<Spot>,
    /// The new version's manifest is that of this release, byte for byte.
    pub is_taken_over: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The package before the change, or a version from the command line.
    Before,
    /// An older entry of the same changelog.
    Entry,
    /// The entry that was on top of a spec's `%changelog`.
    Log,
    /// Another manifest of the same RuyiSDK package.
    Index,
    Tag(String),
    Branch(String),
    Archive(Arc<Publication>),
}

impl Syntax {
    /// Whether an archive takes the files of both versions for the same. Their names have no epoch, and a
    /// registry disregards build metadata.
    pub fn has_same_files(self, a: &str, b: &str) -> bool {
        let [a, b] = [a, b].map(|version| match self {
            Self::SemVer | Self::Maven => version,
            _ => &version[Parts::of(version).upstream_span().start..],
        });
        self.compare(a, b).is_some_and(|order| order.is_eq())
    }
}

/// What a release means for a new version.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constraint {
    /// The new one must be above it.
    Floor,
    /// As a floor, and the changelog no longer has its entry or never had it, so no move to another
    /// series makes a fall milder.
    Lost,
    /// The new one must only differ from it.
    Taken,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shipped {
    Yes(Proof),
    No(Unshipped),
    /// This lowers nothing.
    Unknown,
}

/// Evidence that a version has shipped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Proof {
    Archive,
    Tag(String),
    /// It is on this default or release branch, in a scheme that builds every commit.
    Branch(String),
}

impl Shipped {
    pub fn is_yes(&self) -> bool {
        matches!(self, Self::Yes(_))
    }
}

/// Evidence that a version never shipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unshipped {
    /// It is `UNRELEASED` or ends in `-dev` or `-SNAPSHOT`, and has no tag.
    InDevelopment,
    /// The package is not for publishing, and it has no tag.
    Private,
    /// The package's releases are tagged, and it is not.
    Untagged,
    /// Its tag came after the change, for a later use of the same number.
    TaggedLater,
    /// No default or release branch of a remote has had it.
    NotMerged,
    /// It may be another line's release, but this release branch has it only by commits that are not pushed.
    NotOnThisLine,
    /// The archives hold nothing as high. They keep no history, so it may have been removed.
    NotPublished,
}

impl Release {
    pub fn is_published(&self) -> bool {
        matches!(self.origin, Origin::Archive(_))
    }

    /// One that has shipped with this tag.
    pub fn tagged(version: impl Into<String>, tag: &str) -> Self {
        Self {
            shipped: Shipped::Yes(Proof::Tag(tag.to_owned())),
            ..Self::new(version, Origin::Tag(tag.to_owned()))
        }
    }

    pub fn new(version: impl Into<String>, origin: Origin) -> Self {
        Self {
            version: version.into(),
            target: None,
            signer: Signer::Unknown,
            origin,
            constraint: Constraint::Floor,
            shipped: Shipped::Unknown,
            written: None,
            is_taken_over: false,
        }
    }
}
