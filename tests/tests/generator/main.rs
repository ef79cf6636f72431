//! `Builder`, and the quality of the code that it writes.

mod against_functions;
mod build_script;
mod hygiene;
#[cfg(unix)]
mod incremental;
mod manual;
mod meaning;
mod rust_code;
mod warnings;
