//! Versions that rise today and block the right one tomorrow, which then costs an epoch.

use crate::model::version::semver::SNAPSHOT;
use crate::model::version::{Parts, Syntax, number, semver};
use crate::model::{Context, Example, Level, Rule, Topic, Violation, upstream};
use crate::text::{Span, regex};
use crate::words::say;

pub static WILDCARD: Rule = Rule {
    name: "wildcard-version",
    level: Level::Warning,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme debian 2.8.x-1",
        "verlint verify --scheme debian 2.8.0-1",
    ),
};

pub static HASH: Rule = Rule {
    name: "ordered-by-hash",
    level: Level::Warning,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme debian 1.0+gitabc1234-1",
        "verlint verify --scheme debian 1.0+git20240105.abc1234-1",
    ),
};

pub static REPACK: Rule = Rule {
    name: "repack-mark-misplaced",
    level: Level::Warning,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme debian 1.1.dfsg-1",
        "verlint verify --scheme debian 1.1+dfsg-1",
    ),
};

pub static JUMP: Rule = Rule {
    name: "version-jump",
    level: Level::Warning,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme rpm --previous 4.1.7-1 41.8-1",
        "verlint verify --scheme rpm --previous 4.1.7-1 4.1.8-1",
    ),
};

/// Upstream's version, if it has a letter, and where it starts. Most have none, and spare the hook
/// compiling the patterns.
fn lettered<'v>(new: &'v str, cx: &Context) -> Option<(&'v str, usize)> {
    let (upstream, start) = match cx.scheme.syntax() {
        Syntax::SemVer | Syntax::Maven => (new.split('+').next()?, 0),
        _ => (
            Parts::of(new).upstream,
            Parts::of(new).upstream_span().start,
        ),
    };
    upstream
        .contains(|c: char| c.is_ascii_alphabetic())
        .then_some((upstream, start))
}

fn shifted(span: Span, by: usize) -> Span {
    span.start + by..span.end + by
}

pub fn wildcard(new: &str, cx: &Context) -> Option<Violation> {
    empty_part(new, cx)
        .or_else(|| letter_for_number(new, cx))
        .or_else(|| prerelease_loses_dot(new, cx))
        .or_else(|| snapshot_misspelt(new, cx))
}

/// Maven takes any other word for a release, and sorts it above the release of the same numbers.
fn snapshot_misspelt(new: &str, cx: &Context) -> Option<Violation> {
    let at = new
        .rfind('-')
        .filter(|_| cx.scheme.syntax() == Syntax::Maven)?;
    let slips = strsim::damerau_levenshtein(&new[at..].to_uppercase(), SNAPSHOT);
    (1..=2)
        .contains(&slips)
        .then(|| Violation::new(&WILDCARD, say!("snapshot-misspelt", new)).at(at..new.len()))
}

/// SemVer sorts `rc7` above every `rc.N`.
fn prerelease_loses_dot(new: &str, cx: &Context) -> Option<Violation> {
    let old = cx
        .previous()
        .filter(|_| cx.scheme.syntax() == Syntax::SemVer)?;
    let word = old
        .trim_end_matches(|c: char| c.is_ascii_digit())
        .strip_suffix('.')?;
    let count = new
        .strip_prefix(word)
        .filter(|count| number::is_number(count))?;
    word.ends_with(char::is_alphabetic).then(|| {
        Violation::new(&WILDCARD, say!("prerelease-loses-dot", new, old))
            .at(word.len()..new.len())
            .against(old)
            .suggest([format!("{word}.{count}")])
    })
}

/// A second revision makes the first a part of upstream's version. Short ones such as R's `1.8-1` are upstream's own.
pub fn revision_in_upstream(new: &str, cx: &Context) -> Option<Violation> {
    let old = cx
        .predecessor()
        .filter(|_| cx.scheme.syntax() == Syntax::Debian)?;
    let (now, before) = (Parts::of(new), Parts::of(old));
    let inner = now
        .upstream
        .strip_prefix(before.upstream)?
        .strip_prefix('-')?;
    let is_last_revision = [before.tail(), number::split_leading(before.tail()).0].contains(&inner);
    let has_packagers_word =
        || regex!(r"^(ubuntu|build|deepin|deb|bpo|ppa|nmu)\d").is_match(now.tail());
    let is_packagers = regex!(r"^[\d.]+(ubuntu|build|deepin|\+deb)(\d|$)").is_match(inner)
        || is_last_revision && (before.upstream.split('.').count() > 2 || has_packagers_word());
    is_packagers.then(|| {
        let end = now.upstream_span().end;
        // The second hyphen may only stand in the place of a suffix's own joint.
        let suffix = regex!(r"^(bpo|ppa)|^(deb|nmu)|^[a-z]").captures(now.tail());
        let joined = suffix.map(|found| {
            let joint = found.get(1).map(|_| "~").or(found.get(2).map(|_| "+"));
            before.with_revision(&format!(
                "{inner}{}{}",
                joint.unwrap_or_default(),
                now.tail()
            ))
        });
        Violation::new(
            &WILDCARD,
            say!("has-two-revisions", new, upstream = now.upstream),
        )
        .at(end - inner.len()..end)
        .against(old)
        .suggest(joined.or_else(|| cx.after(old)))
    })
}

