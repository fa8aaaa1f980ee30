//! The rows of `status`. A person sees trouble first, and a program the order of the paths.

use serde_json::json;

use super::{human, json, markdown};
use crate::model::status::{Row, State};
use crate::words::say;

pub fn json(rows: &[Row]) -> String {
    json::print(&json!({ "format": 1, "packages": rows }))
}

fn cells(row: &Row) -> Vec<String> {
    let state = match row.state {
        State::Unreadable => say!("state-unreadable"),
        State::Error => say!("state-error"),
        State::Changed => say!("state-changed"),
        State::Ready => say!("state-ready"),
        State::Released => say!("state-released"),
    };
    let cells = [
        Some(row.repository.clone()).filter(|repository| repository != "."),
        Some(row.name.clone()),
        row.version.clone(),
        row.released.clone(),
        row.commits.map(|count| count.to_string()),
        Some(state.to_string()),
        row.next.clone(),
        row.published.clone(),
        row.rule.clone().or(row.message.clone()),
    ];
    cells.into_iter().map(Option::unwrap_or_default).collect()
}

/// The heading and the rows, without the columns that no row fills.
fn table(rows: &[Row]) -> Vec<Vec<String>> {
    let heading = [
        say!("column-repository"),
        say!("column-package"),
        say!("column-version"),
        say!("column-released"),
        say!("column-commits"),
        say!("column-state"),
        say!("column-next"),
        say!("column-published"),
        say!("column-wrong"),
    ];
    let mut rows = Vec::from_iter(rows);
    rows.sort_by_key(|row| row.state);
    let rows = Vec::from_iter(rows.into_iter().map(cells));
    let filled =
        Vec::from_iter((0..heading.len()).filter(|at| rows.iter().any(|row| !row[*at].is_empty())));
    let all = [heading.map(|cell| cell.to_string()).to_vec()]
        .into_iter()
        .chain(rows);
    all.map(|row| filled.iter().map(|at| row[*at].clone()).collect())
        .collect()
}

pub fn human(rows: &[Row]) -> String {
    if rows.is_empty() {
        return format!("{}\n", say!("no-package-here"));
    }
    let mut table = table(rows);
    table[0] = table[0].iter().map(|cell| cell.to_uppercase()).collect();
    for cell in table.iter_mut().flatten().filter(|cell| cell.is_empty()) {
        cell.push('-');
    }
    human::table(&table)
}

pub fn markdown(rows: &[Row]) -> String {
    if rows.is_empty() {
        return human(rows);
    }
    let table = table(rows);
    let mut text = format!(
        "## verlint\n\n| {} |\n{}|\n",
        table[0].join(" | "),
        "|---".repeat(table[0].len())
    );
    for row in &table[1..] {
        text += &format!(
            "| {} |\n",
            Vec::from_iter(row.iter().map(|cell| markdown::code(cell))).join(" | ")
        );
    }
    text
}
