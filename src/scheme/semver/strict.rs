//! The strict profile's rules for a single version. Those that need a repository are in `check`.

use crate::finding::{Example, Level, Rule};
use crate::scheme::{Context, Fault, upstream};
use crate::text::regex;
use crate::version::semver::{self, Version};
use crate::version::{Syntax, number};

pub(super) const ALL: &[fn(&Version, &Context) -> Option<Fault>] = &[
    major_zero,
    upper_case,
    not_reset,
    metadata,
    prerelease_left_behind,
];

pub static MAJOR_ZERO: Rule = Rule {
    name: "strict-major-zero",
    level: Level::Error,
    summary: "The major number starts at 1",
    harm: "a 0.y.z version promises no compatibility to those who depend on it",
    advice: "Mark early development with a prerelease of 1.0.0.",
    example: Example::new(
        "verlint verify --scheme semver-strict 0.1.0",
        "verlint verify --scheme semver-strict 1.0.0-alpha.1",
    ),
};

pub static LOWER_CASE: Rule = Rule {
    name: "strict-lower-case",
    level: Level::Error,
    summary: "Prerelease identifiers are in lower case",
    harm: "capitals sort first, so `RC.1` is below `alpha.1`",
    advice: "Identifiers hold `a` to `z`, digits and hyphens.",
    example: Example::new(
        "verlint verify --scheme semver-strict 1.0.0-RC.1",
        "verlint verify --scheme semver-strict 1.0.0-rc.1",
    ),
};

pub static RESET: Rule = Rule {
    name: "strict-reset",
    level: Level::Error,
    summary: "When a number rises, the lower ones return to 0",
    harm: "the version claims fixes or features that its line never had",
    advice: "`verlint next --for minor` and `--for major` reset them.",
    example: Example::new(
        "verlint verify --scheme semver-strict --previous 1.2.3 1.3.3",
        "verlint verify --scheme semver-strict --previous 1.2.3 1.3.0",
    ),
};

pub static METADATA: Rule = Rule {
    name: "strict-metadata",
    level: Level::Error,
    summary: "Build metadata is `YYMMDD.N`: the build's date and number",
    harm: "tools that trace a build by its version cannot read it",
    advice: "`verlint ci-version --build-id N` makes it.",
    example: Example::new(
        "verlint verify --scheme semver-strict 1.0.0+gabc1234",
        "verlint verify --scheme semver-strict 1.0.0+210205.2",
    ),
};

pub static PRERELEASE_ABANDONED: Rule = Rule {
    name: "strict-prerelease-abandoned",
    level: Level::Warning,
    summary: "A prerelease gets its stable release before the next version starts",
    harm: "those who run the prerelease never get a stable version of it",
    advice: "`verlint bump --for release` makes it.",
    example: Example::new(
        "verlint verify --scheme semver-strict --previous 1.0.0-rc.1 1.1.0-alpha.1",
        "verlint verify --scheme semver-strict --previous 1.0.0-rc.1 1.0.0",
    ),
};

fn major_zero(new: &Version, _: &Context) -> Option<Fault> {
    let fault = Fault::new(&MAJOR_ZERO, format!("{new} has the major number 0"));
    (new.major == 0).then(|| {
        fault
            .at(0..1, "starts at 1")
            .suggest(["1.0.0-alpha.1".to_owned()])
    })
}

fn upper_case(new: &Version, _: &Context) -> Option<Fault> {
    let text = new.to_string();
    let fault = Fault::new(&LOWER_CASE, format!("the prerelease of {new} has capitals"));
    let has_capitals = new.pre.bytes().any(|byte| byte.is_ascii_uppercase());
    has_capitals.then(|| {
        fault
            .at(semver::spans(&text).1, "here")
            .suggest([text.to_lowercase()])
    })
}

fn not_reset(new: &Version, cx: &Context) -> Option<Fault> {
    let old = cx.previous()?;
    let (before, mut numbers) = (semver::core(&semver::read(old)?), semver::core(new));
    let raised = (0..2)
        .find(|&at| numbers[at] != before[at])
        .filter(|&at| numbers[at] > before[at])?;
    numbers[raised + 1..].fill(0);
    let right = Version {
        minor: numbers[1],
        patch: numbers[2],
        ..new.clone()
    };
    let fault = Fault::new(
        &RESET,
        format!("{new} follows {old} without resetting the lower numbers"),
    );
    (right != *new).then(|| {
        fault
            .at(semver::spans(&new.to_string()).0, "here")
            .suggest([right.to_string()])
            .against(old)
    })
}

fn metadata(new: &Version, _: &Context) -> Option<Fault> {
    let found = regex!(r"^(20)?(\d{6})\.(\d+)(.*)$").captures(&new.build);
    let found = found.filter(|found| upstream::datestamp(&format!("20{}", &found[2])).is_some());
    let right = found.map_or(String::new(), |found| {
        format!("+{}.{}", &found[2], number::trim(&found[3]))
    });
    let text = new.to_string();
    let right = Some(format!("{}{right}", super::without_metadata(&text)))
        .filter(|right| *right != text)?;
    let fault = Fault::new(
        &METADATA,
        format!("the metadata of {new} is not a real date and a build number"),
    );
    Some(
        fault
            .at(semver::spans(&text).2, "must be YYMMDD.N")
            .suggest([right]),
    )
}

fn prerelease_left_behind(new: &Version, cx: &Context) -> Option<Fault> {
    let old = cx.previous()?;
    let before = semver::read(old)
        .filter(|before| !before.pre.is_empty() && semver::core(before) < semver::core(new))?;
    let stable = Syntax::SemVer.upstream(old);
    let fault = Fault::new(
        &PRERELEASE_ABANDONED,
        format!("{new} leaves {before} behind, and {stable} was never released"),
    );
    Some(
        fault
            .at(semver::spans(&new.to_string()).0, "moves on")
            .against(old),
    )
}
