use crate::support::*;

fn lock(name: &str, version: &str) -> Files {
    file(
        "Cargo.lock",
        format!("version = 4\n[[package]]\nname = \"{name}\"\nversion = \"{version}\"\n"),
    )
}

fn member(name: &str, version: &str) -> Files {
    named_crate(name, version).under(name)
}

fn members(a: &str, b: Files) -> Files {
    file("Cargo.toml", "[workspace]\nmembers = [\"a\", \"b\"]\n") + member("a", a) + b
}

fn needing_a(version: &str, requirement: &str) -> Files {
    member("b", version).then(&format!(
        "[dependencies]\na = {{ path = \"../a\", version = \"{requirement}\" }}\n"
    ))
}

#[test]
fn whatever_stops_the_build_is_an_error_at_a_release() {
    for (files, before, rule) in [
        (log("1.1-1~2.gbp987da5, 1.0-1"), "ok", "release-unfinished"),
        (krate("1.1.0-dev"), "ok", "release-unfinished"),
        (
            log("1.0-2").with("15 Jan", "Jan 15"),
            "warning",
            "release-unfinished",
        ),
        (
            krate("1.1.0") + lock("demo", "1.0.0"),
            "warning",
            "stale-lock-file",
        ),
    ] {
        let r = Repo::new();
        r.commit(files);
        r.ask("check").gives(before);
        r.ask("check --release").finds("error", rule);
    }
}

#[test]
fn an_audit_judges_a_tagged_commit_as_a_release() {
    let r = Repo::new();
    r.commit(krate("1.0.0") + lock("demo", "1.0.0"));
    r.commit(krate("1.1.0"));
    r.ask("audit").finds("warning", "stale-lock-file");
    r.release(file("notes", ""), "v1.1.0");
    r.ask("audit").gives("error").at("Cargo.lock", 4);
}

#[test]
fn the_lock_file_of_a_crate_outside_the_workspace_follows_too() {
    let old = krate("1.0.0") + lock("demo", "1.0.0").under("wasm");
    let r = Repo::new();
    r.change(old, krate("1.1.0"))
        .finds("warning", "stale-lock-file")
        .says("wasm/Cargo.lock");
    r.commit(nothing());
    r.staged(krate("1.2.0")).gives("ok");
}

#[test]
fn a_siblings_requirement_must_fit() {
    let old = || members("1.2.3", needing_a("0.1.0", "=1.2.3"));
    for change in [member("a", "1.3.0"), needing_a("0.1.0", "1.3")] {
        let r = Repo::new();
        r.change(old(), change)
            .finds("error", "requirement-unmet")
            .at("b/Cargo.toml", 6);
    }
    Repo::new()
        .change(old(), member("a", "1.3.0") + needing_a("0.1.0", "1.2"))
        .gives("ok");
    let unmet = members("1.3.0", needing_a("0.1.0", "=1.2.3"));
    Repo::new().change(unmet, member("a", "1.4.0")).gives("ok");
}

#[test]
fn members_that_a_pattern_names_are_asked_too() {
    let root = file("Cargo.toml", "[workspace]\nmembers = [\"crates/*\"]\n");
    let old = root + (member("a", "1.2.3") + needing_a("0.1.0", "1.2")).under("crates");
    Repo::new()
        .change(old, member("a", "2.0.0").under("crates"))
        .at("crates/b/Cargo.toml", 6);
}

#[test]
fn a_release_leaves_no_changed_crate_behind() {
    for (a, b, verdict) in [
        ("2.0.0", member("b", "2.1.0"), "warning"),
        ("0.1.0", needing_a("2.1.0", "0.1"), "warning"),
        ("0.1.0", member("b", "2.1.0"), "ok"),
    ] {
        let r = Repo::new();
        r.release(members(a, member("b", "2.0.0")), "v2.0.0");
        r.release(file("a/src/lib.rs", "pub fn added() {}\n") + b, "v2.1.0");
        r.ask("check --release").gives(verdict);
        r.ask("audit").gives(verdict);
    }
}

#[test]
fn a_wrong_tag_gets_the_version_that_it_names() {
    let r = Repo::new();
    r.release(workspace("1.1.2"), "v1.1.2");
    r.release(file("notes", ""), "v1.1.3");
    r.ask("check --release")
        .finds("error", "release-tag-mismatch")
        .suggests("1.1.3");
    r.release(file("notes", "more"), "v1.1.4");
    r.ask("check --release").gives("error");
    r.ask("audit")
        .finds("error", "release-tag-mismatch")
        .says("v1.1.3");
}

