//! Cuts a long network into bands that stand one below the other, and says how each edge is shown.
//!
//! A model over many periods gets a band for each period, so that each store runs down a column.
//! Any other long network is wrapped like a line of text.

use super::layers::ranks;
use super::periods::{self, Slot, Slots};
use super::scene::{Edge, Role, Scene};

/// About as many ranks as fit across a page.
const MOST_RANKS: usize = 5;

/// Wrapping may cut this many links at the end of each band. More are easier to follow as lines.
const MOST_CUT_LINKS: usize = 4;

/// Up to this many arcs without flow are drawn, or as many as there are nodes if that is more.
const MOST_IDLE_EDGES: usize = 12;

/// How an edge is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Course {
    /// A line across the layers of one band.
    Across,
    /// A loop over its vertex.
    Loop,
    /// A vertical line to the same place in the next or the previous band.
    Vertical,
    /// A row of text in the box at its tail, at its head, or at both.
    Written([bool; 2]),
    /// Not at all, since it is one of many without flow.
    Omitted,
}

pub(super) struct Bands {
    /// Each vertex's band, and its rank within that.
    pub positions: Vec<(usize, usize)>,
    pub courses: Vec<Course>,
    pub count: usize,
}

impl Bands {
    pub fn new(scene: &Scene) -> Bands {
        let links = scene.edges.iter().filter_map(|edge| edge.from.zip(edge.to));
        let links: Vec<_> = links.filter(|(from, to)| from != to).collect();
        let ranks = ranks(scene.vertices.len(), &links);
        let names: Vec<_> = scene.vertices.iter().map(|v| v.name.as_deref()).collect();
        let is_long = ranks.iter().any(|&rank| rank >= MOST_RANKS);
        let slots = is_long.then(|| periods::find(&names, &links)).flatten();
        let positions = match &slots {
            Some(slots) => by_period(slots, &links),
            None => wrapped(&ranks, &links),
        };
        let count = positions.iter().map(|&(band, _)| band + 1).max();
        let mut bands = Bands {
            positions,
            courses: Vec::new(),
            count: count.unwrap_or(0),
        };
        let courses = scene.edges.iter();
        bands.courses = courses
            .map(|edge| bands.course(edge, slots.as_ref()))
            .collect();
        if !scene.needs_every_edge {
            bands.omit_idle_edges(scene);
        }
        bands
    }

    fn course(&self, edge: &Edge, slots: Option<&Slots>) -> Course {
        let Some((from, to)) = edge.from.zip(edge.to).filter(|(from, to)| from != to) else {
            return match self.count > 1 {
                true => Course::Written([edge.from.is_some(), edge.from.is_none()]),
                false if edge.from == edge.to => Course::Loop,
                false => Course::Across,
            };
        };
        let distance = self.positions[from].0.abs_diff(self.positions[to].0);
        match slots.map(|slots| [slots[from], slots[to]]) {
            _ if distance == 0 => Course::Across,
            Some([Some(a), Some(b)]) if a.place == b.place && distance == 1 => Course::Vertical,
            // A vertex of no period would otherwise list every period.
            Some(ends) => Course::Written(ends.map(|slot| slot.is_some())),
            None => Course::Written([true, true]),
        }
    }

    /// Most routes of a transport or an assignment are unused, and would hide those that are not.
    fn omit_idle_edges(&mut self, scene: &Scene) {
        let is_dispensable = |index: &usize| {
            let edge = &scene.edges[*index];
            edge.is_idle && edge.role == Role::Plain && self.courses[*index] != Course::Vertical
        };
        let idle: Vec<usize> = (0..scene.edges.len()).filter(is_dispensable).collect();
        if idle.len() > MOST_IDLE_EDGES.max(scene.vertices.len()) {
            for index in idle {
                self.courses[index] = Course::Omitted;
            }
        }
    }
}

/// A band a period, and a last one for the vertices of no period.
fn by_period(slots: &Slots, links: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let count = |of: fn(&Slot) -> usize| slots.iter().flatten().map(of).max().map_or(0, |n| n + 1);
    let (places, periods) = (count(|slot| slot.place), count(|slot| slot.period));
    let (mut within, mut is_store) = (Vec::new(), vec![false; places]);
    for (a, b) in links.iter().filter_map(|&(a, b)| slots[a].zip(slots[b])) {
        if a.period == b.period {
            within.push((a.place, b.place));
        }
        is_store[a.place] |= a.place == b.place;
    }
    within.sort_unstable();
    within.dedup();
    // A store has a column to itself, so that its vertical lines meet no other box.
    let place_ranks = ranks(places, &within);
    let key = |place: usize| (place_ranks[place], is_store[place].then_some(place));
    let mut columns: Vec<_> = (0..places).map(key).collect();
    columns.sort_unstable();
    columns.dedup();

    let is_outside = |&&(a, b): &&(usize, usize)| slots[a].or(slots[b]).is_none();
    let outside: Vec<_> = links.iter().filter(is_outside).copied().collect();
    let positions = slots.iter().zip(ranks(slots.len(), &outside));
    positions
        .map(|(slot, rank)| match slot {
            Some(slot) => (
                slot.period,
                columns.partition_point(|&column| column < key(slot.place)),
            ),
            None => (periods, rank),
        })
        .collect()
}

/// Bands of nearly equal length, unless that would cut too many links.
fn wrapped(ranks: &[usize], links: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let total = ranks.iter().max().map_or(1, |rank| rank + 1);
    let bands = total.div_ceil(MOST_RANKS);
    let length = total.div_ceil(bands);
    let is_cut = |&&(a, b): &&(usize, usize)| ranks[a] / length != ranks[b] / length;
    let length = match links.iter().filter(is_cut).count() > MOST_CUT_LINKS * (bands - 1) {
        true => total,
        false => length,
    };
    ranks
        .iter()
        .map(|rank| (rank / length, rank % length))
        .collect()
}
