//! Release branches, `--release`, lockstep groups and commit messages.

use crate::support::*;

#[test]
fn fedoras_branches_are_compared_with_their_own_dist_tags() {
    both(|r| {
        r.commit(spec("1.0", "3%{?dist}"));
        r.sh("git branch f94 && git switch -qc f93").exits(0);
        r.commit(spec("1.0", "3%{?dist}.1"));
        r.ask("upgrade-path f93 f94").gives("ok");
        r.commit(spec("1.0", "4%{?dist}"));
        r.ask("upgrade-path f93 f94").at("demo.spec", 3);
        r.git("branch rawhide f94");
        r.ask("upgrade-path f93 rawhide").gives("warning");
        r.run("upgrade-path f93 f95").exits(2).says("f95");
        r.move_to_clone("");
        r.run("upgrade-path")
            .exits(1)
            .says("package  f93    f94    rawhide\ndemo     1.0-4  1.0-3  1.0-3\n");
    });
}

#[test]
fn the_main_line_stands_for_rawhide_and_many_branches_run_down_the_page() {
    both(|r| {
        r.commit(spec("1.0", "3%{?dist}"));
        r.sh("for n in 88 89 90 91 92 93; do git branch f$n; done; git switch -qc f94")
            .exits(0);
        r.commit(spec("1.1", "1%{?dist}"));
        r.ask("upgrade-path").gives("warning").says("on main");
        r.run("upgrade-path")
            .says("branch  demo\nf88     1.0-3\n")
            .says("f94     1.1-1\nmain    1.0-3\n");
    });
}

#[test]
fn an_ubuntu_release_that_has_ended_is_leapt_over() {
    both(|r| {
        for (series, version) in [("jammy", "3.0-1"), ("kinetic", "2.0-1"), ("noble", "3.1-1")] {
            r.commit(log(&format!("{version} {series}")));
            r.git(&format!("branch ubuntu/{series}"));
        }
        r.git("branch ubuntu/devel-2.x ubuntu/kinetic");
        let named = "upgrade-path ubuntu/jammy ubuntu/kinetic ubuntu/noble";
        r.ask(named).gives("warning");
        r.commit(log("2.5-1 noble"));
        r.git("branch -f ubuntu/noble");
        r.ask(named)
            .gives("error")
            .says("on ubuntu/jammy is above 2.5-1 on ubuntu/noble");
    });
}

#[test]
fn the_hook_and_next_see_the_other_branches() {
    both(|r| {
        r.commit(log("2.0-2") + config("branches = [\"jammy\", \"noble\"]"));
        r.sh("git branch noble && git switch -qc jammy").exits(0);
        r.run("next")
            .says("above 2.0-2 on noble")
            .prints("2.0-2ubuntu0.22.04.1");
        r.staged(log("2.0-2ubuntu0.1 jammy, 2.0-2"))
            .gives("warning")
            .suggests("2.0-2ubuntu0.22.04.1");
    });
    both(|r| {
        r.commit(spec("1.0", "3%{?dist}") + config("branches = [\"f43\", \"f44\"]"));
        r.sh("git branch f44 && git switch -qc f43").exits(0);
        r.run("next").prints("1.0-3%{?dist}.1");
        r.staged(spec("1.0", "4%{?dist}"))
            .gives("warning")
            .suggests("1.0-3%{?dist}.1");
    });
}

#[test]
fn what_ships_is_finished_matches_its_tag_and_is_above_the_last_release() {
    both(|r| {
        r.commit(log("2.0-2 UNRELEASED, 2.0-1"));
        r.ask("check").gives("ok");
        r.ask("check --release").gives("error");
        r.commit(gone(CHANGELOG) + krate("1.2.0"));
        r.sh("git tag v1.2.0 && git tag v1.2 && git tag other-3.0.0")
            .exits(0);
        r.ask("check --release").gives("ok");
        r.git("tag v1.3.0");
        r.ask("check --release").gives("error");
        r.commit(krate("1.1.0"));
        r.ask("check").gives("ok");
        r.ask("check --release").gives("error").suggests("1.2.1");
    });
}

