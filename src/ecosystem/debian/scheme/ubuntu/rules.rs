//! Ubuntu's rules.

use super::{SeriesMark, Suffix, Ubuntu, has_suffix, steps};
use crate::ecosystem::debian::scheme::debian::Update;
use crate::ecosystem::debian::scheme::debian::rules::WRONG_SERIES;
use crate::ecosystem::debian::scheme::debian::targets::ABOVE_SOURCE;
use crate::ecosystem::debian::scheme::family;
use crate::model::check::{Checks, OfVersion};
use crate::model::series::{Distro, Target};
use crate::model::version::{Parts, Syntax, number};
use crate::model::{
    Context, Evidence, Example, Kind, Level, Ownership, Request, Rule, Scheme, Topic, Violation,
};
use crate::text::regex;
use crate::words::say;

pub(super) static CHECKS: Checks<OfVersion> = &[
    (&SUFFIX_FORM, misspelt),
    (&SUFFIX_MISSING, missing_suffix),
    (&SUFFIX_FORM, suffix_on_own_package),
    (&SUFFIX_FORM, suffix_against_custom),
    (&SUFFIX_FORM, pocket_without_bpo),
    (&SUFFIX_FORM, stacked),
    (&SUFFIX_FORM, suffix_as_revision),
    (&WRONG_SERIES, wrong_series),
    (&WRONG_SERIES, series_counted_on),
    (&WRONG_SERIES, debians_update),
    (&STABLE_UPDATE, raised_in_stable),
    (&ABOVE_SOURCE, backport_passes_source),
    (&SHARED_VERSION, shared_between_series),
    (&COUNTER, counter_carried),
    (&COUNTER, stable_form_in_development),
];

pub static SUFFIX_MISSING: Rule = Rule {
    name: "ubuntu-suffix-missing",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme ubuntu --previous 2.0-2ubuntu1 --target devel 2.0-3",
        "verlint verify --scheme ubuntu --previous 2.0-2ubuntu1 --target devel 2.0-2ubuntu2",
    ),
};

pub static SUFFIX_FORM: Rule = Rule {
    name: "ubuntu-suffix-form",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme ubuntu 2.0-2ubunut1",
        "verlint verify --scheme ubuntu 2.0-2ubuntu1",
    ),
};

pub static STABLE_UPDATE: Rule = Rule {
    name: "ubuntu-stable-update",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme ubuntu --previous 2.0-2ubuntu2 --target jammy 2.0-2ubuntu3",
        "verlint verify --scheme ubuntu --previous 2.0-2ubuntu2 --target jammy 2.0-2ubuntu2.1",
    ),
};

pub static SHARED_VERSION: Rule = Rule {
    name: "ubuntu-shared-version",
    level: Level::Warning,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme ubuntu --previous 2.0-2 --target jammy --shared 2.0-2ubuntu0.1",
        "verlint verify --scheme ubuntu --previous 2.0-2 --target jammy --shared 2.0-2ubuntu0.22.04.1",
    ),
};

pub static COUNTER: Rule = Rule {
    name: "ubuntu-counter",
    level: Level::Warning,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme ubuntu --previous 2.1-1ubuntu2 --target devel 3.1-2ubuntu3",
        "verlint verify --scheme ubuntu --previous 2.1-1ubuntu2 --target devel 3.1-2ubuntu1",
    ),
};

pub(super) fn follows_debian(cx: &Context) -> bool {
    let target = cx
        .previous
        .as_ref()
        .map(|release| cx.resolve(release.target.as_deref()));
    matches!(target, Some(Target::Unstable | Target::Experimental))
        || target.is_some_and(|target| target.series(Distro::Debian).is_some())
}

/// Backports, rollbacks and PPA builds carry the counter of the version that they copy.
fn copies_another(new: &str) -> bool {
    new.contains("+really") || Suffix::of(new).rest.contains('~')
}

fn misspelt(new: &str, _: &Context) -> Option<Violation> {
    let (span, right) = family::misspelling(new, "ubuntu", 2)?;
    let violation = Violation::new(
        &SUFFIX_FORM,
        say!(
            "suffix-misspelt",
            new,
            written = new[span.clone()],
            word = "ubuntu"
        ),
    );
    Some(violation.at(span).suggest([right]))
}

