//! The steps of `action.yml`, run as the runner runs a composite action.

use std::collections::BTreeMap;

use serde_json::json;
use wiremock::matchers::{header, path};
use wiremock::{Mock, MockServer, ResponseTemplate};
use yaml_rust2::{Yaml, YamlLoader};

use crate::github::{bad, started};
use crate::support::runner::{Event, TOKEN, read_outputs};
use crate::support::*;

struct Finished {
    /// Of the last step that ran.
    log: Outcome,
    /// What the steps before it printed.
    earlier: String,
    outputs: BTreeMap<String, String>,
    cache_key: Option<String>,
}

/// The value of `${{ a || b }}`, or of plain text.
fn evaluate(value: &Yaml, context: &BTreeMap<String, String>) -> String {
    let text = value.as_str().unwrap();
    let Some(expression) = text
        .strip_prefix("${{ ")
        .and_then(|rest| rest.strip_suffix(" }}"))
    else {
        assert!(
            !text.contains("${{"),
            "an expression inside a script would become script text"
        );
        return text.to_owned();
    };
    expression
        .split(" || ")
        .filter_map(|name| context.get(name))
        .find(|value| !value.is_empty())
        .cloned()
        .unwrap_or_default()
}

fn entries(map: &Yaml) -> impl Iterator<Item = (&str, &Yaml)> {
    map.as_hash()
        .into_iter()
        .flatten()
        .map(|(key, value)| (key.as_str().unwrap(), value))
}

/// `cached` is the binary that actions/cache would restore.
fn run_action(r: &Repo, event: &Event, inputs: &[(&str, &str)], cached: Option<&str>) -> Finished {
    let action = YamlLoader::load_from_str(
        &std::fs::read_to_string(format!("{PROJECT}/action.yml")).unwrap(),
    )
    .unwrap()
    .remove(0);
    let mut context = BTreeMap::from(
        [
            ("github.token", TOKEN),
            ("github.action_repository", "o/verlint"),
        ]
        .map(|(name, value)| (name.to_owned(), value.to_owned())),
    );
    for (name, input) in entries(&action["inputs"]) {
        let given = inputs
            .iter()
            .find(|(given, _)| *given == name)
            .map(|(_, value)| value.to_string());
        context.insert(
            format!("inputs.{name}"),
            given.unwrap_or_else(|| evaluate(&input["default"], &context)),
        );
    }
    let temp = tempfile::tempdir().unwrap();
    r.set("GITHUB_ACTION_PATH", PROJECT)
        .set("RUNNER_TEMP", temp.path().to_str().unwrap());
    event.in_checkout(r, || {
        let (mut log, mut cache_key) = (None::<Outcome>, None);
        let mut earlier = String::new();
        for step in action["runs"]["steps"].as_vec().unwrap() {
            if step["if"].as_str().is_some_and(|condition| {
                context.contains_key(condition.strip_suffix(" == ''").unwrap())
            }) {
                continue;
            }
            if step["uses"]
                .as_str()
                .is_some_and(|name| name.starts_with("actions/cache@"))
            {
                let folder = evaluate(&step["with"]["path"], &context);
                cached.inspect(|binary| {
                    drop(
                        r.sh(&format!("mkdir -p {folder} && cp {binary} {folder}"))
                            .exits(0),
                    )
                });
                cache_key = Some(evaluate(&step["with"]["key"], &context));
                continue;
            }
            r.unset("GITHUB_TOKEN");
            for (name, value) in entries(&step["env"]) {
                r.set(name, &evaluate(value, &context));
            }
            std::fs::write(r.beside("GITHUB_OUTPUT"), "").unwrap();
            let outcome = r.feed(
                step["shell"].as_str().unwrap(),
                &["-eo", "pipefail", "-c", &evaluate(&step["run"], &context)],
                "",
            );
            assert!(!format!("{outcome:?}").contains(TOKEN));
            for (name, _) in entries(&step["env"]) {
                r.unset(name);
            }
            let outputs =
                read_outputs(&std::fs::read_to_string(r.beside("GITHUB_OUTPUT")).unwrap());
            context.extend(outputs.into_iter().map(|(name, value)| {
                (
                    format!("steps.{}.outputs.{name}", step["id"].as_str().unwrap()),
                    value,
                )
            }));
            earlier.extend(log.take().map(|log| log.out));
            if log.insert(outcome).code != 0 {
                break;
            }
        }
        let outputs = entries(&action["outputs"])
            .map(|(name, output)| (name.to_owned(), evaluate(&output["value"], &context)));
        Finished {
            log: log.unwrap(),
            earlier,
            outputs: outputs.collect(),
            cache_key,
        }
    })
}

