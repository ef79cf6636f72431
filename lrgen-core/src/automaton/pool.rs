//! Interned token sets: equal sets have one identifier.

use std::ops::Index;

use rustc_hash::FxHashMap;

use crate::define_id;
use crate::index::IndexVec;
use crate::sets::TokenSet;

define_id! {
    /// A set in a [`SetPool`].
    pub(super) SetId
}

#[derive(Clone, Debug, Default)]
pub(super) struct SetPool {
    sets: IndexVec<SetId, TokenSet>,
    ids: FxHashMap<TokenSet, SetId>,
    unions: FxHashMap<(SetId, SetId), SetId>,
}

impl SetPool {
    pub(super) fn intern(&mut self, set: &TokenSet) -> SetId {
        if let Some(&known) = self.ids.get(set) {
            return known;
        }
        let id = self.sets.push(set.clone());
        self.ids.insert(set.clone(), id);
        id
    }

    pub(super) fn union(&mut self, left: SetId, right: SetId) -> SetId {
        if let Some(&known) = self.unions.get(&(left, right)) {
            return known;
        }
        let mut union = self.sets[left].clone();
        union.union_with(&self.sets[right]);
        let id = self.intern(&union);
        self.unions.insert((left, right), id);
        id
    }
}

impl Index<SetId> for SetPool {
    type Output = TokenSet;

    fn index(&self, id: SetId) -> &TokenSet {
        &self.sets[id]
    }
}
