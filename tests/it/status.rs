//! `status`: which packages have unreleased work.

use serde_json::{Value, json};

use crate::support::*;

/// Three crates, of which `b` needs `a`. Each is released as 1.0.0.
pub fn released_workspace() -> Repo {
    let r = Repo::new();
    let member = |name: &str| named_crate(name, "1.0.0").under(name);
    let needs_a = "[dependencies]\na = { path = \"../a\", version = \"1.0.0\" }\n";
    let root = file(
        "Cargo.toml",
        "[workspace]\nresolver = \"2\"\nmembers = [\"a\", \"b\", \"c\"]\n",
    );
    r.commit(root + member("a") + member("b").then(needs_a) + member("c"));
    r.sh("for name in a b c; do git tag $name-v1.0.0; done")
        .exits(0);
    r
}

fn rows(outcome: &Outcome, fields: &[&str]) -> Value {
    let json = outcome.json();
    let rows = json["packages"].as_array().unwrap().iter();
    rows.map(|row| Value::from_iter(fields.iter().map(|field| row[field].clone())))
        .collect()
}

fn standing(r: &Repo) -> Value {
    rows(&r.ask("status"), &["released", "commits", "state", "next"])
}

#[test]
fn each_crate_of_a_workspace_has_its_own_state() {
    let r = released_workspace();
    r.work(2, "a/src/lib.rs");
    r.commit(named_crate("c", "1.1.0").under("c"));
    let wanted = json!([
        ["1.0.0", 2, "changed", "1.0.1"],
        ["1.0.0", 0, "released", null],
        ["1.0.0", 1, "ready", null]
    ]);
    assert_eq!(standing(&r), wanted);
    let table = r.run("status").exits(0).out;
    let names = Vec::from_iter(table.lines().skip(1).map(|row| &row[..1]));
    assert_eq!(names, ["a", "c", "b"]);
    r.run("status --format markdown")
        .says("| `a` | `1.0.0` | `1.0.0` | `2` |");
}

#[test]
fn a_changelog_without_tags_is_released_by_its_entry() {
    both(|r| {
        r.commit(log("1.0-1"));
        assert_eq!(standing(r), json!([["1.0-1", 0, "released", null]]));
        r.work(1, "debian/rules");
        assert_eq!(standing(r), json!([["1.0-1", 1, "changed", "1.0-2"]]));
        r.commit(log("1.0-2 UNRELEASED, 1.0-1"));
        assert_eq!(standing(r), json!([["1.0-1", 2, "ready", null]]));
    });
}

#[test]
fn a_crate_below_its_last_release_is_an_error() {
    let r = Repo::new();
    r.release(krate("1.2.0"), "v1.2.0");
    r.commit(krate("1.1.0"));
    r.work(1, "notes");
    assert_eq!(
        rows(&r.ask("status").exits(1), &["state", "rule"]),
        json!([["error", "version-not-higher"]])
    );
}

#[test]
fn what_is_published_is_shown() {
    let r = Repo::new();
    r.commit(log("1.0-2, 1.0-1"));
    let outcome = r.sh("echo 1.0-1 | verlint --format json status --published -");
    assert_eq!(
        rows(&outcome, &["released", "published", "state"]),
        json!([["1.0-1", "1.0-1", "ready"]])
    );
}

#[test]
fn a_folder_of_clones_is_listed_whole_even_if_one_is_damaged() {
    let r = Repo::new();
    r.release(log("1.0-1"), "debian/1.0-1");
    r.git("clone -q --bare . ../all/bare.git");
    r.commit(log("1.0-2, 1.0-1"));
    r.git("clone -q . ../all/group/one");
    r.commit(log("1.0-0, 1.0-2, 1.0-1"));
    r.git("clone -q . ../all/two");
    r.enter("../all");
    let wanted = json!([
        ["bare.git", "released"],
        ["group/one", "ready"],
        ["two", "error"]
    ]);
    assert_eq!(
        rows(&r.ask("status").exits(1), &["repository", "state"]),
        wanted
    );
    let table = r.run("status").exits(1).out;
    assert!(
        table.lines().nth(1).unwrap().contains("version-not-higher"),
        "{table}"
    );
    r.run("status group bare.git").exits(0);
    r.run("status --allow version-not-higher").exits(0);
    r.write(file("three/.git/HEAD", "damaged\n"));
    assert_eq!(
        r.ask("status").exits(2).packages("state"),
        ["released", "ready", "unreadable", "error"]
    );
    r.run("status absent").exits(2).says("absent");
}

#[test]
fn a_shallow_clone_gives_no_wrong_count() {
    let r = Repo::new();
    r.release(krate("1.0.0"), "v1.0.0");
    r.work(3, "src/lib.rs");
    r.move_to_clone("--depth 1");
    r.run("status").exits(2).says("shallow");
}

#[test]
fn a_tag_shows_the_last_release_where_entries_stay_open() {
    let r = Repo::new();
    r.commit(log("1.0"));
    r.release(log("1.1 UNRELEASED, 1.0"), "1.1");
    r.commit(log("1.2 UNRELEASED, 1.1 UNRELEASED, 1.0"));
    assert_eq!(standing(&r), json!([["1.1", 1, "ready", null]]));
}

#[test]
fn a_private_crate_that_was_never_released_has_no_row() {
    let r = released_workspace();
    r.commit(
        named_crate("bench", "0.0.0")
            .then("publish = false\n[workspace]\n")
            .under("bench"),
    );
    r.commit(
        named_crate("a", "1.0.0")
            .then("publish = false\n[workspace]\n")
            .under("copy"),
    );
    assert_eq!(
        rows(&r.ask("status"), &["name"]),
        json!([["a"], ["b"], ["c"]])
    );
}

#[test]
fn a_private_example_is_not_released_by_the_number_that_the_project_once_had() {
    let r = Repo::new();
    let example = named_crate("example", "0.1.0").then("publish = false\n[workspace]\n");
    r.release(krate("0.1.0") + example.under("github"), "0.1.0");
    r.release(krate("0.2.0"), "0.2.0");
    r.work(1, "github/notes");
    assert_eq!(rows(&r.ask("status"), &["name"]), json!([["demo"]]));
}
