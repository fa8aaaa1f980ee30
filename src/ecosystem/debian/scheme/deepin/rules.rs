//! deepin's rules.

use super::{Deepin, Layout, steps};
use crate::ecosystem::debian::scheme::debian::Update;
use crate::ecosystem::debian::scheme::debian::rules::WRONG_SERIES;
use crate::ecosystem::debian::scheme::family;
use crate::model::check::Checks;
use crate::model::version::{Parts, number};
use crate::model::{
    Constraint, Context, Evidence, Example, Level, Ownership, Release, Request, Rule, Scheme,
    Signer, Stage, Topic, Violation,
};
use crate::text::regex;
use crate::words::say;

pub(super) static CHECKS: Checks<fn(&Layout, &Context) -> Option<Violation>> = &[
    (&BUILD_TAG, tag_at_wrong_stage),
    (&BUILD_TAG, tag_form),
    (&BUILD_TAG, tag_before_suffix),
    (&SUFFIX_FORM, misspelt),
    (&SUFFIX_FORM, ubuntus_suffix),
    (&SUFFIX_FORM, legacy_form),
    (&SUFFIX_FORM, invented_tag),
    (&SUFFIX_FORM, text_before_suffix),
    (&SECURITY_UPDATE, security_update),
    (&SECURITY_UPDATE, counts_before_update),
    (&WRONG_SERIES, wrong_major),
    (&SECURITY_UPDATE, leaves_security_branch),
    (&SUFFIX_FORM, counter),
    (&SUFFIX_MISSING, missing_suffix),
    (&SUFFIX_MISSING, dropped_suffix),
    (&BASE_CUT, base_cut_short),
    (&NATIVE_FORM, native_without_plus),
];

pub static BUILD_TAG: Rule = Rule {
    name: "deepin-build-tag",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme deepin --previous 1.0-1deepin1 1.0-1deepin1+u001",
        "verlint verify --scheme deepin --previous 1.0-1deepin1 1.0-1deepin2",
    ),
};

pub static SUFFIX_FORM: Rule = Rule {
    name: "deepin-suffix-form",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme deepin 1.0-deepin1",
        "verlint verify --scheme deepin 1.0-0deepin1",
    ),
};

pub static SECURITY_UPDATE: Rule = Rule {
    name: "deepin-security-update",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme deepin --previous 1.0-1deepin1 1.0-1deepin1+dp23u1",
        "verlint verify --scheme deepin --previous 1.0-1deepin1 1.0-1deepin1.1+dp23u1",
    ),
};

pub static SUFFIX_MISSING: Rule = Rule {
    name: "deepin-suffix-missing",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme deepin --previous 1.5-7 --signer packager@deepin.org 1.5-8",
        "verlint verify --scheme deepin --previous 1.5-7 --signer packager@deepin.org 1.5-7deepin1",
    ),
};

pub static BASE_CUT: Rule = Rule {
    name: "deepin-base-cut",
    level: Level::Warning,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme deepin --previous 2.84-3~deb13u3 2.84-3deepin1",
        "verlint verify --scheme deepin --previous 2.84-3~deb13u3 2.84-3~deb13u3deepin1",
    ),
};

pub static NATIVE_FORM: Rule = Rule {
    name: "deepin-native-form",
    level: Level::Note,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme deepin --previous 1.0 1.0deepin1",
        "verlint verify --scheme deepin --previous 1.0 1.0+deepin1",
    ),
};

/// The plain next version, if `new` stays on the upstream version of the one before it.
fn plain_next(new: &Layout, cx: &Context) -> Option<String> {
    let upstream = |layout: &Layout| {
        Parts::of(if layout.is_native() {
            layout.base
        } else {
            layout.stem
        })
        .upstream
        .to_owned()
    };
    // The suffix may have slipped into upstream's part.
    let own = upstream(new);
    let own = regex!(r"\+?deepin\d*$").replace(&own, "");
    let old = cx
        .predecessor()
        .filter(|old| upstream(&Layout::of(old)) == own)?;
    Deepin
        .step(
            old,
            &Request::default(),
            &Context {
                ownership: Ownership::by_flag(false),
                ..cx.clone()
            },
        )
        .ok()
}

