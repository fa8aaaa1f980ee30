//! Groups of files whose versions move together.

use anyhow::Result;

use super::example::commit;
use super::{Comparison, file};
use crate::config::{Lockstep, Same, tidy_path};
use crate::finding::{Example, Finding, Level, Place, Rule, Subject};
use crate::manifest::cargo::workspace;
use crate::manifest::plain;
use crate::package::tag_name;
use crate::package::{Package, View};
use crate::repo::Filter;
use crate::repo::{self, Program, Snapshot};
use crate::scheme::{Kind, upstream};
use crate::text::{self, Source, regex};
use crate::version::{Parts, Syntax, debian};

pub static MISMATCH: Rule = Rule {
    name: "lockstep-mismatch",
    level: Level::Error,
    summary: "The members of a `[[lockstep]]` group share their version, or the stated part of it",
    harm: "users cannot tell from the versions which parts work together",
    advice: "This is a warning on a commit, since the members may move one by one, and an error at `--release`.",
    example: Example {
        setup: "printf '[[lockstep]]\\nsame = \"major.minor\"\\nmembers = [\"WEB\", \"API\"]\\n' > verlint.toml\necho 2.6.0 > WEB\n",
        bad: "echo 2.7.0 > API\nverlint check",
        good: "echo 2.6.3 > API\nverlint check",
    },
};

pub static PRODUCT: Rule = Rule {
    name: "lockstep-product",
    level: Level::Error,
    summary: "The product's version rises when a component's does",
    harm: "two different products would carry one version",
    advice: "A component's feature needs only the product's patch number. This is a warning on a commit, and an error \
             at `--release`.",
    example: Example {
        setup: concat!(
            "printf '[[lockstep]]\\nproduct = \"PRODUCT\"\\ncomponents = [\"API\"]\\n' > verlint.toml\n",
            "echo 2.6.0 > PRODUCT && echo 1.2.0 > API\n",
            commit!(),
            "echo 1.3.0 > API\n"
        ),
        bad: "verlint check",
        good: "echo 2.6.1 > PRODUCT\nverlint check",
    },
};

struct Member {
    path: String,
    version: String,
    syntax: Syntax,
    place: Place,
}

impl Member {
    fn of(path: &str, package: &Package) -> Result<Self, String> {
        package.valid_version().map_err(|error| error.to_string())?;
        let version = package.shown_version().unwrap_or_default();
        Ok(Self {
            path: path.to_owned(),
            version,
            syntax: package.kind.syntax(),
            place: package.version_place("here"),
        })
    }

    fn plain(path: &str, source: &Source) -> Result<Self, String> {
        let version = plain::read(path, &source.text)?;
        let place = Place {
            path: path.to_owned(),
            ..Place::new(source, version.span, "here")
        };
        Ok(Self {
            path: path.to_owned(),
            version: version.value,
            syntax: Syntax::SemVer,
            place,
        })
    }

    fn part(&self, same: Same) -> &str {
        let upstream = self.syntax.upstream(&self.version);
        match same {
            Same::Version if self.syntax == Syntax::SemVer => {
                self.version.split('+').next().unwrap_or_default()
            }
            Same::Version if Parts::of(&self.version).is_native() => upstream,
            Same::Version => &self.version,
            Same::Upstream => upstream,
            Same::MajorMinor => regex!(r"^\d+(\.\d+)?")
                .find(upstream)
                .map_or(upstream, |found| found.as_str()),
        }
    }

    fn is_above(&self, other: &Self) -> bool {
        self.syntax
            .compare(&self.version, &other.version)
            .unwrap_or_else(|| debian::compare(&self.version, &other.version))
            .is_gt()
    }

    fn subject(&self) -> Subject {
        Subject {
            name: self.path.clone(),
            path: self.path.clone(),
            version: Some(self.version.clone()),
        }
    }

    fn finding(&self, rule: &'static Rule, message: String) -> Finding {
        Finding {
            subject: self.subject(),
            ..Finding::new(rule, message, self.place.clone())
        }
    }
}

