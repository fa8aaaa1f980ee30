//! `Cargo.toml`, with the workspace and the lock file that go with it.

mod edit;
mod left_behind;
mod links;
mod locks;
pub mod read;
mod rules;

use anyhow::Result;

use super::semver;
use crate::archive::PackageFormat;
use crate::change::ecosystem::{Believe, Propose, Read, Recall};
use crate::change::{Choice, Package, Upload, View};
use crate::model::{Belief, Context, Request, Scheme};
use crate::words::say;

pub struct CargoToml;

impl Believe for CargoToml {
    fn schemes(&self) -> &'static [&'static dyn Scheme] {
        semver::SCHEMES
    }

    fn detect(&self, _: &View, _: &Package, _: Option<&Package>) -> Result<Choice> {
        Ok(Belief::new(
            &semver::PLAIN,
            say!("scheme-from-kind", kind = self.name()),
        ))
    }
}

impl Recall for CargoToml {
    fn published_as(&self, package: &Package) -> Option<PackageFormat> {
        (package.cargo().is_some() && !package.private).then_some(PackageFormat::Crate)
    }
}

impl Propose for CargoToml {
    /// A crate's metadata names what it wraps, as in `+spec-1.1.0`, and a step of its own leaves that.
    fn candidate(
        &self,
        upload: &Upload,
        request: &Request,
        cx: &Context,
    ) -> Result<Option<String>> {
        let is_named = request.to.is_some() && request.label().is_none();
        match upload.current.split_once('+') {
            Some((_, metadata)) if !is_named && !cx.scheme.is(&semver::STRICT) => Ok(Some(
                format!("{}+{metadata}", cx.step(&upload.current, request)?),
            )),
            _ => Ok(None),
        }
    }
}