#[test]
fn a_failing_check_still_sets_every_output() {
    let r = started();
    let finished = run_action(
        &r,
        &Event::pull_request(&r, bad()),
        &[("binary", "verlint")],
        None,
    );
    assert_eq!(finished.outputs.len(), 8);
    assert!(
        finished.outputs.values().all(|value| !value.is_empty()),
        "{:?}",
        finished.outputs
    );
    finished.log.exits(1).says("::error file=debian/changelog");
}

#[test]
fn inputs_are_passed_on_as_text() {
    let r = started();
    let event = Event::pull_request(
        &r,
        log("1:1.0-1deepin3, 1.0-1deepin2") + krate("0.3.0").under("a crate"),
    );
    let with = |name, value| run_action(&r, &event, &[("binary", BINARY), (name, value)], None);
    with("deny-warnings", "false").log.exits(0);
    with("deny-warnings", "true").log.exits(1);
    with("comment", "maybe").log.exits(2).says("true or false");
    with("online", "maybe").log.exits(2).says("true or false");
    with("base", "$(echo main)")
        .log
        .exits(2)
        .says("`$(echo main)`");
    assert_eq!(
        ["version", "warnings"]
            .map(|name| with("working-directory", "a crate").outputs[name].clone()),
        ["0.3.0", "0"]
    );
    run_action(&r, &event, &[("binary", "no-such-verlint")], None)
        .log
        .exits(2)
        .says("binary input");
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn the_binary_is_the_release_asset_or_else_a_cached_build() {
    if !have("curl") {
        return;
    }
    let r = started();
    let event = Event::pull_request(&r, bad());
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()
        .unwrap();
    let server = runtime.block_on(MockServer::builder().start());
    r.set("GITHUB_SERVER_URL", &server.uri());
    let asset = format!("#!/bin/sh\necho from the asset\nexec {BINARY} \"$@\"\n");
    let publish = |checksum: &str| {
        runtime.block_on(server.reset());
        for (suffix, body) in [("", asset.as_str()), (".sha256", checksum)] {
            let url = format!(
                "/o/verlint/releases/download/v{}/verlint-x86_64-unknown-linux-gnu{suffix}",
                env!("CARGO_PKG_VERSION")
            );
            let request =
                Mock::given(path(url)).and(header("authorization", format!("Bearer {TOKEN}")));
            runtime.block_on(
                request
                    .respond_with(ResponseTemplate::new(200).set_body_string(body))
                    .mount(&server),
            );
        }
    };

    let restored = run_action(&r, &event, &[], Some(BINARY));
    assert!(
        restored
            .cache_key
            .is_some_and(|key| key.starts_with("verlint-x86_64-") && key.len() > 64)
    );
    restored.log.exits(1).says("1.0-1deepin3");

    // A real build takes minutes; `scripts/try-installs.sh` makes one.
    let cargo = format!(
        "#!/bin/sh\ntest \"$PWD $1 $3\" = '{PROJECT} build --locked' && install -D {BINARY} \"$5/release/verlint\"\n"
    );
    r.script("../bin/cargo", &cargo);
    r.set(
        "PATH",
        &format!("{}:{}", r.beside("bin"), std::env::var("PATH").unwrap()),
    );
    run_action(&r, &event, &[], None)
        .log
        .exits(1)
        .says("1.0-1deepin3");

    publish(&r.feed("sha256sum", &[], &asset).out);
    let downloaded = run_action(&r, &event, &[], None);
    assert_eq!(downloaded.cache_key, None);
    downloaded.log.exits(1).says("from the asset");

    publish(&r.feed("sha256sum", &[], "another file").out);
    run_action(&r, &event, &[], None)
        .log
        .exits(2)
        .says("does not match its checksum");
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn a_private_repositorys_asset_comes_through_the_api() {
    if !have("curl") {
        return;
    }
    let r = started();
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()
        .unwrap();
    let [server, storage] = [(); 2].map(|()| runtime.block_on(MockServer::builder().start()));
    r.set("GITHUB_SERVER_URL", &server.uri())
        .set("GITHUB_API_URL", &format!("{}/api/v3", server.uri()));
    let name = "verlint-x86_64-unknown-linux-gnu";
    let asset = format!("#!/bin/sh\necho from the asset\nexec {BINARY} \"$@\"\n");
    let release = json!({
        "id": 1,
        "name": name,
        "body": format!("{{ \"id\": 2, \"name\": \"{name}\" }} }} \\"),
        "assets": [
            { "id": 3, "name": "verlint-aarch64-unknown-linux-gnu", "uploader": { "id": 4 } },
            { "id": 5, "name": format!("{name}.sha256"), "label": null, "uploader": { "id": 4 }, "size": 9 },
            { "uploader": { "id": 4, "name": "other" }, "name": name, "id": 6 },
        ],
    });
    let answer = |body: &str| ResponseTemplate::new(200).set_body_string(body);
    let moved = ResponseTemplate::new(302).insert_header("location", storage.uri() + "/asset");
    let (tag, bytes) = (
        format!("tags/v{}", env!("CARGO_PKG_VERSION")),
        "application/octet-stream",
    );
    for (url, accept, response) in [
        (
            tag.as_str(),
            "application/vnd.github+json",
            answer(&release.to_string()),
        ),
        (
            "assets/5",
            bytes,
            answer(&r.feed("sha256sum", &[], &asset).out),
        ),
        ("assets/6", bytes, moved),
    ] {
        let request = Mock::given(path(format!("/api/v3/repos/o/verlint/releases/{url}")))
            .and(header("authorization", format!("Bearer {TOKEN}")))
            .and(header("accept", accept));
        runtime.block_on(request.respond_with(response).mount(&server));
    }
    runtime.block_on(
        Mock::given(path("/asset"))
            .respond_with(answer(&asset))
            .mount(&storage),
    );

    let finished = run_action(&r, &Event::pull_request(&r, bad()), &[], Some(BINARY));
    assert!(finished.outputs["binary"].ends_with(name));
    finished.log.exits(1).says("from the asset");
    let stored = runtime.block_on(storage.received_requests()).unwrap();
    assert!(!stored[0].headers.contains_key("authorization"));
}

#[test]
fn a_container_without_curl_is_told_so() {
    let r = started();
    let event = Event::pull_request(&r, bad());
    r.sh("mkdir ../bin && for tool in bash git cat cut dirname head mkdir rm sed sha256sum uname cp; do ln -s \"$(command -v $tool)\" ../bin; done")
        .exits(0);
    r.set("PATH", &r.beside("bin"));
    run_action(&r, &event, &[], None)
        .log
        .exits(2)
        .says("::error title=verlint::curl is missing");
    r.script("../bin/cargo", "#!/bin/sh\nexit 1\n");
    let built = run_action(&r, &event, &[], Some(BINARY));
    assert!(
        built
            .earlier
            .contains("::warning title=verlint::curl is missing")
    );
    built.log.exits(1).says("1.0-1deepin3");
}

#[test]
fn the_policy_is_found_from_the_workspace_and_holds() {
    let r = Repo::new();
    let rule = |level| format!("[rules]\nversion-not-higher = \"{level}\"");
    r.commit(
        krate("1.2.0").under("a") + config(&rule("off")) + file("team/policy.toml", rule("error")),
    );
    r.git("branch topic");
    let event = Event::pull_request(&r, krate("1.1.0").under("a"));
    let absolute = r.dir().join("team/policy.toml");
    for (policy, code) in [
        ("", 0),
        ("team/policy.toml", 1),
        (absolute.to_str().unwrap(), 1),
        ("missing.toml", 2),
    ] {
        let inputs = [
            ("binary", BINARY),
            ("working-directory", "a"),
            ("policy", policy),
        ];
        run_action(&r, &event, &inputs, None).log.exits(code);
    }
}
