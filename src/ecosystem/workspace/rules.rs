//! The rules that hold in every kind of workspace.

use anyhow::Result;
use foldhash::{HashMap, HashSet};

use super::{Requirement, UnreleasedSource, Workspace};
use crate::change::{Change, Facts, Package, Pair, TreeFacts, View};
use crate::ecosystem::semver::STRICT;
use crate::model::example::{cargo_toml, commit, save};
use crate::model::{Evidence, Example, Level, Rule, Subject, Topic, Violation};
use crate::words::say;

pub static ALL: [&Rule; 3] = [&STALE_LOCK, &DEPENDENCY, &REQUIREMENT];

pub static STALE_LOCK: Rule = Rule {
    name: "stale-lock-file",
    level: Level::Error,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            cargo_toml!("1.0.0"),
            save!(
                "Cargo.lock",
                "[[package]]\nname = \"demo\"\nversion = \"1.0.0\"\n"
            ),
            commit!()
        ),
        bad: concat!(cargo_toml!("1.0.1"), "verlint check"),
        good: "git checkout -q Cargo.toml\nverlint bump\nverlint check",
    },
};

pub static REQUIREMENT: Rule = Rule {
    name: "requirement-unmet",
    level: Level::Error,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            "mkdir core\n",
            save!(
                "core/Cargo.toml",
                "[package]\nname = \"demo-core\"\nversion = \"1.0.0\"\n"
            ),
            cargo_toml!(
                "1.0.0",
                "[dependencies]\ndemo-core = { path = \"core\", version = \"1.0\" }\n"
            ),
            commit!()
        ),
        bad: "sed -i s/1.0.0/2.0.0/ core/Cargo.toml\nverlint check",
        good: "git checkout -q . && verlint bump --package demo-core --for major\nverlint check",
    },
};

static DEPENDENCY: Rule = Rule {
    name: "strict-unreleased-dependency",
    level: Level::Error,
    topic: Topic::Companion,
    example: Example {
        setup: "echo 'scheme = \"semver-strict\"' > verlint.toml\n",
        bad: concat!(
            cargo_toml!("1.0.0", "[dependencies]\nother = \"2.0.0-rc.1\"\n"),
            "verlint check --release"
        ),
        good: concat!(
            cargo_toml!("1.0.0", "[dependencies]\nother = \"2.0.0\"\n"),
            "verlint check --release"
        ),
    },
};

pub fn of_member(
    workspace: &dyn Workspace,
    change: &Change,
    facts: &Facts,
) -> Result<Vec<Violation>> {
    let mut violations = stale_locks(workspace, change, facts)?;
    if facts.shipping && facts.context.scheme.is(&STRICT) {
        violations.extend(unreleased_dependencies(workspace, &change.new, &facts.new)?);
    }
    Ok(violations)
}

fn stale_locks(
    workspace: &dyn Workspace,
    change: &Change,
    facts: &Facts,
) -> Result<Vec<Violation>> {
    let Some(version) = &facts.new.version else {
        return Ok(Vec::new());
    };
    let violations = workspace
        .stale_locks(change, facts)?
        .into_iter()
        .map(|entry| {
            let (lock, locked) = (&entry.written.source.path, entry.written.text());
            let what = say!(
                "lock-out-of-date",
                lock,
                name = facts.new.name,
                locked,
                version
            );
            Violation::new(&STALE_LOCK, what)
                .mended_by_writing()
                .lowered_if(entry.stops_build && !facts.shipping, Evidence::NotShipping)
                .milder_if(!entry.stops_build)
                .at_spot(entry.written)
        });
    Ok(violations.collect())
}

fn unreleased_dependencies(
    workspace: &dyn Workspace,
    view: &View,
    package: &Package,
) -> Result<Vec<Violation>> {
    let violations = workspace
        .unreleased(view, package)?
        .into_iter()
        .map(|used| {
            let (name, dependency) = (&package.name, used.name);
            let what = match used.source {
                UnreleasedSource::Git => say!("depends-on-git", name, dependency),
                UnreleasedSource::Path => say!("depends-on-path", name, dependency),
                UnreleasedSource::Prerelease(requirement) => {
                    say!("depends-on-prerelease", name, dependency, requirement)
                }
            };
            Violation::new(&DEPENDENCY, what).at_spot(used.written)
        });
    Ok(violations.collect())
}

/// Whether the member's version in this view meets the requirement, and the member, if it has one.
fn meets(
    workspace: &'static dyn Workspace,
    view: &View,
    requirement: &Requirement,
) -> Result<Option<(bool, Package)>> {
    let Some(member) = view.read(&requirement.on, workspace)? else {
        return Ok(None);
    };
    let is_met = member
        .version
        .as_ref()
        .is_none_or(|version| workspace.accepts(&requirement.text, version));
    Ok(Some((is_met, member)))
}

