//! The rules that hold in every scheme: syntax, order and epochs.

use std::cmp::Ordering;

use super::{Context, Descent, Fault, Prior, Scheme};
use crate::finding::{Example, Level, Rule};
use crate::text;
use crate::version::{MAX_LENGTH, Parts, Syntax, number};

pub static SYNTAX: Rule = Rule {
    name: "invalid-version",
    level: Level::Error,
    summary: "The version is one that dpkg, rpm or cargo accepts",
    harm: "the package cannot be built or installed",
    advice: "Leave out a tag's `v`, and use ASCII only. SemVer needs three numbers with no leading zeros.",
    example: Example::new(
        "verlint verify --scheme semver v1.2",
        "verlint verify --scheme semver 1.2.0",
    ),
};

pub static ORDER: Rule = Rule {
    name: "version-not-higher",
    level: Level::Error,
    summary: "A new version sorts above the previous one and the last published one",
    harm: "a system that has the earlier version never gets this one",
    advice: "Equal in the package manager's order counts as not above. Going down is only a warning when the \
             earlier version provably never shipped, or when the upload moves to an older series.",
    example: Example::new(
        "verlint verify --scheme debian --previous 2.0-2 2.0-1",
        "verlint verify --scheme debian --previous 2.0-2 2.0-3",
    ),
};

pub static EPOCH_LOWERED: Rule = Rule {
    name: "epoch-lowered",
    level: Level::Error,
    summary: "An epoch is never removed or lowered",
    harm: "every later version sorts below the one that users have",
    advice: "The epoch outranks all other parts of a version, so once published it stays for good.",
    example: Example::new(
        "verlint verify --scheme fedora --previous 1:1.0-1 1.1-1",
        "verlint verify --scheme fedora --previous 1:1.0-1 1:1.1-1",
    ),
};

pub static NEEDLESS_EPOCH: Rule = Rule {
    name: "needless-epoch",
    level: Level::Warning,
    summary: "An epoch is added or raised only when the order needs it",
    harm: "it can never be removed, and every versioned dependency on the package must repeat it",
    advice: "If a binary package is taken over from a source with a higher version, record an exception.",
    example: Example::new(
        "verlint verify --scheme debian --previous 1.0-1 1:1.1-1",
        "verlint verify --scheme debian --previous 1.0-1 1.1-1",
    ),
};

pub(super) fn syntax_fault(scheme: &dyn Scheme, new: &str) -> Option<Fault> {
    let malformed = scheme.syntax().validate(new).err()?;
    let message = format!(
        "`{}` is no valid version: {}",
        text::clip(new, 80),
        malformed.reason
    );
    Some(
        Fault::new(&SYNTAX, message)
            .at(malformed.part, "here")
            .suggest(scheme.syntax().repair(new)),
    )
}

pub(super) fn order_faults(scheme: &dyn Scheme, new: &str, cx: &Context) -> Vec<Fault> {
    let syntax = scheme.syntax();
    let comparable = |prior: &&Prior| new.len().max(prior.version.len()) <= MAX_LENGTH;
    let faults = cx
        .priors()
        .filter(comparable)
        .filter_map(|prior| order_fault(scheme, new, prior, cx));
    // One finding is enough: the gravest, and of those the one against the highest version.
    let against = |fault: &Fault| fault.against.clone().unwrap_or_default();
    let worst = faults.reduce(|worst, fault| {
        let higher =
            fault.level == worst.level && syntax.is_above(&against(&fault), &against(&worst));
        if fault.level > worst.level || higher {
            fault
        } else {
            worst
        }
    });
    worst.into_iter().collect()
}

fn order_fault(scheme: &dyn Scheme, new: &str, prior: &Prior, cx: &Context) -> Option<Fault> {
    let (syntax, old) = (scheme.syntax(), prior.version.as_str());
    let order = syntax.compare(new, old).filter(|order| order.is_le())?;
    let excuse = match scheme.descent(new, prior, cx) {
        Descent::Intended => return None,
        Descent::Excused(reason) => Some(reason),
        Descent::Wrong => prior.unshipped.clone(),
    };
    let named = format!("{old} {}", prior.origin);
    let named = named.trim_end();
    let deciding = syntax.deciding_part(new, old);
    let mut fault = match (&deciding, order) {
        (Some(("epoch", _)), _) => {
            let restored = Parts::of(new).with_epoch(Parts::of(old).epoch);
            Fault::new(&EPOCH_LOWERED, format!("{new} loses the epoch of {named}"))
                .suggest([restored])
        }
        (_, Ordering::Less) => Fault::new(&ORDER, format!("{new} sorts below {named}")),
        _ if new == old => Fault::new(&ORDER, format!("{named} is used already")),
        _ => Fault::new(
            &ORDER,
            format!("{new} counts as the same version as {named}"),
        ),
    };
    if fault.candidates.is_empty() {
        // A difference in case or a tag's `v` is a slip; with that mended, nothing else need change.
        let parts = Parts::of(new);
        let plain = parts.with_upstream(crate::version::strip_v(parts.upstream));
        let mended = [new.to_lowercase(), plain.clone()];
        let mended = mended
            .into_iter()
            .find(|version| syntax.is_above(version, old));
        fault.candidates =
            mended.map_or_else(|| scheme.remedies(&plain, old, cx), |version| vec![version]);
    }
    let (label, part) = deciding.map_or(
        ("must be higher".to_owned(), 0..new.len()),
        |(name, span)| (format!("the {name} is lower"), span),
    );
    let harm = match &excuse {
        Some(reason) => {
            format!("{reason}; but a system that does have {old} would never get this version")
        }
        None => format!("a system that has {old} would never get this version"),
    };
    Some(
        fault
            .at(part, label)
            .harm(harm)
            .against(old)
            .warn_if(excuse.is_some()),
    )
}

pub(super) fn epoch_fault(scheme: &dyn Scheme, new: &str, cx: &Context) -> Option<Fault> {
    let syntax = scheme.syntax();
    let parts = Parts::of(new);
    let epoch = parts
        .epoch
        .filter(|epoch| syntax != Syntax::SemVer && number::is_number(epoch))?;
    let old = cx
        .priors()
        .map(|prior| Parts::of(&prior.version))
        .max_by(Parts::cmp_epoch);
    let old_epoch = old.and_then(|old| old.epoch);
    let without = parts.with_epoch(old_epoch);
    let message = if number::is_zero(epoch) && old_epoch.is_none() && cx.precedent.is_none() {
        format!("the epoch 0 in {new} means the same as none")
    } else if let Some(old) = old
        && parts.cmp_epoch(&old).is_gt()
        && cx
            .priors()
            .all(|prior| syntax.is_above(&without, &prior.version))
    {
        format!("{new} raises the epoch, though {without} is above {old} already")
    } else {
        return None;
    };
    Some(
        Fault::new(&NEEDLESS_EPOCH, message)
            .at(parts.epoch_span(), "not needed")
            .suggest([without]),
    )
}
