//! Ubuntu's rules.

use super::{SeriesMark, Suffix, Ubuntu, has_suffix, steps};
use crate::finding::{Example, Level, Rule};
use crate::scheme::debian::family;
use crate::scheme::debian::rules::WRONG_SERIES;
use crate::scheme::series::{Distro, Target};
use crate::scheme::{Context, Fault, Kind, Request, Scheme};
use crate::text::regex;
use crate::version::{Parts, number};

pub(super) const ALL: &[fn(&str, &Context) -> Option<Fault>] = &[
    misspelt,
    missing_suffix,
    stacked,
    wrong_series,
    raised_in_stable,
    shared_between_series,
    counter_carried,
    stable_form_in_development,
];

pub static SUFFIX_MISSING: Rule = Rule {
    name: "ubuntu-suffix-missing",
    level: Level::Error,
    summary: "A change to a Debian package carries `ubuntu` in its version",
    harm: "it takes Debian's next number, and the automatic sync may drop the change",
    advice: "Packages that never had a suffix, such as Ubuntu's own and vendors', need none.",
    example: Example::new(
        "verlint verify --scheme ubuntu --previous 2.0-2ubuntu1 --target devel 2.0-3",
        "verlint verify --scheme ubuntu --previous 2.0-2ubuntu1 --target devel 2.0-2ubuntu2",
    ),
};

pub static SUFFIX_FORM: Rule = Rule {
    name: "ubuntu-suffix-form",
    level: Level::Error,
    summary: "The suffix is spelt `ubuntu`, and stands once",
    harm: "the automatic sync looks for the exact word, and later uploads must carry the mistake on",
    advice: "A rebuild raises an existing `ubuntuN`, and the first change replaces `buildN`.",
    example: Example::new(
        "verlint verify --scheme ubuntu 2.0-2ubunut1",
        "verlint verify --scheme ubuntu 2.0-2ubuntu1",
    ),
};

pub static STABLE_UPDATE: Rule = Rule {
    name: "ubuntu-stable-update",
    level: Level::Error,
    summary: "A stable release update raises Y in `ubuntuX.Y`, never X",
    harm: "it takes or outranks the next series' version, so the release upgrade keeps the old build",
    advice: "A series is stable after its release date, or when the pocket is `-security` or `-updates`.",
    example: Example::new(
        "verlint verify --scheme ubuntu --previous 2.0-2ubuntu2 --target jammy 2.0-2ubuntu3",
        "verlint verify --scheme ubuntu --previous 2.0-2ubuntu2 --target jammy 2.0-2ubuntu2.1",
    ),
};

pub static SHARED_VERSION: Rule = Rule {
    name: "ubuntu-shared-version",
    level: Level::Warning,
    summary: "Where several series hold one version, its update names the series",
    harm: "the other series' update would need the same version for a different build",
    advice: "verlint knows that a version is shared from `branches` in verlint.toml, or from `--shared`.",
    example: Example::new(
        "verlint verify --scheme ubuntu --previous 2.0-2 --target jammy --shared 2.0-2ubuntu0.1",
        "verlint verify --scheme ubuntu --previous 2.0-2 --target jammy --shared 2.0-2ubuntu0.22.04.1",
    ),
};

pub static COUNTER: Rule = Rule {
    name: "ubuntu-counter",
    level: Level::Warning,
    summary: "In development X counts the uploads, and restarts at 1 on a new base",
    harm: "the version tells a history that did not happen",
    advice: "Backports and rollbacks keep their counter. The stable form is accepted in the last weeks before a release.",
    example: Example::new(
        "verlint verify --scheme ubuntu --previous 2.1-1ubuntu2 --target devel 3.1-2ubuntu3",
        "verlint verify --scheme ubuntu --previous 2.1-1ubuntu2 --target devel 3.1-2ubuntu1",
    ),
};

/// Uploads this close to a release are often numbered as its first updates.
const FREEZE_DAYS: i32 = 28;

pub(super) fn follows_debian(cx: &Context) -> bool {
    let target = cx
        .previous
        .as_ref()
        .map(|prior| cx.resolve(prior.target.as_deref()));
    matches!(target, Some(Target::Unstable | Target::Experimental))
        || target.is_some_and(|target| target.series(Distro::Debian).is_some())
}

/// Backports, rollbacks and PPA builds carry the counter of the version that they copy.
fn copies_another(new: &str) -> bool {
    new.contains("+really") || Suffix::of(new).rest.contains('~')
}

fn misspelt(new: &str, _: &Context) -> Option<Fault> {
    let (span, right) = family::misspelling(new, "ubuntu", 2)?;
    let fault = Fault::new(
        &SUFFIX_FORM,
        format!("`{}` in {new} is a slip for `ubuntu`", &new[span.clone()]),
    );
    Some(fault.at(span, "misspelt").suggest([right]))
}

