//! The choice of language, and what it must leave alone. `src/words/audit.rs` tests the catalogues.

use unicode_width::UnicodeWidthStr;

use crate::support::*;

fn chinese() -> Repo {
    let r = Repo::new();
    r.set("LANG", "zh_CN.UTF-8");
    r
}

fn is_chinese(text: &str) -> bool {
    text.chars().any(|c| ('一'..='鿿').contains(&c))
}

#[track_caller]
fn assert_all_chinese(outcome: &Outcome) {
    let text = format!("{}{}", outcome.out, outcome.err);
    let quoted =
        regex_lite::Regex::new(r"(?m)^\s*\d+ │.*$|`[^`]*`|\[[a-z-]+\]|--?[a-z-]+").unwrap();
    let english = regex_lite::Regex::new(
        r"(?i)\b(the|is|than|would|use|must|this|not|no|of|or|values?)\b|\b(help|error|warning|usage|options|default|env):",
    );
    let prose = quoted.replace_all(&text, "");
    let found = english.unwrap().find(&prose).map(|word| word.as_str());
    assert!(is_chinese(&text) && found.is_none(), "{found:?} in\n{text}");
}

/// The column at which `mark` first stands in `line`.
fn column(line: &str, mark: &str) -> usize {
    line[..line.find(mark).unwrap()].width()
}

#[test]
fn the_locale_chooses_in_gettexts_order_and_lang_outranks_it() {
    for (setting, wants_chinese) in [
        ("", false),
        ("LANG=zh_CN.UTF-8", true),
        ("LANG=zh_CN.utf8", true),
        ("LANG=zh_CN", true),
        ("LANG=zh_SG.UTF-8", true),
        ("LANG=zh_TW.UTF-8", false),
        ("LANG=de_DE.UTF-8", false),
        ("LANG=zh_CN.GBK", false),
        ("LANG=zh_CN.UTF-8 LC_CTYPE=zh_CN.GB18030", false),
        ("LANG=zh_CN.UTF-8 LC_MESSAGES=en_US.UTF-8", false),
        ("LANG=en_US.UTF-8 LC_MESSAGES=zh_CN.UTF-8", true),
        ("LC_MESSAGES=zh_CN.UTF-8 LC_ALL=en_US.UTF-8", false),
        ("LC_MESSAGES=C LC_ALL=zh_CN.UTF-8", true),
        ("LANG=zh_CN.UTF-8 LC_ALL= LC_MESSAGES= LANGUAGE=", true),
        ("LC_ALL=en_US.UTF-8 LANGUAGE=zh_CN", true),
        ("LANG=fr_FR.UTF-8 LANGUAGE=fr:zh_CN:en", true),
        ("LANG=zh_CN.UTF-8 LANGUAGE=en:zh_CN", false),
        ("LANG=zh_CN.UTF-8 LANGUAGE=fr", false),
        ("LANG=C.UTF-8 LANGUAGE=zh_CN", true),
        ("LANGUAGE=zh_CN", false),
        ("LANG=POSIX LANGUAGE=zh_CN", false),
        ("LANG=zh_CN.UTF-8 LANGUAGE=zh_CN LC_ALL=C", false),
        ("LANG=zh_CN.UTF-8 LANGUAGE=zh_CN LC_ALL=C.UTF-8", false),
    ] {
        let r = Repo::new();
        r.unset("LANG");
        let speaks_chinese = |option: &str| {
            let script = format!("{setting} verlint verify --scheme debian 1.0-1 {option}");
            is_chinese(&r.sh(&script).exits(0).out)
        };
        assert_eq!(speaks_chinese(""), wants_chinese, "{setting}");
        assert!(speaks_chinese("--lang zh-CN"), "{setting}");
        assert!(!speaks_chinese("--lang en"), "{setting}");
    }
}

