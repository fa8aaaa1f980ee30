//! deepin's rules.

use super::{Deepin, Layout, steps};
use crate::finding::{Example, Level, Rule};
use crate::scheme::debian::family;
use crate::scheme::debian::rules::WRONG_SERIES;
use crate::scheme::{Context, Fault, Request, Scheme, Signer, Stage};
use crate::text::regex;
use crate::version::{Parts, number};

pub(super) const ALL: &[fn(&Layout, &Context) -> Option<Fault>] = &[
    tag_at_wrong_stage,
    tag_form,
    misspelt,
    legacy_form,
    invented_tag,
    security_update,
    wrong_major,
    counter,
    missing_suffix,
    base_cut_short,
    native_without_plus,
];

pub static BUILD_TAG: Rule = Rule {
    name: "deepin-build-tag",
    level: Level::Error,
    summary: "`+uNNN` belongs to CI and `+rbN` to the build service, in that order and form",
    harm: "it collides with the versions that the build service makes",
    advice: "In git neither appears, in CI both may, and in the archive only `+rbN`. `verlint ci-version` makes them.",
    example: Example::new(
        "verlint verify --scheme deepin --previous 1.0-1deepin1 1.0-1deepin1+u001",
        "verlint verify --scheme deepin --previous 1.0-1deepin1 1.0-1deepin2",
    ),
};

pub static SUFFIX_FORM: Rule = Rule {
    name: "deepin-suffix-form",
    level: Level::Error,
    summary: "The suffix is `deepinY` straight after Debian's revision, with Y from 1",
    harm: "later versions of the right form may sort below it",
    advice: "`deepin0` is for rebuilds, and `.1` for security updates. A legacy form such as `2.10-deepin1` may go \
             on, because leaving it would go down.",
    example: Example::new(
        "verlint verify --scheme deepin 1.0-deepin1",
        "verlint verify --scheme deepin 1.0-0deepin1",
    ),
};

pub static SECURITY_UPDATE: Rule = Rule {
    name: "deepin-security-update",
    level: Level::Error,
    summary: "A security update keeps Y and adds `.1+dpMuN`",
    harm: "it must lie above every rebuild of the old version and below the main line's next",
    advice: "Where deepin had changed nothing, Y is 0. Later updates raise N only.",
    example: Example::new(
        "verlint verify --scheme deepin --previous 1.0-1deepin1 1.0-1deepin1+dp23u1",
        "verlint verify --scheme deepin --previous 1.0-1deepin1 1.0-1deepin1.1+dp23u1",
    ),
};

pub static SUFFIX_MISSING: Rule = Rule {
    name: "deepin-suffix-missing",
    level: Level::Error,
    summary: "deepin's change to another's package carries `deepinY`",
    harm: "it takes Debian's next number, so Debian's own upload of that version can never be imported",
    advice: "An entry is deepin's when it is signed from a deepin or UnionTech address. deepin's own projects, with a \
             deepin `Maintainer` and a native version or source format, need no suffix.",
    example: Example::new(
        "verlint verify --scheme deepin --previous 1.5-7 --signer packager@deepin.org 1.5-8",
        "verlint verify --scheme deepin --previous 1.5-7 --signer packager@deepin.org 1.5-7deepin1",
    ),
};

pub static BASE_CUT: Rule = Rule {
    name: "deepin-base-cut",
    level: Level::Warning,
    summary: "The suffix follows Debian's whole version",
    harm: "it claims a Debian version that it does not hold, and outranks Debian's next updates",
    advice: "Keep a `~debNuM` or `~bpoN+M` of the base in front of `deepinY`.",
    example: Example::new(
        "verlint verify --scheme deepin --previous 2.84-3~deb13u3 2.84-3deepin1",
        "verlint verify --scheme deepin --previous 2.84-3~deb13u3 2.84-3~deb13u3deepin1",
    ),
};

pub static NATIVE_FORM: Rule = Rule {
    name: "deepin-native-form",
    level: Level::Warning,
    summary: "A native package starts with `+deepinY`",
    harm: "without the plus it sorts below a rebuild of the unchanged package",
    advice: "A package that uses `1.0deepin1` already may go on so.",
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
    let old = cx
        .predecessor()
        .filter(|old| upstream(&Layout::of(old)) == upstream(new))?;
    Deepin
        .step(
            old,
            &Request::default(),
            &Context {
                own: false,
                ..cx.clone()
            },
        )
        .ok()
}

fn tag_at_wrong_stage(new: &Layout, cx: &Context) -> Option<Fault> {
    let (what, right) = match cx.stage {
        Stage::Git if new.commits.is_some() => (
            "a CI build's version, which never goes into git",
            new.unbuilt(),
        ),
        Stage::Git if new.rebuild.is_some() => (
            "a rebuild's version, which never goes into git",
            new.unbuilt(),
        ),
        Stage::Archive if new.commits.is_some() => (
            "a CI build's version, which never goes into the archive",
            new.unbuilt(),
        ),
        _ => return None,
    };
    let fault = Fault::new(&BUILD_TAG, format!("{} is {what}", new.text));
    Some(
        fault
            .at(new.tags_span(), "the build adds this")
            .suggest([right]),
    )
}

