//! One version in many files.

use super::*;

fn python(version: &str) -> Files {
    file(
        "pyproject.toml",
        format!("[project]\nname = \"My_Demo\"\nversion = \"{version}\"\n"),
    ) + file(
        "uv.lock",
        format!(
            "[[package]]\nname = \"my-demo\"\nversion = \"{version}\"\nsource = {{ editable = \".\" }}\n"
        ),
    )
}

fn group(same: &str, members: &[&str]) -> Files {
    config(&format!(
        "[[lockstep]]\nsame = \"{same}\"\nmembers = {members:?}"
    ))
}

fn everything() -> Files {
    let members = [
        "Cargo.toml",
        "demo.spec",
        CHANGELOG,
        "web/package.json",
        "pyproject.toml",
        "pom.xml",
    ];
    krate("1.2.3")
        + spec("1.2.3", DIST)
        + log("1.2.3-1")
        + npm("1.2.3").under("web")
        + python("1.2.3")
        + pom("1.2.3")
        + group("upstream", &members)
}

#[test]
fn one_bump_moves_every_file_in_its_own_spelling() {
    let r = Repo::new();
    r.commit(everything());
    let bumped = r.run("bump --to 1.3.0-rc.1 -m Candidate. --target unstable");
    assert!(!bumped.err.contains("warning"), "{}", bumped.err);
    bumped.prints("1.3.0-rc.1");
    holds(
        &r,
        krate("1.3.0-rc.1")
            + npm("1.3.0-rc.1").under("web")
            + python("1.3.0rc1")
            + pom("1.3.0-rc.1"),
    );
    assert!(r.read("demo.spec").contains("Version: 1.3.0~rc.1\n"));
    assert!(
        r.read(CHANGELOG)
            .starts_with("demo (1.3.0~rc.1-1) unstable; urgency=medium\n\n  * Candidate.\n")
    );
    r.staged(nothing()).gives("ok");
    r.commit(nothing());
    r.run("bump --for release --target unstable")
        .prints("1.3.0");
    r.commit(nothing());
    r.ask("check --release").gives("ok");
    holds(&r, python("1.3.0"));
}

#[test]
fn any_member_leads_and_a_revision_moves_nothing_else() {
    let r = Repo::new();
    r.commit(everything());
    r.run("bump --package debian/changelog").prints("1.2.3-2");
    assert_eq!(r.git("diff --name-only"), CHANGELOG);
    r.run("bump --package demo.spec --to 2.0~beta.1").exits(0);
    holds(&r, krate("2.0.0-beta.1") + python("2.0.0b1"));
    r.run("bump --package pyproject.toml --for release")
        .prints("2.0.0");
    r.ask("check").gives("ok");
}

#[test]
fn members_move_without_being_packages_and_through_a_workspace() {
    let r = Repo::new();
    let all = |version| npm(version) + python(version) + bare("VERSION", version);
    r.commit(all("1.2.3") + group("version", &["pyproject.toml", "package.json", "VERSION"]));
    r.run("bump --for minor").prints("1.3.0");
    holds(&r, all("1.3.0"));
    r.commit(workspace("1.3.0") + group("version", &["Cargo.toml", "VERSION"]));
    r.run("bump").prints("1.3.1");
    r.run("bump --package VERSION").prints("1.3.2");
    holds(&r, workspace("1.3.2") + bare("VERSION", "1.3.2"));
}

#[test]
fn nothing_is_written_if_a_member_cannot_follow() {
    let r = Repo::new();
    r.commit(everything());
    r.run("bump --to 1.3.0-nightly.1")
        .exits(2)
        .says("Python knows only");
    r.commit(npm("2.0.0").under("web"));
    r.run("bump --for minor")
        .exits(2)
        .says("web/package.json cannot follow to 1.3.0: it is at 2.0.0 already");
    assert_eq!(r.git("status --short"), "");
}