/// How the requirements stood in an earlier view, by their users and their members.
#[derive(Default)]
struct Earlier {
    met: HashSet<(String, String)>,
    /// With the text of each.
    unmet: HashSet<(String, String, String)>,
}

impl Earlier {
    fn read(
        workspace: &'static dyn Workspace,
        view: &View,
        unmet: &[(Requirement, Package)],
    ) -> Result<Self> {
        let (mut earlier, mut members) = (Self::default(), Vec::new());
        for path in HashSet::from_iter(unmet.iter().map(|(requirement, _)| &requirement.on)) {
            members.extend(view.read(path, workspace)?);
        }
        let users = Vec::from_iter(unmet.iter().map(|(requirement, _)| &requirement.user));
        for requirement in workspace.requirements(view, &Vec::from_iter(&members), &users)? {
            match meets(workspace, view, &requirement)? {
                Some((true, _)) => earlier.met.insert((requirement.user, requirement.on)),
                _ => earlier
                    .unmet
                    .insert((requirement.user, requirement.on, requirement.text)),
            };
        }
        Ok(earlier)
    }
}

/// Where only a member can meet a requirement, it must. Elsewhere it counts that a member's new
/// version leaves behind a requirement that its old one met.
pub fn requirements_unmet(
    workspace: &'static dyn Workspace,
    change: &Change,
    tree: &TreeFacts,
) -> Result<Vec<(Subject, Violation)>> {
    let whole = change.judges_all() || change.shipping;
    let has_moved = |pair: &Pair| {
        pair.old
            .as_ref()
            .is_none_or(|old| old.version != pair.new.version)
    };
    let pairs = tree
        .pairs
        .iter()
        .filter(|pair| pair.new.ecosystem.name() == workspace.name());
    let pairs = Vec::from_iter(pairs.filter(|pair| whole || has_moved(pair)));
    let edited = Vec::from_iter(tree.changed.iter().filter(|path| workspace.claims(path)));
    let members = Vec::from_iter(pairs.iter().map(|pair| &pair.new));
    let (picks, mut unmet) = (change.new.picker(), Vec::new());
    let judged = HashMap::from_iter(members.iter().map(|member| (member.path(), *member)));
    for requirement in workspace.requirements(&change.new, &members, &edited)? {
        let known = judged
            .get(requirement.on.as_str())
            .and_then(|member| member.version.as_ref());
        if !known.is_some_and(|version| workspace.accepts(&requirement.text, version))
            && let Some((false, member)) = meets(workspace, &change.new, &requirement)?
            && picks(&member)
            && !change.project.config.excludes(&requirement.user)
        {
            unmet.push((requirement, member));
        }
    }
    if unmet.is_empty() {
        return Ok(Vec::new());
    }
    // At a release, a member's old side is its last release.
    let moved = pairs.iter().find(|pair| has_moved(pair));
    let old = moved.map_or(change.old.snapshot.commit, |pair| pair.tip);
    let earlier = match change.project.repo {
        Some(_) => Earlier::read(workspace, &change.project.at(old)?, &unmet)?,
        None => Earlier::default(),
    };
    unmet.retain(|(it, _)| {
        let (user, on) = (it.user.clone(), it.on.clone());
        if it.is_binding {
            whole || !earlier.unmet.contains(&(user, on, it.text.clone()))
        } else {
            moved.is_some() && earlier.met.contains(&(user, on))
        }
    });
    // One property may be the version of many requirements.
    let mut places = HashSet::default();
    unmet.retain(|(it, _)| places.insert((it.written.source.path.clone(), it.written.span.start)));
    let raised = HashSet::from_iter(
        pairs
            .iter()
            .filter(|it| has_moved(it))
            .map(|it| it.new.path()),
    );
    let violations = unmet.into_iter().map(|(requirement, member)| {
        let version = member.shown_version().unwrap_or_default();
        let (wanted, name) = (&requirement.text, &member.name);
        let asks_for_more = || {
            member
                .syntax()
                .is_above(wanted.trim_start_matches(['=', '^', '~', ' ']), &version)
        };
        // Then it is as likely that the member was forgotten, so `--fix` does not choose.
        let violation = if asks_for_more() && !raised.contains(member.path()) {
            Violation::new(
                &REQUIREMENT,
                say!("requirement-is-ahead", requirement = wanted, name, version),
            )
        } else {
            Violation::new(
                &REQUIREMENT,
                say!("requirement-unmet", requirement = wanted, name, version),
            )
            .mended_by_writing()
        };
        let violation = violation.at_spot(requirement.written);
        (
            member.subject(),
            violation.beside(member.written.clone(), say!("label-members-version")),
        )
    });
    Ok(violations.collect())
}
