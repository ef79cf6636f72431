//! Finds the place of each new level among the others, and tells whether that place is a guess.
//!
//! Each level that conflicts with the new one votes for one side of itself. With `%right NOT` and then
//! `%left '+'`, both vote for a `'*'` below their lines. The place that the least weight opposes wins.
//!
//! Levels are totally ordered, so the two nearest levels that conflict with the new one decide how it
//! groups with all the others. The place is a guess unless the votes of those two are beyond doubt.

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeMap;

use super::contest::{Contest, Contests};
use super::convention::{Convention, Role};
use super::plan::{Level, LevelId, Plan};
use crate::grammar::{Associativity, TokenId};
use crate::index::{Id, IndexVec};

/// How much a vote counts. Each weight outweighs dozens of the next.
const DANGLING_WEIGHT: usize = 1 << 18;
const AGREED_WEIGHT: usize = 1 << 12;
const USUAL_WEIGHT: usize = 1 << 6;
const SLIGHT_WEIGHT: usize = 1;

/// The contests that a plan decides: for each level, those against each other level and itself.
pub(super) type Rivals<'c> = IndexVec<LevelId, BTreeMap<LevelId, Vec<&'c Contest>>>;

/// What one level says of the place of a new one.
struct Vote {
    /// Where the voter is in the plan's order.
    position: usize,
    /// How tightly the new level should bind, beside the voter.
    wish: Ordering,
    weight: usize,
    is_sure: bool,
    /// How far apart the two conventions are. Among equally good places, the one beside the closest
    /// convention wins, so that `'*'` goes right after `'+'`.
    distance: usize,
}

impl Vote {
    /// Whether the vote is for a line that goes just before the one at `position`.
    fn allows(&self, position: usize) -> bool {
        match self.wish {
            Ordering::Less => position <= self.position,
            Ordering::Equal => true,
            Ordering::Greater => position > self.position,
        }
    }
}

/// Gives each new level of `plan` its place and its associativity.
pub(super) fn place<'c>(plan: &mut Plan, contests: &'c Contests) -> Rivals<'c> {
    let mut rivals: Rivals = IndexVec::filled(BTreeMap::new(), plan.levels.len());
    for contest in contests.values() {
        let Some([rule, token]) = plan.sides(contest) else {
            continue;
        };
        rivals[rule].entry(token).or_default().push(contest);
        if rule != token {
            rivals[token].entry(rule).or_default().push(contest);
        }
        note_role(plan, rule, contest.rule_role);
        note_role(plan, token, contest.extension.map(|(_, role)| role));
    }
    for id in plan.levels.ids() {
        let (level, ties) = (&mut plan.levels[id], rivals[id].get(&id));
        let usual = level.role.map(|role| role.convention.associativity());
        let usual = usual.filter(|&it| it != Associativity::Unspecified);
        if level.declared.is_none() {
            // Where no convention settles a tie, shifting keeps what the parser does without it.
            let fallback = ties.map_or(Associativity::Unspecified, |_| Associativity::Right);
            level.associativity = usual.unwrap_or(fallback);
            insert(plan, id, &rivals);
        } else if level.associativity == Associativity::Unspecified
            && ties.is_some_and(|ties| ties.iter().any(|tie| tie.evidence.is_some()))
        {
            level.associativity = usual.unwrap_or(Associativity::Right);
        }
    }
    rivals
}

/// Learns the role of a declared level from the conflicts that it is in.
fn note_role(plan: &mut Plan, id: LevelId, role: Option<Role>) {
    let level = &mut plan.levels[id];
    if level.declared.is_some() {
        level.role = Role::more_telling(level.role, role);
    }
}

fn insert(plan: &mut Plan, id: LevelId, rivals: &Rivals) {
    let votes = votes(plan, id, rivals);
    let shares = (plan.levels[id].role).is_some_and(|role| role.convention.shares_a_level());
    let peers = votes.iter().filter(|vote| shares && vote.wish.is_eq());
    let peer = peers.map(|vote| plan.order[vote.position]).find(|&peer| {
        let Level { declared, role, .. } = plan.levels[peer];
        role.is_some_and(|it| it.is_clear)
            && declared.is_some_and(|it| it.associativity != Associativity::Unspecified)
    });
    if peer.is_some() {
        plan.levels[id].joins = peer;
        return;
    }
    let cost = |&position: &usize| {
        let against = votes.iter().filter(|vote| !vote.allows(position));
        let beside = votes.iter().filter(|vote| {
            vote.allows(position) && (vote.position..=vote.position + 1).contains(&position)
        });
        (
            against.map(|vote| vote.weight).sum::<usize>(),
            beside.map(|vote| vote.distance).min().unwrap_or(usize::MAX),
            Reverse(position),
        )
    };
    // The cost changes only beside a voter, so no other place needs trying.
    let places = votes.iter().flat_map(|it| [it.position, it.position + 1]);
    let best = places.min_by_key(cost).unwrap_or(plan.order.len());
    plan.order.insert(best, id);
}

