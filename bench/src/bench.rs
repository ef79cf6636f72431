//! What every suite needs: the options, the folders, cargo, and a cache.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::process::output;

#[derive(Default)]
pub struct Options {
    /// Leave out slow peers, and take fewer rounds.
    pub quick: bool,
    /// The grammars to measure; if empty, each suite's own choice.
    pub only: Vec<String>,
}

/// One of cargo's default profiles.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    Debug,
    Release,
}

pub struct Bench {
    pub options: Options,
    /// How the peers' generators are built.
    pub peer_profile: Profile,
    corpus: PathBuf,
    /// The versions of the compilers and of Bison and flex, on which all that is cached depends.
    toolchain: String,
}

impl Bench {
    pub fn new(options: Options) -> Result<Self> {
        let corpus = std::env::var_os("LRGEN_CORPUS")
            .context("set LRGEN_CORPUS to the folder that holds grammars/real/ and inputs/")?;
        let corpus = fs::canonicalize(corpus).context("LRGEN_CORPUS names no folder")?;
        Ok(Self {
            options,
            peer_profile: Profile::Release,
            corpus,
            toolchain: toolchain()?,
        })
    }

    /// One that measures nothing, and so needs neither the corpus nor any tool but cargo.
    pub fn for_linting() -> Self {
        Self {
            options: Options::default(),
            peer_profile: Profile::Debug,
            corpus: PathBuf::new(),
            toolchain: String::new(),
        }
    }

    /// Waits for any other run to end, since runs share their files. Ours lasts while this is kept.
    pub fn lock(&self) -> Result<File> {
        let file = File::create(self.folder("process")?.join("lock"))?;
        if file.try_lock().is_err() {
            eprintln!("waiting for another run to end");
            file.lock()?;
        }
        Ok(file)
    }

    /// A path under `bench/`.
    pub fn path(&self, relative: &str) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
    }

    pub fn corpus(&self, relative: &str) -> PathBuf {
        self.corpus.join(relative)
    }

    pub fn real_grammar(&self, name: &str) -> PathBuf {
        self.corpus(&format!("grammars/real/{name}.y"))
    }

    /// A folder that is kept from run to run.
    pub fn folder(&self, name: &str) -> Result<PathBuf> {
        let folder = self.path("target/work").join(name);
        fs::create_dir_all(&folder)?;
        Ok(folder)
    }

    /// Writes a file for contenders to read.
    pub fn input(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<PathBuf> {
        let path = self.folder("inputs")?.join(name);
        fs::write(&path, contents)?;
        Ok(path)
    }

    pub fn rounds(&self, full: usize) -> usize {
        if self.options.quick {
            full.div_ceil(2)
        } else {
            full
        }
    }

    /// Whether `--only` lets this grammar through.
    pub fn wants(&self, grammar: &str) -> bool {
        self.options.only.is_empty() || self.options.only.iter().any(|name| name == grammar)
    }

    /// `cargo build` for a package of `contenders/`.
    pub fn cargo(&self, package: &str, profile: Profile) -> Command {
        build(&self.path("contenders"), &self.target(), package, profile)
    }

    /// `cargo clippy` in `contenders/`.
    pub fn clippy(&self) -> Command {
        let mut command = cargo(&self.path("contenders"), &self.target());
        command.args(["clippy", "--quiet"]);
        command
    }

    /// Where [`cargo`](Self::cargo) leaves a binary.
    pub fn artifact(&self, name: &str, profile: Profile) -> PathBuf {
        let folder = match profile {
            Profile::Debug => "debug",
            Profile::Release => "release",
        };
        self.target().join(folder).join(name)
    }

    fn target(&self) -> PathBuf {
        self.path("target/contenders")
    }

    /// Builds a binary of `contenders/` that needs no generated parser.
    pub fn tool(&self, package: &str, binary: &str, profile: Profile) -> Result<PathBuf> {
        output(self.cargo(package, profile).args(["--bin", binary]))?;
        Ok(self.artifact(binary, profile))
    }

    /// Builds the `lrgen` command.
    pub fn lrgen(&self) -> Result<PathBuf> {
        let target = self.path("target/cli");
        let mut cargo = build(&self.path(".."), &target, "lrgen-cli", Profile::Release);
        output(&mut cargo)?;
        Ok(target.join("release/lrgen"))
    }

    /// What `work` returned, running it only if one of `sources`, which are files or folders, has
    /// changed since it was saved in `record`.
    pub fn cached(
        &self,
        record: &Path,
        sources: &[PathBuf],
        work: impl FnOnce() -> Result<String>,
    ) -> Result<String> {
        let mut hasher = DefaultHasher::new();
        self.toolchain.hash(&mut hasher);
        for source in sources {
            hash_contents(source, &mut hasher)
                .with_context(|| format!("cannot read {}", source.display()))?;
        }
        let key = format!("{:016x}\n", hasher.finish());
        if let Ok(saved) = fs::read_to_string(record) {
            if let Some(result) = saved.strip_prefix(&key) {
                return Ok(result.to_owned());
            }
            fs::remove_file(record)?;
        }
        eprintln!("making {}", record.display());
        let result = work()?;
        fs::write(record, key + &result)?;
        Ok(result)
    }
}

/// cargo, without the incremental cache that would hide the cost of compiling.
fn cargo(workspace: &Path, target: &Path) -> Command {
    let mut command = Command::new("cargo");
    command
        .current_dir(workspace)
        .env("CARGO_TARGET_DIR", target)
        .env("CARGO_INCREMENTAL", "0");
    command
}

fn build(workspace: &Path, target: &Path, package: &str, profile: Profile) -> Command {
    let mut command = cargo(workspace, target);
    command
        .args(["build", "--quiet", "--package", package])
        .args((profile == Profile::Release).then_some("--release"));
    command
}

pub fn toolchain() -> Result<String> {
    let mut versions = Vec::new();
    for tool in ["rustc", "gcc", "bison", "flex"] {
        let text = output(Command::new(tool).arg("--version"))?;
        versions.extend(text.lines().next().map(str::to_owned));
    }
    Ok(versions.join("; "))
}

fn hash_contents(path: &Path, hasher: &mut DefaultHasher) -> std::io::Result<()> {
    if !path.is_dir() {
        fs::read(path)?.hash(hasher);
        return Ok(());
    }
    let entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    paths
        .iter()
        .try_for_each(|path| hash_contents(path, hasher))
}