fn missing_suffix(new: &str, cx: &Context) -> Option<Violation> {
    let (old, parts) = (cx.previous()?, Parts::of(new));
    // Ubuntu's own packages get `buildN` too, so on a native one it does not point to Debian.
    let rebuilt_native = parts.is_native() && Suffix::of(old).word == "build";
    let is_stated = cx.ownership.is_stated && !cx.is_own();
    let derived = is_stated || follows_debian(cx) || has_suffix(old) && !rebuilt_native;
    let ends_trial = parts.is_native() && old.starts_with(&format!("{new}~ppa"));
    if has_suffix(new)
        || !derived
        || ends_trial
        || cx.is_own() && (cx.ownership.is_stated || parts.is_native() || !follows_debian(cx))
        || cx.target().distro() == Some(Distro::Debian)
    {
        return None;
    }
    let before = Parts::of(Suffix::of(old).base);
    let request = match before.upstream == parts.upstream || parts.is_native() && before.is_native()
    {
        true => Request::default(),
        false => Request {
            to: Some(
                Parts {
                    revision: None,
                    ..parts
                }
                .to_string(),
            ),
            ..Request::of(Kind::Upstream)
        },
    };
    // A vendor's own suffix cannot collide with Debian's numbers.
    let vendor = parts.tail().bytes().any(|byte| byte.is_ascii_alphabetic()) && !parts.is_native();
    let mild = vendor
        || cx.ownership.value == Ownership::Unclear
        || matches!(cx.target(), Target::Unknown(_));
    let violation = Violation::new(&SUFFIX_MISSING, say!("ubuntu-suffix-dropped", new, old));
    let violation = violation.at(parts.tail_span()).against(old);
    Some(
        violation
            .suggest(Ubuntu.step(old, &request, cx).ok())
            .lowered_if(mild && !is_stated, Evidence::MayBeOwnNumbering)
            .resting_on(&cx.ownership)
            .lowered_if(cx.unreleased, Evidence::InPreparation)
            // Many projects open an entry under upstream's bare version, and add the suffix at the release.
            .note_if(cx.unreleased && parts.is_native() && !is_stated),
    )
}

/// The plain number for an upload that should have no suffix.
fn without_suffix(suffix: &Suffix, old: &str, cx: &Context) -> Option<String> {
    if suffix.base == old {
        cx.after(old)
    } else {
        Some(suffix.base.to_owned())
    }
}

/// `dch -i` adds it without asking whose package this is.
fn suffix_on_own_package(new: &str, cx: &Context) -> Option<Violation> {
    let (old, suffix) = (cx.previous()?, Suffix::of(new));
    let starts_delta =
        !has_suffix(old) && suffix.is_delta() && suffix.counter == "1" && suffix.rest.is_empty();
    if !cx.is_own() || !Parts::of(new).is_native() || !starts_delta || cx.is_stable_ubuntu() {
        return None;
    }
    // In an open entry it is often only a placeholder for the release's number.
    let level = if cx.unreleased {
        Level::Note
    } else {
        Level::Warning
    };
    let violation = Violation::new(&SUFFIX_FORM, say!("suffix-on-own-package", new, old));
    Some(
        violation
            .at(suffix.span())
            .suggest(without_suffix(&suffix, old, cx))
            .against(old)
            .resting_on(&cx.ownership)
            .at_most(level),
    )
}

fn suffix_against_custom(new: &str, cx: &Context) -> Option<Violation> {
    let (old, suffix) = (cx.previous()?, Suffix::of(new));
    if !cx.goes_without_suffix || !suffix.is_delta() || !suffix.rest.is_empty() {
        return None;
    }
    let level = if cx.unreleased {
        Level::Note
    } else {
        Level::Warning
    };
    let violation = Violation::new(&SUFFIX_FORM, say!("starts-ubuntu-suffix", new));
    Some(
        violation
            .at(suffix.span())
            .suggest(without_suffix(&suffix, old, cx))
            .against(old)
            .at_most(level),
    )
}

