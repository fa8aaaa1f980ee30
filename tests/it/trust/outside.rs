//! Who may name a file, a folder or an address outside the repository.

use super::*;
use crate::support::runner::Event;

fn lockstep(member: &str) -> String {
    format!("[[lockstep]]\nmembers = [\"Cargo.toml\", \"{member}\"]\n")
}

fn flat(folder: &str, version: &str) -> Files {
    let index = format!("Package: demo\nVersion: {version}\n");
    file(&format!("{folder}/Packages"), index)
}

fn archive(url: &str) -> String {
    format!("[[archive]]\nkind = \"apt\"\nurl = \"{url}\"\nsuites = [\"./\"]\n")
}

fn remarks(outcome: &Outcome) -> Vec<&str> {
    Vec::from_iter(outcome.err.lines().filter(|line| line.contains("verlint:")))
}

#[test]
fn a_push_reads_only_the_members_that_the_policy_names() {
    both(|r| {
        served(r, "", krate("1.0.0"));
        let mut said = Vec::new();
        for (version, token) in [
            ("1.1.0", file("../token", SECRET)),
            ("1.2.0", gone("../token")),
        ] {
            r.write(token);
            let settings = lockstep("../token") + &lockstep("x/../../token") + &lockstep("..");
            r.commit(krate(version) + config(&settings));
            r.git(&format!("tag v{version}"));
            let pushed = discreet(r.try_git("push origin main --tags")).exits(0);
            said.push(remarks(&pushed).join("\n"));
        }
        assert_eq!((said[0].lines().count(), &said[0]), (1, &said[1]));
        assert!(said[0].contains("passed over .., ../token"), "{said:?}");

        guard_server(r, &lockstep("../api"));
        r.write(file("../api", "7.0.0\n"));
        r.commit(krate("1.3.0") + config(""));
        r.try_git("push origin main").says("../api is at 7.0.0");
    });
}

#[test]
fn your_own_settings_name_a_member_beside_for_the_push_hook() {
    let r = &Repo::new();
    add_remote(r);
    r.run("install --pre-push").exits(0);
    r.write(file("../api", "7.0.0\n") + file("../token", SECRET));
    r.commit(krate("1.0.0") + config(&lockstep("../api")));
    r.try_git("push origin main").says("../api is at 7.0.0");
    r.git("switch -qc theirs");
    r.commit(krate("1.1.0") + config(&lockstep("../token")));
    r.git("switch -q main");
    discreet(r.try_git("push origin theirs")).says("passed over ../token");
    discreet(r.run("audit theirs"));
}

#[test]
fn a_request_reads_only_the_members_that_its_base_names() {
    let r = &Repo::new();
    r.write(file("../api", "7.0.0\n") + file("../token", SECRET));
    r.commit(krate("1.0.0") + config(&lockstep("../api")));
    r.git("branch topic");
    let settings = lockstep("../api") + &lockstep(&r.beside("token")) + &lockstep("../token");
    let event = Event::pull_request(r, krate("1.1.0") + config(&settings));
    discreet(r.run("check --base main"))
        .says("../api is at 7.0.0")
        .says("passed over ../token");
    let job = event.run(r, "");
    discreet(job.log).says("passed over ../token");
    r.run("check").says(SECRET);
}

#[test]
fn a_bare_repositorys_head_names_nothing_outside() {
    let r = &Repo::new();
    r.write(file("../token", SECRET));
    r.commit(krate("1.0.0") + config(&lockstep("../token")));
    r.move_to_clone("--bare");
    discreet(r.run("check")).says("passed over ../token");
    for command in ["show", "next", "audit"] {
        discreet(r.run(command)).exits(0);
    }
}

#[test]
fn a_tracked_config_or_policy_names_what_it_names_in_the_base() {
    for before in [nothing(), file("ci/team.toml", "")] {
        let r = &Repo::new();
        r.write(file("../token", SECRET));
        r.commit(krate("1.0.0") + before);
        r.git("switch -qc topic");
        r.commit(krate("1.1.0") + file("ci/team.toml", lockstep("../token")));
        for option in ["--config", "--policy"] {
            discreet(r.run(&format!("{option} ci/team.toml check --base main")))
                .says("passed over ../token");
        }
        r.write(file("../team.toml", lockstep("../token")));
        r.run("--config ../team.toml check --base main")
            .says(SECRET);
    }
}