/// The member at `path`: in the snapshot, in a submodule, or in a checkout beside this one.
fn read(view: &View, path: &str) -> Result<Result<Member, String>> {
    let root = &view.project.root;
    if path.starts_with("../") {
        let climb = path.split('/').take_while(|part| *part == "..").count();
        let (checkout, inner) = path.split_at(
            path.match_indices('/')
                .nth(climb)
                .map_or(3 * climb - 1, |(at, _)| at),
        );
        return read_in(
            &view
                .project
                .view(Snapshot::folder(&root.join(text::to_path(checkout)))),
            inner.trim_start_matches('/'),
            path,
        );
    }
    for folder in text::folders_above(path).filter(|folder| !folder.is_empty()) {
        if let Some(link) = view
            .snapshot
            .entry(folder)?
            .filter(repo::Entry::is_submodule)
        {
            let Ok(text) = Program::read_elsewhere(
                &root.join(text::to_path(folder)),
                link.id,
                &path[folder.len() + 1..],
            ) else {
                return Ok(Err(format!(
                    "the submodule {folder} lacks it; run `git submodule update --init`"
                )));
            };
            let source = Source {
                path: path.to_owned(),
                text,
            };
            return Ok(match crate::manifest::kind_of(path) {
                Some(format) => view
                    .read_text(source, format)?
                    .ok_or("it has no version".to_owned())
                    .and_then(|package| Member::of(path, &package)),
                None => Member::plain(path, &source),
            });
        }
    }
    read_in(view, path, path)
}

fn read_in(view: &View, path: &str, name: &str) -> Result<Result<Member, String>> {
    let Some(source) = view.snapshot.source(path)? else {
        return Ok(Err("there is no such file".to_owned()));
    };
    let Some(format) = crate::manifest::kind_of(path) else {
        return Ok(Member::plain(name, &source));
    };
    if let Some(package) = view.read(path, format)? {
        return Ok(Member::of(name, &package));
    }
    let shared = workspace::root_in(view, text::split_path(path).0)?
        .and_then(|root| root.version().cloned());
    let member = shared.map(|version| Member {
        path: name.to_owned(),
        version: version.value,
        syntax: Syntax::SemVer,
        place: Place::new(&source, version.span, "here"),
    });
    Ok(member.ok_or("it has no version".to_owned()))
}

pub(super) fn findings(comparison: &Comparison) -> Result<Vec<Finding>> {
    let mut findings = Vec::new();
    for group in &comparison.project.config.settings.lockstep {
        findings.extend(group_findings(comparison, group)?);
    }
    let level = if comparison.release {
        Level::Error
    } else {
        Level::Warning
    };
    Ok(findings
        .into_iter()
        .map(|finding| finding.at_most(level))
        .collect())
}

