//! Sets a pom's version where it is defined, and makes the modules of its build follow.

use anyhow::{Result, bail, ensure};
use foldhash::HashSet;

use super::Pom;
use super::read::build::{Modules, Need, Place, Use, place_of};
use super::read::resolve::{Piece, joined};
use crate::change::ecosystem::Edit;
use crate::change::{Bump, NewVersion, Package, View};
use crate::model::Draft;
use crate::model::manifest::maven::Form;
use crate::model::version::semver::SNAPSHOT;
use crate::text::{self, regex};
use crate::words::{Phrase, say};

impl Edit for Pom {
    fn ensure_editable(&self, package: &Package) -> Result<()> {
        if let Some(parent) = package.module().and_then(|it| it.foreign_parent.as_ref()) {
            bail!(say!(
                "version-is-foreign-parents",
                path = package.path(),
                parent
            ));
        }
        Ok(())
    }

    fn write(&self, changes: &[NewVersion], view: &View, draft: &mut Draft) -> Result<()> {
        for change in changes {
            self.ensure_editable(change.package)?;
            set_version(change, view, draft)?;
        }
        Ok(())
    }

    /// A module with no `<parent>` has a version of its own, whichever pom lists it. So has a released parent.
    fn left_at(&self, drafted: &View, package: &Package, old: &str) -> Result<Vec<String>> {
        let (modules, config) = (Modules::of(drafted)?, &drafted.project.config);
        let parent = modules
            .by_path
            .get(package.path())
            .and_then(|own| modules.members[*own].parent);
        let is_parent = |path: &str| parent.is_some_and(|it| modules.members[it].path == path);
        let left = modules.members.iter().filter(|member| {
            let is_apart =
                text::inside(&member.path, package.folder()).is_some() && member.parent.is_none();
            (is_apart || is_parent(&member.path))
                && !config.names(&member.path)
                && joined(&member.version) == old
        });
        let tags = with_tag(drafted, &format!("{old}</tag>"))?;
        let tag = tags.into_iter().map(|path| format!("{path} (<scm>)"));
        Ok(left.map(|member| member.path.clone()).chain(tag).collect())
    }

    fn bump(&self, bump: &Bump, draft: &mut Draft) -> Result<Vec<Phrase>> {
        let (package, view) = (bump.upload.package, bump.upload.view);
        self.write(&[bump.new_version()], view, draft)?;
        let modules = Modules::of(view)?;
        let outside = modules.uses.iter().find(|it| {
            let is_own = modules.members[it.user].path == package.path();
            is_own
                && it.need == Need::Parent
                && it.member.is_none()
                && joined(&it.version).ends_with(SNAPSHOT)
        });
        let had_the_version = |it: &&Use| package.version.as_deref() == Some(&joined(&it.version));
        let outside = outside.filter(|it| !bump.version.ends_with(SNAPSHOT) || had_the_version(it));
        let left = outside.map(|it| {
            say!(
                "parent-stays-snapshot",
                parent = it.artifact,
                version = joined(&it.version)
            )
        });
        let mut at_head = match bump.version.ends_with(SNAPSHOT) {
            true => Vec::new(),
            false => with_tag(view, "<tag>HEAD</tag>")?,
        };
        let written = draft.paths();
        at_head.retain(|path| written.contains(path));
        let tag = (!at_head.is_empty()).then(|| say!("scm-tag-stays", path = at_head.join(", ")));
        Ok(bump
            .unused_message()
            .into_iter()
            .chain(left)
            .chain(tag)
            .collect())
    }

    fn respell(&self, version: String) -> String {
        let mut marks = ["-snapshot", "-dev.0", "-dev"].into_iter();
        match marks.find_map(|mark| version.strip_suffix(mark)) {
            Some(goal) => format!("{goal}{SNAPSHOT}"),
            None => version,
        }
    }
}

/// The poms that have this text. Maven's release plugin writes the release's tag into `<scm>`.
fn with_tag(view: &View, tag: &str) -> Result<Vec<String>> {
    let mut paths = Vec::new();
    for member in &Modules::of(view)?.members {
        if view
            .snapshot
            .source(&member.path)?
            .is_some_and(|it| it.text.contains(tag))
        {
            paths.push(member.path.clone());
        }
    }
    Ok(paths)
}

