//! Generation from a build script: which grammars there are, where their parsers go, and what cargo
//! has to watch. After any change, the script leaves in `OUT_DIR` what a clean build would.
//!
//! Lines for cargo start with `cargo:`. It refuses the newer `cargo::` in a crate whose `rust-version`
//! is below 1.77.

use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::disk::without_parts;
use crate::error::Error;
use crate::generated::{Generator, read_grammar};
use crate::search::search;
use crate::stamps::{self, Stamps};

/// Where a build script finds its grammars, and where it puts their parsers.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub(crate) source_dir: Option<PathBuf>,
    pub(crate) out_dir: Option<PathBuf>,
    /// If there are any, the source folder is not searched.
    pub(crate) grammars: Vec<PathBuf>,
}

/// A grammar, and the path of its parser under the output folder.
struct Job {
    grammar: PathBuf,
    output: PathBuf,
    /// Whether an earlier job has the same grammar.
    is_alias: bool,
}

pub(crate) fn build(layout: &Layout, generator: &Generator) -> Result<(), Error> {
    let cargo_out_dir = stamps::cargo_out_dir();
    let out_dir = (layout.out_dir.as_ref().or(cargo_out_dir.as_ref())).ok_or_else(|| {
        Error::plain("OUT_DIR is not set: call this from build.rs, or name a folder with `out_dir`")
    })?;
    let source_dir = layout.source_dir.as_deref().unwrap_or(Path::new("src"));
    let stamps = Stamps::for_build(out_dir);

    let mut errors = Vec::new();
    let jobs = match layout.grammars.as_slice() {
        [] => found_jobs(source_dir, cargo_out_dir.as_deref())?,
        grammars => named_jobs(grammars, source_dir, &mut errors),
    };
    for job in jobs {
        let output = out_dir.join(&job.output);
        match refresh(generator, &job.grammar, &output, stamps.as_ref()) {
            // The grammar's other job has said the same.
            Ok(_) if job.is_alias => {}
            Err(_) if job.is_alias && !errors.is_empty() => {}
            Ok(warnings) => (warnings.lines()).for_each(|line| println!("cargo:warning={line}")),
            Err(error) => errors.push(error),
        }
    }
    Error::join(errors).map_or(Ok(()), Err)
}

fn watch(path: &Path) {
    println!("cargo:rerun-if-changed={}", path.display());
}

fn found_jobs(source_dir: &Path, cargo_out_dir: Option<&Path>) -> Result<Vec<Job>, Error> {
    let found = search(source_dir, cargo_out_dir).map_err(|error| {
        watch(source_dir);
        Error::io("search", source_dir, &error)
    })?;
    found.to_watch.iter().for_each(|path| watch(path));
    if found.grammars.is_empty() {
        return Err(Error::plain(&format!(
            "there is no `.y` file under `{}`",
            source_dir.display()
        )));
    }
    let job = |grammar: PathBuf| Job {
        output: output_of(&grammar, source_dir),
        grammar,
        is_alias: false,
    };
    Ok(without_parts(found.grammars).into_iter().map(job).collect())
}

fn named_jobs(grammars: &[PathBuf], source_dir: &Path, errors: &mut Vec<Error>) -> Vec<Job> {
    let mut jobs: Vec<Job> = Vec::new();
    for grammar in grammars {
        watch(grammar);
        let output = output_of(grammar, source_dir);
        match jobs.iter().find(|job| job.output == output) {
            None => jobs.push(Job {
                grammar: grammar.clone(),
                output,
                is_alias: false,
            }),
            Some(earlier) if is_same_file(&earlier.grammar, grammar) => {}
            Some(earlier) => errors.push(Error::plain(&format!(
                "`{}` and `{}` would both become `{}`",
                earlier.grammar.display(),
                grammar.display(),
                output.display()
            ))),
        }
    }
    // `./src/db/g.y` becomes `db/g.rs`. Crates exist that include such a grammar, whose path is not
    // spelled as the source folder's is, by its name alone. So it also becomes `g.rs`, if that is free.
    for grammar in grammars.iter().filter(|it| !it.starts_with(source_dir)) {
        let output = bare_output(grammar);
        if jobs.iter().all(|job| job.output != output) {
            jobs.push(Job {
                grammar: grammar.clone(),
                output,
                is_alias: true,
            });
        }
    }
    jobs
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    one == other || matches!((one.canonicalize(), other.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// The grammar's path under the source folder, or its name alone if it lies outside, with `.rs`.
///
/// A link in the source folder counts as a part of it, so the paths are first compared as they are
/// written. Only then are links resolved, as either path may lead through one to the same folder.
fn output_of(grammar: &Path, source_dir: &Path) -> PathBuf {
    let under = |resolve: fn(&Path) -> Option<PathBuf>| {
        let folder = resolve(&Path::new(".").join(grammar.parent()?))?;
        let root = resolve(&Path::new(".").join(source_dir))?;
        Some(folder.strip_prefix(root).ok()?.to_owned())
    };
    let folder = under(without_dots).or_else(|| under(|path| path.canonicalize().ok()));
    folder.unwrap_or_default().join(bare_output(grammar))
}

fn bare_output(grammar: &Path) -> PathBuf {
    Path::new(grammar.file_name().unwrap_or_default()).with_extension("rs")
}

/// `path` from the root, with no `.` or `..`. Only a link that `..` follows is resolved.
fn without_dots(path: &Path) -> Option<PathBuf> {
    let mut plain = PathBuf::new();
    for component in std::path::absolute(path).ok()?.components() {
        if component != Component::ParentDir {
            plain.push(component);
            continue;
        }
        if plain.is_symlink() {
            plain = plain.canonicalize().ok()?;
        }
        plain.pop();
    }
    Some(plain)
}

/// Brings `output` up to date, and returns the grammar's warnings.
fn refresh(
    generator: &Generator,
    grammar: &Path,
    output: &Path,
    stamps: Option<&Stamps>,
) -> Result<String, Error> {
    let recipe = format!("{generator:?} {}", grammar.display());
    // The first input is the grammar itself, which is watched already.
    let watch_others =
        |inputs: &[stamps::Input]| inputs.iter().skip(1).for_each(|it| watch(&it.path));
    if let Some(stamp) = stamps.and_then(|stamps| stamps.reclaim(output, &recipe)) {
        watch_others(&stamp.inputs);
        return Ok(stamp.warnings);
    }

    let generated = generator.generate(grammar, &read_grammar(grammar)?)?;
    watch_others(generated.inputs());
    let folder = output.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(folder).map_err(|error| Error::io("create", folder, &error))?;
    generated.write_unstamped(output)?;
    if let Some(stamps) = stamps {
        stamps.record(output, &recipe, generated.inputs(), generated.warnings());
    }
    Ok(generated.warnings().to_owned())
}
