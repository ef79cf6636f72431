//! One grammar in each generator's notation, with the same actions.
//!
//! Every nonterminal, and each token for an identifier, a string or a number, carries a `u64`. A
//! rule whose body is one nonterminal has no action. Every other rule computes
//! `(sum of its values) * 31 + rule number`. Symbols are renamed to `T1` and `N1`, which suit all.

use std::collections::{BTreeMap, BTreeSet};

use lrgen_core::grammar::{
    Associativity, Grammar, NonterminalId, Rule, RuleId, StartId, Symbol, TokenId,
};
use lrgen_core::index::Id;

/// How an lrgen parser goes on after a syntax error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recovery {
    None,
    /// By `error` in place of the grammar's [`statement`](Checksummed::statement).
    ErrorRule,
    Repair,
}

/// A grammar whose parsers compute a checksum of the parse tree.
pub struct Checksummed {
    pub grammar: Grammar,
    /// The rules to keep.
    pub rules: Vec<RuleId>,
    /// The tokens that carry a value.
    pub valued: BTreeSet<TokenId>,
    /// What an error rule can stand for.
    pub statement: Option<NonterminalId>,
}

fn name(symbol: Symbol) -> String {
    match symbol {
        Symbol::Token(TokenId::ERROR) => "error".to_owned(),
        Symbol::Token(token) => format!("T{token}"),
        Symbol::Nonterminal(nonterminal) => format!("N{nonterminal}"),
    }
}

fn lines<T>(items: impl IntoIterator<Item = T>, line: impl Fn(T) -> String) -> String {
    items.into_iter().map(|item| line(item) + "\n").collect()
}

/// A grammar's `%left` and the like, with its tokens renamed.
pub fn precedence_declarations(grammar: &Grammar, name: impl Fn(Symbol) -> String) -> String {
    let mut levels = BTreeMap::new();
    for (id, token) in grammar.tokens.entries() {
        let Some(precedence) = token.precedence else {
            continue;
        };
        let directive = match precedence.associativity {
            Associativity::Left => "%left",
            Associativity::Right => "%right",
            Associativity::Nonassoc => "%nonassoc",
            Associativity::Unspecified => "%precedence",
        };
        let level = levels
            .entry(precedence.level)
            .or_insert(directive.to_owned());
        *level += &format!(" {}", name(Symbol::Token(id)));
    }
    lines(levels.into_values(), |level| level)
}

/// A rule's right side and its `%prec`, with its symbols renamed and a space before each.
pub fn yacc_body(rule: &Rule, name: impl Fn(Symbol) -> String) -> String {
    let mut text = String::new();
    for &symbol in &rule.rhs {
        text += &format!(" {}", name(symbol));
    }
    if let (Some(_), Some(token)) = (rule.prec_span, rule.precedence_token) {
        text += &format!(" %prec {}", name(Symbol::Token(token)));
    }
    text
}

fn passes_through(rule: &Rule) -> bool {
    matches!(rule.rhs[..], [Symbol::Nonterminal(_)])
}

fn rust_checksum(id: RuleId, values: &[String]) -> String {
    let Some((first, rest)) = values.split_first() else {
        return id.to_string();
    };
    let added: String = rest
        .iter()
        .map(|value| format!(".wrapping_add({value})"))
        .collect();
    format!("{first}{added}.wrapping_mul(31).wrapping_add({id})")
}

impl Checksummed {
    pub fn for_lrgen(&self, recovery: Recovery) -> String {
        let mut head = lines(self.by_nonterminal().keys(), |id| {
            format!("%type <u64> N{id}")
        });
        head += &self.declarations("<u64> ");
        let mut rules = self.yacc_rules("", |id, rule| {
            let values = self.values(rule, |position, _| format!("${position}"));
            (!passes_through(rule)).then(|| rust_checksum(id, &values))
        });
        match recovery {
            Recovery::None => {}
            Recovery::ErrorRule => {
                rules += &lines(self.statement, |id| format!("N{id}: error {{ 0 }};"))
            }
            Recovery::Repair => {
                head += "%define parse.repair\n";
                head += &lines(&self.valued, |id| format!("%insert T{id} {{ 0 }}"));
            }
        }
        format!("{head}%start N{}\n%%\n{rules}", self.start())
    }

    pub fn for_bison(&self) -> String {
        let rules = self.yacc_rules("", |id, rule| {
            let values = self.values(rule, |position, _| format!("${position}"));
            (!passes_through(rule)).then(|| match values[..] {
                [] => format!("$$ = {id};"),
                _ => format!("$$ = ({}) * 31 + {id};", values.join(" + ")),
            })
        });
        format!(
            "{}{}%start top\n%%\ntop: N{} {{ input->result = $1; }};\n{rules}",
            self.bison_head(),
            self.declarations(""),
            self.start(),
        )
    }

    /// Bison's GLR skeleton has another word for a pure parser.
    fn bison_head(&self) -> String {
        let head = include_str!("../../contenders/bison/tokens-head.y");
        let purity = if self.grammar.settings.glr.is_on() {
            "api.pure"
        } else {
            "api.pure full"
        };
        head.replace("api.pure full", purity)
    }

    /// grmtools wants an action on every rule. Its lexemes have a span in place of a value.
    pub fn for_grmtools(&self) -> String {
        let rules = self.yacc_rules(" -> u64", |id, rule| {
            let values = self.values(rule, |position, symbol| match symbol {
                Symbol::Token(_) => format!("crate::value(${position})"),
                Symbol::Nonterminal(_) => format!("${position}"),
            });
            Some(if passes_through(rule) {
                "$1".to_owned()
            } else {
                rust_checksum(id, &values)
            })
        });
        format!(
            "%grmtools {{ yacckind: Grmtools }}\n{}%start N{}\n%%\n{rules}",
            self.declarations(""),
            self.start()
        )
    }

