//! Every kind of repository that git makes.

use crate::support::*;

/// The hook, the work tree, the history and the writers all work.
fn everything_works(r: &Repo) {
    r.run("ci-version").prints("1.0-1deepin2+u002");
    r.ask("audit").gives("ok");
    r.staged(log("1.0-1deepin1, 1.0-1deepin2"))
        .gives("error")
        .suggests("1.0-1deepin3");
    r.ask("check").at(CHANGELOG, 1);
    r.run("install").exits(0);
    r.try_git("commit -m Bad").exits(1).says("1.0-1deepin3");
    r.ask("check --staged --fix").gives("ok");
    r.git("commit -m Good");
    r.ask("check --base HEAD~2").gives("ok");
    assert_eq!(r.ask("show").packages("name"), ["demo", "far"]);
}

fn after(init: &str, script: &str, then: impl Fn(&Repo)) {
    both(|r| {
        if r.try_git(&format!("init -q {init}")).code != 0 {
            return skip(&format!("a git that knows {init}"));
        }
        r.commit(log("1.0-1deepin2") + named_crate("far", "1.0.0").under("elsewhere"));
        r.git("tag -a -m Release 1.0-1deepin2");
        r.work(2, "notes");
        r.sh(&format!("git config uploadpack.allowFilter true; {script}"))
            .exits(0);
        then(r);
        everything_works(r);
    });
}

#[test]
fn sha256() {
    after("--object-format=sha256", "", |_| {});
}

#[test]
fn reftable() {
    after("--ref-format=reftable", "", |_| {});
}

#[test]
fn split_and_other_indexes() {
    for script in [
        "git config core.splitIndex true",
        "git config feature.manyFiles true",
        "git update-index --index-version 4",
    ] {
        after("", script, |_| {});
    }
}

#[test]
fn an_index_too_large_for_git2() {
    after("", "mkdir many; touch many/file-{1..1500}", |_| {});
}

#[test]
fn sparse_checkouts() {
    for options in ["--sparse-index", "--no-sparse-index"] {
        after(
            "",
            &format!("git sparse-checkout set {options} debian"),
            |_| {},
        );
    }
}

#[test]
fn partial_and_shared_clones() {
    for options in ["--filter=blob:none", "--filter=tree:0", "--reference ."] {
        after("", "", |r| r.move_to_clone(options));
    }
    after(
        "",
        "git config core.repositoryFormatVersion 1; git config extensions.partialClone origin",
        |_| {},
    );
}

#[test]
fn objects_in_many_packs_and_in_an_old_index() {
    let many = "for n in {1..40}; do echo $n | git hash-object -w --stdin | git pack-objects -q .git/objects/pack/pack; done";
    for script in [
        "git gc -q",
        &format!("git gc -q; {many}"),
        "git -c pack.indexVersion=1 repack -adq",
    ] {
        after("", script, |_| {});
    }
}

#[test]
fn a_tag_that_was_moved_since_it_was_packed_counts_where_it_is_now() {
    both(|r| {
        let early = r.commit(krate("1.0.0"));
        r.git("tag -am Release v1.0.0");
        r.work(3, "notes");
        r.git("pack-refs --all");
        let packed = r.run("ci-version").line();
        r.git("tag -f -am Release v1.0.0 HEAD~1");
        let moved = r.run("ci-version").line();
        assert_ne!(moved, packed);
        r.git("pack-refs --all");
        r.run("ci-version").prints(&moved);
        r.git(&format!("tag -f v1.0.0 {early}"));
        r.run("ci-version").prints(&packed);
    });
}

#[test]
fn a_linked_work_tree_and_a_submodule() {
    after("", "git worktree add -qb linked '../linked tree'", |r| {
        r.enter("../linked tree")
    });
    after(
        "",
        "git init -q ../outer; git -C ../outer submodule add -q $PWD inner",
        |r| r.enter("../outer/inner"),
    );
}

#[test]
fn replace_refs_are_honoured_as_git_does() {
    both(|r| {
        r.commit(log("1.0-1deepin1"));
        r.work(4, "notes");
        r.git("replace --graft HEAD HEAD~3");
        r.run("ci-version").prints("1.0-1deepin1+u002");
        r.set("GIT_NO_REPLACE_OBJECTS", "1")
            .run("ci-version")
            .prints("1.0-1deepin1+u004");
    });
}

#[test]
fn from_a_subfolder_with_the_variables_of_a_hook() {
    both(|r| {
        r.change(log("2.0-2"), log("2.0-1, 2.0-2"));
        r.set("GIT_INDEX_FILE", ".git/index")
            .ask("-C debian check --staged")
            .at(CHANGELOG, 1);
        r.set("GIT_INDEX_FILE", ".git/none")
            .run("check --staged")
            .exits(2)
            .says("GIT_INDEX_FILE");
        r.unset("GIT_INDEX_FILE")
            .set("GIT_DIR", "../.git")
            .set("GIT_WORK_TREE", "..")
            .ask("-C debian check")
            .at(CHANGELOG, 1);
    });
}