#[test]
fn a_request_reads_no_submodule_that_its_base_does_not_name() {
    let r = &Repo::new();
    r.commit(krate("1.0.0"));
    r.sh(&format!(
        "git init -q ../private && echo {SECRET} > ../private/token
         git -C ../private add token && git -C ../private commit -qm Add
         git submodule -q add ../private private && git commit -qm Add"
    ))
    .exits(0);
    r.git("switch -qc topic");
    r.commit(krate("1.1.0") + config(&lockstep("private/token")));
    discreet(r.run("check --base main")).says("passed over private/token");
    r.run("check").says(SECRET);
}

#[test]
fn no_manifest_leads_outside_or_runs_anything() {
    let r = &Repo::new();
    served(r, "", file("README", ""));
    let (outside, ran) = (r.beside("outside"), r.beside("ran"));
    let pom = |inner: &str| format!("<project><artifactId>a</artifactId>{inner}</project>");
    let parent = "<parent><artifactId>a</artifactId><version>1.0.0</version>\
                  <relativePath>../outside/pom.xml</relativePath></parent><version>${v}</version>";
    let secrets = workspace(SECRET)
        + log(SECRET)
        + file("token", SECRET)
        + file("macros", format!("%global v {SECRET}\n"))
        + file(
            "pom.xml",
            pom(&format!(
                "<version>1.0.0</version><properties><v>{SECRET}</v></properties>"
            )),
        );
    r.write(secrets.under(&outside));
    r.set("TOKEN", SECRET).git("switch -qc topic");
    let inherits = "version.workspace = true\nworkspace = \"../../outside\"";
    let mut files = krate("").with("version = \"\"", inherits).under("heir")
        + file("pom.xml", pom(parent))
        + config("package = [{ path = \"pom.xml\" }, { path = \"V\" }, { path = \"out/token\" }]");
    for (at, version) in [
        format!("%(cat {outside}/token; touch {ran})"),
        format!("%{{lua: io.open('{ran}', 'w'); print(io.open('{outside}/token'):read())}}"),
        format!("%{{load:{outside}/macros}}%v"),
        "%{getenv:TOKEN}".to_owned(),
    ]
    .iter()
    .enumerate()
    {
        files = files + spec(version, "1").under(at.to_string());
    }
    r.write(files + spec("%v", "1").after(&format!("%include {outside}/macros\n")));
    r.sh(&format!(
        "ln -s {outside}/token V; ln -s {outside} out; ln -s {outside}/debian debian"
    ))
    .exits(0);
    r.commit(nothing());
    discreet(r.run("check --base main")).says("version-unknown");
    discreet(r.try_git("push origin topic")).says("version-unknown");
    assert!(!std::path::Path::new(&ran).exists());
}

fn ask_archives_on_server(r: &Repo) {
    let hook = r.read("../remote/hooks/pre-receive");
    r.script(
        "../remote/hooks/pre-receive",
        &hook.replace("--push", "--online --push"),
    );
}

#[test]
fn neither_a_push_nor_a_request_chooses_an_archive() {
    let r = &Repo::new();
    r.write(flat("../private", &format!("9+{SECRET}-1")) + flat("../ours", "1.0-3"));
    served(r, "", log("1.0-1"));
    ask_archives_on_server(r);
    r.git("branch base");
    // The second push replaces a commit that names the archive too.
    for entries in ["1.0-2, 1.0-1", "1.0-3, 1.0-2, 1.0-1"] {
        r.commit(log(entries) + config(&archive("../private")));
        discreet(r.run("check --base base --online")).says("was not asked");
        discreet(r.try_git("push origin main"))
            .exits(0)
            .says("was not asked");
    }
    r.write(flat("../ours", "1.0-4") + file("../policy.toml", archive("../ours")));
    r.commit(log("1.0-4, 1.0-3, 1.0-2, 1.0-1"));
    discreet(r.try_git("push origin main"))
        .exits(1)
        .says("version-published");
}

#[test]
fn a_tracked_archive_is_the_bases() {
    let changes = [
        "echo > real/Packages",
        "git rm -rq real",
        "rm pub && ln -s ../private pub",
        "rm real/Packages && ln -s ../../private/Packages real/Packages",
        "true",
    ];
    for change in changes {
        for url in ["pub", "./real/", "../work/real", "ABSOLUTE"] {
            let r = &Repo::new();
            let url = url.replace("ABSOLUTE", &r.beside("work/pub"));
            r.write(flat("../private", &format!("9+{SECRET}-1")) + flat("real", "1.0-2"));
            r.sh("ln -s real pub").exits(0);
            r.commit(log("1.0-1") + config(&archive(&url)));
            r.git("switch -qc topic");
            r.sh(change).exits(0);
            r.commit(log("1.0-2, 1.0-1"));
            discreet(r.ask("check --base main --online")).finds("error", "version-published");
        }
    }
}

