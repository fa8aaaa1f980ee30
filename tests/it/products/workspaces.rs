//! Maven's modules and npm's workspaces, as their own tools have them.

use super::{named, pom, project, strictly};
use crate::support::*;

#[test]
fn poms_are_ordered_as_maven_orders_them() {
    const JAR: &str = "/usr/share/maven/lib/*";
    if !have("mvn") {
        return;
    }
    let r = Repo::new();
    let pattern =
        r"[01](\.[019]){0,2}([.-]?(0|1|10|a|b|M|alpha|RC|cr|SNAPSHOT|Final|GA|sp|jre)){0,3}";
    let versions = seeded(pattern, 240);
    let order = "org.apache.maven.artifact.versioning.ComparableVersion";
    let mut arguments = vec!["-cp", JAR, order];
    arguments.extend(versions.iter().map(String::as_str));
    let answers = r.feed("java", &arguments, "").exits(0).out;
    let comparisons = Vec::from_iter(answers.lines().filter(|line| line.starts_with(' ')));
    assert_eq!(comparisons.len(), versions.len() - 1);
    for comparison in comparisons {
        let asked = comparison
            .trim()
            .replace('<', "lt")
            .replace("==", "eq")
            .replace('>', "gt");
        r.run(&format!("compare --scheme maven {asked}")).exits(0);
    }
}

#[test]
fn a_pom_needs_no_setting_and_keeps_its_form() {
    for (old, options, new) in [
        ("3.0.0-M9", "", "3.0.0-M10"),
        ("3.0.0-M9", "--for release", "3.0.0"),
        ("1.0", "", "1.1"),
        ("1.0", "--for snapshot", "1.1-SNAPSHOT"),
        ("1.1-SNAPSHOT", "--to rc", "1.1-rc.1"),
        ("5.3.2.RELEASE", "--for minor", "5.4.0.RELEASE"),
        ("33.0-jre", "--for major", "34.0-jre"),
        ("1.0.0-sp1", "", "1.0.1"),
    ] {
        let r = Repo::new();
        r.commit(pom(old));
        r.run(&format!("bump {options}")).prints(new);
        r.staged(nothing()).gives("ok");
    }
    let r = Repo::new();
    r.release(pom("3.0.0-M10"), "v3.0.0-M10");
    r.staged(pom("3.0.0-M9"))
        .finds("error", "version-not-higher");
}

#[test]
fn a_poms_builds_are_snapshots() {
    let r = Repo::new();
    r.release(pom("1.2.3"), "v1.2.3");
    r.run("ci-version").prints("1.2.3");
    r.work(2, "notes");
    r.run("ci-version").prints("1.2.4-SNAPSHOT");
    r.commit(pom("1.3.0-SNAPSHOT"));
    r.run("ci-version").prints("1.3.0-SNAPSHOT");
}

fn needs(group: &str, artifact: &str, version: &str) -> String {
    format!(
        "<dependencies><dependency><groupId>{group}</groupId><artifactId>{artifact}</artifactId>\
         <version>{version}</version></dependency></dependencies>"
    )
}

fn root(version: &str, more: &str) -> Files {
    project(&format!(
        "<artifactId>root</artifactId><version>{version}</version><packaging>pom</packaging>\
         <modules><module>a</module></modules>{more}"
    ))
}

fn child(parent: &str) -> Files {
    let parent = format!(
        "<parent><groupId>org.example</groupId><artifactId>root</artifactId><version>{parent}</version></parent>"
    );
    project(&format!("{parent}<artifactId>a</artifactId>")).under("a")
}

#[test]
fn a_module_that_is_left_behind_is_an_error_until_the_release() {
    let r = Repo::new();
    r.release(root("1.0.0", "") + child("1.0.0"), "v1.0.0");
    r.staged(root("1.1.0", ""))
        .finds("error", "requirement-unmet");
    r.commit(nothing());
    r.ask("check --release").finds("error", "requirement-unmet");
    r.write(child("1.1.0"));
    r.ask("check --release").gives("ok");
}

#[test]
fn a_fix_moves_the_modules_that_still_have_the_committed_version() {
    for (typed, fixed) in [("1.1.0", "1.1.0"), ("1.0.2", "1.0.4")] {
        let r = Repo::new();
        r.release(root("1.0.3", "") + child("1.0.3"), "v1.0.3");
        r.write(root(typed, ""));
        r.run("check --fix").exits(0);
        assert_eq!(r.read("a/pom.xml"), child(fixed).text());
    }
}

