//! The catalogues, and the choice of language.