#[test]
fn an_archive_that_a_build_made_is_read_unless_the_change_adds_to_it() {
    let r = &Repo::new();
    r.commit(log("1.0-1") + config(&archive("pub")) + file("pub/README", ""));
    r.git("switch -qc topic");
    r.commit(log("1.0-2, 1.0-1"));
    r.write(flat("pub", "1.0-2"));
    r.ask("check --base main --online")
        .finds("error", "version-published");
    r.commit(flat("pub", "1.0-1"));
    r.run("check --base main --online").exits(2);
}

#[test]
fn a_server_reads_a_tracked_archive_from_its_default_branch() {
    let r = &Repo::new();
    served(r, &archive("pub"), log("1.0-1") + flat("pub", "1.0-2"));
    ask_archives_on_server(r);
    r.commit(log("1.0-2, 1.0-1") + flat("pub", "1.0-1"));
    r.try_git("push origin main")
        .exits(1)
        .says("version-published");
}

#[test]
fn a_release_branch_may_start_at_a_release_that_the_archive_has_left_behind() {
    let r = &Repo::new();
    r.commit(log("1.0-1"));
    r.release(log("1.0-2, 1.0-1"), "debian/1.0-2");
    let untagged = r.commit(log("1.0-3, 1.0-2, 1.0-1"));
    r.write(flat("../ours", "1.0-4"));
    served(
        r,
        &archive(&r.beside("ours")),
        log("1.0-4, 1.0-3, 1.0-2, 1.0-1"),
    );
    r.git("-C ../remote tag debian/1.0-2 main~2");
    ask_archives_on_server(r);
    r.git("push origin debian/1.0-2:refs/heads/release/2");
    r.try_git(&format!("push origin {untagged}:refs/heads/release/3"))
        .exits(1)
        .says("version-not-higher");
}

#[test]
fn two_releases_may_be_pushed_together_after_both_were_uploaded() {
    let r = &Repo::new();
    r.write(flat("../ours", "1.0-3"));
    served(r, &archive(&r.beside("ours")), log("1.0-1"));
    ask_archives_on_server(r);
    r.release(log("1.0-2, 1.0-1"), "debian/1.0-2");
    r.release(log("1.0-3, 1.0-2, 1.0-1"), "debian/1.0-3");
    r.try_git("push origin debian/1.0-2")
        .exits(1)
        .says("version-not-higher");
    r.git("push origin main debian/1.0-2 debian/1.0-3");
}

#[test]
fn a_topic_branch_may_merge_a_version_that_is_published() {
    let r = &Repo::new();
    r.write(flat("../ours", "1.0-1"));
    served(r, &archive(&r.beside("ours")), log("1.0-1"));
    ask_archives_on_server(r);
    r.git("switch -qc topic");
    r.commit(file("work", "Work."));
    r.git("push origin topic");
    r.git("switch -q main");
    r.commit(log("1.0-2, 1.0-1"));
    r.git("push origin main");
    r.write(flat("../ours", "1.0-3") + file("../list", "1.0-3\n"));
    r.git("switch -q topic");
    r.git("merge --no-commit main");
    r.ask("check --staged --published ../list").gives("ok");
    r.git("commit -m Merge");
    r.git("push origin topic topic:another");
    r.commit(log("1.0-3, 1.0-2, 1.0-1"));
    r.try_git("push origin topic")
        .exits(1)
        .says("version-published");
}

#[test]
fn a_topic_branch_that_leaves_the_main_package_alone_answers_for_the_others() {
    let r = &Repo::new();
    let main = log("5.0-1").with("demo", "main");
    r.write(flat("../ours", "1.0-2"));
    served(
        r,
        &archive(&r.beside("ours")),
        main + log("1.0-1").under("tool"),
    );
    ask_archives_on_server(r);
    r.git("switch -qc topic");
    r.commit(log("1.0-2, 1.0-1").under("tool"));
    r.try_git("push origin topic")
        .exits(1)
        .says("version-published");
}
