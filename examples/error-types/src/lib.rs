//! Three parsers of a port such as `:80`. Each has its `api.error.type` from another crate.

pub mod with_anyhow;
pub mod with_miette;
pub mod with_thiserror;