#[test]
fn members_agree_only_when_they_are_one_version() {
    let (all, semantic) = (
        ["Cargo.toml", "demo.spec", "pyproject.toml"],
        ["Cargo.toml", "package.json"],
    );
    for (same, members, others, verdict) in [
        (
            "upstream",
            &all[..],
            spec("1.3.0~rc1", DIST) + python("1.3rc1"),
            "ok",
        ),
        (
            "upstream",
            &all,
            spec("1.3.0~rc2", DIST) + python("1.3.0rc1"),
            "warning",
        ),
        (
            "upstream",
            &all,
            spec("1.3.0", DIST) + python("1.3.0rc1"),
            "warning",
        ),
        (
            "upstream",
            &all,
            spec("1.3.0~rc1", DIST) + python("1.3.0b1"),
            "warning",
        ),
        ("upstream", &semantic, npm("1.3.0"), "ok"),
        ("version", &semantic, npm("1.3.0"), "warning"),
    ] {
        Repo::new()
            .staged(krate("1.3.0-rc.1") + others + group(same, members))
            .gives(verdict);
    }
}

#[test]
fn the_strict_profiles_front_end_and_two_back_ends() {
    let r = Repo::new();
    let paths = ["web/package.json", "PRODUCT", "a/pom.xml", "b/pom.xml"];
    let settings = strictly(&paths)
        + "[[lockstep]]\nsame = 'major.minor'\nmembers = ['web/package.json', 'PRODUCT']\n\
           product = 'PRODUCT'\ncomponents = ['a/pom.xml', 'b/pom.xml']";
    let system = |[web, product, a, b]: [&str; 4]| {
        let back = |name, version| pom(version).with(">api<", &format!(">{name}<")).under(name);
        npm(web).under("web") + bare("PRODUCT", product) + back("a", a) + back("b", b)
    };
    r.release(
        system(["2.6.0", "2.6.0", "1.2.0", "2.3.0"]) + config(&settings),
        "v2.6.0",
    );
    r.sh("git tag a-1.2.0 && git tag b-2.3.0").exits(0);
    for (part, tag, versions) in [
        ("a", "v2.6.1", ["2.6.0", "2.6.1", "1.2.1", "2.3.0"]),
        ("b", "v2.6.2", ["2.6.0", "2.6.2", "1.2.1", "2.3.1"]),
        ("web", "web-2.6.1", ["2.6.1", "2.6.2", "1.2.1", "2.3.1"]),
    ] {
        r.staged(file(&format!("{part}/fix"), ""))
            .finds("error", "strict-release-changed");
        r.run(&format!("bump --package {part}")).exits(0);
        if part != "web" {
            r.staged(nothing())
                .finds("warning", "lockstep-product")
                .suggests(versions[1]);
            r.run("bump --package PRODUCT").exits(0);
        }
        holds(&r, system(versions));
        r.staged(nothing()).gives("ok");
        r.release(nothing(), tag);
        r.ask("check --release").gives("ok");
    }
    r.run("bump --package web --for minor")
        .exits(0)
        .says("PRODUCT is at 2.6.2");
    r.commit(nothing());
    r.ask("check --release").finds("error", "lockstep-mismatch");
}

#[test]
fn a_packagers_addition_stays_in_the_packaging() {
    let r = Repo::new();
    r.commit(krate("1.2.3") + log("1.2.3") + group("upstream", &["Cargo.toml", CHANGELOG]));
    r.run("bump --package debian/changelog --for nmu")
        .says("Cargo.toml is at 1.2.3")
        .prints("1.2.3+nmu1");
    holds(&r, krate("1.2.3"));
}

#[test]
fn semantic_members_of_an_upstream_group_leave_a_prerelease_together() {
    let r = Repo::new();
    r.commit(
        krate("1.3.0-rc.1")
            + npm("1.3.0-rc.1")
            + group("upstream", &["Cargo.toml", "package.json"]),
    );
    r.run("bump --for release").prints("1.3.0");
    holds(&r, npm("1.3.0"));
}

#[test]
fn members_that_waited_at_the_last_release_follow_a_snapshot_to_its_own() {
    let r = Repo::new();
    r.commit(
        pom("24.1.2-SNAPSHOT")
            + file("VERSION", "24.1.1\n")
            + group("upstream", &["pom.xml", "VERSION"]),
    );
    r.run("bump --package pom.xml --for release")
        .prints("24.1.2");
    assert_eq!(r.read("VERSION"), "24.1.2\n");
}

#[test]
fn a_snapshot_follows_the_member_that_is_released() {
    let r = Repo::new();
    r.commit(
        pom("0.14.2-SNAPSHOT") + krate("0.14.1") + group("upstream", &["pom.xml", "Cargo.toml"]),
    );
    r.run("bump --package Cargo.toml").prints("0.14.2");
    assert_eq!(r.read("pom.xml"), pom("0.14.2").text());
}
