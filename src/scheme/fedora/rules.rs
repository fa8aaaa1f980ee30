//! Fedora's rules.

use super::Release;
use crate::finding::{Example, Level, Rule};
use crate::scheme::{Context, Fault, upstream};
use crate::text::regex;
use crate::version::rpm::DIST;
use crate::version::{Parts, Syntax, number, strip_v};

pub(super) const ALL: &[fn(&str, &Context) -> Option<Fault>] = &[
    dist_removed,
    caret_in_epel7,
    snapshot_field,
    prerelease_release,
    |new, cx| upstream::prerelease_fault(Syntax::Rpm, new, cx),
    characters,
    undated_snapshot,
    release_below_one,
];

pub static DIST_REMOVED: Rule = Rule {
    name: "fedora-dist-removed",
    level: Level::Error,
    summary: "`Release` keeps its `%{?dist}`",
    harm: "builds for different Fedora releases get one version, and the upgrade keeps the old one",
    advice: "`%autorelease` includes the dist tag.",
    example: Example::new(
        "verlint verify --scheme fedora --previous '1.0-1%{?dist}' 1.0-2",
        "verlint verify --scheme fedora --previous '1.0-1%{?dist}' '1.0-2%{?dist}'",
    ),
};

pub static CARET_UNSUPPORTED: Rule = Rule {
    name: "fedora-caret-in-epel7",
    level: Level::Error,
    summary: "A version for EPEL 7 has no caret",
    harm: "rpm 4.11 refuses it",
    advice: "Put the snapshot in the release: `verlint next --for snapshot --traditional`.",
    example: Example::new(
        "verlint verify --scheme fedora --target epel7 1.0^20240105gabc1234-1",
        "verlint verify --scheme fedora --target epel7 1.0-2.20240105gitabc1234",
    ),
};

pub static SNAPSHOT: Rule = Rule {
    name: "fedora-snapshot",
    level: Level::Error,
    summary: "A snapshot starts with a date or a number, and has a short hash",
    harm: "snapshots sort by chance, so a later one may never be installed",
    advice: "After the caret come `YYYYMMDD` or a number, then at most 17 characters, with 7 to 10 of the hash. In \
             the release, the date is required.",
    example: Example::new(
        "verlint verify --scheme fedora 1.0^gabc1234-1",
        "verlint verify --scheme fedora 1.0^20240105gabc1234-1",
    ),
};

pub static RELEASE: Rule = Rule {
    name: "fedora-release",
    level: Level::Error,
    summary: "A release is at least 1, and below 1 only for a prerelease in the traditional form",
    harm: "the release number is the only sign of a prerelease, and the final release starts at 1",
    advice: "The current form puts the prerelease in `Version`, after a tilde.",
    example: Example::new(
        "verlint verify --scheme fedora 1.1-1.rc1",
        "verlint verify --scheme fedora 1.1-0.1.rc1",
    ),
};

pub static CHARACTERS: Rule = Rule {
    name: "fedora-version-characters",
    level: Level::Warning,
    summary: "`Version` holds letters, digits, `.`, `_`, `~` and `^`, and no tag prefix",
    harm: "rpm ignores a plus when it sorts, and puts a leading `v` below every number",
    advice: "`verlint map --scheme fedora` gives the spelling of an upstream version.",
    example: Example::new(
        "verlint verify --scheme fedora 1.1+5-1",
        "verlint verify --scheme fedora 1.1.5-1",
    ),
};

const SCM: &str = "git|svn|hg|bzr|cvs|snap";

fn dist_removed(new: &str, cx: &Context) -> Option<Fault> {
    let parts = Parts::of(new);
    let old = cx.predecessor().filter(|old| old.contains(DIST))?;
    Release::of(parts.revision?).dist.is_empty().then(|| {
        let fault = Fault::new(&DIST_REMOVED, format!("{new} drops the dist tag of {old}"));
        fault
            .at(parts.tail_span(), "needs %{?dist}")
            .suggest([format!("{new}{DIST}")])
            .against(old)
    })
}

fn caret_in_epel7(new: &str, cx: &Context) -> Option<Fault> {
    let caret = new.find('^')?;
    let target = cx.target.as_deref().unwrap_or_default();
    (regex!(r"(?i)^(epel|rhel|el)-?7\b").is_match(target.trim()) || new.contains(".el7")).then(
        || {
            let parts = Parts::of(new);
            let release = Release::of(parts.revision.unwrap_or("1"));
            let moved = parts.upstream.split_once('^').map(|(version, field)| {
                Parts {
                    upstream: version,
                    ..parts
                }
                .with_revision(&format!("{}.{field}{}", release.count, release.dist))
            });
            let fault = Fault::new(
                &CARET_UNSUPPORTED,
                format!("{new} has a caret, which EPEL 7 does not know"),
            );
            fault.at(caret..caret + 1, "here").suggest(moved)
        },
    )
}

