//! The versions to use in place of a wrong one.

use anyhow::Result;

use super::rules::archive::UPLOAD_LOST;
use super::rules::upgrade_path::UPGRADE_PATH;
use super::rules::version::ORDER;
use super::{Trial, fix, rules};
use crate::ecosystem::debian::rules::base::BASE_MISSING;
use crate::model::version::Parts;
use crate::model::{
    Context, Evidence, Finding, Level, Origin, Rule, Subject, Topic, Verdict, Violation,
};
use crate::text::Spot;

impl Trial<'_> {
    /// The finding about `wrong`, with the versions to use instead.
    pub fn finding(
        &self,
        wrong: &str,
        verdict: Verdict,
        spot: &Spot,
        subject: Subject,
    ) -> Result<Finding> {
        let suggestions = match verdict.exception {
            Some(_) => Vec::new(),
            None => self.suggestions(wrong, &verdict.violation, verdict.level)?,
        };
        Ok(Finding {
            suggestions,
            ..Finding::new(verdict, spot, subject)
        })
    }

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
            && !rules::is_about_taken(violation)
            && violation.rule.topic == Topic::Version;
        let mut passed = Vec::new();
        for candidate in &violation.candidates {
            if let Some(version) = self.vet(candidate.clone(), (!only_form).then_some(&[][..]))?
                && version != wrong
                && !claims_published_source(&version, self.context)
                && !fix::changes_kind(wrong, &version, self.context)
                && !passed.contains(&version)
            {
                passed.push(version);
            }
        }
        Ok(passed)
    }

    /// `repaired` are the rules whose remedies have led to the candidate. Each has one turn, so the
    /// search ends. With `None` the candidate stays as it is, unless it is taken.
    fn vet(&self, mut candidate: String, repaired: Option<&[&Rule]>) -> Result<Option<String>> {
        let mut objections = self.objections(&candidate)?;
        let mut last = None;
        while let Some((_, taken)) = objections.iter().find(|(_, it)| rules::is_about_taken(it)) {
            // Where the files give one version whatever is written, no step leads past the release.
            if last.replace(taken.against.clone()).as_ref() == Some(&taken.against) {
                return Ok(None);
            }
            let update = self.context.scheme.next_update(&candidate, self.context);
            let next = update.or_else(|| self.context.after(&candidate));
            let Some(next) =
                next.filter(|next| self.context.scheme.syntax().is_above(next, &candidate))
            else {
                return Ok(None);
            };
            (objections, candidate) = (self.objections(&next)?, next);
        }
        // It may stay below a version that never shipped.
        let moves_series =
            |it: &Violation| matches!(it.evidence[..], [Evidence::MovesSeries { .. }]);
        objections
            .retain(|(level, it)| *level == Level::Error || it.rule != &ORDER || moves_series(it));
        // The revision that was typed may be right, and only its entry missing.
        objections.retain(|(_, it)| it.rule != &BASE_MISSING);
        let Some((level, worst)) = objections.into_iter().next() else {
            return Ok(Some(candidate));
        };
        if let Some(repaired) = repaired
            && !repaired.contains(&worst.rule)
        {
            let repaired = [repaired, &[worst.rule]].concat();
            for repair in worst.candidates {
                if !fix::rolls_back(&candidate, &repair, self.context)
                    && let Some(right) = self.vet(repair, Some(&repaired))?
                {
                    return Ok(Some(right));
                }
            }
        }
        // `bump` would refuse a number that passes another line's release.
        let (path, syntax) = (&self.context.upgrade_path, self.context.scheme.syntax());
        let passes_another = path.release_reached_by(syntax, &candidate).is_some();
        // No number mends a newer branch or a lost entry. Any other warning would only follow the advice.
        let is_flawed = worst.rule.topic == Topic::Version
            && ![&UPGRADE_PATH, &UPLOAD_LOST].contains(&worst.rule);
        Ok((level < Level::Error && !passes_another && !is_flawed).then_some(candidate))
    }
}

/// Whether a native version puts a suffix on someone's upload that the repository lacks.
fn claims_published_source(version: &str, cx: &Context) -> bool {
    let own = Parts::of(version);
    let has_base = |other: &str| Parts::of(other).leading_numbers() == own.leading_numbers();
    cx.scheme.syntax().is_packaging()
        && own.is_native()
        && own.upstream != own.leading_numbers()
        && !cx.previous().is_some_and(has_base)
        && cx
            .releases
            .iter()
            .filter(|it| it.is_published() || matches!(it.origin, Origin::Branch(_)))
            .any(|it| has_base(&it.version))
}
