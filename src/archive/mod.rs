//! Asks archives what is published, and remembers their answers. Nothing here judges a version.

mod address;
mod answer;
mod apt;
mod apt_lists;
mod cargo;
mod client;
mod connection;
mod credentials;
mod date;
mod fetcher;
mod limits;
mod list;
mod memory;
mod package;
mod rpm;
mod settings;
mod store;
mod unpack;
mod verify;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result};

use self::address::Address;
use self::answer::Contents;
pub use self::answer::{Answer, Currency, Held, Suite};
use self::fetcher::Fetcher;
pub use self::list::List;
use self::memory::Memory;
pub use self::package::{Package, PackageFormat};
pub use self::settings::ArchiveSettings;
use self::settings::{ArchiveKind, Identity};
use crate::text::Source;
use crate::words::{Phrase, say};

/// What the command line asks of the archives. Its copies share what this run has learnt.
#[derive(Clone, Debug, Default)]
pub struct Inquiry {
    /// The archives are asked. Otherwise what is remembered serves.
    pub online: bool,
    pub list: Option<Arc<List>>,
    learnt: Arc<Mutex<Learnt>>,
}

#[derive(Debug, Default)]
struct Learnt {
    contents: BTreeMap<Identity, Contents>,
    /// By [`key`].
    answers: BTreeMap<String, Vec<Answer>>,
    warnings: Vec<Phrase>,
    has_vetted_settings: bool,
}

/// Gives a file of the repository by its path.
pub type ReadFile<'a> = &'a dyn Fn(&str) -> Result<Option<Arc<Source>>>;

/// The repository that the packages are in.
pub struct Surroundings<'a> {
    pub root: &'a Path,
    pub git_dir: Option<&'a Path>,
    pub read_file: ReadFile<'a>,
    /// Where a change is judged against a base: cargo's configuration as the base has it.
    pub base_cargo_config: Option<&'a str>,
}

fn key(archive: &ArchiveSettings, package: &Package) -> String {
    memory::key(&archive.identity(), package)
}

fn contents(archive: &ArchiveSettings, fetcher: &Fetcher) -> Result<Contents> {
    let url = || archive.url.as_ref().context(say!("archive-needs-url"));
    match archive.kind {
        ArchiveKind::AptLists => apt_lists::contents(archive, fetcher),
        ArchiveKind::Rpm => rpm::contents(url()?, fetcher),
        _ => apt::contents(url()?, archive, fetcher),
    }
}

impl Surroundings<'_> {
    fn memory<'a>(
        &self,
        package: &'a Package,
        archives: &'a [ArchiveSettings],
    ) -> Option<Memory<'a>> {
        Some(Memory::new(self.git_dir?, package, archives))
    }

    /// A folder in the repository is read as the base has it, which says nothing of what it holds now.
    fn shows_the_past(&self, archive: &ArchiveSettings) -> bool {
        let is_inside = |path: &Path| path.is_relative() && !path.starts_with("..");
        self.base_cargo_config.is_some()
            && matches!(&archive.url, Some(Address::Local(path)) if is_inside(path))
    }
}

impl Learnt {
    fn warn(&mut self, warning: Phrase) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    fn remember(&mut self, archive: &ArchiveSettings, answers: &mut [Answer], memory: &Memory) {
        for warning in memory.compare(archive, answers) {
            self.warn(warning);
        }
        if let Err(error) = memory.keep(archive, answers) {
            let cause = error.root_cause().to_string();
            let cause = cause.split(" at path ").next().unwrap_or_default();
            self.warn(say!("archive-forgotten", what = error.to_string(), cause));
        }
    }
}

impl Inquiry {
    pub fn new(online: bool, list: Option<List>) -> Self {
        Self {
            online,
            list: list.map(Arc::new),
            learnt: Arc::default(),
        }
    }

    /// Whether the command line asks for more than what is remembered.
    pub fn is_made(&self) -> bool {
        self.online || self.list.is_some()
    }

    pub fn is_online(&self) -> bool {
        self.online
    }

    fn learnt(&self) -> MutexGuard<'_, Learnt> {
        self.learnt.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// True once. A run may judge again under earlier settings, whose gaps are not its user's mistake.
    pub fn is_to_vet_settings(&self) -> bool {
        !std::mem::replace(&mut self.learnt().has_vetted_settings, true)
    }

    pub fn warn(&self, warning: Phrase) {
        self.learnt().warn(warning);
    }

    pub fn take_warnings(&self) -> Vec<Phrase> {
        std::mem::take(&mut self.learnt().warnings)
    }

    /// Asks each archive about those of its packages that this run has not asked about yet.
    pub fn ask(
        &self,
        archives: &[ArchiveSettings],
        packages: &[Package],
        around: &Surroundings,
    ) -> Result<()> {
        let mut learnt = self.learnt();
        let mut questions = Vec::new();
        for archive in archives {
            let is_open = |package: &&Package| {
                archive.covers(package) && !learnt.answers.contains_key(&key(archive, package))
            };
            questions.push((archive, Vec::from_iter(packages.iter().filter(is_open))));
        }
        questions.retain(|(_, packages)| !packages.is_empty());
        if questions.is_empty() {
            return Ok(());
        }
        let fetcher = Fetcher::new(around.root, around.git_dir)?;
        let unread: BTreeMap<_, _> = (questions.iter())
            .filter(|(archive, _)| archive.kind != ArchiveKind::Cargo)
            .map(|(archive, _)| (archive.identity(), *archive))
            .filter(|(identity, _)| !learnt.contents.contains_key(identity))
            .collect();
        let read = fetcher.side_by_side(&Vec::from_iter(unread), |(identity, archive)| {
            Ok((identity.clone(), contents(archive, &fetcher)?))
        })?;
        learnt.contents.extend(read);
        for (archive, packages) in questions {
            let answers = match learnt.contents.get(&archive.identity()) {
                Some(contents) => (packages.iter())
                    .map(|package| Ok(vec![contents.about(&package.name)?]))
                    .collect::<Result<_>>()
                    .with_context(|| say!("archive-no-answer", address = &contents.archive))?,
                None => cargo::answers(archive, &packages, around, &fetcher)?,
            };
            for (package, mut answers) in packages.into_iter().zip(answers) {
                if !around.shows_the_past(archive)
                    && let Some(memory) = around.memory(package, archives)
                {
                    learnt.remember(archive, &mut answers, &memory);
                }
                learnt.answers.insert(key(archive, package), answers);
            }
        }
        Ok(())
    }

    /// What the package's archives say now, or else said when they were last asked.
    pub fn answers(
        &self,
        archives: &[ArchiveSettings],
        package: &Package,
        around: &Surroundings,
    ) -> Result<Vec<Answer>> {
        if self.online {
            self.ask(archives, std::slice::from_ref(package), around)?;
        }
        if !archives.iter().any(|archive| archive.covers(package))
            && around
                .memory(package, archives)
                .is_some_and(|memory| memory.is_orphaned())
        {
            self.warn(say!("archive-settings-changed"));
        }
        let mut answers = Vec::new();
        for archive in archives.iter().filter(|archive| archive.covers(package)) {
            let key = key(archive, package);
            let mut learnt = self.learnt();
            if !learnt.answers.contains_key(&key)
                && let Some(memory) = around.memory(package, archives)
            {
                let (remembered, warning) = memory.recall(archive);
                learnt.answers.insert(key.clone(), remembered);
                if let Some(warning) = warning {
                    learnt.warn(warning);
                }
            }
            answers.extend(learnt.answers.get(&key).into_iter().flatten().cloned());
        }
        Ok(answers)
    }
}
