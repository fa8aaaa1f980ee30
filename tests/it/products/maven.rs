//! Parents, properties and snapshots in a pom.

use super::*;

fn parent(version: &str) -> String {
    format!(
        "<parent><groupId>org.example</groupId><artifactId>api</artifactId><version>{version}</version></parent>"
    )
}

fn needs(group: &str, artifact: &str, version: &str) -> String {
    format!(
        "<dependency><groupId>{group}</groupId><artifactId>{artifact}</artifactId><version>{version}</version></dependency>"
    )
}

/// A parent and two modules. The second uses the first, and another group's artifact of that name.
fn build(version: &str) -> Files {
    let module = |name: &str, rest: &str| {
        project(&format!(
            "{}<artifactId>{name}</artifactId>{rest}",
            parent(version)
        ))
        .under(name)
    };
    let uses = needs("org.example", "core", version) + &needs("org.other", "core", "1.2.0");
    pom(version)
        + module("core", "")
        + module("app", &format!("<dependencies>{uses}</dependencies>"))
}

#[test]
fn the_modules_of_a_build_move_with_their_parent() {
    for path in ["pom.xml", "app/pom.xml"] {
        let r = Repo::new();
        r.commit(build("1.2.5") + config(&named(&[path])));
        r.staged(build("1.2.4")).at("pom.xml", 3);
        r.run("check --staged --fix").exits(0);
        holds(&r, build("1.2.6"));
        r.run("bump --for minor").prints("1.3.0");
        holds(&r, build("1.3.0"));
    }
}

#[test]
fn the_version_of_a_parent_from_elsewhere_is_checked_and_never_written() {
    let r = Repo::new();
    let child = |version| project(&(parent(version) + "<artifactId>app</artifactId>"));
    r.change(
        child("3.2.0") + config(&named(&["pom.xml"])),
        child("3.1.0"),
    )
    .gives("error");
    r.run("check --fix").exits(1);
    r.run("bump --for major").exits(2).says("its parent api");
    holds(&r, child("3.1.0"));
}

#[test]
fn a_version_is_written_where_its_properties_are() {
    let friendly = "${revision}${sha1}${changelist}";
    for (version, before, kind, after) in [
        (
            "${revision}",
            "<revision>\n 1.2.0 <!-- next -->\n</revision>",
            "minor",
            "<revision>\n 1.3.0 <!-- next -->\n</revision>",
        ),
        (
            "${a}",
            "<a>${b}</a><b><![CDATA[1.2.0]]></b>",
            "patch",
            "<a>${b}</a><b><![CDATA[1.2.1]]></b>",
        ),
        (
            "${x}.${y}.${z}",
            "<x>1</x><y>9</y><z>3</z>",
            "minor",
            "<x>1</x><y>10</y><z>0</z>",
        ),
        (
            friendly,
            "<revision>1.2.0</revision><sha1/><changelist>-SNAPSHOT</changelist>",
            "release",
            "<revision>1.2.0</revision><sha1/><changelist></changelist>",
        ),
        (
            friendly,
            "<revision>1.2.0</revision><sha1/><changelist></changelist>",
            "snapshot",
            "<revision>1.2.1</revision><sha1/><changelist>-SNAPSHOT</changelist>",
        ),
        (
            friendly,
            "<revision>1.2.0</revision><sha1/><changelist/>",
            "snapshot",
            "<revision>1.2.1-SNAPSHOT</revision><sha1/><changelist/>",
        ),
    ] {
        let r = Repo::new();
        let make = |properties: &str| {
            pom(version).with(
                "</project>",
                &format!("<properties>{properties}</properties></project>"),
            ) + project(&(parent(version) + "<artifactId>app</artifactId>")).under("app")
        };
        r.commit(make(before) + config(&named(&["pom.xml", "app/pom.xml"])));
        r.run(&format!("bump --for {kind}")).exits(0);
        holds(&r, make(after));
    }
}

