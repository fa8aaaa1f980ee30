//! Fedora's rules.

use super::Release;
use crate::ecosystem::prerelease::{PRERELEASE_TILDE, prerelease_without_tilde};
use crate::model::check::{Checks, OfVersion};
use crate::model::version::rpm::DIST;
use crate::model::version::{Parts, number, strip_v};
use crate::model::{Context, Evidence, Example, Level, Rule, Topic, Violation, upstream};
use crate::text::regex;
use crate::words::say;

pub(super) static CHECKS: Checks<OfVersion> = &[
    (&DIST_REMOVED, dist_removed),
    (&DIST_FORM, dist_form),
    (&CARET_UNSUPPORTED, caret_in_epel7),
    (&SNAPSHOT, snapshot_field),
    (&RELEASE, release_without_number),
    (&RELEASE, prerelease_release),
    (&PRERELEASE_TILDE, prerelease_in_version),
    (&CHARACTERS, characters),
    (&SNAPSHOT, undated_snapshot),
    (&RELEASE, release_below_one),
];

pub static DIST_REMOVED: Rule = Rule {
    name: "fedora-dist-removed",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme fedora --previous '1.0-1%{?dist}' 1.0-2",
        "verlint verify --scheme fedora --previous '1.0-1%{?dist}' '1.0-2%{?dist}'",
    ),
};

pub static CARET_UNSUPPORTED: Rule = Rule {
    name: "fedora-caret-in-epel7",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme fedora --target epel7 1.0^20240105gabc1234-1",
        "verlint verify --scheme fedora --target epel7 1.0-2.20240105gitabc1234",
    ),
};

pub static SNAPSHOT: Rule = Rule {
    name: "fedora-snapshot",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme fedora 1.0^gabc1234-1",
        "verlint verify --scheme fedora 1.0^20240105gabc1234-1",
    ),
};

pub static RELEASE: Rule = Rule {
    name: "fedora-release",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme fedora 1.1-1.rc1",
        "verlint verify --scheme fedora 1.1-0.1.rc1",
    ),
};

pub static CHARACTERS: Rule = Rule {
    name: "fedora-version-characters",
    level: Level::Warning,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme fedora 1.1+5-1",
        "verlint verify --scheme fedora 1.1.5-1",
    ),
};

pub static DIST_FORM: Rule = Rule {
    name: "fedora-dist-form",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme fedora '1.0-2%{?dist}1'",
        "verlint verify --scheme fedora '1.0-2%{?dist}.1'",
    ),
};

const SCM: &str = "git|svn|hg|bzr|cvs|snap";

fn dist_removed(new: &str, cx: &Context) -> Option<Violation> {
    let parts = Parts::of(new);
    let old = cx.predecessor().filter(|old| old.contains(DIST))?;
    if !Release::of(parts.revision?).dist.is_empty() {
        return None;
    }
    let violation = Violation::new(&DIST_REMOVED, say!("dist-dropped", new, old));
    Some(
        violation
            .at(parts.tail_span())
            .suggest([format!("{new}{DIST}")])
            .against(old),
    )
}

fn dist_form(new: &str, cx: &Context) -> Option<Violation> {
    let parts = Parts::of(new);
    let (tail, release) = (parts.tail_span(), parts.revision?);
    let violation = |what, right: String| {
        Violation::new(&DIST_FORM, what)
            .at(tail.clone())
            .suggest([parts.with_revision(&right)])
    };
    // Without the macro here or before, this is the version of a build, which has the tag filled in.
    let is_of_spec =
        release.contains(DIST) || cx.predecessor().is_some_and(|old| old.contains(DIST));
    if !is_of_spec || release.strip_suffix(DIST).is_some_and(number::is_number) {
        return None;
    }
    if let Some(literal) = regex!(r"\.(fc|el)\d+(_\d+)?").find(release) {
        let with = if release.contains(DIST) { "" } else { DIST };
        let what = say!("dist-written-out", new, tag = literal.as_str());
        let found = violation(what, release.replacen(literal.as_str(), with, 1));
        return Some(found.milder_if(with.is_empty()));
    }
    let (own, more) = release.split_once(DIST)?;
    if more.contains(DIST) {
        let once = format!("{own}{DIST}{}", more.replace(DIST, ""));
        Some(violation(say!("dist-twice", new), once).milder())
    } else if own.ends_with('.') {
        let right = format!("{}{DIST}{more}", own.trim_end_matches('.'));
        Some(violation(say!("dot-before-dist", new), right))
    } else if number::starts_with_digit(more) {
        Some(violation(
            say!("dist-runs-into-number", new, more),
            format!("{own}{DIST}.{more}"),
        ))
    } else if regex!(&format!(
        r"^[._]?(\d{{8}}|(?:{SCM}|alpha|beta|rc|pre)(?:[^a-z]|$))"
    ))
    .is_match(more)
    {
        let before = format!("{own}.{}{DIST}", more.trim_start_matches(['.', '_']));
        Some(violation(say!("dist-before-snapshot", new), before).milder())
    } else if cx.is_own()
        && cx.vendor.is_none()
        && regex!(r"^\.[A-Za-z]\w*$").is_match(more)
        && cx.predecessor().is_some_and(|old| old.ends_with(DIST))
    {
        let what = say!("dist-followed-by-word", new, more);
        Some(Violation::new(&DIST_FORM, what).at(tail).milder())
    } else {
        None
    }
}