#[test]
fn a_strict_release_depends_on_released_versions() {
    let r = Repo::new();
    for dependency in [
        "\"2.0.0-rc.1\"",
        "{ git = \"https://example.org/other\" }",
        "{ path = \"../other\" }",
    ] {
        r.commit(
            krate("1.0.0").then(&format!(
                "[dev-dependencies]\ntool = \"1.0.0-rc.1\"\n[dependencies]\nother = {dependency}\n"
            )) + strict(),
        );
        r.ask("check").gives("ok");
        r.ask("check --release").at("Cargo.toml", 8);
    }
}

const GROUP: &str = "scheme = \"semver-strict\"\n[[lockstep]]\nsame = \"major.minor\"\nmembers = [\"web/package.json\", \"PRODUCT\"]\n\
                     product = \"PRODUCT\"\ncomponents = [\"a/Cargo.toml\", \"b/Cargo.toml\"]";

fn system([web, product, a, b]: [&str; 4]) -> Files {
    let front = file(
        "web/package.json",
        format!("{{\"name\": \"web\", \"version\": \"{web}\"}}\n"),
    );
    config(GROUP)
        + front
        + file("PRODUCT", format!("{product}\n"))
        + named_crate("a", a).under("a")
        + named_crate("b", b).under("b")
}

#[test]
fn the_profiles_three_revisions_of_a_front_end_and_two_back_ends() {
    both(|r| {
        r.commit(system(["2.6.0", "2.6.0", "1.2.0", "2.3.0"]));
        for versions in [
            ["2.6.0", "2.6.1", "1.2.1", "2.3.0"],
            ["2.6.0", "2.6.2", "1.2.1", "2.3.1"],
            ["2.6.1", "2.6.2", "1.2.1", "2.3.1"],
        ] {
            r.staged(system(versions)).gives("ok");
            r.commit(nothing());
            r.ask("check --release").gives("ok");
        }
    });
}

#[test]
fn lockstep_warns_on_a_commit_and_fails_a_release() {
    both(|r| {
        r.commit(system(["2.6.0", "2.6.0", "1.2.0", "2.3.0"]));
        r.git("tag v2.6.0");
        r.staged(system(["2.6.0", "2.6.1", "1.3.0", "2.3.0"]))
            .gives("ok");
        for versions in [
            ["2.6.0", "2.6.0", "1.3.0", "2.3.0"],
            ["2.6.0", "2.7.0", "1.3.0", "2.3.0"],
        ] {
            r.staged(system(versions)).gives("warning");
            r.commit(nothing());
            r.ask("check --release").gives("error").at("PRODUCT", 1);
        }
    });
}

#[test]
fn a_member_may_be_in_a_submodule_or_a_checkout_beside() {
    both(|r| {
        r.write(krate("2.6.0").under("../api"));
        r.sh("cd ../api && git init -q && git add -A && git commit -qm New")
            .exits(0);
        r.git("submodule add -q ../api inner");
        let group = |path: &str| {
            config(&format!(
                "[[lockstep]]\nmembers = [\"VERSION\", \"{path}\"]"
            ))
        };
        for path in ["inner/Cargo.toml", "../api/Cargo.toml"] {
            r.staged(group(path) + file("VERSION", "2.6.0")).gives("ok");
            r.staged(file("VERSION", "2.6.1"))
                .gives("warning")
                .says("lockstep-mismatch");
        }
        for path in ["../gone/Cargo.toml", "../.."] {
            r.staged(group(path))
                .gives("warning")
                .says("cannot be read");
        }
    });
}

#[test]
fn commit_messages_set_the_least_bump() {
    both(|r| {
        r.commit(
            krate("1.2.0")
                + config("conventional-commits = true")
                + named_crate("inner", "0.1.0").under("inner"),
        );
        r.git("tag v1.2.0");
        r.commit_as(
            file("inner/src/lib.rs", "// 1"),
            "feat!: not the outer crate's",
        );
        r.run("next").prints("1.2.1");
        r.commit_as(
            file("src/lib.rs", "// 1"),
            "docs: retire a function\n\nDeprecated: old()",
        );
        r.run("next").prints("1.3.0");
        r.staged(krate("1.2.1")).gives("error").suggests("1.3.0");
        r.staged(krate("1.3.0-rc.1")).gives("ok");
        r.commit_as(krate("1.2.0"), "fix(api)!: remove it");
        r.run("next").prints("2.0.0");
    });
}

