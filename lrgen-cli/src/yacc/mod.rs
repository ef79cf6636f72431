//! The options of yacc and Bison, so that a Makefile written for them runs lrgen.

mod warnings;
mod words;

use std::path::{Path, PathBuf};

use anstream::ColorChoice;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};
use lrgen_codegen::pipeline::Request;
use lrgen_core::source::Setting;

use crate::failure::{Failure, Fallible};
use crate::report_format::ReportFormat;
pub use words::for_clap;

const HEADING: &str = "As in yacc and Bison";

const REPORT_PARTS: [&str; 11] = [
    "state",
    "states",
    "itemset",
    "itemsets",
    "lookahead",
    "lookaheads",
    "solved",
    "counterexamples",
    "cex",
    "all",
    "none",
];

/// The options that bear on how a grammar is read and judged.
#[derive(Debug, Args)]
#[command(next_help_heading = HEADING)]
pub struct Reading {
    /// As `%define NAME VALUE` in the grammar
    #[arg(short = 'D', long, value_name = "NAME[=VALUE]", value_parser = setting)]
    define: Vec<String>,
    /// The same, and overrides the grammar's `%define`
    #[arg(short = 'F', long, value_name = "NAME[=VALUE]", value_parser = setting)]
    force_define: Vec<String>,
    /// Choose warnings, as in -Wall, -Werror or -Wno-conflicts-sr
    #[arg(short = 'W', long, value_name = "CATEGORY", value_parser = warnings::parse)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "all", value_delimiter = ',')]
    warnings: Vec<warnings::Switch>,
    /// Whether to colour diagnostics
    #[arg(long, value_name = "WHEN", value_parser = colour_parser(), hide_possible_values = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "always")]
    color: Option<ColorChoice>,
}

impl Reading {
    /// Adds these options to `request`.
    pub fn apply(&self, request: &mut Request) {
        let plain = self.define.iter().map(|text| Setting::new(text));
        let forced = self.force_define.iter().map(|text| Setting::forced(text));
        request.settings.extend(plain.chain(forced));
        warnings::apply(&self.warnings, request);
        self.color.inspect(|choice| choice.write_global());
    }
}

fn setting(text: &str) -> Result<String, &'static str> {
    let name = text.split('=').next().unwrap_or_default();
    match name.is_empty() || name.contains(char::is_whitespace) {
        true => Err("write a variable's name, `=` and its value, as in `lr.type=ielr`"),
        false => Ok(text.to_owned()),
    }
}

fn colour_parser() -> impl TypedValueParser<Value = ColorChoice> {
    let words = PossibleValuesParser::new(["always", "yes", "never", "no", "auto", "tty"]);
    words.map(|word| match word.as_str() {
        "always" | "yes" => ColorChoice::Always,
        "never" | "no" => ColorChoice::Never,
        _ => ColorChoice::Auto,
    })
}

/// The options that bear on what is written.
#[derive(Debug, Args)]
#[command(next_help_heading = HEADING)]
pub struct Writing {
    /// Name the outputs PREFIX.tab.rs, PREFIX.output and so on
    #[arg(short = 'b', long, value_name = "PREFIX")]
    file_prefix: Option<PathBuf>,
    /// As `-b y --allow-conflicts`
    #[arg(short, long, alias = "fixed-output-files")]
    yacc: bool,
    /// As `-F parse.trace`
    #[arg(short = 't', long)]
    debug: bool,
    /// As -v, unless THINGS is `none`
    #[arg(short, long, value_name = "THINGS", value_delimiter = ',')]
    #[arg(value_parser = REPORT_PARTS, hide_possible_values = true)]
    report: Vec<String>,
    /// Where -v writes
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    report_file: Option<PathBuf>,
    /// Also draw the automaton for Graphviz [default: the parser's name with `.gv`]
    #[arg(short, long, value_name = "FILE", num_args = 0..=1, require_equals = true)]
    graph: Option<Option<PathBuf>>,
    /// Also write the HTML report [default: the parser's name with `.html`]
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true)]
    html: Option<Option<PathBuf>>,
    /// With `syntax-only`, write nothing
    #[arg(short, long, num_args = 0..=1, require_equals = true, value_delimiter = ',')]
    feature: Vec<String>,
    #[command(flatten)]
    _ignored: Ignored,
    #[command(flatten)]
    replaced: Replaced,
}

