//! A manifest as one snapshot has it.

use std::any::Any;
use std::sync::Arc;

use anyhow::{Result, bail};

use super::{Kind, Problem, Trouble};
use crate::text::{self, Source, Span, Spot};
use crate::version::Version;
use crate::words::say;

#[derive(Clone, Debug)]
pub struct Package {
    pub name: String,
    pub kind: &'static dyn Kind,
    pub source: Arc<Source>,
    /// A spec's has `%autorelease` in it until that is counted.
    pub version: Option<Version>,
    /// Where the version stands, which for one that is inherited is in another file.
    pub written: Spot,
    /// The manifest says that the package is not for publishing.
    pub private: bool,
    pub problems: Vec<Problem>,
    /// What only its kind knows about.
    details: Option<Arc<dyn Any + Send + Sync>>,
}

impl Package {
    /// With no version yet, and named after its file or folder.
    pub fn new(kind: &'static dyn Kind, source: &Arc<Source>) -> Self {
        let (folder, file) = text::split_path(&source.path);
        let name = file
            .strip_suffix(".spec")
            .unwrap_or(text::split_path(folder).1);
        Self {
            name: name.to_owned(),
            kind,
            source: source.clone(),
            version: None,
            written: Spot::new(source, 0..0),
            private: false,
            problems: Vec::new(),
            details: None,
        }
    }

    /// A symbolic link in a manifest's place. Its text is where it leads.
    pub fn link(kind: &'static dyn Kind, source: &Arc<Source>) -> Self {
        let problem = Problem::new(Trouble::Link, say!("file-is-link"), 0..source.text.len());
        Self {
            problems: vec![problem],
            ..Self::new(kind, source)
        }
    }

    pub fn with_version(&self, version: Option<Version>) -> Self {
        Self {
            version,
            ..self.clone()
        }
    }

    pub(super) fn with_details(self, details: impl Any + Send + Sync) -> Self {
        Self {
            details: Some(Arc::new(details)),
            ..self
        }
    }

    pub(super) fn details<T: Any>(&self) -> Option<&T> {
        self.details.as_ref()?.downcast_ref()
    }

    pub(super) fn set_version(&mut self, version: &str, written: Spot) {
        self.version = Some(Version::new(self.kind.syntax(), version));
        self.written = written;
    }

    pub fn is(&self, kind: &dyn Kind) -> bool {
        self.kind.name() == kind.name()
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
        self.kind.folder(self.path())
    }

    pub fn is_namesake(&self, other: &Self) -> bool {
        self.name == other.name && self.is(other.kind)
    }

    pub fn spot(&self, span: Span) -> Spot {
        Spot::new(&self.source, span)
    }

    /// Where the version stands. Of one that is made of several tags, this is where it first
    /// differs from `other`.
    pub fn written_against(&self, other: &str) -> Spot {
        let part = self
            .version
            .as_ref()
            .and_then(|own| own.syntax.deciding_part(own, other));
        match part {
            Some((_, part)) if self.spec().is_some() => self.kind.locate(self, part, Some(other)),
            _ => self.written.clone(),
        }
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
