//! Grammars, and tokens for them to parse.

mod damage;
mod dialects;
mod recipe;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, anyhow};
use lrgen_core::automaton::{Automaton, StateLimit};
use lrgen_core::grammar::{Grammar, Method, NonterminalId, TokenId};
use lrgen_core::index::Id;
use lrgen_core::sentences::Sentences;
use lrgen_core::sets::Sets;
use lrgen_core::table::Table;

use crate::bench::Bench;
use crate::process::output;
pub use damage::{damaged, garbage};
use dialects::Checksummed;
pub use dialects::{Recovery, precedence_declarations, yacc_body};
pub use recipe::Recipe;

/// About how many tokens an input has.
const TOKENS: usize = 600_000;

/// The rules of `c11.y` that have conflicts, which LALRPOP refuses.
const C11_CONFLICTS: [&str; 2] = [
    "selection_statement: IF '(' expression ')' statement",
    "type_qualifier: ATOMIC",
];

/// A token is taken for an identifier, a string or a number if its name has one of these parts.
const VALUED: &str = "BCONST CONSTANT CONSTVAL DIGSEQ DNUMBER FCONST FIELD ICONST ID IDENT \
    IDENTIFIER LITERAL LNUMBER NUMBER REALNUMBER SCONST STRING TCONSTANT TFLOAT TIDENTIFIER \
    TINTEGER TSTRING VARIABLE XCONST NAME";

/// What an error rule stands for, in JSON, C11 and PostgreSQL.
const STATEMENTS: [&str; 3] = ["member", "block_item", "stmt"];

pub type Sentence = Vec<TokenId>;

pub struct Workload {
    pub name: String,
    pub grammar: Checksummed,
    tokens: BTreeMap<String, TokenId>,
}

impl Workload {
    /// `json`, or a grammar of the corpus.
    pub fn new(bench: &Bench, name: &str) -> Result<Self> {
        let path = match name {
            "json" => bench.path("workloads/json.y"),
            _ => bench.real_grammar(name),
        };
        Self::of_file(name, &path)
    }

    pub fn of_file(name: &str, path: &Path) -> Result<Self> {
        let grammar = read(path)?;
        let rules = grammar.useful_rules().filter(|&(id, rule)| {
            let conflicts = name == "c11" && C11_CONFLICTS.contains(&&*grammar.rule_text(id));
            rule.lhs != NonterminalId::ACCEPT && !conflicts
        });
        let rules = rules.map(|(id, _)| id).collect();
        let tokens: BTreeMap<_, _> = grammar
            .tokens
            .entries()
            .map(|(id, token)| (token.name.clone(), id))
            .collect();
        let valued = tokens.iter().filter(|(token, _)| has_value(name, token));
        let valued = valued.map(|(_, &id)| id).collect();
        let statement = grammar
            .nonterminals
            .ids()
            .find(|&id| STATEMENTS.contains(&&*grammar.nonterminals[id].name));
        Ok(Self {
            name: name.to_owned(),
            grammar: Checksummed {
                grammar,
                rules,
                valued,
                statement,
            },
            tokens,
        })
    }

    /// Valid input of about [`TOKENS`] tokens.
    pub fn sentences(&self, bench: &Bench) -> Result<Vec<Sentence>> {
        match self.name.as_str() {
            "json" => Ok(vec![self.scan(&Recipe::json(), json_token)?]),
            "c11" => Ok(vec![self.scan(&Recipe::c(), c_token)?]),
            "postgres" => Ok(vec![self.script(&self.statements(bench)?)?]),
            _ => self.random_sentences(),
        }
    }

    /// PostgreSQL's regression statements.
    pub fn statements(&self, bench: &Bench) -> Result<Vec<Sentence>> {
        let file = bench.corpus("inputs/postgres-accepted.tokens.gz");
        let text = output(Command::new("gzip").arg("-dc").arg(file))?;
        text.lines().map(|line| self.sentence(line)).collect()
    }

    /// Statements, each followed by `';'`.
    pub fn script(&self, statements: &[Sentence]) -> Result<Sentence> {
        let end = [self.token("';'")?];
        let tokens = statements
            .iter()
            .flat_map(|statement| statement.iter().chain(&end));
        Ok(tokens.copied().collect())
    }

