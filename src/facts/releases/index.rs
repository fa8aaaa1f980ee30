//! A RuyiSDK package is a set of versions, one file each. They compete within one upstream version.

use anyhow::Result;

use super::{Past, Source};
use crate::manifest::Kind;
use crate::manifest::ruyi::{Location, RuyiManifest};
use crate::scheme::{Origin, Release, ruyi};

pub(super) struct RuyiIndex;

impl Source for RuyiIndex {
    fn releases(&self, past: &Past, version: &str) -> Result<Vec<Release>> {
        let mut releases = Vec::new();
        if past.after.ruyi().is_none() {
            return Ok(releases);
        }
        for (position, view) in past.earlier.iter().enumerate() {
            for path in view
                .snapshot
                .files_in(past.after.folder(), &|path| RuyiManifest.claims(path))?
            {
                let Some(rival) = Location::of(&path) else {
                    continue;
                };
                // A plain version hides a repack only while it is there; a datestamp stays on users' systems.
                let replaced = position == 0
                    && !rival.version.contains("ruyi")
                    && past.new.snapshot.read(&path)?.is_none();
                if ruyi::upstream_of(rival.version) == ruyi::upstream_of(version) && !replaced {
                    let rival = view.read(&path, &RuyiManifest)?;
                    releases
                        .extend(rival.and_then(|rival| rival.as_release(Origin::Index, version)));
                }
            }
        }
        Ok(releases)
    }
}
