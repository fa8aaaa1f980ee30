//! The spec's first source, which must be the new version's and no longer the old one's.

use anyhow::{Result, bail};

use super::editor::Editor;
use crate::change::UpstreamCommit;
use crate::ecosystem::rpm::read::outline;
use crate::ecosystem::rpm::read::outline::Outline;
use crate::ecosystem::rpm::scheme::release::Release;
use crate::model::manifest::expansion::{Doubt, Value};
use crate::model::version::Parts;
use crate::text::{Edits, Source, Span, regex};
use crate::words::{Phrase, say};

/// What a version says of upstream's source.
#[derive(PartialEq)]
struct Upstream<'a> {
    numbers: &'a str,
    /// A prerelease's word and number, as `rc` and `1`.
    label: Option<(&'a str, &'a str)>,
    /// Its release is below 1, which marks a prerelease even where no word does.
    is_early: bool,
    /// All but the count of the release.
    whole: (&'a str, &'a str),
}

impl<'a> Upstream<'a> {
    fn of(evr: &'a str) -> Self {
        let parts = Parts::of(evr);
        let release = Release::of(parts.revision.unwrap_or_default());
        let extra = release.extra;
        let numbers = regex!(r"^\d+(\.\d+)*")
            .find(parts.upstream)
            .map_or("", |it| it.as_str());
        let label = [&parts.upstream[numbers.len()..], extra]
            .into_iter()
            .find_map(|rest| {
                let found =
                    regex!(r"(?i)^[~._]?(alpha|beta|rc|pre|dev|a|b)[._]?(\d{0,3})(?:$|[.^_])")
                        .captures(rest)?;
                Some((found.get(1)?.as_str(), found.get(2)?.as_str()))
            });
        // Further numbers in a release count builds, and say nothing of the source.
        let extra = if extra.contains(char::is_alphabetic) || extra.len() > 8 {
            extra
        } else {
            ""
        };
        Self {
            numbers,
            label,
            is_early: release.is_below_one() && (release.count, release.extra) != ("0", ""),
            whole: (parts.upstream, extra),
        }
    }

    /// Where an address has these numbers, with any of the separators that tags use.
    fn numbers_in(&self, address: &str) -> Vec<(Span, &'static str)> {
        let mut places = Vec::new();
        for joint in [".", "_", "-"]
            .into_iter()
            .filter(|_| self.numbers.len() > 2)
        {
            let spelt = self.numbers.replace('.', joint);
            let goes_on = |rest: &str| {
                rest.strip_prefix(joint)
                    .unwrap_or(rest)
                    .starts_with(|c: char| c.is_ascii_digit())
            };
            for (at, _) in address.match_indices(&spelt) {
                let before = address[..at].strip_suffix('.').unwrap_or(&address[..at]);
                let end = at + spelt.len();
                if !before.ends_with(|c: char| c.is_ascii_digit())
                    && !goes_on(&address[end..])
                    && places.iter().all(|(it, _)| *it != (at..end))
                {
                    places.push((at..end, joint));
                }
            }
        }
        places
    }

    /// Where an address has this prerelease: its word, and its number.
    fn label_in(&self, address: &str) -> Vec<(Span, Span)> {
        let Some((word, number)) = self.label else {
            return Vec::new();
        };
        let found =
            regex!(r"(?i)\d[-._~]?(alpha|beta|rc|pre|dev|a|b)[-._]?(\d*)\b").captures_iter(address);
        let same = found.filter(|found| is_same_word(&found[1], word) && found[2] == *number);
        same.filter_map(|found| Some((found.get(1)?.range(), found.get(2)?.range())))
            .collect()
    }
}

/// `b` is short for `beta`, and `a` for `alpha`.
fn is_same_word(one: &str, other: &str) -> bool {
    let in_full = |word: &str| match word.to_ascii_lowercase().as_str() {
        "a" => "alpha".to_owned(),
        "b" => "beta".to_owned(),
        word => word.to_owned(),
    };
    in_full(one) == in_full(other)
}

/// The revision of a snapshot from a system that counts its commits, such as `3005` in `svn3005`.
fn revision_in(evr: &str) -> Option<&str> {
    Some(
        regex!(r"(?:svn|bzr|hg|cvs)[._]?r?(\d{3,})")
            .captures(evr)?
            .get(1)?
            .as_str(),
    )
}

/// The folder that `%setup` enters, if it is written with a part of the old version that has changed.
fn stale_folder<'t>(spec: &'t str, old: &Upstream, new: &Upstream) -> Option<&'t str> {
    let folders = regex!(r"(?m)^%(?:auto)?setup\b.* -\w*n\s*(\S+)").captures_iter(spec);
    let mut folders = folders.filter_map(|found| Some(found.get(1)?.as_str()));
    folders.find(|folder| {
        // A macro before the prerelease stands for the numbers.
        let has_label = !old.label_in(&folder.replace('}', "0")).is_empty();
        old.label != new.label && has_label
            || old.numbers != new.numbers && !old.numbers_in(folder).is_empty()
    })
}