/// The options that mean nothing for Rust, which has no headers, prefixes or `#line`.
#[derive(Debug, Args)]
struct Ignored {
    #[arg(short = 'd', hide = true)]
    default_header: bool,
    #[arg(short = 'H', long, alias = "defines", hide = true, num_args = 0..=1, require_equals = true)]
    header: Option<Option<PathBuf>>,
    #[arg(short = 'l', long, hide = true)]
    no_lines: bool,
    #[arg(short = 'k', long, hide = true)]
    token_table: bool,
    #[arg(long, hide = true)]
    locations: bool,
    #[arg(short = 'p', long, hide = true)]
    name_prefix: Option<String>,
    #[arg(short = 'L', long, hide = true)]
    language: Option<String>,
    #[arg(short = 'M', long, hide = true)]
    file_prefix_map: Vec<String>,
    #[arg(long, hide = true)]
    style: Option<PathBuf>,
}

/// The options for which lrgen has another way.
#[derive(Debug, Args)]
struct Replaced {
    #[arg(short, long, hide = true, num_args = 0..=1, require_equals = true)]
    xml: Option<Option<PathBuf>>,
    #[arg(short, long, hide = true)]
    update: bool,
    #[arg(short = 'S', long, hide = true)]
    skeleton: Option<String>,
}

impl Replaced {
    fn refuse(&self) -> Fallible {
        let message = if self.xml.is_some() {
            "there is no XML report; in place of `--xml`, run `lrgen report --format json`"
        } else if self.update {
            "there is no `--update`; `lrgen check --message-format json` lists the edits that it suggests"
        } else if self.skeleton.as_ref().is_some_and(|it| it.contains("glr")) {
            "there are no skeletons; in place of `--skeleton`, declare `%glr-parser` in the grammar"
        } else {
            return Ok(());
        };
        Err(Failure::Trouble(message.to_owned()))
    }
}

impl Writing {
    /// Adds these options to `request`, or says what to use in place of one.
    pub fn apply(&self, request: &mut Request) -> Fallible {
        request.judgement.allow_conflicts |= self.yacc;
        (request.settings).extend(self.debug.then(|| Setting::forced("parse.trace")));
        self.replaced.refuse()
    }

    /// Whether no file is wanted, only the diagnostics.
    pub fn is_syntax_only(&self) -> bool {
        self.feature.iter().any(|it| it == "syntax-only")
    }

    /// Where the parser goes unless `-o` says.
    pub fn parser_path(&self, grammar: &Path) -> PathBuf {
        (self.prefixed(".tab.rs")).unwrap_or_else(|| grammar.with_extension("rs"))
    }

    /// The reports to write, each with its file. `parser` is `None` for standard output.
    pub fn reports(
        &self,
        is_verbose: bool,
        grammar: &Path,
        parser: Option<&Path>,
    ) -> Vec<(ReportFormat, PathBuf)> {
        let has_text = is_verbose || self.report.last().is_some_and(|it| it != "none");
        let text = has_text.then(|| {
            let named = (self.report_file.clone()).or_else(|| self.prefixed(".output"));
            (
                ReportFormat::Text,
                named.unwrap_or_else(|| grammar.with_extension("output")),
            )
        });
        let view = |format, option: &Option<Option<PathBuf>>, extension| {
            let beside = || sibling(parser.unwrap_or(grammar), extension);
            Some((format, option.clone()?.unwrap_or_else(beside)))
        };
        let graph = view(ReportFormat::Dot, &self.graph, "gv");
        let page = view(ReportFormat::Html, &self.html, "html");
        [text, graph, page].into_iter().flatten().collect()
    }

    fn prefixed(&self, ending: &str) -> Option<PathBuf> {
        let prefix = (self.file_prefix.clone()).or_else(|| self.yacc.then(|| "y".into()));
        let mut name = prefix?.into_os_string();
        name.push(ending);
        Some(name.into())
    }
}

/// `calc.gv` for both `calc.rs` and `calc.tab.rs`.
fn sibling(parser: &Path, extension: &str) -> PathBuf {
    let stem = parser.with_extension("");
    match stem.extension().is_some_and(|it| it == "tab") {
        true => stem.with_extension(extension),
        false => parser.with_extension(extension),
    }
}