fn tag_form(new: &Layout, _: &Context) -> Option<Fault> {
    if new.rebuild.is_some() && new.suffix.is_none() {
        let fault = Fault::new(
            &BUILD_TAG,
            format!("the rebuild {} lacks `deepin0`", new.text),
        );
        let harm = format!(
            "a system that has it would never get {}",
            new.with_counter("1")
        );
        return Some(
            fault
                .at(new.tags_span(), "needs `deepin0` before it")
                .harm(harm)
                .suggest([new.with_deepin0()]),
        );
    }
    let tidy = Some(new.tidy()).filter(|tidy| tidy != new.text)?;
    let fault = Fault::new(
        &BUILD_TAG,
        format!("the tags of {} are not written `+dpMuN+uNNN+rbN`", new.text),
    );
    let harm = "it sorts out of turn among the other builds".to_owned();
    Some(
        fault
            .at(new.tags_span(), "each once, in this order, counted from 1")
            .harm(harm)
            .suggest([tidy]),
    )
}

fn misspelt(new: &Layout, _: &Context) -> Option<Fault> {
    let (span, right) =
        family::misspelling(new.text, "deepin", 1).filter(|_| new.suffix.is_none())?;
    let fault = Fault::new(
        &SUFFIX_FORM,
        format!(
            "`{}` in {} is a slip for `deepin`",
            &new.text[span.clone()],
            new.text
        ),
    );
    Some(fault.at(span, "misspelt").suggest([right]))
}

fn legacy_form(new: &Layout, cx: &Context) -> Option<Fault> {
    let joint = new.suffix.as_ref()?.joint;
    if joint.is_empty() || joint == "+" && new.is_native() {
        return None;
    }
    let fresh = match joint {
        _ if new.is_native() => "+",
        "-" if !regex!(r"-\d+$").is_match(new.base) => "-0",
        _ => "",
    };
    let right = plain_next(new, cx)
        .filter(|_| fresh == "-0")
        .unwrap_or_else(|| format!("{}{fresh}deepin1", new.base));
    let fault = Fault::new(
        &SUFFIX_FORM,
        format!("{} has `{joint}` before `deepin`", new.text),
    );
    let fault = fault
        .at(new.suffix_span(), "a legacy form")
        .suggest([right]);
    Some(match joint {
        "-" => fault.harm(format!(
            "it outranks every later revision of {}, Debian's included",
            new.base
        )),
        _ => fault,
    })
}

fn invented_tag(new: &Layout, _: &Context) -> Option<Fault> {
    let extra = Some(new.suffix.as_ref()?.extra).filter(|extra| !extra.is_empty())?;
    let fault = Fault::new(
        &SUFFIX_FORM,
        format!("`{extra}` in {} is no part of deepin's scheme", new.text),
    );
    let start = new.stem.len() - extra.len();
    let harm = "it may outrank or hide rebuilds and CI builds of the same version".to_owned();
    let right = format!("{}{}", &new.stem[..start], new.tags());
    Some(
        fault
            .at(start..new.stem.len(), "raise the number instead")
            .harm(harm)
            .suggest([right]),
    )
}

