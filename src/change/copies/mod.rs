//! The lines of other files that repeat a package's upstream version. A line is such a copy if it was
//! rewritten, on time, at each of the last releases: that is the package's custom.

mod history;
mod lines;
mod milestones;
mod moving;
mod twins;

use std::rc::Rc;

use anyhow::Result;

use self::milestones::Milestones;
use super::{Package, View};
use crate::change::Project;
use crate::git::Id;
use crate::model::version::Syntax;
use crate::model::version::copied::{PrereleaseStyle, Upstream};
use crate::model::{Scheme, custom, problem};
use crate::text::{self, Spot, regex};
use crate::words::{Phrase, say};

pub use self::milestones::Milestone;

pub struct Copy {
    /// The numbers in its line that moved.
    pub places: Vec<Spot>,
    /// The releases that show the custom, the newest first. It last moved to the first.
    pub moved_to: Vec<Upstream>,
    /// As at the last of those releases that was a prerelease.
    style: PrereleaseStyle,
    /// It is in a manifest or a lock file of cargo's or npm's, which take no other form.
    is_semantic: bool,
}

/// How a copy stands to a new version that it does not hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lag {
    /// It still has the version that it last moved to.
    Behind,
    /// The same, beside a checksum that only the packager can renew.
    BehindWithChecksum,
    /// The same, in the link to unreleased news, which moves only along with a new heading.
    BehindWithNews,
    /// It has moved on, but to another final release.
    Astray,
    /// The two sides of a conflict are the packager's to join.
    InConflict,
}

impl Copy {
    pub fn path(&self) -> &str {
        &self.places[0].source.path
    }

    fn place(&self) -> (String, usize) {
        (self.path().to_owned(), self.places[0].span.start)
    }

    /// The checksum of a tarball, or the commit of a tag, often stands in the line after its name.
    fn has_checksum(&self) -> bool {
        let Spot { source, span } = &self.places[0];
        let mut lines = source.text[text::line_at(&source.text, span.start).start..].lines();
        let is_checksum = |line| regex!(r"[0-9a-fA-F]{32}|sha\d+-[\w+/]{40}").is_match(line);
        let names_download = |line| regex!(r"\.(tar|tgz|zip)\b|\btag\b").is_match(line);
        lines.next().is_some_and(|own| {
            is_checksum(own) || names_download(own) && lines.next().is_some_and(is_checksum)
        })
    }

    fn links_to_news(&self) -> bool {
        let Spot { source, span } = &self.places[0];
        regex!(r"(?i)^\[unreleased\]:")
            .is_match(&source.text[text::line_at(&source.text, span.start)])
    }

    /// Whether a new number is all that it needs.
    fn is_writable(&self) -> bool {
        !self.has_checksum() && !self.links_to_news() && !self.is_in_conflict()
    }

    fn is_in_conflict(&self) -> bool {
        !problem::conflict_markers(&self.places[0].source.text).is_empty()
    }

    /// A version as short as this copy has it.
    pub fn form_of(&self, version: &Upstream) -> Upstream {
        version.shortened_like(&self.moved_to[0])
    }

