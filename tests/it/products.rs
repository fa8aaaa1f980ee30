//! The files of a product, and a team's settings.