    /// With no `Location` type, LALRPOP keeps no spans.
    pub fn for_lalrpop(&self, back_end: &str) -> String {
        let tokens = lines(self.used_tokens(), |id| {
            format!("T{id} => Token::T{id}{},", self.payload(id, "(<u64>)"))
        });
        let nonterminals = lines(self.by_nonterminal(), |(lhs, rules)| {
            let visibility = if lhs == self.start() { "pub " } else { "" };
            let alternatives = lines(rules, |id| self.lalrpop_alternative(id));
            format!("{visibility}N{lhs}: u64 = {{\n{alternatives}}};")
        });
        format!(
            "use crate::Token;\n#[{back_end}]\ngrammar;\nextern {{ enum Token {{\n{tokens}}} }}\n{nonterminals}"
        )
    }

    fn lalrpop_alternative(&self, id: RuleId) -> String {
        let rule = &self.grammar.rules[id];
        if passes_through(rule) {
            return format!("{},", name(rule.rhs[0]));
        }
        let symbols = (1..).zip(&rule.rhs).map(|(position, &symbol)| {
            if self.has_value(symbol) {
                format!("<v{position}:{}> ", name(symbol))
            } else {
                name(symbol) + " "
            }
        });
        let values = self.values(rule, |position, _| format!("v{position}"));
        format!(
            "{}=> {},",
            String::from_iter(symbols),
            rust_checksum(id, &values)
        )
    }

    /// LALRPOP's `Token`, which has the shape of the one that lrgen generates, and its parser.
    pub fn rust_token_enum(&self) -> String {
        let variants = lines(self.used_tokens(), |id| {
            format!("T{id}{},", self.payload(id, "(u64)"))
        });
        format!(
            "#[derive(Clone, Copy, Debug)]\npub enum Token {{\n{variants}}}\npub use parser::N{}Parser as Parser;\n",
            self.start()
        )
    }

    /// An expression that makes a `Token` from `kind` and `value`.
    pub fn rust_decoder(&self) -> String {
        let arms = lines(self.used_tokens(), |id| {
            format!("{id} => Token::T{id}{},", self.payload(id, "(value)"))
        });
        format!("match kind {{\n{arms}_ => unreachable!(),\n}}\n")
    }

    /// The entries of an array from our tokens' numbers to Bison's.
    pub fn c_decoder(&self) -> String {
        lines(self.used_tokens(), |id| format!("[{id}] = T{id},"))
    }

    fn start(&self) -> NonterminalId {
        self.grammar.starts[StartId::FIRST].symbol
    }

    fn has_value(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Token(token) => self.valued.contains(&token),
            Symbol::Nonterminal(_) => true,
        }
    }

    fn payload<'a>(&self, token: TokenId, payload: &'a str) -> &'a str {
        if self.valued.contains(&token) {
            payload
        } else {
            ""
        }
    }

    /// A rule's values, each spelt from its position and symbol.
    fn values(&self, rule: &Rule, spell: impl Fn(usize, Symbol) -> String) -> Vec<String> {
        let valued = (1..)
            .zip(&rule.rhs)
            .filter(|&(_, &symbol)| self.has_value(symbol));
        valued
            .map(|(position, &symbol)| spell(position, symbol))
            .collect()
    }

    fn used_tokens(&self) -> BTreeSet<TokenId> {
        let symbols = self
            .rules
            .iter()
            .flat_map(|&id| &self.grammar.rules[id].rhs);
        let tokens = symbols.filter_map(|&symbol| match symbol {
            Symbol::Token(token) if token != TokenId::ERROR => Some(token),
            _ => None,
        });
        tokens.collect()
    }

    fn by_nonterminal(&self) -> BTreeMap<NonterminalId, Vec<RuleId>> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for &id in &self.rules {
            groups
                .entry(self.grammar.rules[id].lhs)
                .or_default()
                .push(id);
        }
        groups
    }

    /// The tokens, with `tag` on those that have a value, and their precedence.
    fn glr_declarations(&self) -> String {
        let settings = &self.grammar.settings;
        if !settings.glr.is_on() {
            return String::new();
        }
        let [shifts, reductions] = [
            settings.expected.shift_reduce,
            settings.expected.reduce_reduce,
        ]
        .map(|it| it.map_or(0, |it| it.count));
        format!("%glr-parser\n%expect {shifts}\n%expect-rr {reductions}\n")
    }

    fn declarations(&self, tag: &str) -> String {
        let tokens = self.grammar.tokens.ids().skip(TokenId::ERROR.index() + 1);
        lines(tokens, |id| {
            format!("%token {}T{id}", self.payload(id, tag))
        }) + &precedence_declarations(&self.grammar, name)
            + &self.glr_declarations()
    }

    fn yacc_rules(&self, typed: &str, action: impl Fn(RuleId, &Rule) -> Option<String>) -> String {
        lines(&self.rules, |&id| {
            let rule = &self.grammar.rules[id];
            let mut text = format!("N{}{typed}:{}", rule.lhs, yacc_body(rule, name));
            if let Some(dprec) = self.grammar.preference(id).and_then(|it| it.dprec) {
                text += &format!(" %dprec {}", dprec.value);
            }
            if let Some(action) = action(id, rule) {
                text += &format!(" {{ {action} }}");
            }
            text + ";"
        })
    }
}
