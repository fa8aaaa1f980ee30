//! A new changelog entry's distribution, text and date.

use crate::change::{Facts, Package, Step};
use crate::ecosystem::debian::beliefs::Custom;
use crate::ecosystem::debian::facts::{ChangelogFacts, edited_entries};
use crate::ecosystem::debian::read::{Entry, is_standard_signature};
use crate::ecosystem::debian::scheme::{debian, ubuntu};
use crate::model::example::{commit, entry, save};
use crate::model::series::{Distro, Target, weekday_unless};
use crate::model::version::Parts;
use crate::model::{Example, Kind, Level, Request, Rule, Topic, Violation, custom};
use crate::text::span_in;
use crate::words::say;

pub static MISSPELT: Rule = Rule {
    name: "distribution-misspelt",
    level: Level::Warning,
    topic: Topic::Companion,
    example: Example {
        setup: "mkdir debian\n",
        bad: concat!(
            save!("debian/changelog", entry!("1.0-1", "unstabel", "New.")),
            "verlint check"
        ),
        good: "sed -i s/unstabel/unstable/ debian/changelog\nverlint check",
    },
};

pub static OTHER_SERIES: Rule = Rule {
    name: "entry-for-other-series",
    level: Level::Warning,
    topic: Topic::Companion,
    example: Example {
        setup: "git switch -qc ubuntu/jammy && mkdir debian\n",
        bad: concat!(
            save!("debian/changelog", entry!("1.0-0ubuntu1", "noble", "New.")),
            "verlint check"
        ),
        good: "sed -i s/noble/jammy/ debian/changelog\nverlint check",
    },
};

pub static BURIED: Rule = Rule {
    name: "unreleased-entry-buried",
    level: Level::Warning,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            "mkdir debian\n",
            save!("debian/changelog", entry!("1.0-1", "UNRELEASED", "New.")),
            commit!()
        ),
        bad: concat!(
            save!(
                "debian/changelog",
                entry!("1.0-2", "UNRELEASED", "Fix a crash."),
                "\n",
                entry!("1.0-1", "UNRELEASED", "New.")
            ),
            "verlint check"
        ),
        good: "git checkout -q debian/changelog\nverlint bump -m 'Fix a crash.'\nverlint check",
    },
};

pub static NMU: Rule = Rule {
    name: "debian-nmu-version",
    level: Level::Warning,
    topic: Topic::Version,
    example: Example {
        setup: "mkdir debian\n",
        bad: concat!(
            save!(
                "debian/changelog",
                entry!("1.0-2", "unstable", "Non-maintainer upload."),
                "\n",
                entry!("1.0-1", "unstable", "New.")
            ),
            "verlint check"
        ),
        good: "sed -i s/1.0-2/1.0-1.1/ debian/changelog\nverlint check",
    },
};

pub static DATE: Rule = Rule {
    name: "debian-entry-date",
    level: Level::Warning,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            "mkdir debian\n",
            save!("debian/changelog", entry!("1.0-1", "UNRELEASED", "New.")),
            commit!()
        ),
        bad: "sed -i 's/UNRELEASED/unstable/; s/15 Jan/16 Jan/' debian/changelog\nverlint check",
        good: "sed -i s/Mon,/Tue,/ debian/changelog\nverlint check",
    },
};

/// The top entry, if it is the change's own work.
fn own_entry(facts: &Facts) -> Option<Entry<'_>> {
    let top = facts.new.top()?;
    let old = facts.replaced.as_ref().and_then(|old| old.top());
    let is_own = match facts.step {
        Step::Restored | Step::Merged => false,
        Step::Kept => old.is_some_and(|old| old.target != top.target),
        _ => true,
    };
    is_own.then_some(top)
}

/// The changelog as it was, where the change gives it another version.
fn superseded(facts: &Facts) -> Option<&Package> {
    facts
        .replaced
        .as_ref()
        .filter(|_| facts.step.changes_version())
}

fn usual_target(customs: &[Custom]) -> Option<&String> {
    customs.iter().find_map(|custom| match custom {
        Custom::GoesTo(usual) => Some(usual),
        _ => None,
    })
}

fn is_state(target: &str) -> bool {
    target.eq_ignore_ascii_case("released")
}

/// One commit may finish an entry and open the next, so this goes by all that it edits.
pub(super) fn misspelt(facts: &ChangelogFacts) -> Option<Violation> {
    let (new, cx) = (&facts.new, &facts.context);
    let (judged, earlier, own) = match &facts.replaced {
        Some(old) if !facts.judged_whole && facts.step != Step::Merged => {
            let mut edited = edited_entries(new, old);
            edited.truncate(edited_entries(old, new).len() + 1);
            (edited, old, 0)
        }
        _ => (Vec::from_iter(own_entry(facts)), new, 1),
    };
    let is_known = |target: &str| {
        cx.vendor
            .as_ref()
            .is_some_and(|vendor| vendor.requires(target))
            || earlier
                .entries()
                .skip(own)
                .take(custom::RELEASES)
                .any(|entry| entry.target == target)
    };
    let targets = judged
        .iter()
        .map(|entry| entry.target)
        .filter(|target| !is_known(target));
    targets.flat_map(str::split_whitespace).find_map(|written| {
        let what = if is_state(written) {
            say!("distribution-is-state", written)
        } else {
            let meant = cx.calendar.meant_by(written)?;
            say!("distribution-misspelt", written, meant)
        };
        Some(Violation::new(&MISSPELT, what).at_spot(new.spot(span_in(&new.source.text, written))))
    })
}

