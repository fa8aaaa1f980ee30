//! Asks archives what is published, and remembers their answers. Nothing here judges a version.

mod address;
mod answer;
mod apt;
mod apt_lists;
mod cargo;
mod client;
mod credentials;
mod fetcher;
mod list;
mod proxy;
mod publication;
mod rpm;
mod settings;
mod store;
mod unpack;
mod verify;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result};

use self::answer::Contents;
pub use self::answer::{Answer, Currency, Held, Suite};
use self::fetcher::Fetcher;
pub use self::list::List;
pub use self::publication::Publication;
use self::settings::ArchiveKind;
pub use self::settings::ArchiveSettings;
use self::store::Store;
use crate::manifest::{Package, Tree};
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
    /// By an archive's identity.
    contents: BTreeMap<String, Contents>,
    /// By [`key`].
    answers: BTreeMap<String, Vec<Answer>>,
    warnings: Vec<Phrase>,
    has_vetted_settings: bool,
}

/// The repository that the packages are in.
pub struct Surroundings<'a> {
    pub root: &'a Path,
    pub git_dir: Option<&'a Path>,
    pub tree: &'a dyn Tree,
    /// Where a change is judged against a base: cargo's configuration as the base has it.
    pub base_cargo_config: Option<&'a str>,
}

fn key(archive: &ArchiveSettings, package: &Package) -> String {
    format!("{} {}", archive.identity(), package.name)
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
    fn memory(&self) -> Option<Store> {
        self.git_dir.map(|git_dir| Store::new(git_dir, "published"))
    }
}

impl Learnt {
    fn warn(&mut self, warning: Phrase) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    fn keep(&mut self, key: String, answers: Vec<Answer>, memory: Option<&Store>) {
        let (mut dated, now) = (answers.clone(), jiff::Timestamp::now().as_second());
        for answer in &mut dated {
            if !matches!(answer.currency, Currency::AsOf(_)) {
                answer.currency = Currency::AsOf(now);
            }
        }
        if let Some(Err(error)) = memory.map(|memory| memory.save(&key, &dated)) {
            let cause = error.root_cause().to_string();
            let cause = cause.split(" at path ").next().unwrap_or_default();
            self.warn(say!("archive-forgotten", what = error.to_string(), cause));
        }
        self.answers.insert(key, answers);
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
        let memory = around.memory();
        for (archive, packages) in questions {
            let answers = match learnt.contents.get(&archive.identity()) {
                Some(contents) => (packages.iter())
                    .map(|package| vec![contents.about(&package.name)])
                    .collect(),
                None => cargo::answers(archive, &packages, around, &fetcher)?,
            };
            for (package, answers) in packages.into_iter().zip(answers) {
                learnt.keep(key(archive, package), answers, memory.as_ref());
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
        let mut answers = Vec::new();
        for archive in archives.iter().filter(|archive| archive.covers(package)) {
            let key = key(archive, package);
            let mut learnt = self.learnt();
            let known = learnt.answers.entry(key).or_insert_with_key(|key| {
                let remembered = around.memory().and_then(|memory| memory.load(key));
                remembered.unwrap_or_default()
            });
            answers.extend(known.iter().cloned());
        }
        Ok(answers)
    }
}
