//! What lrgen's tests share: random grammars, the places of real ones, folders and commands.

mod chart;
mod manual;
mod ran;
mod random;
mod workdir;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

pub use manual::{Block, manual_blocks, manual_pages};
pub use ran::{Ran, succeed};
pub use random::{RandomGrammar, RandomRule, Shape};
pub use workdir::Workdir;

/// The root of the repository.
pub fn repository() -> &'static Path {
    let ancestor = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2);
    ancestor.expect("this crate lies two folders down")
}

/// The folder of the textbook grammars.
pub fn textbook() -> PathBuf {
    repository().join("tests/grammars/textbook")
}

/// The folder that `LRGEN_CORPUS` names.
///
/// # Panics
/// If the variable is not set, so that a test cannot pass without the corpus.
pub fn corpus() -> PathBuf {
    let folder = std::env::var_os("LRGEN_CORPUS");
    folder.expect("LRGEN_CORPUS must name the corpus").into()
}

/// The `.y` and `.yy` files in `folder` and beneath it, as [`files_in`] finds them.
pub fn grammars_in(folder: &Path) -> Vec<PathBuf> {
    files_in(folder, &["y", "yy"])
}

/// The files in `folder` and beneath it that have one of `extensions`, sorted.
///
/// # Panics
/// If a folder cannot be read, or there is no file for a test to loop over.
pub fn files_in(folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let (mut folders, mut files) = (vec![folder.to_owned()], Vec::new());
    while let Some(folder) = folders.pop() {
        let entries = folder.read_dir();
        for entry in entries.unwrap_or_else(|error| panic!("{}: {error}", folder.display())) {
            let path = entry.expect("a listed entry can be read").path();
            let extension = path.extension().unwrap_or_default();
            if path.is_dir() {
                folders.push(path);
            } else if extensions.iter().any(|&wanted| extension == wanted) {
                files.push(path);
            }
        }
    }
    assert!(
        !files.is_empty(),
        "{} has no {extensions:?} file",
        folder.display()
    );
    files.sort();
    files
}

/// What `each` makes of the numbers below `count`, with `separator` between.
pub fn joined(count: usize, separator: &str, each: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(each)).join(separator)
}

/// A fuzzer's seeds, from `LRGEN_FUZZ_SEED` on: `quick` of them, and more until `LRGEN_FUZZ_SECONDS`
/// have passed.
pub fn fuzz_seeds(quick: u64) -> impl Iterator<Item = u64> {
    let setting = |name| std::env::var(name).map_or(0, |value| value.parse().expect(name));
    let first = setting("LRGEN_FUZZ_SEED");
    let deadline = Instant::now() + Duration::from_secs(setting("LRGEN_FUZZ_SECONDS"));
    (first..).take_while(move |&seed| seed < first + quick || Instant::now() < deadline)
}