#[test]
fn a_module_is_judged_when_only_its_revision_changes() {
    let child = project(&(parent("${revision}") + "<artifactId>app</artifactId>")).under("app");
    let top = |version: &str| {
        pom("${revision}").with(
            "</project>",
            &format!("<properties><revision>{version}</revision></properties></project>"),
        )
    };
    let options = |version: &str| file(".mvn/maven.config", format!("-B\n-Drevision={version}\n"));
    let r = Repo::new();
    r.change(
        child + top("1.2.0") + config(&named(&["app/pom.xml"])),
        top("1.1.0"),
    )
    .at("pom.xml", 4);
    r.change(options("2.0.0"), options("1.9.0"))
        .at(".mvn/maven.config", 2);
}

#[test]
fn a_property_that_cannot_be_worked_out_is_a_warning() {
    for (properties, words) in [
        ("", "defined in no pom"),
        ("<a>${a}${a}</a>", "refers to itself"),
    ] {
        let unknown = pom("${a}").with(
            "</project>",
            &format!("<properties>{properties}</properties></project>"),
        );
        Repo::new()
            .staged(unknown + config(&named(&["pom.xml"])))
            .finds("warning", "version-unknown")
            .says(words);
    }
}

#[test]
fn snapshots_and_releases_take_turns() {
    let r = Repo::new();
    r.release(pom("2.6.0") + config(&strictly(&["pom.xml"])), "v2.6.0");
    for (arguments, version) in [
        ("--for snapshot", "2.6.1-SNAPSHOT"),
        ("--for snapshot --to 2.7.0", "2.7.0-SNAPSHOT"),
        ("--to rc", "2.7.0-rc.1"),
        ("--for snapshot", "2.7.0-SNAPSHOT"),
        ("--for release", "2.7.0"),
    ] {
        r.run(&format!("bump {arguments}")).prints(version);
        r.staged(nothing()).gives("ok");
        r.commit(nothing());
    }
    r.git("tag v2.7.0");
    r.staged(pom("2.7.0-SNAPSHOT"))
        .gives("error")
        .suggests("2.7.1-SNAPSHOT");
    r.staged(pom("2.8.0-RC.1-SNAPSHOT"))
        .finds("error", "strict-lower-case")
        .suggests("2.8.0-rc.1-SNAPSHOT");
    r.staged(krate("1.0.0-SNAPSHOT") + pom("2.7.0"))
        .says("strict-lower-case");
}

#[test]
fn no_snapshot_ships() {
    let r = Repo::new();
    r.commit(pom("2.7.0-SNAPSHOT") + config(&strictly(&["pom.xml"])));
    r.ask("check --release")
        .finds("error", "release-unfinished");
    let uses = format!(
        "<dependencies>{}</dependencies></project>",
        needs("org.other", "core", "1.0-SNAPSHOT")
    );
    r.commit(pom("2.7.0").with("</project>", &uses));
    r.ask("check").gives("ok");
    r.ask("check --release")
        .finds("error", "strict-unreleased-dependency");
}

#[test]
fn a_pom_that_the_build_does_not_list_or_that_is_excluded_stops_no_release() {
    let listing = |names: &str| {
        pom("1.2.0-SNAPSHOT").with(
            "</project>",
            &format!("<modules>{names}</modules></project>"),
        )
    };
    let module = |name: &str, version: &str| {
        project(&format!(
            "{}<artifactId>{name}</artifactId>",
            parent(version)
        ))
        .under(name)
    };
    let modules = module("core", "1.2.0-SNAPSHOT") + module("old", "0.9.0-SNAPSHOT");
    let r = Repo::new();
    r.commit(listing("<module>core</module>") + modules);
    r.ask("check").gives("ok");
    r.run("next --for release").prints("1.2.0");
    let profile =
        "</modules><profiles><profile><modules><module>old</module></modules></profile></profiles>";
    r.commit(listing("<module>core</module>").with("</modules>", profile));
    r.ask("check").gives("ok");
    r.commit(listing("<module>core</module><module>old</module>"));
    r.ask("check").gives("error");
    r.run("next --for release").exits(2).says("old/pom.xml:");
    r.commit(config("exclude = [\"old\"]\n"));
    r.ask("check").gives("ok");
}

