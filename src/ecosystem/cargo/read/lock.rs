//! `Cargo.lock`. cargo writes it in one fixed form, so the hook need not parse it as TOML.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;

use foldhash::HashMap;

use crate::model::Draft;
use crate::model::toml::Located;
use crate::text::{self, Source, Span, span_in};

pub struct Lock {
    pub source: Arc<Source>,
    is_asked: Cell<bool>,
    index: OnceCell<Index>,
}

struct Index {
    /// By name, the versions of the crates that come from a path.
    local: HashMap<String, Vec<Located>>,
    /// Where two crates share a name, lists of dependencies say `"NAME VERSION"`.
    mentions: HashMap<String, Vec<Span>>,
}

/// The string of a line `key = "string"`.
fn value<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    line.strip_prefix(key)?
        .strip_prefix(" = \"")?
        .strip_suffix('"')
}

/// The name and version of the crate that starts on this line of `text`, if it comes from a path.
fn local_crate<'a>(text: &'a str, line: &'a str) -> Option<(&'a str, Located)> {
    let name = value(line, "name")?;
    let mut after = text[span_in(text, line).end..]
        .lines()
        .skip(1)
        .map(str::trim);
    let version = value(after.next()?, "version")?;
    if after.next().is_some_and(|line| line.starts_with("source")) {
        return None;
    }
    let located = Located {
        value: version.to_owned(),
        span: span_in(text, version),
    };
    Some((name, located))
}

impl Index {
    fn of(text: &str) -> Self {
        let mut local: HashMap<_, Vec<_>> = HashMap::default();
        let mut mentions: HashMap<_, Vec<_>> = HashMap::default();
        for line in text.lines().map(str::trim) {
            if let Some((name, version)) = local_crate(text, line) {
                local.entry(name.to_owned()).or_default().push(version);
            } else if let Some(rest) = line.strip_prefix('"')
                && let Some(mention) = rest.strip_suffix("\",")
                && mention.contains(' ')
            {
                mentions
                    .entry(mention.to_owned())
                    .or_default()
                    .push(span_in(text, mention));
            }
        }
        Self { local, mentions }
    }
}

impl Lock {
    pub fn read(source: Arc<Source>) -> Self {
        Self {
            source,
            is_asked: Cell::new(false),
            index: OnceCell::new(),
        }
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::of(&self.source.text))
    }

    /// Each suggestion makes a draft of the file, which is asked about one crate. So the first
    /// question is a search, and only a second is worth the index.
    pub fn versions_of(&self, name: &str) -> Vec<Located> {
        if self.is_asked.replace(true) {
            return self.index().local.get(name).cloned().unwrap_or_default();
        }
        let (text, quoted) = (self.source.text.as_str(), format!("\"{name}\""));
        let lines = memchr::memmem::find_iter(text.as_bytes(), &quoted)
            .map(|at| text[text::line_at(text, at)].trim());
        let crates = lines.filter_map(|line| local_crate(text, line));
        crates
            .filter_map(|(found, version)| (found == name).then_some(version))
            .collect()
    }

    /// The name and version of each crate that comes from a path.
    pub fn local_crates(&self) -> impl Iterator<Item = (&str, String)> {
        let text = self.source.text.as_str();
        let crates = text
            .lines()
            .filter_map(|line| local_crate(text, line.trim()));
        crates.map(|(name, version)| (name, version.value))
    }

    /// Moves a crate to `new`. Among several of its name, it is the one at `old`.
    pub fn follow(&self, name: &str, old: &str, new: &str, draft: &mut Draft) {
        let versions = self.versions_of(name);
        for locked in &versions {
            if versions.len() > 1 && locked.value != old {
                continue;
            }
            draft.edit(&self.source, locked.span.clone(), new);
            let mentions = self
                .index()
                .mentions
                .get(&format!("{name} {}", locked.value));
            for span in mentions.into_iter().flatten() {
                draft.edit(&self.source, span.clone(), format!("{name} {new}"));
            }
        }
    }
}