#[test]
fn lang_takes_a_locales_spelling_and_refuses_an_unknown_language() {
    let r = Repo::new();
    for name in ["zh", "zh_CN", "ZH-cn", "zh_CN.UTF-8", "zh-Hans-CN"] {
        assert!(is_chinese(&r.run(&format!("--lang {name} explain")).out));
    }
    r.run("--lang fr explain").exits(2).says("en, zh-CN");
}

#[test]
fn a_refused_commit_is_explained_in_chinese_and_a_good_one_is_silent() {
    let r = chinese();
    r.commit(log("1.0-1deepin2"));
    assert_all_chinese(&r.run("install").exits(0));
    r.stage(log("1.0-1deepin1").then(&r.read(CHANGELOG)));
    let refusal = r.try_git("commit -qm Change").exits(1);
    assert_all_chinese(
        &refusal
            .says("错误[version-not-higher]")
            .says("改用 1.0-1deepin3"),
    );
    assert_all_chinese(&r.run("check --staged --fix").exits(0));
    let commit = r.try_git("commit -qm Change").exits(0);
    assert_eq!(commit.out + &commit.err, "");
}

#[test]
fn each_rules_page_and_diagnostic_is_chinese() {
    for rule in Repo::new().ask("explain").json().as_array().unwrap() {
        let (r, name) = (chinese(), rule["name"].as_str().unwrap());
        let [setup, bad] = ["setup", "bad"].map(|part| rule["example"][part].as_str().unwrap());
        r.sh(&format!("git init -q\n{setup}")).exits(0);
        let mut report = r.sh(bad).says(&format!("[{name}]"));
        // The example's git speaks too, and a diagnostic may quote a commit.
        report.err.clear();
        report.out = report.out.split('“').step_by(2).collect();
        assert_all_chinese(&report);
        let mut page = r.run(&format!("explain {name}")).exits(0);
        let prose = page
            .out
            .lines()
            .skip(1)
            .filter(|line| !line.starts_with("    "));
        page.out = prose.collect::<Vec<_>>().join("\n");
        assert_all_chinese(&page);
    }
}

#[test]
fn what_programs_read_is_the_same_in_every_language() {
    let r = Repo::new();
    r.release(log("1.0-2"), "debian/1.0-2");
    r.commit(log("1.0-1").then(&r.read(CHANGELOG)));
    r.write(spec("%(date)", "1"));
    r.write(file("bad.toml", "shceme = 1\n"));
    let mut calls = Vec::new();
    for format in ["json", "sarif", "gitlab"] {
        for command in [
            "check",
            "status",
            "audit",
            "show",
            "--config bad.toml show",
            "--unknown",
        ] {
            calls.push(format!("--format {format} {command}"));
        }
    }
    calls.extend(
        [
            "--format json explain",
            "--format json explain 1.0-1deepin1",
            "man",
            "schema",
            "completions zsh",
            "--version",
            "next --scheme deepin --from 1.0-1",
            "bump --package debian/changelog --for rollback --to 0.9 --format json",
        ]
        .map(String::from),
    );
    for call in calls {
        let english = r.set("LANG", "C.UTF-8").run(&format!("{call} --lang en"));
        r.git("checkout -q debian");
        let other = r
            .set("LANG", "zh_CN.UTF-8")
            .run(&format!("{call} --lang zh-CN"));
        assert!(
            !(english.out.is_empty() && english.err.is_empty()),
            "{call}"
        );
        assert_eq!((english.out, english.err), (other.out, other.err), "{call}");
    }
}

#[test]
fn a_report_for_ci_follows_only_an_explicit_language() {
    let r = chinese();
    r.change(log("1.0-2"), log("1.0-1, 1.0-2"));
    for format in ["markdown", "github"] {
        let check = format!("check --staged --format {format}");
        r.run(&check).says("sorts below");
        r.run(&format!("{check} --lang zh-CN")).says("低于");
    }
}

