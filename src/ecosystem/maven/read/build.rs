//! The modules of a tree, and what each requires. Poms that list or inherit from each other are one
//! build, and only within it is an artifact a sibling and no stranger.

use std::rc::Rc;

use anyhow::Result;
use foldhash::{HashMap, HashSet};

use super::parse::text_of;
use super::resolve::{Lineage, Piece, joined, pom_at};
use crate::change::ignore::in_foreign_folder;
use crate::change::{Package, View};
use crate::ecosystem::maven::Pom;
use crate::model::manifest::maven::Coordinates;
use crate::text::{self, Spot};

pub struct Member {
    pub path: String,
    /// Empty where its version cannot be worked out.
    pub version: Vec<Piece>,
    pub parent: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    Parent,
    /// A dependency that the module's users need too.
    Dependency,
    Other,
}

/// A parent, a dependency or a plugin that is named with a version.
pub struct Use {
    pub user: usize,
    /// The sibling that it is, if any.
    pub member: Option<usize>,
    pub artifact: String,
    pub need: Need,
    pub version: Vec<Piece>,
    pub written: Spot,
    /// It is given as `${project.version}`, or as the parent's.
    pub follows_project: bool,
}

/// A file, and a position in it.
pub type Place = (String, usize);

pub fn place_of(spot: &Spot) -> Place {
    (spot.source.path.clone(), spot.span.start)
}

#[derive(Default)]
pub struct Modules {
    pub members: Vec<Member>,
    pub uses: Vec<Use>,
    pub by_path: HashMap<String, usize>,
    /// By a place, the members and the uses whose versions are written there.
    pub at_place: HashMap<Place, (Vec<usize>, Vec<usize>)>,
    /// By a member, the uses of it.
    uses_of: HashMap<usize, Vec<usize>>,
}

/// Below `src` a pom is a test's or an archetype's, and below `target` it is a copy.
pub fn is_material(path: &str) -> bool {
    in_foreign_folder(path)
        || text::split_path(path)
            .0
            .split('/')
            .any(|name| matches!(name, "src" | "target"))
}

pub struct Paths(pub Vec<String>);

pub fn paths(view: &View) -> Result<Rc<Paths>> {
    view.memo_of_paths().get("", || {
        let mut paths = view.paths_of(&Pom)?;
        paths.retain(|path| !is_material(path));
        Ok(Paths(paths))
    })
}

struct Reactor(HashSet<String>);

/// Which of a pom's modules count.
#[derive(Clone, Copy, Debug)]
pub enum Profiles {
    All,
    None,
}

/// Whether the pom at the top has modules, and this one is none of them: a sample, or a tool.
pub fn is_beside_build(view: &View, path: &str, profiles: Profiles) -> Result<bool> {
    if path == "pom.xml" {
        return Ok(false);
    }
    let reactor = view.memo().get(&format!("{profiles:?}"), || {
        let (mut reactor, mut pending) = (HashSet::default(), vec!["pom.xml".to_owned()]);
        while let Some(path) = pending.pop() {
            if let Some(pom) = pom_at(view, &path)?
                && reactor.insert(path)
            {
                pending.extend(modules_of(&pom, profiles));
            }
        }
        Ok(Reactor(reactor))
    })?;
    Ok(reactor.0.len() > 1 && !reactor.0.contains(path))
}

fn modules_of(pom: &Package, profiles: Profiles) -> impl Iterator<Item = String> {
    let modules = pom.pom().into_iter().flat_map(move |model| match profiles {
        Profiles::All => &model.modules,
        Profiles::None => &model.plain_modules,
    });
    let paths = modules.map(|module| {
        let path = text::join_path(pom.folder(), module);
        if path.ends_with(".xml") {
            path
        } else {
            text::join_path(&path, "pom.xml")
        }
    });
    paths.filter(|path| !path.starts_with(".."))
}

/// The paths of a pom's parent and of its modules.
fn linked(lineage: &Lineage) -> Vec<String> {
    let parent = lineage.parent().map(|parent| parent.path().to_owned());
    modules_of(lineage.pom(), Profiles::All)
        .chain(parent)
        .collect()
}

impl Modules {
    pub fn of(view: &View) -> Result<Rc<Self>> {
        view.memo().get("", || {
            let (mut modules, mut lineages) = (Self::default(), Vec::new());
            let mut pending = paths(view)?.0.clone();
            pending.extend(
                super::named(view)
                    .chain(view.project.config.members())
                    .filter(|path| path.ends_with(".xml") || path.ends_with(".pom"))
                    .map(String::from),
            );
            while let Some(path) = pending.pop() {
                if !modules.by_path.contains_key(&path)
                    && !path.starts_with("..")
                    && let Some(pom) = pom_at(view, &path)?
                {
                    let lineage = Lineage::of(&pom, view)?;
                    pending.extend(linked(&lineage));
                    modules.add_member(&lineage);
                    lineages.push(lineage);
                }
            }
            modules.add_uses(&lineages);
            Ok(modules)
        })
    }

