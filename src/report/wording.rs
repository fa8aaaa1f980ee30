//! The sentences of a finding.

use crate::finding::{Exception, Finding};
use crate::rule::Level;
use crate::scheme::Unshipped;
use crate::text;
use crate::violation::Excuse;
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

/// Why going below `old` may do no harm.
fn why_less_grave(excuse: &Excuse, old: &str) -> Option<Phrase> {
    Some(match excuse {
        Excuse::NeverShipped(Unshipped::Untagged | Unshipped::InDevelopment) => {
            say!("unshipped-untagged", old)
        }
        Excuse::NeverShipped(Unshipped::Private) => say!("unshipped-private", old),
        Excuse::NeverShipped(Unshipped::TaggedLater) => say!("unshipped-until-later", old),
        Excuse::NeverShipped(Unshipped::NotMerged) => say!("unshipped-not-merged", old),
        Excuse::NeverShipped(Unshipped::NotPublished) => say!("unshipped-not-published", old),
        Excuse::MovesSeries { from, to } => say!("moves-series", from, to),
        Excuse::HiddenBy(plain) => say!("hidden-by-plain", plain),
        _ => return None,
    })
}

/// What would go wrong for a user.
pub fn harm(finding: &Finding) -> String {
    let old = finding.against.as_deref().unwrap_or_default();
    let harm = match finding
        .excuses
        .iter()
        .find_map(|excuse| why_less_grave(excuse, old))
    {
        Some(reason) => say!("harm-if-shipped", reason, old),
        None => finding
            .what
            .attribute("harm")
            .unwrap_or_else(|| finding.rule.harm()),
    };
    harm.to_string()
}

/// The help apart from the versions to use.
pub fn help(finding: &Finding) -> Option<String> {
    let help = match &finding.exception {
        Some(Exception::ForThisRun) => say!("allowed-for-this-run"),
        Some(Exception::Recorded { reason }) => say!("allowed-because", reason),
        None if finding.excuses.contains(&Excuse::CannotBeLeft) => say!("right-form-sorts-lower"),
        None if finding.may_be_unbuilt => say!(
            "record-if-unbuilt",
            old = finding.against.as_ref()?,
            rule = finding.rule.name
        ),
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
        (Some(versions), Some(help)) if finding.may_be_unbuilt => {
            Some(say!("help-or-use", help, versions).to_string())
        }
        (Some(versions), Some(help)) => Some(say!("use-and-help", versions, help).to_string()),
        (versions, help) => versions.or(help),
    }
}

/// The message, the harm and the remedy, as plain sentences for a program's log.
pub fn sentences(finding: &Finding) -> String {
    let commit = finding
        .commit
        .as_ref()
        .map(|commit| format!("In commit {}: ", &commit[..7]))
        .unwrap_or_default();
    let remedy = remedy(finding)
        .map(|remedy| format!(" {}.", capital(&remedy)))
        .unwrap_or_default();
    text::unicode(&format!(
        "{commit}{}. {}.{remedy}",
        message(finding),
        capital(&harm(finding))
    ))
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
