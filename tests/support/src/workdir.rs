//! A folder to write files and run commands in.

use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

/// A folder. Each method panics where the file system refuses.
pub struct Workdir {
    path: PathBuf,
    _temporary: Option<TempDir>,
}

impl Workdir {
    /// A new one, which is removed with the value.
    pub fn temporary() -> Self {
        let temporary = TempDir::new().unwrap();
        Self {
            path: temporary.path().to_owned(),
            _temporary: Some(temporary),
        }
    }

    /// An existing one, which no test may write to.
    pub fn at(path: PathBuf) -> Self {
        Self {
            path,
            _temporary: None,
        }
    }

    /// The path of `name` in it.
    pub fn path(&self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    /// Writes a file, and any folders that it needs.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    /// The text of a file.
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// The names in it, sorted.
    pub fn names(&self) -> Vec<String> {
        let entries = self.path.read_dir().unwrap();
        let names = entries.map(|it| it.unwrap().file_name().display().to_string());
        let mut names = Vec::from_iter(names);
        names.sort();
        names
    }

    /// `program`, to be run here.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.path);
        command
    }
}
