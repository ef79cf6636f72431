//! Lists the *readings* of an edge: each is a rule, and an edge for each of the rule's symbols.

use super::super::heap::Vec;
use super::graph::{Graph, PartId, WayId};

/// A cursor over the readings that start with one way of an edge. It counts like an odometer, in
/// which each suffix is a digit and the last one turns fastest.
#[derive(Default)]
pub struct Readings {
    /// The edge with its way, and then each suffix with the way that is chosen for it.
    chosen: Vec<(PartId, WayId)>,
}

impl Readings {
    /// Goes to the first reading of `edge` that starts with `way`.
    #[inline]
    pub fn start(&mut self, graph: &Graph, edge: PartId, way: WayId) {
        self.chosen.clear();
        self.choose(graph, edge, way);
    }

    /// Goes to the next reading, if there is one.
    #[inline]
    pub fn advance(&mut self, graph: &Graph) -> bool {
        while let [_, .., (suffix, way)] = self.chosen[..] {
            self.chosen.pop();
            if let Some(older) = graph.older_way(way) {
                self.choose(graph, suffix, older);
                return true;
            }
        }
        false
    }

    /// The edges of the present reading, from right to left.
    #[inline]
    pub fn edges<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = PartId> + 'a {
        let runs = self.chosen.iter().rev();
        runs.flat_map(|&(part, way)| graph.run(part, way))
    }

    #[inline]
    fn choose(&mut self, graph: &Graph, part: PartId, way: WayId) {
        let mut next = Some((part, way));
        while let Some((part, way)) = next {
            self.chosen.push((part, way));
            next = (graph.rest(way)).and_then(|suffix| Some((suffix, graph.ways(suffix).next()?)));
        }
    }
}
