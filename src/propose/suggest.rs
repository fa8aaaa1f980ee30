//! The versions to use in place of a wrong one.

use anyhow::Result;

use super::{Proposer, fix};
use crate::rule::{Level, Topic};
use crate::rules::{self, version::ORDER};
use crate::violation::Violation;

/// How many repairs may be stacked to reach a suggestion. Stepping over a taken version is none.
const REPAIRS: usize = 3;

impl Proposer<'_> {
    /// The violation's candidates that pass, as they are or after further repairs.
    pub fn suggestions(
        &self,
        wrong: &str,
        violation: &Violation,
        level: Level,
    ) -> Result<Vec<String>> {
        // A matter of form is not worth a version that differs in more than its form.
        let only_form = level < Level::Error
            && violation.rule != &ORDER
            && violation.rule.topic == Topic::Version;
        let mut passed = Vec::new();
        for candidate in &violation.candidates {
            if let Some(version) =
                self.vet(candidate.clone(), if only_form { 0 } else { REPAIRS })?
                && version != wrong
                && !fix::changes_kind(wrong, &version, self.context)
                && !passed.contains(&version)
            {
                passed.push(version);
            }
        }
        Ok(passed)
    }

    fn vet(&self, mut candidate: String, repairs: usize) -> Result<Option<String>> {
        let mut objections = self.objections(&candidate)?;
        while objections
            .iter()
            .any(|(_, violation)| rules::is_about_taken(violation))
        {
            let next = self.context.after(&candidate);
            let Some(next) =
                next.filter(|next| self.context.scheme.syntax().is_above(next, &candidate))
            else {
                return Ok(None);
            };
            (objections, candidate) = (self.objections(&next)?, next);
        }
        // It may stay below a version that never shipped.
        objections.retain(|(level, violation)| *level == Level::Error || violation.rule != &ORDER);
        let Some((level, worst)) = objections.into_iter().next() else {
            return Ok(Some(candidate));
        };
        for repair in worst.candidates {
            if repairs > 0
                && !fix::rolls_back(&candidate, &repair, self.context)
                && let Some(repaired) = self.vet(repair, repairs - 1)?
            {
                return Ok(Some(repaired));
            }
        }
        Ok((level < Level::Error).then_some(candidate))
    }
}
