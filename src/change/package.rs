//! A manifest as one snapshot has it.

use std::sync::Arc;

use anyhow::{Result, bail};

use super::{Choice, Ecosystem, Role};
use crate::model::manifest::Manifest;
use crate::model::toml::Located;
use crate::model::version::{Syntax, Version};
use crate::model::{Listed, Problem, Subject, Trouble};
use crate::text::{self, Source, Span, Spot};
use crate::words::say;

#[derive(Clone, Debug)]
pub struct Package {
    pub name: String,
    pub ecosystem: &'static dyn Ecosystem,
    pub source: Arc<Source>,
    /// A spec's has `%autorelease` in it until that is counted.
    pub version: Option<Version>,
    /// Where the version stands, which for one that is inherited is in another file.
    pub written: Spot,
    /// The manifest says that the package is not for publishing.
    pub private: bool,
    pub problems: Vec<Problem>,
    /// The distribution that its version goes to. A manifest that names one lists its uploads.
    pub target: Option<Located>,
    pub manifest: Manifest,
}

impl Package {
    /// With no version yet, and named after its folder.
    pub fn new(ecosystem: &'static dyn Ecosystem, source: &Arc<Source>) -> Self {
        Self {
            name: text::split_path(text::split_path(&source.path).0)
                .1
                .to_owned(),
            ecosystem,
            source: source.clone(),
            version: None,
            written: Spot::new(source, 0..0),
            private: false,
            problems: Vec::new(),
            target: None,
            manifest: Manifest::Plain,
        }
    }

    /// One whose version stands in one piece. With no name it goes by its path.
    pub fn holding(
        ecosystem: &'static dyn Ecosystem,
        source: &Arc<Source>,
        name: Option<&str>,
        version: Result<Located, Problem>,
    ) -> Self {
        let mut package = Self::new(ecosystem, source);
        package.name = name.unwrap_or(&source.path).to_owned();
        match version {
            Ok(version) => package.set_version(&version.value, Spot::new(source, version.span)),
            Err(problem) => package.problems.push(problem),
        }
        package
    }

    /// A symbolic link in a manifest's place. Its text is where it leads.
    pub fn link(ecosystem: &'static dyn Ecosystem, source: &Arc<Source>) -> Self {
        let problem = Problem::new(Trouble::Link, say!("file-is-link"), 0..source.text.len());
        Self {
            problems: vec![problem],
            ..Self::new(ecosystem, source)
        }
    }

    pub fn with_version(&self, version: Option<Version>) -> Self {
        Self {
            version,
            ..self.clone()
        }
    }

    pub fn set_version(&mut self, version: &str, written: Spot) {
        self.version = Some(Version::new(self.syntax(), version));
        self.written = written;
    }

    pub fn syntax(&self) -> Syntax {
        self.ecosystem.syntax()
    }

    /// Whether its file is one of several, each with a version of the same package.
    pub fn is_one_version(&self) -> bool {
        self.ecosystem.role() == Role::OneVersion
    }

    pub fn target(&self) -> Option<&str> {
        Some(&self.target.as_ref()?.value)
    }

    /// The version, with 1 for a number that only the commits can supply.
    pub fn first_build(&self) -> Option<Version> {
        self.ecosystem.first_build(self)
    }

    /// Whether the commits supply a number of its version, as for `%autorelease`.
    pub fn is_counted(&self) -> bool {
        self.first_build() != self.version
    }

    pub fn subject(&self) -> Subject {
        Subject {
            name: self.name.clone(),
            path: self.path().to_owned(),
            version: self.version.as_deref().map(String::from),
        }
    }

    pub fn listed(&self, scheme: &Choice, previous: Option<&Self>) -> Listed {
        Listed {
            name: self.name.clone(),
            path: self.path().to_owned(),
            scheme: scheme.value.name(),
            version: self.shown_version(),
            previous: previous.and_then(Self::shown_version),
            reason: Some(scheme.evidence.clone()),
            upstream_version: self.ecosystem.stated_upstream(self),
            beliefs: None,
            copies: None,
        }
    }

    pub fn has(&self, trouble: Trouble) -> bool {
        self.problems
            .iter()
            .any(|problem| problem.trouble == trouble)
    }

    pub fn path(&self) -> &str {
        &self.source.path
    }

    pub fn folder(&self) -> &str {
        self.ecosystem.folder(self.path())
    }

    pub fn is_same_package(&self, other: &Self) -> bool {
        self.ecosystem == other.ecosystem
            && (self.name == other.name || self.ecosystem.is_renamed(self, other))
    }

    pub fn spot(&self, span: Span) -> Spot {
        Spot::new(&self.source, span)
    }

    pub fn written_against(&self, other: &str) -> Spot {
        self.ecosystem.written_against(self, other)
    }

    pub fn shown_version(&self) -> Option<String> {
        self.version.as_ref().map(Version::shown)
    }

    /// The version, or why there is none to work from.
    pub fn valid_version(&self) -> Result<&Version> {
        let at = |spot: &Spot| format!("{}:{}", spot.source.path, spot.line());
        if let Some(problem) = self
            .problems
            .iter()
            .find(|problem| !problem.trouble.leaves_version())
        {
            let place = at(&self.spot(problem.span.clone()));
            bail!(say!("at-place", place, problem = problem.message));
        }
        let Some(version) = &self.version else {
            bail!(say!("package-without-version", path = self.path()));
        };
        if let Err(malformed) = version.validate() {
            bail!(say!(
                "version-not-valid",
                place = at(&self.written),
                cause = malformed.reason
            ));
        }
        Ok(version)
    }
}