fn group_findings(comparison: &Comparison, group: &Lockstep) -> Result<Vec<Finding>> {
    let released = comparison
        .release
        .then(|| previous_release(comparison, group))
        .transpose()?
        .flatten();
    let before = released.as_ref().unwrap_or(&comparison.old);
    let mut unread = Vec::new();
    let mut states = |paths: &[String]| -> Result<Vec<(Option<Member>, Member)>> {
        let mut states = Vec::new();
        for path in paths.iter().map(|path| tidy_path(path)) {
            match read(&comparison.new, &path)? {
                Ok(member) => states.push((read(before, &path)?.ok(), member)),
                Err(cause) => unread.push((path, cause)),
            }
        }
        Ok(states)
    };
    let (members, product, components) = (
        states(&group.members)?,
        states(group.product.as_slice())?,
        states(&group.components)?,
    );
    let moved = |(old, new): &&(Option<Member>, Member)| {
        old.as_ref().is_none_or(|old| old.version != new.version)
    };
    let due = comparison.release || comparison.judges_all();
    let mut findings = Vec::new();
    if let Some((_, lead)) = members
        .iter()
        .find(moved)
        .or(members.first().filter(|_| due))
        && let Some((_, other)) = members
            .iter()
            .find(|(_, other)| other.part(group.same) != lead.part(group.same))
    {
        let message = format!(
            "{} is at {}, but {} is at {}",
            lead.path, lead.version, other.path, other.version
        );
        let finding = lead.finding(&MISMATCH, message).help(format!(
            "bring {} to {} too",
            other.path,
            lead.part(group.same)
        ));
        findings.push(Finding {
            related: Some(Place {
                label: "the other member".to_owned(),
                ..other.place.clone()
            }),
            ..finding
        });
    }
    let risen = components
        .iter()
        .find(|(old, new)| old.as_ref().is_some_and(|old| new.is_above(old)));
    if let (Some((_, component)), [(Some(old), new)]) = (risen, &product[..])
        && !new.is_above(old)
    {
        let message = format!(
            "{} rose to {}, but the product's version in {} did not",
            component.path, component.version, new.path
        );
        let suggestions = upstream::raise(&old.version, Kind::Patch)
            .filter(|_| new.syntax == Syntax::SemVer)
            .into_iter()
            .collect();
        findings.push(Finding {
            suggestions,
            ..new.finding(&PRODUCT, message)
        });
    }
    let active = due
        || [&members, &product, &components]
            .into_iter()
            .flatten()
            .any(|state| moved(&state));
    for ((path, cause), source) in unread
        .into_iter()
        .filter(|_| active)
        .zip(comparison.project.config.source.iter().cycle())
    {
        let at = source
            .text
            .find(&path)
            .map_or(0..0, |at| at..at + path.len());
        let rule = if comparison.release {
            &MISMATCH
        } else {
            &file::UNKNOWN
        };
        findings.push(Finding::new(
            rule,
            format!("the lockstep member {path} cannot be read: {cause}"),
            Place::new(source, at, "here"),
        ));
    }
    Ok(findings)
}

/// The nearest earlier commit with a tag that holds the product's version there.
fn previous_release<'p>(comparison: &Comparison<'p>, group: &Lockstep) -> Result<Option<View<'p>>> {
    let (project, repo) = (comparison.project, comparison.project.repo()?);
    let Some((head, product)) = comparison
        .new
        .snapshot
        .commit
        .zip(group.product.as_deref().map(tidy_path))
    else {
        return Ok(None);
    };
    let mut tags = std::collections::HashMap::<_, Vec<_>>::new();
    for (tag, name) in repo
        .tags()?
        .iter()
        .filter_map(|tag| Some((tag, *tag_name::readings(&tag.name).first()?)))
    {
        if let Some(commit) = repo.tagged(tag)? {
            tags.entry(commit).or_default().push(name.version);
        }
    }
    // A tag on HEAD is this release's own, unless there are changes on top of it.
    let own = comparison.new.snapshot.is_committed()
        || comparison
            .new
            .snapshot
            .changes_since(&comparison.old.snapshot, Filter::files(&|_| true))?
            .is_empty();
    let commits = tags
        .keys()
        .copied()
        .filter(|commit| *commit != head || !own)
        .collect();
    let nearest = repo.nearest(head, &commits, &mut |commit| {
        Ok(read(&project.at(Some(commit))?, &product)?
            .is_ok_and(|member| tags[&commit].contains(&member.version.as_str())))
    })?;
    nearest.first().map(|id| project.at(Some(*id))).transpose()
}

/// The files of all groups, as what an exception may be for.
pub(super) fn subjects(comparison: &Comparison) -> Result<Vec<Subject>> {
    let groups = comparison.project.config.settings.lockstep.iter();
    let members = groups
        .flat_map(|group| group.members.iter().chain(&group.product))
        .map(|path| read(&comparison.new, &tidy_path(path)));
    Ok(members
        .collect::<Result<Vec<_>>>()?
        .iter()
        .flatten()
        .map(Member::subject)
        .collect())
}
