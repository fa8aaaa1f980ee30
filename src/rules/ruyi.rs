//! A RuyiSDK package is a set of versions, one file each.

use super::example::{commit, save};
use crate::facts::Facts;
use crate::manifest::ruyi::Checksum;
use crate::rule::{Example, Level, Rule, Topic};
use crate::violation::Violation;
use crate::words::say;

pub static CONTENT_REPLACED: Rule = Rule {
    name: "ruyi-content-replaced",
    level: Level::Warning,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            "echo 'ruyi-repo = \"v1\"' > config.toml && mkdir -p packages/tool/demo\n",
            save!(
                "packages/tool/demo/1.1.2.toml",
                "[[distfiles]]\nname = \"demo.tar\"\nchecksums.sha256 = \"aaaa\"\n"
            ),
            commit!()
        ),
        bad: "sed -i s/aaaa/bbbb/ packages/tool/demo/1.1.2.toml\nverlint check",
        good: "mv packages/tool/demo/1.1.2.toml packages/tool/demo/1.1.3-ruyi.20240914.toml\ngit checkout -q .\nverlint check",
    },
};

pub(super) fn content_replaced(facts: &Facts) -> Option<Violation> {
    let (old, new) = (facts.old.as_ref()?.ruyi()?, facts.new.ruyi()?);
    let has = |sums: &[Checksum], wanted: &Checksum| {
        sums.iter()
            .any(|sum| sum.digest.value.eq_ignore_ascii_case(&wanted.digest.value))
    };
    // A file under a new name replaces one that is gone.
    let replaces = |sum: &Checksum| {
        old.checksums
            .iter()
            .any(|old| old.algorithm == sum.algorithm && !has(&new.checksums, old))
    };
    let sum = new
        .checksums
        .iter()
        .find(|sum| !has(&old.checksums, sum) && replaces(sum))?;
    let version = facts.new.version.as_ref()?;
    let violation = Violation::new(
        &CONTENT_REPLACED,
        say!("checksum-changed", file = sum.file, version),
    );
    Some(
        violation
            .at_spot(facts.new.spot(sum.digest.span.clone()))
            .suggest(facts.context.after(version)),
    )
}
