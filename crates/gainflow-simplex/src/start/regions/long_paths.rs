//! Finding the long paths of a forest that is known only by its parents.

/// A node is on a long path if it is this far above a leaf. Twigs are best left beside their periods.
const LEAST_HEIGHT: u32 = 8;

/// The slack node, then each cycle and each long path in a row, then the other nodes as they were.
pub(super) fn paths_first(parents: &[u32]) -> Vec<u32> {
    let size = parents.len();
    let mut children = vec![0_u32; size];
    parents[1..]
        .iter()
        .for_each(|&parent| children[parent as usize] += 1);
    // Peeling the leaves gives each node its height and its highest child. Cycles are left.
    let (mut heights, mut highest) = (vec![0_u32; size], vec![0; size]);
    let mut peeled: Vec<u32> = (1..size as u32)
        .filter(|&node| children[node as usize] == 0)
        .collect();
    let mut next = 0;
    while let Some(&node) = peeled.get(next) {
        let parent = parents[node as usize] as usize;
        (heights[parent], highest[parent]) = (heights[node as usize] + 1, node);
        children[parent] -= 1;
        peeled.extend((parent != 0 && children[parent] == 0).then_some(parent as u32));
        next += 1;
    }
    let (mut order, mut is_placed) = (Vec::with_capacity(size), vec![false; size]);
    let mut place = |node: u32| {
        let is_new = !std::mem::replace(&mut is_placed[node as usize], true);
        order.extend(is_new.then_some(node));
        is_new
    };
    place(0);
    for mut node in (1..size as u32).filter(|&node| children[node as usize] > 0) {
        while place(node) {
            node = parents[node as usize];
        }
    }
    for &(mut node) in peeled.iter().rev() {
        while heights[node as usize] >= LEAST_HEIGHT && place(node) {
            node = highest[node as usize];
        }
    }
    (1..size as u32).for_each(|node| _ = place(node));
    order
}
