//! The command line, and its help.

use std::env;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use clap_complete::Shell;
use lrgen_codegen::Actions;
use lrgen_codegen::pipeline::Request;
use lrgen_core::grammar::Method;
use lrgen_core::warnings;

use crate::messages::MessageFormat;
use crate::report_format::ReportFormat;
use crate::yacc;

const USAGE: &str = "lrgen <COMMAND> [OPTIONS] <GRAMMAR>\n       lrgen [-v] [-o FILE] <GRAMMAR>";

/// yacc for Rust: turns a grammar into a parser, and shows how the grammar works
#[derive(Debug, Parser)]
#[command(
    name = "lrgen",
    bin_name = "lrgen",
    version,
    arg_required_else_help = true,
    args_override_self = true,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    override_usage = USAGE,
    after_help = "\
Examples:
  lrgen check calc.y                 find faults and explain conflicts
  lrgen generate calc.y              write calc.rs
  lrgen -v calc.y                    write calc.rs and calc.output, as yacc would
  echo '1 + 2' | lrgen parse calc.y  show a parse tree, with nothing to compile

Exit status: 0 if all is well, 1 if the grammar or the input is at fault, 2 for usage or I/O."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// The grammar file
    #[arg(required = true, value_hint = ValueHint::FilePath)]
    pub grammar: Option<PathBuf>,
    #[command(flatten)]
    pub generation: Generation,
}

impl Cli {
    /// The arguments of this process. It ends here if they are wrong, or ask for help.
    pub fn from_process() -> Self {
        if let Some(error) = misspelt_command() {
            error.exit();
        }
        let words = Vec::from_iter(env::args_os());
        let command = words.get(1).and_then(|word| word.to_str());
        let is_other =
            |it: &str| Command::has_subcommand(it) && !matches!(it, "generate" | "check");
        match command.is_some_and(is_other) {
            true => Self::parse_from(words),
            false => Self::parse_from(yacc::for_clap(words)),
        }
    }
}

/// The error for a first word that is neither a command nor like a file. clap takes any word for the
/// grammar, and would blame what follows it, or the lack of that file.
fn misspelt_command() -> Option<clap::Error> {
    let word = PathBuf::from(env::args_os().nth(1)?);
    let is_bare = word.to_str()?.chars().all(char::is_alphabetic);
    if !is_bare || word.exists() {
        return None;
    }
    let commands = clap::Command::new("lrgen")
        .bin_name("lrgen")
        .override_usage(USAGE);
    let error = Command::augment_subcommands(commands)
        .try_get_matches()
        .err()?;
    (error.kind() == ErrorKind::InvalidSubcommand).then_some(error)
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Write a Rust parser
    #[command(after_help = "\
Examples:
  lrgen generate src/calc.y                   write src/calc.rs
  lrgen generate src/calc.y --check           fail if src/calc.rs is stale
  lrgen generate calc.y --standalone -o p.rs  write a parser that needs no crate
  lrgen generate c11.y --actions none         ignore the C actions, and only recognise")]
    Generate {
        #[command(flatten)]
        file: GrammarFile,
        #[command(flatten)]
        generation: Box<Generation>,
    },
    /// Find a grammar's faults, and explain its conflicts
    #[command(after_help = "\
Examples:
  lrgen check calc.y
  lrgen check calc.y --lr ielr --deny warnings --allow unused-token
  lrgen check calc.y --message-format json")]
    Check {
        #[command(flatten)]
        file: GrammarFile,
        #[command(flatten)]
        judgement: Judgement,
    },
    /// Show a grammar's sets, states and table
    #[command(after_help = "\
Examples:
  lrgen report expr.y --lr slr
  lrgen report expr.y --ll1 --format markdown
  lrgen report expr.y -o expr.html
  lrgen report c11.y --format dot --state 40 | dot -Tsvg > state.svg")]
    Report(Report),
    /// Tell which parsing methods can handle a grammar, and why the others cannot
    #[command(after_help = "Examples:\n  lrgen classify expr.y")]
    Classify(GrammarFile),
    /// Run a grammar on an input, with nothing to compile
    #[command(after_help = "\
Examples:
  lrgen parse json.y data.json
  echo 'id * id + id' | lrgen parse expr.y --tokens --show trace
  echo 'INT ident' | lrgen parse declarations.y --tokens --ll1 --show derivation
  lrgen parse json.y data.json --format dot | dot -Tsvg > tree.svg")]
    Parse(Parse),
    /// Print random sentences that the parser accepts
    #[command(after_help = "\
Examples:
  lrgen sentences expr.y --count 100 --seed 7
  lrgen sentences expr.y --count 1 | lrgen parse expr.y --tokens")]
    Sentences(Sentences),
    /// Print a shell's completion script
    #[command(after_help = "\
Examples:
  source <(lrgen completions bash)
  lrgen completions fish > ~/.config/fish/completions/lrgen.fish")]
    Completions {
        /// The shell
        shell: Shell,
    },
}

