//! How advice reads to the user of the `lrgen` command or of a build script.

use lrgen_core::diagnostic::{BracketedInput, Presenter};
use lrgen_core::grammar::Method;

/// Names the commands and flags of `lrgen`, and draws derivations with box characters.
#[derive(Clone, Copy, Debug)]
pub struct Terminal;

impl Presenter for Terminal {
    fn method(&self, method: Method) -> String {
        format!("`--lr {method}`")
    }

    fn method_control(&self) -> &str {
        "the flag"
    }

    fn state_listing(&self, method: Option<Method>) -> String {
        match method {
            Some(method) => format!("`lrgen report --lr {method}`"),
            None => "`lrgen report`".to_owned(),
        }
    }

    fn explain_all(&self) -> &str {
        "`lrgen check --explain-all`"
    }

    fn derivation(&self, input: &BracketedInput) -> String {
        super::draw_derivation(input)
    }
}
