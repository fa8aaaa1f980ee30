//! Derivatives, companies and PPAs.

use crate::oracles::orders;
use crate::support::*;

/// A scheme, a real version, and what follows it: a change, the upstream version 999, and a merge of 999-2.
#[rustfmt::skip]
const REAL: &[[&str; 5]] = &[
    ["debian", "4.4.4-0kali1", "4.4.4-0kali2", "999-0kali1", "999-2kali1"],
    ["debian", "6.19.14-1+kali1", "6.19.14-1+kali2", "999-0+kali1", "999-2+kali1"],
    ["debian", "1.32.0-6devuan1+excalibur2", "1.32.0-6devuan1+excalibur3", "999-0devuan1+excalibur1", "999-2devuan1+excalibur1"],
    ["debian", "5.66-1+rpt1+deb12u2", "5.66-1+rpt2+deb12u2", "999-0+rpt1", "999-2+rpt1"],
    ["debian", "1.0.141pureos1", "1.0.141pureos2", "999pureos1", "999-2pureos1"],
    ["debian", "147.0.1+linuxmint1+zena", "147.0.1+linuxmint2+zena", "999+linuxmint1+zena", "999-2+linuxmint1+zena"],
    ["debian", "1.4p5-48+apertis1", "1.4p5-48+apertis2", "999-0+apertis1", "999-2+apertis1"],
    ["debian", "2.2.8-pve1", "2.2.8-pve2", "999-pve1", "999-pve1"],
    ["debian", "2.0-pve1~bpo12+1", "2.0-pve1~bpo12+2", "999-pve1~bpo12+1", "999-pve1~bpo12+1"],
    ["debian", "3.0-pve3~bpo9", "3.0-pve3~bpo9+1", "999-pve1~bpo9", "999-pve1~bpo9"],
    ["debian", "2.71-ok1", "2.71-ok2", "999-ok1", "999-ok1"],
    ["debian", "2.50.3-2.0tails1", "2.50.3-2.0tails2", "999-0.0tails1", "999-2.0tails1"],
    ["ubuntu", "5.15.0-177.187+11.0trisquel31", "5.15.0-177.187+11.0trisquel32", "999-0+11.0trisquel1", "999-2+11.0trisquel1"],
    ["ubuntu", "9.6.0-1~ubuntu22.04.1~ppa1", "9.6.0-1~ubuntu22.04.1~ppa2", "999-1~ubuntu22.04.1~ppa1", "999-2~ubuntu22.04.1~ppa1"],
    ["ubuntu", "364.1-0ubuntu1~gpu16.04.2", "364.1-0ubuntu1~gpu16.04.3", "999-0ubuntu1~gpu16.04.1", "999-2~gpu16.04.1"],
    ["ubuntu", "3.9.18-1+jammy1", "3.9.18-1+jammy2", "999-0+jammy1", "999-2+jammy1"],
    ["fedora", "2.34-100.el9_4.2.alma.2", "2.34-100.el9_4.2.alma.3", "999-1.el9_4.alma.1", "999-2.alma.1"],
];

#[test]
fn each_vendors_last_version_shows_its_next_ones() {
    let r = Repo::new();
    for [scheme, from, steps @ ..] in REAL {
        for (next, asked) in steps.iter().zip(["", "--to 999", "--for merge --to 999-2"]) {
            r.run(&format!("next --scheme {scheme} --from {from} {asked}"))
                .prints(next);
            r.ask(&format!(
                "verify --allow version-jump --scheme {scheme} --previous {from} {next}"
            ))
            .gives("ok");
            let order = orders(&r, scheme, &[(from.to_string(), next.to_string())]);
            assert!(order.is_none_or(|order| order == ['<']), "{from} to {next}");
        }
        let repeated = r.ask(&format!(
            "verify --scheme {scheme} --previous {from} {from}"
        ));
        assert_eq!(repeated.gives("error").suggestions(), [steps[0]]);
    }
}

#[test]
fn a_word_of_a_scheme_or_of_upstream_is_no_vendors() {
    for (scheme, from, next) in [
        ("debian", "1.0-1+squeeze1", "1.0-2"),
        (
            "debian",
            "1.0+git20240101.abcdef1",
            "1.0+git20240101.abcdef1.1",
        ),
        ("debian", "1.0+nmu1", "1.1"),
        ("ubuntu", "1.0-1kali1ubuntu1", "1.0-1kali1ubuntu2"),
        ("deepin", "1.0-1kali1", "1.0-1kali1deepin1"),
        ("fedora", "1.0-3.post1%{?dist}", "1.0-4.post1%{?dist}"),
    ] {
        Repo::new()
            .run(&format!("next --scheme {scheme} --from {from}"))
            .prints(next);
    }
    let r = Repo::new();
    r.ask("verify --scheme ubuntu 1.0-1ubunut1")
        .finds("error", "ubuntu-suffix-form");
    r.ask("verify --scheme deepin 1.0-1deepin1+acme1")
        .finds("error", "deepin-suffix-form");
}