fn empty_part(new: &str, cx: &Context) -> Option<Violation> {
    let parts = Parts::of(new);
    let at = parts
        .upstream
        .find("..")
        .or(parts.upstream.strip_suffix('.').map(str::len))?;
    if !cx.scheme.syntax().is_packaging() {
        return None;
    }
    let right = parts.with_upstream(parts.upstream.replace("..", ".").trim_end_matches('.'));
    // Where the version before had the same suffix with a counter, the counter is what was lost.
    let suffix = new.rfind(['~', '+']).map(|at| &new[at..]);
    let lost_counter = suffix.zip(cx.predecessor()).is_some_and(|(suffix, old)| {
        suffix.ends_with('.')
            && old
                .rsplit_once(suffix)
                .is_some_and(|(_, counter)| number::is_number(counter))
    });
    let right = if lost_counter {
        format!("{new}1")
    } else {
        right
    };
    let violation = Violation::new(&WILDCARD, say!("has-empty-part", new));
    Some(
        violation
            .at(shifted(at..at + 1, parts.upstream_span().start))
            .suggest([right]),
    )
}

fn letter_for_number(new: &str, cx: &Context) -> Option<Violation> {
    let (upstream, start) = lettered(new, cx)?;
    let mark = regex!(r"^\d+(?:\.\d+)*\.([xX]+)(?:$|[.+~^])")
        .captures(upstream)?
        .get(1)?;
    let what = say!("has-wildcard", new, line = upstream[..mark.start()]);
    Some(Violation::new(&WILDCARD, what).at(shifted(mark.range(), start)))
}

fn is_hash(text: &str) -> bool {
    let is_dated = text
        .get(..8)
        .and_then(upstream::datestamp)
        .is_some_and(|date| date.year() / 100 == 20);
    upstream::is_hash(text) && !is_dated
}

pub fn ordered_by_hash(new: &str, cx: &Context) -> Option<Violation> {
    hash_leads_upstream(new, cx)
        .or_else(|| hash_is_revision(new, cx))
        .or_else(|| only_hash_rises(new, cx))
}

/// The last hash in a version.
fn hash_in(version: &str) -> Option<Span> {
    let found = regex!(r"(?:git|g|[.+~^_])([0-9a-f]{7,})\b").captures_iter(version);
    let hashes = found
        .filter_map(|found| found.get(1))
        .filter(|it| is_hash(it.as_str()));
    Some(hashes.last()?.range())
}

/// Two snapshots of one day.
fn only_hash_rises(new: &str, cx: &Context) -> Option<Violation> {
    // Most versions have no room for a hash, and spare the hook compiling the pattern.
    let may_have_hash = new
        .split(|c: char| !c.is_ascii_hexdigit())
        .any(|run| run.len() >= 7);
    let old = cx.predecessor().filter(|_| may_have_hash)?;
    // Build metadata has no say in the order.
    let [ordered, old_ordered] = [new, old].map(|version| match cx.scheme.syntax() {
        Syntax::SemVer | Syntax::Maven => version.split('+').next().unwrap_or(version),
        _ => version,
    });
    let (own, theirs) = (hash_in(ordered)?, hash_in(old_ordered)?);
    let is_all = new[..own.start] == old[..theirs.start] && new[own.clone()] != old[theirs];
    is_all.then(|| {
        Violation::new(&HASH, say!("only-hash-differs", new, old))
            .at(own)
            .against(old)
    })
}

/// `git describe` puts a hyphen before the hash, which makes it the revision where none follows.
fn hash_is_revision(new: &str, cx: &Context) -> Option<Violation> {
    let parts = Parts::of(new);
    let revision = parts
        .revision
        .filter(|_| cx.scheme.syntax() == Syntax::Debian)?;
    is_hash(revision.strip_prefix('g')?).then(|| {
        Violation::new(&HASH, say!("revision-is-hash", revision))
            .at(parts.tail_span())
            .suggest([format!("{new}-1")])
    })
}

fn hash_leads_upstream(new: &str, cx: &Context) -> Option<Violation> {
    let (upstream, start) = lettered(new, cx)?;
    if is_hash(upstream.trim_start_matches('g')) {
        let what = say!("version-is-hash", upstream);
        return Some(Violation::new(&HASH, what).at(start..start + upstream.len()));
    }
    let snapshot = regex!(
        r"^\d+(?:\.\d+)*(?:[+~^-](?:git|g|hg|dev|snapshot|nightly)?|\.?(?:git|hg))[.+_-]?g?([0-9a-f]{7,})\b"
    );
    let hash = snapshot
        .captures(upstream)?
        .get(1)
        .filter(|hash| is_hash(hash.as_str()))?;
    Some(Violation::new(&HASH, say!("snapshot-by-hash", new)).at(shifted(hash.range(), start)))
}

