//! Generated repositories: a line of releases, with tags, side branches and a remote at random.

use proptest::prelude::*;

use super::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Manifest {
    Changelog,
    Spec,
    Crate,
    Workspace,
}

/// One way to number a package.
#[derive(Debug)]
pub struct Line {
    pub scheme: &'static str,
    pub manifest: Manifest,
    pub branch: &'static str,
    /// A changelog's distribution.
    pub target: &'static str,
    /// Rising, and each right after the one before.
    pub versions: [&'static str; 5],
}

const fn line(
    scheme: &'static str,
    manifest: Manifest,
    [branch, target]: [&'static str; 2],
    versions: [&'static str; 5],
) -> Line {
    Line {
        scheme,
        manifest,
        branch,
        target,
        versions,
    }
}

#[rustfmt::skip]
pub static LINES: &[Line] = {
    use Manifest::*;
    &[
        line("debian", Changelog, ["main", "unstable"], ["1.0-1", "1.0-2", "1.1-1", "1.1-2", "2.0-1"]),
        line("debian", Changelog, ["main", "unstable"], ["1.0", "1.1", "1.2", "2.0", "2.1"]),
        line("debian", Changelog, ["debian/bookworm", "bookworm"],
            ["1.0-1+deb12u1", "1.0-1+deb12u2", "1.0-1+deb12u3", "1.1-0+deb12u1", "1.1-0+deb12u2"]),
        line("debian", Changelog, ["debian/bookworm-backports", "bookworm-backports"],
            ["1.0-1~bpo12+1", "1.0-1~bpo12+2", "1.1-1~bpo12+1", "1.1-2~bpo12+1", "2.0-1~bpo12+1"]),
        line("ubuntu", Changelog, ["ubuntu/devel", "devel"],
            ["1.0-1ubuntu1", "1.0-1ubuntu2", "1.1-0ubuntu1", "1.1-1ubuntu1", "1.1-1ubuntu2"]),
        line("ubuntu", Changelog, ["ubuntu/jammy-devel", "jammy"],
            ["1.0-1ubuntu1.1", "1.0-1ubuntu1.2", "1.0-1ubuntu1.3", "1.1-0ubuntu0.22.04.1", "1.1-0ubuntu0.22.04.2"]),
        line("deepin", Changelog, ["main", "unstable"],
            ["1.0-1deepin1", "1.0-1deepin2", "1.1-0deepin1", "1.1-1deepin1", "1.1-1deepin2"]),
        line("debian", Changelog, ["kali/master", "kali-dev"],
            ["1.0-1kali1", "1.0-1kali2", "1.1-0kali1", "1.1-1kali1", "1.1-1kali2"]),
        line("debian", Changelog, ["debian/bookworm", "bookworm"],
            ["1.0-1+rpt1", "1.0-1+rpt1+deb12u1", "1.0-1+rpt2+deb12u1", "1.1-1+rpt1", "1.1-1+rpt2"]),
        line("debian", Changelog, ["main", "bookworm"], ["1.0-pve1", "1.0-pve2", "1.1-pve1", "1.1-pve2", "2.0-pve1"]),
        line("debian", Changelog, ["main", "crimson"], ["1.0pureos1", "1.0pureos2", "1.1pureos1", "1.1pureos2", "2.0pureos1"]),
        line("ubuntu", Changelog, ["main", "jammy"],
            ["1.0-1~jammy1", "1.0-1~jammy2", "1.1-1~jammy1", "1.1-1~jammy2", "2.0-1~jammy1"]),
        line("ubuntu", Changelog, ["ubuntu/jammy", "jammy"],
            ["1.0-1~ubuntu22.04.1~ppa1", "1.0-1~ubuntu22.04.1~ppa2", "1.1-1~ubuntu22.04.1~ppa1", "1.1-1~ubuntu22.04.1~ppa2", "2.0-1~ubuntu22.04.1~ppa1"]),
        line("fedora", Spec, ["epel9", ""],
            ["1.0-1%{?dist}.alma.1", "1.0-1%{?dist}.alma.2", "1.0-2%{?dist}.alma.1", "1.1-1%{?dist}.alma.1", "1.1-1%{?dist}.alma.2"]),
        line("fedora", Spec, ["rawhide", ""],
            ["1.0-1%{?dist}", "1.0-2%{?dist}", "1.1~rc1-1%{?dist}", "1.1-1%{?dist}", "1.1-2%{?dist}"]),
        line("fedora", Spec, ["f43", ""],
            ["1.0-1%{?dist}", "1.0-1%{?dist}.1", "1.0-1%{?dist}.2", "1.1-1%{?dist}", "1.1-2%{?dist}"]),
        line("rpm", Spec, ["main", ""], ["1.0-1", "1.0-2", "1.1-1", "1.1-2", "2.0-1"]),
        line("semver", Crate, ["main", ""], ["0.9.0", "0.9.1", "1.0.0-rc.1", "1.0.0", "1.1.0"]),
        line("semver", Workspace, ["main", ""], ["1.0.0", "1.0.1", "1.1.0", "2.0.0", "2.0.1"]),
        line("semver-strict", Crate, ["main", ""], ["1.0.0", "1.0.1", "1.1.0-rc.1", "1.1.0", "2.0.0"]),
    ]
};

impl Line {
    /// The package after these of its versions, the last of which it has now.
    pub fn files(&self, steps: &[usize]) -> Files {
        let version = self.versions[*steps.last().unwrap()];
        match self.manifest {
            Manifest::Changelog => {
                let entry = |step: &usize| format!("{} {}", self.versions[*step], self.target);
                log(&Vec::from_iter(steps.iter().rev().map(entry)).join(", "))
            }
            Manifest::Spec => {
                let (version, release) = version.split_once('-').unwrap();
                spec(version, release)
            }
            Manifest::Crate => krate(version),
            Manifest::Workspace => workspace(version),
        }
    }

    /// The rest of what the packaging tools need.
    fn companions(&self) -> Files {
        match self.manifest {
            Manifest::Changelog if self.versions[0].contains('-') => source("quilt"),
            Manifest::Changelog => source("native"),
            _ => nothing(),
        }
    }

    pub fn settings(&self, more: &str) -> Files {
        config(&format!("scheme = \"{}\"\n{more}", self.scheme))
    }

    fn tag(&self, step: usize) -> String {
        let version = self.versions[step].replace("%{?dist}", "");
        format!("v{}", version.replace('~', "_"))
    }
}

#[derive(Clone, Debug)]
pub struct World {
    pub line: &'static Line,
    /// Whether each version of the main line is tagged.
    tagged: Vec<bool>,
    /// The version after those is released on a side branch.
    rival: bool,
    /// How many of the main line's versions a remote has.
    pushed: usize,
    /// Commits after the last version.
    pub work: usize,
    /// The version that a packager tries next.
    pub attempt: usize,
}

/// The same on every run: `each` for every line.
pub fn worlds(each: usize) -> Vec<World> {
    let tagged = prop::collection::vec(any::<bool>(), 1..=4);
    let shapes = (tagged, any::<bool>(), 0..4_usize, 0..3_usize, 0..5_usize);
    let shapes = seeded(shapes, each * LINES.len()).into_iter();
    let worlds = shapes.zip(LINES.iter().cycle());
    worlds
        .map(|((tagged, rival, pushed, work, attempt), line)| World {
            line,
            tagged,
            rival,
            pushed,
            work,
            attempt,
        })
        .collect()
}

impl World {
    fn steps_to(last: usize) -> Vec<usize> {
        (0..=last).collect()
    }

    /// Ends on the main line, with a branch `base` at its tip.
    pub fn build(&self, r: &Repo) {
        println!("{self:?}");
        let line = self.line;
        r.git(&format!("init -q -b {}", line.branch));
        for (step, tagged) in self.tagged.iter().enumerate() {
            r.commit(line.files(&Self::steps_to(step)) + line.settings("") + line.companions());
            if *tagged {
                r.git(&format!("tag {}", line.tag(step)));
            }
            if step < self.pushed {
                r.git(&format!(
                    "update-ref refs/remotes/origin/{} HEAD",
                    line.branch
                ));
            }
        }
        if self.rival {
            let step = self.tagged.len();
            let theirs = line.files(&Self::steps_to(step)).with("A change", "Theirs");
            r.git("switch -qc rival");
            r.commit(theirs + file("theirs", ""));
            r.git(&format!("tag {}", line.tag(step)));
            r.git("switch -q -");
        }
        r.work(self.work, ".notes");
        r.git("branch base");
    }

    /// Where tags are the evidence, the last version that has one.
    pub fn last_release(&self) -> Option<&'static str> {
        let last = match self.line.manifest {
            Manifest::Changelog => Some(self.tagged.len() - 1),
            _ => self.tagged.iter().rposition(|tagged| *tagged),
        };
        last.map(|step| self.line.versions[step])
    }

    pub fn attempted(&self) -> Files {
        let mut steps = Self::steps_to(self.tagged.len() - 1);
        steps.push(self.attempt);
        self.line.files(&steps)
    }
}
