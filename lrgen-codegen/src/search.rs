//! Finds the grammars under a folder, and the paths that cargo must watch to notice a change in them.
//!
//! Cargo watches a folder with all that is beneath it, also through links. A folder that leads to
//! cargo's own output would so be changed by every build. Such a folder is watched piece by piece:
//! its other folders, its grammars and its Rust files. A new grammar in it is then noticed as soon as
//! some Rust file includes the parser.

use std::collections::VecDeque;
use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};

use lrgen_core::sort::sort;
use rustc_hash::FxHashSet;

/// Files by which a folder of cargo's output is known.
const BUILD_MARKS: [&str; 3] = ["CACHEDIR.TAG", ".rustc_info.json", ".cargo-lock"];

/// What [`search`] returns. Both lists are sorted.
pub(crate) struct Found {
    pub(crate) grammars: Vec<PathBuf>,
    pub(crate) to_watch: Vec<PathBuf>,
}

/// Searches `root` for `.y` files. It leaves out cargo's output, and hidden files such as editors' locks.
pub(crate) fn search(root: &Path, cargo_out_dir: Option<&Path>) -> io::Result<Found> {
    let mut walk = Walk {
        real_root: root.canonicalize()?,
        cargo_out_dir: cargo_out_dir.and_then(|folder| folder.canonicalize().ok()),
        pending: VecDeque::from([root.to_owned()]),
        ..Walk::default()
    };
    while let Some(folder) = walk.pending.pop_front() {
        walk.visit(&folder)?;
    }

    if !walk.ways_to_output.is_empty() {
        // A link back into the search may lead on to one of them.
        walk.ways_to_output.append(&mut walk.circles);
    }
    let is_split = |path: &Path| walk.ways_to_output.iter().any(|it| it.starts_with(path));
    let mut to_watch = match is_split(root) {
        false => vec![root.to_owned()],
        true => (walk.pieces.iter())
            .filter(|piece| !is_split(piece) && piece.parent().is_some_and(is_split))
            .cloned()
            .collect(),
    };
    let mut grammars = walk.pieces;
    grammars.retain(|piece| has_extension(piece, "y") && !piece.is_dir());
    sort(&mut grammars);
    sort(&mut to_watch);
    Ok(Found { grammars, to_watch })
}

#[derive(Default)]
struct Walk {
    real_root: PathBuf,
    cargo_out_dir: Option<PathBuf>,
    /// The folders yet to visit. Links go to the back, so a folder is first seen by its own path.
    pending: VecDeque<PathBuf>,
    /// The real place of each link that was followed. None is followed twice, so the walk ends.
    followed: FxHashSet<PathBuf>,
    /// The folders, grammars and Rust files beneath the root.
    pieces: Vec<PathBuf>,
    /// The folders that were left out, and that are or hold cargo's output.
    ways_to_output: Vec<PathBuf>,
    /// The other links that were left out because they go round in a circle.
    circles: Vec<PathBuf>,
}

impl Walk {
    fn visit(&mut self, folder: &Path) -> io::Result<()> {
        let real_folder = folder.canonicalize()?;
        let names = folder.read_dir()?.map(|entry| Ok(entry?.file_name()));
        let mut names = names.collect::<io::Result<Vec<_>>>()?;
        sort(&mut names);
        for name in names {
            let path = folder.join(&name);
            if path.is_dir() {
                self.meet_folder(path, &name, &real_folder)?;
            } else if !is_hidden(&name) && (has_extension(&path, "y") || has_extension(&path, "rs"))
            {
                self.pieces.push(path);
            }
        }
        Ok(())
    }

    fn meet_folder(&mut self, path: PathBuf, name: &OsStr, real_parent: &Path) -> io::Result<()> {
        let (real, is_link) = (path.canonicalize()?, path.is_symlink());
        let out_dir = self.cargo_out_dir.as_deref();
        let is_output =
            out_dir == Some(&real) || BUILD_MARKS.iter().any(|mark| real.join(mark).exists());
        let is_circle = is_link
            && (real_parent.starts_with(&real)
                || self.real_root.starts_with(&real)
                || !self.followed.insert(real_parent.join(name)));
        if is_output || is_circle || is_hidden(name) {
            if is_output || out_dir.is_some_and(|out_dir| out_dir.starts_with(&real)) {
                self.ways_to_output.push(path);
            } else if is_circle {
                self.circles.push(path);
            }
            return Ok(());
        }
        self.pieces.push(path.clone());
        match is_link {
            true => self.pending.push_back(path),
            false => self.pending.push_front(path),
        }
        Ok(())
    }
}

fn is_hidden(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".")
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it == extension)
}
