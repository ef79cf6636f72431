//! `anyhow`, both in the actions and around the parser.

lrgen_runtime::include_parser!(anyhow_port);

/// Reads a port.
pub fn port(text: &str) -> anyhow::Result<u16> {
    Ok(anyhow_port::parse(text)?)
}
