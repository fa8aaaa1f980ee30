//! The `[vendor]` setting: a template for the suffix, and the distributions that must carry it.

use anyhow::{Context as _, Result, ensure};
use regex_lite::Regex;

use super::Context;
use super::series::Target;
use super::version::{Parts, Syntax};
use crate::text::{Span, regex};
use crate::words::say;

#[derive(Debug)]
pub struct Vendor {
    pub template: String,
    pub distributions: Vec<String>,
    pattern: Regex,
}

impl Vendor {
    pub fn new(template: &str, distributions: &[String]) -> Result<Self> {
        let suffix = template.trim();
        ensure!(
            suffix.matches("{n}").count() == 1,
            say!("suffix-needs-counter", suffix)
        );
        let pattern = regex_lite::escape(suffix)
            .replace(r"\{n\}", r"(\d+(?:\.\d+)??)")
            .replace(r"\{series\}", "[a-z][a-z0-9]*?")
            .replace(r"\{release\}", r"\d+(?:\.\d+)?");
        let vendor = Self {
            template: suffix.to_owned(),
            distributions: distributions.to_vec(),
            pattern: Regex::new(&format!(r"({pattern})(?:\+deb\d+u\d+)?$"))?,
        };
        vendor
            .fits(Syntax::Rpm)
            .or_else(|_| vendor.fits(Syntax::Debian))?;
        Ok(vendor)
    }

    /// Fails unless the template makes valid versions that rise, and stay below the parent's next.
    pub fn fits(&self, syntax: Syntax) -> Result<()> {
        let suffix = &self.template;
        let base = if self.replaces_revision() {
            "1.0"
        } else {
            "1.0-1"
        };
        let [first, second] =
            ["9", "10"].map(|n| format!("{base}{}", self.fill(n, "noble", "24.04")));
        if let Err(malformed) = syntax.validate(&first) {
            return Err(say!(
                "suffix-invalid",
                suffix,
                version = first,
                cause = malformed.reason
            )
            .into());
        }
        let parts = Parts::of(&first);
        let keeps_upstream = parts.epoch.is_none() && parts.upstream == "1.0";
        let in_order = self.replaces_revision()
            || syntax.is_above("1.0-2", &first)
                && (suffix.starts_with('~') || syntax.is_above(&first, base));
        ensure!(
            keeps_upstream && in_order && syntax.is_above(&second, &first),
            say!("suffix-out-of-order", suffix, version = first)
        );
        Ok(())
    }

    pub fn replaces_revision(&self) -> bool {
        self.template.starts_with('-')
    }

    fn fill(&self, n: &str, series: &str, release: &str) -> String {
        self.template
            .replace("{n}", n)
            .replace("{series}", series)
            .replace("{release}", release)
    }

    /// Where the suffix stands in a version that has it, and where its counter ends.
    pub fn find_in(&self, version: &str) -> Option<(Span, usize)> {
        let found = self.pattern.captures(version)?;
        Some((found.get(1)?.range(), found.get(2)?.end()))
    }

    /// The suffix with this counter, for the target.
    pub fn suffix(&self, n: &str, cx: &Context) -> Result<String> {
        let typed = cx.target.as_deref().unwrap_or_default();
        let (series, release) = match cx.target() {
            Target::Series { series, .. } => (Some(series.name), Some(series.number)),
            Target::Open => (None, None),
            _ => (
                typed.split('-').next().map(String::from),
                regex!(r"\d+(\.\d+)?")
                    .find(typed)
                    .map(|number| number.as_str().to_owned()),
            ),
        };
        let value = |name: &str, value: Option<String>| {
            let unused = (!self.template.contains(name)).then(String::new);
            value
                .or(unused)
                .with_context(|| say!("suffix-needs-target", suffix = self.template))
        };
        Ok(self.fill(
            n,
            &value("{series}", series)?,
            &value("{release}", release)?,
        ))
    }

    /// Whether uploads to this distribution must carry the suffix.
    pub fn requires(&self, target: &str) -> bool {
        let without_pocket = target.split('-').next().unwrap_or(target);
        self.distributions
            .iter()
            .any(|own| own == target || own == without_pocket)
    }

    /// Whether an upload to this target is the vendor's.
    pub fn uploads_to(&self, cx: &Context) -> bool {
        self.distributions.is_empty()
            || cx.target() == Target::Open
            || cx
                .target
                .as_deref()
                .is_some_and(|target| self.requires(target))
    }
}