/// A matter of style harms no upgrade, and outside Fedora's own work it is nobody's rule.
fn of_style(violation: Violation, cx: &Context) -> Violation {
    violation.lowered_if(
        !cx.is_own(),
        Evidence::NotOwn(cx.ownership.evidence.clone()),
    )
}

pub(super) fn is_for_epel7(version: &str, cx: &Context) -> bool {
    let target = cx.target.as_deref().unwrap_or_default();
    version.contains(".el7") || regex!(r"(?i)^(epel|rhel|el)-?7\b").is_match(target.trim())
}

fn caret_in_epel7(new: &str, cx: &Context) -> Option<Violation> {
    let caret = new.find('^')?;
    if !is_for_epel7(new, cx) {
        return None;
    }
    let parts = Parts::of(new);
    let release = Release::of(parts.revision.unwrap_or("1"));
    let moved = parts.upstream.split_once('^').map(|(version, field)| {
        Parts {
            upstream: version,
            ..parts
        }
        .with_revision(&format!("{}.{field}{}", release.count, release.dist))
    });
    Some(
        Violation::new(&CARET_UNSUPPORTED, say!("caret-in-epel7", new))
            .at(caret..caret + 1)
            .suggest(moved),
    )
}

fn snapshot_field(new: &str, cx: &Context) -> Option<Violation> {
    let parts = Parts::of(new);
    let (base, field) = parts.upstream.split_once('^')?;
    let span = parts.upstream_span().start + base.len()..parts.upstream_span().end;
    let violation = |what| Violation::new(&SNAPSHOT, what).at(span.clone());
    let found = regex!(&format!(r"^(?:{SCM}|[a-z])?\.?(\d+)(.*)$")).captures(field);
    let dated = found
        .as_ref()
        .and_then(|found| upstream::datestamp(found[1].get(..8)?));
    let bare = regex!(&format!(r"^(?:{SCM}|g)?\.?")).replace(field, "");
    if dated.is_none() && upstream::is_hash(bare.split('.').next().unwrap_or_default()) {
        return Some(violation(say!("snapshot-starts-with-hash", new)));
    }
    if found.is_none() && upstream::is_prerelease(&format!("{base}~{field}")) {
        return Some(violation(say!("prerelease-after-caret", new, base)).milder());
    }
    let Some(found) = found else {
        let sortable = regex!(r"^[A-Za-z]+\.?\d").is_match(field);
        let found = violation(say!("snapshot-starts-with-word", new));
        return Some(if sortable {
            of_style(found.milder(), cx)
        } else {
            found
        });
    };
    // A digit too many puts it above every later date.
    let has_extra_digit =
        found[1].starts_with("20") && found[1].len() == 9 && found[2].starts_with('g');
    if found[1].len() == 8 && dated.is_none() || has_extra_digit {
        return Some(violation(say!(
            "snapshot-date-invalid",
            new,
            digits = found[1]
        )));
    }
    let after = found[2].trim_start_matches('.');
    let hash = regex!("[0-9a-f]{11,}$")
        .find(after)
        .filter(|hash| upstream::is_hash(hash.as_str()));
    let short = hash.map(|hash| {
        parts.with_upstream(&parts.upstream[..parts.upstream.len() - hash.as_str().len() + 7])
    });
    if after.len() > 17 {
        return Some(of_style(
            violation(say!("snapshot-too-long", new)).suggest(short),
            cx,
        ));
    }
    Some(
        of_style(violation(say!("snapshot-hash-too-long", new)), cx)
            .suggest([short?])
            .milder(),
    )
}

