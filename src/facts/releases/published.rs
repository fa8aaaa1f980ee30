//! What the archives hold, as evidence.

use anyhow::Result;

use crate::facts::{Change, Facts};

impl Change<'_> {
    /// Adds what the archives hold to facts that have their other releases.
    pub(in crate::facts) fn add_published(&self, _facts: &mut Facts) -> Result<()> {
        Ok(())
    }
}
