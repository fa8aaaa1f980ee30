//! The Action's job, against a stand-in for the API on loopback.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use serde_json::{Value, json};
use wiremock::matchers::{any, method, path_regex};
use wiremock::{Mock, MockServer, Request, ResponseTemplate};

use crate::support::runner::{Event, Job, TOKEN};
use crate::support::*;

const BOT: &str = "github-actions[bot]";

struct Api {
    server: MockServer,
    comments: Arc<Mutex<Vec<Value>>>,
    /// The comments on lines of the diff.
    mends: Arc<Mutex<Vec<Value>>>,
    runtime: tokio::runtime::Runtime,
}

impl Api {
    /// It saves every comment, and answers the first write with `created`.
    fn start(r: &Repo, created: u16) -> Self {
        Self::writing_as(r, BOT, created)
    }

    /// It has the paths of GitHub Enterprise Server.
    fn writing_as(r: &Repo, login: &'static str, created: u16) -> Self {
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .build()
            .unwrap();
        let server = runtime.block_on(MockServer::builder().start());
        let (comments, base) = (
            Arc::new(Mutex::new(Vec::<Value>::new())),
            format!("{}/api/v3", server.uri()),
        );
        r.set("GITHUB_API_URL", &base).set(
            "GITHUB_GRAPHQL_URL",
            &format!("{}/api/graphql", server.uri()),
        );
        let mends = Arc::new(Mutex::new(Vec::<Value>::new()));
        let (saved, on_lines) = (comments.clone(), mends.clone());
        let answer = move |request: &Request| {
            let (mut comments, path) = (saved.lock().unwrap(), request.url.path());
            assert!(
                request.headers["authorization"]
                    .to_str()
                    .unwrap()
                    .ends_with(TOKEN)
            );
            let body = || request.body_json::<Value>().unwrap()["body"].clone();
            match (
                request.method.as_str(),
                path.strip_prefix("/api/v3/repos/o/r/issues/"),
            ) {
                ("POST", None) if path == "/api/graphql" => ResponseTemplate::new(200)
                    .set_body_json(json!({ "data": { "viewer": { "login": login } } })),
                (verb, None) if path == "/api/v3/repos/o/r/pulls/7/comments" => {
                    let mut mends = on_lines.lock().unwrap();
                    if verb == "GET" {
                        return ResponseTemplate::new(200).set_body_json(&*mends);
                    }
                    let mut mend: Value = request.body_json().unwrap();
                    (mend["id"], mend["user"]) = (mends.len().into(), json!({ "login": login }));
                    mends.push(mend.clone());
                    ResponseTemplate::new(201).set_body_json(mend)
                }
                ("GET", Some("7/comments")) => {
                    let page = request
                        .url
                        .query_pairs()
                        .find(|(name, _)| name == "page")
                        .map_or(0, |(_, page)| page.parse().unwrap());
                    let more = if comments.len() > (page + 1) * 100 {
                        "next"
                    } else {
                        "first"
                    };
                    let link = format!(
                        "<{base}/repos/o/r/issues/7/comments?page={}>; rel=\"{more}\"",
                        page + 1
                    );
                    ResponseTemplate::new(200)
                        .insert_header("link", link)
                        .set_body_json(comments.chunks(100).nth(page).unwrap_or_default())
                }
                ("POST", Some("7/comments")) => {
                    let id = comments.len();
                    comments.push(json!({ "id": id, "body": body(), "user": { "login": login } }));
                    ResponseTemplate::new(created).set_body_json(&comments[id])
                }
                ("PATCH", Some(comment)) => {
                    let id: usize = comment["comments/".len()..].parse().unwrap();
                    comments[id]["body"] = body();
                    ResponseTemplate::new(200).set_body_json(&comments[id])
                }
                _ => ResponseTemplate::new(404),
            }
        };
        runtime.block_on(Mock::given(any()).respond_with(answer).mount(&server));
        Self {
            server,
            comments,
            mends,
            runtime,
        }
    }

    fn fail(&self, verb: &str, times: u64, answer: ResponseTemplate) {
        self.runtime.block_on(
            Mock::given(method(verb))
                .respond_with(answer)
                .up_to_n_times(times)
                .with_priority(1)
                .mount(&self.server),
        );
    }

