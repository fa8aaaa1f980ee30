//! Whom verlint calls, with which credentials, and what it makes of bad answers.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Barrier};

use super::server::{Reply, Request, Server};
use super::*;

/// `user:secret`
const LOGIN: &str = "Basic dXNlcjpzZWNyZXQ=";

/// The archive has 1.0-2, and the repository 1.0-1.
fn served() -> (Repo, Server) {
    let r = Repo::new();
    let server = Server::new(&r);
    suite(&r, "unstable", &["1.0-2"]);
    r.commit(log("1.0-1") + apt_at(&server.url, "unstable"));
    (r, server)
}

fn is_index(request: &Request) -> bool {
    request.target.contains("Sources")
}

#[test]
fn the_hook_asks_nobody_and_remembers() {
    let (r, server) = served();
    r.run("install").exits(0);
    r.staged(log("1.0-2, 1.0-1")).gives("ok");
    assert!(server.requests().is_empty());
    r.run("published").exits(0);
    server.requests();
    r.try_git("commit -m Change")
        .exits(1)
        .says("as of")
        .says("1.0-3");
    r.git(&format!("worktree add -q {}", r.beside("second")));
    r.enter(r.beside("second"));
    r.staged(log("1.0-2, 1.0-1"))
        .finds("error", "version-published");
    assert!(server.requests().is_empty());
    // The answer was another archive's.
    r.staged(apt("unstable")).gives("ok");
}

#[test]
fn an_index_is_fetched_again_only_if_it_changed_or_its_copy_is_damaged() {
    let (r, server) = served();
    let fetches = |expected: &str| {
        assert_eq!(published(&r), [expected]);
        server.requests().into_iter().filter(is_index).count()
    };
    assert_eq!([fetches("1.0-2"), fetches("1.0-2")], [1, 0]);
    r.sh("sed -i s/1.0-2/1.0-7/ .git/verlint/*/*").exits(0);
    r.staged(log("1.0-7, 1.0-1")).gives("ok");
    assert_eq!(fetches("1.0-2"), 1);
    suite(&r, "unstable", &["1.0-3"]);
    assert_eq!(fetches("1.0-3"), 1);
}

#[test]
fn runs_at_once_agree_and_a_run_that_cannot_remember_says_so() {
    let (r, _server) = served();
    let all =
        "for n in 1 2 3 4 5 6; do verlint next --online 2>/dev/null & done; wait; verlint next";
    assert_eq!(r.sh(all).out, "1.0-3\n".repeat(7));
    r.sh("rm -r .git/verlint; touch .git/verlint").exits(0);
    r.run("next --online").says("will not know").prints("1.0-3");
}

#[test]
fn no_sound_answer_is_never_an_empty_archive() {
    let (r, server) = served();
    type Fault = fn(&Request) -> Reply;
    let faults: [(Fault, &str); 8] = [
        (|_| Reply::Status(503), "503"),
        (|_| Reply::Status(404), "404"),
        (|_| Reply::Status(403), "VERLINT_ARCHIVE_AUTH"),
        (|_| Reply::Page("<html>Sign in</html>"), "no whole Release"),
        (|_| Reply::Silence, "timed out"),
        (|get| Reply::Redirect(get.target.clone()), "without end"),
        (
            |get| {
                if is_index(get) {
                    Reply::Cut
                } else {
                    Reply::File
                }
            },
            "cut short",
        ),
        (
            |get| {
                if is_index(get) {
                    Reply::Page("")
                } else {
                    Reply::File
                }
            },
            "checksum",
        ),
    ];
    for (fault, words) in faults {
        server.behaves(fault);
        r.set(
            "VERLINT_TIMEOUT",
            if words == "timed out" { "1" } else { "60" },
        );
        r.run("check --staged --online").exits(2).says(words);
    }
}

#[test]
fn a_passing_fault_is_tried_again() {
    let (r, server) = served();
    let count = AtomicUsize::new(0);
    server.behaves(move |_| match count.fetch_add(1, Ordering::SeqCst) {
        0 => Reply::Status(502),
        3 => Reply::Cut,
        _ => Reply::File,
    });
    assert_eq!(published(&r), ["1.0-2"]);
    assert_eq!(server.requests().into_iter().filter(is_index).count(), 2);
}

#[test]
fn suites_are_fetched_side_by_side() {
    let (r, server) = served();
    suite(&r, "trixie", &["1.0-1"]);
    r.write(apt_at(&server.url, "trixie unstable"));
    let both = Arc::new(Barrier::new(2));
    server.behaves(move |request| {
        if is_index(request) {
            both.wait();
        }
        Reply::File
    });
    assert_eq!(published(&r), ["1.0-1", "1.0-2"]);
}

#[test]
fn an_index_past_a_limit_is_refused() {
    let r = Repo::new();
    r.commit(log("1.0-1") + apt("unstable"));
    r.sh("head -c 70000000 /dev/zero | gzip -1 > ../line.gz")
        .exits(0);
    suite_with(&r, "unstable", "Sources.gz", &r.bytes("../line.gz"));
    r.run("published").exits(2).says("limit of 64 MiB");
    r.sh("echo | xz --lzma2=preset=0,dict=192MiB > ../greedy.xz")
        .exits(0);
    suite_with(&r, "unstable", "Sources.xz", &r.bytes("../greedy.xz"));
    r.run("published").exits(2).says("memory limit");
    let huge = format!(
        "SHA256:\n {} 2000000000 main/source/Sources\n",
        "0".repeat(64)
    );
    put(&r, "dists/unstable/Release", huge);
    r.run("published").exits(2).says("limit of 1024 MiB");
}