fn security_update(new: &Layout, cx: &Context) -> Option<Fault> {
    let (major, _) = new.security?;
    let old = cx
        .previous()
        .map(Layout::of)
        .filter(|old| old.base == new.base);
    if let Some(old) = old.filter(|old| number::compare(new.counter(), old.counter()).is_gt()) {
        let mainline = old.with_counter(&number::increment(old.counter()));
        let fault = Fault::new(
            &SECURITY_UPDATE,
            format!("{} outranks the main line's next version", new.text),
        );
        let fault = fault
            .harm(format!("a system that has it would never get {mainline}"))
            .against(old.text);
        let right = steps::security_update(&old, &cx.aimed_at(major)).ok();
        return Some(
            fault
                .at(new.suffix_span(), format!("must stay at {}", old.counter()))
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
    let source = new.with_counter(new.counter());
    let fault = match new.suffix {
        Some(_) => Fault::new(
            &SECURITY_UPDATE,
            format!("{} sorts below a rebuild of {source}", new.text),
        )
        .at(new.tags_span(), "needs `.1` before it")
        .harm(format!(
            "a system that has {source}+rb1 would never get this security update"
        )),
        None => Fault::new(&SECURITY_UPDATE, format!("{} lacks `deepin0.1`", new.text))
            .at(new.tags_span(), "needs `deepin0.1` before it")
            .harm(format!(
                "a system that has it would never get {}",
                new.with_counter("1")
            )),
    };
    Some(fault.suggest([format!("{source}.1{}", new.tags())]))
}

fn wrong_major(new: &Layout, cx: &Context) -> Option<Fault> {
    let (written, _) = new.security?;
    let major = steps::major(cx).filter(|major| major != written)?;
    let fault = Fault::new(
        &WRONG_SERIES,
        format!(
            "{} is numbered for deepin {written}, but targets {major}",
            new.text
        ),
    );
    Some(
        fault
            .at(new.tags_span(), format!("should name {major}"))
            .suggest([format!("{}+dp{major}u1", new.stem)]),
    )
}

fn counter(new: &Layout, cx: &Context) -> Option<Fault> {
    let suffix = new.suffix.as_ref()?;
    let has_tag = new.security.is_some() || new.rebuild.is_some() || new.commits.is_some();
    // Revision 0 says that deepin made the package, so it had a first change, unless `-0` itself was in use.
    let never_unchanged = new.base.ends_with("-0")
        && cx
            .previous()
            .is_none_or(|old| Layout::of(old).base != new.base);
    let (problem, harm, right) = if suffix.counter.is_empty() {
        (
            "has no number after `deepin`",
            "its rebuilds would outrank deepin1",
            "1".to_owned(),
        )
    } else if suffix.counter != new.counter() {
        (
            "has a leading zero",
            "dpkg counts it as the same version as the one without",
            new.counter().to_owned(),
        )
    } else if suffix.branch.is_some() && new.security.is_none() {
        let harm = "it would outrank security updates of the version before";
        (
            "has a dot, which belongs with `+dp`",
            harm,
            number::increment(new.counter()),
        )
    } else if new.counter() == "0" && (!has_tag || never_unchanged) {
        (
            "counts from 0, which is kept for builds",
            "it sorts below rebuilds of the unchanged package",
            "1".to_owned(),
        )
    } else {
        return None;
    };
    let fault =
        Fault::new(&SUFFIX_FORM, format!("{} {problem}", new.text)).at(new.suffix_span(), "here");
    Some(
        fault
            .harm(harm.to_owned())
            .suggest([new.with_counter(&right) + new.tags()]),
    )
}

fn missing_suffix(new: &Layout, cx: &Context) -> Option<Fault> {
    let parts = Parts::of(new.text);
    let plain = new.is_native() || regex!(r"^[\d.]+([+~]deb\d+u\d+)?$").is_match(parts.tail());
    if cx.signer != Signer::Deepin || cx.own || new.suffix.is_some() || !plain {
        return None;
    }
    // Where deepin's last entry had no suffix either, the fault is inherited, or the package is deepin's own.
    let habit = cx
        .previous
        .as_ref()
        .is_some_and(|old| old.signer == Signer::Deepin && !super::has_suffix(&old.version));
    // A first entry under a deepin Maintainer is usually a new project's, straight from a template.
    let fresh = cx.maintainer == Signer::Deepin && cx.predecessor().is_none();
    if habit && new.is_native() {
        return None;
    }
    let right = match new.is_native() {
        true => Deepin.step(cx.previous()?, &Request::default(), cx).ok()?,
        false => plain_next(new, cx).unwrap_or_else(|| parts.with_revision("0deepin1")),
    };
    let fault = Fault::new(
        &SUFFIX_MISSING,
        format!("{} is signed by deepin but has no deepin suffix", new.text),
    );
    let fault = fault
        .at(parts.tail_span(), "a number that belongs to Debian")
        .suggest([right])
        .warn_if(habit || fresh || new.is_native());
    Some(match cx.previous() {
        Some(old) => fault.against(old),
        None => fault,
    })
}

fn base_cut_short(new: &Layout, cx: &Context) -> Option<Fault> {
    let old = Layout::of(cx.previous()?);
    let lost = old
        .base
        .strip_prefix(new.base)
        .filter(|_| new.suffix.is_some())?;
    regex!(r"^~(deb|bpo)\d").is_match(lost).then(|| {
        let fault = Fault::new(
            &BASE_CUT,
            format!(
                "{} leaves out the `{lost}` of its base {}",
                new.text, old.base
            ),
        );
        let right = old.with_counter(&number::increment(old.counter()));
        fault
            .at(new.suffix_span(), format!("needs `{lost}` before it"))
            .suggest([right])
            .against(old.text)
    })
}

fn native_without_plus(new: &Layout, cx: &Context) -> Option<Fault> {
    let joinless = |layout: &Layout| {
        layout.is_native() && layout.suffix.as_ref().is_some_and(|s| s.joint.is_empty())
    };
    if !joinless(new)
        || cx
            .priors()
            .any(|prior| joinless(&Layout::of(&prior.version)))
    {
        return None;
    }
    let fault = Fault::new(
        &NATIVE_FORM,
        format!("{} sorts below a rebuild of {}", new.text, new.base),
    );
    let harm = format!(
        "a system that has {}+deepin0+rb1 would never get this version",
        new.base
    );
    let right = format!("{}+{}", new.base, &new.text[new.base.len()..]);
    Some(
        fault
            .at(new.suffix_span(), "needs `+` before it")
            .harm(harm)
            .suggest([right]),
    )
}