    fn own(&self) -> Vec<String> {
        let comments = self.comments.lock().unwrap();
        comments
            .iter()
            .filter(|comment| comment["user"]["login"] == BOT)
            .map(|comment| comment["body"].as_str().unwrap().to_owned())
            .collect()
    }

    fn requests(&self, verb: &str) -> usize {
        self.runtime
            .block_on(self.server.received_requests())
            .unwrap()
            .iter()
            .filter(|request| request.method == verb && !request.url.path().contains("/pulls/"))
            .count()
    }
}

pub fn started() -> Repo {
    let r = Repo::new();
    r.commit(log("1.0-1deepin2"));
    r.git("branch topic");
    r
}

pub fn bad() -> Files {
    log("1.0-1deepin1, 1.0-1deepin2")
}

fn good() -> Files {
    log("1.0-1deepin3, 1.0-1deepin2")
}

#[test]
fn a_pull_request_is_annotated_on_its_heads_lines() {
    let r = Repo::new();
    r.commit(krate("1.2.0"));
    r.git("branch topic");
    r.commit(krate("1.2.0").after("# moves every line\n"));
    let job = Event::pull_request(&r, krate("1.1.0")).run(&r, "");
    assert_eq!(job.log.code, 1);
    assert!(
        matches!(job.annotations("error")[..], [line] if line.contains("file=Cargo.toml,line=3,") && line.contains("Use 1.2.1"))
    );
    assert_eq!(
        [
            "errors",
            "warnings",
            "version",
            "previous-version",
            "changed"
        ]
        .map(|name| &job.outputs[name]),
        ["1", "0", "1.1.0", "1.2.0", "true"]
    );
    assert_eq!(
        serde_json::from_str::<Value>(&job.outputs["packages"]).unwrap()[0]["name"],
        "demo"
    );
    assert!(
        job.summary.contains("use `1.2.1`") && job.summary.contains("| `1.2.0` | `1.1.0` |"),
        "{}",
        job.summary
    );
}

#[test]
fn the_build_version_counts_from_the_head() {
    let r = started();
    r.work(5, "on-main");
    r.git("switch -q topic");
    r.work(2, "notes");
    let job =
        Event::pull_request(&r, nothing()).run_script(&r, "verlint github && verlint ci-version");
    assert_eq!(
        [&job.outputs["ci-version"], &job.outputs["changed"]],
        ["1.0-1deepin2+u003", "false"]
    );
    job.log.exits(0).says("\n1.0-1deepin2+u003\n");
}

#[test]
fn both_sides_made_the_same_bump() {
    let r = Repo::new();
    r.commit(krate("1.0.0"));
    r.git("branch topic");
    r.commit(krate("1.1.0") + file("on-main", ""));
    r.git("tag v1.1.0");
    Event::pull_request(&r, krate("1.1.0"))
        .run(&r, "")
        .log
        .exits(1)
        .says("1.1.1");
}

#[test]
fn a_checkout_of_the_head_or_of_the_default_branch_still_sees_the_pull_request() {
    let r = started();
    let event = Event::pull_request(&r, bad());
    for (name, git_ref) in [
        ("pull_request", "refs/heads/topic"),
        ("pull_request_target", "refs/heads/main"),
    ] {
        Event::new(name, git_ref, event.payload.clone())
            .run(&r, "")
            .log
            .exits(1)
            .says("1.0-1deepin3");
    }
}

