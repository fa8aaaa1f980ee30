//! The manual says what the binary does. `UPDATE_DOCS=1 cargo test docs` rewrites what is generated.

use std::path::PathBuf;

use serde_json::Value;

use crate::support::*;

const CHINESE: &str = ".zh-CN.md";

#[track_caller]
fn assert_current(path: &str, wanted: &str) {
    let full = format!("{PROJECT}/{path}");
    let written = std::fs::read_to_string(&full).unwrap_or_default();
    if std::env::var_os("UPDATE_DOCS").is_some() && written != wanted {
        return std::fs::write(full, wanted).unwrap();
    }
    let diff = similar::TextDiff::from_lines(written.as_str(), wanted)
        .unified_diff()
        .to_string();
    assert!(
        written == wanted,
        "{path} is out of date; if the change is right, run `UPDATE_DOCS=1 cargo test docs`\n{diff}"
    );
}

fn files_in(folder: &str, ending: &str) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(format!("{PROJECT}/{folder}"))
        .into_iter()
        .map(|entry| entry.unwrap().path().to_owned());
    entries
        .filter(|path| path.to_string_lossy().ends_with(ending))
        .collect()
}

/// Each page's path from the project's root, and its text.
fn pages() -> Vec<(String, String)> {
    let paths = files_in("docs", ".md")
        .into_iter()
        .chain(["README.md", "README.zh-CN.md"].map(|name| PathBuf::from(PROJECT).join(name)));
    paths
        .map(|path| {
            (
                path.strip_prefix(PROJECT).unwrap().display().to_string(),
                std::fs::read_to_string(&path).unwrap(),
            )
        })
        .collect()
}

fn rules() -> Vec<Value> {
    Repo::new()
        .ask("explain")
        .json()
        .as_array()
        .unwrap()
        .clone()
}

#[test]
fn each_rules_bad_example_trips_it_and_its_good_one_is_clean() {
    for rule in rules() {
        let (r, name) = (Repo::new(), rule["name"].as_str().unwrap());
        let [setup, bad, good] =
            ["setup", "bad", "good"].map(|part| rule["example"][part].as_str().unwrap());
        r.sh(&format!("git init -q\n{setup}")).exits(0);
        r.sh(bad).says(&format!("[{name}]"));
        let clean = r.sh(good).exits(0);
        assert!(!clean.out.contains("warning["), "{name}: {}", clean.out);
        r.run(&format!("explain {name}"))
            .exits(0)
            .says(bad.lines().last().unwrap());
    }
}

#[test]
fn every_declared_rule_is_in_the_list() {
    let sources = files_in("src", ".rs")
        .into_iter()
        .map(|path| std::fs::read_to_string(path).unwrap());
    let mut names: Vec<_> = rules()
        .iter()
        .map(|rule| rule["name"].to_string())
        .collect();
    names.sort();
    names.dedup();
    assert_eq!(
        sources
            .map(|source| source.matches(": Rule = Rule {").count())
            .sum::<usize>(),
        names.len()
    );
}

#[test]
fn generated_pages_are_current() {
    let r = Repo::new();
    let mut page = "# Rules\n\nGenerated from the rules' declarations. `verlint explain RULE` adds advice and an example. The level is \
                    the\nhighest that a rule reports; many give a warning in milder cases.\n\n\
                    | Rule | Level | What must hold | Otherwise |\n|---|---|---|---|\n"
        .to_owned();
    for rule in rules() {
        let [name, level, summary, harm] =
            ["name", "level", "summary", "harm"].map(|field| rule[field].as_str().unwrap());
        page += &format!("| `{name}` | {level} | {summary} | {harm} |\n");
    }
    assert_current("docs/rules.md", &page);
    assert_current("docs/verlint.schema.json", &r.run("schema").exits(0).out);

    let help = r.run("-h").out;
    let mut page = format!(
        "# Commands\n\nGenerated from `verlint -h`. `--help` also describes each value.\n\n```text\n{help}```\n"
    );
    let commands = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next());
    for command in commands.filter(|command| *command != "help") {
        let help = r.run(&format!("{command} -h")).exits(0).out;
        let own = help.split("\nGlobal options:").next().unwrap();
        if own.lines().count() > 7 {
            page += &format!("\n## {command}\n\n```text\n{own}```\n");
        }
    }
    assert_current("docs/commands.md", &page);
}

