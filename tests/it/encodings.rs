//! Whatever writes to a file that is not UTF-8 keeps every byte that it was not asked to change.

use bstr::{BStr, ByteSlice};

use crate::support::*;

/// Stands where the bytes of another encoding go.
const WORD: &str = "WORD";

/// Latin-1; GBK; GBK that reads as a no-break space and as a cut character; and a true U+FFFD beside a stray byte.
const WORDS: [&[u8]; 4] = [
    b"J\xF6rg\xC4",
    b"\xD0\xDE\xB8\xB4",
    b"\xE4\xB8\xC2\xA0",
    b"\xEF\xBF\xBD\xFF",
];

/// Runs `work` on files with a plain word, and with each odd one in its place. The two must write the same
/// to `path`, on disk and in the index, but for that word. Gives what the first wrote.
fn written(path: &str, old: Files, new: Files, work: impl Fn(&Repo)) -> String {
    let outcome = |word: &[u8], newline: &str| {
        let saved = |mut files: Files| {
            for content in files
                .0
                .iter_mut()
                .filter_map(|(_, content)| content.as_mut())
            {
                *content = content.replace(WORD, word).replace("\n", newline);
            }
            files
        };
        let r = Repo::new();
        r.commit(saved(old.clone()));
        r.stage(saved(new.clone()));
        work(&r);
        r.sh(&format!("git show :{path} >.git/staged; true"));
        // An entry is signed with the time of day.
        let time = regex_lite::Regex::new(r"\d\d:\d\d:\d\d").unwrap();
        [r.bytes(path), r.bytes(".git/staged")].map(|bytes| {
            time.replace_all(&bytes.escape_bytes().to_string(), "")
                .into_owned()
        })
    };
    let plain = outcome(WORD.as_bytes(), "\n");
    for (word, newline) in WORDS.into_iter().zip(["\n", "\r\n", "\n", "\n"]) {
        let [spelt, ending] =
            [word, newline.as_bytes()].map(|bytes| bytes.escape_bytes().to_string());
        let expected = plain
            .clone()
            .map(|text| text.replace(WORD, &spelt).replace(r"\n", &ending));
        assert_eq!(outcome(word, newline), expected, "{:?}", BStr::new(word));
    }
    plain[0].replace(r"\n", "\n").replace(r"\x20", " ")
}

#[track_caller]
fn has(text: &str, part: &str) {
    assert!(text.contains(part), "{text}");
}

/// The word is in the heading, the change and the signature of the top entry.
fn changelog(entries: &str) -> Files {
    log(entries)
        .with("medium", "medium (WORD)")
        .with("A change.", "WORD and WORD")
        .with("Packager", "WORD")
}

/// The word is above the version, in the lines that hold it, and in the `%changelog`.
fn odd_spec(release: &str) -> Files {
    spec(
        "%{ver}",
        &format!("%{{!?dist:%{{?no:WORD}}}}{release}%{{?dist}}"),
    )
    .after("# WORD\n%global ver %{?no:WORD}1.0\n")
    .then(&format!(
        "\n%changelog\n* Mon Jan 15 2024 WORD <p@example.org> - 1.0-{release}\n- WORD\n"
    ))
}

#[test]
fn bump_adds_an_entry_to_a_changelog() {
    let after = written(CHANGELOG, changelog("2.0-1"), nothing(), |r| {
        let before = r.bytes(CHANGELOG);
        r.run("bump --dry-run -m Fix.")
            .exits(0)
            .says("+demo (2.0-2)");
        assert_eq!(r.bytes(CHANGELOG), before);
        r.run("bump -m Fix.").prints("2.0-2");
    });
    has(&after, "\n\ndemo (2.0-1) unstable; urgency=medium (WORD)\n");
}

#[test]
fn bump_continues_an_entry_and_names_its_first_author() {
    let open = changelog("2.0-2 UNRELEASED, 2.0-1").with("and WORD\n", "and\n  *\n  * WORD\n");
    let after = written(CHANGELOG, log("2.0-1"), open, |r| {
        r.run("bump --for release --target unstable -m Fix.")
            .prints("2.0-2");
    });
    has(
        &after,
        "unstable; urgency=medium (WORD)\n\n  [ WORD ]\n  * WORD and\n  * WORD\n\n  [ Packager ]\n  * Fix.\n\n -- Packager",
    );
}