fn snapshot_field(new: &str, _: &Context) -> Option<Fault> {
    let parts = Parts::of(new);
    let (base, field) = parts.upstream.split_once('^')?;
    let span = parts.upstream_span().start + base.len()..parts.upstream_span().end;
    let fault = |problem: &str, label: &str| {
        Fault::new(&SNAPSHOT, format!("the snapshot field of {new} {problem}"))
            .at(span.clone(), label)
    };
    let found = regex!(&format!(r"^(?:{SCM}|[a-z])?\.?(\d+)(.*)$")).captures(field);
    let dated = found
        .as_ref()
        .and_then(|found| upstream::datestamp(found[1].get(..8)?));
    let bare = regex!(&format!(r"^(?:{SCM}|g)?\.?")).replace(field, "");
    if dated.is_none() && upstream::is_hash(bare.split('.').next().unwrap_or_default()) {
        return Some(fault(
            "starts with a hash",
            "needs a date or a number first",
        ));
    }
    let Some(found) = found else {
        let sortable = regex!(r"^[A-Za-z]+\.?\d").is_match(field);
        return Some(fault("starts with neither a date nor a number", "here").warn_if(sortable));
    };
    if found[1].len() == 8 && dated.is_none() {
        return Some(fault(
            &format!("starts with {}, which is no date", &found[1]),
            "must be YYYYMMDD",
        ));
    }
    let after = found[2].trim_start_matches('.');
    let hash = regex!("[0-9a-f]{11,}$")
        .find(after)
        .filter(|hash| upstream::is_hash(hash.as_str()));
    let cut =
        |hash: regex_lite::Match| &parts.upstream[..parts.upstream.len() - hash.as_str().len() + 7];
    let short = hash.map(|hash| parts.with_upstream(cut(hash)));
    let harm = "the version grows too long to read in lists and file names".to_owned();
    if after.len() > 17 {
        return Some(
            fault(
                "has more than 17 characters after its date or number",
                "too long",
            )
            .harm(harm)
            .suggest(short),
        );
    }
    hash.map(|_| {
        fault("has more than 10 characters of the hash", "too long")
            .harm(harm)
            .suggest(short)
            .warn_if(true)
    })
}

fn prerelease_release(new: &str, cx: &Context) -> Option<Fault> {
    let parts = Parts::of(new);
    let release = Release::of(parts.revision?);
    let marked = !release.extra.is_empty()
        && regex!(r"(?i)^[._]?(alpha|beta|rc|pre)([^a-z]|$)").is_match(release.extra);
    if !marked
        || release.count.is_empty()
        || release.is_below_one()
        || parts.upstream == "0"
        || parts.upstream.contains('~')
    {
        return None;
    }
    let right = parts.with_revision(&format!("0.1{}{}", release.extra, release.dist));
    // Once this version has had a release of 1 or more, there is no way back below it.
    let too_late = cx
        .priors()
        .map(|prior| Parts::of(&prior.version))
        .any(|old| old.upstream == parts.upstream && !Release::of(old.tail()).is_below_one());
    let fault = Fault::new(
        &RELEASE,
        format!("the prerelease {new} has a release of 1 or more"),
    );
    let harm = format!(
        "a system that has it would never get {}",
        parts.with_revision("1")
    );
    Some(
        fault
            .at(parts.tail_span(), "must be 0.N")
            .harm(harm)
            .suggest([right])
            .warn_if(too_late),
    )
}

fn characters(new: &str, _: &Context) -> Option<Fault> {
    let parts = Parts::of(new);
    let right =
        Some(strip_v(parts.upstream).replace('+', ".")).filter(|right| right != parts.upstream)?;
    let at = parts.upstream_span().start + parts.upstream.find('+').unwrap_or(0);
    let fault = Fault::new(
        &CHARACTERS,
        format!(
            "`{}` does not belong in the version {}",
            &new[at..=at],
            parts.upstream
        ),
    );
    Some(
        fault
            .at(at..at + 1, "here")
            .suggest([parts.with_upstream(&right)]),
    )
}

fn undated_snapshot(new: &str, _: &Context) -> Option<Fault> {
    let parts = Parts::of(new);
    let extra = Release::of(parts.revision?).extra;
    let digits = new.split(|c: char| !c.is_ascii_digit());
    let dated = digits
        .filter_map(|digits| digits.get(..8))
        .any(|digits| upstream::datestamp(digits).is_some());
    let is_snapshot = !extra.is_empty()
        && regex!(&format!(r"(?:^|[^a-z])(?:{SCM}|g[0-9a-f]{{7}})")).is_match(extra);
    (is_snapshot && !dated && !parts.upstream.contains('^')).then(|| {
        let fault = Fault::new(&SNAPSHOT, format!("the snapshot {new} has no date")).warn_if(true);
        fault
            .at(parts.tail_span(), "needs YYYYMMDD")
            .harm("nobody can tell how old its source is".to_owned())
    })
}

fn release_below_one(new: &str, _: &Context) -> Option<Fault> {
    let parts = Parts::of(new);
    let release = Release::of(parts.revision?);
    let plain = release.extra.is_empty()
        && !parts.upstream.contains(['~', '^'])
        && !number::is_zero(parts.upstream);
    (plain && release.is_below_one()).then(|| {
        let fault = Fault::new(
            &RELEASE,
            format!("{new} has a release below 1, but names no prerelease"),
        )
        .warn_if(true);
        fault
            .at(parts.tail_span(), "starts at 1")
            .suggest([parts.with_revision(&format!("1{}", release.dist))])
    })
}
