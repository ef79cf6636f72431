//! Seeded random grammars, and the places of the grammars that lrgen's tests share.

mod random;

use std::path::{Path, PathBuf};

pub use random::{RandomGrammar, RandomRule, Shape};

/// The folder of the textbook grammars.
pub fn textbook() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../grammars/textbook")
}

/// The folder that `LRGEN_CORPUS` names.
///
/// # Panics
/// If the variable is not set, so that a test cannot pass without the corpus.
pub fn corpus() -> PathBuf {
    let folder = std::env::var_os("LRGEN_CORPUS");
    folder.expect("LRGEN_CORPUS must name the corpus").into()
}

/// The `.y` and `.yy` files in `folder` and beneath it, sorted.
///
/// # Panics
/// If a folder cannot be read.
pub fn grammars_in(folder: &Path) -> Vec<PathBuf> {
    let (mut folders, mut grammars) = (vec![folder.to_owned()], Vec::new());
    while let Some(folder) = folders.pop() {
        let entries = folder.read_dir();
        for entry in entries.unwrap_or_else(|error| panic!("{}: {error}", folder.display())) {
            let path = entry.expect("a listed entry can be read").path();
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|e| e == "y" || e == "yy") {
                grammars.push(path);
            }
        }
    }
    grammars.sort();
    grammars
}
