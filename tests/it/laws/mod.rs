//! What holds for every scheme and every repository, tried on seeded samples.

mod steps;
mod verdicts;
mod writing;
