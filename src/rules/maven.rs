//! What must hold when a pom ships.

use super::release::DEPENDENCY;
use crate::facts::Facts;
use crate::scheme::semver::STRICT;
use crate::violation::Violation;
use crate::words::say;

pub(super) fn snapshot_dependencies(facts: &Facts) -> Vec<Violation> {
    if !facts.shipping || !facts.context.scheme.is(&STRICT) {
        return Vec::new();
    }
    let violations = facts.new.snapshot_uses().iter().map(|used| {
        let what = say!(
            "depends-on-prerelease",
            name = facts.new.name,
            dependency = used.artifact,
            requirement = used.version
        );
        Violation::new(&DEPENDENCY, what).at_spot(used.written.clone())
    });
    violations.collect()
}
