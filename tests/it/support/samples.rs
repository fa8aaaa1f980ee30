pub const CHANGELOG: &str = "debian/changelog";
pub const DIST: &str = "1%{?dist}";

/// Paths with their content, or with none to delete them.
#[derive(Clone, Default)]
pub struct Files(pub Vec<(Vec<u8>, Option<Vec<u8>>)>);

impl std::ops::Add for Files {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self([self.0, other.0].concat())
    }
}

impl Files {
    pub fn under(self, folder: impl AsRef<[u8]>) -> Self {
        Self(
            self.0
                .into_iter()
                .map(|(path, content)| ([folder.as_ref(), b"/", &path].concat(), content))
                .collect(),
        )
    }

    /// The first file's content.
    pub fn text(&self) -> String {
        String::from_utf8(self.0[0].1.clone().unwrap()).unwrap()
    }

    /// With the first file saved another way.
    pub fn saved<T: Into<Vec<u8>>>(mut self, form: impl Fn(String) -> T) -> Self {
        self.0[0].1 = Some(form(self.text()).into());
        self
    }

    pub fn with(self, from: &str, to: &str) -> Self {
        self.saved(|text| text.replacen(from, to, 1))
    }

    pub fn then(self, tail: &str) -> Self {
        self.saved(|text| text + tail)
    }

    pub fn after(self, head: &str) -> Self {
        self.saved(|text| format!("{head}{text}"))
    }
}

pub fn nothing() -> Files {
    Files::default()
}

pub fn file(path: &str, content: impl Into<Vec<u8>>) -> Files {
    Files(vec![(path.into(), Some(content.into()))])
}

pub fn gone(path: &str) -> Files {
    Files(vec![(path.into(), None)])
}

/// A changelog from entries such as `2.0-1` or `2.0-1 jammy`, newest first, with commas between.
pub fn log(entries: &str) -> Files {
    let entries = entries.split(", ").map(|entry| {
        let (version, target) = entry.split_once(' ').unwrap_or((entry, "unstable"));
        format!(
            "demo ({version}) {target}; urgency=medium\n\n  * A change.\n\n \
             -- Packager <packager@example.org>  Mon, 15 Jan 2024 10:00:00 +0000\n\n"
        )
    });
    file(CHANGELOG, entries.collect::<String>())
}

pub fn reworded(files: Files) -> Files {
    files.with("A change.", "Another.")
}

pub fn spec(version: &str, release: &str) -> Files {
    file(
        "demo.spec",
        format!(
            "Name: demo\nVersion: {version}\nRelease: {release}\nSummary: Demo\nLicense: MIT\n\n%description\nDemo.\n"
        ),
    )
}

pub fn named_crate(name: &str, version: &str) -> Files {
    file(
        "Cargo.toml",
        format!("[package]\nname = \"{name}\"\nversion = \"{version}\"\nedition = \"2021\"\n"),
    ) + file("src/lib.rs", "")
}

pub fn krate(version: &str) -> Files {
    named_crate("demo", version)
}

/// Two crates, `a` and `b`, that inherit this version.
pub fn workspace(version: &str) -> Files {
    let member = |name| {
        named_crate(name, "")
            .with("version = \"\"", "version.workspace = true")
            .under(format!("crates/{name}"))
    };
    file(
        "Cargo.toml",
        format!(
            "[workspace]\nmembers = [\"crates/*\"]\n\n[workspace.package]\nversion = \"{version}\"\n"
        ),
    ) + member("a")
        + member("b")
}

pub fn ruyi(version: &str) -> Files {
    let manifest = "format = \"v1\"\n\n[metadata]\nupstream_version = \"6.1\"\n\n[[distfiles]]\nname = \"demo.tar\"\n\n\
                    [distfiles.checksums]\nsha256 = \"aaaa\"\n";
    file(&format!("packages/emulator/demo/{version}.toml"), manifest)
        + file("config.toml", "ruyi-repo = \"v1\"\n")
}

pub fn config(text: &str) -> Files {
    file("verlint.toml", format!("{text}\n"))
}

pub fn strict() -> Files {
    config("scheme = \"semver-strict\"")
}

pub fn deepin() -> Files {
    file("debian/deepin/OWNERS", "approvers: []\n")
}

/// To follow a spec: the subpackage `tool`, with these tags.
pub fn subpackage(tags: &str) -> String {
    format!("\n%package -n tool\n{tags}Summary: Tool\n%description -n tool\nTool.\n")
}

/// `debian/control`, and the source format `quilt` or `native`.
pub fn source(format: &str) -> Files {
    let control = "Source: demo\nMaintainer: Packager <packager@example.org>\n\n\
                   Package: demo\nArchitecture: all\nDescription: Demo\n";
    file("debian/control", control) + file("debian/source/format", format!("3.0 ({format})\n"))
}
