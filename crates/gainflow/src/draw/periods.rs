//! Recognises a network that repeats the same places over several periods.
//!
//! The names suggest ways to split each node into a place and a period, and so does the nodes' order.
//! The arcs decide between them, so a name needs no particular form and a wrong guess is dropped.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::hash::Hash;

use super::layers::mostly_forward_order;

const FEWEST_PERIODS: usize = 3;

/// A period may be spelt in this many words, as `2030-01-31 06:00` is.
const MOST_WORDS: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Slot {
    pub place: usize,
    pub period: usize,
}

/// Each vertex's slot, with periods in the order of the flow. A vertex such as a sea has none.
pub(super) type Slots = Vec<Option<Slot>>;

pub(super) fn find(names: &[Option<&str>], links: &[(usize, usize)]) -> Option<Slots> {
    let best = |guesses: Vec<Slots>| {
        let judged = guesses.into_iter().filter_map(|slots| judge(slots, links));
        judged.min_by_key(|&(clutter, _)| clutter)
    };
    let found = best(by_name(names)).or_else(|| best(by_position(names.len(), links)));
    found.map(|(_, slots)| slots)
}

/// Takes a run of words near either end of each name as its period.
fn by_name(names: &[Option<&str>]) -> Vec<Slots> {
    let forwards: Vec<Vec<&str>> = names.iter().map(|name| words(name.unwrap_or(""))).collect();
    let mut backwards = forwards.clone();
    backwards.iter_mut().for_each(|words| words.reverse());
    let mut guesses = Vec::new();
    for names in [backwards, forwards] {
        for start in 0..3 {
            for end in start + 1..=start + MOST_WORDS {
                guesses.push(numbered(names.iter().map(|words| {
                    let period = words.get(start..end)?;
                    Some(((&words[..start], &words[end..]), period))
                })));
            }
        }
    }
    guesses
}

/// The runs of letters and the runs of digits, but for a serial number such as linopy's `#54`.
fn words(name: &str) -> Vec<&str> {
    let serial = name.rsplit_once(")#");
    let name = serial.map_or(name, |(before, _)| before);
    let mut words = Vec::new();
    for mut rest in name.split(|c: char| !c.is_alphanumeric()) {
        while let Some(first) = rest.chars().next() {
            let end = rest.find(|c: char| c.is_numeric() != first.is_numeric());
            let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
            words.push(word);
            rest = after;
        }
    }
    words
}

/// Takes the vertices as listed period by period or place by place, with and without the hubs.
fn by_position(count: usize, links: &[(usize, usize)]) -> Vec<Slots> {
    let mut neighbours = vec![BTreeSet::new(); count];
    for &(from, to) in links {
        neighbours[from].insert(to);
        neighbours[to].insert(from);
    }
    let mut degrees: Vec<usize> = neighbours.iter().map(BTreeSet::len).collect();
    degrees.sort_unstable();
    let hub_degree = degrees.get(count / 2).map_or(0, |median| 2 * median + 2);
    let mut guesses = Vec::new();
    for too_many in [usize::MAX, hub_degree] {
        let kept: Vec<usize> = (0..count)
            .filter(|&vertex| neighbours[vertex].len() < too_many)
            .collect();
        let positions = || (0..count).map(|vertex| kept.binary_search(&vertex).ok());
        for run in (1..kept.len()).filter(|&run| kept.len().is_multiple_of(run)) {
            let splits = || positions().map(|at| at.map(|at| (at % run, at / run)));
            guesses.push(numbered(splits()));
            guesses.push(numbered(splits().map(|split| split.map(|(a, b)| (b, a)))));
        }
    }
    guesses
}

/// Numbers the places and periods as they come. A period counts only if a recurring place has it.
fn numbered<P: Hash + Eq, T: Hash + Eq>(splits: impl Iterator<Item = Option<(P, T)>>) -> Slots {
    fn number<K: Hash + Eq>(seen: &mut HashMap<K, usize>, key: K) -> usize {
        let next = seen.len();
        *seen.entry(key).or_insert(next)
    }
    let splits: Vec<Option<(P, T)>> = splits.collect();
    let mut uses: HashMap<&P, usize> = HashMap::new();
    for (place, _) in splits.iter().flatten() {
        *uses.entry(place).or_default() += 1;
    }
    let recurring = splits.iter().flatten().filter(|(place, _)| uses[place] > 1);
    let known: HashSet<&T> = recurring.map(|(_, period)| period).collect();
    let (mut places, mut periods) = (HashMap::new(), HashMap::new());
    let slots = splits.iter().map(|split| {
        let (place, period) = split
            .as_ref()
            .filter(|(_, period)| known.contains(period))?;
        Some(Slot {
            place: number(&mut places, place),
            period: number(&mut periods, period),
        })
    });
    slots.collect()
}

/// Puts the periods in order, and rates the picture they would give. `None` if the arcs do not fit them.
fn judge(mut slots: Slots, links: &[(usize, usize)]) -> Option<(usize, Slots)> {
    let distinct: HashSet<Slot> = slots.iter().flatten().copied().collect();
    let outside = slots.iter().filter(|slot| slot.is_none()).count();
    let places = distinct.iter().map(|slot| slot.place + 1).max()?;
    let periods = distinct.iter().map(|slot| slot.period + 1).max()?;
    if distinct.len() + outside < slots.len()
        || 4 * outside > slots.len()
        || periods < FEWEST_PERIODS
    {
        return None;
    }
    let between_periods = |slots: &Slots| -> Vec<(Slot, Slot)> {
        let ends = links.iter().filter_map(|&(a, b)| slots[a].zip(slots[b]));
        ends.filter(|(a, b)| a.period != b.period).collect()
    };
    let steps: Vec<(usize, usize)> = between_periods(&slots)
        .iter()
        .filter(|(a, b)| a.place == b.place)
        .map(|(a, b)| (a.period, b.period))
        .collect();
    let mut position = vec![0; periods];
    for (index, period) in mostly_forward_order(periods, &steps)
        .into_iter()
        .enumerate()
    {
        position[period] = index;
    }
    for slot in slots.iter_mut().flatten() {
        slot.period = position[slot.period];
    }
    let crossing = between_periods(&slots);
    let carried = crossing
        .iter()
        .filter(|(a, b)| a.place == b.place && a.period.abs_diff(b.period) == 1)
        .count();
    // The others can only be written out. Any network is one place over many periods in that way.
    let written = crossing.len() - carried;
    let most_written = if places == 1 { 1 } else { carried };
    let clutter = 2 * written + 4 * (places + outside) + periods;
    (carried + 1 >= periods && written <= most_written).then_some((clutter, slots))
}
