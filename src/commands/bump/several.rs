//! A bump of several packages. All are written, or none.

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};
use foldhash::{HashMap, HashSet};
use globset::Glob;

use super::{Bumped, Group, Plan, ensure_reads_back, left_behind, stops_draft};
use crate::change::lockstep::Comparison;
use crate::change::{Flags, Package, View};
use crate::commands::next::Order;
use crate::commands::status;
use crate::judge;
use crate::model::status::{Row, State};
use crate::model::{Kind, Request};
use crate::report::wording;
use crate::words::{Phrase, say, with_causes};

pub struct Selection {
    /// Names, paths or globs of them. With none, every package is meant.
    pub names: Vec<String>,
    /// Only those that have work with no new version, and those that must follow them.
    pub changed: bool,
}

fn named(view: &View, names: &[String]) -> Result<Vec<Package>> {
    let all = view.all_packages()?;
    ensure!(!all.is_empty(), say!("no-package-here"));
    let mut picked = BTreeMap::new();
    for name in names {
        let (glob, paths) = (
            Glob::new(name)?.compile_matcher(),
            view.paths_meant_by(name),
        );
        let is_meant = |package: &&Package| {
            let own = [package.name.as_str(), package.path(), package.folder()];
            own.iter()
                .any(|own| glob.is_match(own) || paths.iter().any(|path| path == own))
        };
        let meant = Vec::from_iter(all.iter().filter(is_meant));
        ensure!(!meant.is_empty(), say!("no-such-package", name));
        picked.extend(
            meant
                .into_iter()
                .map(|package| (package.path(), package.clone())),
        );
    }
    Ok(if names.is_empty() {
        all.to_vec()
    } else {
        picked.into_values().collect()
    })
}

/// The states of the last commit's packages, by their paths.
struct States(HashMap<String, Row>);

impl States {
    fn of(view: &View) -> Result<Self> {
        let rows = status::rows(&view.project.at(view.snapshot.commit)?)?;
        Ok(Self(
            rows.into_iter()
                .map(|row| (row.path.clone(), row))
                .collect(),
        ))
    }

    /// One that has its new version in the work tree is ready.
    fn get(&self, package: &Package) -> State {
        match self.0.get(package.path()) {
            Some(row) if package.is_counted() || row.version == package.shown_version() => {
                row.state
            }
            _ => State::Ready,
        }
    }
}

fn place_of(package: &Package) -> (String, usize) {
    (
        package.written.source.path.clone(),
        package.written.span.start,
    )
}

/// The packages whose requirement on one of these no longer fits, and that have no new version.
fn dependents(view: &View, bumped: &[Bumped]) -> Result<Vec<Package>> {
    let (places, mut dependents) = (
        HashSet::from_iter(bumped.iter().map(|it| place_of(&it.package))),
        BTreeMap::new(),
    );
    for Bumped {
        package, version, ..
    } in bumped
    {
        for path in package.ecosystem.outgrown_by(view, package, version)? {
            if let Some(user) = view
                .packages(&[path])?
                .pop()
                .filter(|user| !user.private && !places.contains(&place_of(user)))
            {
                dependents.insert(user.path().to_owned(), user);
            }
        }
    }
    Ok(dependents.into_values().collect())
}

/// A remark on the packages that now require a new version, and keep their own.
pub(super) fn name_dependents(view: &View, bumped: &[Bumped]) -> Result<Option<Phrase>> {
    let names = Vec::from_iter(dependents(view, bumped)?.into_iter().map(|user| user.name));
    Ok((!names.is_empty()).then(|| say!("dependents-keep-versions", names = names.join(", "))))
}

/// Of packages that share a source, those that number it go first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    NativeChangelog,
    Source,
    Packaging,
}

impl Role {
    fn of(package: &Package) -> Self {
        match &package.version {
            _ if !package.syntax().is_packaging() => Self::Source,
            Some(version) if version.parts().is_native() => Self::NativeChangelog,
            _ => Self::Packaging,
        }
    }
}

/// The order for packaging whose source, a crate or the like in its folder, has just got a new version.
fn after_source(package: &Package, bumped: &[Bumped], order: &Order) -> Option<Order> {
    let own = package.version.as_ref()?;
    if Role::of(package) != Role::Packaging || order.request.to.is_some() {
        return None;
    }
    let sources = bumped
        .iter()
        .take_while(|it| Role::of(&it.package) != Role::Packaging);
    let mut beside = sources.filter(|it| {
        Role::of(&it.package) == Role::Source && it.package.folder() == package.folder()
    });
    let source = beside.find(|it| {
        (it.package.version.as_ref()).is_some_and(|old| Comparison::Upstream.agree(old, own))
    })?;
    Some(Order {
        request: Request {
            to: source.version.split('+').next().map(String::from),
            date: order.request.date,
            ..Request::of(Kind::Upstream)
        },
        kind_given: true,
    })
}

