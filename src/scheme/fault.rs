//! What a scheme finds wrong with a version.

use crate::finding::{Finding, Level, Place, Rule};
use crate::text::Span;

#[derive(Clone, Debug)]
pub struct Fault {
    pub rule: &'static Rule,
    pub level: Level,
    pub message: String,
    /// The part of the version to underline.
    pub part: Span,
    pub label: String,
    pub harm: Option<String>,
    /// Versions that may be right. [`super::judge`] keeps those that pass the check.
    pub candidates: Vec<String>,
    /// The earlier version that this one was held against.
    pub against: Option<String>,
    /// The fault lies in the step from the previous version, so it is never inherited from it.
    pub of_the_step: bool,
}

impl Fault {
    pub fn new(rule: &'static Rule, message: String) -> Self {
        Self {
            rule,
            level: rule.level,
            message,
            part: 0..usize::MAX,
            label: String::new(),
            harm: None,
            candidates: Vec::new(),
            against: None,
            of_the_step: false,
        }
    }

    pub fn at(mut self, part: Span, label: impl Into<String>) -> Self {
        (self.part, self.label) = (part, label.into());
        self
    }

    pub fn harm(mut self, harm: String) -> Self {
        self.harm = Some(harm);
        self
    }

    pub fn suggest(mut self, candidates: impl IntoIterator<Item = String>) -> Self {
        self.candidates.extend(candidates);
        self
    }

    pub fn against(mut self, version: &str) -> Self {
        (self.against, self.of_the_step) = (Some(version.to_owned()), true);
        self
    }

    pub fn warn_if(mut self, mild: bool) -> Self {
        if mild {
            self.level = Level::Warning;
        }
        self
    }

    pub fn into_finding(self, place: Place) -> Finding {
        let mut finding = Finding::new(self.rule, self.message, place).at_most(self.level);
        finding.harm = self.harm.unwrap_or(finding.harm);
        finding.suggestions = self.candidates;
        finding
    }
}