#[test]
fn a_tag_may_add_a_word_or_a_time_but_no_prerelease_or_revision() {
    for (files, tag, verdict) in [
        (krate("2.0.1"), "v2.0.1-derive", "ok"),
        (spec("2.2.0", DIST), "v2.2.0-1777038515", "ok"),
        (log("4.4~rc1-1"), "debian-4.4--rc1-1", "ok"),
        (log("4.1-1"), "release-4.x", "ok"),
        (log("1.2.17"), "1.2.17test1", "ok"),
        (log("3.4"), "3.4+snap1", "ok"),
        (log("3.4"), "3.4beta1", "error"),
        (log("3.4"), "3.4p1", "error"),
        (log("3.4"), "3.4ubuntu1", "error"),
        (log("3.4"), "3.4+deb12u1", "error"),
        (log("2.2+22.04ubuntu1 jammy"), "2.2", "ok"),
        (log("1.0-1deepin1"), "5.0.3", "ok"),
        (log("1.0-1deepin1"), "1.0-1deepin2", "error"),
        (log("1.0-1deepin2, 1.0-1deepin1"), "5.0.3", "error"),
        (krate("2.0.1"), "v2.0.1-rc1", "error"),
        (log("4.1-1"), "debian/4.1-2", "error"),
    ] {
        let r = Repo::new();
        r.release(files, tag);
        r.ask("check --release").gives(verdict);
    }
}

#[test]
fn a_repositorys_own_tag_needs_no_crate() {
    let r = Repo::new();
    r.release(members("2.0.0", member("b", "0.4.0")), "v7.0.0");
    r.release(member("b", "0.5.0"), "v7.1.0");
    r.ask("check --release").gives("ok");
}

#[test]
fn a_private_crate_may_give_up_its_version() {
    let (r, private) = (Repo::new(), |version| {
        krate(version).then("publish = false\n")
    });
    r.release(private("0.3.0"), "v0.3.0");
    r.staged(private("0.0.0")).gives("ok");
    r.staged(private("0.2.0")).gives("error");
}

#[test]
fn a_ruyi_version_is_served_as_it_was_meant() {
    for (old, new, rule) in [
        ("1.0.0", "1.1.0-RC1", "ruyi-spelling"),
        ("0.20260504.0", "0.2026121.0", "ruyi-date-pattern"),
        ("0.20260504.0", "20261201.0.0", "ruyi-date-pattern"),
    ] {
        let new = ruyi(new).with("aaaa", "bbbb");
        Repo::new().change(ruyi(old), new).finds("flag", rule);
    }
}

#[test]
fn a_lock_file_that_arrives_is_held_against_its_crates() {
    Repo::new()
        .change(krate("0.9.3"), lock("demo", "0.9.0"))
        .finds("warning", "stale-lock-file");
}

#[test]
fn a_wrong_tag_never_becomes_the_custom() {
    let r = Repo::new();
    r.release(krate("1.0.0"), "v1.0.0");
    for minor in 1..9 {
        r.release(file("notes", minor.to_string()), &format!("v1.{minor}.0"));
        r.ask("check --release")
            .finds("error", "release-tag-mismatch");
    }
}

#[test]
fn a_release_that_is_tagged_again_with_a_letter_gets_a_note() {
    let r = Repo::new();
    r.release(krate("1.2.0"), "v1.2.0");
    r.release(file("ci.yml", "mended\n"), "v1.2.0b");
    r.ask("check --release")
        .gives("ok")
        .says("release-tag-mismatch");
    r.release(file("ci.yml", "again\n"), "v1.2.1b");
    r.ask("check --release")
        .finds("error", "release-tag-mismatch");
}

#[test]
fn a_tag_does_not_release_another_folders_open_changelog() {
    let r = Repo::new();
    r.release(
        log("3.1") + log("1.0 UNRELEASED").with("demo", "dummy").under("dummy"),
        "v3.1",
    );
    r.ask("check --release").gives("ok");
    r.git("tag -d v3.1");
    r.ask("check --release")
        .finds("error", "release-unfinished");
}

#[test]
fn a_products_tag_is_not_held_against_a_part_with_tags_of_its_own() {
    let r = Repo::new();
    r.release(krate("0.1.0").under("service"), "v0.1.0");
    r.release(krate("0.2.0").under("service"), "demo-v0.2.0");
    r.release(file("app", "1.1.1\n"), "v1.1.1");
    r.ask("check --release").gives("ok");
}

#[test]
fn a_candidates_tag_may_stay_beside_the_final_one() {
    let r = Repo::new();
    r.release(krate("1.2.0"), "v1.2.0-rc1");
    r.ask("check --release")
        .finds("error", "release-tag-mismatch");
    r.git("tag v1.2.0");
    r.ask("check --release").gives("ok");
}

