//! Turns a report into text, one file for each format.

pub mod github;
mod gitlab;
pub mod human;
pub mod json;
pub mod markdown;
mod sarif;
pub mod status;
pub mod wording;

use std::collections::HashMap;

use crate::model::{Finding, Report};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Human,
    Json,
    Github,
    Sarif,
    Gitlab,
    Markdown,
}

pub fn render(report: &Report, format: Format, color: bool) -> String {
    match format {
        Format::Human => human::render(report, color),
        Format::Json => json::render(report),
        Format::Github => github::render(report),
        Format::Sarif => sarif::render(report),
        Format::Gitlab => gitlab::render(report),
        Format::Markdown => markdown::render(report, usize::MAX),
    }
}

/// For each finding an identity that is unique in the report, and stays when lines move.
fn fingerprints(report: &Report) -> Vec<String> {
    let mut seen = HashMap::new();
    let identify = |finding: &Finding| {
        let version = finding.subject.version.as_deref().unwrap_or_default();
        let key = [
            finding.rule.name,
            &finding.place.path,
            version,
            finding.commit.as_deref().unwrap_or_default(),
        ]
        .join("\0");
        let repeats = *seen
            .entry(key.clone())
            .and_modify(|repeats| *repeats += 1)
            .or_insert(0_u32);
        // FNV-1a: unlike the standard library's hash, it is the same in every release.
        let bytes = key.bytes().chain(repeats.to_le_bytes());
        format!(
            "{:016x}",
            bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash
                ^ u64::from(byte))
            .wrapping_mul(0x100_0000_01b3))
        )
    };
    report.findings.iter().map(identify).collect()
}