/// The votes on `id` of the other levels that have their place.
fn votes(plan: &Plan, id: LevelId, rivals: &Rivals) -> Vec<Vote> {
    let positions = plan.positions();
    let others = rivals[id].iter().filter(|&(&other, _)| other != id);
    let vote = |(&other, contests): (&LevelId, &Vec<&Contest>)| {
        Some(vote(plan, [id, other], contests, positions[other]?))
    };
    others.filter_map(vote).collect()
}

fn vote(plan: &Plan, [id, voter]: [LevelId; 2], contests: &[&Contest], position: usize) -> Vote {
    let to_shift = |contest: &Contest, weight| Vote {
        position,
        wish: match plan.level_of_rule(contest.rule) == Some(id) {
            true => Ordering::Less,
            false => Ordering::Greater,
        },
        weight,
        is_sure: contest.is_dangling,
        distance: 0,
    };
    if let Some(dangling) = contests.iter().find(|contest| contest.is_dangling) {
        return to_shift(dangling, DANGLING_WEIGHT);
    }
    let roles = plan.levels[id].role.zip(plan.levels[voter].role);
    let are_operators = contests.iter().any(|contest| contest.extension.is_some());
    let Some((own, other)) = roles.filter(|_| are_operators) else {
        return to_shift(contests[0], SLIGHT_WEIGHT);
    };
    let is_sure = own.has_agreed_order(other, plan.levels[voter].declared.is_some());
    let distance = (own.convention as usize).abs_diff(other.convention as usize);
    let (weight, distance) = match other.convention {
        Convention::Unfamiliar => (0, usize::MAX - 1),
        // A prefix operator counts for less, since languages put `!` and `not` at many levels.
        convention if is_sure && convention.is_infix() => (AGREED_WEIGHT, distance),
        _ if other.is_clear => (USUAL_WEIGHT, distance),
        _ => (SLIGHT_WEIGHT, distance),
    };
    Vote {
        position,
        wish: own.convention.cmp(&other.convention),
        weight,
        is_sure,
        distance,
    }
}

/// Whether the grammar and the common conventions leave open how the plan's level `id` groups.
pub(super) fn is_guess(plan: &Plan, id: LevelId, rivals: &Rivals) -> bool {
    let level = &plan.levels[id];
    let is_agreed = level.role.is_some_and(Role::has_agreed_associativity);
    let ties = rivals[id].get(&id).map_or(&[][..], Vec::as_slice);
    let shifts_ties = level.associativity == Associativity::Right;
    let is_tie_sure = |tie: &&Contest| match tie.is_dangling {
        true => shifts_ties,
        false => is_agreed && tie.extension.is_some(),
    };
    if let Some(declared) = level.declared {
        return declared.associativity != level.associativity && !ties.iter().all(is_tie_sure);
    }
    let mut contests = rivals[id].values().flatten();
    if contests.any(|contest| contest.extension.is_none() && !contest.is_dangling) {
        return true;
    }
    // An author who declares other operators may mean `'-' e` to be as loose as `e '-' e`.
    let is_invented = |token: &TokenId| token.index() >= plan.grammar.tokens.len();
    let mut others = rivals[id].keys();
    if level.role.is_some()
        && level.tokens.iter().any(is_invented)
        && others.any(|&other| plan.levels[other].declared.is_some())
    {
        return true;
    }
    if level.joins.is_some() {
        return !is_agreed;
    }
    let (votes, Some(own)) = (votes(plan, id, rivals), plan.positions()[id]) else {
        return true;
    };
    let positions = || votes.iter().map(|vote| vote.position);
    let below = positions().filter(|&position| position < own).max();
    let above = positions().filter(|&position| position > own).min();
    let is_doubtful = |vote: &Vote| match [below, above].contains(&Some(vote.position)) {
        true => !vote.is_sure || !vote.allows(own),
        false => vote.wish.is_eq() || (vote.weight >= AGREED_WEIGHT && !vote.allows(own)),
    };
    votes.iter().any(is_doubtful) || !ties.iter().all(is_tie_sure)
}
