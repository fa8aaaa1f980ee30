//! The files beside `debian/changelog` that must agree with it.

use anyhow::Result;

use crate::change::View;
use crate::text::{self, Spot, span_in};

/// The changelog that a file must agree with.
pub(super) fn changelog_beside(path: &str) -> Option<String> {
    let debian = path
        .strip_suffix("/control")
        .or(path.strip_suffix("/source/format"))?;
    (text::split_path(debian).1 == "debian").then(|| text::join_path(debian, "changelog"))
}

/// What `debian/source/format` says.
pub fn source_format(view: &View, changelog: &str) -> Result<Option<Spot>> {
    let format = view
        .snapshot
        .source(&text::join_path(changelog, "../source/format"))?;
    Ok(format.map(|file| Spot::new(&file, span_in(&file.text, file.text.trim()))))
}

/// The value of a field of the source package in `debian/control`.
pub fn control_field(view: &View, changelog: &str, field: &str) -> Result<Option<Spot>> {
    let Some(control) = view
        .snapshot
        .source(&text::join_path(changelog, "../control"))?
    else {
        return Ok(None);
    };
    let fields = text::lines_from(&control.text, 0).filter_map(|(_, line)| line.split_once(':'));
    let mut of_source = fields.take_while(|(name, _)| !name.eq_ignore_ascii_case("package"));
    let found = of_source.find(|(name, _)| name.eq_ignore_ascii_case(field));
    Ok(found.map(|(_, value)| Spot::new(&control, span_in(&control.text, value.trim()))))
}

/// The source's format and name.
pub(super) fn terms(view: &View, changelog: &str) -> Result<[Option<String>; 2]> {
    let spots = [
        source_format(view, changelog)?,
        control_field(view, changelog, "source")?,
    ];
    Ok(spots.map(|spot| spot.map(|spot| spot.text().to_owned())))
}

/// What `debian/watch` adds to the version of a tarball that it repacks.
pub fn repack_suffix(view: &View, changelog: &str) -> Result<Option<String>> {
    let watch = view
        .snapshot
        .source(&text::join_path(changelog, "../watch"))?;
    let option = text::regex!(r"(?im)^[^#\n]*repack-?suffix[=:] *([+~.][\w.]+)");
    Ok(watch.and_then(|watch| Some(option.captures(&watch.text)?[1].to_owned())))
}