fn tag_at_wrong_stage(layout: &Layout, cx: &Context) -> Option<Violation> {
    let new = layout.text;
    let what = match cx.stage {
        Stage::Git if layout.commits.is_some() => say!("ci-version-in-git", new),
        Stage::Git if layout.rebuild.is_some() => say!("rebuild-in-git", new),
        Stage::Archive if layout.commits.is_some() => say!("ci-version-in-archive", new),
        _ => return None,
    };
    // A build's `deepin0` does not make deepin's own project an import.
    let right = if cx.is_own() && layout.counter() == "0" && layout.security.is_none() {
        layout.base.to_owned()
    } else {
        layout.unbuilt()
    };
    Some(
        Violation::new(&BUILD_TAG, what)
            .at(layout.tags_span())
            .suggest([right]),
    )
}

fn tag_form(new: &Layout, _: &Context) -> Option<Violation> {
    let (what, right) = if new.rebuild.is_some() && new.suffix.is_none() {
        (
            say!(
                "rebuild-lacks-deepin-zero",
                new = new.text,
                next = new.with_counter("1")
            ),
            new.with_deepin0(),
        )
    } else if new.tidy() != new.text {
        (say!("deepin-tags-untidy", new = new.text), new.tidy())
    } else {
        return None;
    };
    Some(
        Violation::new(&BUILD_TAG, what)
            .at(new.tags_span())
            .suggest([right]),
    )
}

fn tag_before_suffix(new: &Layout, cx: &Context) -> Option<Violation> {
    let base = Layout::of(new.base);
    if new.suffix.is_none() || base.tags().is_empty() {
        return None;
    }
    let what = say!("tag-before-suffix", new = new.text, tag = base.tags());
    let right = format!("{}{}", base.stem, &new.text[new.base.len()..]);
    // Whoever writes a rebuild's tag there may have to get above that rebuild.
    let above = base.rebuild.and_then(|_| cx.after(new.base));
    Some(
        Violation::new(&BUILD_TAG, what)
            .at(base.tags_span())
            .suggest(above.into_iter().chain([right])),
    )
}

fn misspelt(new: &Layout, _: &Context) -> Option<Violation> {
    if new.suffix.is_some() {
        return None;
    }
    let (span, right) = family::misspelling(new.text, "deepin", 1)?;
    let what = say!(
        "suffix-misspelt",
        new = new.text,
        written = new.text[span.clone()],
        word = "deepin"
    );
    Some(Violation::new(&SUFFIX_FORM, what).at(span).suggest([right]))
}

/// `dch -i` adds it on any Ubuntu machine.
fn ubuntus_suffix(new: &Layout, cx: &Context) -> Option<Violation> {
    let old = cx.previous().filter(|old| !old.contains("ubuntu"))?;
    let at = new.text.rfind("ubuntu")?;
    if cx.signer != Signer::Deepin || new.suffix.is_some() {
        return None;
    }
    let right = if new.text[..at] == *old {
        cx.after(old)
    } else {
        None
    };
    let violation = Violation::new(&SUFFIX_FORM, say!("ubuntus-in-deepin", new = new.text));
    Some(violation.at(at..new.text.len()).against(old).suggest(right))
}

fn legacy_form(new: &Layout, cx: &Context) -> Option<Violation> {
    let joint = new.suffix.as_ref()?.joint;
    if joint.is_empty() || joint == "+" && new.is_native() {
        return None;
    }
    let right = if new.is_native() {
        format!("{}+deepin1", new.base)
    } else if joint == "-" && !regex!(r"-\d+([+~]deb\d+u\d+)?$").is_match(new.base) {
        plain_next(new, cx).unwrap_or_else(|| format!("{}-0deepin1", new.base))
    } else {
        format!("{}deepin1", new.base)
    };
    let what = match joint {
        "-" => say!("deepin-as-revision", new = new.text, base = new.base),
        _ => say!("deepin-after-joint", new = new.text, joint),
    };
    Some(
        Violation::new(&SUFFIX_FORM, what)
            .at(new.suffix_span())
            .suggest([right]),
    )
}

fn invented_tag(new: &Layout, cx: &Context) -> Option<Violation> {
    let extra = new.suffix.as_ref()?.extra;
    if extra.is_empty() {
        return None;
    }
    let start = new.stem.len() - extra.len();
    let violation = Violation::new(
        &SUFFIX_FORM,
        say!("deepin-invented-tag", new = new.text, extra),
    );
    let right = if let Some(slip) = regex!(r"^[.+~]?(?:dp|deb|pd)(2\d)").captures(extra) {
        // A security update was meant.
        let before = Layout::of(cx.previous().unwrap_or(&new.stem[..start]));
        let from = if before.base == new.base {
            before
        } else {
            Layout::of(&new.stem[..start])
        };
        steps::security_update(&from, &cx.aimed_at(Some(&slip[1]))).ok()
    } else if regex!(r"^[+~](deb\d+u|bpo\d+\+)\d+$").is_match(extra) {
        // Debian's own suffix is a part of the base.
        let base = Update::of(new.base).map_or(new.base, |update| &new.base[..update.span.start]);
        Some(format!("{base}{extra}deepin1{}", new.tags()))
    } else {
        Some(format!("{}{}", &new.stem[..start], new.tags()))
    };
    Some(violation.at(start..new.stem.len()).suggest(right))
}

