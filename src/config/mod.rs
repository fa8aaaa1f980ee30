//! Settings and exceptions.

mod file;
mod policy;

use std::sync::Arc;

use anyhow::{Error, Result, anyhow};
use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use toml::Spanned;

pub use self::file::{Allow, Lockstep, Same, Settings};
use crate::finding::{Place, Rule};
use crate::manifest::toml::mend_punctuation;
use crate::scheme::{self, Scheme};
use crate::text::{self, Source, Span, regex};

/// Where settings are looked for, in this order.
pub const PATHS: [&str; 2] = ["verlint.toml", "debian/verlint.toml"];

#[derive(Debug, Default)]
pub struct Config {
    pub source: Option<Arc<Source>>,
    pub settings: Settings,
    pub scheme: Option<&'static dyn Scheme>,
    /// The paths of `[[package]]`, with their schemes.
    pub packages: Vec<(String, Option<&'static dyn Scheme>)>,
    /// Rules that are allowed for this run.
    pub allowed: Vec<&'static Rule>,
    exclude: GlobSet,
}

impl Config {
    pub fn parse(source: Arc<Source>) -> Result<Self> {
        let fail = |span: Span, cause: &dyn std::fmt::Display| {
            anyhow!(
                "{}:{}: {cause}",
                source.path,
                Place::new(&source, span, "").line
            )
        };
        let settings = toml::from_str::<Settings>(&source.text).or_else(|error| {
            let mended =
                mend_punctuation(&source.text).and_then(|(mended, _)| toml::from_str(&mended).ok());
            mended.ok_or_else(|| {
                fail(
                    error.span().unwrap_or(0..0),
                    &explain(error.message(), &source.text),
                )
            })
        })?;
        let at = |name: &Spanned<String>, error: Error| fail(name.span(), &error);
        let scheme = |name: &Option<Spanned<String>>| {
            name.as_ref()
                .map(|name| scheme::by_name(name.get_ref()).map_err(|error| at(name, error)))
                .transpose()
        };
        for name in settings
            .rules
            .keys()
            .chain(settings.allow.iter().map(|allow| &allow.rule))
        {
            crate::rules::by_name(name.get_ref()).map_err(|error| at(name, error))?;
        }
        if let Some(allow) = settings
            .allow
            .iter()
            .find(|allow| allow.reason.get_ref().trim().is_empty())
        {
            return Err(fail(allow.reason.span(), &"an exception needs a reason"));
        }
        let mut exclude = GlobSetBuilder::new();
        for pattern in &settings.exclude {
            let glob = GlobBuilder::new(&tidy_path(pattern.get_ref()))
                .literal_separator(true)
                .build();
            exclude.add(glob.map_err(|error| at(pattern, error.into()))?);
        }
        let mut packages = Vec::new();
        for package in &settings.package {
            let path = tidy_path(package.path.get_ref());
            if path.starts_with("..") {
                return Err(fail(
                    package.path.span(),
                    &"a package must lie inside the repository",
                ));
            }
            packages.push((path, scheme(&package.scheme)?));
        }
        if settings
            .lockstep
            .iter()
            .any(|group| group.product.is_some() == group.components.is_empty())
        {
            let start = source.text.find("[[lockstep").unwrap_or(0);
            return Err(fail(
                start..start,
                &"in `[[lockstep]]`, `product` and `components` go together",
            ));
        }
        let scheme = scheme(&settings.scheme)?;
        Ok(Self {
            scheme,
            packages,
            exclude: exclude.build()?,
            settings,
            allowed: Vec::new(),
            source: Some(source),
        })
    }

    /// Whether `exclude` names the file or a folder that holds it.
    pub fn excludes(&self, path: &str) -> bool {
        let mut paths = [path]
            .into_iter()
            .chain(text::folders_above(path).filter(|folder| !folder.is_empty()));
        !self.exclude.is_empty() && paths.any(|path| self.exclude.is_match(path))
    }

    pub fn names(&self, path: &str) -> bool {
        self.packages.iter().any(|(named, _)| named == path)
    }

    pub fn schema() -> String {
        format!("{:#}", schemars::schema_for!(Settings).as_value())
    }
}

/// A path as people write it, as git does.
pub fn tidy_path(path: &str) -> String {
    text::join_path("", &path.trim().replace('\\', "/"))
}

/// serde's message, with the nearest right name in place of the list of all.
fn explain(message: &str, text: &str) -> String {
    if text.contains('\0') {
        return "the file is UTF-16 or binary; save it as UTF-8".to_owned();
    }
    let mut quoted = regex!("`([^`]*)`")
        .captures_iter(message)
        .filter_map(|found| Some(found.get(1)?.as_str()));
    let what = if message.starts_with("unknown field") {
        "key"
    } else {
        "value"
    };
    let written = quoted.next().filter(|_| message.starts_with("unknown "));
    match written.and_then(|written| Some((written, text::nearest(written, quoted)?))) {
        Some((written, nearest)) => {
            format!("unknown {what} `{written}`; did you mean `{nearest}`?")
        }
        None => message.trim_end().to_owned(),
    }
}