pub fn repack_mark(new: &str, cx: &Context) -> Option<Violation> {
    if cx.scheme.syntax() != Syntax::Debian {
        return None;
    }
    let (upstream, start) = lettered(new, cx)?;
    let found = regex!(r"^([\d.]*\d)([.+])((?:dfsg|ds|repack)\.?\d*)(~.*)?$").captures(upstream)?;
    let (numbers, mark) = (&found[1], &found[3]);
    let (what, right) = match found.get(4).map(|rest| rest.as_str()) {
        Some(rest) if upstream::is_prerelease(&format!("{numbers}{rest}")) => (
            say!("repack-before-prerelease", upstream, numbers),
            format!("{numbers}{rest}+{mark}"),
        ),
        None if &found[2] == "." => (
            say!("repack-after-dot", upstream, numbers),
            format!("{numbers}+{mark}"),
        ),
        _ => return None,
    };
    let violation = Violation::new(&REPACK, what).at(start + numbers.len()..start + upstream.len());
    Some(violation.suggest([Parts::of(new).with_upstream(&right)]))
}

/// Whether the number is this year or the last, by itself or with its month and day.
fn is_calendar(digits: &str, cx: &Context) -> bool {
    (-1..=1)
        .map(|offset| (cx.date.year() + offset).to_string())
        .any(|year| {
            [4, 6, 8, 12, 14].contains(&digits.len()) && digits.starts_with(&year)
                || [2, 4, 6].contains(&digits.len())
                    && year.get(2..).is_some_and(|short| digits.starts_with(short))
        })
}

pub fn jump(new: &str, cx: &Context) -> Option<Violation> {
    leading_number_leaps(new, cx).or_else(|| dot_is_lost(new, cx))
}

/// `1.028` after `1.0.27`: with one more dot, it would be the very next version.
fn dot_is_lost(new: &str, cx: &Context) -> Option<Violation> {
    let (syntax, old) = (cx.scheme.syntax(), cx.predecessor()?);
    let (now, before) = (syntax.upstream(new), syntax.upstream(old));
    let next = number::increment(before);
    let mut dots = next.match_indices('.').skip(1);
    if !syntax.is_packaging()
        || !dots.any(|(at, _)| format!("{}{}", &next[..at], &next[at + 1..]) == now)
    {
        return None;
    }
    let (parts, what) = (
        Parts::of(new),
        say!("number-jumps", new = now, old = before),
    );
    let violation = Violation::new(&JUMP, what).at(parts.upstream_span());
    Some(violation.against(old).suggest([parts.with_upstream(&next)]))
}

fn leading_number_leaps(new: &str, cx: &Context) -> Option<Violation> {
    let (syntax, old) = (cx.scheme.syntax(), cx.predecessor()?);
    let (now, before) = (syntax.upstream(new), syntax.upstream(old));
    let ((lead, _), (old_lead, rest)) = (number::split_leading(now), number::split_leading(before));
    let (to, from) = (lead.parse::<u128>().ok()?, old_lead.parse::<u128>().ok()?);
    let leaps = to >= from.max(1).saturating_mul(10)
        || lead.len() > 1 && lead.bytes().all(|digit| digit == b'9');
    if !leaps || to < from.saturating_add(9) {
        return None;
    }
    let second = number::split_leading(rest.trim_start_matches('.'))
        .0
        .parse::<u128>()
        .unwrap_or(0);
    // As GNOME went from 3.38 to 40.
    let promotes_second = (second.saturating_add(1)..second.saturating_add(4)).contains(&to);
    let had_no_version = from == 0
        && !rest
            .split(['~', '+', '^'])
            .next()?
            .contains(|c| ('1'..='9').contains(&c));
    let was_date = old_lead.len() >= 8;
    // `2704` after `22.04` has only lost its dot.
    let was_dotted_date = lead.len() == 4
        && lead == now
        && !lead.starts_with("20")
        && regex!(r"^\d\d\.\d\d(\.|$)").is_match(before);
    if promotes_second
        || had_no_version && to < 99
        || is_hash(before)
        || is_calendar(lead, cx) && !was_date && !was_dotted_date
    {
        return None;
    }
    let span = match syntax {
        Syntax::SemVer | Syntax::Maven => semver::spans(new).0,
        _ => Parts::of(new).upstream_span(),
    };
    let what = say!("number-jumps", new = now, old = before);
    Some(
        Violation::new(&JUMP, what)
            .at(span.start..span.start + lead.len())
            .against(old),
    )
}
