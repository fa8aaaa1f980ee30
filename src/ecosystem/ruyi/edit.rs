//! A new version is a new file, made from the last one.

use anyhow::{Result, bail, ensure};

use super::RuyiManifest;
use super::mapping::Mapping;
use super::read::manifests;
use super::scheme::{date_of, is_stamped, upstream_of, without_name};
use crate::change::ecosystem::Edit;
use crate::change::{Bump, NewVersion, Package, View};
use crate::model::Draft;
use crate::model::version::strip_v;
use crate::text::{Span, regex, span_in};
use crate::words::{Phrase, say};

impl Edit for RuyiManifest {
    fn ensure_editable(&self, package: &Package) -> Result<()> {
        bail!(say!("version-in-file-name", path = package.path()))
    }

    fn write(&self, changes: &[NewVersion], _: &View, _: &mut Draft) -> Result<()> {
        changes
            .iter()
            .try_for_each(|change| self.ensure_editable(change.package))
    }

    fn bump(&self, bump: &Bump, draft: &mut Draft) -> Result<Vec<Phrase>> {
        let package = bump.upload.package;
        let path = self.path_for(package, bump.version);
        ensure!(
            bump.upload.view.snapshot.read(&path)?.is_none(),
            say!("file-exists", path)
        );
        // A version of an older line starts from that line's last manifest.
        let all = manifests(bump.upload.view, package.folder())?;
        let is_below = |it: &&Package| {
            it.version
                .as_ref()
                .is_some_and(|own| !own.is_above(bump.version))
        };
        // A repack of `1.2.0` has the next patch number, or else its own.
        let is_repacked = |it: &&Package| {
            let own = it.version.as_deref().unwrap_or_default();
            is_stamped(bump.version) && own == upstream_of(bump.version) && own.ends_with(".0")
        };
        let package = all
            .iter()
            .find(is_repacked)
            .or(all.iter().find(is_below))
            .unwrap_or(package);
        let stated = package
            .ruyi()
            .and_then(|release| release.upstream_version.as_ref());
        // A datestamp after a version without one marks new files, and no new version of upstream's.
        let own = package.version.as_deref().unwrap_or_default();
        let is_repack =
            |to: &&str| is_stamped(to) && (!is_stamped(own) || upstream_of(to) == upstream_of(own));
        let to = bump.request.to.as_deref().filter(|to| !is_repack(to));
        let upstream = to.map(|to| if is_stamped(to) { upstream_of(to) } else { to });
        // Build metadata is upstream's only where it was so before.
        let adds_metadata = own.contains('+') && stated.is_some_and(|it| !it.value.contains('+'));
        let upstream = upstream.map(|it| match it.split_once('+') {
            Some((plain, _)) if adds_metadata => plain,
            _ => it,
        });
        let is_mapped = Mapping::of(package).is_some_and(|it| it != Mapping::Plain);
        let is_upstreams_unknown = is_mapped && to == Some(bump.version);
        let mut edits = Vec::new();
        if let Some(new) = upstream {
            let own = upstream_of(own);
            // A date is the minor number of the package's version.
            let date = own.split('.').nth(1).filter(|minor| minor.len() == 8);
            let old = stated.map_or(date.unwrap_or(own), |it| &it.value);
            let places =
                in_description(&package.source.text, old).filter(|_| !is_upstreams_unknown);
            // `desc` may set a closing word apart, as in `15.1 RELEASE` for `15.2-RELEASE`.
            let bare = if without_name(old) == strip_v(old) {
                without_name(new)
            } else {
                new
            };
            let shown = |span: &Span| match bare.rsplit_once('-') {
                Some((numbers, word))
                    if package.source.text[span.end..].starts_with(&format!(" {word}")) =>
                {
                    strip_v(numbers)
                }
                _ => strip_v(bare),
            };
            edits.extend(places.map(|span| (span.clone(), shown(&span).to_owned())));
            // Upstream may write `1.3` for the package's 1.3.0.
            let short = old
                .strip_suffix(".0")
                .filter(|_| stated.is_none() && !is_upstreams_unknown);
            let places = short
                .into_iter()
                .flat_map(|old| in_description(&package.source.text, old));
            edits.extend(places.map(|span| (span, strip_v(new).to_owned())));
            edits.extend(stated.map(|old| (old.span.clone(), new.to_owned())));
        }
        if let (Some(old), Some(new)) = (date_of(own), date_of(bump.version)) {
            let places = in_description(&package.source.text, old);
            let places =
                Vec::from_iter(places.filter(|span| edits.iter().all(|(done, _)| done != span)));
            edits.extend(places.into_iter().map(|span| (span, new.to_owned())));
        }
        // A slug names one manifest in the whole index.
        let slug = regex!(r"(?m)^slug\s*=.*\n").find(&package.source.text);
        edits.extend(slug.map(|line| (line.range(), String::new())));
        draft.create(&path, package.source.edited(edits).bytes());
        let mut left = Vec::from_iter(bump.unused_message());
        left.extend(slug.map(|_| say!("ruyi-slug-left-out", path)));
        if is_upstreams_unknown && stated.is_some() {
            left.push(say!("ruyi-upstream-unknown", path));
        }
        Ok(left)
    }

    fn path_for(&self, package: &Package, version: &str) -> String {
        format!("{}/{version}.toml", package.folder())
    }
}

/// Where `desc` names upstream's version, as a word of its own. A small number may be anything.
fn in_description(text: &str, version: &str) -> impl Iterator<Item = Span> {
    let line = regex!(r"(?m)^desc\s*=.*")
        .find(text)
        .map_or("", |it| it.as_str());
    let words = line.split([' ', '"', '(', ')', ',']).map(strip_v);
    words
        .filter(move |word| *word == strip_v(version) && word.len() > 2)
        .map(|word| span_in(text, word))
}