#[test]
fn pushes_and_merge_groups() {
    let r = started();
    let base = r.git("rev-parse HEAD");
    r.git("switch -q topic");
    let before = r.commit(log("1.0-1deepin1"));
    r.work(1, "notes");
    let topic = |payload| Event::new("push", "refs/heads/topic", payload);
    for (event, code) in [
        (topic(json!({ "before": base })), 1),
        (topic(json!({ "before": before })), 0),
        (
            topic(json!({ "before": "0".repeat(40), "created": true })),
            1,
        ),
        (
            topic(json!({ "before": "1".repeat(40), "forced": true })),
            1,
        ),
        (topic(json!({ "deleted": true })), 0),
        (
            Event::new(
                "merge_group",
                "refs/heads/topic",
                json!({ "merge_group": { "base_sha": base, "base_ref": "refs/heads/main" } }),
            ),
            1,
        ),
        (
            Event::new(
                "merge_group",
                "refs/heads/topic",
                json!({ "merge_group": { "base_ref": "refs/heads/main" } }),
            ),
            1,
        ),
    ] {
        event.run(&r, "").log.exits(code);
    }
    Event::new("push", "refs/heads/main", json!({ "forced": true }))
        .run(&r, "")
        .log
        .exits(0)
        .says("as they stand");
    Event::new("workflow_dispatch", "refs/heads/topic", json!({}))
        .run(&r, "--base main")
        .log
        .exits(1);
}

#[test]
fn a_tag_is_checked_as_a_release() {
    let r = started();
    for (tag, code) in [("1.0-1deepin2", 0), ("1.0-1deepin3", 1)] {
        r.git(&format!("tag -a -m Release {tag}"));
        Event::new(
            "push",
            &format!("refs/tags/{tag}"),
            json!({ "before": "0".repeat(40) }),
        )
        .run(&r, "")
        .log
        .exits(code);
    }
}

#[test]
fn a_created_tag_is_a_release_and_a_created_branch_a_push() {
    let r = started();
    r.git("switch -q topic");
    r.release(log("1.0-1deepin3, 1.0-1deepin2"), "1.0-1deepin4");
    let on = |event, kind, folder, name| {
        let payload = json!({ "ref": name, "ref_type": kind });
        Event::new(event, &format!("refs/{folder}/{name}"), payload).run(&r, "")
    };
    on("create", "tag", "tags", "1.0-1deepin4")
        .log
        .exits(1)
        .says("release-tag-mismatch");
    let branch = on("create", "branch", "heads", "topic");
    assert_eq!(branch.outputs["previous-version"], "1.0-1deepin2");
    branch.log.exits(0);
    let deleted = on("delete", "tag", "tags", "1.0-1deepin4");
    assert_eq!(deleted.outputs["packages"], "[]");
    deleted.log.exits(0).says("was deleted");
}

/// `f43` and `f44` hold one version, and `topic` starts there.
fn with_release_branches(listed: &str) -> Repo {
    let r = Repo::new();
    r.commit(spec("1.0", "3%{?dist}") + config(&format!("branches = [{listed}]")));
    r.sh("git branch topic && git branch f43 && git branch f44")
        .exits(0);
    r
}