    /// In the package's own manifest, any other number is the format's to move.
    fn is_in_address(&self) -> bool {
        self.places.iter().all(|Spot { source, span }| {
            let mut words = source.text[..span.start].rsplit([' ', '"', '\'', '\n']);
            words.next().is_some_and(|word| word.contains("://"))
                || regex!(r#"^[\w.-]*\.[a-z]{2,4}""#).is_match(&source.text[span.end..])
        })
    }

    /// A lower bound that has only ever moved to a line's first release. It may be on another package,
    /// which need not have the same point releases.
    fn is_bound_of_line(&self) -> bool {
        let Spot { source, span } = &self.places[0];
        source.text[..span.start].trim_end().ends_with(">=")
            && !self.moved_to.iter().any(Upstream::is_point_release)
    }

    /// The folder in a patch's header, which `patch -p1` strips, or a name that git ignores.
    pub fn is_harmless(&self) -> bool {
        let Spot { source, span } = &self.places[0];
        let line = &source.text[text::line_at(&source.text, span.start)];
        let is_header = regex!(r"^(diff|---|\+\+\+|Index:) ").is_match(line)
            && regex!(r"(?m)^@@ -\d").is_match(&source.text);
        is_header || text::split_path(&source.path).1 == ".gitignore"
    }

    pub fn can_hold(&self, new: &Upstream) -> bool {
        let written = new.in_place_of(&self.moved_to[0], self.places[0].text(), &self.style);
        !self.is_semantic || Syntax::SemVer.validate(&written).is_ok()
    }

    /// In a list of versions, the new one may have been added next to the old, as that was to the one before.
    fn is_listed_beside(&self, new: &Upstream) -> bool {
        let (place, text) = (&self.places[0], &self.places[0].source.text);
        let line = text::line_at(text, place.span.start);
        let version = new.in_place_of(&self.moved_to[0], place.text(), &self.style);
        let moved = [
            &text[line.start..place.span.start],
            &version,
            &text[place.span.end..line.end],
        ]
        .concat();
        let neighbours = [
            text[..line.start].lines().next_back(),
            text[line.end..].lines().nth(1),
        ];
        let bare = |line: &str| line.trim().trim_end_matches(',').to_owned();
        let earlier = self.moved_to[1].in_place_of(&self.moved_to[0], place.text(), &self.style);
        let lead = &text[line.start..place.span.start];
        let is_earlier = |other: &str| {
            other
                .strip_prefix(lead)
                .is_some_and(|rest| bare(rest) == earlier)
        };
        version != place.text()
            && neighbours
                .into_iter()
                .flatten()
                .any(|other| bare(other) == bare(&moved) || is_earlier(other))
    }

    /// A heading of news, where the release before has its own further down.
    fn heads_news(&self) -> bool {
        let Spot { source, span } = &self.places[0];
        let line = text::line_at(&source.text, span.start);
        let is_heading = |line: &str| regex!(r"^#+ ").is_match(line);
        let earlier = self.moved_to[1].to_string();
        source.path.ends_with(".md")
            && is_heading(&source.text[line.clone()])
            && source.text[line.end..]
                .lines()
                .any(|it| is_heading(it) && it.contains(&earlier))
    }

    fn is_behind(&self, new: &Upstream) -> bool {
        let holds = |version: &Upstream| {
            self.places
                .iter()
                .any(|place| version.is_held_by(place.text()))
        };
        self.moved_to[0] != *new
            && holds(&self.moved_to[0])
            && !(holds(new) && new.to_string().len() > self.moved_to[0].to_string().len())
    }

    fn is_astray(&self, new: &Upstream) -> bool {
        let (last, held) = (&self.moved_to[0], self.places[0].text());
        let is_final = !new.is_prerelease() && !held.contains(char::is_alphabetic);
        let is_shortened = new.to_string().starts_with(&format!("{held}."));
        let is_longer = held.starts_with(&format!("{new}."));
        is_final
            && !is_shortened
            && !is_longer
            && last != new
            && !last.is_held_by(held)
            && !new.is_held_by(held)
    }

    pub fn lag(&self, new: &Upstream) -> Option<Lag> {
        if self.is_in_conflict() {
            Some(Lag::InConflict)
        } else if self.is_astray(new) {
            Some(Lag::Astray)
        } else if !self.is_behind(new) {
            None
        } else if self.has_checksum() {
            Some(Lag::BehindWithChecksum)
        } else if self.links_to_news() {
            Some(Lag::BehindWithNews)
        } else {
            Some(Lag::Behind)
        }
    }

    pub fn complaint(&self, lag: Lag, new: &Upstream) -> Phrase {
        let (path, new) = (self.path(), new.to_string());
        let [old, before] = [0, 1].map(|back| self.moved_to[back].to_string());
        match lag {
            Lag::Behind => say!("copy-is-stale", path, old, new, before),
            Lag::BehindWithChecksum => say!("copy-with-checksum-is-stale", path, old, new, before),
            Lag::BehindWithNews => say!("copy-in-news-is-stale", path, old, new),
            Lag::Astray => say!("copy-is-astray", path, held = self.places[0].text(), new),
            Lag::InConflict => say!("copy-is-in-conflict", path, new),
        }
    }
}

#[derive(Default)]
pub struct Copies {
    pub all: Vec<Copy>,
    /// A shallow clone lacks the releases that would show them.
    pub is_cut: bool,
}

/// Where the search for copies starts.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub package: &'a Package,
    pub scheme: &'a dyn Scheme,
    /// The commit whose history has the last releases.
    pub tip: Id,
    /// The first of those, where they are known.
    pub known: &'a [Milestone],
}

