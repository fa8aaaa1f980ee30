//! Packages: finding them, choosing their schemes, and what their past says.

pub mod autorelease;
pub mod branches;
pub mod build;
pub mod conventional;
mod detect;
mod ignore;
pub mod next;
pub mod past;
mod project;
mod select;
pub mod tag;
mod tag_search;
mod view;
pub mod workspace;

use std::sync::Arc;

pub use self::detect::Profile;
pub use self::project::{Options, Project, calendar, today};
pub use self::view::View;
use self::workspace::Crate;
use crate::finding::{Listed, Place, Subject};
use crate::manifest::spec::Spec;
use crate::manifest::{Format, Problem, changelog, ruyi};
use crate::scheme::{Prior, Scheme, is_unreleased};
use crate::text::{self, Source, Span};
use crate::version::rpm::DIST;

/// A manifest as one snapshot has it.
#[derive(Clone, Debug)]
pub struct Package {
    pub name: String,
    pub format: Format,
    pub source: Arc<Source>,
    /// A spec's keeps `%{?dist}`, and `%autorelease` until it is counted.
    pub version: Option<String>,
    pub problems: Vec<Problem>,
    pub content: Content,
}

#[derive(Clone, Debug)]
pub enum Content {
    Changelog,
    Spec(Arc<Spec>),
    Cargo(Box<Crate>),
    Ruyi(ruyi::Manifest),
    /// A symbolic link, which is never followed.
    Link,
}

impl Package {
    pub fn path(&self) -> &str {
        &self.source.path
    }

    /// The folder that holds the package's files.
    pub fn folder(&self) -> &str {
        let folder = text::split_path(self.path()).0;
        if self.format == Format::Changelog {
            text::split_path(folder).0
        } else {
            folder
        }
    }

    fn is_namesake(&self, other: &Self) -> bool {
        self.name == other.name && self.format == other.format
    }

    pub fn spec(&self) -> Option<&Spec> {
        if let Content::Spec(spec) = &self.content {
            Some(spec)
        } else {
            None
        }
    }

    pub fn cargo(&self) -> Option<&Crate> {
        if let Content::Cargo(krate) = &self.content {
            Some(krate)
        } else {
            None
        }
    }

    pub fn is_autorelease(&self) -> bool {
        self.spec().is_some_and(Spec::is_autorelease)
    }

    /// The changelog's entries, back to where the source package had another name.
    pub fn entries(&self) -> impl Iterator<Item = changelog::Entry<'_>> {
        let text = if matches!(self.content, Content::Changelog) {
            self.source.text.as_str()
        } else {
            ""
        };
        changelog::entries(text).take_while(|entry| entry.name == self.name)
    }

    pub fn top(&self) -> Option<changelog::Entry<'_>> {
        self.entries().next()
    }

    /// The entries that count as published in this scheme.
    pub fn released_entries(
        &self,
        scheme: &dyn Scheme,
    ) -> impl Iterator<Item = changelog::Entry<'_>> + use<'_> {
        let all = scheme.builds_every_commit();
        self.entries()
            .filter(move |entry| all || !is_unreleased(entry.target))
    }

    /// This version, as something that a later one must be above.
    pub fn prior(&self) -> Option<Prior> {
        Some(Prior {
            target: self.top().map(|top| top.target.to_owned()),
            ..Prior::new(self.version.clone()?)
        })
    }

    /// The file in which the version is written.
    pub fn version_source(&self) -> &Arc<Source> {
        self.cargo()
            .map_or(&self.source, |krate| &krate.version_source)
    }

    /// Where `part` of the version is written. A spec's is traced to where it differs from `other`.
    pub fn place(&self, part: Span, other: Option<&str>, label: impl Into<String>) -> Place {
        let within = |whole: Span| {
            whole.start.saturating_add(part.start).min(whole.end)
                ..whole.start.saturating_add(part.end).min(whole.end)
        };
        let span = match &self.content {
            Content::Changelog => self.top().map_or(0..0, |top| within(top.version_span)),
            Content::Cargo(krate) => within(krate.version_span.clone()),
            Content::Spec(spec) => {
                let version = self.version.as_deref().unwrap_or_default();
                spec.locate(
                    version,
                    if part.end > version.len() {
                        version.find(':').map_or(0, |colon| colon + 1)
                    } else {
                        part.start
                    },
                    other,
                )
            }
            Content::Ruyi(_) => {
                let name = text::split_path(self.path()).1;
                return Place::in_value(
                    self.path(),
                    name,
                    within(0..name.trim_end_matches(".toml").len()),
                    label,
                );
            }
            Content::Link => 0..self.source.text.len(),
        };
        Place::new(self.version_source(), span, label)
    }

    pub fn version_place(&self, label: impl Into<String>) -> Place {
        self.place(0..usize::MAX, None, label)
    }

    /// The version as reports give it: with an empty dist tag.
    pub fn shown_version(&self) -> Option<String> {
        self.version
            .as_ref()
            .map(|version| version.replace(DIST, ""))
    }

    pub fn subject(&self) -> Subject {
        Subject {
            name: self.name.clone(),
            path: self.path().to_owned(),
            version: self.version.clone(),
        }
    }

    pub fn listed(&self, profile: &Profile, previous: Option<&Package>) -> Listed {
        let upstream = if let Content::Ruyi(manifest) = &self.content {
            manifest.upstream_version.as_ref()
        } else {
            None
        };
        Listed {
            name: self.name.clone(),
            path: self.path().to_owned(),
            scheme: profile.scheme.name(),
            version: self.shown_version(),
            previous: previous.and_then(Package::shown_version),
            reason: profile.reason.clone(),
            upstream_version: upstream.map(|upstream| upstream.value.clone()),
        }
    }
}
