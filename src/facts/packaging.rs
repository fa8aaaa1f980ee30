//! The files beside `debian/changelog` that must agree with it.

use anyhow::Result;

use super::View;
use crate::manifest::{Package, span_in};
use crate::text::{self, Spot};

#[derive(Default)]
pub struct Packaging {
    /// What `debian/source/format` says.
    pub format: Option<Spot>,
    /// The `Source` of `debian/control`.
    pub name: Option<Spot>,
}

impl View<'_> {
    pub(super) fn packaging(&self, package: &Package) -> Result<Packaging> {
        let format = self.snapshot.source(&package.beside("source/format"))?;
        Ok(Packaging {
            format: format.map(|file| Spot::new(&file, span_in(&file.text, file.text.trim()))),
            name: self.control_field(package, "source")?,
        })
    }

    /// The value of a field of the source package in `debian/control`.
    pub(super) fn control_field(&self, package: &Package, field: &str) -> Result<Option<Spot>> {
        let Some(control) = self.snapshot.source(&package.beside("control"))? else {
            return Ok(None);
        };
        let fields =
            text::lines_from(&control.text, 0).filter_map(|(_, line)| line.split_once(':'));
        let mut of_source = fields.take_while(|(name, _)| !name.eq_ignore_ascii_case("package"));
        let found = of_source.find(|(name, _)| name.eq_ignore_ascii_case(field));
        Ok(found.map(|(_, value)| Spot::new(&control, span_in(&control.text, value.trim()))))
    }
}