fn refuse(faults: &[Phrase]) -> Result<()> {
    if faults.is_empty() {
        return Ok(());
    }
    let causes = Vec::from_iter(faults.iter().map(ToString::to_string));
    bail!(Refusal(causes))
}

/// Why nothing was written: one line for each package at fault.
#[derive(Debug)]
pub struct Refusal(pub Vec<String>);

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        say!("several-refused", count = self.0.len()).fmt(f)
    }
}

pub fn plan_several(
    view: &View,
    selection: &Selection,
    order: &Order,
    flags: &Flags,
    messages: &[String],
) -> Result<Plan> {
    let (mut plan, mut faults, mut places) = (Plan::default(), Vec::new(), HashSet::default());
    let least = Order {
        request: Request {
            date: order.request.date,
            ..Request::default()
        },
        kind_given: false,
    };
    let states = selection.changed.then(|| States::of(view)).transpose()?;
    let (mut packages, mut order) = (status::newest(named(view, &selection.names)?), order);
    if let Some(states) = &states {
        packages.retain(|it| states.get(it) == State::Changed);
    }
    while !packages.is_empty() {
        let done = plan.bumped.len();
        packages.sort_by_key(Role::of);
        for package in packages {
            let is_of_other_kind = |it: &Bumped| it.package.syntax() != package.syntax();
            let moved_as_copy =
                plan.draft.changes(&package.written) && plan.bumped.iter().any(is_of_other_kind);
            // Those that share a version, or move in lockstep, take one step together.
            if moved_as_copy || !places.insert(place_of(&package)) {
                continue;
            }
            let name = package.name.clone();
            let group = Group::of(view, package, &order.request, flags)?;
            places.extend(group.followers.packages().map(place_of));
            let own_order = after_source(&group.package, &plan.bumped, order);
            match group.plan(own_order.as_ref().unwrap_or(order), messages) {
                Ok(own) => {
                    plan.bumped.extend(own.bumped);
                    plan.draft.absorb(own.draft);
                    plan.warnings.extend(own.warnings);
                }
                Err(error) => faults.push(say!("about-package", name, cause = with_causes(&error))),
            }
        }
        let mut following = Vec::new();
        if let Some(states) = &states {
            following = dependents(view, &plan.bumped[done..])?;
            // A version that is not released yet takes the new requirement along.
            following.retain(|it| states.get(it) != State::Ready);
            let names = Vec::from_iter(following.iter().map(|it| it.name.as_str()));
            if !names.is_empty() {
                plan.warnings
                    .push(say!("followers-take-least-step", names = names.join(", ")));
            }
        }
        (packages, order) = (following, &least);
    }
    let drafted = view.with_draft(&plan.draft);
    for Bumped {
        package, version, ..
    } in plan
        .bumped
        .iter()
        .filter(|it| drafted.snapshot.is_drafted(it.package.path()))
    {
        if let Err(error) = ensure_reads_back(&drafted, package, version) {
            faults.push(say!(
                "about-package",
                name = package.name,
                cause = with_causes(&error)
            ));
        }
    }
    let (errors, warnings): (Vec<_>, Vec<_>) = judge::draft::new_findings(view, &plan.draft, None)?
        .into_iter()
        .partition(stops_draft);
    faults.extend(errors.iter().map(|it| {
        say!(
            "about-package",
            name = it.subject.name,
            cause = wording::sentences(it)
        )
    }));
    refuse(&faults)?;
    plan.warn_first(warnings.into_iter().map(|finding| finding.what).collect());
    plan.warnings.extend(name_dependents(view, &plan.bumped)?);
    for bumped in &plan.bumped {
        plan.warnings.extend(left_behind::name(&drafted, bumped)?);
    }
    let is_unwritten =
        |it: &&Bumped| !drafted.snapshot.is_drafted(it.package.path()) && it.package.is_counted();
    let count = plan.bumped.iter().filter(is_unwritten).count();
    plan.warnings
        .extend((count > 0).then(|| say!("autoreleases-need-commits", count)));
    plan.warnings.dedup();
    Ok(plan)
}
