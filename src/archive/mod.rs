//! Asks archives what is published.

use schemars::JsonSchema;
use serde::Deserialize;

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ArchiveSettings {}

/// What the command line asks of the archives.
#[derive(Clone, Debug, Default)]
pub struct Inquiry {}