#[test]
fn the_upgrade_path_leaves_out_releases_that_have_ended() {
    let r = Repo::new();
    r.commit(spec("1.0", DIST));
    r.sh("git branch f21 && git branch f98 && git branch f99 && git switch -qc f20")
        .exits(0);
    r.commit(spec("1.1", DIST));
    r.run("upgrade-path").exits(1);
    r.git("switch -q f99");
    r.run("upgrade-path").exits(0);
    r.run("upgrade-path f20 f99").exits(1);
    r.sh("git switch -q --detach && git branch -qD f98 f99 main")
        .exits(0);
    r.run("upgrade-path").exits(1);
}

#[test]
fn upstreams_tag_may_come_before_the_packaging_that_has_tags_of_its_own() {
    for (tag, expected) in [("debian/1.0-1", "ok"), ("v1.0", "error")] {
        let r = Repo::new();
        r.release(log("1.0-1"), tag);
        r.release(file("notes", "New."), "v1.1");
        r.ask("check --release").gives(expected);
    }
}

#[test]
fn a_version_that_never_shipped_may_become_its_own_prerelease() {
    let r = Repo::new();
    r.release(krate("0.8.0"), "v0.8.0");
    r.commit(krate("0.9.0"));
    let noted = r.staged(krate("0.9.0-alpha.0")).gives("ok");
    assert_eq!(noted.findings("note").len(), 1);
    r.git("tag v0.9.0");
    r.staged(nothing()).finds("error", "version-not-higher");
}

#[test]
fn an_old_branch_of_fedoras_stays_below_the_next_with_no_setting() {
    let r = Repo::new();
    r.commit(spec("1.0", "9%{?dist}"));
    r.git("branch f44");
    r.git("switch -qc f43");
    r.run("next").prints("1.0-9%{?dist}.1");
    r.run("next --for rebuild").prints("1.0-9%{?dist}.1");
    r.staged(spec("1.0", "10%{?dist}"))
        .finds("warning", "upgrade-path")
        .suggests("1.0-9%{?dist}.1");
    r.git("reset -q --hard");
    r.git("switch -q f44");
    r.commit(spec("1.0", "10%{?dist}"));
    r.git("switch -q f43");
    r.git("branch -f main f44");
    r.run("next").prints("1.0-10%{?dist}");
}

#[test]
fn a_release_branch_keeps_the_number_of_a_reverted_entry() {
    let (r, updated) = (Repo::new(), || log("1.0-1deepin1.1+dp25u1, 1.0-1deepin1"));
    r.commit(log("1.0-1deepin1"));
    r.git("switch -qc release/25");
    r.commit(updated());
    r.git("revert --no-edit HEAD");
    r.git("switch -q -");
    r.move_to_clone("");
    r.git("switch -q release/25");
    r.run("next").prints("1.0-1deepin1.1+dp25u2");
    r.staged(reworded(updated()))
        .finds("error", "version-not-higher");
}

#[test]
fn the_advice_for_a_reverted_update_is_the_series_next() {
    for (branch, base, update, next) in [
        (
            "release/25",
            "1.0-1deepin1",
            "1.0-1deepin1.1+dp25u1",
            "1.0-1deepin1.1+dp25u2",
        ),
        (
            "ubuntu/jammy",
            "1.42",
            "1.42ubuntu0.1 jammy",
            "1.42ubuntu0.2",
        ),
        (
            "debian/bookworm",
            "1.42",
            "1.42+deb12u1 bookworm",
            "1.42+deb12u2",
        ),
    ] {
        let r = Repo::new();
        r.commit(log(base));
        r.git(&format!("switch -qc {branch}"));
        r.commit(log(&format!("{update}, {base}")));
        r.git("switch -q -");
        r.move_to_clone("");
        r.git(&format!("switch -q {branch}"));
        r.staged(log(base)).gives("error").suggests(next);
    }
}

#[test]
fn a_release_may_reword_the_entry_that_was_pushed() {
    let r = Repo::new();
    r.release(log("1.0-1deepin1"), "1.0-1deepin1");
    r.commit(log("1.0-1deepin2, 1.0-1deepin1"));
    r.move_to_clone("");
    r.commit(reworded(log("1.0-1deepin2, 1.0-1deepin1")));
    r.ask("check --release").gives("ok");
}

#[test]
fn a_release_is_held_against_a_higher_version_that_was_pushed() {
    let r = Repo::new();
    r.release(log("1.0-1deepin1"), "1.0-1deepin1");
    r.commit(log("1.0-1deepin3, 1.0-1deepin1"));
    r.move_to_clone("");
    r.commit(log("1.0-1deepin2, 1.0-1deepin1"));
    r.ask("check --release")
        .finds("error", "version-not-higher");
}