pub(super) fn for_other_series(facts: &ChangelogFacts) -> Option<Violation> {
    not_for_branch(facts)
        .or_else(|| not_for_old_line(facts))
        .or_else(|| not_for_derivative(facts))
}

/// An old line stays with its series, since the newer one has another line's higher versions.
fn not_for_old_line(facts: &ChangelogFacts) -> Option<Violation> {
    let (top, cx) = (own_entry(facts)?, &facts.context);
    if !facts.is_on_numbered_line {
        cx.upgrade_path.releases().next()?;
    }
    // A merge brings the other line's custom along with its entries.
    let customs = superseded(facts).map(|old| Custom::all_of(old.released_entries(cx.scheme), cx));
    let usual = usual_target(customs.as_ref().unwrap_or(&facts.customs))?;
    let [now, before] = [top.target, usual].map(|it| cx.resolve(Some(it)));
    let series = before.series(before.distro()?)?;
    (now.series(series.distro).is_some() && now.rank() > before.rank()).then(|| {
        let what = say!("entry-not-for-branch", target = top.target, series = usual);
        Violation::new(&OTHER_SERIES, what).at_spot(facts.new.spot(top.target_span))
    })
}

/// `dch` names the series that it runs on, whatever the package is for.
fn not_for_derivative(facts: &ChangelogFacts) -> Option<Violation> {
    let (top, cx) = (
        own_entry(facts).filter(|_| facts.step.changes_version())?,
        &facts.context,
    );
    cx.resolve(Some(top.target)).series(Distro::Ubuntu)?;
    let usual = usual_target(&facts.customs)?;
    let is_derivatives = matches!(cx.resolve(Some(usual)), Target::Unknown(_)) && !is_state(usual);
    // A series that is newer than the calendar is unknown too, but its versions say whose it is.
    let is_ubuntus = [Some(top.version), cx.previous()]
        .into_iter()
        .flatten()
        .any(ubuntu::has_suffix);
    (is_derivatives && !is_ubuntus).then(|| {
        let what = say!("entry-leaves-derivative", target = top.target, usual);
        Violation::new(&OTHER_SERIES, what).at_spot(facts.new.spot(top.target_span))
    })
}

fn not_for_branch(facts: &ChangelogFacts) -> Option<Violation> {
    let (name, series) = facts.branch.as_ref()?;
    let (top, cx) = (own_entry(facts)?, &facts.context);
    let Target::Series {
        series: own,
        stable,
        ..
    } = cx.resolve(Some(series))
    else {
        return None;
    };
    let differs = match cx.resolve(Some(top.target)) {
        Target::Series { series, alias, .. } => !alias && series.name != own.name,
        // A series in development takes what is aimed at unstable or devel.
        Target::Unstable | Target::Experimental | Target::Devel => stable,
        Target::Open | Target::Unknown(_) => false,
    };
    // Derivatives name a branch after the series that they build on, whatever their entries say.
    let last = superseded(facts).map_or(facts.new.entries().nth(1), |old| {
        old.released_entries(cx.scheme).next()
    });
    let is_usual = !name.contains('/') && last.is_some_and(|entry| entry.target == top.target);
    // A branch that was only just made has no entry of its own yet.
    let is_new = facts.step != Step::Standing || facts.replaced.is_none();
    (differs && is_new && !is_usual && !cx.scheme.builds_every_commit()).then(|| {
        let what = say!("entry-not-for-branch", target = top.target, series);
        Violation::new(&OTHER_SERIES, what).at_spot(facts.new.spot(top.target_span))
    })
}

/// dpkg builds the entry on top, wherever the new one was put.
pub(super) fn added_beneath_top(facts: &ChangelogFacts) -> Option<Violation> {
    let (new, old) = (&facts.new, facts.replaced.as_ref()?);
    let top = new.version.as_ref()?;
    if !matches!(facts.step, Step::Kept | Step::Standing) {
        return None;
    }
    let mut beneath = edited_entries(new, old).into_iter().skip(1);
    let added = beneath
        .find(|it| top.syntax.is_above(it.version, top) && old.entries_of(it.version).is_empty())?;
    let what = say!("entry-not-on-top", added = added.version, top);
    Some(Violation::new(&BURIED, what).at_spot(new.spot(added.version_span)))
}

