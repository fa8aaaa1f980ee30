//! A RuyiSDK package keeps its mapping, and a manifest has its own files.

use crate::support::*;

fn manifest(version: &str, upstream: &str) -> Files {
    ruyi(version)
        .with("\"6.1\"", &format!("\"{upstream}\""))
        .with("aaaa", &version.replace('.', ""))
}

#[test]
fn a_package_keeps_its_mapping_or_refuses() {
    let r = Repo::new();
    r.commit(manifest("0.2305.2", "23.05.2") + manifest("0.2410.4", "24.10.4"));
    r.run("next --to 25.12.0-rc1").prints("0.2512.0-rc.1");
    r.run("next --to 23.05.3").prints("0.2305.3");
    r.run("next --to 25.03-LTS-SP1").exits(2);
    r.run("next --to 7").exits(2).says("0.2410.4");
    r.staged(manifest("24.10.5", "24.10.5"))
        .finds("warning", "ruyi-date-pattern")
        .suggests("0.2410.5");
}

#[test]
fn an_older_line_goes_on_from_its_own_manifest() {
    let r = Repo::new();
    r.commit(manifest("14.3.0", "14.3") + manifest("15.0.0", "15.0"));
    r.run("next --to 14.3").exits(2).says("14.3.1-ruyi.");
    r.run("bump --to 14.4")
        .says("the files and checksums of 14.3.0")
        .prints("14.4.0");
    r.staged(manifest("14.4.0", "14.4")).gives("ok");
}

#[test]
fn map_keeps_upstreams_order_and_passes_the_check() {
    let r = Repo::new();
    for (upstream, mapped) in [
        ("15.1-RC1", "15.1.0-rc.1"),
        ("15.2-RELEASE", "15.2.0"),
        ("llvmorg-21.1.0", "21.1.0"),
        ("1.2.0-g03813c9fe8", "1.2.0+g03813c9fe8"),
    ] {
        r.run(&format!("map --scheme ruyi {upstream}"))
            .prints(mapped);
        r.ask(&format!("verify --scheme ruyi {mapped}")).gives("ok");
    }
    for later in ["1.0.post1", "1.1.1w", "9.9p2", "1.2.0-5-g03813c9fe8"] {
        r.run(&format!("map --scheme ruyi {later}"))
            .exits(2)
            .says("keeps its order");
    }
}

#[test]
fn a_reference_to_a_missing_distfile_is_flagged() {
    let binary = |name| format!("[[binary]]\nhost = \"riscv64\"\ndistfiles = [\"{name}\"]\n");
    let with = |name| manifest("1.1.0", "1.1").with("[metadata]", &(binary(name) + "[metadata]"));
    let r = Repo::new();
    r.change(manifest("1.0.0", "1.0"), with("demo.tgz"))
        .finds("warning", "ruyi-distfile");
    r.staged(with("demo.tar")).gives("ok");
}

#[test]
fn a_repack_starts_no_custom_and_a_snapshot_keeps_the_date_numbering() {
    let r = Repo::new();
    r.commit(manifest("3.0.1", "v3.0.1") + manifest("3.0.2-ruyi.20240914", "v3.0.1"));
    r.run("next --to v3.0.2").prints("3.0.2");
    let r = Repo::new();
    r.commit(manifest("0.20240903.0", "20240903"));
    r.run("next --commit abcdef01 --date 2026-12-01")
        .prints("0.20261201.0+gabcdef01");
}

#[test]
fn an_older_build_of_the_same_prerelease_may_be_added() {
    let r = Repo::new();
    r.commit(ruyi("26.8.0-trunk.194") + ruyi("26.8.0-trunk.238"));
    r.run("next --to 26.8.0-trunk.200")
        .prints("26.8.0-trunk.200");
}

#[test]
fn a_version_with_its_datestamp_is_taken_as_it_is() {
    let r = Repo::new();
    r.commit(manifest("0.1.1-ruyi.20250101", "0.1.1"));
    r.run("bump --for upstream --to 0.1.2-ruyi.20260501 --commit abcdef1")
        .exits(2)
        .says("--commit");
    r.run("bump --to 0.1.2-ruyi.20260501")
        .prints("0.1.2-ruyi.20260501");
    assert!(
        r.read("packages/emulator/demo/0.1.2-ruyi.20260501.toml")
            .contains("\"0.1.2\"")
    );
}

#[test]
fn the_description_names_the_new_version() {
    let r = Repo::new();
    let desc = "[metadata]\ndesc = \"Demo 7.9 (for board 17.9)\"";
    r.commit(manifest("7.9.0", "7.9").with("[metadata]", desc));
    r.run("bump --to 8.0").prints("8.0.0");
    assert!(
        r.read("packages/emulator/demo/8.0.0.toml")
            .contains("Demo 8.0 (for board 17.9)")
    );
    r.git("clean -qfd");
    r.git("rm -rq packages");
    r.commit(
        manifest("0.20251226.0", "20251226")
            .with("[metadata]", "[metadata]\ndesc = \"Demo 20251226\""),
    );
    r.run("bump --to 20260504").prints("0.20260504.0");
    assert!(
        r.read("packages/emulator/demo/0.20260504.0.toml")
            .contains("Demo 20260504")
    );
}