fn pocket_without_bpo(new: &str, cx: &Context) -> Option<Violation> {
    let target = cx.target();
    let series = target.series(Distro::Ubuntu)?;
    let mark = SeriesMark::of(new, cx).filter(|mark| new[mark.start..].starts_with('~'));
    // `~ubuntu22.04.1` and `~jammy1` are the pocket's older forms.
    if !target.pocket().starts_with("backports") || regex!("~[a-z]").is_match(Parts::of(new).tail())
    {
        return None;
    }
    // One that rises above the version which it copies has a graver fault.
    if cx.previous().is_some_and(|old| new.starts_with(old)) && mark.is_none() {
        return None;
    }
    let base = mark.map_or(new, |mark| &new[..mark.start]);
    let what = say!("pocket-without-bpo", new, target = cx.target.as_ref()?);
    let violation = Violation::new(&SUFFIX_FORM, what).at(Parts::of(new).tail_span());
    Some(
        violation
            .suggest([format!("{base}~bpo{}.1", series.number)])
            .milder(),
    )
}

fn stacked(new: &str, cx: &Context) -> Option<Violation> {
    let suffix = Suffix::of(new);
    let second = regex!(r"^(ubuntu|build)\d").find(suffix.rest)?;
    let first = &new[..suffix.span().end];
    let violation = Violation::new(&SUFFIX_FORM, say!("two-suffixes", new));
    let violation = violation
        .at(first.len()..first.len() + second.end())
        .milder();
    Some(violation.suggest(Ubuntu.step(first, &Request::default(), cx).ok()))
}

fn suffix_as_revision(new: &str, cx: &Context) -> Option<Violation> {
    let (old, parts) = (cx.previous()?, Parts::of(new));
    let revision = parts.revision.filter(|it| it.starts_with("ubuntu"))?;
    let before = Parts::of(old);
    if !number::starts_with_digit(before.revision?) {
        return None;
    }
    let right = match before.upstream == parts.upstream {
        true => cx.after(old),
        false => Some(parts.with_revision(&format!("0{revision}"))),
    };
    let violation = Violation::new(&SUFFIX_FORM, say!("ubuntu-as-revision", new));
    Some(
        violation
            .at(parts.tail_span())
            .against(old)
            .suggest(right)
            .milder(),
    )
}

fn wrong_series(new: &str, cx: &Context) -> Option<Violation> {
    let (mark, target) = (SeriesMark::of(new, cx)?, cx.target());
    let series = target
        .series(Distro::Ubuntu)
        .filter(|series| **series != mark.series)?;
    let right = format!(
        "{}{}{}",
        &new[..mark.number.start],
        series.number,
        &new[mark.number.end..]
    );
    let violation = Violation::new(
        &WRONG_SERIES,
        say!(
            "numbered-for-other-ubuntu",
            new,
            written = mark.series,
            meant = mark.series.name,
            series,
            number = series.number
        ),
    );
    let in_development = stable_form_in_development(new, cx).map(|it| it.candidates);
    let violation = violation
        .at(mark.number)
        .suggest(in_development.unwrap_or(vec![right]));
    Some(violation.milder_if(!target.is_stable(Distro::Ubuntu)))
}

fn raised_in_stable(new: &str, cx: &Context) -> Option<Violation> {
    let (old, target) = (cx.previous()?, cx.target());
    let (now, before) = (Suffix::of(new), Suffix::of(old));
    if !cx.is_stable_ubuntu() || cx.goes_without_suffix {
        return None;
    }
    let series = target.series(Distro::Ubuntu);
    let had = if before.word == now.word {
        before.major()
    } else {
        ""
    };
    let raised =
        ["ubuntu", "build"].contains(&now.word) && number::compare(now.major(), had).is_gt();
    if !raised || now.base != before.base || copies_another(new) {
        return None;
    }
    let violation = Violation::new(
        &STABLE_UPDATE,
        say!(
            "development-version-in-stable",
            new,
            series = series.map(ToString::to_string).or(cx.target.clone())?
        ),
    );
    // In `ubuntu22.04.1` only the 0 before the series is forgotten.
    let right = match series.filter(|it| now.counter.starts_with(&it.number)) {
        Some(_) => Some(format!("{}ubuntu0.{}{}", now.base, now.counter, now.rest)),
        None => steps::stable_update(old, series, cx).ok(),
    };
    Some(violation.at(now.span()).suggest(right).against(old))
}

