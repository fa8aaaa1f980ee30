//! What a spec holds beside its main package's version: subpackages, sources, and what it says of
//! other packages. It takes reading the whole file, so it is made only when it is asked for.

use std::collections::BTreeSet;

use super::expand::Expander;
use crate::model::manifest::expansion::{DIST_MARK, Doubt, Value};
use crate::model::manifest::spec::Spec;
use crate::text::{Span, regex};

#[derive(Default)]
pub struct Outline {
    pub main: Spec,
    /// Each with only the tags that it has itself.
    pub subpackages: Vec<Spec>,
    /// The file names of its sources and patches, for any platform; as written where they are unknown.
    pub sources: Vec<String>,
    /// Those of them that no `%if` leaves out.
    pub sources_in_force: Vec<String>,
    /// The address of the first source, or for the forge macros the tag or commit that they fetch.
    pub tarball: Option<Value>,
    pub relations: Vec<Relation>,
}

/// One package in a `Requires`, `Obsoletes` or the like.
pub struct Relation {
    /// In lower case.
    pub tag: String,
    pub name: String,
    pub bound: Option<Bound>,
    pub in_force: bool,
}

pub struct Bound {
    pub operator: String,
    /// With an empty dist tag. `None` where it cannot be worked out.
    pub version: Option<String>,
    pub written: Span,
}

impl Outline {
    pub(super) fn add_subpackage(&mut self, main: &str, arguments: &str, doubt: Option<Doubt>) {
        let name = match arguments.split_whitespace().collect::<Vec<_>>()[..] {
            ["-n", name] | [name, "-n"] => Some(name.to_owned()),
            [suffix] => Some(format!("{main}-{suffix}")),
            _ => None,
        };
        let is_known = doubt.or(Doubt::within(arguments)).is_none();
        self.subpackages.push(Spec {
            name: if is_known { name } else { None },
            ..Spec::default()
        });
    }

    pub(super) fn add_source(&mut self, written: &str, in_force: bool, expander: &mut Expander) {
        let written = written.trim();
        if !written.is_empty() && !written.starts_with('#') {
            // The rest of an address may be unknown, and a new mirror is no new source.
            let name = written.rsplit('/').next().unwrap_or(written);
            let expanded = expander.expand_all(&Value::computed(name));
            let name = if expanded.doubt().is_none() {
                &expanded.text
            } else {
                name
            };
            let name = name.rsplit('/').next().unwrap_or(name);
            self.sources.push(name.to_owned());
            if in_force {
                self.sources_in_force.push(name.to_owned());
            }
        }
    }

    pub(super) fn add_tag(
        &mut self,
        start: usize,
        line: &str,
        in_force: bool,
        expander: &mut Expander,
    ) {
        let Some((tag, value)) = line.split_once(':') else {
            return;
        };
        let start = start + tag.len() + 1;
        let tag = tag
            .trim()
            .split('(')
            .next()
            .unwrap_or_default()
            .to_lowercase();
        if in_force
            && self.tarball.is_none()
            && ["source", "source0", "source00"].contains(&tag.as_str())
        {
            let lead = value.len() - value.trim_start().len();
            // With no version among their arguments, these macros name the tarball after `Version`.
            let is_registrys =
                regex!(r"^%\{?(pypi|crates)_source( +[^ ]+)? *\}?$").is_match(value.trim());
            let address = if value.contains("forgesource") || value.contains("gosource") {
                Value::computed("%{?commit}%{?commit0}%{?tag}%{?tag0}")
            } else if is_registrys {
                Value::computed("%{name}-%{version}")
            } else {
                Value::written(value.trim(), start + lead)
            };
            self.tarball = Some(expander.expand_all(&address));
        }
        match tag.trim_end_matches(|c: char| c.is_ascii_digit()) {
            "source" | "patch" => return self.add_source(value, in_force, expander),
            // rpm makes a macro of this tag, and most addresses of sources start with it.
            "url" if in_force => {
                let lead = value.len() - value.trim_start().len();
                let url = expander.expand_all(&Value::written(value.trim(), start + lead));
                expander.define("url", url.clone(), None, false);
                return expander.define("URL", url, None, false);
            }
            "requires" | "recommends" | "suggests" | "supplements" | "enhances" | "conflicts"
            | "obsoletes" | "provides" => {}
            _ => return,
        }
        let mut expand = |text: &str| {
            let value = expander.expand_all(&Value::computed(text));
            value
                .doubt()
                .is_none()
                .then(|| value.text.replace(DIST_MARK, ""))
        };
        for found in
            regex!(r"([^\s,(][^\s,]*)(?:\s+(<=|>=|==?|<|>)\s*([^\s,)]+))?").captures_iter(value)
        {
            let name = expand(&found[1]).unwrap_or_default();
            let bound = found.get(3).map(|version| Bound {
                operator: found[2].to_owned(),
                version: expand(version.as_str()),
                written: start + version.start()..start + version.end(),
            });
            let name = name.trim_end_matches("(x86-64)").to_owned();
            self.relations.push(Relation {
                tag: tag.clone(),
                name,
                bound,
                in_force,
            });
        }
    }

    pub fn obsoletes(&self) -> impl Iterator<Item = &Relation> {
        self.relations
            .iter()
            .filter(|relation| relation.in_force && relation.tag == "obsoletes")
    }

    /// The main package or a subpackage, with the tags that it inherits.
    pub fn package(&self, name: &str) -> Option<Spec> {
        let is_named = |spec: &&Spec| spec.name.as_deref() == Some(name);
        let own = [&self.main]
            .into_iter()
            .chain(&self.subpackages)
            .find(is_named)?
            .clone();
        Some(Spec {
            epoch: own.epoch.or(self.main.epoch.clone()),
            version: own.version.or(self.main.version.clone()),
            release: own.release.or(self.main.release.clone()),
            ..own
        })
    }

    /// The subpackages that do not take their whole version from the main package.
    pub fn with_own_tags(&self) -> impl Iterator<Item = &str> {
        let own = self.subpackages.iter().filter(|spec| {
            spec.epoch.is_some() || spec.version.is_some() || spec.release.is_some()
        });
        own.filter_map(|spec| spec.name.as_deref())
    }

    /// Those of them, now or earlier, whose versions are not above the ones in `earlier`.
    pub fn not_above<'a>(&'a self, earlier: &Self) -> Vec<&'a str> {
        let version = |outline: &Self, name: &str| outline.package(name)?.evr(Some(1));
        let stays = |name: &&str| match version(self, name).zip(version(earlier, name)) {
            Some((now, before)) => !crate::model::version::Syntax::Rpm.is_above(&now, &before),
            None => false,
        };
        let own: BTreeSet<_> = self
            .with_own_tags()
            .chain(earlier.with_own_tags())
            .collect();
        let names = self
            .subpackages
            .iter()
            .filter_map(|spec| spec.name.as_deref());
        names
            .filter(|name| own.contains(name))
            .filter(stays)
            .collect()
    }
}