/// Runs the `$` lines of `console` blocks, and `<!-- run: … -->` comments, in one repository a page.
/// `<!-- entry: VERSION [TARGET] -->` puts an entry on top of the changelog.
#[test]
fn the_examples_print_what_the_pages_show() {
    for (path, page) in pages() {
        let (r, mut rerun, mut in_block) = (Repo::new(), String::new(), false);
        r.git("status");
        if path.ends_with(CHINESE) {
            r.set("LANG", "zh_CN.UTF-8");
        }
        for line in page.lines() {
            let comment = |kind: &str| {
                line.strip_prefix(&format!("<!-- {kind}: "))?
                    .strip_suffix(" -->")
            };
            in_block = line == "```console" || in_block && line != "```";
            if !in_block || line.starts_with("$ ") || line.starts_with("```") {
                rerun += &format!("{line}\n");
            }
            if let Some(command) = line.strip_prefix("$ ").filter(|_| in_block) {
                let printed = r.sh(&format!("exec 2>&1; {command}")).out;
                rerun += &printed.replace(&format!("{}/", r.dir().display()), "");
            } else if let Some(script) = comment("run") {
                r.sh(script).exits(0);
            } else if let Some(entry) = comment("entry") {
                r.write(
                    log(entry).then(
                        &std::fs::read_to_string(r.dir().join(CHANGELOG)).unwrap_or_default(),
                    ),
                );
            }
        }
        assert_current(&path, &rerun);
    }
}

#[test]
fn a_translated_page_has_each_example_of_the_english_one() {
    let translations = files_in("docs", CHINESE);
    assert!(!translations.is_empty());
    for path in translations {
        let own = std::fs::read_to_string(&path).unwrap();
        let english = path.to_str().unwrap().replace(CHINESE, ".md");
        let english = std::fs::read_to_string(english).unwrap();
        for command in english.lines().filter(|line| line.starts_with("$ verlint")) {
            assert!(
                own.lines().any(|line| line == command),
                "{path:?} lacks {command}"
            );
        }
    }
}

#[test]
fn settings_in_the_pages_are_valid_and_links_lead_somewhere() {
    let (r, mut settings) = (Repo::new(), 0);
    for (path, page) in pages() {
        for block in page.split("```toml\n").skip(1) {
            r.write(config(block.split("```").next().unwrap()));
            r.run("show").exits(0);
            settings += 1;
        }
        for link in page
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|link| !link.contains(':'))
        {
            assert!(
                PathBuf::from(PROJECT)
                    .join(&path)
                    .parent()
                    .unwrap()
                    .join(link)
                    .exists(),
                "{path}: {link}"
            );
        }
    }
    assert!(settings > 0);
}

#[test]
fn the_gitlab_recipe_judges_a_merge_request_a_push_and_a_tag() {
    let page = std::fs::read_to_string(format!("{PROJECT}/docs/ci.md")).unwrap();
    let recipe = page
        .split("```yaml\n")
        .find(|block| block.starts_with("verlint:"))
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let recipe = yaml_rust2::YamlLoader::load_from_str(recipe)
        .unwrap()
        .remove(0);
    let r = Repo::new();
    let before = r.commit(krate("1.2.0"));
    r.git("switch -qc topic");
    r.commit(krate("1.1.0"));
    r.git("tag v1.1.1");
    r.move_to_clone("");
    for (name, value) in [
        ("CI_MERGE_REQUEST_TARGET_BRANCH_NAME", "main"),
        ("CI_COMMIT_BEFORE_SHA", &before),
        ("CI_COMMIT_TAG", "v1.1.1"),
    ] {
        r.set(name, value)
            .sh(recipe["verlint"]["script"][0].as_str().unwrap())
            .exits(1);
        assert!(r.unset(name).read("code-quality.json").contains("critical"));
    }
}
