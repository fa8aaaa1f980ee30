use crate::support::*;

#[test]
fn each_finding_names_its_commit() {
    both(|r| {
        r.commit(krate("1.2.0"));
        r.work(2, "notes");
        let bad = r.commit(krate("1.1.0"));
        r.commit(krate("1.3.0"));
        let outcome = r.ask("audit").at("Cargo.toml", 3);
        assert_eq!(
            (
                &outcome.findings("error")[0]["commit"],
                &outcome.json()["commits"]
            ),
            (&bad.as_str().into(), &5.into())
        );
        assert_eq!(
            r.ask(&format!("audit {bad}..HEAD")).gives("ok").json()["commits"],
            1
        );
        r.run("audit")
            .says("version-not-higher  1")
            .says("Checked 5 commits, 3 with a change to a package: 1 error");
        r.run("audit --format markdown")
            .says("### Timeline")
            .says("| `demo` | `1.1.0` | `1.3.0` |");
        r.commit(config("[rules]\nversion-not-higher = \"off\""));
        r.ask("audit").gives("ok");
    });
}

#[test]
fn a_tag_from_after_the_step_back_is_no_evidence_of_shipping() {
    both(|r| {
        for version in ["0.1.0", "0.0.1", "0.1.0"] {
            r.commit(krate(version));
        }
        r.git("tag v0.1.0");
        r.ask("audit").gives("warning");
    });
}

#[test]
fn a_history_that_is_shared_among_cores_is_reported_newest_first() {
    both(|r| {
        let mut bad = Vec::new();
        for minor in 1..=5 {
            r.commit(krate(&format!("1.{minor}.1")));
            r.git(&format!("tag v1.{minor}.1"));
            r.long_work(100);
            bad.insert(0, r.commit(krate(&format!("1.{minor}.0"))));
        }
        let outcome = r.ask("audit").gives("error");
        let commits: Vec<_> = outcome
            .findings("error")
            .iter()
            .map(|error| error["commit"].clone())
            .collect();
        assert_eq!(commits, bad);
        assert_eq!(
            (outcome.packages("version"), &outcome.json()["commits"]),
            (vec!["1.5.0".into()], &510.into())
        );
        r.sh("for age in 2 410; do id=$(git rev-parse HEAD~$((age + 99)):Cargo.toml); rm -f .git/objects/${id:0:2}/${id:2}; done")
            .exits(0);
        r.run("audit")
            .exits(2)
            .says(&format!("in commit {}", &bad[0][..7]));
    });
}

#[test]
fn a_merge_is_one_change() {
    both(|r| {
        r.commit(krate("1.2.0"));
        r.git("switch -qc topic");
        r.commit(krate("1.1.0"));
        r.commit(krate("1.3.0"));
        r.sh("git switch -q main && git merge -q --no-ff topic")
            .exits(0);
        assert_eq!(r.ask("audit").gives("ok").json()["commits"], 2);
        assert_eq!(r.ask("audit topic..main").json()["commits"], 1);
    });
}

#[test]
fn a_shallow_history_is_said() {
    both(|r| {
        r.commit(krate("1.2.0"));
        r.work(3, "notes");
        r.move_to_clone("--depth 2");
        r.run("audit").says("shallow");
    });
}
