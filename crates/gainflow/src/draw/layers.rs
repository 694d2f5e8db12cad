//! The combinatorial half of a layered layout: each node's layer, and the order within layers.

const SWEEPS: usize = 24;

/// A rank for each vertex such that linked vertices differ, most links run upwards and all are short.
pub(super) fn ranks(count: usize, links: &[(usize, usize)]) -> Vec<usize> {
    let order = mostly_forward_order(count, links);
    let mut place = vec![0; count];
    order
        .iter()
        .zip(0..)
        .for_each(|(&vertex, index)| place[vertex] = index);
    let (mut before, mut after) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for &(a, b) in links {
        let (a, b) = if place[a] < place[b] { (a, b) } else { (b, a) };
        after[a].push(b);
        before[b].push(a);
    }
    let mut ranks = vec![0; count];
    for &vertex in &order {
        ranks[vertex] = before[vertex]
            .iter()
            .map(|&other| ranks[other] + 1)
            .max()
            .unwrap_or(0);
    }
    // Longest paths put everything as early as can be; some vertices shorten their links by waiting.
    for &vertex in order
        .iter()
        .rev()
        .filter(|&&v| after[v].len() > before[v].len())
    {
        ranks[vertex] = after[vertex]
            .iter()
            .map(|&other| ranks[other] - 1)
            .min()
            .unwrap_or(0);
    }
    ranks
}

/// Peels off sinks and sources, and inside cycles the vertex with the most links out, net.
pub(super) fn mostly_forward_order(count: usize, links: &[(usize, usize)]) -> Vec<usize> {
    let mut left: Vec<usize> = (0..count).collect();
    let mut links = links.to_vec();
    let (mut front, mut back) = (Vec::new(), Vec::new());
    loop {
        let (mut outs, mut ins) = (vec![0; count], vec![0; count]);
        for &(from, to) in &links {
            outs[from] += 1;
            ins[to] += 1;
        }
        let urgency = |&v: &usize| (outs[v] != 0, ins[v] != 0, ins[v] - outs[v]);
        let Some(vertex) = left.iter().copied().min_by_key(urgency) else {
            front.extend(back.into_iter().rev());
            return front;
        };
        if outs[vertex] == 0 {
            &mut back
        } else {
            &mut front
        }
        .push(vertex);
        left.retain(|&other| other != vertex);
        links.retain(|&(from, to)| from != vertex && to != vertex);
    }
}

/// Reorders each layer so that few links cross. `neighbours[cell]` lists the cells to its left and right.
pub(super) fn untangle(layers: &mut Vec<Vec<usize>>, neighbours: &[[Vec<usize>; 2]]) {
    let mut places = vec![0.0; neighbours.len()];
    let number = |layer: &[usize], places: &mut [f64]| {
        for (index, &cell) in layer.iter().enumerate() {
            places[cell] = (index as f64 + 0.5) / layer.len() as f64;
        }
    };
    layers.iter().for_each(|layer| number(layer, &mut places));
    let mut best = (usize::MAX, layers.clone());
    for sweep in 0..SWEEPS {
        let side = sweep % 2;
        for step in 0..layers.len() {
            let index = if side == 0 {
                step
            } else {
                layers.len() - 1 - step
            };
            let centre = |cell: usize| match &neighbours[cell][side][..] {
                [] => places[cell],
                cells => cells.iter().map(|&other| places[other]).sum::<f64>() / cells.len() as f64,
            };
            let layer = &mut layers[index];
            layer.sort_by(|&a, &b| centre(a).total_cmp(&centre(b)));
            if sweep >= 2 {
                swap_neighbours(layer, neighbours, &places);
            }
            number(layer, &mut places);
        }
        let pairs = layers.iter().flat_map(|layer| {
            (0..layer.len()).flat_map(move |i| layer[..i].iter().map(move |&a| (a, layer[i])))
        });
        let count = pairs
            .map(|(a, b)| crossings(&neighbours[a][1], &neighbours[b][1], &places))
            .sum();
        if count < best.0 {
            best = (count, layers.clone());
        }
    }
    *layers = best.1;
}

/// Swaps adjacent cells for as long as that removes crossings on both sides together.
fn swap_neighbours(layer: &mut [usize], neighbours: &[[Vec<usize>; 2]], places: &[f64]) {
    let cost = |a: usize, b: usize| -> usize {
        (0..2)
            .map(|side| crossings(&neighbours[a][side], &neighbours[b][side], places))
            .sum()
    };
    let mut index = 1;
    while index < layer.len() {
        if cost(layer[index], layer[index - 1]) < cost(layer[index - 1], layer[index]) {
            layer.swap(index - 1, index);
            index = (index - 1).max(1);
        } else {
            index += 1;
        }
    }
}

/// How many links of an upper cell cross those of a lower cell, given their far ends.
fn crossings(upper: &[usize], lower: &[usize], places: &[f64]) -> usize {
    upper
        .iter()
        .map(|&a| lower.iter().filter(|&&b| places[b] < places[a]).count())
        .sum()
}
