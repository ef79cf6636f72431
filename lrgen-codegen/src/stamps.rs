//! What a build script remembers between its runs: a stamp for each parser, which says what it was
//! made from. Cargo reruns the script after any edit in the source folder, and stamps make that cheap.
//!
//! A parser that the script no longer asks for must leave `OUT_DIR`, or the crate would go on using
//! it. But a script may call lrgen several times, and no call knows that it is the last. So the first
//! call moves every parser out of the way, next to its stamp, and each call takes back its own.

use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{env, fs};

use crate::header::SIGNATURE;

const FOLDER: &str = "lrgen-stamps";

/// The extension of a parser that is out of the way.
const SET_ASIDE: &str = "aside";

/// A file that a parser was made from.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub(crate) path: PathBuf,
    fingerprint: String,
}

impl Input {
    /// The file at `path`, which held `content` when it was read.
    pub(crate) fn new(path: &Path, content: &[u8]) -> Self {
        Self {
            path: path.to_owned(),
            fingerprint: fingerprint(content),
        }
    }

    fn is_unchanged(&self) -> bool {
        fs::read(&self.path)
            .is_ok_and(|content| fingerprint(content.as_slice()) == self.fingerprint)
    }
}

/// In its file, a stamp has a line for the output, one for the key, one for each input, an empty
/// line, and then the warnings.
pub(crate) struct Stamp {
    output: PathBuf,
    key: String,
    pub(crate) inputs: Vec<Input>,
    pub(crate) warnings: String,
}

impl Stamp {
    fn read(file: &Path) -> Option<Self> {
        let text = fs::read_to_string(file).ok()?;
        let (heading, warnings) = text.split_once("\n\n")?;
        let mut lines = heading.lines();
        let input = |line: &str| {
            let (fingerprint, path) = line.split_once(' ')?;
            Some(Input {
                path: path.into(),
                fingerprint: fingerprint.to_owned(),
            })
        };
        Some(Self {
            output: lines.next()?.into(),
            key: lines.next()?.to_owned(),
            inputs: lines.map(input).collect::<Option<_>>()?,
            warnings: warnings.to_owned(),
        })
    }
}

pub(crate) fn cargo_out_dir() -> Option<PathBuf> {
    env::var_os("OUT_DIR").map(PathBuf::from)
}

/// Cargo gives `OUT_DIR` also to a crate's tests, which must leave its parsers where they are.
fn is_build_script() -> bool {
    env::var_os("CARGO_CFG_TARGET_ARCH").is_some()
}

/// The stamps in cargo's `OUT_DIR`.
pub(crate) struct Stamps {
    out_dir: PathBuf,
    folder: PathBuf,
}

impl Stamps {
    /// The stamps for `Builder::build`, which writes to the folder `target`.
    pub(crate) fn for_build(target: &Path) -> Option<Self> {
        let out_dir = cargo_out_dir()?;
        (is_build_script() || target.starts_with(&out_dir)).then(|| Self::open(out_dir))
    }

    /// The stamps of this process, if it is a build script.
    pub(crate) fn of_script() -> Option<Self> {
        cargo_out_dir()
            .filter(|_| is_build_script())
            .map(Self::open)
    }

    fn open(out_dir: PathBuf) -> Self {
        static OPENED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
        let folder = out_dir.join(FOLDER);
        let stamps = Self { out_dir, folder };
        if let Ok(mut opened) = OPENED.lock() {
            if !opened.contains(&stamps.out_dir) {
                opened.push(stamps.out_dir.clone());
                stamps.set_all_aside();
            }
        }
        stamps
    }

    /// A file outside `OUT_DIR` would outlast a clean build too, so it stays.
    fn set_all_aside(&self) {
        let entries = self.folder.read_dir().into_iter().flatten().flatten();
        let files = entries.map(|entry| entry.path());
        for file in Vec::from_iter(files.filter(|file| file.extension().is_none())) {
            let (aside, stamp) = (file.with_extension(SET_ASIDE), Stamp::read(&file));
            match stamp.map(|it| it.output).filter(|output| is_parser(output)) {
                Some(output) if self.holds(&output) => _ = fs::rename(output, aside),
                Some(_) => {}
                None => _ = fs::remove_file(file).and_then(|()| fs::remove_file(aside)),
            }
        }
    }

    fn holds(&self, file: &Path) -> bool {
        let real = (file.canonicalize(), self.out_dir.canonicalize());
        matches!(real, (Ok(file), Ok(out_dir)) if file.starts_with(&out_dir))
    }

    fn file_of(&self, output: &Path) -> PathBuf {
        self.folder.join(fingerprint(output))
    }

    /// Puts back the parser that an earlier run wrote to `output`. Returns its stamp if it is still
    /// what `recipe`, the options and the grammar's path, would give.
    pub(crate) fn reclaim(&self, output: &Path, recipe: &str) -> Option<Stamp> {
        let file = self.file_of(output);
        if !output.exists() {
            fs::rename(file.with_extension(SET_ASIDE), output).ok()?;
        }
        let (stamp, key) = (Stamp::read(&file)?, key(output, recipe)?);
        (stamp.key == key && stamp.inputs.iter().all(Input::is_unchanged)).then_some(stamp)
    }

    /// Stamps the parser that has just been written to `output`.
    pub(crate) fn record(&self, output: &Path, recipe: &str, inputs: &[Input], warnings: &str) {
        let key = key(output, recipe).unwrap_or_else(|| "unknown".to_owned());
        let mut text = format!("{}\n{key}\n", output.display());
        for input in inputs {
            _ = writeln!(text, "{} {}", input.fingerprint, input.path.display());
        }
        // Without its stamp a parser is only generated again.
        _ = fs::create_dir_all(&self.folder)
            .and_then(|()| fs::write(self.file_of(output), format!("{text}\n{warnings}")));
    }
}

fn is_parser(file: &Path) -> bool {
    fs::read(file).is_ok_and(|content| content.starts_with(SIGNATURE.as_bytes()))
}

/// Stands for the parser at `output`, and for all that it depends on but its inputs.
fn key(output: &Path, recipe: &str) -> Option<String> {
    // The script's own file is rebuilt whenever lrgen changes, with or without a new version number.
    let script = env::current_exe().and_then(fs::metadata).ok()?;
    let script = (script.modified().ok()?, script.len());
    Some(fingerprint((recipe, script, fs::read(output).ok()?)))
}

fn fingerprint(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}
