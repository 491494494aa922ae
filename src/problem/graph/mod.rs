//! Simple undirected graphs, which several problems share.

pub mod clique;
mod peeling;

pub use peeling::Peeling;

use crate::Error;
use crate::model::{Budget, Label, Lists, MAX_LITERALS, MAX_VARIABLES, Names, Stop};

/// A simple undirected graph on the vertices `0..n`.
#[derive(Clone, Debug)]
pub struct Graph {
    /// Each list is sorted, without repeats.
    pub(crate) neighbors: Lists<u32>,
    pub(crate) names: Names,
    /// Whether it was read from a list, which says nothing of vertices that it does not mention.
    pub(crate) is_listed: bool,
}

impl Graph {
    /// A graph on `vertices` vertices. Repeated and reversed edges count once; a loop is an error.
    pub fn new(vertices: usize, edges: &[[u32; 2]]) -> Result<Self, Error> {
        if vertices > MAX_VARIABLES || edges.len() > MAX_LITERALS / 2 {
            return Err(Error::invalid(
                "the graph is past the limit of 2^28 vertices or 2^31 edges",
            ));
        }
        if let Some([a, b]) = edges.iter().find(|&&[a, b]| a == b || a.max(b) as usize >= vertices)
        {
            let cause = format!("{a} {b} is no edge between two of the vertices 0..{vertices}");
            return Err(Error::Invalid(cause));
        }
        let arcs = edges.iter().flat_map(|&[a, b]| [(a as usize, b), (b as usize, a)]);
        let (mut neighbors, mut sorted) = (Lists::default(), Vec::new());
        for list in Lists::group(vertices, arcs).iter() {
            list.clone_into(&mut sorted);
            sorted.sort_unstable();
            sorted.dedup();
            neighbors.push(sorted.iter().copied());
        }
        Ok(Self::from_lists(neighbors))
    }

    /// From lists that are sorted, symmetric and without loops.
    pub(crate) fn from_lists(neighbors: Lists<u32>) -> Self {
        Self { neighbors, names: Names::default(), is_listed: false }
    }

    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        self.neighbors.len()
    }

    /// Each edge once, with its lower end first.
    pub fn edges(&self) -> impl Iterator<Item = [u32; 2]> + Clone {
        let lists = (0u32..).zip(self.neighbors.iter());
        lists.flat_map(|(a, list)| list.iter().filter(move |&&b| a < b).map(move |&b| [a, b]))
    }

    /// What the file called `vertex`; where it gave no names, its number counted from 1.
    pub fn name(&self, vertex: u32) -> String {
        plain(self.names.label(vertex))
    }

    /// Every pair of `0..n`, in the order of graph6: 01, 02, 12, 03 and so on.
    pub(crate) fn pairs(n: u32) -> impl Iterator<Item = [u32; 2]> + Clone {
        (1..n).flat_map(|b| (0..b).map(move |a| [a, b]))
    }

    /// The edges that `is_bad`, in an order that the number of threads cannot change.
    pub(crate) fn find_edges(
        &self,
        budget: &Budget,
        is_bad: impl Fn(u32, u32) -> bool + Sync,
    ) -> Result<Vec<[u32; 2]>, Stop> {
        budget.threads().collect(self.vertices(), 1 << 12, |piece, found| {
            for (a, list) in (piece.start as u32..).zip(self.neighbors.range(piece)) {
                found.extend(list.iter().filter(|&&b| a < b && is_bad(a, b)).map(|&b| [a, b]));
            }
            budget.check()
        })
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.neighbors.items().len() / 2
    }

    pub(crate) fn max_degree(&self) -> usize {
        self.neighbors.longest()
    }

    pub(crate) fn is_edge(&self, a: u32, b: u32) -> bool {
        self.neighbors[a as usize].binary_search(&b).is_ok()
    }
}

/// A label's text, without the quotes that an answer may put around it.
pub(crate) fn plain(label: Label) -> String {
    match label {
        Label::Number(number) => number.to_string(),
        Label::Word(word) => word.into(),
    }
}
