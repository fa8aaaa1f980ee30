//! What the settings make of a finding.

use std::cmp::Reverse;

use super::file::RuleLevel;
use super::{Allow, Config, tidy_path};
use crate::finding::{Finding, Level, Subject};
use crate::text;
use crate::version::rpm::DIST;

impl Allow {
    pub fn is_for(&self, subject: &Subject) -> bool {
        let plain = |version: &str| text::typed(version).replace(DIST, "");
        let package = self.package.as_deref().map(str::trim);
        package.is_none_or(|package| package == subject.name || tidy_path(package) == subject.path)
            && subject
                .version
                .as_deref()
                .is_some_and(|version| plain(version) == plain(self.version.get_ref()))
    }
}

impl Config {
    /// The finding at its configured level; a note if it is allowed; nothing if its rule is off.
    pub fn apply(&self, mut finding: Finding) -> Option<Finding> {
        let is_rule = |name: &str| text::typed(name).eq_ignore_ascii_case(finding.rule.name);
        match self
            .settings
            .rules
            .iter()
            .find(|(name, _)| is_rule(name.get_ref()))
        {
            Some((_, RuleLevel::Off)) => return None,
            Some((_, RuleLevel::Warning)) => finding.level = Level::Warning,
            Some((_, RuleLevel::Error)) => finding.level = Level::Error,
            None => {}
        }
        let mut exceptions = self.settings.allow.iter();
        let recorded = exceptions
            .find(|allow| is_rule(allow.rule.get_ref()) && allow.is_for(&finding.subject));
        let for_this_run = self
            .allowed
            .iter()
            .any(|rule| is_rule(rule.name))
            .then(|| "allowed for this run".to_owned());
        if let Some(reason) = recorded
            .map(|allow| format!("allowed: {}", allow.reason.get_ref()))
            .or(for_this_run)
        {
            finding = Finding {
                level: Level::Note,
                suggestions: Vec::new(),
                fix: None,
                ..finding.help(reason)
            };
        }
        Some(finding)
    }

    /// Of several findings about one version, the gravest that stands, or else those that are allowed.
    pub fn apply_to_one_mistake(
        &self,
        findings: impl IntoIterator<Item = Finding>,
    ) -> Vec<Finding> {
        let mut findings: Vec<_> = findings
            .into_iter()
            .filter_map(|finding| self.apply(finding))
            .collect();
        findings.sort_by_key(|finding| Reverse(finding.level));
        let standing = findings
            .iter()
            .filter(|finding| finding.level > Level::Note)
            .count();
        findings.drain(standing.min(1)..standing);
        findings
    }
}
