//! The facts of a change that belong to no one package.

use anyhow::Result;

use super::lockstep::Group;
use super::pair::Pairing;
use super::requirements::Unmet;
use super::shipment::Shipment;
use super::{Change, Scope};
use crate::config::Config;
use crate::finding::Subject;
use crate::manifest::Package;
use crate::text::Spot;

pub struct TreeFacts<'p> {
    pub config: &'p Config,
    pub shipping: bool,
    /// Packages whose files stay and no longer make one, each with the start of its file.
    pub vanished: Vec<(Package, Spot)>,
    pub groups: Vec<Group>,
    pub shipment: Shipment,
    pub unmet: Vec<Unmet>,
    /// All that a setting could be for, where the whole work tree was read.
    pub every_subject: Option<Vec<Subject>>,
}

impl<'p> Change<'p> {
    pub(super) fn tree_facts(&self, pairing: &Pairing) -> Result<TreeFacts<'p>> {
        let (config, options) = (&self.project.config, &self.project.options);
        let groups = self.lockstep_groups()?;
        let whole = matches!(self.scope, Scope::WorkTree)
            && options.package.is_none()
            && options.folder.is_empty();
        let every_subject = whole.then(|| {
            let packages = pairing.pairs.iter().map(|pair| pair.new.subject());
            packages
                .chain(groups.iter().flat_map(Group::subjects))
                .collect()
        });
        Ok(TreeFacts {
            config,
            shipping: self.shipping,
            vanished: pairing.vanished.clone(),
            shipment: self.shipment(&pairing.pairs)?,
            unmet: self.unmet_requirements(pairing)?,
            groups,
            every_subject,
        })
    }
}
