//! What is written into crates, read back by cargo.

use crate::support::*;

#[test]
fn a_crates_lock_file_and_dependants_follow() {
    let r = Repo::new();
    let needs = "\n[dependencies]\na = { path = \"../a\", version = \"=1.2.0\" } # pinned\nb.workspace = true\n";
    let shared = "\n[workspace.dependencies]\nb = { path = \"crates/b\", version = \"1\" }\n";
    r.write(
        workspace("1.2.0").then(shared) + named_crate("c", "0.1.0").then(needs).under("crates/c"),
    );
    r.cargo("generate-lockfile");
    r.commit(nothing());
    let lock = r.read("Cargo.lock");
    r.run("bump --package a --for major").prints("2.0.0");
    assert_eq!(r.read("Cargo.lock"), lock.replace("1.2.0", "2.0.0"));
    assert!(
        r.read("crates/c/Cargo.toml")
            .ends_with(&needs.replace("1.2.0", "2.0.0"))
    );
    r.cargo("metadata --locked --format-version 1");
    r.ask("check").gives("ok");
    r.git("checkout -q Cargo.lock");
    r.ask("check").gives("warning").says("stale-lock-file");
    r.ask("check --fix").gives("ok");
    r.cargo("metadata --locked --format-version 1");
}

#[test]
fn patched_excluded_and_indirect_dependents_follow() {
    let r = Repo::new();
    let krate = |name: &str, tail: &str| named_crate(name, "1.2.3").then(tail).under(name);
    let root = "[workspace]\nmembers = [\"a\", \"b\", \"c\"]\nexclude = [\"tool\"]\n\
                [patch.crates-io]\na = { path = \"a\" }\n";
    r.write(
        file("Cargo.toml", root)
            + krate("a", "")
            + krate(
                "b",
                "[dependencies]\nrenamed = { package = \"a\", version = \"1.2\" }\n",
            )
            + krate("c", "[dependencies]\na = { path = \"../a\" }\n")
            + krate("tool", "[dependencies]\nc = { path = \"../c\" }\n"),
    );
    let in_both = |arguments: &str| {
        r.cargo(arguments);
        r.cargo(&format!("{arguments} --manifest-path tool/Cargo.toml"));
    };
    in_both("generate-lockfile");
    r.commit(nothing());
    for name in ["a", "tool"] {
        r.run(&format!("bump --package {name} --for major"))
            .prints("2.0.0");
        in_both("metadata --locked --format-version 1");
    }
    assert!(r.read("b/Cargo.toml").contains("version = \"2.0.0\" }"));
}

#[test]
fn a_version_that_has_not_shipped_may_give_way_to_its_first_beta() {
    let r = Repo::new();
    r.release(krate("0.7.0"), "v0.7.0");
    r.commit(krate("0.8.0"));
    r.run("next --to 0.8.0-beta.1").prints("0.8.0-beta.1");
    r.run("next --to 0.6.0").exits(2);
    r.git("tag v0.8.0");
    r.run("next --to 0.8.0-beta.1").exits(2);
}

#[test]
fn a_requirement_that_cargo_cannot_read_fits_no_sibling() {
    let user = |wanted: &str| {
        krate("1.0.0").then(&format!(
            "[dependencies]\npart = {{ path = \"part\", version = \"{wanted}\" }}\n"
        ))
    };
    let r = Repo::new();
    r.commit(user("=0.3.6") + named_crate("part", "0.3.6").under("part"));
    r.staged(user("=v0.3.7") + named_crate("part", "0.3.7").under("part"))
        .finds("error", "requirement-unmet");
}

#[test]
fn fix_does_not_take_back_a_requirement_on_a_sibling_that_was_forgotten() {
    let user = |own: &str| {
        krate(own).then(&format!(
            "[dependencies]\npart = {{ path = \"part\", version = \"={own}\" }}\n"
        ))
    };
    let r = Repo::new();
    r.commit(user("0.2.23") + named_crate("part", "0.2.23").under("part"));
    r.write(user("0.2.24"));
    r.run("check --fix").exits(1).says("raise part too");
    assert_eq!(r.read("Cargo.toml"), user("0.2.24").text());
}

#[test]
fn a_sibling_that_is_pinned_to_the_same_version_is_named() {
    let r = Repo::new();
    let needs =
        "\n[dependencies]\nmacros = { path = \"macros\", version = \"=1.2.0\" }\n[workspace]\n";
    r.commit(krate("1.2.0").then(needs) + named_crate("macros", "1.2.0").under("macros"));
    r.run("bump --dry-run")
        .exits(0)
        .says("had 1.2.0 too")
        .says(": macros");
    r.run("bump --dry-run --package dem*").says("had 1.2.0 too");
    r.run("bump --package demo --package macros").exits(0);
    assert!(r.read("Cargo.toml").contains("=1.2.1"));
}

#[test]
fn a_requirement_that_a_patch_met_is_checked_and_fixed() {
    let r = Repo::new();
    let root = "[workspace]\nmembers = [\"a\", \"b\"]\n[patch.crates-io]\na = { path = \"a\" }\n";
    let user = named_crate("b", "0.1.0").then("[dependencies]\na = \"0.1.0\"\n");
    r.commit(file("Cargo.toml", root) + named_crate("a", "0.1.0").under("a") + user.under("b"));
    r.write(named_crate("a", "0.2.0").under("a"));
    r.ask("check").finds("error", "requirement-unmet");
    r.run("check --fix").exits(0);
    assert!(r.read("b/Cargo.toml").contains("a = \"0.2.0\""));
}

#[test]
fn a_crate_keeps_its_metadata_unless_the_version_is_named() {
    let r = Repo::new();
    r.commit(krate("1.1.4+spec-1.1.0"));
    r.run("next --for minor").prints("1.2.0+spec-1.1.0");
    r.run("next --to 1.2.0").prints("1.2.0");
}

#[test]
fn a_private_crate_that_has_left_the_projects_numbers_counts_on_in_its_own() {
    let private = |version| krate(version).with("[package]", "[package]\npublish = false");
    let r = Repo::new();
    r.release(private("0.2.151"), "0.2.151");
    r.commit(private("0.1.0"));
    r.run("next").prints("0.1.1");
}

#[test]
fn no_sibling_is_told_to_require_a_refused_version() {
    let needs = "\n[dependencies]\npart = { path = \"part\", version = \"0.1.10\" }\n[workspace]\n";
    let part = |version| named_crate("part", version).under("part");
    let found = Repo::new().change(krate("1.0.0").then(needs) + part("0.1.10"), part("0.1.9"));
    assert_eq!(
        found
            .finds("error", "version-not-higher")
            .findings("error")
            .len(),
        1
    );
}

#[test]
fn a_changelog_that_had_the_crates_version_is_named() {
    let r = Repo::new();
    r.commit(krate("2.1.0") + log("2.1.0"));
    r.run("bump --package Cargo.toml")
        .exits(0)
        .says("debian/changelog");
}

#[test]
fn a_crate_that_needs_another_only_for_its_tests_needs_no_release() {
    let needs =
        "\n[dev-dependencies]\npart = { path = \"part\", version = \"0.1.0\" }\n[workspace]\n";
    let r = Repo::new();
    r.commit(krate("1.0.0").then(needs) + named_crate("part", "0.1.0").under("part"));
    let done = r.run("bump --package part --for breaking").exits(0);
    assert!(!done.err.contains("of their own"), "{done:?}");
    assert!(r.read("Cargo.toml").contains("0.2.0"));
}
