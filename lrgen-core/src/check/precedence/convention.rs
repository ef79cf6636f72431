//! Where most languages put an operator, judging by how its token is spelled.

use crate::grammar::{Associativity, Grammar, Matcher, TokenId};

/// A kind of operator, from the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Convention {
    /// A rule such as `IF e THEN e`, which extends as far as it can.
    Keyword,
    Union,
    Intersection,
    Sequence,
    Assignment,
    Conditional,
    Coalescing,
    Or,
    Xor,
    And,
    /// The word `not`, which is looser than a comparison, as in Python and SQL.
    Not,
    BitOr,
    BitXor,
    BitAnd,
    Equality,
    Relation,
    Range,
    Unfamiliar,
    Shift,
    Sum,
    Product,
    Unary,
    Power,
    Postfix,
}

use Convention::*;

/// The spellings of operators, and the names that their tokens commonly have, without underscores.
const SPELLINGS: &[(Convention, &str)] = &[
    (Keyword, "THROW RAISE RETURN YIELD PRINT ASSERT"),
    (Union, "UNION EXCEPT"),
    (Intersection, "INTERSECT"),
    (Sequence, "; , SEMI SEMICOLON COMMA"),
    (Assignment, "= := <- += -= *= /= %= &= |= ^= <<= >>= **="),
    (Assignment, "ASSIGN ASSIGNMENT ASGN ASGNOP ASSIGNOP"),
    (Conditional, "? QUESTION QMARK"),
    (Coalescing, "?? COALESCE"),
    (Or, "|| ∨ OR LOR OROR OROP"),
    (Xor, "XOR"),
    (And, "&& ∧ AND LAND ANDAND ANDOP"),
    (Not, "¬ NOT"),
    (BitOr, "| PIPE BAR BITOR BITWISEOR"),
    (BitXor, "BITXOR BITWISEXOR BXOR"),
    (BitAnd, "& AMP AMPERSAND BITAND BITWISEAND"),
    (Equality, "== === EQ EQQ EQEQ EQUAL EQUALS IDENTICAL"),
    (Equality, "!= !== <> ~= ≠ NE NEQ"),
    (Relation, "< <= > >= ≤ ≥ LT LE LEQ LTE GT GE GEQ GTE RELOP"),
    (Relation, "LESS SMALLER GREATER LESSEQ GREATEREQ LSS GTR"),
    (Relation, "LESSTHAN GREATERTHAN"),
    (Range, ".. ... ..= DOTDOT DOT2 DOT3 CONCAT"),
    (Shift, "<< >> >>> SHL SHR SL SR LSHIFT RSHIFT LSHFT RSHFT"),
    (Shift, "SHIFTLEFT SHIFTRIGHT LEFTSHIFT RIGHTSHIFT"),
    (Sum, "+ - − PLUS MINUS ADD SUB SUBTRACT ADDOP"),
    (Product, "* / % × ÷ TIMES STAR ASTER ASTERISK MULOP"),
    (Product, "MUL MULT MULTIPLY DIV DIVIDE SLASH"),
    (Product, "MOD MODULO REM PERC PERCENT"),
    (Unary, "! ~ BANG TILDE NEG UMINUS UPLUS"),
    (Power, "** ↑ POW POWER EXP EXPONENT STARSTAR ^ CARET"),
    (
        Postfix,
        "[ ( . ++ -- LBRACKET LPAREN LEFTBRACKET LEFTPAREN DOT",
    ),
];

/// The words that say nothing of the operator in a name such as `T_POW` or `keyword_or`.
const FILLERS: &str = "T TK TOK TOKEN OP OPERATOR K KW KEYWORD P SYM IS LOGICAL BOOLEAN";

/// What a token or a rule does in an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Role {
    pub(super) convention: Convention,
    /// Whether the spelling has only this meaning. `^` may be a power or an exclusive or.
    pub(super) is_clear: bool,
}

impl Role {
    pub(super) fn unclear(convention: Convention) -> Self {
        Self {
            convention,
            is_clear: false,
        }
    }

    fn clear(convention: Convention) -> Self {
        Self {
            convention,
            is_clear: true,
        }
    }

    /// The role of `token` between two operands.
    pub(super) fn infix(grammar: &Grammar, token: TokenId) -> Self {
        let role = Self::by_spelling(grammar, token).filter(|it| it.convention.is_infix());
        let others = || {
            let others = grammar.tokens.ids().filter(move |&other| other != token);
            others.filter_map(|other| Self::by_spelling(grammar, other))
        };
        let has = |convention| others().any(|other| other == Self::clear(convention));
        let is_declared = grammar.tokens[token].precedence.is_some();
        match &*words(spelling(grammar, token)).concat() {
            "^" | "CARET" if has(Power) || has(BitAnd) => Self::unclear(BitXor),
            "^" | "CARET" if !is_declared => Self::unclear(Power),
            "=" if has(Relation) && !has_double_equals(grammar) => Self::clear(Equality),
            _ => role.unwrap_or(Self::unclear(Unfamiliar)),
        }
    }

    /// The role of `token` before an operand.
    pub(super) fn prefix(grammar: &Grammar, token: TokenId) -> Self {
        match Self::by_spelling(grammar, token).map(|role| role.convention) {
            Some(Sum | Unary) => Self::clear(Unary),
            Some(Not) => Self::clear(Not),
            Some(Keyword) => Self::unclear(Keyword),
            _ => Self::unclear(Unary),
        }
    }