#[test]
fn a_change_may_not_pass_a_newer_branch() {
    let r = with_release_branches(r#""f43", "origin/f44""#);
    let raised = || spec("1.0", "4%{?dist}");
    let job = Event::pull_request_into(&r, "f43", raised()).run(&r, "");
    assert_eq!(job.annotations("error").len(), 1);
    job.log.exits(1).says("upgrade-path").says("3%25{?dist}.1");
    Event::pull_request_into(&r, "f44", nothing())
        .run(&r, "")
        .log
        .exits(0);

    r.git("switch -q f43");
    let before = r.git("rev-parse HEAD");
    let after = r.commit(raised());
    let push = |before| Event::new("push", "refs/heads/f43", json!({ "before": before }));
    push(&before).run(&r, "").log.exits(1).says("upgrade-path");
    // A later change is not to blame, but a run with no base judges the branches as they stand.
    r.work(1, "notes");
    push(&after).run(&r, "").log.exits(0);
    Event::new("schedule", "refs/heads/main", json!({}))
        .run(&r, "")
        .log
        .exits(1)
        .says("upgrade-path");
}

#[test]
fn a_release_branch_that_is_missing_is_named_and_the_others_count() {
    let r = with_release_branches(r#""f43", "f44", "f45""#);
    Event::pull_request_into(&r, "f43", spec("1.1", "1%{?dist}"))
        .run(&r, "")
        .log
        .exits(1)
        .says("::warning title=verlint::the upgrade path is checked without f45,");
}

#[test]
fn the_target_is_the_pull_requests_base() {
    for (base, warnings) in [("main", "0"), ("debian/bookworm", "1")] {
        let r = Repo::new();
        r.commit(log("1.0-1"));
        r.sh("git branch topic && git branch debian/bookworm")
            .exits(0);
        let job = Event::pull_request_into(&r, base, log("1.0-2 UNRELEASED, 1.0-1")).run(&r, "");
        assert_eq!(job.outputs["warnings"], warnings);
        assert_eq!(job.log.out.contains("Use 1.0-1+deb12u1"), warnings == "1");
    }
}

#[test]
fn each_package_whose_folder_changed_has_a_build_version() {
    let r = Repo::new();
    let named = |name: &str, version| spec(version, "1%{?dist}").with("demo", name).under(name);
    r.commit(named("a", "1.0") + named("b", "1.0") + named("c", "1.0") + log("2.0-1").under("d"));
    r.git("branch topic");
    r.commit(file("a/only-on-main", ""));
    let change = file("b/files/notes", "") + named("c", "1.1") + file("d/README", "");
    let event = Event::pull_request(&r, change);
    let packages =
        |job: &Job| serde_json::from_str::<Vec<Value>>(&job.outputs["packages"]).unwrap();
    let all = packages(&event.run(&r, ""));
    assert_eq!(
        Vec::from_iter(all.iter().map(|it| it["path"].as_str().unwrap())),
        ["b/demo.spec", "c/demo.spec", "d/debian/changelog"]
    );
    for (package, folder) in all.iter().zip(["b", "c", "d"]) {
        let script =
            format!("verlint -C {folder} github >&2; verlint -C {folder} ci-version --base HEAD^");
        let alone = event.run_script(&r, &script);
        assert_eq!(packages(&alone), std::slice::from_ref(package));
        assert_eq!(package["ci_version"], alone.outputs["ci-version"]);
        alone.log.prints(package["ci_version"].as_str().unwrap());
    }
}

#[test]
fn a_workspace_of_another_user_is_read_and_no_setting_is_left_behind() {
    let r = started();
    if r.sh("id -u").line() != "0" {
        // Only root can give files away, and only root's own jobs meet this.
        return eprintln!("not run: it needs root");
    }
    let event = Event::pull_request(&r, bad());
    // The fetch works only if the user's own settings still hold.
    let script = |settings: &str| {
        format!(
            "mkdir -p ~/.config/git && git config -f {settings} url.$(git remote get-url origin).insteadOf server:
             git remote set-url origin server: && chown -R 1001 . && mkdir inside
             verlint github && exit 9
             verlint -C inside github
             git status 2>&1 | grep 'dubious ownership'
             GITHUB_WORKSPACE=$PWD/inside verlint github || echo outside: $?"
        )
    };
    for settings in ["~/.config/git/config", "~/.gitconfig", "$GIT_CONFIG_GLOBAL"] {
        let job = event.run_script(&r, &script(settings));
        job.log.exits(0).says("Use 1.0-1deepin3").says("outside: 2");
        r.sh(&format!(
            "git config -f {settings} --remove-section url.file://$PWD"
        ))
        .exits(0);
        if settings == "~/.gitconfig" {
            r.sh("mv ~/.gitconfig ~/global").exits(0);
            r.set("GIT_CONFIG_GLOBAL", &r.beside("global"));
        }
    }
}

#[test]
fn history_that_cannot_be_fetched_is_never_a_pass() {
    let r = started();
    let job = Event::pull_request(&r, bad()).run_script(
        &r,
        "git remote set-url origin /nowhere/$GITHUB_TOKEN; verlint github",
    );
    job.log
        .exits(2)
        .says("::warning")
        .says("::error")
        .says("fetch-depth: 0");
}

#[test]
fn repository_text_stays_text() {
    let r = started();
    let job = Event::pull_request(&r, log("1##[notice]obeyed").under("a,b\n::notice::obeyed"))
        .run(&r, "");
    assert!(job.annotations("error")[0].contains("file=a%2Cb%0A%3A%3Anotice"));
    for line in job.log.out.lines().chain(job.log.err.lines()) {
        assert!(
            !line.trim_start().starts_with("::notice::")
                && (line.starts_with("::") || !line.contains("##[")),
            "{line}"
        );
    }
    assert_eq!(job.outputs.len(), 7);
}

#[test]
fn one_comment_is_made_edited_and_never_mistaken_for_anothers() {
    let r = started();
    let api = Api::start(&r, 201);
    Event::pull_request(&r, good())
        .run(&r, "--comment")
        .log
        .exits(0);
    assert!(api.own().is_empty());
    api.comments.lock().unwrap().extend((0..130).map(
        |id| json!({ "id": id, "body": "<!-- verlint: -->", "user": (id > 0).then(|| json!({ "login": "reviewer" })) }),
    ));
    let event = Event::pull_request(&r, bad());
    for _ in 0..2 {
        event.run(&r, "--comment").log.exits(1);
    }
    assert!(
        matches!(&api.own()[..], [body] if body.starts_with("<!-- verlint: -->") && body.contains("use `1.0-1deepin3`"))
    );
    assert_eq!(api.requests("PATCH"), 0);
    Event::pull_request(&r, good())
        .run(&r, "--comment")
        .log
        .exits(0);
    assert!(matches!(&api.own()[..], [body] if body.contains("0 errors")));
}

#[test]
fn a_personal_token_finds_its_comment_on_an_enterprise_server() {
    let r = started();
    let api = Api::writing_as(&r, "release-account", 201);
    let event = Event::pull_request(&r, bad());
    for _ in 0..2 {
        event.run(&r, "--comment").log.exits(1);
    }
    event.run(r.unset("GITHUB_GRAPHQL_URL"), "--comment");
    assert_eq!(api.comments.lock().unwrap().len(), 1);
}

#[test]
fn a_comment_whose_answer_was_lost_is_not_made_twice() {
    let r = started();
    let api = Api::start(&r, 502);
    Event::pull_request(&r, bad())
        .run(&r, "--comment")
        .log
        .exits(1);
    assert_eq!(api.own().len(), 1);
}

#[test]
fn a_short_rate_limit_or_one_server_error_is_waited_out() {
    for (verb, answer) in [
        (
            "GET",
            ResponseTemplate::new(429).insert_header("retry-after", "1"),
        ),
        ("POST", ResponseTemplate::new(500)),
    ] {
        let r = started();
        let api = Api::start(&r, 201);
        api.fail(verb, 1, answer);
        Event::pull_request(&r, bad())
            .run(&r, "--comment")
            .log
            .exits(1);
        assert_eq!(api.own().len(), 1);
    }
}

#[test]
fn trouble_with_the_api_never_changes_the_verdict() {
    let r = started();
    let warned = Event::pull_request(&r, log("1:1.0-1deepin3, 1.0-1deepin2"));
    let used_up = ResponseTemplate::new(403)
        .insert_header("x-ratelimit-remaining", "0")
        .insert_header("x-ratelimit-reset", "99999999999");
    for (verb, answer, words) in [
        ("POST", ResponseTemplate::new(403), "pull-requests: write"),
        ("GET", used_up, "rate limit"),
        (
            "GET",
            ResponseTemplate::new(401).set_body_json(json!({ "message": format!("bad {TOKEN}") })),
            "bad ***",
        ),
        (
            "GET",
            ResponseTemplate::new(200).set_body_string("<html>"),
            "cannot be read",
        ),
        (
            "GET",
            ResponseTemplate::new(200).set_delay(Duration::from_secs(600)),
            "cannot be reached",
        ),
    ] {
        let api = Api::start(&r, 201);
        api.fail(verb, 99, answer);
        warned.run(&r, "--comment").log.exits(0).says(words);
    }
    // The port of a listener that has been closed again.
    let absent = std::net::TcpListener::bind("127.0.0.1:0")
        .unwrap()
        .local_addr()
        .unwrap();
    r.set("GITHUB_API_URL", &format!("http://{absent}"));
    warned
        .run(&r, "--comment")
        .log
        .exits(0)
        .says("was not written");
    Event::pull_request(&r, bad())
        .run(&r, "--comment")
        .log
        .exits(1);
}

#[test]
fn the_gitlab_recipe_knows_the_release_branch() {
    let page = std::fs::read_to_string(format!("{PROJECT}/docs/ci.md")).unwrap();
    let recipe = page
        .split("```yaml\n")
        .find(|block| block.starts_with("verlint:"));
    let recipe = recipe.unwrap().split("```").next().unwrap();
    let recipe = &yaml_rust2::YamlLoader::load_from_str(recipe).unwrap()[0];
    let script = recipe["verlint"]["script"][0].as_str().unwrap();
    for (branch, code) in [("f43", 1), ("f44", 0)] {
        let r = with_release_branches(r#""f43", "f44""#);
        let before = r.git("rev-parse HEAD");
        r.git("switch -q topic");
        r.commit(spec("1.0", "4%{?dist}"));
        r.move_to_clone("--single-branch");
        r.git("switch -q --detach");
        r.set("CI_MERGE_REQUEST_TARGET_BRANCH_NAME", branch);
        r.sh(script).exits(code);
        r.unset("CI_MERGE_REQUEST_TARGET_BRANCH_NAME")
            .set("CI_COMMIT_BRANCH", branch)
            .set("CI_COMMIT_BEFORE_SHA", &before);
        r.sh(script).exits(code);
        assert_eq!(
            r.read("code-quality.json").contains("upgrade-path"),
            code == 1
        );
    }
}

#[test]
fn a_mend_on_a_line_of_the_diff_is_suggested_once() {
    let r = started();
    let (api, event) = (Api::start(&r, 201), Event::pull_request(&r, bad()));
    for _ in 0..2 {
        event.run(&r, "--comment").log.exits(1);
    }
    let mends = api.mends.lock().unwrap();
    let [mend] = &mends[..] else {
        panic!("{mends:?}")
    };
    let place = json!([mend["commit_id"], mend["path"], mend["line"], mend["side"]]);
    assert_eq!(
        place,
        json!([r.git("rev-parse topic"), CHANGELOG, 1, "RIGHT"])
    );
    let wanted = "```suggestion\ndemo (1.0-1deepin3) unstable; urgency=medium\n```";
    assert!(mend["body"].as_str().unwrap().ends_with(wanted), "{mend}");
}

#[test]
fn a_line_outside_the_diff_gets_no_suggestion() {
    let r = Repo::new();
    let lock = file(
        "Cargo.lock",
        "version = 4\n\n[[package]]\nname = \"demo\"\nversion = \"1.2.0\"\n",
    );
    r.commit(krate("1.2.3") + lock.with("1.2.0", "1.2.3"));
    r.git("branch topic");
    let api = Api::start(&r, 201);
    Event::pull_request(&r, krate("1.2.2"))
        .run(&r, "--comment")
        .log
        .exits(1);
    let mends = api.mends.lock().unwrap();
    assert_eq!(
        Vec::from_iter(mends.iter().map(|mend| &mend["path"])),
        ["Cargo.toml"]
    );
}

#[test]
fn a_refused_suggestion_changes_nothing_else() {
    for status in [422, 500] {
        let r = started();
        let api = Api::start(&r, 201);
        let refusal = ResponseTemplate::new(status).set_body_json(json!({ "message": "Refused" }));
        let refusing = Mock::given(method("POST"))
            .and(path_regex("/pulls/"))
            .respond_with(refusal);
        api.runtime
            .block_on(refusing.with_priority(1).mount(&api.server));
        let job = Event::pull_request(&r, bad()).run(&r, "--comment");
        assert_eq!((job.log.code, api.own().len()), (1, 1));
        assert_eq!(
            job.log.out.contains("could not be suggested"),
            status == 500,
            "{:?}",
            job.log
        );
    }
}

#[test]
fn only_an_explicit_language_reaches_the_annotations_and_the_summary() {
    let r = started();
    r.set("LANG", "zh_CN.UTF-8");
    let event = Event::pull_request(&r, bad());
    for (option, is_chinese) in [("", false), ("--lang zh-CN", true)] {
        let job = event.run(&r, option);
        assert_eq!(
            [job.annotations("error")[0], &job.summary].map(|text| text.contains("低于")),
            [is_chinese; 2]
        );
        assert_eq!(job.outputs["errors"], "1");
    }
}