/// Debian's version is the base as it is. It grows only by Debian's and Ubuntu's own suffixes.
fn text_before_suffix(new: &Layout, cx: &Context) -> Option<Violation> {
    let old = Layout::of(cx.previous()?);
    let extra = new.base.strip_prefix(old.base)?;
    let is_new_upstream =
        !new.is_native() && Parts::of(new.text).upstream != Parts::of(old.text).upstream;
    if new.suffix.is_none()
        || extra.is_empty()
        || new.is_native() != old.is_native()
        || is_new_upstream
    {
        return None;
    }
    let is_parents = if new.is_native() {
        regex!(r"^([^+~]|[+~](nmu|deb\d|bpo|exp|really|dfsg|ds|git|b\d|rc|alpha|beta|pre))")
            .is_match(extra)
    } else {
        regex!(r"^([\d.]|-.*|(ubuntu|build)\d|[+~](deb\d+u|bpo\d+\+|exp|b|really)?\d\d\.|[+~](deb\d+u|bpo\d+\+|exp|b)\d)*$").is_match(extra)
    };
    let what = say!("text-before-suffix", new = new.text, extra, base = old.base);
    let violation = Violation::new(&SUFFIX_FORM, what).at(old.base.len()..new.base.len());
    (!is_parents).then(|| violation.against(old.text).suggest(cx.after(old.text)))
}

fn security_update(new: &Layout, cx: &Context) -> Option<Violation> {
    let (major, _) = new.security?;
    // After a revert the main line goes on from the version that was taken back.
    let is_reverted = |floor: &Release| {
        let floor = (floor.constraint, Layout::of(&floor.version));
        floor.0 == Constraint::Lost
            && floor.1.base == new.base
            && floor.1.counter() == new.counter()
    };
    if let Some(old) = cx.previous().map(Layout::of)
        && old.base == new.base
        && !cx.floors().any(is_reverted)
        && number::compare(new.counter(), old.counter()).is_gt()
    {
        let next = old.with_counter(&number::increment(old.counter()));
        let what = say!(
            "security-outranks-main-line",
            new = new.text,
            next,
            counter = old.counter()
        );
        let right = steps::security_update(&old, &cx.aimed_at(Some(major))).ok();
        return Some(
            Violation::new(&SECURITY_UPDATE, what)
                .at(new.suffix_span())
                .against(old.text)
                .suggest(right),
        );
    }
    if new
        .suffix
        .as_ref()
        .and_then(|suffix| suffix.branch)
        .is_some_and(|branch| !number::is_zero(branch))
    {
        return None;
    }
    // The `.1` may be there, with only `deepin0` forgotten before it.
    let meant = new
        .base
        .strip_suffix(".1")
        .filter(|it| new.suffix.is_none() && cx.previous() == Some(it));
    let source = meant
        .map_or(new.clone(), Layout::of)
        .with_counter(new.counter());
    let what = match new.suffix {
        Some(_) => say!("security-below-rebuild", new = new.text, source),
        None => say!(
            "security-lacks-deepin-zero",
            new = new.text,
            next = new.with_counter("1")
        ),
    };
    Some(
        Violation::new(&SECURITY_UPDATE, what)
            .at(new.tags_span())
            .suggest([format!("{source}.1{}", new.tags())]),
    )
}

/// The `.1` stays, and `+dpMuN` counts the updates.
fn counts_before_update(new: &Layout, cx: &Context) -> Option<Violation> {
    let (branch, (major, _)) = (new.suffix.as_ref()?.branch?, new.security?);
    if number::compare(branch, "1").is_le() {
        return None;
    }
    let from = cx
        .previous()
        .map(Layout::of)
        .filter(|old| old.base == new.base);
    let right = from.and_then(|old| steps::security_update(&old, &cx.aimed_at(Some(major))).ok());
    let violation = Violation::new(
        &SECURITY_UPDATE,
        say!("security-counts-in-dot", new = new.text),
    );
    Some(violation.at(new.suffix_span()).suggest(right).milder())
}

