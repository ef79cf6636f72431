//! The tests of the `lrgen` command, in one binary. Each runs it as a user would.

mod against_bison;
#[cfg(unix)]
mod browser;
mod check;
mod conflicts;
mod escaping;
mod files;
mod glr;
mod graphviz;
mod include;
mod json_messages;
#[cfg(target_os = "linux")]
mod limits;
#[cfg(unix)]
mod manual;
mod messages;
mod other_notations;
mod parse;
mod report;
mod sentences;
mod support;
mod terminal;
mod textbook;
mod usage;
mod yacc;