#[test]
fn a_bom_with_its_own_revision_follows_and_maven_finds_it() {
    let revision = "<properties><revision>1.0.0</revision></properties>";
    let import = needs("${project.groupId}", "a", "${project.version}").replace(
        "</version>",
        "</version><type>pom</type><scope>import</scope>",
    );
    let bom = project(&format!(
        "<artifactId>a</artifactId><version>${{revision}}</version><packaging>pom</packaging>{revision}"
    ));
    let r = Repo::new();
    r.commit(
        root(
            "${revision}",
            &format!("{revision}<dependencyManagement>{import}</dependencyManagement>"),
        ) + bom.under("a"),
    );
    r.run("bump --for minor").prints("1.1.0");
    assert!(r.read("a/pom.xml").contains("<revision>1.1.0<"));
    if have("mvn") {
        r.sh("mvn -o -q validate").exits(0);
    }
}

#[test]
fn a_strangers_artifact_keeps_its_version() {
    let other = needs("${zxing.group}", "root", "3.5.0");
    let r = Repo::new();
    r.commit(root(
        "3.5.0",
        &format!("<properties><zxing.group>com.google.zxing</zxing.group></properties>{other}"),
    ));
    r.run("bump").prints("3.5.1");
    assert!(r.read("pom.xml").contains(&other));

    let both = needs("org.example", "a", "${both}") + &needs("org.other", "b", "${both}");
    let r = Repo::new();
    r.commit(
        root(
            "1.0",
            &format!("<properties><both>1.0</both></properties>{both}"),
        ) + child("1.0"),
    );
    r.run("bump").exits(2).says("a property of its own");
}

#[test]
fn options_and_default_profiles_are_read_as_maven_reads_them() {
    let profile = "<profiles><profile><activation><activeByDefault>true</activeByDefault></activation>\
                   <properties><revision>2.0</revision></properties></profile></profiles>";
    let r = Repo::new();
    r.commit(root(
        "${revision}",
        &format!("{profile}<properties><revision>1.0</revision></properties>"),
    ));
    r.run("next").prints("2.1");
    r.commit(file(".mvn/maven.config", "--define\nrevision=3.0\n"));
    r.run("next").prints("3.1");
}

#[test]
fn the_release_of_a_snapshot_is_as_big_as_its_commits_ask() {
    let r = Repo::new();
    r.release(
        pom("1.0.0") + config("conventional-commits = true"),
        "v1.0.0",
    );
    r.commit(pom("1.0.1-SNAPSHOT"));
    r.commit_as(file("A.java", ""), "feat: a thing");
    r.run("bump --for release").prints("1.1.0");
}

fn member(name: &str, version: &str, dependencies: &str) -> Files {
    let text = format!(
        "{{\"name\": \"{name}\", \"version\": \"{version}\", \"dependencies\": {{{dependencies}}}}}\n"
    );
    file(&format!("p/{name}/package.json"), text)
}

fn monorepo(range: &str) -> Files {
    file(
        "package.json",
        r#"{"name": "root", "private": true, "workspaces": ["p/*"]}"#,
    ) + member("a", "1.2.3", "")
        + member("b", "1.0.0", &format!("\"a\": \"{range}\""))
}

#[test]
fn a_siblings_range_and_the_lock_file_follow_so_that_npm_installs() {
    if !have("npm") {
        return;
    }
    let r = Repo::new();
    r.write(monorepo("~1.2.3"));
    r.sh("npm install --offline --package-lock-only").exits(0);
    r.commit(nothing());
    r.run("bump --package a --for minor").prints("1.3.0");
    let written = r.read("package-lock.json");
    r.sh("npm ci --offline --dry-run && npm install --offline --package-lock-only")
        .exits(0);
    assert_eq!(r.read("package-lock.json"), written);
    r.git("checkout -q package-lock.json");
    r.staged(nothing()).finds("warning", "stale-lock-file");
}

#[test]
fn npm_links_a_member_into_the_root_whatever_its_range() {
    if !have("npm") {
        return;
    }
    let r = Repo::new();
    r.write(monorepo("*").with(
        "\"private\"",
        "\"devDependencies\": {\"a\": \"^0.9.0\"}, \"private\"",
    ));
    r.sh("npm install --offline --package-lock-only && npm ci --offline --dry-run")
        .exits(0);
    r.commit(nothing());
    r.ask("check").gives("ok");
    r.run("bump --package a").prints("1.2.4");
}

#[test]
fn a_range_follows_only_where_it_was_for_the_sibling() {
    for (range, followed) in [
        ("workspace:^1.2.3", "workspace:^2.0.0"),
        (">=1.0.0 <1.3.0", ">=1.0.0 <2.1.0"),
        ("^0.9.0 || ^1.0.0", "^0.9.0 || ^1.0.0 || ^2.0.0"),
        ("workspace:*", "workspace:*"),
        ("^0.9.0", "^0.9.0"),
    ] {
        let r = Repo::new();
        r.commit(monorepo(range) + file("yarn.lock", ""));
        let bumped = r.run("bump --package a --for major").exits(0);
        assert_eq!(bumped.err.contains("yarn install"), range != followed);
        assert!(
            r.read("p/b/package.json")
                .contains(&format!("\"{followed}\""))
        );
        r.staged(nothing()).gives("ok");
    }
    Repo::new()
        .change(monorepo("~1.2.3"), member("a", "1.3.0", ""))
        .finds("error", "requirement-unmet");
}

