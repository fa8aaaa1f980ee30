//! Archives that real tools made, served on loopback.