impl<'a> Search<'a> {
    fn milestones(self, project: &'a Project) -> Result<Milestones<'a>> {
        Milestones::new(project, self.package, self.scheme, self.tip, self.known)
    }
}

/// The last releases that make a custom, and the one before them, if there are so many.
fn last(
    milestones: &mut Milestones,
    counts: fn(&Upstream) -> bool,
) -> Result<Option<Vec<Milestone>>> {
    let mut last = Vec::new();
    for position in 0.. {
        match milestones.get(position)? {
            Some(milestone) if counts(&milestone.version) => last.push(milestone),
            Some(_) => {}
            None => break,
        }
        if last.len() > custom::RELEASES {
            return Ok(Some(last));
        }
    }
    Ok(None)
}

/// The releases that began the last short forms, such as 1.3.0 for `1.3`, and the last release before
/// those. There are none if `new` keeps the short form.
fn last_short(
    milestones: &mut Milestones,
    new: Option<&Upstream>,
) -> Result<Option<Vec<Milestone>>> {
    let mut last: Vec<Milestone> = Vec::new();
    for position in 0.. {
        let Some(Milestone { commit, version }) = milestones.get(position)? else {
            break;
        };
        if version.is_prerelease() {
            continue;
        }
        let Some(version) = version.short() else {
            break;
        };
        match last.last_mut() {
            None if new.is_some_and(|new| new.short().is_none_or(|new| new == version)) => break,
            Some(later) if later.version == version => later.commit = commit,
            _ => last.push(Milestone { commit, version }),
        }
        if last.len() > custom::RELEASES {
            return Ok(Some(last));
        }
    }
    Ok(None)
}

impl View<'_> {
    /// The copies that `new` moves, or else all, as this view has them. A prerelease moves those that
    /// prereleases have moved, and a final release the others too.
    pub fn copies(&self, search: Search, new: Option<&Upstream>) -> Result<Rc<Copies>> {
        let is_prerelease = new.is_some_and(Upstream::is_prerelease);
        let Search { package, tip, .. } = search;
        let written = &package.written;
        let key = format!(
            "{tip} {new:?} {} {}",
            written.span.start, written.source.path
        );
        self.memo().get(&key, || {
            let mut milestones = search.milestones(self.project)?;
            let mut all = Vec::new();
            let Some(latest) =
                last(&mut milestones, |_| true)?.filter(|_| !package.is_one_version())
            else {
                return Ok(Copies {
                    all,
                    is_cut: milestones.is_cut,
                });
            };
            let had_prerelease = latest.iter().any(|it| it.version.is_prerelease());
            let moved_to_prerelease = latest[..custom::RELEASES]
                .iter()
                .any(|it| it.version.is_prerelease());
            if moved_to_prerelease || !is_prerelease {
                all = history::moved_at_each(self, package, &latest)?;
            }
            let mut rows = Vec::new();
            if had_prerelease && !is_prerelease {
                rows.extend(last(&mut milestones, |version| !version.is_prerelease())?);
            }
            // A rollback leaves some copies as they are.
            if latest.iter().any(|it| it.version.is_rollback) {
                rows.extend(last(&mut milestones, |version| !version.is_rollback)?);
            }
            if !is_prerelease {
                rows.extend(last_short(&mut milestones, new)?);
            }
            for releases in rows {
                let known = foldhash::HashSet::from_iter(all.iter().map(Copy::place));
                let others = history::moved_at_each(self, package, &releases)?.into_iter();
                all.extend(others.filter(|copy| !known.contains(&copy.place())));
            }
            self.drop_lone_locks(package, &mut all);
            all.retain(|copy| !copy.heads_news());
            all.retain(|copy| {
                new.is_none_or(|new| {
                    !(new.is_point_release() && copy.is_bound_of_line()
                        || copy.is_listed_beside(&copy.form_of(new))
                        || package.syntax().is_packaging() && self.would_lower_package(copy, new))
                })
            });
            Ok(Copies { all, is_cut: false })
        })
    }

    /// The files with a line that moved at the last release alone, and that `new` leaves behind. That is too
    /// little to write them.
    pub fn moved_once(&self, search: Search, new: &Upstream) -> Result<Vec<String>> {
        let package = search.package;
        let mut milestones = search.milestones(self.project)?;
        let Some((last, before)) = milestones.get(0)?.zip(milestones.get(1)?) else {
            return Ok(Vec::new());
        };
        let mut lines = history::moved_at_each(self, package, &[last, before])?;
        lines.retain(|line| line.is_behind(new) && !line.is_harmless());
        if !lines.is_empty() {
            let copies = Vec::from_iter(self.copies(search, None)?.all.iter().map(Copy::place));
            lines.retain(|line| !copies.contains(&line.place()));
        }
        let mut paths = Vec::from_iter(lines.iter().map(|line| line.path().to_owned()));
        paths.dedup();
        Ok(paths)
    }

    /// A rollback keeps its own package's order by `+really` or an epoch, and a crate beside it has neither.
    fn would_lower_package(&self, copy: &Copy, new: &Upstream) -> bool {
        (copy.is_semantic || self.ecosystem_at(copy.path()).is_some())
            && new.is_below(&copy.moved_to[0])
    }

    /// Another ecosystem's lock file follows its own manifest, so it is a copy only beside one that is too.
    fn drop_lone_locks(&self, package: &Package, copies: &mut Vec<Copy>) {
        let own = package.version.as_ref().and_then(Upstream::of);
        let is_in_step = |copy: &Copy| {
            let mut versions = own.iter().chain(&copy.moved_to[..1]);
            versions.any(|version| version.is_held_by(copy.places[0].text()))
        };
        for other in self.project.options.ecosystems.all() {
            if !copies
                .iter()
                .any(|copy| other.claims(copy.path()) && is_in_step(copy))
            {
                copies.retain(|copy| other.claims(copy.path()) || !other.covers(copy.path()));
            }
        }
    }
}
