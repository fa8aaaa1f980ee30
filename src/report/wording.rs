//! The sentences of a finding.

use crate::model::{Evidence, Exception, Finding, Level, Proof, Remedy, Shipped, Unshipped};
use crate::words::{Phrase, say};

pub fn level(level: Level) -> Phrase {
    match level {
        Level::Note => say!("level-note"),
        Level::Warning => say!("level-warning"),
        Level::Error => say!("level-error"),
    }
}

pub fn message(finding: &Finding) -> String {
    finding.what.to_string()
}

/// What stands at the marked text.
pub fn label(finding: &Finding) -> String {
    finding
        .what
        .attribute("label")
        .map(|label| label.to_string())
        .unwrap_or_default()
}

fn unshipped(evidence: Unshipped, old: &str) -> Phrase {
    match evidence {
        Unshipped::Untagged => say!("unshipped-untagged", old),
        Unshipped::InDevelopment => say!("unshipped-in-development", old),
        Unshipped::Private => say!("unshipped-private", old),
        Unshipped::TaggedLater => say!("unshipped-until-later", old),
        Unshipped::NotMerged => say!("unshipped-not-merged", old),
        Unshipped::NotOnThisLine => say!("unshipped-not-on-this-line", old),
        Unshipped::NotPublished => say!("unshipped-not-published", old),
    }
}

/// What shows whether `version` has shipped.
pub fn shipped(shipped: &Shipped, version: &str) -> Phrase {
    match shipped {
        Shipped::Yes(Proof::Archive) => say!("shipped-in-archive"),
        Shipped::Yes(Proof::Tag(tag)) => say!("shipped-with-tag", tag),
        Shipped::Yes(Proof::Branch(branch)) => say!("shipped-on-branch", branch),
        Shipped::No(evidence) => unshipped(*evidence, version),
        Shipped::Unknown => say!("shipped-without-sign"),
    }
}

/// The harm, with the evidence that makes it less.
fn lowered(harm: Phrase, evidence: &Evidence, old: &str) -> Phrase {
    let if_shipped = |reason: Phrase| say!("harm-if-shipped", reason, old);
    let reason = match evidence {
        Evidence::NeverShipped(evidence) => return if_shipped(unshipped(*evidence, old)),
        Evidence::MovesSeries { from, to } => return if_shipped(say!("moves-series", from, to)),
        Evidence::HiddenBy(plain) => return if_shipped(say!("hidden-by-plain", plain)),
        // The help names the second, and the first is shown only if a setting asks for it.
        Evidence::Inherited | Evidence::CannotBeLeft => return harm,
        Evidence::NotOwn(evidence) => evidence.clone(),
        Evidence::MayBeOwnNumbering => say!("lowered-may-be-own"),
        Evidence::InPreparation => say!("lowered-in-preparation"),
        Evidence::NotCommitted => say!("lowered-not-committed"),
        Evidence::NotShipping => say!("lowered-not-shipping"),
        Evidence::NewerMayLag => say!("lowered-newer-may-lag"),
        Evidence::ArchiveIsUnclear => say!("lowered-archive-unclear"),
    };
    say!("harm-lowered", harm, reason)
}

/// What would go wrong for a user, with the evidence that the level and the finding rest on.
pub fn harm(finding: &Finding) -> String {
    let mut harm = finding
        .what
        .attribute("harm")
        .unwrap_or_else(|| finding.rule.harm());
    if let Some(grounds) = &finding.grounds {
        harm = say!("harm-on-grounds", harm, grounds);
    }
    if let Some(evidence) = finding
        .evidence
        .first()
        .filter(|_| finding.level < Level::Error)
    {
        harm = lowered(
            harm,
            evidence,
            finding.against.as_deref().unwrap_or_default(),
        );
    }
    harm.to_string()
}

/// Whether the finding is only a warning because the higher version seems never to have shipped.
fn seems_unbuilt(finding: &Finding) -> bool {
    let shows_it = |evidence: &Evidence| matches!(evidence, Evidence::NeverShipped(_));
    finding.level < Level::Error && finding.evidence.iter().any(shows_it)
}

/// The help apart from the versions to use.
pub fn help(finding: &Finding) -> Option<String> {
    let help = match &finding.exception {
        Some(Exception::ForThisRun) => say!("allowed-for-this-run"),
        Some(Exception::Recorded { reason }) => say!("allowed-because", reason),
        None if finding.evidence.contains(&Evidence::CannotBeLeft) => {
            say!("right-form-sorts-lower")
        }
        None if finding.if_shipped == Some(Remedy::Rollback)
            || finding.if_shipped.is_some() && finding.what.attribute("help").is_none() =>
        {
            say!(
                "record-if-unbuilt",
                old = finding.against.as_ref()?,
                rule = finding.rule.name
            )
        }
        None if seems_unbuilt(finding) && finding.what.attribute("help").is_none() => {
            say!("go-on-if-unbuilt", old = finding.against.as_ref()?)
        }
        None => finding.what.attribute("help")?,
    };
    Some(help.to_string())
}

/// `versions` are the suggestions, as the format shows them.
pub fn use_one_of(versions: &[String]) -> Option<String> {
    let versions = versions
        .iter()
        .cloned()
        .reduce(|first, second| say!("either-or", first, second).to_string())?;
    Some(say!("use-version", versions).to_string())
}

/// The versions to use and any other help, as one phrase.
pub fn remedy(finding: &Finding) -> Option<String> {
    match (use_one_of(&finding.suggestions), help(finding)) {
        (Some(versions), Some(help))
            if finding.if_shipped == Some(Remedy::Rollback) || seems_unbuilt(finding) =>
        {
            Some(say!("help-or-use", help, versions).to_string())
        }
        (Some(versions), Some(help)) => Some(say!("use-and-help", versions, help).to_string()),
        (versions, help) => versions.or(help),
    }
}

/// The message, the harm and the remedy, as plain sentences for a program's log.
pub fn sentences(finding: &Finding) -> String {
    let (what, harm) = (message(finding), capital(&harm(finding)));
    let text = match remedy(finding) {
        Some(remedy) => say!(
            "sentences-with-remedy",
            what,
            harm,
            remedy = capital(&remedy)
        ),
        None => say!("sentences", what, harm),
    };
    match &finding.commit {
        Some(commit) => say!("sentences-in-commit", commit = &commit[..7], text).to_string(),
        None => text.to_string(),
    }
}

pub fn capital(text: &str) -> String {
    let keep = ["dpkg", "rpm", "cargo", "verlint"]
        .iter()
        .any(|name| text.starts_with(name));
    let mut chars = text.chars();
    chars
        .next()
        .map(|first| {
            if keep {
                first
            } else {
                first.to_ascii_uppercase()
            }
        })
        .into_iter()
        .chain(chars)
        .collect()
}
