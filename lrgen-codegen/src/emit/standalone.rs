//! The runtime as one module, for a parser that depends on no crate.

use lrgen_runtime::source::FILES;

/// How much of the runtime to embed.
pub(super) struct Parts {
    /// The cargo features to take as set.
    pub(super) features: Vec<&'static str>,
    /// The modules to leave out. Nothing else in the runtime refers to them.
    pub(super) unused_modules: Vec<&'static str>,
}

/// The line in the runtime's `lib.rs` that ends the crate's own docs and attributes.
const CUT: &str = "// A standalone parser embeds the rest of this file";

/// The module `__runtime`, with these cargo features of the runtime switched on.
pub(super) fn runtime(parts: &Parts) -> String {
    let (_, root) = file("lib.rs")
        .split_once(CUT)
        .expect("the runtime marks where to cut");
    // Comments are left out, and with them the docs of the types that the parser re-exports.
    let mut text = String::from("#[allow(missing_docs)]\nmod __runtime {\n");
    inline(
        root.split_once('\n').map_or("", |(_, rest)| rest),
        "",
        parts,
        &mut text,
    );
    text + "}\n"
}

fn find(path: &str) -> Option<&'static str> {
    FILES
        .iter()
        .find(|(name, _)| *name == path)
        .map(|&(_, text)| text)
}

fn file(path: &str) -> &'static str {
    find(path).unwrap_or_else(|| panic!("the runtime does not list {path}"))
}

/// Appends `source`, a file in `folder`, with the text of each module in place of its `mod name;`.
/// Comments are left out, because their examples would run as the user's doctests.
///
/// An item under `#[cfg(feature = "name")]` is left out unless `parts` has the name. It is taken
/// to end at the first line that is indented as the attribute is, and ends in `;`, `,` or `}`. The
/// runtime's code must keep to that.
fn inline(source: &str, folder: &str, parts: &Parts, text: &mut String) {
    let mut lines = source
        .lines()
        .filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with("//"));
    while let Some(line) = lines.next() {
        let code = line.trim_start();
        if let Some(feature) = code
            .strip_prefix("#[cfg(feature = \"")
            .and_then(|rest| rest.strip_suffix("\")]"))
        {
            if !parts.features.contains(&feature) {
                let is_last = |next: &str| {
                    next.strip_prefix(&line[..line.len() - code.len()])
                        .is_some_and(|rest| {
                            !rest.starts_with([' ', '#']) && rest.ends_with([';', ',', '}'])
                        })
                };
                lines.find(|next| is_last(next));
            }
        } else if let Some((visibility, name)) = code
            .strip_suffix(';')
            .and_then(|code| code.split_once("mod "))
        {
            if parts.unused_modules.contains(&name) {
                continue;
            }
            text.extend([visibility, "mod ", name, " {\n"]);
            let inner = format!("{folder}{name}/");
            let source = find(&format!("{folder}{name}.rs"))
                .unwrap_or_else(|| file(&format!("{inner}mod.rs")));
            inline(source, &inner, parts, text);
            text.push_str("}\n");
        } else {
            text.extend([&with_macro_paths(line), "\n"]);
        }
    }
}

/// `line` with a path before each macro that it calls. A `macro_rules!` of the user's is in scope in
/// every module after it, and would otherwise take the place of the standard one.
fn with_macro_paths(line: &str) -> String {
    const OF_CORE: &str = "assert assert_eq assert_ne cfg concat debug_assert debug_assert_eq debug_assert_ne format_args matches panic stringify unreachable write writeln";
    let mut text = String::new();
    for piece in line.split_inclusive("!(") {
        let callee = piece.strip_suffix("!(").unwrap_or_default();
        let before = callee.trim_end_matches(|c: char| c.is_alphanumeric() || "_:".contains(c));
        let path = match &callee[before.len()..] {
            // The module has imported these from `heap`.
            "format" | "vec" => "self::",
            name if OF_CORE.split(' ').any(|it| it == name) => "::core::",
            _ => "",
        };
        text.extend([before, path, &piece[before.len()..]]);
    }
    text
}