    /// The role of `token` after an operand.
    pub(super) fn postfix(grammar: &Grammar, token: TokenId) -> Self {
        match Self::by_spelling(grammar, token).map(|role| role.convention) {
            Some(Postfix | Unary) => Self::clear(Postfix),
            _ => Self::unclear(Postfix),
        }
    }

    /// Of two roles of one token or level, the one that says more. A line such as `%left '+' '-'` is a
    /// line of sums, even if `'-' e` has its precedence too.
    pub(super) fn more_telling(first: Option<Self>, second: Option<Self>) -> Option<Self> {
        let rank = |role: Option<Self>| role.map(|it| (it.convention.is_infix(), it.is_clear));
        if rank(second) > rank(first) {
            second
        } else {
            first
        }
    }

    fn by_spelling(grammar: &Grammar, token: TokenId) -> Option<Self> {
        // An alias may be a description, such as "multiplication sign".
        Self::of_text(spelling(grammar, token))
            .or_else(|| Self::of_text(&grammar.tokens[token].name))
    }

    fn of_text(text: &str) -> Option<Self> {
        let words = words(text);
        if let Some(convention) = look_up(&words.concat()) {
            return Some(Self::clear(convention));
        }
        let (first, last) = (look_up(words.first()?), look_up(words.last()?));
        match (first, last) {
            // `LESS_EQUAL`, `NOT_EQUAL` and `PLUS_EQUAL`.
            (Some(Relation), Some(Equality)) => Some(Self::clear(Relation)),
            (Some(Not), Some(Equality)) => Some(Self::clear(Equality)),
            (Some(_), Some(Equality | Assignment)) => Some(Self::clear(Assignment)),
            // `SQL_PLUS` is probably a sum, but `DOUBLE_PLUS` is not.
            _ => last.map(Self::unclear),
        }
    }

    /// Whether nearly all languages agree on how this operator groups with `other`.
    pub(super) fn has_agreed_order(self, other: Self, is_other_declared: bool) -> bool {
        let is_agreed = match (self.convention, other.convention) {
            // `-a ** b` is `-(a ** b)` in Python, and `(-a) ** b` in Verilog and the shell.
            (Unary, Power) | (Power, Unary) => false,
            (Sum | Product | Unary | Power | Postfix, _) => true,
            // `..` is looser than `||` in Ruby and Rust, and tighter in Perl and Lua.
            (Or | And, Range) => false,
            // The shell has `&&` and `||` on one level, and Pascal has `and` on that of `*`.
            (Or | And, _) => is_other_declared,
            _ => false,
        };
        is_agreed && self.is_clear && other.is_clear && self.convention != other.convention
    }

    /// Whether nearly all languages agree on how two operators of this kind group.
    pub(super) fn has_agreed_associativity(self) -> bool {
        self.is_clear && matches!(self.convention, Or | And | Sum | Product | Power)
    }
}

impl Convention {
    pub(super) fn is_infix(self) -> bool {
        !matches!(self, Keyword | Not | Unary | Postfix)
    }

    /// Whether a new operator of this kind belongs on the line of a declared one. A language with
    /// two kinds of `or` has them because they differ in precedence.
    pub(super) fn shares_a_level(self) -> bool {
        self.is_infix() && !matches!(self, Unfamiliar | Or | Xor | And)
    }

    pub(super) fn associativity(self) -> Associativity {
        match self {
            Keyword | Not | Unary | Postfix => Associativity::Unspecified,
            Assignment | Conditional | Coalescing | Power => Associativity::Right,
            _ => Associativity::Left,
        }
    }

    /// A name for a token that only `%prec` uses.
    pub(super) fn name(self) -> &'static str {
        match self {
            Keyword => "LOWEST",
            Not | Unary => "UNARY",
            Conditional => "CONDITIONAL",
            _ => "BINARY",
        }
    }
}

fn look_up(word: &str) -> Option<Convention> {
    let mut rows = SPELLINGS.iter();
    let row = rows.find(|(_, spellings)| spellings.split(' ').any(|it| it == word));
    row.map(|&(convention, _)| convention)
}

fn has_double_equals(grammar: &Grammar) -> bool {
    grammar.tokens.ids().any(|token| {
        let text = words(spelling(grammar, token)).concat();
        matches!(&*text, "==" | "EQ" | "EQEQ" | "EQUAL")
    })
}

/// The words of a token's name that mean something, in capitals: `POW` for `T_POW` or `tPOW`.
fn words(name: &str) -> Vec<String> {
    let name = match name.as_bytes() {
        [b'a'..=b'z', b'A'..=b'Z', ..] => &name[1..],
        _ => name,
    };
    let words = name.split('_').map(str::to_ascii_uppercase);
    let is_filler = |word: &str| FILLERS.split(' ').any(|filler| filler == word);
    words.filter(|word| !is_filler(word)).collect()
}

/// The text of a token, if the grammar gives it, and otherwise its alias or its name.
pub(super) fn spelling(grammar: &Grammar, id: TokenId) -> &str {
    let token = &grammar.tokens[id];
    let scanned = || {
        let mut patterns = grammar.lexicon.as_ref()?.patterns.iter();
        patterns.find_map(|pattern| match &pattern.matcher {
            Matcher::Literal { text, .. } if pattern.token == Some(id) => Some(text.as_str()),
            _ => None,
        })
    };
    // Some grammars quote the text again inside the alias, as in `"'**'"`.
    let alias = (token.alias.as_deref())
        .map(|alias| alias.trim_matches(['\'', '`']))
        .filter(|alias| !alias.is_empty() && !alias.contains(' '));
    let text = token.literal.as_deref().or_else(scanned).or(alias);
    text.unwrap_or(&token.name)
}