#[test]
fn a_name_before_upstreams_numbers_hides_no_mapping() {
    let r = Repo::new();
    r.commit(manifest("1.0.7", "Duo-V1.0.7"));
    r.run("next --to Duo-V1.0.8").prints("1.0.8");
}

#[test]
fn a_repack_of_an_older_line_keeps_upstreams_version() {
    let r = Repo::new();
    r.commit(manifest("14.4.0", "14.4") + manifest("15.0.0", "15.0"));
    r.run("bump --to 14.4.1-ruyi.20261231").exits(0);
    assert!(
        r.read("packages/emulator/demo/14.4.1-ruyi.20261231.toml")
            .contains("\"14.4\"")
    );
}

#[test]
fn a_leading_zero_needs_a_pair_to_show_its_mapping() {
    let r = Repo::new();
    r.commit(ruyi("1.0.1").with("upstream_version = \"6.1\"\n", ""));
    r.run("next --to 1.02").exits(2).says("--to");
    r.commit(manifest("26.8.0", "26.8.0"));
    r.run("next --to 27.02.1").exits(2).says("--to");
}

#[test]
fn a_package_that_names_upstreams_version_is_not_counted_on() {
    let r = Repo::new();
    r.commit(ruyi("4.0.1").saved(|_| "[metadata]\nupstream_version = \"v4.0.1\"\n"));
    r.run("bump --for patch").exits(2).says("--to VERSION");
}

#[test]
fn a_repack_is_known_without_upstreams_version_and_a_slug_is_not_copied() {
    let bare = |version| ruyi(version).with("upstream_version = \"6.1\"", "slug = \"demo\"");
    let r = Repo::new();
    r.commit(bare("4.13.0") + bare("4.13.1-ruyi.20240914"));
    r.run("bump --to 4.14.0").says("`slug`").prints("4.14.0");
    assert_eq!(r.sh("cat packages/*/*/*.toml | grep -c slug").line(), "2");
}

#[test]
fn a_repack_of_a_first_release_is_not_made_from_the_line_before() {
    let r = Repo::new();
    r.commit(manifest("2.3.3", "2.3.3") + manifest("3.0.0", "3.0") + manifest("3.0.1", "3.0.1"));
    r.run("bump --to 3.0.0-ruyi.20240914").exits(0);
    let made = r.read("packages/emulator/demo/3.0.0-ruyi.20240914.toml");
    assert_eq!(made, manifest("3.0.0", "3.0").text());
}

#[test]
fn a_description_follows_a_short_version_and_the_datestamp() {
    let r = Repo::new();
    r.commit(ruyi("1.3.0-ruyi.20250526").with(
        "upstream_version = \"6.1\"",
        "desc = \"Demo v1.3 of 20250526\"",
    ));
    r.run("bump --to v1.4 --date 2025-06-01")
        .prints("1.4.0-ruyi.20250601");
    let made = r.read("packages/emulator/demo/1.4.0-ruyi.20250601.toml");
    assert!(made.contains("Demo v1.4 of 20250601"), "{made}");
}

#[test]
fn a_fourth_number_keeps_its_place_after_the_packages_word() {
    let r = Repo::new();
    r.commit(manifest("12.1.0-r.17900", "12.1.0.17900"));
    r.run("next --to 12.1.0.18000").prints("12.1.0-r.18000");
}

#[test]
fn a_new_commit_keeps_its_form_and_needs_new_files() {
    let r = Repo::new();
    r.commit(ruyi("0.3.1-pre.ruyi.20240101+git.9178eff"));
    r.run("next --to 0.3.2").exits(0).says("had `+git.9178eff`");
    r.run("bump --for snapshot --commit 1234abc --date 2024-05-01")
        .prints("0.3.1-pre.ruyi.20240501+git.1234abc");
    r.staged(nothing()).finds("warning", "ruyi-distfile");
}

#[test]
fn a_snapshot_keeps_the_name_of_its_fork() {
    let r = Repo::new();
    r.commit(ruyi("15.0.0-ruyi.20240101+plct-rvp.git.9178effa"));
    r.run("next --for snapshot --commit 1234abcd --date 2024-05-01")
        .prints("15.0.0-ruyi.20240501+plct-rvp.git.1234abcd");
}

#[test]
fn metadata_that_the_index_adds_stays_out_of_upstreams_version() {
    let r = Repo::new();
    r.commit(
        ruyi("1.0.6+3.6.1")
            .saved(|_| "format = \"v1\"\n[metadata]\nupstream_version = \"V1.0.6\"\n"),
    );
    r.run("bump --dry-run --to V1.0.7+3.6.1")
        .says("+upstream_version = \"V1.0.7\"");
    r.run("next --to 1.0.6+3.7.0")
        .exits(2)
        .says("has 1.0.6+3.6.1 already");
}

#[test]
fn a_stamped_release_is_not_hidden_by_its_own_builds_in_silence() {
    let r = Repo::new();
    r.commit(ruyi("26.8.0-trunk.238"));
    r.staged(ruyi("26.8.0-ruyi.20261202"))
        .finds("warning", "version-not-higher")
        .suggests("26.8.0");
}

