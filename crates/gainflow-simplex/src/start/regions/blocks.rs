//! Which nodes make up each region of a round.

use std::ops::Range;

/// The share of a sweep's region that the next one covers again, so that no boundary stays one. More
/// leaves less undone at the edges, and builds more regions.
const OVERLAP: f64 = 0.25;

/// A region: disjoint runs of places in the node ordering, in order.
pub(super) type Blocks = Vec<Range<u32>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pattern {
    /// A sweep from the first period to the last, which carries surpluses on.
    Forwards,
    /// A sweep from the last period to the first, which carries needs and prices back.
    Backwards,
    /// Each region is a few blocks from anywhere in a window of this many nodes, so that flow can move
    /// between distant periods.
    Scattered { window: usize },
}

impl Pattern {
    /// The sweep the other way.
    pub fn reversed(self) -> Pattern {
        match self {
            Pattern::Forwards => Pattern::Backwards,
            _ => Pattern::Forwards,
        }
    }
}

/// Lays rounds of regions over the nodes, a little differently each time, but alike in every solve.
pub(super) struct RoundPlanner {
    nodes: u32,
    /// The blocks in a scattered region.
    ways: usize,
    random: fastrand::Rng,
    /// Where the last middle partition began, as a share of the ordering's first half.
    shift: f64,
    /// How many more nodes than its share each region of a sweep takes in, ahead of it.
    pub lookahead: usize,
}

/// Whether a round is cut in two, for two threads. Flow cannot cross the cut in that round.
#[derive(Clone, Copy)]
pub(super) enum Partitions {
    One,
    Two,
}

/// A round's regions.
pub(super) struct RoundPlan {
    /// The places that are cut out as a partition of their own; none if the round is not split.
    pub middle: Range<u32>,
    /// The regions of the rest of the ordering, and those of the middle.
    pub partitions: [Vec<Blocks>; 2],
}

impl RoundPlan {
    /// Keeps one in `stride` of the regions of a round without a cut, and returns the others.
    pub fn split_off(&mut self, stride: usize) -> RoundPlan {
        let all = std::mem::take(&mut self.partitions[0]);
        let (stride, mut rest) = (stride.min(all.len()), Vec::new());
        for (position, region) in all.into_iter().enumerate() {
            match position % stride == stride / 2 {
                true => self.partitions[0].push(region),
                false => rest.push(region),
            }
        }
        RoundPlan {
            middle: self.middle.clone(),
            partitions: [rest, Vec::new()],
        }
    }
}

impl RoundPlanner {
    pub fn new(nodes: usize, ways: usize) -> RoundPlanner {
        RoundPlanner {
            nodes: nodes as u32,
            ways,
            random: fastrand::Rng::with_seed(0),
            shift: 0.0,
            lookahead: 0,
        }
    }

    /// Regions of about `size` nodes that cover them all.
    pub fn plan(&mut self, pattern: Pattern, size: usize, partitions: Partitions) -> RoundPlan {
        let middle = match partitions {
            Partitions::One => 1..1,
            Partitions::Two => {
                // By the golden ratio each cut is far from the last few.
                self.shift = (self.shift + 0.618).fract();
                let (half, start) = (
                    self.nodes / 2,
                    1 + (self.shift * f64::from(self.nodes / 2)) as u32,
                );
                start..start + half
            }
        };
        let [mut rest, inner, last] = [1..middle.start, middle.clone(), middle.end..self.nodes + 1]
            .map(|places| self.regions(places, pattern, size as u32));
        rest.extend(last);
        RoundPlan {
            middle,
            partitions: [rest, inner],
        }
    }

    fn regions(&mut self, places: Range<u32>, pattern: Pattern, size: u32) -> Vec<Blocks> {
        let mut regions: Vec<Blocks> = match pattern {
            _ if places.len() <= size as usize + self.lookahead => {
                return Vec::from_iter((!places.is_empty()).then(|| vec![places]));
            }
            Pattern::Scattered { window } => {
                let ways = self.ways;
                let length = size.div_ceil(ways as u32);
                let mut blocks = self.cover(places, length, length);
                let window = (window / length as usize).max(1).next_multiple_of(ways);
                let first = if window < blocks.len() {
                    self.random.usize(..window / ways) * ways
                } else {
                    0
                };
                let (first, rest) = blocks.split_at_mut(first);
                for window in [first].into_iter().chain(rest.chunks_mut(window)) {
                    self.random.shuffle(window);
                }
                let in_order = |region: &mut [Range<u32>]| {
                    region.sort_unstable_by_key(|block| block.start);
                    region.to_vec()
                };
                blocks.chunks_mut(ways).map(in_order).collect()
            }
            _ => {
                let stride = (f64::from(size) * (1.0 - OVERLAP)).ceil() as u32;
                self.cover(places, size + self.lookahead as u32, stride)
                    .into_iter()
                    .map(|block| vec![block])
                    .collect()
            }
        };
        if pattern == Pattern::Backwards {
            regions.reverse();
        }
        regions
    }

    /// Blocks of this length that start a `stride` apart, from a random place before the first one.
    fn cover(&mut self, places: Range<u32>, length: u32, stride: u32) -> Blocks {
        let (offset, count) = (self.random.u32(..stride), places.len() as u32);
        // A block that would begin within the last one's overlap adds nothing.
        let starts = (0..count + offset - (length - stride)).step_by(stride as usize);
        let at = |distance: u32| places.start + distance.saturating_sub(offset).min(count);
        starts.map(|start| at(start)..at(start + length)).collect()
    }
}