fn wrong_major(new: &Layout, cx: &Context) -> Option<Violation> {
    let (written, _) = new.security?;
    let major = steps::major(cx).filter(|major| major != written)?;
    let last = cx.previous().filter(|old| Layout::of(old).stem == new.stem);
    let next = last.and_then(|old| steps::security_update(&Layout::of(old), cx).ok());
    let violation = Violation::new(
        &WRONG_SERIES,
        say!("numbered-for-other-deepin", new = new.text, written, major),
    );
    Some(
        violation
            .at(new.tags_span())
            .suggest(next.or(Some(format!("{}+dp{major}u1", new.stem)))),
    )
}

fn leaves_security_branch(new: &Layout, cx: &Context) -> Option<Violation> {
    let old = Layout::of(cx.previous()?);
    let is_deepins = old.base == new.base || new.suffix.is_some();
    let next = steps::major(cx).and_then(|_| cx.after(old.text))?;
    let stays_in_release = old
        .security
        .is_none_or(|(major, _)| Some(major) == steps::major(cx).as_deref());
    (is_deepins
        && stays_in_release
        && Layout::of(&next).security.is_some()
        && new.security.is_none())
    .then(|| {
        let right = match old.base == new.base {
            true => Some(next),
            false => steps::security_update(new, cx).ok(),
        };
        let what = say!("leaves-security-branch", new = new.text, old = old.text);
        let violation = Violation::new(&SECURITY_UPDATE, what).at(new.suffix_span());
        violation.against(old.text).suggest(right).milder()
    })
}

fn counter(layout: &Layout, cx: &Context) -> Option<Violation> {
    let (new, suffix, counter) = (layout.text, layout.suffix.as_ref()?, layout.counter());
    // Revision 0 says that deepin made the package, so it had a first change, unless `-0` itself was in use.
    let never_unchanged = layout.base.ends_with("-0")
        && cx
            .previous()
            .is_none_or(|old| Layout::of(old).base != layout.base);
    let (what, right) = if suffix.counter.is_empty() {
        (say!("deepin-without-number", new), "1".to_owned())
    } else if suffix.counter != counter {
        (say!("deepin-leading-zero", new), counter.to_owned())
    } else if suffix.branch.is_some() && layout.security.is_none() {
        (
            say!("deepin-dot-without-update", new),
            number::increment(counter),
        )
    } else if counter == "0" && (layout.tags().is_empty() || never_unchanged) {
        (say!("deepin-counts-from-zero", new), "1".to_owned())
    } else {
        return None;
    };
    // After a security update or on its branch, a dot shows that one was meant.
    let right = if suffix.branch.is_some()
        && layout.security.is_none()
        && let Some(old) = cx.previous().map(Layout::of)
        && (old.security.is_some() || steps::major(cx).is_some())
    {
        steps::security_update(&old, cx).ok()?
    } else {
        layout.with_counter(&right) + layout.tags()
    };
    Some(
        Violation::new(&SUFFIX_FORM, what)
            .at(layout.suffix_span())
            .suggest([right]),
    )
}

/// A word of the signer's own where deepin's suffix belongs, as in `1.0-2+dde`.
fn word_for_suffix(new: &Layout, cx: &Context) -> Option<Violation> {
    let parts = Parts::of(new.text);
    let word = regex!(r"^[\d.]+\+?([a-z]{2,})\d*$").captures(parts.tail())?;
    let is_parents = ["ubuntu", "build", "exp", "nmu", "rb"].contains(&&word[1]);
    if is_parents || cx.previous()?.contains(&word[1]) {
        return None;
    }
    let what = say!("deepin-signs-without-suffix", new = new.text);
    let violation = Violation::new(&SUFFIX_MISSING, what).at(parts.tail_span());
    Some(
        violation
            .suggest(plain_next(new, cx))
            .resting_on(&cx.ownership)
            .milder(),
    )
}

