//! What the name of a tag says: whose release it may be, and of which version.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::model::upstream;
use crate::model::version::rpm::DIST;
use crate::model::version::{Parts, Syntax, number, strip_v};
use crate::text::{self, regex};

/// Words before a version that name no package and no vendor.
const PLAIN: [&str; 5] = ["release", "releases", "rel", "version", "v"];
/// Those that stand for Debian's packaging or a derivative's.
pub const PACKAGING: [&str; 5] = ["debian", "ubuntu", "deepin", "archive", "upload"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner<'a> {
    /// `1.2.3` or `v1.2.3`.
    Nobody,
    /// `demo-1.2.3`, `demo-v1.2.3` or `demo@1.2.3`.
    Package(&'a str),
    /// `demo/v1.2.3` or `debian/1.2-3`: a package's name, or a vendor's.
    Folder(&'a str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reading<'a> {
    pub owner: Owner<'a>,
    pub version: &'a str,
}

/// Every way to read a tag. Names may have digits in them, as in `utf-8-1.0.0`, so there can be several.
pub fn readings(tag: &str) -> Vec<Reading<'_>> {
    let (folders, name) = text::split_path(tag);
    let mut readings = Vec::new();
    if folders.split('/').any(|folder| folder == "upstream") {
        return readings;
    }
    let is_version = |text: &str| number::starts_with_digit(strip_v(text));
    let is_plain =
        |word: &str| word.is_empty() || PLAIN.iter().any(|plain| word.eq_ignore_ascii_case(plain));
    if is_version(name) {
        let folder = text::split_path(folders).1;
        let owner = if is_plain(folder) {
            Owner::Nobody
        } else {
            Owner::Folder(folder)
        };
        readings.push(Reading {
            owner,
            version: strip_v(name),
        });
    }
    // Some projects write `r1.2.3` or `mr1.2.3` where most write `v1.2.3`.
    let lettered = name.strip_prefix("mr").or(name.strip_prefix('r'));
    if let Some(version) = lettered
        .filter(|it| folders.is_empty() && number::starts_with_digit(it) && it.contains('.'))
    {
        readings.push(Reading {
            owner: Owner::Nobody,
            version,
        });
    }
    for (at, _) in name.match_indices(['-', '_', '@']) {
        let (word, version) = (&name[..at], &name[at + 1..]);
        // What stands before the revision of `1.0-1` is no name.
        if is_version(version) && word.bytes().any(|byte| byte.is_ascii_alphabetic()) {
            let owner = match word {
                _ if is_plain(word) => Owner::Nobody,
                _ if PACKAGING.contains(&word) => Owner::Folder(word),
                _ => Owner::Package(word),
            };
            readings.push(Reading {
                owner,
                version: strip_v(version),
            });
        }
    }
    readings
}

/// `v1` moves along with its line, and a tag that ends in a Unix time marks a build.
pub fn names_release(version: &str) -> bool {
    let is_time = |end: &str| end.len() == 10 && number::is_number(end);
    version.contains('.')
        && !version
            .rsplit_once('-')
            .is_some_and(|(_, end)| is_time(end))
}

/// The first three numbers of a version, by which most tags are passed over at a glance.
pub type Rough = [u64; 3];

/// The least that a version can be, or with `u64::MAX` for `open` the most.
fn rough(version: &str, open: u64) -> Rough {
    let (mut numbers, mut rest) = ([open; 3], version);
    for place in &mut numbers {
        let (digits, after) = number::split_leading(rest);
        let Ok(number) = digits.parse() else { break };
        *place = number;
        rest = after.strip_prefix('.').unwrap_or_default();
    }
    numbers
}

pub fn at_most(tagged: &str) -> Rough {
    if tagged.contains('%') {
        [u64::MAX; 3]
    } else {
        rough(tagged, u64::MAX)
    }
}

/// A version to hold tags against. They often leave out its epoch or its revision, and may spell it
/// as upstream does.
pub struct Sought {
    syntax: Syntax,
    /// With an empty dist tag.
    version: String,
    /// Upstream's version, without the mark of a repacked tarball.
    upstream: String,
    pub at_least: Rough,
}

/// The runs of digits and of letters, so that `1.0~rc1` and `1.0-RC.1` are alike.
fn words(version: &str) -> Vec<String> {
    regex!(r"\d+|[A-Za-z]+")
        .find_iter(version)
        .map(|word| word.as_str().to_lowercase())
        .collect()
}

fn has_letter(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_alphabetic())
}

impl Sought {
    pub fn new(syntax: Syntax, version: &str) -> Self {
        let version = version.replace(DIST, "");
        let upstream = match syntax {
            Syntax::SemVer | Syntax::Maven => {
                version.split('+').next().unwrap_or_default().to_owned()
            }
            // `ubuntu` and `ubuntu0` say only that a native package is Ubuntu's.
            _ if Parts::of(&version).is_native()
                && version.trim_end_matches('0').ends_with("ubuntu") =>
            {
                let marked = Parts::of(&version).upstream.trim_end_matches('0');
                marked.trim_end_matches("ubuntu").to_owned()
            }
            _ => match Parts::of(&version).number_twice() {
                Some((numbers, _)) => numbers.to_owned(),
                None => upstream::without_repack(Parts::of(&version).upstream).into_owned(),
            },
        };
        Self {
            syntax,
            at_least: rough(&upstream, 0),
            version,
            upstream,
        }
    }

    /// What a tag may mean, with the characters that git does not allow in a name (DEP-14).
    fn spellings<'t>(&self, tagged: &'t str) -> [Option<Cow<'t, str>>; 2] {
        if !self.syntax.is_packaging() || !tagged.contains(['%', '_', '#', 'f', 'l']) {
            return [Some(tagged.into()), None];
        }
        let mut spelt = tagged.replace('%', ":").replace('#', "");
        if self.syntax == Syntax::Debian {
            // Some write the tilde as `%`, which can be no epoch's colon after the revision's hyphen.
            let (upstream, revision) = spelt.split_at(spelt.find('-').unwrap_or(spelt.len()));
            let spelt = format!("{upstream}{}", revision.replace(':', "~"));
            return [Some(spelt.replace('_', "~").into()), None];
        }
        spelt = regex!(r"\.(fc|el|eln)\d+(_\d+)?")
            .replace(&spelt, "")
            .into_owned();
        [Some(spelt.replace('_', "~").into()), Some(spelt.into())]
    }

    fn order(&self, spelt: &str) -> Option<Ordering> {
        if !self.syntax.is_packaging() {
            return self.syntax.compare(spelt, &self.version);
        }
        let (mut tag, mut own) = (Parts::of(spelt), Parts::of(&self.version));
        own.epoch = tag.epoch.and(own.epoch);
        if tag.revision.is_none() || own.tail().contains("%autorelease") {
            (tag.revision, own.revision) = (None, None);
        }
        Some(self.syntax.compare_parts(tag, own))
    }

    fn is_upstreams_spelling(&self, tagged: &str) -> bool {
        let is_short = self.syntax == Syntax::SemVer
            && tagged.contains('.')
            && self.upstream.strip_suffix(".0") == Some(tagged);
        tagged == self.upstream
            || is_short
            || has_letter(&self.upstream)
                && has_letter(tagged)
                && words(tagged) == words(&self.upstream)
    }

    /// What a tag with the same upstream version can be at most. It may leave its last numbers open.
    pub fn alike(&self) -> Vec<Rough> {
        let ([major, minor, _], open) = (self.at_least, u64::MAX);
        let mut alike = vec![
            self.at_least,
            [major, minor, open],
            [major, open, open],
            [open; 3],
        ];
        alike.dedup();
        alike
    }

    /// Whether the tag's name holds this version.
    pub fn is_in(&self, tagged: &str) -> bool {
        let mut spellings = self.spellings(tagged).into_iter().flatten();
        spellings.any(|spelt| self.order(&spelt) == Some(Ordering::Equal))
            || self.is_upstreams_spelling(tagged)
    }

    /// Whether the tag's name holds all of it, the revision too.
    pub fn is_whole_in(&self, tagged: &str) -> bool {
        let has_revision = self.syntax.is_packaging() && !Parts::of(&self.version).is_native();
        self.is_in(tagged)
            && (!has_revision || tagged.contains('-') && !self.is_upstreams_spelling(tagged))
    }

    /// Whether the tag may be for this version or a higher one.
    pub fn may_be_reached_by(&self, tagged: &str) -> bool {
        let mut spellings = self.spellings(tagged).into_iter().flatten();
        // Only the tagged commit shows how a prerelease or a repack is spelt.
        let spelt_freely = has_letter(self.syntax.upstream(&self.version))
            && !tagged.starts_with(self.syntax.upstream(&self.version));
        spelt_freely || spellings.any(|spelt| self.order(&spelt).is_none_or(Ordering::is_ge))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tag_is_read_in_every_way_that_it_can_be_meant() {
        for (tag, owner, version) in [
            ("v1.2.3", Owner::Nobody, "1.2.3"),
            ("release/1.2", Owner::Nobody, "1.2"),
            ("r1.2.3", Owner::Nobody, "1.2.3"),
            ("utf-8-1.0.0", Owner::Package("utf-8"), "1.0.0"),
            ("0ad-0.27-1", Owner::Package("0ad"), "0.27-1"),
            ("demo@1.2.3", Owner::Package("demo"), "1.2.3"),
            ("archive/debian/1%2.0-1", Owner::Folder("debian"), "1%2.0-1"),
        ] {
            assert!(readings(tag).contains(&Reading { owner, version }), "{tag}");
        }
        assert_eq!(readings("upstream/1.0"), []);
    }

    #[test]
    fn a_name_holds_a_version_in_any_usual_spelling() {
        for (syntax, version, tagged, holds) in [
            (Syntax::Debian, "1:2.0~rc1-1", "1%2.0_rc1-1", true),
            (Syntax::Debian, "1.0~rc1-1", "1.0-RC.1", true),
            (Syntax::Debian, "1.0+dfsg1-2", "1.0", true),
            (Syntax::Debian, "37.1ubuntu0", "37.1", true),
            (Syntax::Debian, "0.6.30ubuntu", "0.6.30", true),
            (Syntax::Debian, "37.1ubuntu1", "37.1", false),
            (
                Syntax::Debian,
                "1.4-0ubuntu1~ppa1",
                "1.4-0ubuntu1%ppa1",
                true,
            ),
            (Syntax::Debian, "13.5.1+0~mr13.5.1", "13.5.1", true),
            (Syntax::Rpm, "13.5.1+0~mr13.5.1-1", "13.5.1", true),
            (Syntax::Debian, "1.0-2", "1.0-1", false),
            (Syntax::Debian, "1.0.1", "1.0-1", false),
            (Syntax::Rpm, "1.0-1%{?dist}", "1.0-1.fc44", true),
            (Syntax::Rpm, "1.0_2-1%{?dist}", "1.0_2-1", true),
            (Syntax::Rpm, "1.0-%autorelease%{?dist}", "1.0-7", true),
            (Syntax::SemVer, "1.0.0-rc.1+a", "1.0.0rc1", true),
            (Syntax::SemVer, "1.0.0-rc.1", "1.0.0", false),
            (Syntax::SemVer, "0.5.0", "0.5", true),
            (Syntax::SemVer, "0.5.1", "0.5", false),
        ] {
            let sought = Sought::new(syntax, version);
            assert_eq!(sought.is_in(tagged), holds, "{version} in {tagged}");
            assert!(
                !holds || sought.may_be_reached_by(tagged) && at_most(tagged) >= sought.at_least,
                "{tagged}"
            );
        }
    }
}
