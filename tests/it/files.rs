//! Files as people save them.

use crate::support::*;

type Form = fn(String) -> Vec<u8>;

fn in_place(text: String, bytes: &[u8]) -> Vec<u8> {
    let pieces = text
        .replace("A change.", "\0")
        .replace("Demo.", "\0")
        .replace("2021", "\0");
    pieces
        .split('\0')
        .map(str::as_bytes)
        .collect::<Vec<_>>()
        .join(bytes)
}

/// Each way of saving, and the formats whose tools it troubles.
const FORMS: &[(&str, Form, &str)] = &[
    ("CRLF", |text| text.replace('\n', "\r\n").into(), ""),
    (
        "BOM",
        |text| format!("\u{FEFF}{text}").into(),
        "changelog spec",
    ),
    ("blank lines first", |text| format!("\n\n{text}").into(), ""),
    ("comment first", |text| format!("# 说明\n{text}").into(), ""),
    (
        "trailing spaces",
        |text| text.replace('\n', " \t\n").into(),
        "",
    ),
    ("no final newline", |text| text.trim_end().into(), ""),
    (
        "tabs",
        |text| {
            text.replace(": ", ":\t")
                .replace(" = ", "\t=\t")
                .replace("; ", ";\t")
                .into()
        },
        "",
    ),
    (
        "Latin-1",
        |text| in_place(text, b"\xC4nderung"),
        "spec crate",
    ),
    (
        "GBK",
        |text| in_place(text, b"\xD0\xDE\xB8\xB4"),
        "spec crate",
    ),
    (
        "ISO date",
        |text| {
            text.replace("Mon, 15 Jan 2024 10:00:00", "2024-01-15 10:00:00")
                .into()
        },
        "changelog",
    ),
    (
        "full-width punctuation",
        |text| {
            text.replace('(', "（")
                .replace(')', "）")
                .replace(';', "；")
                .replace("n: ", "n：")
                .into()
        },
        "changelog spec",
    ),
];

#[test]
fn each_form_gives_the_clean_files_result() {
    for (format, old, good, bad, right) in [
        (
            "changelog",
            log("2.0-2"),
            log("2.0-3, 2.0-2"),
            log("2.0-1, 2.0-2"),
            "2.0-3",
        ),
        (
            "spec",
            spec("2.0", "2"),
            spec("2.1", "1"),
            spec("2.0", "1"),
            "2.0-3",
        ),
        (
            "crate",
            krate("2.0.5"),
            krate("2.1.0"),
            krate("2.0.4"),
            "2.0.6",
        ),
    ] {
        let r = Repo::new();
        r.commit(old);
        for (name, form, troubled) in FORMS {
            println!("{format}: {name}");
            r.staged(good.clone().saved(form))
                .gives(if troubled.contains(format) {
                    "warning"
                } else {
                    "ok"
                });
            r.staged(bad.clone().saved(form))
                .gives("error")
                .suggests(right);
            r.ask("check --staged --fix").gives("pass");
        }
    }
}

#[test]
fn full_width_punctuation_in_toml_is_named() {
    let r = Repo::new();
    r.commit(krate("1.0.0"));
    for (from, to, named) in [
        ("version = ", "version＝", "＝"),
        ("\"1.1.0\"", "“1.1.0”", "“"),
        ("\"1.1.0\"", "\"1.1.0”", "”"),
        ("\"1.1.0\"", "\"1.1.0，\"。", "。"),
        ("version = ", "version\u{3000}= ", "\u{3000}"),
    ] {
        r.staged(krate("1.1.0").with(from, to))
            .gives("error")
            .at("Cargo.toml", 3)
            .says(&format!("`{named}` is not ASCII punctuation"));
    }
}

#[test]
fn paths_with_spaces_and_bytes_that_are_not_utf8() {
    both(|r| {
        let folder = b"a b/\xC4\"$x\\n\\xC4";
        r.change(
            log("2.0-2").under(folder),
            log("2.0-1, 2.0-2").under(folder),
        )
        .at(r#"a b/\xC4"$x\n\x5CxC4/debian/changelog"#, 1);
        r.ask("check --staged --fix").gives("ok");
        assert_eq!(r.ask("check").packages("version"), ["2.0-3"]);
    });
}

#[test]
fn a_broken_new_file_names_its_line_and_a_broken_old_one_can_be_mended() {
    both(|r| {
        r.change(
            file("Cargo.toml", "[package\n") + log("2.0-2"),
            krate("1.0.0"),
        )
        .gives("ok");
        r.change(nothing(), krate("1.1").with("\"1.1\"", "1.1"))
            .at("Cargo.toml", 3);
        r.staged(krate("1.0.0") + log("2.0-3").after("\n2.0-4 is next\n"))
            .at(CHANGELOG, 2);
        r.staged(log("2.0-3, 2.0-2").with(" -- ", "    "))
            .at(CHANGELOG, 1);
        r.staged(
            log("2.0-3")
                .after("<<<<<<< HEAD\n")
                .then("=======\n>>>>>>> topic\n"),
        )
        .gives("error")
        .says("conflict");
        r.staged(log("2.0-3").saved(|text| {
            text.encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<_>>()
        }))
        .gives("error")
        .says("UTF-16");
        r.staged(log("2.0-３, 2.0-2"))
            .gives("error")
            .suggests("2.0-3");
    });
}

#[test]
fn lines_that_end_in_cr_alone_are_named_as_the_cause() {
    for manifest in [log("2.0-1"), spec("2.0", "1"), krate("2.0.0")] {
        Repo::new()
            .staged(manifest.saved(|text| text.replace('\n', "\r")))
            .gives("error")
            .says("CR alone");
    }
}

#[test]
fn a_change_that_looks_like_a_signature_is_a_change() {
    let r = Repo::new();
    let change = "Add an option\n    --hash. Based on a patch by Helper <helper@example.org>.";
    r.staged(log("2.0-1 UNRELEASED").with("A change.", change))
        .gives("ok");
    r.run("bump -m Later").exits(0);
    assert!(
        r.read(CHANGELOG)
            .contains(&format!("{change}\n  * Later\n"))
    );
    r.staged(log("2.0-2, 2.0-1").with("\n -- ", "\n   -- "))
        .gives("warning")
        .says("signature");
}

#[test]
fn mending_a_file_may_bring_back_its_released_version() {
    both(|r| {
        r.commit(krate("1.0.0") + log("1.0.0"));
        r.git("tag v1.0.0");
        r.change(
            file("Cargo.toml", "[package\n") + file(CHANGELOG, "Notes\n"),
            krate("1.0.0") + log("1.0.0"),
        )
        .gives("ok");
        r.staged(krate("0.9.0")).gives("error");
    });
}

#[test]
fn terminal_codes_stay_text() {
    let r = Repo::new();
    r.change(log("2.0-2"), log("2.0-\x1b[2J1, 2.0-2").under("\x1b[2J"));
    for command in [
        "check --staged",
        "show",
        "check --format markdown",
        "check --format github",
        "next --package x",
    ] {
        let outcome = r.run(command);
        assert!(!(outcome.out + &outcome.err).contains('\x1b'), "{command}");
    }
}
