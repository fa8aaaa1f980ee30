//! The next version, written into the files.

mod changelog;
mod changes;
mod spec;
mod together;

use anyhow::{Result, ensure};
use jiff::ZonedDateTime;

use crate::facts::{Asked, Upload};
use crate::manifest::changelog::Changelog;
use crate::manifest::{Draft, NewVersion, Purpose, ruyi};
use crate::scheme::Request;
use crate::text;
use crate::words::{Phrase, say};

pub struct Bump<'a> {
    pub upload: &'a Upload<'a>,
    pub request: &'a Request,
    pub asked: &'a Asked,
    pub version: &'a str,
    pub messages: &'a [String],
}

impl Bump<'_> {
    /// Adds the package's edits, and gives what is left for the packager to do.
    pub fn add_to(&self, draft: &mut Draft) -> Result<Vec<Phrase>> {
        let (package, mut left) = (self.upload.package, Vec::new());
        if package.is(&Changelog) {
            self.changelog(draft)?;
        } else if package.spec().is_some() {
            left = self.spec(draft)?;
        } else {
            if !self.messages.is_empty() {
                left.push(say!("message-has-no-place", path = package.path()));
            }
            match package.ruyi() {
                Some(manifest) => self.copy_manifest(manifest, draft)?,
                None => {
                    let change = NewVersion {
                        package,
                        version: self.version,
                        purpose: Purpose::Commit,
                    };
                    package.kind.write(&[change], self.upload.view, draft)?;
                }
            }
        }
        Ok(left)
    }

    /// Where the package's manifest is after the bump.
    pub fn path(&self) -> String {
        let package = self.upload.package;
        match package.ruyi() {
            Some(_) => format!("{}/{}.toml", package.folder(), self.version),
            None => package.path().to_owned(),
        }
    }

    fn copy_manifest(&self, manifest: &ruyi::Manifest, draft: &mut Draft) -> Result<()> {
        let path = self.path();
        ensure!(
            self.upload.view.snapshot.read(&path)?.is_none(),
            say!("file-exists", path)
        );
        let upstream = manifest
            .upstream_version
            .as_ref()
            .zip(self.request.to.clone());
        let edits = Vec::from_iter(upstream.map(|(old, new)| (old.span.clone(), new)));
        draft.create(
            &path,
            text::replace(&self.upload.package.source.text, edits),
        );
        Ok(())
    }

    fn now(&self) -> Result<ZonedDateTime> {
        let now = ZonedDateTime::now();
        Ok(match self.asked.date {
            Some(date) => now.with().date(date).build()?,
            None => now,
        })
    }
}
