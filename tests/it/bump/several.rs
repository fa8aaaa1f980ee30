//! One `bump` for several packages.

use crate::status::released_workspace;
use crate::support::*;

fn versions(r: &Repo) -> Vec<String> {
    r.ask("show").packages("version")
}

#[test]
fn only_what_has_changed_is_bumped_and_only_once() {
    let r = released_workspace();
    r.run("bump --changed").exits(0).says("no package has work");
    r.work(1, "a/src/lib.rs");
    r.run("bump --changed").prints("a 1.0.1");
    r.run("bump --changed").exits(0);
    assert_eq!(versions(&r), ["1.0.1", "1.0.0", "1.0.0"]);
}

#[test]
fn a_dependent_follows_a_breaking_release_or_is_named() {
    let r = released_workspace();
    r.cargo("generate-lockfile");
    r.work(1, "a/src/lib.rs");
    r.run("bump --changed --for major")
        .prints("a 2.0.0\nb 1.0.1");
    r.cargo("metadata --locked --format-version 1");
    r.staged(nothing()).gives("ok");
    r.git("reset -q --hard");
    r.run("bump --package a --for major")
        .says("a release of their own: b")
        .prints("2.0.0");
}

#[test]
fn crates_that_share_a_version_take_one_step() {
    let r = Repo::new();
    r.commit(workspace("1.0.0"));
    r.run("bump --all").exits(0);
    assert_eq!(versions(&r), ["1.0.1", "1.0.1"]);
}

fn specs() -> Files {
    let named = |name: &str| spec("1.0", DIST).with("demo", name).under(name);
    named("perl-a") + named("perl-b") + named("zlib")
}

#[test]
fn packages_are_named_by_a_glob_one_by_one_or_all() {
    let r = Repo::new();
    r.commit(specs());
    for (selection, wanted) in [
        ("--package perl-*", ["1.0-2", "1.0-2", "1.0-1"]),
        (
            "--package zlib --package perl-b",
            ["1.0-1", "1.0-2", "1.0-2"],
        ),
        ("--all", ["1.0-2"; 3]),
    ] {
        r.run(&format!("bump --for rebuild {selection}")).exits(0);
        assert_eq!(versions(&r), wanted);
        r.git("reset -q --hard");
    }
    r.run("bump --package python-*").exits(2).says("python-*");
    r.run("next --package perl-*").exits(2).says("only `bump`");
}

#[test]
fn a_refusal_lists_every_package_at_fault_and_nothing_is_written() {
    let r = Repo::new();
    let computed = |name: &str| spec("1.0", "%(date +%s)").with("demo", name).under(name);
    r.commit(specs() + computed("odd") + computed("other"));
    r.run("bump --all --for rebuild")
        .exits(2)
        .says("odd: ")
        .says("other: ");
    assert_eq!(r.git("status --porcelain"), "");
}

#[test]
fn a_dependent_that_is_ready_keeps_its_unreleased_version() {
    let r = released_workspace();
    r.sh("sed -i '0,/1.0.0/s//1.1.0/' b/Cargo.toml").exits(0);
    r.commit(nothing());
    r.work(1, "a/src/lib.rs");
    r.run("bump --changed --for major").prints("a 2.0.0");
    assert_eq!(versions(&r), ["2.0.0", "1.1.0", "1.0.0"]);
}

#[test]
fn a_dependent_by_way_of_a_patch_is_named_too() {
    let r = released_workspace();
    let root = r.read("Cargo.toml") + "[patch.crates-io]\na = { path = \"a\" }\n";
    let user = named_crate("c", "1.0.0")
        .under("c")
        .then("[dependencies]\na = \"1.0.0\"\n");
    r.commit(file("Cargo.toml", root) + user);
    r.run("bump --package a --for major")
        .says("a release of their own: b, c");
}

#[test]
fn a_mass_rebuild_says_which_specs_only_need_a_commit() {
    let r = Repo::new();
    let counted = spec("1.0", "%autorelease").then("\n%changelog\n%autochangelog\n");
    r.commit(specs() + counted.under("demo"));
    r.run("bump --all --for rebuild")
        .exits(0)
        .says("1 of the specs use %autorelease");
}

#[test]
fn a_mass_rebuild_in_the_wrong_folder_is_refused() {
    Repo::new()
        .run("bump --all --for rebuild")
        .exits(2)
        .says("there is no");
}

#[test]
fn of_a_crates_range_only_the_upper_bound_moves() {
    let r = released_workspace();
    r.sh("sed -i 's/a\", version = \"1.0.0/a\", version = \">= 0.5, < 2/' b/Cargo.toml")
        .exits(0);
    r.commit(nothing());
    r.run("bump --package a --for major").prints("2.0.0");
    assert!(
        r.read("b/Cargo.toml").contains("\">= 0.5, < 3.0.0\""),
        "{}",
        r.read("b/Cargo.toml")
    );
}

#[test]
fn packaging_takes_the_new_version_of_the_crate_beside_it() {
    let r = Repo::new();
    r.commit(krate("0.10.0") + log("0.10.0-1"));
    r.run("bump --all -m Fix.").exits(0);
    assert_eq!(r.read("Cargo.toml").matches("0.10.1").count(), 1);
    assert!(r.read(CHANGELOG).starts_with("demo (0.10.1-1)"));
}