#[derive(Debug, Args)]
pub struct GrammarFile {
    /// The grammar file
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
}

#[derive(Clone, Copy, Debug, Args)]
pub struct TableMethod {
    /// How to build the table [default: the grammar's `%define lr.type`, or lalr]
    #[arg(long, value_name = "METHOD", value_parser = method_parser())]
    pub lr: Option<Method>,
}

fn method_parser() -> impl TypedValueParser<Value = Method> {
    let names = Method::ALL.iter().map(|it| PossibleValue::new(it.name()));
    let bisons = PossibleValue::new("canonical-lr").hide(true);
    PossibleValuesParser::new(names.chain([bisons])).try_map(|name| name.parse::<Method>())
}

/// What `check` and `generate` hold a grammar to.
#[derive(Debug, Args)]
pub struct Judgement {
    #[command(flatten)]
    pub method: TableMethod,
    /// Make conflicts warnings, and resolve them as yacc does
    #[arg(long)]
    pub allow_conflicts: bool,
    /// Explain every conflict, also those that `%expect` covers
    #[arg(long)]
    pub explain_all: bool,
    /// Drop the warning of this name; `warnings` stands for all
    #[arg(long, value_name = "NAME", value_parser = warning_parser(), hide_possible_values = true)]
    pub allow: Vec<String>,
    /// Make the warning of this name an error; `warnings` stands for all
    #[arg(long, value_name = "NAME", value_parser = warning_parser(), hide_possible_values = true)]
    pub deny: Vec<String>,
    /// How to print diagnostics
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    pub message_format: MessageFormat,
    #[command(flatten)]
    yacc: yacc::Reading,
}

impl Judgement {
    /// What these options ask of the pipeline.
    pub fn request(&self) -> Request {
        const CHECKED: &str = "the command line takes only known names";
        let mut request = Request {
            method: self.method.lr,
            ..Request::default()
        };
        request.judgement.allow_conflicts = self.allow_conflicts;
        request.judgement.explain_all = self.explain_all;
        self.yacc.apply(&mut request);
        for name in &self.allow {
            request.warnings.allow(name).expect(CHECKED);
        }
        for name in &self.deny {
            request.warnings.deny(name).expect(CHECKED);
        }
        request
    }
}

fn warning_parser() -> PossibleValuesParser {
    let named = (warnings::ALL.iter()).map(|it| PossibleValue::new(it.name).help(it.description));
    PossibleValuesParser::new(named.chain([PossibleValue::new(warnings::EVERY)]))
}

