//! The small commands, and what people type.

use crate::support::*;

#[test]
fn compare_and_sort() {
    let r = Repo::new();
    r.run("compare --scheme debian 1.0~rc1 lt 1.0").exits(0);
    r.run("compare --scheme fedora 1.0^1 gt 1.0.1").exits(1);
    r.run("compare --scheme semver 1.0.0+a eq v1.0.0+b")
        .exits(0);
    r.run("compare --scheme debian 1:1.0-1 2.0-1")
        .prints("1:1.0-1 > 2.0-1 (the epoch decides)");
    r.run("compare --scheme debian 1 below 2")
        .exits(2)
        .says("no operator");
    r.feed(
        BINARY,
        &["sort", "--scheme", "fedora"],
        "1.0.1\r\n1.0^1\n\n1.0\n1.0~rc1",
    )
    .prints("1.0~rc1\n1.0\n1.0^1\n1.0.1");
    r.feed(BINARY, &["sort", "--scheme", "semver"], "1.0.0\n1.2\n")
        .exits(2)
        .says("line 2");
}

#[test]
fn what_people_type() {
    let r = Repo::new();
    for target in [
        "Jammy",
        "22.04",
        " jammy ",
        "22.04.3",
        "ＪＡＭＭＹ-proposed",
        "22.04 LTS",
    ] {
        r.run_with(&[
            "next",
            "--scheme",
            "Ubuntu",
            "--from",
            " v2.0-2\u{A0}",
            "--shared",
            "--target",
            target,
        ])
        .prints("2.0-2ubuntu0.22.04.1");
    }
    r.run_with(&[
        "verify",
        "--scheme",
        "semver",
        "--previous",
        "v1.2.3",
        "1.2.4 ",
    ])
    .exits(0);
    r.run(&format!(
        "next --scheme deepin --from 1.0-1deepin{}",
        "9".repeat(30)
    ))
    .prints(&format!("1.0-1deepin1{}", "0".repeat(30)));
}

#[test]
fn a_request_with_no_answer_names_the_nearest() {
    let r = Repo::new();
    for (arguments, nearest) in [
        ("semver --from 1.0.0 --for nmu", "--for patch"),
        ("semver --from 1.0.0 --for release", "--for patch"),
        (
            "debian --from 2.0-1 --for upstream --to 1.0",
            "2.0+really1.0-1",
        ),
        ("debian --from 2.0-1 --for stable", "--target"),
        ("fedora --from 2.0-1 --for upstream --to 1.9", "1:1.9-1"),
        ("deepin --from 2.0-1 --for backport", "--for stable"),
        ("ubuntu --from 2.0-1 --for merge", "--to"),
        (
            "ruyi --from 2.0.0 --for upstream --to 1.0 --date 2024-01-01",
            "2.0.1-ruyi.20240101",
        ),
    ] {
        assert_eq!(
            r.run(&format!("next --scheme {arguments}"))
                .exits(2)
                .says(nearest)
                .out,
            ""
        );
    }
}

#[test]
fn next_reads_the_repository() {
    both(|r| {
        r.commit(log("2.0-2ubuntu2 jammy"));
        r.run("next").prints("2.0-2ubuntu2.1");
        r.run("next --target devel").prints("2.0-2ubuntu3");
        r.commit(log("2.0-2ubuntu3 UNRELEASED, 2.0-2ubuntu2 jammy"));
        r.run("next").prints("2.0-2ubuntu3");
        r.run("next --target jammy").prints("2.0-2ubuntu2.1");
    });
}

#[test]
fn explain_takes_a_version_apart_and_leaves_nothing_out() {
    let r = Repo::new();
    for (version, words) in [
        ("2.0-2ubuntu0.22.04.1", "jammy"),
        ("3.1-1ubuntu2~24.04.1", "a backport to Ubuntu 24.04"),
        ("1:2.0+really1.9-2.1+deb12u1", "bookworm"),
        (
            "1.0-1deepin1.1+dp23u1+u012+rb2",
            "security update 1 for deepin 23",
        ),
        ("1.0~rc1^20240105gabc1234-3.fc44.1", "older branch"),
        ("6.1.0-ruyi.20231207+g03813c9fe8", "2023-12-07"),
        ("1.2.3-rc.1", "prerelease"),
    ] {
        let json = r.ask(&format!("explain {version}")).says(words).json();
        assert_eq!(
            json["parts"]
                .as_array()
                .unwrap()
                .iter()
                .map(|part| part["part"].as_str().unwrap())
                .collect::<String>(),
            version
        );
    }
    r.run("explain version-not-hihger")
        .exits(2)
        .says("version-not-higher");
}

#[test]
fn completions_and_the_manual_cover_the_commands() {
    let r = Repo::new();
    r.sh("verlint completions bash > c.bash; . c.bash; complete -p verlint; grep -c upgrade-path c.bash").exits(0);
    r.run("man")
        .says(".SH \"VERLINT CI-VERSION\"")
        .says("\\-\\-rebuild");
}