    fn add_member(&mut self, lineage: &Lineage) {
        let (position, path) = (self.members.len(), lineage.pom().path().to_owned());
        let version = lineage.version().map(|it| it.pieces).unwrap_or_default();
        for piece in &version {
            self.at_place
                .entry(place_of(&piece.value.spot))
                .or_default()
                .0
                .push(position);
        }
        self.by_path.insert(path.clone(), position);
        self.members.push(Member {
            path,
            version,
            parent: None,
        });
    }

    /// For each member, the first one of its build.
    fn builds(&self, lineages: &[Lineage]) -> Vec<usize> {
        let mut neighbours = vec![Vec::new(); lineages.len()];
        for (own, lineage) in lineages.iter().enumerate() {
            for &other in linked(lineage)
                .iter()
                .filter_map(|path| self.by_path.get(path))
            {
                neighbours[own].push(other);
                neighbours[other].push(own);
            }
        }
        let mut builds = vec![usize::MAX; lineages.len()];
        for first in 0..lineages.len() {
            let mut pending = vec![first];
            while let Some(member) = pending.pop() {
                if builds[member] == usize::MAX {
                    builds[member] = first;
                    pending.extend(&neighbours[member]);
                }
            }
        }
        builds
    }

    fn add_uses(&mut self, lineages: &[Lineage]) {
        let builds = self.builds(lineages);
        let mut by_name = HashMap::default();
        for (position, lineage) in lineages.iter().enumerate() {
            if let Some(model) = lineage.pom().pom() {
                let group = model
                    .own
                    .group
                    .as_ref()
                    .or_else(|| model.parent.as_ref()?.group.as_ref());
                by_name.insert(
                    (
                        builds[position],
                        lineage.text(group),
                        lineage.text(model.own.artifact.as_ref()),
                    ),
                    position,
                );
            }
        }
        for (user, lineage) in lineages.iter().enumerate() {
            let Some(model) = lineage.pom().pom() else {
                continue;
            };
            let need_of = |used: &Coordinates| match text_of(&used.scope) {
                Some("test") => Need::Other,
                _ => Need::Dependency,
            };
            let parent = model.parent.iter().map(|used| (used, Need::Parent));
            let dependencies = model.dependencies.iter().map(|used| (used, need_of(used)));
            let others = model.other_uses.iter().map(|used| (used, Need::Other));
            for (used, need) in parent.chain(dependencies).chain(others) {
                let Some((named, Ok(version))) =
                    used.version.as_ref().map(|it| (it, lineage.expand(it)))
                else {
                    continue;
                };
                let artifact = lineage.text(used.artifact.as_ref());
                let name = (
                    builds[user],
                    lineage.text(used.group.as_ref()),
                    artifact.clone(),
                );
                self.add_use(Use {
                    user,
                    member: by_name.get(&name).copied(),
                    artifact: artifact.unwrap_or_default(),
                    need,
                    follows_project: named.spot.text().starts_with("${project."),
                    written: version
                        .first()
                        .map_or(named, |piece| &piece.value)
                        .spot
                        .clone(),
                    version,
                });
            }
        }
    }

    fn add_use(&mut self, used: Use) {
        let position = self.uses.len();
        for piece in &used.version {
            self.at_place
                .entry(place_of(&piece.value.spot))
                .or_default()
                .1
                .push(position);
        }
        if used.need == Need::Parent {
            self.members[used.user].parent = used.member;
        }
        if let Some(member) = used.member {
            self.uses_of.entry(member).or_default().push(position);
        }
        self.uses.push(used);
    }

    /// The pom at this path, and the modules whose version is written where its own is.
    pub fn sharing_version_with(&self, path: &str) -> Vec<usize> {
        let Some(&own) = self.by_path.get(path) else {
            return Vec::new();
        };
        let version = &self.members[own].version;
        let sharing = version
            .first()
            .and_then(|piece| self.at_place.get(&place_of(&piece.value.spot)));
        let mut members = sharing.map_or(vec![own], |(members, _)| members.clone());
        members.retain(|other| joined(&self.members[*other].version) == joined(version));
        members
    }

    pub fn uses_of(&self, member: usize) -> impl Iterator<Item = &Use> {
        let positions = self.uses_of.get(&member).into_iter().flatten();
        positions.map(|position| &self.uses[*position])
    }
}