#[test]
fn two_reverts_in_a_row_free_neither_number() {
    let r = Repo::new();
    r.commit(log("1.0") + deepin() + config("own = true"));
    r.commit(log("1.1, 1.0"));
    r.commit(log("1.2, 1.1, 1.0"));
    r.git("revert --no-edit HEAD HEAD~");
    r.move_to_clone("");
    r.run("next").prints("1.3");
    r.staged(reworded(log("1.2, 1.0")))
        .finds("error", "version-not-higher");
    r.staged(log("1.2, 1.1, 1.0")).gives("ok");
}

#[test]
fn a_request_may_not_take_a_number_that_the_base_has_reverted_meanwhile() {
    let r = Repo::new();
    let start = r.commit(log("1.0") + deepin() + config("own = true"));
    r.commit(log("1.1, 1.0"));
    r.git("revert --no-edit HEAD");
    r.move_to_clone("");
    r.git(&format!("switch -qc topic {start}"));
    r.commit(reworded(log("1.1, 1.0")));
    r.ask("check --base origin/main")
        .finds("error", "version-not-higher")
        .suggests("1.2");
}

#[test]
fn a_reverted_number_in_a_stable_series_has_a_successor() {
    let r = Repo::new();
    r.commit(log("1.0.2 focal, 1.0.1 focal"));
    r.commit(log("1.0.3 focal, 1.0.2 focal, 1.0.1 focal"));
    r.git("revert --no-edit HEAD");
    r.move_to_clone("");
    r.staged(reworded(log("1.0.3 focal, 1.0.2 focal, 1.0.1 focal")))
        .suggests("1.0.4");
}

#[test]
fn a_release_may_not_take_a_number_that_was_pushed_and_reverted() {
    let r = Repo::new();
    r.commit(log("1.0-1deepin1"));
    r.commit(log("1.0-1deepin2, 1.0-1deepin1"));
    r.git("revert --no-edit HEAD");
    r.move_to_clone("");
    r.commit(reworded(log("1.0-1deepin2, 1.0-1deepin1")));
    r.ask("check --release")
        .finds("error", "version-not-higher");
}

#[test]
fn a_shallow_clone_takes_a_new_entry() {
    both(|r| {
        r.commit(log("1.0-1deepin1"));
        r.work(1, "notes");
        r.move_to_clone("--depth 1");
        r.run("next").prints("1.0-1deepin2");
        r.staged(log("1.0-1deepin2, 1.0-1deepin1")).gives("ok");
    });
}

#[test]
fn each_entry_of_a_built_release_branch_is_taken() {
    let r = Repo::new();
    r.commit(log("1.0-1deepin1"));
    r.git("switch -qc develop/snipe");
    r.commit(log("1.0-1deepin3, 1.0-1deepin2, 1.0-1deepin1"));
    r.git("switch -q main");
    r.move_to_clone("");
    r.run("next").prints("1.0-1deepin4");
    r.staged(reworded(log("1.0-1deepin2, 1.0-1deepin1")))
        .finds("error", "version-in-two-series");
}

#[test]
fn a_revert_that_is_not_committed_yet_frees_no_number() {
    let r = Repo::new();
    r.commit(log("1.0-1deepin1"));
    r.commit(log("1.0-1deepin2, 1.0-1deepin1"));
    r.move_to_clone("");
    r.git("revert -n HEAD");
    r.run("bump -m Back.").prints("1.0-1deepin3");
}

#[test]
fn two_built_branches_do_not_share_a_number_with_the_same_words() {
    for (theirs, ours) in [("main", "release/eagle"), ("release/eagle", "main")] {
        let r = Repo::new();
        r.commit(log("6.0") + deepin() + config("own = true"));
        r.git("branch release/eagle");
        r.git(&format!("switch -q {theirs}"));
        r.commit(log("6.1, 6.0"));
        r.git("switch -q main");
        r.move_to_clone("");
        r.git(&format!("switch -q {ours}"));
        r.staged(log("6.1, 6.0").with("Packager", "Colleague"))
            .gives("error");
    }
}