#[test]
fn entries_that_are_no_files_yet() {
    both(|r| {
        let head = r.commit(log("2.0-2"));
        r.write(krate("1.2"));
        r.sh(&format!(
            "git add -N Cargo.toml; git update-index --add --cacheinfo 160000,{head},sub.spec"
        ))
        .exits(0);
        assert!(
            r.ask("check --staged")
                .gives("ok")
                .packages("path")
                .is_empty()
        );
    });
}

#[test]
fn what_cannot_be_checked_is_exit_2() {
    both(|r| {
        r.write(log("2.0-2"));
        r.run("check --staged")
            .exits(2)
            .says("not a git repository");
        r.commit(nothing());
        r.run("check --base origin/mian")
            .exits(2)
            .says("origin/mian");
        r.git("switch -qc topic");
        r.commit(log("2.0-4"));
        r.git("switch -q main");
        r.commit(log("2.0-3"));
        r.try_git("merge topic").exits(1);
        r.run("check --staged").exits(2).says("conflict");
        r.move_to_clone("--bare");
        r.run("check --staged").exits(2).says("bare");
        r.run("ci-version").prints("2.0-3");
    });
}

#[test]
fn a_missing_object_is_never_taken_for_a_missing_file() {
    both(|r| {
        r.change(log("2.0-2"), log("2.0-1"));
        r.sh("id=$(git rev-parse HEAD:debian/changelog); rm -f .git/objects/${id:0:2}/${id:2}")
            .exits(0);
        r.run("check --staged").exits(2).says("lacks the object");
    });
}

#[test]
fn another_users_repository_needs_safe_directory() {
    both(|r| {
        r.change(log("2.0-2"), log("2.0-1"));
        // Only root can give a folder away; anyone else has git pretend.
        if r.sh("chown -R 12345 .").code != 0 {
            r.set("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
                .set("VERLINT_GIT", "program");
        }
        r.run("check --staged").exits(2).says("safe.directory");
        r.set("GIT_CONFIG_COUNT", "1")
            .set("GIT_CONFIG_KEY_0", "safe.directory")
            .set("GIT_CONFIG_VALUE_0", "*");
        r.ask("check --staged").gives("error");
    });
}

#[test]
fn grafts_count_as_in_git() {
    both(|r| {
        let first = r.commit(log("1.0-1deepin1"));
        r.work(5, "notes");
        r.write(file(
            ".git/info/grafts",
            format!("{} {first}\n", r.git("rev-parse HEAD")),
        ));
        r.run("ci-version").prints("1.0-1deepin1+u001");
    });
}

#[test]
fn a_damaged_object_is_named_whether_loose_or_packed() {
    let loose = "file=.git/objects/${id:0:2}/${id:2}; chmod +w $file; truncate -s 40 $file";
    let packed = "git gc -q; file=$(ls .git/objects/pack/*.pack); chmod +w $file
        at=$(git show-index <${file%pack}idx | grep $id | cut -d' ' -f1)
        printf '\\377%.0s' {1..24} | dd of=$file bs=1 seek=$at conv=notrunc";
    for damage in [loose, packed] {
        both(|r| {
            r.commit(log("1.0-2"));
            let blob = r.git("rev-parse HEAD:debian/changelog");
            r.set("id", &blob).sh(damage).exits(0);
            r.write(log("1.0-1, 1.0-2"));
            r.git("add debian");
            r.run("check --staged").exits(2).says(&blob);
        });
    }
}

#[test]
fn an_ordinary_repository_needs_no_git_program() {
    let r = Repo::new();
    let alone = |command: &str| r.sh(&format!("PATH=/nowhere {BINARY} {command}"));
    r.release(log("1.0-1deepin1"), "1.0-1deepin1");
    r.work(7, "notes");
    r.git("gc -q");
    alone("ci-version").prints("1.0-1deepin1+u007");
    r.stage(log("1.0-1, 1.0-1deepin1"));
    alone("check --staged").exits(1);
    r.commit(nothing());
    alone("check --base HEAD~3").exits(1);
    alone("audit").exits(1);
}

#[test]
fn a_changelog_long_enough_to_be_read_on_two_cores() {
    let long = |entries| log(entries).then(&log("0.1-1").text().repeat(3000));
    let r = Repo::new();
    r.change(long("1.0-3"), long("1.0-2"))
        .finds("error", "version-not-higher");
    r.staged(long("1.0-4, 1.0-3")).gives("ok");
}