#[test]
fn a_strict_release_needs_released_dependencies_in_every_kind_of_workspace() {
    let npm = |range| member("a", "1.0.0", &format!("\"api\": \"{range}\""));
    let maven = project(&format!(
        "<artifactId>a</artifactId><version>1.0.0</version>{}",
        needs("h", "b", "2.0-RC1")
    ));
    for files in [
        npm("^2.0.0-beta.1"),
        npm("github:example/api#main"),
        npm("file:../api"),
        maven.under("p/a"),
    ] {
        let r = Repo::new();
        r.commit(files + config(&strictly(&["p/*/*"])));
        r.ask("check --release")
            .finds("error", "strict-unreleased-dependency");
    }
}

#[test]
fn a_glob_names_each_file_that_it_matches() {
    let r = Repo::new();
    r.commit(krate("1.0.0") + monorepo("*") + config(&named(&["p/*/package.json"])));
    assert_eq!(
        r.ask("check").gives("ok").packages("name"),
        ["demo", "a", "b"]
    );
    r.write(config(&named(&["q/*/package.json"])));
    r.ask("check").finds("warning", "stale-setting");
}

#[test]
fn no_lockstep_member_falls_in_its_own_order() {
    let r = Repo::new();
    let python = file(
        "pyproject.toml",
        "[project]\nname = \"demo\"\nversion = \"1.3.0b1\"\n",
    );
    r.commit(
        krate("1.3.0-beta.1")
            + python
            + config("[[lockstep]]\nmembers = [\"Cargo.toml\", \"pyproject.toml\"]"),
    );
    r.run("bump --to 1.3.0-dev.1").exits(2).says("1.3.0b1");
}

#[test]
fn a_define_is_no_comment() {
    let header = "#define VERSION \"1.2.3\"\nconst char *VERSION_TEXT = \"1.2.3\";\n";
    let r = Repo::new();
    r.commit(
        file("demo.h", header)
            + config("[[package]]\npath = 'demo.h'\npattern = 'VERSION.* \"(.*)\"'"),
    );
    r.run("bump").prints("1.2.4");
    assert_eq!(r.read("demo.h"), header.replace("1.2.3", "1.2.4"));
}

#[test]
fn the_tags_show_a_snapshots_next_prerelease_and_the_releases_that_are_taken() {
    let r = Repo::new();
    r.release(pom("1.6.2"), "1.6.2");
    r.release(pom("1.6.3"), "1.6.3");
    r.release(pom("1.7.0.Beta2"), "1.7.0.Beta2");
    r.commit(pom("1.7.0-SNAPSHOT"));
    r.run("next --to Beta").prints("1.7.0.Beta3");
    r.git("switch -qc backport 1.6.2");
    r.run("next --for snapshot").prints("1.6.4-SNAPSHOT");
    r.commit(pom("5.x-SNAPSHOT"));
    r.run("next --for minor").exits(2).says("--to");
}

#[test]
fn a_snapshot_parent_is_released_with_its_module_and_a_sample_is_no_package() {
    let own = child("1.0-SNAPSHOT").with("</parent>", "</parent><version>1.0-SNAPSHOT</version>");
    let r = Repo::new();
    r.commit(root("1.0-SNAPSHOT", "") + own + pom("0.1-SNAPSHOT").under("sample"));
    r.run("bump --package a --for release").prints("1.0");
    assert_eq!(
        r.ask("check --release").gives("ok").packages("version"),
        ["1.0", "1.0"]
    );
}

#[test]
fn a_private_member_is_not_what_a_bare_bump_means() {
    let site = file(
        "site/package.json",
        r#"{"name": "site", "version": "0.0.1", "private": true}"#,
    );
    let r = Repo::new();
    r.commit(monorepo("*").with("[\"p/*\"]", "[\"p/*\", \"site\"]") + site);
    r.run("bump")
        .exits(2)
        .says("p/a/package.json, p/b/package.json");
}

#[test]
fn a_range_that_pnpm_takes_from_the_registry_stays() {
    for (locked, range) in [("1.0.0", "^1.0.0"), ("link:../core", "^2.0.0")] {
        let r = Repo::new();
        let lock = format!(
            "importers:\n\n  web:\n    dependencies:\n      '@demo/core':\n        specifier: ^1.0.0\n        version: {locked}\n"
        );
        let web =
            r#"{"name": "web", "version": "1.0.0", "dependencies": {"@demo/core": "^1.0.0"}}"#;
        r.commit(
            file("pnpm-workspace.yaml", "packages:\n  - core\n  - web\n")
                + file("pnpm-lock.yaml", lock)
                + file(
                    "core/package.json",
                    r#"{"name": "@demo/core", "version": "1.0.0"}"#,
                )
                + file("web/package.json", web),
        );
        r.run("bump --package @demo/core --for major")
            .prints("2.0.0");
        assert_eq!(r.read("web/package.json"), web.replace("^1.0.0", range));
    }
}

