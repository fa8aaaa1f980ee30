//! A change to what is built that comes with no new version.

use anyhow::Result;

use crate::change::{Change, Facts, Step};
use crate::model::example::{commit, demo_spec, save};
use crate::model::version::Syntax;
use crate::model::{Example, Level, Occasion, Rule, Shipped, Topic, Violation};
use crate::words::say;

pub static BUMP: Rule = Rule {
    name: "bump-forgotten",
    level: Level::Error,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            demo_spec!("1.0", "1%{?dist}"),
            commit!(),
            "git tag v1.0-1 && sed -i '3a Patch: fix.patch' demo.spec\n",
            commit!()
        ),
        bad: "verlint check --base HEAD~1",
        good: concat!("verlint bump\n", commit!(), "verlint check --base HEAD~2"),
    },
};

/// Among several packages, the release may be another's.
fn ships_again(change: &Change, facts: &Facts) -> Result<Option<Violation>> {
    let (new, cx) = (&facts.new, &facts.context);
    if cx.occasion == Occasion::Releasing
        && !cx.scheme.covers_every_file()
        && !cx.scheme.builds_every_commit()
        && let Some(version) = &new.version
        && change.new.all_packages()?.len() == 1
        && let Some(release) = change.release_of(new)?
        && let Some(path) = change.changed_file(new, release.commit)?
    {
        let what = say!(
            "ships-again",
            path,
            version = version.shown(),
            tag = release.tag
        );
        return Ok(Some(
            Violation::new(&BUMP, what)
                .milder()
                .suggest(cx.after(version)),
        ));
    }
    Ok(None)
}

pub(super) fn bump_forgotten(change: &Change, facts: &Facts) -> Result<Option<Violation>> {
    let (new, cx) = (&facts.new, &facts.context);
    let is_numbered_later = new.ecosystem.is_numbered_by_build(new) || new.is_pending(cx.scheme);
    if facts.step == Step::Standing && !is_numbered_later {
        return ships_again(change, facts);
    }
    if !change.may_owe_bump() || facts.step != Step::Kept || is_numbered_later {
        return Ok(None);
    }
    let (Some(version), Some(old)) = (&new.version, &facts.replaced) else {
        return Ok(None);
    };
    let violation = if change.project.config.settings.bump_on_change {
        let Some(path) = facts.touched.first() else {
            return Ok(None);
        };
        Violation::new(
            &BUMP,
            say!("file-changes-unbumped", path, version = version.shown()),
        )
    } else {
        let Some(what) = new.ecosystem.builds_more(facts) else {
            return Ok(None);
        };
        // Most such changes mend a build that failed, unless the version is known to be out.
        let level = match change.history(facts).shipped(old)? {
            Shipped::Yes(_) => Level::Warning,
            Shipped::Unknown => Level::Note,
            Shipped::No(_) => return Ok(None),
        };
        Violation::new(&BUMP, what).at_most(level)
    };
    let violation = match new.syntax() {
        Syntax::Rpm => violation.at(version.parts().tail_span()),
        _ => violation,
    };
    Ok(Some(violation.suggest(cx.after(version))))
}
