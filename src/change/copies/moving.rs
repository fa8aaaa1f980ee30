//! The edits that move a package's copies to a new version.

use std::collections::BTreeSet;

use anyhow::Result;

use super::{Copy, Lag, Search};
use crate::change::{NewVersion, Package, Purpose, View};
use crate::git::Id;
use crate::model::version::copied::Upstream;
use crate::model::version::rpm::DIST;
use crate::model::version::semver::SNAPSHOT;
use crate::model::version::{Parts, Version, number};
use crate::model::{Context, Draft, Kind, Request, Scheme, today, upstream};
use crate::text::{Spot, regex};
use crate::words::{Phrase, say};

/// The `2` of `1.0-2`, in a line that repeats the whole version.
fn revision_after(place: &Spot) -> Option<Spot> {
    let rest = place.source.text[place.span.end..].strip_prefix('-')?;
    let (start, digits) = (place.span.end + 1, number::split_leading(rest).0);
    (!digits.is_empty()).then(|| Spot::new(&place.source, start..start + digits.len()))
}

/// The `ubuntu2` of a native `3.1ubuntu2`, which a copy of the whole version has too.
fn native_suffix(version: &str) -> Option<&str> {
    let parts = Parts::of(version);
    let has_one = parts.is_native() && !upstream::is_prerelease(parts.upstream);
    has_one.then(|| &parts.upstream[parts.leading_numbers().len()..])
}