/// The edits that put the new numbers and the new prerelease where the address has the old ones.
fn following(address: &Value, old: &Upstream, new: &Upstream) -> Edits {
    let mut wanted = Vec::new();
    if old.numbers != new.numbers {
        let places = old.numbers_in(&address.text).into_iter();
        wanted.extend(places.map(|(span, joint)| (span, new.numbers.replace('.', joint))));
    }
    if let Some((word, number)) = new.label.filter(|_| old.label != new.label) {
        for (old_word, old_number) in old.label_in(&address.text) {
            if !is_same_word(&address.text[old_word.clone()], word) {
                wanted.push((old_word, word.to_owned()));
            }
            wanted.push((old_number, number.to_owned()));
        }
    }
    let edits = wanted
        .into_iter()
        .filter_map(|(span, with)| Some((address.sources(span).next()?, with)));
    let mut edits = Edits::from_iter(edits);
    edits.sort_by_key(|(span, _)| span.start);
    edits.dedup();
    edits
}

/// The commit that an address asks for, if it has one.
fn commit_in(address: &str) -> Option<&str> {
    let found = regex!(r"(?:/(?:archive|get|tarball|snapshot|commit)/(?:[\w.-]+-)?|[;?&](?:h|id|ref)=|^|^[\w.-]+-g?)([0-9a-f]{7,40})(?:$|[/;&#]|\.(?:t|zip))")
        .captures(address)
        .or_else(|| regex!(r"-([0-9a-f]{40})\.(?:t|zip)").captures(address))?;
    let commit = found.get(1)?.as_str();
    (commit.len() == 40 || commit.contains(char::is_alphabetic)).then_some(commit)
}

/// Makes the macros and the address of the first source follow. It fails if the old source would
/// still be built. `commit` is the one that was asked for.
pub(super) fn follow(
    editor: &Editor,
    before: &Source,
    edited: Source,
    commit: Option<&str>,
) -> Result<Source> {
    let read = |source: &Source| {
        let outline = outline(&source.text, editor.platform);
        outline.main.evr(Some(1)).zip(outline.tarball)
    };
    let (Some((old_evr, old_address)), Some((evr, address))) = (read(before), read(&edited)) else {
        return Ok(edited);
    };
    let (old, new) = (Upstream::of(&old_evr), Upstream::of(&evr));
    if old == new {
        return Ok(edited);
    }
    let followed = edited.edited(following(&address, &old, &new));
    let (followed, address) = match read(&followed) {
        Some((same, address)) if same == evr => (followed, address.text),
        _ => (edited, address.text),
    };
    let step = Step {
        old: Side::new(&old_evr, &old_address.text),
        new: Side::new(&evr, &address),
        commit,
        has_place: UpstreamCommit::is_named_in(&before.text, &old_evr),
    };
    let loses_macro = !old_address.text.contains('%') && address.contains('%')
        || old_address.doubt().is_none() && Doubt::within(&address).is_some();
    let is_cut = |address: &str| regex!(r"[-_/]\.(tar|tgz|zip)").is_match(address);
    let loses_macro = loses_macro || is_cut(&address) && !is_cut(&old_address.text);
    let (path, address) = (&before.path, shown(&address));
    if let Some(commit) = step.kept_commit() {
        bail!(say!("source-keeps-commit", path, commit));
    } else if step.keeps_release() || step.keeps_snapshot() {
        bail!(say!("source-keeps-version", path, address));
    } else if let Some(folder) = stale_folder(&followed.text, &old, &new) {
        bail!(say!("setup-keeps-version", path, folder));
    } else if let Some(word) = step.repeated_word() {
        bail!(say!("source-repeats-word", path, address, word));
    } else if loses_macro {
        bail!(say!("source-loses-macro", path, address));
    } else if step.fetches_final_release() && old.label.is_none() {
        bail!(say!("source-is-finals", path, address));
    } else if step.lacks_commit() {
        bail!(say!("source-lacks-commit", path, address));
    }
    Ok(followed)
}

/// A spec's version, and the address of its first source.
struct Side<'a> {
    evr: &'a str,
    upstream: Upstream<'a>,
    address: &'a str,
}

impl<'a> Side<'a> {
    fn new(evr: &'a str, address: &'a str) -> Self {
        let upstream = Upstream::of(evr);
        Self {
            evr,
            upstream,
            address,
        }
    }
}

/// An edit that gives a spec another source.
struct Step<'a> {
    old: Side<'a>,
    new: Side<'a>,
    /// The one that was asked for.
    commit: Option<&'a str>,
    /// The spec has a place for a commit.
    has_place: bool,
}