#[test]
fn upstreams_prerelease_is_not_filed_as_its_final_release() {
    let stating = |version| {
        ruyi(version).saved(|_| "format = \"v1\"\n[metadata]\nupstream_version = \"v4.1.0-rc1\"\n")
    };
    Repo::new()
        .change(ruyi("4.0.1"), stating("4.1.0").with("rc1", "trunk.250"))
        .finds("warning", "ruyi-spelling");
    Repo::new()
        .change(ruyi("4.0.1"), stating("4.1.0"))
        .finds("warning", "ruyi-spelling");
    Repo::new()
        .change(ruyi("4.0.1"), stating("4.1.0-rc.1"))
        .gives("ok");
}

#[test]
fn one_repack_of_a_prerelease_puts_no_datestamp_on_later_versions() {
    let r = Repo::new();
    r.commit(ruyi("26.8.0-trunk.238") + ruyi("26.8.0-trunk.238.ruyi.20260901"));
    r.run("next --to 26.8.1").prints("26.8.1");
}

#[test]
fn a_version_that_departs_from_upstreams_is_warned_of() {
    let stating = |version, upstream| {
        ruyi(version)
            .saved(|_| format!("format = \"v1\"\n[metadata]\nupstream_version = \"{upstream}\"\n"))
    };
    for (old, new, right) in [
        (
            ("0.2410.4", "24.10.4"),
            ("0.2410.1", "24.10.10"),
            "0.2410.10",
        ),
        (("2.7.0", "2.7"), ("2.1.0", "2.10"), "2.10.0"),
        (
            ("2.0.0-trunk.303", "2.0.0-trunk.303"),
            ("2.0.0-trunk.31", "2.0.0-trunk.310"),
            "2.0.0-trunk.310",
        ),
        (("15.1.0", "15.1"), ("152.0.0", "15.2"), "15.2.0"),
    ] {
        Repo::new()
            .change(stating(old.0, old.1), stating(new.0, new.1))
            .finds("warning", "ruyi-date-pattern")
            .suggests(right);
    }
}

#[test]
fn a_manifest_that_was_only_copied_is_warned_of() {
    Repo::new()
        .change(ruyi("6.1.0"), ruyi("6.1.1"))
        .finds("warning", "ruyi-distfile");
}

#[test]
fn the_repack_of_an_older_version_stays_below_the_next() {
    let stating = |version, upstream| {
        ruyi(version)
            .with("6.1", upstream)
            .with("aaaa", &version.replace('.', ""))
    };
    Repo::new()
        .change(
            stating("4.0.0", "v4.0") + stating("4.0.1", "v4.0.1"),
            stating("4.0.1-ruyi.20261201", "v4.0"),
        )
        .gives("ok");
}

#[test]
fn an_older_date_has_the_major_number_of_its_time() {
    let r = Repo::new();
    r.commit(manifest("1.20251226.0", "20251226") + manifest("2.20260504.0", "20260504"));
    r.run("next --to 20250930").prints("1.20250930.0");
    r.run("next --to 20260101").prints("1.20260101.0");
    r.run("next --to 20260601").prints("2.20260601.0");
    r.staged(manifest("1.20250930.0", "20250930")).gives("ok");
}

#[test]
fn a_respin_is_not_filed_below_the_version_that_it_replaces() {
    let r = Repo::new();
    r.commit(ruyi("2.0.0").with("6.1", "2.0.0"));
    for respin in ["2.0.0-1", "v2.0.0-r1"] {
        r.run(&format!("next --to {respin}"))
            .exits(2)
            .says("would sort below 2.0.0");
    }
}

#[test]
fn a_description_gets_upstreams_closing_word_once() {
    let r = Repo::new();
    r.commit(ruyi("6.1.0").with("[metadata]\n", "[metadata]\ndesc = \"Demo 6.1 RELEASE\"\n"));
    r.run("bump --to 6.2-RELEASE").prints("6.2.0");
    let manifest = r.read("packages/emulator/demo/6.2.0.toml");
    assert!(manifest.contains("\"Demo 6.2 RELEASE\""), "{manifest}");
}

#[test]
fn a_repack_under_the_number_of_a_plain_version_is_refused() {
    let r = Repo::new();
    r.commit(ruyi("3.0.0").with("6.1", "3.0") + ruyi("3.0.1").with("6.1", "3.0.1"));
    r.run("bump --to 3.0.1-ruyi.20270101")
        .exits(2)
        .says("3.0.2-ruyi.");
}

#[test]
fn a_tags_name_stays_out_of_a_description_that_had_none() {
    let r = Repo::new();
    r.commit(ruyi("6.1.0").with("[metadata]\n", "[metadata]\ndesc = \"LLVM 6.1\"\n"));
    r.run("bump --to llvmorg-6.2.0").prints("6.2.0");
    let manifest = r.read("packages/emulator/demo/6.2.0.toml");
    assert!(manifest.contains("\"LLVM 6.2.0\""), "{manifest}");
}
