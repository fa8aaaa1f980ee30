//! Mistakes that maintainers really make, and ordinary work that raises no alarm.

mod changelogs;
mod releases;
mod specs;
