//! Building each generator's parser for a workload into a program that times itself.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;
use std::time::SystemTime;

use anyhow::Result;

use crate::bench::{Bench, Profile};
use crate::process::output;
use crate::workload::{Recovery, Workload};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contender {
    Lrgen(Recovery),
    Bison,
    LalrpopTables,
    LalrpopAscent,
    Grmtools,
}

impl Contender {
    pub const LRGEN: Self = Self::Lrgen(Recovery::None);

    pub fn name(self) -> &'static str {
        match self {
            Self::Lrgen(Recovery::None) => "lrgen",
            Self::Lrgen(Recovery::ErrorRule) => "lrgen error rule",
            Self::Lrgen(Recovery::Repair) => "lrgen repair",
            Self::Bison => "Bison",
            Self::LalrpopTables => "LALRPOP tables",
            Self::LalrpopAscent => "LALRPOP ascent",
            Self::Grmtools => "grmtools",
        }
    }

    /// The start of the names of its folders in `contenders/`.
    fn family(self) -> &'static str {
        match self {
            Self::Lrgen(_) => "lrgen",
            Self::Bison => "bison",
            Self::LalrpopTables | Self::LalrpopAscent => "lalrpop",
            Self::Grmtools => "grmtools",
        }
    }

    /// Its input files for a workload, by name.
    fn files(self, workload: &Workload) -> Vec<(&'static str, String)> {
        let grammar = &workload.grammar;
        let lalrpop = |back_end| {
            vec![
                ("parser.lalrpop", grammar.for_lalrpop(back_end)),
                ("token.rs", grammar.rust_token_enum()),
                ("decode.rs", grammar.rust_decoder()),
            ]
        };
        match self {
            Self::Lrgen(recovery) => vec![
                ("parser.y", grammar.for_lrgen(recovery)),
                ("decode.rs", grammar.rust_decoder()),
            ],
            Self::Bison => vec![
                ("parser.y", grammar.for_bison()),
                ("decode.h", grammar.c_decoder()),
            ],
            Self::LalrpopTables => lalrpop("table_driven"),
            Self::LalrpopAscent => lalrpop("recursive_ascent"),
            Self::Grmtools => vec![("parser.y", grammar.for_grmtools())],
        }
    }
}

/// A contender's parser for one workload, in a folder of its own.
pub struct Parser<'a> {
    bench: &'a Bench,
    contender: Contender,
    pub folder: PathBuf,
}

impl<'a> Parser<'a> {
    /// Writes the grammar and generates the parser's source.
    pub fn generate(bench: &'a Bench, contender: Contender, workload: &Workload) -> Result<Self> {
        let name = contender.name().to_lowercase().replace(' ', "-");
        let folder = bench.folder(&format!("{}-{name}/source", workload.name))?;
        let mut sources = vec![bench.path("contenders/Cargo.toml")];
        for (name, text) in contender.files(workload) {
            fs::write(folder.join(name), text)?;
            sources.push(folder.join(name));
        }
        let parser = Self {
            bench,
            contender,
            folder,
        };
        if let Contender::Lrgen(_) = contender {
            output(&mut parser.generator()?)?;
        } else {
            let record = parser.folder.with_file_name("generated");
            bench.cached(&record, &sources, || output(&mut parser.generator()?))?;
        }
        Ok(parser)
    }

    /// The command that generates the source. lrgen's is unoptimised, as in a build script.
    pub fn generator(&self) -> Result<Command> {
        let tool = format!("{}-generate", self.contender.family());
        let mut command;
        match self.contender {
            Contender::Bison => {
                command = Command::new("bison");
                command.args(["-o", "parser.c", "parser.y"]);
            }
            Contender::Lrgen(_) => {
                command = Command::new(self.bench.tool(&tool, &tool, Profile::Debug)?);
                command.arg("parser.y");
            }
            _ => command = Command::new(self.bench.tool(&tool, &tool, self.bench.peer_profile)?),
        }
        command.current_dir(&self.folder);
        Ok(command)
    }

    pub fn package(&self) -> String {
        format!("{}-tokens", self.contender.family())
    }

    fn compiler(&self, profile: Profile) -> Command {
        if self.contender == Contender::Bison {
            let mut gcc = Command::new("gcc");
            gcc.arg(if profile == Profile::Release {
                "-O2"
            } else {
                "-g"
            });
            gcc.arg("-I").arg(&self.folder);
            gcc.arg(self.bench.path("contenders/bison/tokens.c"));
            return gcc;
        }
        let mut cargo = self.bench.cargo(&self.package(), profile);
        cargo.env("BENCH_PARSER", &self.folder);
        match self.contender {
            Contender::Lrgen(Recovery::ErrorRule) => cargo.arg("--features=recover"),
            Contender::Lrgen(Recovery::Repair) => cargo.arg("--features=repair"),
            _ => &mut cargo,
        };
        cargo
    }

    /// A command that compiles the parser anew, with one caller, and does not link it.
    pub fn recompiler(&self, profile: Profile) -> Result<Command> {
        let mut command = self.compiler(profile);
        if self.contender == Contender::Bison {
            command
                .args(["-c", "-o"])
                .arg(self.folder.with_file_name("parser.o"));
        } else {
            let source = File::options()
                .append(true)
                .open(self.folder.join("parser.rs"))?;
            source.set_modified(SystemTime::now())?;
            command.arg("--lib");
        }
        Ok(command)
    }

    /// Builds the optimised program, unless it is cached.
    pub fn program(&self) -> Result<PathBuf> {
        let path = |relative: &str| self.bench.path(relative);
        let mut sources = vec![self.folder.clone()];
        if self.contender == Contender::Bison {
            sources.push(path("contenders/bison"));
        } else {
            sources.push(path("contenders/harness"));
            sources.push(path("contenders").join(self.package()));
        }
        if let Contender::Lrgen(_) = self.contender {
            sources.push(path("../lrgen-runtime/src"));
        }
        let program = self.folder.with_file_name("program");
        self.bench
            .cached(&self.folder.with_file_name("built"), &sources, || {
                let mut compiler = self.compiler(Profile::Release);
                if self.contender == Contender::Bison {
                    return output(compiler.arg("-o").arg(&program));
                }
                let log = output(&mut compiler)?;
                fs::copy(
                    self.bench.artifact(&self.package(), Profile::Release),
                    &program,
                )?;
                Ok(log)
            })?;
        Ok(program)
    }
}

/// Generates and builds a contender's program for a workload.
pub fn program(bench: &Bench, contender: Contender, workload: &Workload) -> Result<PathBuf> {
    Parser::generate(bench, contender, workload)?.program()
}