#[test]
fn what_is_written_to_files_stays_english() {
    let r = chinese();
    r.commit(log("1.0-1"));
    assert_all_chinese(&r.run("bump --for upstream --to 1.1").exits(0));
    r.run("allow version-jump --reason upstream").exits(0);
    r.run("install").exits(0);
    for path in [CHANGELOG, "verlint.toml", ".git/hooks/pre-commit"] {
        assert!(!is_chinese(&r.read(path)), "{path}");
    }
}

#[test]
fn every_page_of_help_is_chinese_and_fits_a_terminal() {
    let r = chinese();
    let overview = r.run("-h").exits(0).out;
    let listed = overview
        .lines()
        .skip_while(|line| *line != "命令：")
        .skip(1);
    let commands: Vec<_> = listed
        .map_while(|line| line.split_whitespace().next())
        .collect();
    assert!(commands.contains(&"check"), "{overview}");
    for command in commands.iter().filter(|name| **name != "help").chain([&""]) {
        for call in [
            format!("{command} -h"),
            format!("{command} --help"),
            format!("help {command}"),
        ] {
            let page = r.run(&call).exits(0).says("用法：").says("全局选项：");
            assert_all_chinese(&page);
            assert_eq!(
                page.out.lines().find(|line| line.width() > 80),
                None,
                "{call}"
            );
        }
    }
    r.run("next --help").says("非维护者上传");
    r.run("-h")
        .says("[默认：human]")
        .says("VERLINT_ALLOW")
        .says("sarif");
    r.run("next --help --lang en").says("Usage:");
    Repo::new().run("check -h --lang=zh-CN").says("用法：");
}

#[test]
fn mistakes_on_the_command_line_and_failures_are_chinese() {
    let r = chinese();
    r.commit(log("1.0-1"));
    r.write(file("bad.toml", "shceme = 1\n"));
    for (call, named) in [
        ("chek", "`check`"),
        ("check --stagd", "`--staged`"),
        ("check --staged --base main", "--base"),
        ("check --staged --staged", "只能出现一次"),
        ("check --base", "需要一个值"),
        ("verify", "<VERSION>"),
        ("next --for upstrem", "`upstream`"),
        ("next --date soon", "YYYY-MM-DD"),
        ("ci-version --build-id x", "整数"),
        ("ci-version --rebuild 0", "--rebuild"),
        ("compare 1", "个数"),
        ("check --fix=yes", "`yes`"),
        ("--lang fr", "zh-CN"),
        ("--config bad.toml show", "`scheme`"),
        ("-C nowhere show", "nowhere"),
        ("check --base nowhere", "`nowhere`"),
    ] {
        assert_all_chinese(&r.run(call).exits(2).says(named));
    }
}

#[test]
fn tables_align_under_wide_characters() {
    let r = chinese();
    r.commit(spec("1.0", "1").under("软件"));
    r.commit(log("1.0-1"));
    let table = r.run("show").exits(0).out;
    let rows: Vec<_> = table.lines().collect();
    assert_eq!(
        column(rows[1], "1.0-1"),
        column(rows[0], "版本号"),
        "{table}"
    );
    for reason in ["changelog 中", "Release "] {
        let row = rows.iter().find(|row| row.contains(reason)).unwrap();
        assert_eq!(column(row, reason), column(rows[0], "判断依据"), "{table}");
    }
}

#[test]
fn underlines_align_under_wide_characters() {
    let r = chinese();
    let manifest =
        "package = { description = \"演示用的软件包\", name = \"demo\", version = \"01.0.0\" }\n";
    r.stage(file("Cargo.toml", manifest));
    let report = r.run("check --staged").exits(1).out;
    let mut lines = report.lines().skip_while(|line| !line.contains("演示"));
    let (source, underline) = (lines.next().unwrap(), lines.next().unwrap());
    let start = underline.find(['─', '┬']).unwrap();
    assert_eq!(
        underline[..start].width(),
        column(source, "01.0.0"),
        "{report}"
    );
}