#[test]
fn the_hook_knows_what_a_colleague_has_pushed_to_the_release_branch() {
    let (r, updated) = (Repo::new(), || log("1.0-1deepin1.1+dp25u1, 1.0-1deepin1"));
    r.commit(log("1.0-1deepin1"));
    r.git("switch -qc release/25");
    r.commit(updated());
    r.git("switch -q main");
    r.move_to_clone("");
    r.git("switch -qc release/25");
    r.run("next").prints("1.0-1deepin1.1+dp25u2");
    r.staged(reworded(updated()))
        .finds("error", "version-not-higher");
}

#[test]
fn a_slip_that_was_put_right_does_not_block_the_next_version() {
    let (r, own) = (Repo::new(), |entries| reworded(log(entries)));
    r.commit(log("1.0-1") + deepin());
    r.commit(own("1.0-1deepin5, 1.0-1"));
    r.commit(own("1.0-1deepin1, 1.0-1"));
    r.move_to_clone("");
    r.run("next").prints("1.0-1deepin2");
}

#[test]
fn an_entry_beneath_the_top_one_takes_no_number_of_a_built_branch() {
    let r = Repo::new();
    r.commit(log("1.0-1deepin1"));
    r.git("switch -qc release/2500");
    r.commit(reworded(log("1.0-1deepin2, 1.0-1deepin1")));
    r.git("switch -q main");
    r.move_to_clone("");
    r.staged(log("1.0-1deepin3, 1.0-1deepin2, 1.0-1deepin1"))
        .finds("error", "version-not-higher")
        .at(CHANGELOG, 7);
}

#[test]
fn other_work_may_not_take_over_a_built_entry() {
    let (r, built) = (Repo::new(), || log("1.0-1deepin1, 1.0-1"));
    r.commit(built());
    r.move_to_clone("");
    r.staged(reworded(built())).gives("ok");
    r.staged(file("debian/rules", "More.\n"))
        .finds("warning", "released-entry-extended")
        .suggests("1.0-1deepin2");
}

#[test]
fn a_step_back_to_another_lines_release_names_its_tag() {
    let r = Repo::new();
    r.release(krate("0.15.1"), "v0.15.1");
    r.git("switch -qc 0.15.x");
    r.release(krate("0.15.2") + file("fix", ""), "v0.15.2");
    r.git("switch -q -");
    r.commit(krate("0.16.0-pre"));
    r.staged(krate("0.15.2").then("# Next.\n"))
        .finds("warning", "version-tagged-elsewhere")
        .suggests("0.15.3");
}

#[test]
fn a_products_tag_is_not_for_a_part_that_is_tagged_in_its_own_name_later() {
    let r = Repo::new();
    r.release(log("0.1.19").under("service"), "1.0.5");
    r.release(log("0.1.20, 0.1.19").under("service"), "demo/0.1.20");
    r.git("switch -q --detach 1.0.5");
    r.ask("check --release").gives("ok");
}

#[test]
fn a_picked_number_gives_way_to_the_lines_own_until_it_is_pushed() {
    for (start, picked, own) in [
        (krate("0.1.45"), krate("0.2.0"), krate("0.1.46")),
        (
            log("0.1.0-1"),
            log("0.2.0-1, 0.1.0-1"),
            log("0.1.0-2, 0.1.0-1"),
        ),
    ] {
        let r = Repo::new();
        r.commit(start);
        r.git("branch release/0.1");
        r.work(1, "feature");
        r.release(picked, "v0.2.0");
        r.move_to_clone("");
        r.git("switch -q release/0.1");
        r.git("cherry-pick main");
        r.staged(own).finds("warning", "version-not-higher");
        r.git("update-ref refs/remotes/origin/release/0.1 HEAD");
        r.staged(nothing()).finds("error", "version-not-higher");
    }
}

#[test]
fn deepins_built_numbers_outlive_a_deleted_changelog() {
    let (r, built) = (Repo::new(), || log("1.0-1deepin1, 1.0-1"));
    r.commit(built() + deepin());
    r.commit(gone(CHANGELOG));
    r.move_to_clone("");
    r.staged(built()).gives("ok");
    r.staged(
        built()
            .with("A change.", "Port to loong64.")
            .with("10:00", "11:00"),
    )
    .finds("error", "version-not-higher");
    r.staged(log("1.0-1")).finds("error", "version-not-higher");
    r.commit(nothing());
    r.run("next").prints("1.0-1deepin2");
}