pub(super) fn buries_unreleased(facts: &ChangelogFacts) -> Option<Violation> {
    let (top, old) = (own_entry(facts)?, facts.replaced.as_ref()?.top()?);
    let is_pending = |entry: &Entry| facts.context.scheme.is_pending(entry.target);
    let beneath = facts
        .new
        .entries()
        .nth(1)
        .filter(|beneath| beneath.version == old.version && is_pending(beneath))?;
    // Where entries are never finished, `UNRELEASED` says nothing.
    let is_usual = facts.customs.contains(&Custom::LeavesEntriesOpen);
    if facts.step != Step::Changed || !is_pending(&top) || is_usual {
        return None;
    }
    let what = say!(
        "unreleased-entry-buried",
        new = top.version,
        old = beneath.version
    );
    Some(Violation::new(&BURIED, what).beside(
        facts.new.spot(beneath.target_span),
        say!("label-still-open"),
    ))
}

fn is_misnumbered_nmu(entry: &Entry, text: &str) -> bool {
    let parts = Parts::of(entry.version);
    let is_maintainers = match parts.revision {
        Some(revision) => revision.bytes().all(|byte| byte.is_ascii_digit()),
        None => parts
            .upstream
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'.'),
    };
    let says_so =
        |line: &str| line.to_lowercase().trim_end_matches('.') == "* non-maintainer upload";
    is_maintainers && entry.lines(text).next().is_some_and(says_so)
}

pub(super) fn nmu_takes_maintainers_number(facts: &ChangelogFacts) -> Option<Violation> {
    let (top, cx, text) = (own_entry(facts)?, &facts.context, &facts.new.source.text);
    // Outside Debian the line is only what `dch` adds for an address that it does not know.
    let is_debians = cx.scheme.is(&debian::Debian)
        && cx.vendor.is_none()
        && matches!(
            cx.target(),
            Target::Unstable | Target::Experimental | Target::Open
        );
    if !is_debians
        || !is_misnumbered_nmu(&top, text)
        || custom::all_did(facts.new.entries().skip(1), |it| {
            is_misnumbered_nmu(it, text)
        })
    {
        return None;
    }
    let (previous, parts) = (cx.previous()?, Parts::of(top.version));
    let right = if parts.is_native() || parts.upstream == Parts::of(previous).upstream {
        cx.step(previous, &Request::of(Kind::Nmu)).ok()
    } else {
        Some(parts.with_revision("0.1"))
    };
    let what = say!("nmu-numbered-as-maintainers", new = top.version);
    Some(Violation::new(&NMU, what).suggest(right))
}

pub(super) fn maintainer_takes_nmu_number(facts: &ChangelogFacts) -> Option<Violation> {
    let (maintainer, cx) = (facts.maintainer.as_ref()?.text(), &facts.context);
    let top = own_entry(facts).filter(|_| facts.step != Step::Standing)?;
    let is_maintainers = |entry: &Entry| entry.signer() == maintainer.strip_suffix('>');
    let is_misnumbered = |entry: &Entry| is_maintainers(entry) && debian::is_nmu(entry.version);
    let is_debians = cx.scheme.is(&debian::Debian)
        && cx.vendor.is_none()
        && matches!(cx.target(), Target::Unstable | Target::Experimental);
    // Revision 0.1 keeps a package of one's own below the first that Debian may have.
    let is_below_first = Parts::of(top.version).tail().starts_with("0.");
    let beneath = facts.new.entries().nth(1)?;
    let says_so = facts.new.source.text[top.changes.clone()].contains("Non-maintainer");
    if !is_debians || says_so || !is_misnumbered(&top) || is_below_first || is_misnumbered(&beneath)
    {
        return None;
    }
    let violation = Violation::new(&NMU, say!("maintainer-numbers-as-nmu", new = top.version));
    Some(violation.suggest([debian::maintainer_upload(top.version)]))
}

/// An open entry gets a new date when it is finished, so only a finished one is looked at.
pub(super) fn misdated(facts: &ChangelogFacts) -> Option<Violation> {
    let (new, old) = (&facts.new, facts.replaced.as_ref()?);
    let top = new.top()?;
    let signature = top.signature.filter(|line| is_standard_signature(line))?;
    let (_, dated) = signature.rsplit_once(">  ")?;
    let ((written, _), date) = (dated.split_once(',')?, top.date()?);
    let weekday = weekday_unless(written, date)?;
    let is_pending = |entry: &Entry| facts.context.scheme.is_pending(entry.target);
    let was_there = old.entries().any(|entry| {
        !is_pending(&entry) && entry.signature.is_some_and(|line| line.ends_with(dated))
    });
    if is_pending(&top) || was_there || facts.step == Step::Merged {
        return None;
    }
    let what = say!("entry-wrong-weekday", date = date.to_string(), weekday);
    Some(Violation::new(&DATE, what).at_spot(new.spot(span_in(&new.source.text, written))))
}