fn release_without_number(new: &str, cx: &Context) -> Option<Violation> {
    let parts = Parts::of(new);
    let last = cx
        .predecessor()
        .filter(|old| Parts::of(old).upstream == parts.upstream);
    (parts.revision == Some(DIST)).then(|| {
        let first = parts.with_revision(&format!("1{DIST}"));
        let violation =
            Violation::new(&RELEASE, say!("release-has-no-number")).at(parts.tail_span());
        violation.suggest(last.map_or(Some(first), |old| cx.after(old)))
    })
}

/// After a prerelease in the traditional form a tilde would go down, so the next one keeps that form.
pub(super) fn prerelease_in_version(new: &str, cx: &Context) -> Option<Violation> {
    let Some(right) = cx
        .predecessor()
        .and_then(|old| super::in_traditional_form(new, old))
    else {
        return prerelease_without_tilde(new, cx);
    };
    let alone = prerelease_without_tilde(new, &Context::new(cx.scheme, cx.date))?;
    Some(Violation {
        candidates: vec![right],
        ..alone
    })
}

fn prerelease_release(new: &str, cx: &Context) -> Option<Violation> {
    let parts = Parts::of(new);
    let release = Release::of(parts.revision?);
    let label = release
        .extra
        .trim_start_matches(|c: char| c.is_ascii_digit() || "._".contains(c));
    let marked = !label.is_empty() && regex!(r"(?i)^(alpha|beta|rc|pre)([^a-z]|$)").is_match(label);
    let below_final = release.count.is_empty()
        || release.is_below_one()
        || parts.upstream == "0"
        || parts.upstream.contains('~');
    if !marked || below_final {
        return None;
    }
    let last = cx
        .predecessor()
        .map(Parts::of)
        .filter(|old| old.upstream == parts.upstream);
    let last = last
        .map(|old| Release::of(old.tail()).count)
        .filter(|it| it.starts_with("0."));
    let count = last.map_or("0.1".to_owned(), number::increment);
    let extra = if regex!(r"^\.\d{1,3}\.").is_match(release.extra) {
        &format!(".{label}")
    } else {
        release.extra
    };
    let right = parts.with_revision(&format!("{count}{extra}{}", release.dist));
    // Once this version has had a release of 1 or more, there is no way back below it.
    let too_late = cx
        .floors()
        .map(|floor| Parts::of(&floor.version))
        .any(|old| old.upstream == parts.upstream && !Release::of(old.tail()).is_below_one());
    let violation = Violation::new(
        &RELEASE,
        say!(
            "prerelease-release-too-high",
            new,
            release = parts.with_revision("1")
        ),
    );
    Some(
        violation
            .at(parts.tail_span())
            .suggest([right])
            .lowered_if(too_late, Evidence::CannotBeLeft),
    )
}

fn characters(new: &str, cx: &Context) -> Option<Violation> {
    let parts = Parts::of(new);
    let right = strip_v(parts.upstream).replace('+', ".");
    if right == parts.upstream {
        return None;
    }
    let at = parts.upstream_span().start + parts.upstream.find('+').unwrap_or(0);
    let what = say!(
        "character-out-of-place",
        written = new[at..=at],
        upstream = parts.upstream
    );
    Some(
        of_style(Violation::new(&CHARACTERS, what), cx)
            .at(at..at + 1)
            .suggest([parts.with_upstream(&right)]),
    )
}

fn undated_snapshot(new: &str, cx: &Context) -> Option<Violation> {
    let parts = Parts::of(new);
    let extra = Release::of(parts.revision?).extra;
    let digits = new.split(|c: char| !c.is_ascii_digit());
    let dated = digits
        .filter_map(|digits| digits.get(..8))
        .any(|digits| upstream::datestamp(digits).is_some());
    let is_snapshot = !extra.is_empty()
        && regex!(&format!(r"(?:^|[^a-z])(?:{SCM}|g[0-9a-f]{{7}})")).is_match(extra);
    if !is_snapshot || dated || parts.upstream.contains('^') {
        return None;
    }
    Some(
        of_style(Violation::new(&SNAPSHOT, say!("snapshot-undated", new)), cx)
            .at(parts.tail_span())
            .milder(),
    )
}

fn release_below_one(new: &str, cx: &Context) -> Option<Violation> {
    let parts = Parts::of(new);
    let release = Release::of(parts.revision?);
    let plain = release.extra.is_empty()
        && !parts.upstream.contains(['~', '^'])
        && !number::is_zero(parts.upstream);
    if !plain || !release.is_below_one() {
        return None;
    }
    let violation = of_style(Violation::new(&RELEASE, say!("release-below-one", new)), cx).milder();
    Some(
        violation
            .at(parts.tail_span())
            .suggest([parts.with_revision(&format!("1{}", release.dist))]),
    )
}