#[test]
fn a_parents_tags_may_have_the_projects_name_and_no_fix_steps_below_unknown_releases() {
    let named = |version| pom(version).with(">api<", ">demo-parent<");
    for (tag, suggestion) in [("demo-4.3.0", "4.3.1"), ("other-4.3.0", "3.1.3")] {
        let r = Repo::new();
        r.release(named("3.1.2"), "demo-parent-3.1.2");
        r.release(named("4.3.0"), tag);
        r.commit(named("4.3.1-SNAPSHOT"));
        r.staged(named("0.0.1")).suggests(suggestion);
        r.run("check --fix");
        assert!(!r.read("pom.xml").contains("3.1.3"));
    }
}

#[test]
fn a_module_without_a_parent_is_named_where_it_keeps_the_version() {
    let pom = |name: &str, more: &str| {
        let coordinates = format!(
            "<groupId>g</groupId><artifactId>{name}</artifactId><version>1.0-SNAPSHOT</version>"
        );
        file("pom.xml", format!("<project>{coordinates}{more}</project>"))
    };
    let r = Repo::new();
    r.commit(pom("all", "<modules><module>one</module></modules>") + pom("one", "").under("one"));
    r.run("bump --for release")
        .exits(0)
        .says("had 1.0-SNAPSHOT too")
        .says("one/pom.xml");
}

#[test]
fn a_stranger_at_the_projects_own_version_stops_no_release() {
    let top = "<project><groupId>g</groupId><artifactId>top</artifactId><version>1.0-SNAPSHOT</version><modules><module>one</module></modules></project>";
    let one = format!(
        "<project><parent><groupId>g</groupId><artifactId>top</artifactId><version>1.0-SNAPSHOT</version></parent><artifactId>one</artifactId>{}</project>",
        format_args!(
            "<dependencies>{}</dependencies>",
            needs("g", "gone", "${project.version}")
        )
    );
    let r = Repo::new();
    r.commit(file("pom.xml", top) + file("one/pom.xml", one));
    r.run("bump --for release").prints("1.0");
}

#[test]
fn a_released_parent_that_keeps_the_version_is_named() {
    let own = format!(
        "{}<artifactId>core</artifactId><version>1.2.0</version>",
        parent("1.2.0")
    );
    let r = Repo::new();
    r.commit(pom("1.2.0") + project(&own).under("core"));
    r.run("bump --package core").exits(0).says("had 1.2.0 too");
}

#[test]
fn a_first_prerelease_is_spelt_like_the_last_tagged_one() {
    let r = Repo::new();
    r.release(pom("7.0.0-rc1"), "7.0.0-rc1");
    r.commit(pom("7.0.1-SNAPSHOT"));
    r.run("next --for prerelease --to beta")
        .prints("7.0.1-beta1");
    r.run("next --for prerelease").prints("7.0.1-rc1");
    r.run("next --to 7.0.1-rc.1").prints("7.0.1-rc.1");
}

#[test]
fn a_snapshot_for_a_parent_from_elsewhere_is_named_at_a_release() {
    let own = format!(
        "{}<artifactId>core</artifactId><version>1.0-SNAPSHOT</version>",
        parent("2.0-SNAPSHOT")
    );
    let r = Repo::new();
    r.commit(project(&own));
    r.run("bump --for release")
        .exits(0)
        .says("still at 2.0-SNAPSHOT");
    r.commit(project(&own.replace("1.0-", "2.0-")));
    r.run("bump --for snapshot --to 2.1")
        .says("still at 2.0-SNAPSHOT");
}

#[test]
fn a_relocation_to_a_sibling_follows_it() {
    let moved = |version: &str| {
        let to = format!(
            "<groupId>org.example</groupId><artifactId>api</artifactId><version>{version}</version>"
        );
        let rest = format!(
            "<distributionManagement><relocation>{to}</relocation></distributionManagement>"
        );
        pom(version)
            + project(&format!(
                "{}<artifactId>old</artifactId>{rest}",
                parent(version)
            ))
            .under("old")
    };
    let r = Repo::new();
    r.commit(moved("1.2.0"));
    r.run("bump").prints("1.2.1");
    holds(&r, moved("1.2.1"));
}

#[test]
fn the_old_releases_tag_in_a_pom_is_named() {
    let r = Repo::new();
    r.commit(pom("1.10.0").with("</project>", "<scm><tag>api-1.10.0</tag></scm></project>"));
    r.run("bump --for snapshot")
        .exits(0)
        .says("pom.xml (<scm>)");
}

