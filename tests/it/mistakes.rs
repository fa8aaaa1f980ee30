//! Mistakes that maintainers really make, and ordinary work that raises no alarm.