#[test]
fn a_tilde_is_lower_on_purpose_and_may_fall_only_towards_an_older_series() {
    for (old, new, verdict) in [
        ("1.0-1", "1.0-1~acme1 UNRELEASED", "ok"),
        (
            "1.0-1ubuntu1 noble",
            "1.0-1ubuntu1~cloud0 jammy-caracal",
            "ok",
        ),
        ("2.0-2", "2.0-2+ppa1 noble", "ok"),
        (
            "1.0-1~ubuntu24.04.1~ppa1 noble",
            "1.0-1~ubuntu22.04.1~ppa1 jammy",
            "ok",
        ),
        ("1.0-1~noble1 noble", "1.0-1~jammy1 UNRELEASED", "ok"),
        ("1.0-1~xenial1 xenial", "1.0-1~bionic1 bionic", "error"),
        ("1.0-2", "1.0-1~acme1", "error"),
    ] {
        Repo::new()
            .change(log(old), log(&format!("{new}, {old}")))
            .gives(verdict);
    }
    let r = Repo::new();
    r.commit(log("1.0-1~jammy3 jammy"));
    r.run("next --target noble").prints("1.0-1~noble1");
}

fn vendor(suffix: &str) -> Files {
    config(&format!("[vendor]\nsuffix = \"{suffix}\""))
}

#[test]
fn a_template_makes_the_first_version_and_the_rest() {
    for (files, suffix, asked, next) in [
        (log("1.0-1"), "+acme{n}", "", "1.0-1+acme1"),
        (log("1.0-1deepin2"), "+acme{n}", "", "1.0-1deepin2+acme1"),
        (
            log("1.0-1+rpt2 bookworm"),
            "+rpt{n}",
            "--for merge --to 1.0-1+deb12u2",
            "1.0-1+rpt2+deb12u2",
        ),
        (
            log("1.0-1+rpt2 bookworm"),
            "+rpt{n}",
            "--for merge --to 1.1-1+deb12u1",
            "1.1-1+rpt1+deb12u1",
        ),
        (
            log("1.0-1+acme2 bookworm"),
            "+acme{n}",
            "--for merge --to 1.0-1+deb12u1",
            "1.0-1+deb12u1+acme1",
        ),
        (log("2.71-2"), "-ok{n}", "", "2.71-ok1"),
        (log("2.71-ok3 yangtze"), "-ok{n}", "--to 2.72", "2.72-ok1"),
        (
            log("2.0-2"),
            "~ubuntu{release}.1~ppa{n}",
            "--target jammy",
            "2.0-2~ubuntu22.04.1~ppa1",
        ),
        (
            log("2.0-2~jammy2 jammy"),
            "~{series}{n}",
            "",
            "2.0-2~jammy3",
        ),
        (
            log("2.0-2+12acme2 bookworm"),
            "+{release}acme{n}",
            "--target trixie",
            "2.0-2+13acme1",
        ),
        (
            spec("2.34", "100%{?dist}.2"),
            ".acme.{n}",
            "",
            "2.34-100%{?dist}.2.acme.1",
        ),
        (
            spec("2.34", "1%{?dist}.acme.4"),
            ".acme.{n}",
            "--for merge --to 2.34-2",
            "2.34-2%{?dist}.acme.1",
        ),
        (krate("1.0.0"), "+acme{n}", "", "1.0.1"),
    ] {
        let r = Repo::new();
        r.commit(files + vendor(suffix));
        r.run(&format!(
            "bump {asked} {}",
            if next == "1.0.1" { "" } else { "-m Change." }
        ))
        .prints(next);
        r.staged(nothing()).gives("ok");
    }
}

#[test]
fn uploads_to_the_vendors_distributions_carry_its_suffix() {
    let r = Repo::new();
    r.commit(log("1.0-1") + vendor("+acme{n}").then("distributions = [\"acme\"]\n"));
    r.run("next --target unstable").prints("1.0-2");
    r.run("bump -m Change.").prints("1.0-1+acme1");
    r.run("bump --for release").exits(0);
    assert!(r.read(CHANGELOG).starts_with("demo (1.0-1+acme1) acme;"));
    r.commit(log("1.0-1+acme1 acme, 1.0-1"));
    let on_top = |entries: &str| r.staged(log(&format!("{entries}, 1.0-1+acme1 acme, 1.0-1")));
    on_top("1.0-2 acme")
        .finds("error", "vendor-suffix")
        .suggests("1.0-1+acme2");
    on_top("1.1-1 acme")
        .finds("error", "vendor-suffix")
        .suggests("1.1-1+acme1");
    on_top("1.0-1+amce2 acme")
        .finds("error", "vendor-suffix")
        .suggests("1.0-1+acme2");
    on_top("1.0-2+acme1 acme, 1.0-2").gives("ok");
    on_top("1.0-2").gives("ok");
}

#[test]
fn a_template_that_cannot_work_is_refused() {
    for suffix in [
        "+acme_{n}",
        "+acme",
        "{n}",
        "+a-{n}",
        "+acme{n}{m}",
        "+a:{n}",
    ] {
        let r = Repo::new();
        r.stage(log("1.0-1") + vendor(suffix));
        r.run("check").exits(2).says(suffix);
    }
    let r = Repo::new();
    r.commit(log("1.0-1") + vendor("~{release}ppa{n}"));
    r.run("next").exits(2).says("--target");
}