impl View<'_> {
    /// Adds the edits that move the package's copies to a new version, and gives what is left to do.
    pub fn move_copies(
        &self,
        package: &Package,
        scheme: &dyn Scheme,
        version: &str,
        draft: &mut Draft,
    ) -> Result<Vec<Phrase>> {
        let new = Upstream::of(&Version::new(package.syntax(), version));
        let (Some(new), Some(tip)) = (new, self.snapshot.commit) else {
            return Ok(Vec::new());
        };
        let committed = self
            .project
            .at(Some(tip))?
            .read(package.path(), package.ecosystem)?;
        let count = |version: &str| {
            Some(
                number::split_leading(Parts::of(version).revision?)
                    .0
                    .to_owned(),
            )
        };
        let old = committed.as_ref().and_then(|it| it.version.as_deref());
        let counts = old
            .and_then(count)
            .zip(count(version))
            .filter(|_| package.syntax().is_packaging());
        let suffixes = old
            .and_then(native_suffix)
            .map(String::from)
            .zip(native_suffix(version));
        let suffixes = suffixes.filter(|_| package.target.is_some());
        let Some(old) = committed.and_then(|it| it.finished_upstream(scheme)) else {
            return Ok(Vec::new());
        };
        let search = Search {
            package,
            scheme,
            tip,
            known: &[],
        };
        let written = package.version.as_ref().and_then(Upstream::of);
        if let Some(dropped) = written.filter(|it| *it != old && *it != new) {
            self.take_back(search, &dropped, Some(&new).filter(|it| **it != old), draft)?;
        }
        if let Some((was, suffix)) =
            suffixes.filter(|(was, suffix)| !was.is_empty() && was != suffix)
        {
            self.move_suffixes(search, &was, suffix, draft)?;
        }
        if old == new {
            return Ok(Vec::new());
        }
        self.move_copies_after(tip, package, scheme, &new, counts, draft)
    }

    /// Replaces the suffix in each copy that has it after its numbers.
    fn move_suffixes(&self, search: Search, old: &str, new: &str, draft: &mut Draft) -> Result<()> {
        for copy in &self.copies(search, None)?.all {
            if !copy.is_writable() {
                continue;
            }
            for Spot { source, span } in &copy.places {
                let after = source.text[span.end..].strip_prefix(old);
                if after.is_some_and(|rest| !regex!(r"^\.?\d").is_match(rest)) {
                    draft.replace(&Spot::new(source, span.end..span.end + old.len()), new);
                }
            }
        }
        Ok(())
    }

    /// The copies that moved to a version which is now dropped go back to the last release, unless `new` moves them.
    fn take_back(
        &self,
        search: Search,
        dropped: &Upstream,
        new: Option<&Upstream>,
        draft: &mut Draft,
    ) -> Result<()> {
        let mut moving = Vec::new();
        if new.is_some() {
            moving.extend(self.copies(search, new)?.all.iter().map(Copy::place));
        }
        for copy in &self.copies(search, Some(dropped))?.all {
            if moving.contains(&copy.place()) || !copy.is_writable() {
                continue;
            }
            let (dropped, last) = (copy.form_of(dropped), &copy.moved_to[0]);
            for place in copy
                .places
                .iter()
                .filter(|it| dropped.is_held_by(it.text()))
            {
                draft.replace(place, last.in_place_of(&dropped, place.text(), &copy.style));
            }
        }
        Ok(())
    }

    /// Adds the edits that move the copies which the committed version has left behind.
    pub fn mend_copies(
        &self,
        package: &Package,
        scheme: &dyn Scheme,
        draft: &mut Draft,
    ) -> Result<()> {
        if let Some((new, head)) = package.finished_upstream(scheme).zip(self.snapshot.commit)
            && let Some(committed) = self
                .project
                .at(Some(head))?
                .read(package.path(), package.ecosystem)?
            && committed.finished_upstream(scheme).as_ref() == Some(&new)
            && let Some(before) = self.project.before_version_of(package, scheme, head)?
        {
            self.move_copies_after(before, package, scheme, &new, None, draft)?;
        }
        Ok(())
    }

    /// The history of `tip` has the releases before `new`. `counts` are the old revision's and the new one's.
    fn move_copies_after(
        &self,
        tip: Id,
        package: &Package,
        scheme: &dyn Scheme,
        new: &Upstream,
        counts: Option<(String, String)>,
        draft: &mut Draft,
    ) -> Result<Vec<Phrase>> {
        let search = Search {
            package,
            scheme,
            tip,
            known: &[],
        };
        let copies = self.copies(search, Some(new))?;
        let mut left = Vec::from_iter(copies.is_cut.then(|| say!("copies-not-looked-for")));
        // A snapshot is no release of any kind.
        if new.is_prerelease() && !new.to_string().ends_with(SNAPSHOT) {
            let moving = Vec::from_iter(copies.all.iter().map(Copy::place));
            let all = self.copies(search, None)?;
            let waiting = all.all.iter().filter(|it| !moving.contains(&it.place()));
            let paths = Vec::from_iter(BTreeSet::from_iter(waiting.map(Copy::path)));
            left.extend(
                (!paths.is_empty())
                    .then(|| say!("copies-wait-for-release", paths = paths.join(", "))),
            );
        }
        // A copy may have moved already, to a version that is now put right.
        let written = package.version.as_ref().and_then(Upstream::of);
        let mut restarted = Vec::new();
        for copy in &copies.all {
            if copy.lag(new) == Some(Lag::Behind) && self.restart(copy, new, draft)? {
                restarted.push(copy.path());
            }
        }
        for copy in copies
            .all
            .iter()
            .filter(|it| !restarted.contains(&it.path()))
        {
            let new = &copy.form_of(new);
            let written = written
                .as_ref()
                .map(|it| copy.form_of(it))
                .filter(|it| it != new);
            if !copy.can_hold(new) {
                left.push(say!(
                    "copy-cannot-hold",
                    path = copy.path(),
                    new = new.to_string()
                ));
                continue;
            }
            if !copy.is_writable() {
                let lag = copy.lag(new).filter(|_| copy.is_behind(new));
                left.extend(lag.map(|lag| copy.complaint(lag, new)));
                continue;
            }
            for place in &copy.places {
                let mut held = written
                    .iter()
                    .chain(copy.is_behind(new).then_some(&copy.moved_to[0]));
                if let Some(old) = held.find(|old| old.is_held_by(place.text())) {
                    self.write_copy(
                        place,
                        &new.in_place_of(old, place.text(), &copy.style),
                        draft,
                    )?;
                    if let Some((old, new)) = &counts
                        && let Some(revision) = revision_after(place).filter(|it| it.text() == old)
                    {
                        draft.replace(&revision, new);
                    }
                }
            }
        }
        left.dedup();
        Ok(left)
    }

    /// Where the copy is the version of a crate or an npm package, its lock files and its users follow.
    fn write_copy(&self, place: &Spot, version: &str, draft: &mut Draft) -> Result<()> {
        let path = &place.source.path;
        let ecosystem = self
            .ecosystems()
            .all()
            .find(|it| it.takes_only_semver() && it.claims(path));
        if let Some(ecosystem) = ecosystem
            && let Some(package) = self.read(path, ecosystem)?
            && package.written.source.path == *path
            && package.written.span == place.span
        {
            let change = NewVersion {
                package: &package,
                version,
                purpose: Purpose::Commit,
            };
            return ecosystem.write(&[change], self, draft);
        }
        draft.replace(place, version);
        Ok(())
    }

    /// Where the copy is a spec's `Version`, its `Release` restarts with it. Whether that was needed, and written.
    fn restart(&self, copy: &Copy, new: &Upstream, draft: &mut Draft) -> Result<bool> {
        let Some(ecosystem) = self.ecosystem_at(copy.path()).filter(|it| it.keeps_log()) else {
            return Ok(false);
        };
        let Some(other) = self.read(copy.path(), ecosystem)? else {
            return Ok(false);
        };
        let place = &copy.places[0];
        let is_its_version =
            |own: &&Version| own.upstream() == place.text() && other.written.line() == place.line();
        let Some(old) = other.version.as_ref().filter(is_its_version) else {
            return Ok(false);
        };
        // Anything more in the release, such as a vendor's suffix, is the packager's to restart.
        if !number::is_number(old.parts().tail().trim_end_matches(DIST)) {
            return Ok(false);
        }
        let request = Request {
            to: Some(new.to_string()),
            ..Request::of(Kind::Upstream)
        };
        let context = Context::new(self.scheme_of(&other, None)?.value, today());
        let Ok(version) = context.scheme.step(old, &request, &context) else {
            return Ok(false);
        };
        let change = NewVersion {
            package: &other,
            version: &version,
            purpose: Purpose::Commit,
        };
        let keeps_release =
            other.is_counted() || Parts::of(&version).revision == old.parts().revision;
        Ok(!keeps_release
            && old.parts().revision != Some("0")
            && ecosystem.write(&[change], self, draft).is_ok())
    }
}
