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
pub mod tag_name;
pub mod tags;
mod view;

pub use self::detect::Profile;
pub use self::project::{Options, Project, calendar, today};
pub use self::view::View;
use crate::finding::{Listed, Place, Subject};
pub use crate::manifest::Package;
use crate::manifest::changelog;
use crate::scheme::{Prior, Scheme, is_unreleased};
use crate::text::Span;

impl Package {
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
            ..Prior::new(self.version.as_deref()?)
        })
    }

    pub fn place(&self, part: Span, other: Option<&str>, label: impl Into<String>) -> Place {
        if part.end > self.version.as_deref().map_or(0, str::len) {
            return self.version_place(label);
        }
        let spot = self.kind.locate(self, part, other);
        Place::new(&spot.source, spot.span, label)
    }

    pub fn version_place(&self, label: impl Into<String>) -> Place {
        Place::new(&self.written.source, self.written.span.clone(), label)
    }

    pub fn subject(&self) -> Subject {
        Subject {
            name: self.name.clone(),
            path: self.path().to_owned(),
            version: self.version.as_deref().map(String::from),
        }
    }

    pub fn listed(&self, profile: &Profile, previous: Option<&Package>) -> Listed {
        let upstream = self
            .ruyi()
            .and_then(|manifest| manifest.upstream_version.as_ref());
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