impl Step<'_> {
    fn kept_commit(&self) -> Option<&str> {
        let held = commit_in(self.new.address)?;
        let is_asked = self.commit.is_some_and(|asked| asked.starts_with(held));
        (commit_in(self.old.address) == Some(held) && !is_asked).then_some(held)
    }

    /// Whether a prerelease has the address of the release that it leads to.
    fn fetches_final_release(&self) -> bool {
        let Side {
            upstream, address, ..
        } = &self.new;
        // A mark stands for a piece that cannot be known.
        address.is_ascii()
            && !address.contains('%')
            && upstream.label.is_some()
            && upstream.label_in(address).is_empty()
            && commit_in(address).is_none()
            && self.commit.is_none()
            && match upstream.whole.0 == upstream.numbers {
                // A short number is not looked for in an address, but one that has changed is made from it.
                true => *address != self.old.address || !upstream.numbers_in(address).is_empty(),
                false => {
                    !address.contains(upstream.whole.0) && !upstream.numbers_in(address).is_empty()
                }
            }
    }

    /// The end of a pasted tag, which the address puts after the version anyway.
    fn repeated_word(&self) -> Option<&str> {
        let new = &self.new.upstream;
        let word = &new.whole.0[new.numbers.len()..];
        let dotted = |text: &str| text.replace(['-', '_'], ".");
        let is_twice =
            dotted(self.new.address).contains(&dotted(&format!("{}{word}", new.whole.0)));
        (!word.is_empty() && is_twice).then_some(word)
    }

    fn lacks_commit(&self) -> bool {
        let Some(asked) = self.commit.and_then(|commit| commit.get(..7)) else {
            return false;
        };
        let rest = self.new.address.replace(self.new.upstream.whole.0, "");
        self.new.address.contains("://") && !(self.has_place && rest.contains(asked))
    }

    /// Whether the address still names the old release or prerelease.
    fn keeps_release(&self) -> bool {
        let (old, new, address) = (&self.old.upstream, &self.new.upstream, self.new.address);
        let is_snapshot_in_name =
            self.commit.is_some() && !self.has_place && address == self.old.address;
        if (old.numbers != new.numbers || is_snapshot_in_name)
            && !old.numbers_in(address).is_empty()
        {
            return true;
        }
        let becomes_final = old.is_early && !new.is_early && new.label.is_none();
        old.label != new.label && !old.label_in(address).is_empty()
            || becomes_final && regex!(r"(?i)\d[-._~]?(alpha|beta|rc)[-._]?\d").is_match(address)
    }

    /// Whether the address still names the old snapshot, by its date or by a counted revision.
    fn keeps_snapshot(&self) -> bool {
        let (old, new) = (&self.old, &self.new);
        if let Some(date) = regex!(r"20\d{6}").find(old.evr)
            && !new.evr.contains(date.as_str())
            && new
                .address
                .replace(['-', '.', '_'], "")
                .contains(date.as_str())
        {
            return true;
        }
        match (revision_in(old.evr), revision_in(new.evr)) {
            (Some(was), None) => {
                old.address.contains(was) && new.upstream.numbers_in(new.address).is_empty()
            }
            (Some(was), Some(is)) => was == is && self.commit.is_some_and(|asked| asked != was),
            (None, _) => false,
        }
    }
}

/// With a mark for each piece that cannot be known.
fn shown(address: &str) -> String {
    address.replace(|c: char| !c.is_ascii(), "…")
}

/// What the packager must look at, where verlint cannot tell whether the first source is the new version's.
pub(super) fn doubt(path: &str, old: Outline, new: Outline) -> Option<Phrase> {
    let (old_evr, evr) = old.main.evr(Some(1)).zip(new.main.evr(Some(1)))?;
    let (was, address) = old.tarball.zip(new.tarball)?;
    let upstream = Upstream::of(&evr);
    if Upstream::of(&old_evr) == upstream {
        return None;
    }
    if was.text == address.text && address.doubt().is_none() {
        let file = address.text.rsplit('/').next().unwrap_or_default();
        let is_tarball = regex!(r"\d\.\d|\d{3}|\.(tar|tgz|zip)").is_match(file);
        return is_tarball.then(|| say!("source-stays", path));
    }
    // No tag has a tilde or a caret.
    let marks = |address: &str| {
        address
            .split('#')
            .next()
            .unwrap_or_default()
            .matches(['~', '^'])
            .count()
    };
    // A word that ends a pasted tag, such as a code name, may be no part of the version.
    let ends_in_word = |evr: &str| regex!(r"\d\.[A-Za-z]+$").is_match(Parts::of(evr).upstream);
    let looks_wrong =
        marks(&address.text) > marks(&was.text) || ends_in_word(&evr) && !ends_in_word(&old_evr);
    (looks_wrong && address.text.contains('/'))
        .then(|| say!("source-looks-wrong", path, address = shown(&address.text)))
}
