//! The tests of the `lrgen` command, in one binary. Each runs it as a user would.

mod against_bison;
#[cfg(unix)]
mod browser;
#[cfg(unix)]
mod chromium;
mod conflicts;
#[cfg(unix)]
mod docs;
mod escaping;
mod files;
mod graphviz;
#[cfg(target_os = "linux")]
mod limits;
mod manners;
mod parse;
mod report;
mod sentences;
mod support;
mod textbook;
