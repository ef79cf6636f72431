//! All of Lua 5.4, from bytes to a typed tree.
//!
//! It checks syntax only. `luac` also refuses these errors of meaning:
//!
//! - a `break` outside a loop, or `...` outside a variadic function;
//! - a `goto` with no visible label or into the scope of a local, and a label that is defined twice;
//! - an assignment to a `<const>` variable, an unknown attribute, or two `<close>`s in one list;
//! - code that passes one of its limits, such as 200 locals in a function.

mod literals;

lrgen_runtime::include_parser!(lua);

pub use self::lua::{Token, ast, parse, scan};
pub use literals::Number;