/// Shares a version out: each piece takes as many numbers, words and separators as it had, the last
/// takes the rest, and `-SNAPSHOT` goes to the piece that is there for it.
fn spread(pieces: &[Piece], version: &str, draft: &mut Draft) {
    let (mut pieces, mut rest) = (pieces, version);
    if let [others @ .., last] = pieces
        && !others.is_empty()
        && last.value.form == Form::Plain
        && (last.is_changelist || last.value.spot.text() == SNAPSHOT)
    {
        rest = version.strip_suffix(SNAPSHOT).unwrap_or(version);
        draft.replace(&last.value.spot, &version[rest.len()..]);
        pieces = others;
    }
    let token = regex!(r"\d+|[A-Za-z]+|.");
    let spots = pieces.iter().map(|piece| &piece.value.spot);
    let mut filled = spots.filter(|spot| !spot.span.is_empty()).peekable();
    while let Some(spot) = filled.next() {
        let share = token
            .find_iter(rest)
            .take(token.find_iter(spot.text()).count());
        let end = match filled.peek() {
            Some(_) => share.last().map_or(0, |last| last.end()),
            None => rest.len(),
        };
        draft.replace(spot, &rest[..end]);
        rest = &rest[end..];
    }
}

/// The members and the places that one new version moves.
struct Move<'m> {
    modules: &'m Modules,
    old: Vec<String>,
    new: &'m str,
    members: HashSet<usize>,
    places: HashSet<Place>,
    pending: Vec<usize>,
}

impl Move<'_> {
    /// Writes the new version into these pieces. Whatever else is written there moves with them.
    fn write(&mut self, pieces: &[Piece], is_members_own: bool, draft: &mut Draft) -> Result<()> {
        let Some(first) = pieces
            .first()
            .filter(|_| self.old.contains(&joined(pieces)))
        else {
            return Ok(());
        };
        spread(pieces, self.new, draft);
        let place = place_of(&first.value.spot);
        let Some((members, uses)) = self
            .modules
            .at_place
            .get(&place)
            .filter(|_| self.places.insert(place.clone()))
        else {
            return Ok(());
        };
        self.pending.extend(members);
        for used in uses.iter().map(|position| &self.modules.uses[*position]) {
            match used.member {
                Some(member) => self.pending.push(member),
                // Whoever gives a stranger the project's own version means it to follow.
                None => ensure!(
                    is_members_own || !members.is_empty() || used.follows_project,
                    say!(
                        "property-serves-stranger",
                        path = place.0,
                        artifact = used.artifact
                    )
                ),
            }
        }
        Ok(())
    }
}

fn set_version(change: &NewVersion, view: &View, draft: &mut Draft) -> Result<()> {
    let modules = Modules::of(view)?;
    let own = modules.by_path.get(change.package.path());
    let Some(&own) = own.filter(|own| !modules.members[**own].version.is_empty()) else {
        draft.replace(&change.package.written, change.version);
        return Ok(());
    };
    let mut moving = Move {
        modules: &modules,
        old: change.replaces(view)?,
        new: change.version,
        members: HashSet::default(),
        places: HashSet::default(),
        pending: vec![own],
    };
    while let Some(member) = moving.pending.pop() {
        let version = &modules.members[member].version;
        if !moving.old.contains(&joined(version)) || !moving.members.insert(member) {
            continue;
        }
        moving.write(version, true, draft)?;
        // No release may keep a snapshot for its parent.
        if joined(version).ends_with(SNAPSHOT) {
            let parent = modules.members[member].parent;
            moving
                .pending
                .extend(parent.filter(|it| !view.project.config.names(&modules.members[*it].path)));
        }
        for used in modules.uses_of(member) {
            moving.write(&used.version, false, draft)?;
            // As with `mvn versions:set`, a module that repeats its parent's version keeps up with it.
            let is_apart = view.project.config.names(&modules.members[used.user].path);
            if used.need == Need::Parent && moving.old.contains(&joined(&used.version)) && !is_apart
            {
                moving.pending.push(used.user);
            }
        }
    }
    Ok(())
}