#[derive(Debug, Args)]
pub struct Generation {
    /// Where to write, or `-` for standard output [default: the grammar's name with `.rs`]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// What the parser computes; any but `rust` ignores the grammar's actions
    #[arg(long, value_name = "KIND", default_value_t, value_parser = actions_parser())]
    pub actions: Actions,
    /// Embed the runtime, so that the parser needs no crate
    #[arg(long)]
    pub standalone: bool,
    /// Write nothing, and fail if the file is not what would be written
    #[arg(long)]
    pub check: bool,
    /// Overwrite a file that lrgen did not generate
    #[arg(long, conflicts_with = "check")]
    pub force: bool,
    /// Also write the text report, to the grammar's name with `.output`
    #[arg(short, long)]
    pub verbose: bool,
    /// Print how long each phase took
    #[arg(long)]
    pub timings: bool,
    #[command(flatten)]
    pub judgement: Judgement,
    #[command(flatten)]
    pub yacc: yacc::Writing,
}

fn actions_parser() -> impl TypedValueParser<Value = Actions> {
    let names = Actions::ALL.iter().map(|actions| actions.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Actions>())
}

#[derive(Debug, Args)]
pub struct Report {
    #[command(flatten)]
    pub file: GrammarFile,
    #[command(flatten)]
    pub method: TableMethod,
    /// Show the predict sets and the LL(1) table instead
    #[arg(long, conflicts_with = "lr")]
    pub ll1: bool,
    /// What to write [default: what the output's extension says, or text]
    #[arg(long, value_enum)]
    pub format: Option<ReportFormat>,
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// With `--format dot`, draw only the neighbourhood of this state
    #[arg(long, value_name = "N", conflicts_with = "ll1")]
    pub state: Option<usize>,
    /// How many transitions away that neighbourhood reaches
    #[arg(long, value_name = "N", default_value_t = 1, requires = "state")]
    pub radius: usize,
}

#[derive(Debug, Args)]
pub struct Parse {
    #[command(flatten)]
    pub file: GrammarFile,
    /// The input [default: standard input]
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub input: Option<PathBuf>,
    /// Read token names, not text; a grammar with no scanner always does
    #[arg(long)]
    pub tokens: bool,
    #[command(flatten)]
    pub method: TableMethod,
    /// Parse top-down, by the LL(1) table
    #[arg(long, conflicts_with = "lr")]
    pub ll1: bool,
    /// Follow every conflict, as `%glr-parser` does
    #[arg(long, conflicts_with = "ll1")]
    pub glr: bool,
    /// Show every parse of an ambiguous input, up to 1,000; implies --glr
    #[arg(long, conflicts_with = "ll1")]
    pub all: bool,
    /// What to show
    #[arg(long, value_enum, default_value_t)]
    pub show: Show,
    /// How to write the tree
    #[arg(long, value_enum, default_value_t)]
    pub format: TreeFormat,
    /// Which of the grammar's start symbols to parse [default: the first]
    #[arg(long, value_name = "NAME")]
    pub start: Option<String>,
    /// Stop after this many steps [default: 10,000,000 and 100 for each token, up to 50,000,000]
    #[arg(long, value_name = "N")]
    pub step_limit: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Show {
    /// The parse tree
    #[default]
    Tree,
    /// The stack, the input and the action at each step
    Trace,
    /// The rightmost derivation with its handles, or the leftmost with `--ll1`
    Derivation,
    /// The number of each rule, as it is completed
    Reductions,
    /// The number of parse trees; implies --glr
    Count,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum TreeFormat {
    /// An outline
    #[default]
    Text,
    /// For Graphviz
    Dot,
    /// For programs
    Json,
}

#[derive(Debug, Args)]
pub struct Sentences {
    #[command(flatten)]
    pub file: GrammarFile,
    /// How many to print
    #[arg(long, value_name = "N", default_value_t = 10)]
    pub count: usize,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// The most tokens in a sentence [default: 40, or as many as it takes to use a rule]
    #[arg(long, value_name = "N")]
    pub max_length: Option<usize>,
    #[command(flatten)]
    pub method: TableMethod,
    /// Which of the grammar's start symbols to derive [default: the first]
    #[arg(long, value_name = "NAME")]
    pub start: Option<String>,
}