    /// Tokens from their names.
    pub fn sentence(&self, names: &str) -> Result<Sentence> {
        names
            .split_whitespace()
            .map(|name| self.token(name))
            .collect()
    }

    fn token(&self, name: &str) -> Result<TokenId> {
        let token = self.tokens.get(name).copied();
        token.with_context(|| format!("{} has no token {name}", self.name))
    }

    /// The tokens of a recipe's text. A lexeme that `class` does not name is a keyword, a
    /// character or an identifier.
    fn scan(&self, recipe: &Recipe, class: Classifier) -> Result<Sentence> {
        let tokens = recipe.tokens().into_iter().map(|lexeme| {
            if let Some(name) = class(&lexeme) {
                return self.token(name);
            }
            let spellings = [lexeme.to_uppercase(), format!("'{lexeme}'")];
            let known = spellings.iter().find_map(|name| self.tokens.get(name));
            known.map_or_else(|| self.token("IDENTIFIER"), |&token| Ok(token))
        });
        tokens.collect()
    }

    fn random_sentences(&self) -> Result<Vec<Sentence>> {
        let grammar = &self.grammar.grammar;
        let (table, mut count) = (lalr_table(grammar)?, 0);
        let sentences = Sentences::new(grammar, &table, 1)
            .max_length(200)
            .take_while(|sentence| {
                count += sentence.len().max(1);
                count <= TOKENS
            });
        Ok(sentences.collect())
    }

    /// Writes sentences as `contenders/harness` reads them.
    pub fn input(&self, bench: &Bench, label: &str, sentences: &[Sentence]) -> Result<PathBuf> {
        let mut bytes = Vec::new();
        for sentence in sentences {
            for token in sentence.iter().chain([&TokenId::END]) {
                bytes.extend(u16::try_from(token.index())?.to_ne_bytes());
            }
        }
        bench.input(&format!("{}-{label}.tokens", self.name), bytes)
    }
}

pub fn read(path: &Path) -> Result<Grammar> {
    let text =
        fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    let reading = lrgen_core::reader::read(&text);
    (reading.grammar).ok_or_else(|| anyhow!("{}: {:?}", path.display(), reading.diagnostics))
}

pub fn lalr_table(grammar: &Grammar) -> Result<Table> {
    let sets = Sets::new(grammar);
    let automaton = Automaton::build(grammar, &sets, Method::Lalr, StateLimit::default())?;
    Ok(Table::new(grammar, &automaton))
}

fn has_value(grammar: &str, token: &str) -> bool {
    let is_valued = |part: &str| VALUED.split_whitespace().any(|valued| valued == part);
    match grammar {
        // Its keywords include NAME_P and STRING_P.
        "postgres" => is_valued(token),
        _ => token.to_uppercase().split('_').any(is_valued),
    }
}

type Classifier = fn(&str) -> Option<&'static str>;

fn json_token(lexeme: &str) -> Option<&'static str> {
    match lexeme.as_bytes()[0] {
        b'"' => Some("STRING"),
        b'-' | b'0'..=b'9' => Some("NUMBER"),
        _ => None,
    }
}

fn c_token(lexeme: &str) -> Option<&'static str> {
    Some(match lexeme.as_bytes() {
        [b'"', ..] => "STRING_LITERAL",
        [b'0'..=b'9', b'.', ..] => "F_CONSTANT",
        [b'0'..=b'9' | b'\'', ..] => "I_CONSTANT",
        [.., b'_', b't'] => "TYPEDEF_NAME",
        b"->" => "PTR_OP",
        b"++" => "INC_OP",
        b"<<" => "LEFT_OP",
        b">>" => "RIGHT_OP",
        b"<=" => "LE_OP",
        b">=" => "GE_OP",
        b"==" => "EQ_OP",
        b"!=" => "NE_OP",
        b"&&" => "AND_OP",
        b"||" => "OR_OP",
        b"+=" => "ADD_ASSIGN",
        b"-=" => "SUB_ASSIGN",
        b"|=" => "OR_ASSIGN",
        _ => return None,
    })
}
