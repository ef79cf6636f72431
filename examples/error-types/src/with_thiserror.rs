//! An error type of one's own. It is `Clone`, so the parser's error is too.

lrgen_runtime::include_parser!(
    /// The parser of a port.
    pub thiserror_port
);

/// What an action can fail with.
#[derive(Clone, Debug, thiserror::Error)]
pub enum PortError {
    /// The number does not fit in 16 bits.
    #[error("there is no such port")]
    Range(#[from] std::num::ParseIntError),
}