fn missing_suffix(new: &str, cx: &Context) -> Option<Fault> {
    let (old, parts) = (cx.previous()?, Parts::of(new));
    // Ubuntu's own packages get `buildN` too, so on a native one it does not point to Debian.
    let rebuilt_native = parts.is_native() && Suffix::of(old).word == "build";
    let derived = follows_debian(cx) || has_suffix(old) && !rebuilt_native;
    if has_suffix(new)
        || !derived
        || cx.own && parts.is_native()
        || cx.target().distro() == Some(Distro::Debian)
    {
        return None;
    }
    let before = Parts::of(Suffix::of(old).base);
    let request = match before.upstream == parts.upstream || parts.is_native() {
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
    let mild = cx.is_unreleased() || vendor || matches!(cx.target(), Target::Unknown(_));
    let fault = Fault::new(
        &SUFFIX_MISSING,
        format!("{new} follows {old} without an Ubuntu suffix"),
    );
    let fault = fault
        .at(parts.tail_span(), "a number that belongs to Debian")
        .against(old);
    Some(
        fault
            .suggest(Ubuntu.step(old, &request, cx).ok())
            .warn_if(mild),
    )
}

fn stacked(new: &str, cx: &Context) -> Option<Fault> {
    let suffix = Suffix::of(new);
    let second = regex!(r"^(ubuntu|build)\d").find(suffix.rest)?;
    let first = &new[..suffix.span().end];
    let fault = Fault::new(&SUFFIX_FORM, format!("{new} has two suffixes"));
    let fault = fault
        .at(first.len()..first.len() + second.end(), "one too many")
        .warn_if(true);
    let harm = "later uploads must carry both until the next merge".to_owned();
    Some(
        fault
            .harm(harm)
            .suggest(Ubuntu.step(first, &Request::default(), cx).ok()),
    )
}

fn wrong_series(new: &str, cx: &Context) -> Option<Fault> {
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
    let fault = Fault::new(
        &WRONG_SERIES,
        format!(
            "{new} is numbered for {}, but targets {series}",
            mark.series
        ),
    );
    let fault = fault
        .at(mark.number, format!("should be {}", series.number))
        .suggest([right]);
    Some(fault.warn_if(!target.is_stable(Distro::Ubuntu)))
}

fn raised_in_stable(new: &str, cx: &Context) -> Option<Fault> {
    let (old, target) = (cx.previous()?, cx.target());
    let (now, before) = (Suffix::of(new), Suffix::of(old));
    let series = target
        .series(Distro::Ubuntu)
        .filter(|_| target.is_stable(Distro::Ubuntu))?;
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
    let fault = Fault::new(
        &STABLE_UPDATE,
        format!("{new} is a development version, but {series} is released"),
    );
    let right = steps::stable_update(old, Some(series), cx).ok();
    Some(
        fault
            .at(now.span(), "this number belongs to the next series")
            .suggest(right)
            .against(old),
    )
}

fn shared_between_series(new: &str, cx: &Context) -> Option<Fault> {
    let (old, target, now) = (cx.previous()?, cx.target(), Suffix::of(new));
    let series = target
        .series(Distro::Ubuntu)
        .filter(|_| cx.shared && target.is_stable(Distro::Ubuntu))?;
    if SeriesMark::of(new, cx).is_some() || !now.is_delta() || now.base != Suffix::of(old).base {
        return None;
    }
    let fault = Fault::new(
        &SHARED_VERSION,
        format!("{new} does not name its series, and others hold {old} too"),
    );
    let right = steps::stable_update(old, Some(series), cx).ok();
    Some(
        fault
            .at(now.span(), format!("needs {}", series.number))
            .suggest(right)
            .against(old),
    )
}

fn counter_carried(new: &str, cx: &Context) -> Option<Fault> {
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
    let fault = Fault::new(
        &COUNTER,
        format!(
            "{new} is the first upload on {}, but counts {}",
            now.base,
            now.major()
        ),
    );
    Some(
        fault
            .at(now.span(), "restarts at 1")
            .suggest([format!("{}ubuntu1", now.base)])
            .against(old),
    )
}

fn stable_form_in_development(new: &str, cx: &Context) -> Option<Fault> {
    let (old, target, now) = (cx.previous()?, cx.target(), Suffix::of(new));
    let in_development = match target
        .series(Distro::Ubuntu)
        .and_then(|series| series.released)
    {
        Some(release) => {
            !target.is_stable(Distro::Ubuntu) && (release - cx.date).get_days() > FREEZE_DAYS
        }
        None => target == Target::Devel,
    };
    if !in_development
        || !now.is_delta()
        || !now.counter.contains('.')
        || now.base != Suffix::of(old).base
    {
        return None;
    }
    let fault = Fault::new(
        &COUNTER,
        format!("{new} is a stable update's version, but the series is in development"),
    );
    let harm = "it may collide with an update of the previous series".to_owned();
    Some(
        fault
            .at(now.span(), "raise the first number")
            .harm(harm)
            .suggest([steps::change(old, cx)])
            .against(old),
    )
}
