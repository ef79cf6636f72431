//! `Builder`, and the quality of the code that it writes.

mod build_script;
mod hygiene;
#[cfg(unix)]
mod incremental;
mod manual;
mod rust_code;
mod warnings;
