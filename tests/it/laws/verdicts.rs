//! A verdict follows from the facts alone.

use serde_json::Value;

use crate::support::world::{World, worlds};
use crate::support::*;

/// Each finding's level, rule and suggestions.
fn verdict(outcome: &Outcome) -> Vec<[Value; 3]> {
    let report = outcome.json();
    let findings = report["findings"].as_array().unwrap().iter();
    findings
        .map(|finding| ["level", "rule", "suggestions"].map(|field| finding[field].clone()))
        .collect()
}

/// In the hook, against a base, and in an audit.
fn verdicts(world: &World, r: &Repo) -> [Vec<[Value; 3]>; 3] {
    let hook = r.staged(world.attempted());
    r.commit(nothing());
    [hook, r.ask("check --base base"), r.ask("audit base..")].map(|outcome| verdict(&outcome))
}

#[test]
fn no_clock_no_other_tags_and_no_packing_change_a_verdict() {
    let mut refused = 0;
    for world in worlds(2) {
        let (plain, odd) = (Repo::new(), Repo::new());
        world.build(&plain);
        odd.tick.set(-3600);
        world.build(&odd);
        // Higher than any version of the package, and on a line of their own.
        odd.sh("for n in $(seq 70); do git tag v9.$n.0 $(git commit-tree -m $n $(git mktree </dev/null)); done")
            .exits(0);
        odd.git("gc -q");
        let expected = verdicts(&world, &plain);
        assert_eq!(verdicts(&world, &odd), expected);
        refused += usize::from(expected[0].iter().any(|[level, ..]| level == "error"));
    }
    assert!(refused >= 8, "{refused}");
}

#[test]
fn a_rule_that_is_off_changes_no_other_rules_verdict() {
    let rules = Repo::new().ask("explain").json();
    let names = rules.as_array().unwrap().iter().map(|rule| &rule["name"]);
    let mut compared = 0;
    for world in worlds(2) {
        let r = Repo::new();
        world.build(&r);
        for [level, rule, _] in verdict(&r.staged(world.attempted())) {
            let others = names.clone().filter(|name| **name != rule);
            let off: String = others.map(|name| format!("{name} = \"off\"\n")).collect();
            let alone = verdict(&r.staged(world.line.settings(&format!("[rules]\n{off}"))));
            assert_eq!(alone[0][..2], [level, rule]);
            compared += 1;
        }
    }
    assert!(compared >= 15, "{compared}");
}

#[test]
fn a_second_fix_changes_nothing_and_neither_does_one_without_a_finding() {
    let (mut fixed, mut clean) = (0, 0);
    for world in worlds(3) {
        let r = Repo::new();
        world.build(&r);
        let tree = || r.git("write-tree") + &r.git("diff");
        let found = verdict(&r.staged(world.attempted()));
        let before = tree();
        r.run("check --staged --fix");
        let once = tree();
        r.run("check --staged --fix");
        assert_eq!(tree(), once);
        assert!(!found.is_empty() || once == before);
        fixed += usize::from(once != before);
        clean += usize::from(found.is_empty());
    }
    assert!(fixed >= 5 && clean >= 5, "{fixed} fixed, {clean} clean");
}

#[test]
fn git2_and_the_git_program_give_the_same_answers() {
    for world in worlds(1) {
        let r = Repo::new();
        world.build(&r);
        let compare = |command: &str| {
            let [git2, program] = ["git2", "program"].map(|backend| {
                let outcome = r.set("VERLINT_GIT", backend).ask(command);
                (outcome.code, outcome.out, outcome.err)
            });
            assert_eq!(git2, program, "{command}");
        };
        ["next", "ci-version", "show"].into_iter().for_each(compare);
        r.stage(world.attempted());
        ["check --staged", "check"].into_iter().for_each(compare);
        r.commit(nothing());
        ["check --base base", "check --release", "audit"]
            .into_iter()
            .for_each(compare);
    }
}
