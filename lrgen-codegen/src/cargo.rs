//! Generation from a build script.
//!
//! To notice a new grammar, cargo has to watch the whole source folder, and so reruns the script after
//! any edit there. A stamp for each output says what it was made from, which makes such a run cheap.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use crate::error::Error;
use crate::files;
use crate::generated::{Generator, read_grammar};

const STAMPS: &str = "lrgen-stamps";

/// Where a build script finds its grammars, and where it puts their parsers.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub(crate) source_dir: Option<PathBuf>,
    pub(crate) out_dir: Option<PathBuf>,
    /// If there are any, the source folder is not searched.
    pub(crate) grammars: Vec<PathBuf>,
}

pub(crate) fn build(layout: &Layout, generator: &Generator) -> Result<(), Error> {
    let cargo_out_dir = std::env::var_os("OUT_DIR").map(PathBuf::from);
    let out_dir = (layout.out_dir.as_ref().or(cargo_out_dir.as_ref())).ok_or_else(|| {
        Error::plain("OUT_DIR is not set: call this from build.rs, or name a folder with `out_dir`")
    })?;
    let source_dir = layout.source_dir.as_deref().unwrap_or(Path::new("src"));
    let stamps = cargo_out_dir.as_ref().map(|folder| folder.join(STAMPS));
    stamps.iter().for_each(|stamps| remove_orphans(stamps));

    let (mut errors, mut outputs) = (Vec::new(), Vec::new());
    for grammar in watched_grammars(layout, source_dir)? {
        let relative = grammar
            .strip_prefix(source_dir)
            .unwrap_or(Path::new(grammar.file_name().unwrap_or_default()));
        let output = out_dir.join(relative).with_extension("rs");
        if outputs.contains(&output) {
            errors.push(Error::plain(&format!(
                "`{}` and an earlier grammar would both become `{}`",
                grammar.display(),
                output.display()
            )));
            continue;
        }
        match refresh(generator, &grammar, &output, stamps.as_deref()) {
            Ok(warnings) => warnings
                .lines()
                .for_each(|line| println!("cargo::warning={line}")),
            Err(error) => errors.push(error),
        }
        outputs.push(output);
    }
    Error::join(errors).map_or(Ok(()), Err)
}

fn watched_grammars(layout: &Layout, source_dir: &Path) -> Result<Vec<PathBuf>, Error> {
    let watch = |path: &Path| println!("cargo::rerun-if-changed={}", path.display());
    if !layout.grammars.is_empty() {
        layout.grammars.iter().for_each(|grammar| watch(grammar));
        return Ok(layout.grammars.clone());
    }
    watch(source_dir);
    let grammars = files::grammars_under(source_dir)
        .map_err(|error| Error::io("search", source_dir, &error))?;
    if grammars.is_empty() {
        return Err(Error::plain(&format!(
            "there is no `.y` file under `{}`",
            source_dir.display()
        )));
    }
    Ok(grammars)
}

/// Brings `output` up to date, and returns the grammar's warnings.
fn refresh(
    generator: &Generator,
    grammar: &Path,
    output: &Path,
    stamps: Option<&Path>,
) -> Result<String, Error> {
    let content = read_grammar(grammar)?;
    // The script's own file is rebuilt whenever lrgen changes, with or without a new version number.
    let script = std::env::current_exe()
        .and_then(fs::metadata)
        .and_then(|script| Ok((script.modified()?, script.len())))
        .ok();
    let stamp = stamps
        .filter(|_| script.is_some())
        .map(|folder| folder.join(fingerprint(output)));
    let heading = || {
        let key = fingerprint((
            &content,
            format!("{generator:?}"),
            script,
            fs::read(output).ok(),
        ));
        format!("{}\n{}\n{key}\n", grammar.display(), output.display())
    };
    let stamped = stamp
        .as_ref()
        .and_then(|stamp| fs::read_to_string(stamp).ok());
    if let Some(warnings) = stamped
        .as_ref()
        .and_then(|stamped| stamped.strip_prefix(&heading()))
    {
        return Ok(warnings.to_owned());
    }

    let generated = generator.generate(grammar, &content)?;
    let folder = output.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(folder).map_err(|error| Error::io("create", folder, &error))?;
    generated.write(output)?;
    if let (Some(stamps), Some(stamp)) = (stamps, stamp) {
        // Without its stamp a parser is only generated again.
        _ = fs::create_dir_all(stamps)
            .and_then(|()| fs::write(stamp, heading() + generated.warnings()));
    }
    Ok(generated.warnings().to_owned())
}

/// Removes from cargo's folder each parser whose grammar is gone, so that nothing builds on it.
fn remove_orphans(stamps: &Path) {
    for stamp in fs::read_dir(stamps).into_iter().flatten().flatten() {
        let text = fs::read_to_string(stamp.path()).unwrap_or_default();
        let mut paths = text.lines().map(Path::new);
        if let (Some(grammar), Some(output)) = (paths.next(), paths.next()) {
            if !grammar.exists()
                && stamps
                    .parent()
                    .is_some_and(|out_dir| output.starts_with(out_dir))
            {
                _ = fs::remove_file(output).and_then(|()| fs::remove_file(stamp.path()));
            }
        }
    }
}

fn fingerprint(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}
