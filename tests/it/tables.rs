//! The rows of the tables in `tests/cases`.

use std::collections::HashMap;

use crate::support::*;

fn rows(name: &str) -> Vec<HashMap<String, String>> {
    let table = std::fs::read_to_string(format!("{PROJECT}/tests/cases/{name}.tsv")).unwrap();
    let mut lines = table.lines().map(|line| line.split('\t').map(String::from));
    let heading: Vec<_> = lines.next().unwrap().collect();
    let rows: Vec<_> = lines
        .map(|cells| heading.iter().cloned().zip(cells).collect())
        .collect();
    assert!(!rows.is_empty());
    rows
}

#[test]
fn verify() {
    let r = Repo::new();
    for row in rows("verify") {
        let previous = if row["previous"].is_empty() {
            ""
        } else {
            "--previous"
        };
        let judge = |version: &str| {
            r.ask(&format!(
                "verify --scheme {} {previous} {} {} {version}",
                row["scheme"], row["previous"], row["options"]
            ))
        };
        let mut outcome = judge(&row["new"]).gives(&row["verdict"]);
        assert!(
            outcome.json()["findings"].as_array().unwrap().len() <= 1,
            "one mistake gives one finding"
        );
        if !row["suggestion"].is_empty() {
            outcome = outcome.suggests(&row["suggestion"]);
        }
        for suggestion in outcome.suggestions() {
            judge(&suggestion).gives("pass");
        }
    }
}

#[test]
fn next() {
    let r = Repo::new();
    for row in rows("next") {
        r.run(&format!(
            "next --scheme {} --from {} --for {} {}",
            row["scheme"], row["from"], row["for"], row["options"]
        ))
        .prints(&row["expected"]);
    }
}

#[test]
fn map() {
    let r = Repo::new();
    for row in rows("map") {
        r.run(&format!(
            "map --scheme {} {} {}",
            row["scheme"], row["options"], row["upstream"]
        ))
        .prints(&row["expected"]);
    }
}

#[test]
fn specs() {
    let r = Repo::new();
    for row in rows("specs") {
        r.write(file(
            "demo.spec",
            std::fs::read(format!("{PROJECT}/tests/cases/specs/{}", row["file"])).unwrap(),
        ));
        assert_eq!(
            r.ask("show").packages("version"),
            [row["expected"].replace("unknown", "null")],
            "{}",
            row["file"]
        );
    }
}