fn shared_between_series(new: &str, cx: &Context) -> Option<Violation> {
    let (old, target, now) = (cx.previous()?, cx.target(), Suffix::of(new));
    let series = target
        .series(Distro::Ubuntu)
        .filter(|_| cx.shared && target.is_stable(Distro::Ubuntu))?;
    if SeriesMark::of(new, cx).is_some() || !now.is_delta() || now.base != Suffix::of(old).base {
        return None;
    }
    let violation = Violation::new(
        &SHARED_VERSION,
        say!("series-not-named", new, old, number = series.number),
    );
    let right = steps::stable_update(old, Some(series), cx).ok();
    Some(violation.at(now.span()).suggest(right).against(old))
}

fn counter_carried(new: &str, cx: &Context) -> Option<Violation> {
    let (old, now) = (cx.previous()?, Suffix::of(new));
    let before = Suffix::of(old);
    let goes_on = before.is_delta() && before.base == now.base;
    if !now.is_delta()
        || goes_on
        || copies_another(new)
        || number::compare(now.major(), "1").is_le()
    {
        return None;
    }
    let first = if cx.is_stable_ubuntu() { "0.1" } else { "1" };
    let violation = Violation::new(
        &COUNTER,
        say!(
            "counter-carried",
            new,
            base = now.base,
            counter = now.major()
        ),
    );
    Some(
        violation
            .at(now.span())
            .suggest([format!("{}ubuntu{first}", now.base)])
            .against(old),
    )
}

fn stable_form_in_development(new: &str, cx: &Context) -> Option<Violation> {
    let (old, target, now) = (cx.previous()?, cx.target(), Suffix::of(new));
    let in_development = match target.series(Distro::Ubuntu) {
        Some(series) => series.released.is_some() && !target.is_stable(Distro::Ubuntu),
        None => target == Target::Devel,
    };
    if !in_development || !now.is_delta() || !now.counter.contains('.') {
        return None;
    }
    let right = if now.base == Suffix::of(old).base {
        steps::change(old, cx)
    } else {
        // A project may put each series' number into its uploads, also while that is in development.
        let mark = SeriesMark::of(new, cx)?;
        let is_targets = target.series(Distro::Ubuntu) == Some(&mark.series);
        (!is_targets).then(|| format!("{}ubuntu1", now.base))?
    };
    let violation = Violation::new(&COUNTER, say!("stable-version-in-development", new));
    Some(violation.at(now.span()).suggest([right]).against(old))
}

/// After a backport, a series' next upload must not count on from the newer series' version.
fn backport_passes_source(new: &str, cx: &Context) -> Option<Violation> {
    let (old, target) = (cx.previous()?, cx.target());
    let mark = SeriesMark::of(old, cx).filter(|mark| old[mark.start..].starts_with('~'))?;
    let (source, series) = (&old[..mark.start], mark.series);
    let is_from_it = new.starts_with(source) || Parts::of(new).is_native();
    let passes =
        is_from_it && !Parts::of(new).tail().contains('~') && Syntax::Debian.is_above(new, source);
    let stays_in_series = target.series(Distro::Ubuntu) == Some(&series) && cx.is_stable_ubuntu();
    (stays_in_series && passes).then(|| {
        let what = say!("backport-passes-source", new, series, source);
        let violation = Violation::new(&ABOVE_SOURCE, what).at(Parts::of(new).tail_span());
        violation.against(old).suggest(cx.after(old)).milder()
    })
}

/// `dch -i` raises the last number, even where that is the month of a series.
fn series_counted_on(new: &str, cx: &Context) -> Option<Violation> {
    let old = cx.previous().filter(|old| new == number::increment(old))?;
    let mark = SeriesMark::of(old, cx).filter(|mark| mark.number.end == old.len())?;
    let what = say!("series-counted-on", new, series = mark.series);
    let violation = Violation::new(&WRONG_SERIES, what).at(mark.number);
    Some(violation.against(old).suggest(cx.after(old)))
}

/// A sync of Debian's update keeps Debian's distribution, and any other upload ends in Ubuntu's suffix.
fn debians_update(new: &str, cx: &Context) -> Option<Violation> {
    let update = Update::of(new).filter(|it| !it.backport && cx.is_stable_ubuntu())?;
    let what = say!("debians-in-ubuntu", new, target = cx.target.as_ref()?);
    let violation = Violation::new(&WRONG_SERIES, what).at(update.span);
    Some(
        violation
            .suggest(cx.previous().and_then(|old| cx.after(old)))
            .milder(),
    )
}