#[test]
fn a_null_version_is_none() {
    let r = Repo::new();
    r.commit(
        file("package.json", r#"{"private": true, "workspaces": ["*"]}"#)
            + file("a/package.json", r#"{"name": "a", "version": "1.0.0"}"#)
            + file(
                "b/package.json",
                r#"{"name": "b", "private": true, "version": null}"#,
            ),
    );
    assert_eq!(r.ask("check").gives("ok").packages("name"), ["a"]);
}

#[test]
fn a_lerna_version_that_stays_behind_is_named() {
    let r = Repo::new();
    r.commit(monorepo("*") + file("lerna.json", r#"{"version": "1.2.3"}"#));
    r.run("bump --package a").exits(0).says("lerna.json");
}

#[test]
fn a_pin_outside_a_workspace_is_named() {
    let r = Repo::new();
    let named = config("[[package]]\npath = \"p/*/package.json\"");
    r.commit(named + member("a", "1.2.3", "") + member("b", "1.0.0", "\"a\": \"1.2.3\""));
    r.run("bump --package a").exits(0).says("p/b/package.json");
}

#[test]
fn a_development_dependency_calls_for_no_release_of_its_user() {
    let r = Repo::new();
    let user = member("b", "1.0.0", "\"a\": \"~1.2.3\"").with("dependencies", "devDependencies");
    r.commit(monorepo("*"));
    r.commit(user);
    let done = r.run("bump --package a --for minor").exits(0);
    assert!(!done.err.contains("of their own"), "{done:?}");
    assert!(r.read("p/b/package.json").contains("~1.3.0"));
}

#[test]
fn a_range_that_is_filled_in_at_the_release_is_outgrown_too() {
    for (range, kind, is_named) in [
        ("^", "major", true),
        ("^", "minor", false),
        ("*", "patch", true),
    ] {
        let r = Repo::new();
        r.commit(monorepo(&format!("workspace:{range}")));
        let bumped = r.run(&format!("bump --package a --for {kind}")).exits(0);
        assert_eq!(
            bumped.err.contains("a release of their own: b"),
            is_named,
            "{range} {kind}"
        );
    }
}

#[test]
fn a_strangers_range_that_a_bump_leaves_is_named() {
    let lock = r#"{"lockfileVersion": 3, "packages": {"a": {"version": "1.0.0"},
        "node_modules/a": {"resolved": "a", "link": true},
        "node_modules/lint": {"version": "3.0.0", "dependencies": {"a": "^1.0.0"}},
        "node_modules/plugin": {"version": "3.0.0", "peerDependencies": {"a": "^1.0.0"}}}}"#;
    let r = Repo::new();
    r.commit(
        file("package.json", r#"{"private": true, "workspaces": ["a"]}"#)
            + file("a/package.json", r#"{"name": "a", "version": "1.0.0"}"#)
            + file("package-lock.json", lock),
    );
    assert!(!r.run("bump --for minor").exits(0).err.contains("plugin"));
    r.run("bump --for major")
        .exits(0)
        .says("lint from a registry, which needs a ^1.0.0")
        .says("plugin from a registry, which needs a ^1.0.0");
}

#[test]
fn a_member_is_private_by_a_string_too() {
    let r = Repo::new();
    r.commit(
        file(
            "package.json",
            r#"{"private": true, "workspaces": ["a", "bench"]}"#,
        ) + file("a/package.json", r#"{"name": "a", "version": "1.0.0"}"#)
            + file(
                "bench/package.json",
                r#"{"name": "bench", "version": "2.0.0", "private": "true"}"#,
            ),
    );
    r.run("next").prints("1.0.1");
}

#[test]
fn a_private_crate_outside_the_workspace_answers_only_for_what_a_change_breaks() {
    let root = file("Cargo.toml", "[workspace]\nmembers = ['demo']\n");
    let examples = file(
        "examples/Cargo.toml",
        "[package]\nname = 'examples'\nversion = '0.0.0'\npublish = false\n\
         [dev-dependencies]\ndemo = { version = '0.4', path = '../demo' }\n",
    );
    let r = Repo::new();
    r.commit(root + examples + krate("0.4.0").under("demo"));
    r.stage(krate("0.5.0").under("demo"));
    r.ask("check").finds("error", "requirement-unmet");
    r.commit(nothing());
    r.ask("check --release").gives("ok");
}