#[test]
fn an_old_commit_of_the_default_branch_does_not_meet_its_own_entry() {
    let r = Repo::new();
    r.commit(log("1.0"));
    r.commit(log("1.1, 1.0"));
    r.commit(log("1.1, 1.0").with("A change.", "A typo is mended."));
    r.move_to_clone("");
    r.git("checkout -q HEAD~");
    r.ask("check --release").gives("ok");
}

#[test]
fn a_bare_tag_is_held_against_the_crate_that_has_no_tags_of_its_own() {
    let both = |body| {
        named_crate("body", body).under("body")
            + named_crate("body-util", "0.1.4").under("body-util")
    };
    let r = Repo::new();
    r.release(both("1.1.0"), "v1.1.0");
    r.git("tag body-util-v0.1.4");
    r.release(both("1.1.1"), "v1.2.0");
    r.ask("check --release")
        .finds("error", "release-tag-mismatch")
        .says("body 1.1.1");
}

#[test]
fn one_old_tag_does_not_show_that_a_version_never_shipped() {
    let r = Repo::new();
    r.release(spec("1.0.2", "1%{?dist}"), "1.0.2-1");
    for version in ["1.0.16", "1.0.18", "1.1.1"] {
        r.commit(spec(version, "1%{?dist}"));
    }
    r.staged(spec("1.0.18", "1%{?dist}"))
        .finds("error", "version-not-higher");
}

#[test]
fn a_bare_tag_is_held_against_the_crate_that_had_the_last_one() {
    let r = Repo::new();
    let both =
        named_crate("data", "0.3.2").under("data") + named_crate("url", "2.5.8").under("url");
    r.release(both, "v2.5.8");
    r.release(file("url/code", "1"), "v2.5.9");
    for command in ["check --release", "audit"] {
        r.ask(command)
            .finds("error", "release-tag-mismatch")
            .says("url 2.5.8");
    }
}

#[test]
fn a_member_may_have_shipped_under_the_projects_tag() {
    let both =
        |url, idna| named_crate("url", url).under("url") + named_crate("idna", idna).under("idna");
    let r = Repo::new();
    r.release(both("2.5.6", "1.0.3"), "idna-v1.0.3");
    r.release(both("2.5.7", "1.1.0"), "v2.5.7");
    r.staged(both("2.5.7", "1.0.4"))
        .finds("error", "version-not-higher");
}

#[test]
fn a_release_is_held_against_the_untagged_ones_before_it() {
    let r = Repo::new();
    r.release(krate("0.5.7"), "v0.5.7");
    for version in ["0.5.8", "0.5.9", "0.5.10", "0.5.8"] {
        r.commit(krate(version));
    }
    r.ask("check --release")
        .finds("error", "version-not-higher")
        .suggests("0.5.11");
}

#[test]
fn a_merge_must_not_keep_the_old_lines_version_below_a_release() {
    let r = Repo::new();
    r.release(krate("1.0.35"), "1.0.35");
    r.git("switch -qc 1.0.x");
    r.release(krate("1.0.36"), "1.0.36");
    r.git("switch -q main");
    r.release(krate("1.1.9"), "1.1.9");
    r.commit(krate("1.1.10"));
    r.try_git("merge 1.0.x").exits(1);
    r.staged(krate("1.0.36"))
        .finds("error", "version-not-higher");
}

#[test]
fn a_tag_with_a_crates_name_as_code_spells_it_must_match_too() {
    let r = Repo::new();
    r.release(named_crate("csv-core", "0.1.14"), "csv_core-0.1.15");
    r.ask("check --release")
        .finds("error", "release-tag-mismatch");
}

#[test]
fn a_release_commit_does_not_return_to_the_last_releases_number() {
    let r = Repo::new();
    r.release(krate("1.0.1"), "v1.0.1");
    r.commit(krate("1.0.2-dev") + file("fix", "a fix"));
    r.commit(krate("1.0.1"));
    r.ask("check --release")
        .finds("error", "version-not-higher")
        .suggests("1.0.2");
}

#[test]
fn of_two_merged_releases_the_higher_is_the_last() {
    for salt in ["a", "b", "c", "d"] {
        let both = |top, core| krate(top) + named_crate("core", core).under("core");
        let r = Repo::new();
        r.release(both("1.1.8", "1.1.8"), "v1.1.8");
        r.git("switch -qc 1.1.x");
        r.release(both("1.1.10", "1.1.10") + file("notes", salt), "v1.1.10");
        r.git("switch -q main");
        r.release(both("1.1.9", "1.1.9"), "v1.1.9");
        r.git("merge -q --no-edit -X theirs 1.1.x");
        r.release(
            krate("1.1.11") + file("core/src/lib.rs", "// new"),
            "v1.1.11",
        );
        r.ask("check --release")
            .finds("warning", "crate-left-behind");
    }
}

