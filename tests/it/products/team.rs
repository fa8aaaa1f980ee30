//! A change that edits the settings, and a policy that it cannot edit.

use super::*;

const HIDDEN: &str = "settings-hide-finding";
const OFF: &str = "[rules]\nversion-not-higher = 'off'";
const ENFORCED: &str = "[rules]\nversion-not-higher = 'error'";
const EXCEPTION: &str =
    "[[allow]]\nrule = 'version-not-higher'\nversion = '1.1.0'\nreason = 'never built'";

fn proposed(base: Files, change: Files) -> Repo {
    let r = Repo::new();
    r.commit(base);
    r.git("switch -qc topic");
    r.commit(change);
    r
}

fn under(r: &Repo, policy: &str, arguments: &str) -> Outcome {
    r.write(file("../policy.toml", policy));
    r.ask(&format!("{arguments} --policy ../policy.toml"))
}

#[test]
fn any_edit_that_hides_a_finding_is_a_warning() {
    let lower = || krate("1.1.0");
    let group = "[[lockstep]]\nmembers = ['Cargo.toml', 'VERSION']";
    for (before, after, rule) in [
        (nothing(), lower() + config(OFF), "version-not-higher"),
        (
            nothing(),
            lower() + file("debian/verlint.toml", OFF),
            "version-not-higher",
        ),
        (
            nothing(),
            lower() + config("exclude = ['Cargo.toml']"),
            "version-not-higher",
        ),
        (
            nothing(),
            lower() + config(&format!("{OFF}\n{HIDDEN} = 'off'")),
            "version-not-higher",
        ),
        (
            nothing(),
            lower() + config(&OFF.replace("off", "warning")),
            "version-not-higher",
        ),
        (
            strict(),
            krate("1.3.3") + config("scheme = 'semver'"),
            "strict-reset",
        ),
        (
            strict(),
            krate("1.3.3") + gone("verlint.toml"),
            "strict-reset",
        ),
        (
            npm("2.0.0") + config(&named(&["package.json"])),
            npm("1.0.0") + config(""),
            "version-not-higher",
        ),
        (
            bare("VERSION", "1.2.0") + config(group),
            krate("1.3.0") + config(""),
            "lockstep-mismatch",
        ),
    ] {
        let r = proposed(krate("1.2.0") + before, after);
        r.ask("check --base main")
            .gives("warning")
            .says(HIDDEN)
            .says(&format!("verlint.toml hides {rule}"));
    }
}

#[test]
fn an_edit_that_hides_nothing_is_no_warning() {
    for (before, after) in [
        (nothing(), krate("1.3.0") + config(OFF)),
        (
            config(OFF),
            krate("1.1.0") + config(&format!("# ours\n{OFF}")),
        ),
        (nothing(), krate("1.1.0") + config(EXCEPTION)),
    ] {
        proposed(krate("1.2.0") + before, after)
            .ask("check --base main")
            .gives("ok");
    }
    let r = proposed(krate("1.2.0"), krate("1.1.0") + config("# ours"));
    r.ask("check --base main")
        .finds("error", "version-not-higher");
    r.commit(config(OFF));
    r.git("switch -q main");
    r.commit(config(OFF));
    r.ask("check --base main --head topic").gives("ok");
}

#[test]
fn broken_settings_can_be_repaired() {
    let r = proposed(krate("1.2.0") + config("shceme = 1"), config(""));
    r.ask("check --base main")
        .gives("ok")
        .says("could not be judged by the earlier settings");
}

#[test]
fn the_file_of_config_is_watched_too() {
    let r = proposed(
        krate("1.2.0") + file("ci/lint.toml", ""),
        krate("1.1.0") + file("ci/lint.toml", OFF),
    );
    r.ask("check --base main --config ci/lint.toml")
        .finds("warning", HIDDEN)
        .says("ci/lint.toml");
}

#[test]
fn a_policy_can_make_the_warning_an_error() {
    let r = proposed(krate("1.2.0"), krate("1.1.0") + config(OFF));
    under(
        &r,
        &format!("[rules]\n{HIDDEN} = 'error'"),
        "check --base main",
    )
    .finds("error", HIDDEN);
}

#[test]
fn a_policys_levels_cannot_be_escaped() {
    for settings in [OFF, &OFF.replace("off", "warning"), "exclude = ['**']"] {
        let r = proposed(krate("1.2.0"), krate("1.1.0") + config(settings));
        for command in [
            "check --base main",
            "audit",
            "check --base main --allow version-not-higher",
        ] {
            under(&r, ENFORCED, command).finds("error", "version-not-higher");
        }
        r.set("VERLINT_ALLOW", "version-not-higher");
        under(&r, ENFORCED, "check --base main")
            .gives("error")
            .says("not allowed for this run");
    }
}

#[test]
fn a_policy_leaves_the_rest_to_the_repository() {
    let r = proposed(krate("1.2.0"), krate("1.1.0") + config(EXCEPTION));
    under(&r, ENFORCED, "check --base main")
        .gives("ok")
        .says("never built");
    r.commit(config(ENFORCED));
    under(&r, &OFF.replace("off", "warning"), "check --base main").gives("error");
    under(&r, "", "check --base main --allow version-not-higher").gives("ok");
    under(&r, "exclude = ['Cargo.toml']", "check --base main").gives("ok");
    r.commit(config("exclude = ['*.spec']") + spec("%(cat VERSION)", DIST));
    assert_eq!(
        under(&r, ENFORCED, "check").gives("ok").packages("path"),
        ["Cargo.toml"]
    );
    under(&r, ENFORCED, "next").prints("1.1.1");
}

#[test]
fn a_policys_other_settings_come_first() {
    let own = format!(
        "bump-on-change = false\n{}scheme = 'semver'",
        named(&["Cargo.toml"])
    );
    let r = proposed(
        krate("1.2.0") + npm("2.0.0") + config(&own),
        file("src/lib.rs", "// more"),
    );
    under(&r, "", "check --base main").gives("ok");
    under(&r, "bump-on-change = true", "check --base main").gives("error");
    r.commit(krate("1.3.3"));
    under(&r, "scheme = 'semver-strict'", "check --base main").finds("error", "strict-reset");
    under(&r, "scheme = 'semver-strict'", "check --scheme semver")
        .exits(2)
        .says("the policy gives");
    under(
        &r,
        "[[lockstep]]\nmembers = ['Cargo.toml', 'package.json']",
        "check",
    )
    .finds("warning", "lockstep-mismatch");
    r.commit(npm("1.0.0"));
    under(
        &r,
        &named(&["package.json", "absent/pom.xml"]),
        "check --base main",
    )
    .at("package.json", 4);
    under(&r, &named(&["absent/pom.xml"]), "check").gives("ok");
}

#[test]
fn a_policy_that_cannot_be_read_stops_the_check() {
    let r = proposed(krate("1.2.0"), nothing());
    r.run("check --policy absent.toml")
        .exits(2)
        .says("absent.toml");
    under(&r, "[rules]\nneedles-epoch = 'error'", "check")
        .exits(2)
        .says("policy.toml:2");
}
