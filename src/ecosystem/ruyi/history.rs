//! A RuyiSDK package is a set of versions, one file each. They compete within one upstream version.

use anyhow::Result;

use super::read::Location;
use super::{RuyiManifest, scheme};
use crate::change::Package;
use crate::change::ecosystem::{Read, Recall};
use crate::change::releases::History;
use crate::model::{Origin, Release};

impl Recall for RuyiManifest {
    fn rivals(&self, history: &History, version: &str) -> Result<Vec<Release>> {
        let mut releases = Vec::new();
        for (position, view) in history.earlier.iter().enumerate() {
            for path in view
                .snapshot
                .files_in(history.after.folder(), &|path| RuyiManifest.claims(path))?
            {
                let Some(rival) = Location::of(&path) else {
                    continue;
                };
                // A plain version hides a repack only while it is there; a datestamp stays on users' systems.
                let replaced = position == 0
                    && !rival.version.contains("ruyi")
                    && history.new.snapshot.read(&path)?.is_none();
                let is_rival = scheme::upstream_of(rival.version) == scheme::upstream_of(version)
                    || scheme::ends_builds_of(version, rival.version);
                if is_rival
                    && !replaced
                    && let Some(rival) = view.read(&path, &RuyiManifest)?
                    && !repacks_older(history.after, &rival)
                {
                    releases.extend(rival.as_release(Origin::Index, version));
                }
            }
        }
        Ok(releases)
    }
}

/// The repack of 4.0.0 has the number of 4.0.1, and lies below that on purpose.
fn repacks_older(new: &Package, rival: &Package) -> bool {
    let stated = |it: &Package| Some(it.ruyi()?.upstream_version.as_ref()?.value.clone());
    let own = new.version.as_deref().unwrap_or_default();
    scheme::is_stamped(own)
        && rival.version.as_deref() == Some(scheme::upstream_of(own))
        && stated(new)
            .zip(stated(rival))
            .is_some_and(|(own, theirs)| own != theirs)
}