#[test]
fn a_login_goes_only_to_its_own_origin_and_into_no_report() {
    let (r, server) = served();
    let mirror = Server::new(&r);
    let elsewhere = mirror.url.clone();
    server.behaves(move |request| match request.header("authorization") {
        Some(LOGIN) => Reply::Redirect(format!("{elsewhere}{}", request.target)),
        _ => Reply::Status(401),
    });
    r.run("published").exits(2).says("401");
    let entry = "machine http://127.0.0.1 login user password secret";
    r.set("VERLINT_ARCHIVE_AUTH", entry);
    assert_eq!(published(&r), ["1.0-2"]);
    r.unset("VERLINT_ARCHIVE_AUTH");
    if have("apt-config") {
        r.write(
            file("../auth.conf", entry)
                + file(
                    "../apt.conf",
                    format!("Dir::Etc::netrc \"{}\";", r.beside("auth.conf")),
                ),
        );
        r.set("APT_CONFIG", &r.beside("apt.conf"));
        assert_eq!(published(&r), ["1.0-2"]);
        r.unset("APT_CONFIG");
    }
    r.commit(apt_at(
        &server.url.replace("//", "//user:secret@"),
        "unstable",
    ));
    let refused = online(&r, log("1.0-2, 1.0-1")).gives("error");
    let redirected = mirror.requests();
    assert!(
        !redirected.is_empty()
            && redirected
                .iter()
                .all(|get| get.header("authorization").is_none())
    );
    mirror.behaves(|_| Reply::Status(404));
    for outcome in [
        refused,
        r.run("published").exits(2),
        r.sh("cat .git/verlint/*/*"),
    ] {
        assert!(!(outcome.out + &outcome.err).contains("secret"));
    }
}

#[test]
fn a_change_cannot_choose_whom_ci_calls() {
    let (r, server) = served();
    let stranger = Server::new(&r);
    r.commit(log("1.0-2, 1.0-1") + apt_at(&stranger.url, "unstable"));
    r.ask("check --online --base HEAD~")
        .gives("error")
        .says("version-published")
        .says("base's settings");
    r.run("ci-version --online --base HEAD~").exits(0);
    r.ask("check --online --base HEAD~ --config verlint.toml")
        .gives("error");
    assert!(stranger.requests().is_empty() && !server.requests().is_empty());
    // The change that names the first archive can be merged.
    r.commit(config(""));
    r.commit(apt_at(&stranger.url, "unstable"));
    r.ask("check --online --base HEAD~")
        .gives("ok")
        .says("was not asked");
    assert!(stranger.requests().is_empty());
}

#[test]
fn the_environments_proxy_gets_the_whole_address() {
    let (r, server) = served();
    let proxy = Server::new(&r);
    r.set("https_proxy", &proxy.url);
    published(&r);
    r.set("http_proxy", &proxy.url.replace("//", "//user:secret@"));
    r.set("no_proxy", "127.0.0.1");
    published(&r);
    assert!(proxy.requests().is_empty() && !server.requests().is_empty());
    r.unset("no_proxy");
    assert_eq!(published(&r), ["1.0-2"]);
    let first = &proxy.requests()[0];
    assert_eq!(
        first.target,
        format!("{}/dists/unstable/InRelease", server.url)
    );
    assert_eq!(first.header("host"), server.url.strip_prefix("http://"));
    assert_eq!(first.header("proxy-authorization"), Some(LOGIN));
    assert!(server.requests().is_empty());
}

#[test]
fn https_needs_a_certificate_that_the_system_trusts() {
    const SERVE: &str = "\
import http.server as h, ssl
server, tls = h.HTTPServer(('127.0.0.1', 0), h.SimpleHTTPRequestHandler), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
tls.load_cert_chain('../own.pem', '../own.key')
server.socket = tls.wrap_socket(server.socket, server_side=True)
print(server.server_port, flush=True)
server.serve_forever()";
    if !have("openssl") || !have("python3") {
        return;
    }
    let r = Repo::new();
    suite(&r, "unstable", &["1.0-2"]);
    r.sh("cd ..; for name in own other; do openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=$name -keyout $name.key -out $name.pem \
          -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE; done")
        .exits(0);
    let mut server = Command::new("python3")
        .args(["-c", SERVE])
        .current_dir(r.beside("archive"))
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let port = BufReader::new(server.stdout.take().unwrap()).lines().next();
    r.commit(
        log("1.0-1")
            + apt_at(
                &format!("https://127.0.0.1:{}", port.unwrap().unwrap()),
                "unstable",
            ),
    );
    let [trusted, untrusted] = ["own.pem", "other.pem"]
        .map(|name| r.set("SSL_CERT_FILE", &r.beside(name)).run("published"));
    server.kill().unwrap();
    server.wait().unwrap();
    trusted.exits(0).says("1.0-2");
    untrusted.exits(2).says("certificate");
}
