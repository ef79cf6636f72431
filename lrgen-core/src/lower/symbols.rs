//! The tokens and definitions that lowering has made so far.

use crate::diagnostic::Span;
use crate::ebnf::{Definition, Form, Symbol};
use crate::grammar::{DefinitionId, Token, TokenId, TreeTypeId, ValueType};
use crate::index::IndexVec;
use crate::phrase;

#[derive(Default)]
pub(super) struct Symbols {
    pub tokens: IndexVec<TokenId, Token>,
    pub definitions: IndexVec<DefinitionId, Definition>,
}

impl Symbols {
    /// Adds a definition that has no type and no alternatives yet.
    pub fn define(&mut self, name: String, form: Form, span: Span) -> DefinitionId {
        self.definitions.push(Definition {
            name,
            form,
            alternatives: Vec::new(),
            value_type: None,
            is_inline: false,
            span,
        })
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(id) => &self.tokens[id].name,
            Symbol::Nonterminal(id) => &self.definitions[id].name,
        }
    }

    pub fn value_type(&self, symbol: Symbol) -> Option<&ValueType> {
        match symbol {
            Symbol::Token(id) => self.tokens[id].value_type.as_ref(),
            Symbol::Nonterminal(id) => self.definitions[id].value_type.as_ref(),
        }
    }

    /// Gives `symbol` a type, and returns the one that it had.
    pub fn set_type(&mut self, symbol: Symbol, value_type: ValueType) -> Option<ValueType> {
        match symbol {
            Symbol::Token(id) => self.tokens[id].value_type.replace(value_type),
            Symbol::Nonterminal(id) => self.definitions[id].value_type.replace(value_type),
        }
    }

    /// The type of `symbol`'s value, which is the unit type if it has none.
    pub fn type_or_unit(&self, symbol: Symbol) -> ValueType {
        let value_type = self.value_type(symbol).cloned();
        value_type.unwrap_or(ValueType::Tuple(Vec::new()))
    }

    /// Whether `symbol` carries data. `';'?` does not, although it has the type `Option<()>`.
    pub fn has_value(&self, symbol: Symbol) -> bool {
        let value_type = self.value_type(symbol);
        symbol > Symbol::Token(TokenId::ERROR) && value_type.and_then(ValueType::span).is_some()
    }

    /// The positions in `rhs` of the symbols that have a type.
    pub fn typed_positions(&self, rhs: &[Symbol]) -> Vec<usize> {
        let is_typed = |&position: &usize| self.value_type(rhs[position]).is_some();
        (0..rhs.len()).filter(is_typed).collect()
    }

    /// The type of the typed tree that `id` has, if it has one.
    pub fn tree_type(&self, id: DefinitionId) -> Option<TreeTypeId> {
        match self.definitions[id].value_type {
            Some(ValueType::Tree { tree, .. }) => Some(tree),
            _ => None,
        }
    }

    pub fn is_mid_rule(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Token(_) => false,
            Symbol::Nonterminal(id) => matches!(self.definitions[id].form, Form::MidRule),
        }
    }

    /// A row of symbols as messages and names show it.
    pub fn spell(&self, row: &[Symbol]) -> String {
        phrase::sequence(row, |&symbol| match self.is_mid_rule(symbol) {
            true => "{…}",
            false => self.name(symbol),
        })
    }
}