#[test]
fn an_uncommitted_release_takes_no_version_of_another_line() {
    let r = Repo::new();
    r.release(krate("1.3.8"), "v1.3.8");
    r.release(krate("2.0.0") + file("code", "new"), "v2.0.0");
    r.git("switch -qc 1.x v1.3.8");
    r.write(krate("2.0.0"));
    r.ask("check --release")
        .finds("error", "version-tagged-elsewhere");
}

#[test]
fn a_release_is_told_of_a_source_format_that_was_wrong_before() {
    let r = Repo::new();
    r.commit(log("1.0") + source("quilt"));
    r.staged(log("1.1, 1.0")).gives("ok");
    r.commit(nothing());
    r.ask("check --release")
        .finds("warning", "debian-source-format");
}

#[test]
fn a_signature_with_an_address_alone_is_unreadable() {
    let r = Repo::new();
    r.commit(log("1.0-1").with("Packager <", "<"));
    r.ask("check --release")
        .finds("error", "release-unfinished");
}

#[test]
fn one_crates_tag_does_not_ship_another_that_is_in_development() {
    let r = Repo::new();
    let both = named_crate("a", "0.3.1").under("a") + named_crate("b", "1.1.0-dev").under("b");
    r.release(both, "a-v0.3.1");
    r.ask("check --release").gives("ok");
    r.git("tag v0.3.1");
    r.ask("check --release")
        .finds("error", "release-unfinished");
}

#[test]
fn a_crate_of_an_old_line_may_stand_beside_its_namesake() {
    let r = Repo::new();
    r.release(krate("0.2.8"), "demo-v0.2.8");
    r.release(krate("0.3.0"), "demo-v0.3.0");
    r.staged(krate("0.2.9").under("compat")).gives("ok");
}

#[test]
fn a_reverted_commit_asks_for_no_bump() {
    let r = Repo::new();
    r.release(
        krate("1.0.0") + config("conventional-commits = true"),
        "v1.0.0",
    );
    r.commit_as(file("src/lib.rs", "// new"), "feat!: Break it");
    r.git("revert --no-edit HEAD");
    r.run("next").prints("1.0.1");
    r.git("revert --no-edit HEAD");
    r.run("next").prints("2.0.0");
}

#[test]
fn a_change_that_takes_only_the_lock_file_back_is_flagged() {
    let lock = |version: &str| {
        let text = format!("[[package]]\nname = \"demo\"\nversion = \"{version}\"\n");
        file("Cargo.lock", text)
    };
    let r = Repo::new();
    r.change(krate("0.3.1") + lock("0.3.1"), lock("0.3.0"))
        .finds("warning", "stale-lock-file");
    r.commit(nothing());
    r.staged(lock("0.3.0").then("# A comment.\n")).gives("ok");
}

#[test]
fn a_request_that_takes_a_release_over_to_the_main_line_is_not_refused() {
    let r = Repo::new();
    r.release(krate("0.3.0"), "v0.3.0");
    r.git("switch -qc release/0.3");
    r.release(krate("0.3.1"), "v0.3.1");
    r.git("switch -q main");
    r.work(1, "notes");
    r.git("switch -qc topic");
    r.git("cherry-pick v0.3.1");
    r.ask("check --base main")
        .finds("warning", "version-tagged-elsewhere");
}

#[test]
fn a_renamed_crate_does_not_ship_without_its_lock_entry() {
    let lock = file(
        "Cargo.lock",
        "[[package]]\nname = \"old\"\nversion = \"1.0.0\"\n",
    );
    let r = Repo::new();
    r.commit(krate("1.0.0") + lock);
    r.ask("check").gives("ok");
    r.ask("check --release").finds("error", "stale-lock-file");
}

#[test]
fn code_that_changed_since_its_versions_tag_does_not_ship_in_silence() {
    let r = Repo::new();
    r.release(krate("1.0.0"), "v1.0.0");
    r.ask("check --release").gives("ok");
    r.commit(file("src/lib.rs", "// new"));
    r.ask("check").gives("ok");
    r.ask("check --release")
        .finds("warning", "bump-forgotten")
        .suggests("1.0.1");
}

#[test]
fn a_tag_of_a_build_is_no_version_to_use() {
    let r = Repo::new();
    r.release(log("5.6.13, 5.6.12") + deepin(), "5.6.14+u001");
    let found = r
        .ask("check --release")
        .finds("error", "release-tag-mismatch");
    assert!(found.suggestions().is_empty());
}