fn missing_suffix(new: &Layout, cx: &Context) -> Option<Violation> {
    let parts = Parts::of(new.text);
    let plain =
        || new.is_native() || regex!(r"^[\d.]+([+~]deb\d+u[\d.]+)?$").is_match(parts.tail());
    if cx.signer != Signer::Deepin || cx.is_own() || new.suffix.is_some() {
        return None;
    }
    // In `2.1.13-stable` after `2.1.12-stable-8`, what looks like a revision is still upstream's.
    let is_upstreams = parts
        .revision
        .zip(cx.previous())
        .is_some_and(|(word, old)| {
            !number::starts_with_digit(word)
                && Parts::of(old).upstream.ends_with(&format!("-{word}"))
        });
    if is_upstreams {
        let what = say!("deepin-signs-without-suffix", new = new.text);
        let violation = Violation::new(&SUFFIX_MISSING, what).at(parts.tail_span());
        return Some(violation.suggest([format!("{}-0deepin1", new.text)]));
    }
    if !plain() {
        return word_for_suffix(new, cx);
    }
    // Where deepin's last entry had no suffix either, the fault is inherited, or the package is deepin's own.
    let habit = !cx.ownership.is_stated
        && cx
            .previous
            .as_ref()
            .is_some_and(|old| old.signer == Signer::Deepin && !super::has_suffix(&old.version));
    // Nothing shows whether the tree has that update, or the number was only counted up.
    let after_debians_update = regex!(r"deb\d+u\d+$")
        .is_match(new.text)
        .then(|| new.with_counter("1"));
    let right = match new.is_native() {
        true if habit => return None,
        // With its revision lost, the version is still that of a new upstream.
        true if !Parts::of(cx.previous()?).is_native() => new.with_counter("1"),
        true => cx.after(cx.previous()?)?,
        false => plain_next(new, cx).unwrap_or_else(|| parts.with_revision("0deepin1")),
    };
    let violation = Violation::new(
        &SUFFIX_MISSING,
        say!("deepin-signs-without-suffix", new = new.text),
    )
    .at(parts.tail_span())
    .suggest(after_debians_update.into_iter().chain([right]))
    .resting_on(&cx.ownership)
    .lowered_if(
        !cx.ownership.is_stated && (habit || new.is_native()),
        Evidence::MayBeOwnNumbering,
    );
    let violation = match cx.ownership.value {
        Ownership::Unclear => violation.at_most(Level::Note),
        _ => violation,
    };
    Some(Violation {
        against: cx.previous().map(String::from),
        ..violation
    })
}

/// Debian's own entry would follow Debian's, so one that follows deepin's was written here.
fn dropped_suffix(new: &Layout, cx: &Context) -> Option<Violation> {
    let (old, parts) = (cx.previous()?, Parts::of(new.text));
    let is_plain = parts
        .revision
        .is_some_and(|revision| revision.split('.').all(number::is_number));
    if !cx.signer.is_outside_deepin() || cx.is_own() || !is_plain || !super::has_suffix(old) {
        return None;
    }
    // Someone else's revision above 1 is not a guess, and so stays beneath deepin's suffix.
    let right = plain_next(new, cx).unwrap_or_else(|| match parts.revision {
        Some("1") => parts.with_revision("0deepin1"),
        _ => new.with_counter("1"),
    });
    let violation = Violation::new(
        &SUFFIX_MISSING,
        say!("deepin-suffix-dropped", new = new.text, old),
    );
    Some(
        violation
            .at(parts.tail_span())
            .against(old)
            .suggest([right])
            .lowered_if(!cx.ownership.is_stated, Evidence::MayBeOwnNumbering),
    )
}

fn base_cut_short(new: &Layout, cx: &Context) -> Option<Violation> {
    let old = Layout::of(cx.previous()?);
    let lost = old.base.strip_prefix(new.base)?;
    if new.suffix.is_none() || lost.is_empty() || !regex!(r"^~(deb|bpo|exp)?\d").is_match(lost) {
        return None;
    }
    let violation = Violation::new(
        &BASE_CUT,
        say!("base-cut-short", new = new.text, lost, base = old.base),
    );
    Some(
        violation
            .at(new.suffix_span())
            .against(old.text)
            .suggest([old.with_counter(&number::increment(old.counter()))]),
    )
}

fn native_without_plus(new: &Layout, cx: &Context) -> Option<Violation> {
    let joinless = |layout: &Layout| {
        layout.is_native()
            && layout
                .suffix
                .as_ref()
                .is_some_and(|suffix| suffix.joint.is_empty())
    };
    // A version that has only lost its revision needs that back, and no plus.
    let had_revision = cx.previous().is_some_and(|old| !Parts::of(old).is_native());
    if !joinless(new)
        || had_revision
        || cx
            .floors()
            .any(|release| joinless(&Layout::of(&release.version)))
    {
        return None;
    }
    let violation = Violation::new(
        &NATIVE_FORM,
        say!("native-without-plus", new = new.text, base = new.base),
    );
    Some(violation.at(new.suffix_span()).suggest([format!(
        "{}+{}",
        new.base,
        &new.text[new.base.len()..]
    )]))
}