#[test]
fn a_build_changes_only_the_version() {
    let after = written(CHANGELOG, changelog("2.0-1deepin1"), nothing(), |r| {
        r.work(1, "debian/rules");
        r.run("ci-version --write").exits(0);
    });
    has(
        &after,
        "(2.0-1deepin1+u001) unstable; urgency=medium (WORD)",
    );
}

#[test]
fn bump_edits_a_spec() {
    let after = written("demo.spec", odd_spec("5"), nothing(), |r| {
        let before = r.bytes("demo.spec");
        r.run("bump --dry-run -m Fix.").exits(0).says("+- Fix.");
        assert_eq!(r.bytes("demo.spec"), before);
        r.run("bump --for upstream --to 1.10")
            .prints("1.10-1%{?dist}");
    });
    has(&after, "%global ver %{?no:WORD}1.10\n");
    has(&after, "WORD}}1%{?dist}\n");
}

#[test]
fn a_fix_changes_only_the_version() {
    for command in ["check --fix", "check --staged --fix"] {
        let fix = |r: &Repo| drop(r.ask(command).gives("pass"));
        let after = written(CHANGELOG, log("2.0-9"), changelog("2.0-1, 2.0-9"), fix);
        has(&after, "demo (2.0-10) unstable; urgency=medium (WORD)");
        let old = odd_spec("9").with("Mon Jan 15", "Sun Jan 14");
        let after = written("demo.spec", old, odd_spec("4"), fix);
        assert_eq!(after, odd_spec("10").text());
    }
}

#[test]
fn allow_appends_to_the_settings() {
    let old = changelog("2.0-2") + file("verlint.toml", "\n# WORD");
    let after = written("verlint.toml", old, changelog("2.0-1, 2.0-2"), |r| {
        r.run("allow version-not-higher --reason test").exits(0);
    });
    has(&after, "# WORD\n\n[[allow]]\n");
}

#[test]
fn a_ruyi_manifest_is_copied() {
    let old = ruyi("6.1.0")
        .with("\"6.1\"", "\"6.1\" # WORD")
        .after("# WORD\n");
    let after = written("packages/emulator/demo/6.2.0.toml", old, nothing(), |r| {
        r.run("bump --to 6.2").prints("6.2.0");
    });
    has(&after, "\"6.2\" # WORD");
}

#[test]
fn a_hook_comes_back_as_it_was() {
    let (r, hook) = (Repo::new(), ".git/hooks/pre-commit");
    let script = b"#!/bin/sh\n# J\xF6rg\nprintf '\\xC4\\n'\n";
    r.commit(log("2.0-1"));
    r.write(file(hook, script));
    r.sh(&format!("chmod +x {hook}")).exits(0);
    r.run("install").exits(0);
    assert!(r.bytes(hook).len() > script.len() && r.bytes(hook).ends_with(&script[10..]));
    r.run("uninstall").exits(0);
    assert_eq!(r.bytes(hook), script);
}

#[test]
fn a_name_that_is_not_utf8_signs_nothing() {
    both(|r| {
        r.commit(log("2.0-1"));
        r.unset("DEBFULLNAME")
            .unset("GIT_AUTHOR_NAME")
            .set("DEBEMAIL", "j@example.org");
        r.sh(r#"git config user.name "$(printf 'J\366rg')""#)
            .exits(0);
        r.run("bump -m Fix.").exits(2).says("is not UTF-8");
        assert_eq!(r.read(CHANGELOG), log("2.0-1").text());
    });
}

#[test]
fn a_subject_that_is_not_utf8_is_not_copied() {
    both(|r| {
        r.release(spec("1.0", DIST), "v1.0");
        r.stage(file("fix.patch", "A fix.\n"));
        r.git("config i18n.commitEncoding GBK");
        r.sh(r#"git commit -qm "$(printf '\320\336\270\264')""#)
            .exits(0);
        r.run("bump").exits(2).says("is not UTF-8");
        r.run("bump -m Fix.").exits(0);
    });
}

#[test]
fn a_branch_and_a_tag_may_have_any_name() {
    both(|r| {
        r.commit(log("2.0-2"));
        r.sh(r#"name=$(printf 'J\366rg') && git tag "v$name" && git checkout -qb "$name""#)
            .exits(0);
        r.staged(log("2.0-1, 2.0-2"))
            .gives("error")
            .suggests("2.0-3");
        for command in ["show", "next", "check --staged --fix", "audit HEAD"] {
            r.run(command).exits(0);
        }
    });
}