#[test]
fn a_spec_that_nobody_changed_needs_no_suffix_on_the_vendors_branch() {
    let r = Repo::new();
    r.commit(
        spec("0.9", "1") + config("[vendor]\nsuffix = \"+acme{n}\"\ndistributions = [\"acme\"]"),
    );
    r.git("switch -qc acme");
    r.ask("check").gives("ok");
    r.staged(spec("0.9", "2")).finds("error", "vendor-suffix");
}

#[test]
fn a_ppas_renumbered_entry_is_advised_the_next_count() {
    let at = |version| log(&format!("1.4-0ubuntu1{version} jammy, 1.4-0ubuntu1 noble"));
    Repo::new()
        .change(at("~ppa1"), at("~22.04.1"))
        .suggests("1.4-0ubuntu1~ppa2");
}

#[test]
fn a_count_before_the_series_goes_on_in_another_series() {
    let r = Repo::new();
    r.commit(log(
        "1.0-1ubuntu1~ppa2~22.04.1 jammy, 1.0-1ubuntu1~ppa1~22.04.1 jammy",
    ));
    r.run("next --target noble")
        .prints("1.0-1ubuntu1~ppa2~24.04.1");
    r.run("next --target focal")
        .prints("1.0-1ubuntu1~ppa2~20.04.1");
    r.commit(log("2.4-1kern2bionic1 bionic"));
    r.run("next --target focal").prints("2.4-1kern2focal1");
}

#[test]
fn a_fix_to_a_backport_stays_below_the_vendors_upload() {
    let r = Repo::new();
    r.commit(log("3.7-1kern1~22.04.1 jammy, 3.7-1kern1 noble"));
    r.run("next --target jammy").prints("3.7-1kern1~22.04.2");
}

#[test]
fn a_rollback_keeps_the_ppas_suffix_below_a_tagged_parent() {
    let r = Repo::new();
    r.release(log("0.45-5"), "debian/0.45-5");
    r.commit(log("0.45-5~ubuntu22.04.1~ppa1 jammy, 0.45-5"));
    r.run("next --for rollback --to 0.44")
        .prints("0.45+really0.44-1~ubuntu22.04.1~ppa1");
}

#[test]
fn a_stable_update_stays_below_the_vendors_next_number() {
    for (from, asked, next) in [
        ("1.0+acme.8", "stable --target trixie", "1.0+acme.8.1"),
        ("1.0+acme.8.1", "stable --target trixie", "1.0+acme.8.2"),
        ("1.0-1+acme8", "stable --target trixie", "1.0-1+acme8.1"),
        ("1.0-1~jammy1", "stable --target jammy", "1.0-1~jammy2"),
        (
            "2.0+acme.8",
            "rollback --to 1.0+acme.3",
            "2.0+really1.0+acme.1",
        ),
    ] {
        Repo::new()
            .run(&format!("next --scheme debian --from {from} --for {asked}"))
            .prints(next);
    }
}

#[test]
fn a_series_name_with_no_count_is_a_suffix_too() {
    let r = Repo::new();
    r.commit(log("0.3~noble noble"));
    r.run("next --to 0.4~noble").prints("0.4~noble");
    r.run("next --target jammy").prints("0.3~jammy");
    r.run("next --target devel").exits(2).says("--target");
    r.staged(log("0.3~jammy jammy, 0.3~noble noble"))
        .gives("ok");
}

#[test]
fn a_named_version_with_the_vendors_suffix_is_whole() {
    Repo::new()
        .run("next --scheme debian --from 1.0+acme3 --to 1.1+acme1")
        .prints("1.1+acme1");
}

#[test]
fn a_stable_update_has_the_suffix_that_the_settings_ask_for() {
    let r = Repo::new();
    r.commit(
        log("1.0-1+acme1 acme") + config("[vendor]\nsuffix = '+acme{n}'\ndistributions = ['acme']"),
    );
    r.run("next --for stable").prints("1.0-1+acme1.1");
    r.staged(log("1.0-1+acme1.1 acme, 1.0-1+acme1 acme"))
        .gives("ok");
    r.commit(nothing());
    r.run("next --for stable").prints("1.0-1+acme1.2");
}

#[test]
fn a_fix_on_a_backport_with_no_count_stays_below_its_source() {
    let r = Repo::new();
    r.commit(log("1.14-pve1~bpo9 pve"));
    for options in ["", "--for stable"] {
        r.run(&format!("next {options}")).prints("1.14-pve1~bpo9+1");
    }
}

#[test]
fn backports_go_on_to_the_series_itself_where_the_last_one_went_there() {
    let r = Repo::new();
    r.commit(log("3.0-4~bpo11+3 bullseye"));
    r.run("bump -m Fix.").exits(0);
    r.run("bump --for release").exits(0);
    assert!(
        r.read(CHANGELOG)
            .starts_with("demo (3.0-4~bpo11+4) bullseye;")
    );
}