#[test]
fn the_snapshot_after_a_candidate_has_the_form_of_the_one_before_it() {
    for (before, after) in [("3.0.0-rc2", "3.0.0-rc3"), ("3.0.0", "3.0.0")] {
        let r = Repo::new();
        r.commit(pom(&format!("{before}-SNAPSHOT")));
        r.commit(pom("3.0.0-rc2"));
        r.run("next --for snapshot")
            .prints(&format!("{after}-SNAPSHOT"));
    }
}

#[test]
fn a_release_names_the_tag_that_stays_at_head() {
    let r = Repo::new();
    r.commit(pom("1.0-SNAPSHOT").with("</project>", "<scm><tag>HEAD</tag></scm></project>"));
    r.run("bump --for release").says("still HEAD").prints("1.0");
}

#[test]
fn no_spelling_of_a_snapshot_is_released() {
    for version in ["2.4.3.SNAPSHOT", "2.4.3-snapshot"] {
        let r = Repo::new();
        r.commit(pom(version));
        r.ask("check --release")
            .finds("error", "release-unfinished");
    }
}

#[test]
fn each_pom_with_the_last_releases_tag_is_named() {
    let r = Repo::new();
    r.commit(build("1.0"));
    r.sh("sed -i 's|</project>|<scm><tag>v1.0</tag></scm>&|' pom.xml app/pom.xml")
        .exits(0);
    r.commit(nothing());
    r.run("bump --for snapshot")
        .says("app/pom.xml (<scm>)")
        .says(" pom.xml (<scm>)");
}

#[test]
fn a_first_prerelease_is_spelt_like_those_of_other_lines() {
    let r = Repo::new();
    r.commit(pom("3.0.0"));
    r.git("branch next");
    r.release(pom("3.1.0-rc1"), "v3.1.0-rc1");
    r.git("switch -q next");
    r.commit(pom("4.0.0-SNAPSHOT"));
    r.run("next --for prerelease").prints("4.0.0-rc1");
}

#[test]
fn a_module_does_not_name_the_release_that_its_parent_is_preparing() {
    let r = Repo::new();
    r.commit(build("2.0.3-SNAPSHOT"));
    for edit in ["s/-SNAPSHOT//", "s/2.0.3/2.0.4/"] {
        r.sh(&format!("sed -i {edit} core/pom.xml")).exits(0);
        r.ask("check").finds("error", "requirement-unmet");
    }
}

#[test]
fn a_snapshot_without_numbers_is_below_no_release() {
    let r = Repo::new();
    r.release(pom("0.8"), "v0.8");
    r.staged(pom("HEAD-SNAPSHOT")).gives("ok");
    r.commit(nothing());
    r.run("status").exits(0);
}

#[test]
fn a_line_that_stays_at_head_snapshot_goes_on_from_its_last_release() {
    let r = Repo::new();
    r.commit(pom("HEAD-SNAPSHOT"));
    r.git("switch -q --detach");
    r.release(pom("1.11.1"), "v1.11.1");
    r.git("switch -q main");
    r.staged(pom("1.1.2")).finds("error", "version-not-higher");
    r.staged(pom("1.11.2")).gives("ok");
}

#[test]
fn a_renamed_parent_keeps_the_versions_of_its_modules() {
    let parent = |name: &str, version: &str| {
        let module = format!(
            "<parent><groupId>org.example</groupId><artifactId>{name}</artifactId><version>{version}</version></parent>\
             <artifactId>core</artifactId>"
        );
        project(&format!(
            "<groupId>org.example</groupId><artifactId>{name}</artifactId><version>{version}</version>\
             <packaging>pom</packaging><modules><module>core</module></modules>"
        )) + project(&module).under("core")
    };
    let r = Repo::new();
    r.release(parent("demo-parent", "2.0.7"), "v2.0.7");
    r.staged(parent("demo-bom", "2.0.6"))
        .finds("error", "version-not-higher");
    r.release(parent("demo-bom", "2.0.8"), "v2.0.8");
    r.git("switch -qc 2.0.x v2.0.7");
    r.run("next").exits(2).says("released as v2.0.8");
}
