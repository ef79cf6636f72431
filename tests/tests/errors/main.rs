//! Generated parsers on faulty input: recovery, repair, and the messages that the end user reads.

mod causes;
mod messages;
mod recovery;
mod rendering;
mod repair;
