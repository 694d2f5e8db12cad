//! Coordinates for a scene: bands from top to bottom, each in layers from left to right.
//!
//! Vertices take the odd layers. An edge has a cell of its own in every layer that it crosses, and
//! one of those holds its label, so nothing is ever drawn over a label.

use super::bands::{Bands, Course};
use super::layers::untangle;
use super::scene::{Edge, Scene};

pub(super) const LINE_HEIGHT: f64 = 14.0;
/// Between a box's side and its text.
pub(super) const PADDING: f64 = 8.0;
/// Between two bands, where the labels of vertical edges stand.
const BAND_GAP: f64 = 28.0;
const LAYER_GAP: f64 = 16.0;
const CELL_GAP: f64 = 6.0;
const PORT_GAP: f64 = 12.0;
const SWEEPS: usize = 150;

/// A generous guess at the width of a text, since the viewer chooses the font.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    let width = |c: char| match c {
        ' ' | '.' | ',' | ':' | '-' | '(' | ')' | 'i' | 'l' | 'f' | 't' | 'r' => 0.35,
        'm' | 'w' | 'M' | 'W' => 0.95,
        'A'..='Z' => 0.72,
        '\u{2e80}'.. => 1.05,
        _ => 0.62,
    };
    size * text.chars().map(width).sum::<f64>()
}

fn block_width(lines: &[String], size: f64) -> f64 {
    lines
        .iter()
        .map(|line| text_width(line, size))
        .fold(0.0, f64::max)
}

/// The height that a self-loop and its label take above their vertex.
pub(super) fn loop_height(edge: &Edge) -> f64 {
    22.0 + LINE_HEIGHT * edge.label.lines().len() as f64
}

/// The width that a vertical edge and its label take along their vertices.
pub(super) fn vertical_width(edge: &Edge) -> f64 {
    26.0 + text_width(&edge.label.line(), 11.0)
}

/// A rectangle that reaches `above` and `below` the line through its `y`.
#[derive(Clone, Default)]
pub(super) struct Cell {
    band: usize,
    layer: usize,
    pub x: f64,
    pub y: f64,
    pub width: f64,
    above: f64,
    pub below: f64,
}

/// The cells that an edge passes from left to right, and the one with its label.
#[derive(Default)]
pub(super) struct Track {
    pub cells: Vec<usize>,
    pub label: usize,
    pub runs_leftwards: bool,
}

/// A line of text in a vertex's box, with the edge that it stands for, if any.
pub(super) type Row = (String, Option<usize>);

pub(super) struct Layout {
    /// The vertices' cells come first, in their order.
    pub cells: Vec<Cell>,
    /// The text in each vertex's box.
    pub rows: Vec<Vec<Row>>,
    /// One an edge; it is empty unless the edge runs across.
    pub tracks: Vec<Track>,
    /// Where each band ends.
    band_bottoms: Vec<f64>,
    pub width: f64,
    pub height: f64,
    neighbours: Vec<[Vec<usize>; 2]>,
    layer_widths: Vec<f64>,
    vertex_count: usize,
}

impl Layout {
    pub fn new(scene: &Scene, bands: &Bands) -> Layout {
        let rows = box_rows(scene, bands);
        let mut cells = vertex_cells(scene, bands, &rows);
        let tracks: Vec<Track> = (scene.edges.iter().zip(&bands.courses))
            .map(|(edge, course)| match course {
                Course::Across => lay_track(edge, &mut cells),
                _ => Track::default(),
            })
            .collect();

        let mut neighbours = vec![[Vec::new(), Vec::new()]; cells.len()];
        for pair in tracks.iter().flat_map(|track| track.cells.windows(2)) {
            neighbours[pair[0]][1].push(pair[1]);
            neighbours[pair[1]][0].push(pair[0]);
        }
        for (cell, sides) in cells.iter_mut().zip(&neighbours).take(scene.vertices.len()) {
            let ports = sides[0].len().max(sides[1].len());
            cell.below = cell.below.max(2.0 + PORT_GAP * ports as f64 / 2.0);
            cell.above += cell.below;
        }
        let layer_count = cells.iter().map(|cell| cell.layer + 1).max().unwrap_or(0);
        let mut grid = vec![vec![Vec::new(); layer_count]; bands.count];
        for (index, cell) in cells.iter().enumerate() {
            grid[cell.band][cell.layer].push(index);
        }

        let mut layout = Layout {
            cells,
            rows,
            tracks,
            band_bottoms: Vec::new(),
            width: 0.0,
            height: 0.0,
            neighbours,
            layer_widths: Vec::new(),
            vertex_count: scene.vertices.len(),
        };
        for (band, layers) in grid.iter_mut().enumerate() {
            untangle(layers, &layout.neighbours);
            layout.height += if band == 0 { 0.0 } else { BAND_GAP };
            layout.place_band(layers);
        }
        for layer in 0..layer_count {
            let cells = grid.iter().flat_map(|layers| &layers[layer]);
            layout.place_layer(&cells.copied().collect::<Vec<_>>());
        }
        layout
    }

    /// The height at which the link to `other` meets a cell.
    pub fn port(&self, cell: usize, other: usize) -> f64 {
        let side = usize::from(self.cells[other].layer > self.cells[cell].layer);
        let others = &self.neighbours[cell][side];
        let place = others.iter().position(|&next| next == other).unwrap_or(0);
        self.cells[cell].y + PORT_GAP * (place as f64 - (others.len() as f64 - 1.0) / 2.0)
    }

    /// The left and right edge of a cell's layer.
    pub fn layer_span(&self, cell: usize) -> [f64; 2] {
        let cell = &self.cells[cell];
        [-0.5, 0.5].map(|side| cell.x + side * self.layer_widths[cell.layer])
    }

    /// The middle of the gap below a cell's band.
    pub fn gap_below(&self, cell: usize) -> f64 {
        self.band_bottoms[self.cells[cell].band] + BAND_GAP / 2.0
    }

    /// Gives a band's cells their heights, below all that has been placed.
    fn place_band(&mut self, layers: &[Vec<usize>]) {
        for (place, &cell) in layers.iter().flat_map(|layer| layer.iter().enumerate()) {
            self.cells[cell].y = place as f64;
        }
        let members = || layers.iter().flatten().copied();
        for cell in members() {
            for others in &mut self.neighbours[cell] {
                others.sort_by(|&a, &b| self.cells[a].y.total_cmp(&self.cells[b].y));
            }
        }
        for _ in 0..SWEEPS {
            layers
                .iter()
                .chain(layers.iter().rev())
                .for_each(|layer| self.straighten(layer));
        }
        let tops = members().map(|cell| self.cells[cell].y - self.cells[cell].above);
        let shift = self.height - tops.fold(f64::INFINITY, f64::min);
        for cell in members() {
            let cell = &mut self.cells[cell];
            cell.y += shift;
            self.height = self.height.max(cell.y + cell.below);
        }
        self.band_bottoms.push(self.height);
    }

    /// Moves a layer's cells as near as can be to where their links would be level. Cells that would
    /// overlap move as one block, which makes this an isotonic regression.
    fn straighten(&mut self, layer: &[usize]) {
        let mut offsets = Vec::with_capacity(layer.len());
        let mut blocks: Vec<(f64, f64, usize)> = Vec::new();
        let mut depth = 0.0;
        for &cell in layer {
            let offset = depth + self.cells[cell].above;
            depth = offset + self.cells[cell].below + CELL_GAP;
            offsets.push(offset);
            let others = self.neighbours[cell].iter().flatten();
            // A kink in the middle of an edge looks worse than a bend at its end.
            let stiffness = |other: usize| {
                if cell.min(other) < self.vertex_count {
                    1.0
                } else {
                    12.0
                }
            };
            let pull = |&other: &usize| {
                stiffness(other) * (self.port(other, cell) - self.port(cell, other))
            };
            let pull: f64 = others.clone().map(pull).sum();
            let weight = others.map(|&other| stiffness(other)).sum::<f64>().max(1e-6);
            let mut block = (weight * (self.cells[cell].y - offset) + pull, weight, 1);
            while let Some(last) = blocks.pop_if(|last| last.0 / last.1 > block.0 / block.1) {
                block = (last.0 + block.0, last.1 + block.1, last.2 + block.2);
            }
            blocks.push(block);
        }
        let starts = blocks
            .iter()
            .flat_map(|&(sum, weight, count)| std::iter::repeat_n(sum / weight, count));
        for ((&cell, offset), start) in layer.iter().zip(offsets).zip(starts) {
            self.cells[cell].y = start + offset;
        }
    }

    /// Puts a layer to the right of all that has been placed. Its boxes all get one width.
    fn place_layer(&mut self, layer: &[usize]) {
        let widths = layer.iter().map(|&cell| self.cells[cell].width);
        let width = widths.fold(0.0, f64::max);
        self.layer_widths.push(width);
        let drops = layer.iter().flat_map(|&cell| {
            let drop = |&left: &usize| (self.port(cell, left) - self.port(left, cell)).abs();
            self.neighbours[cell][0]
                .iter()
                .map(drop)
                .collect::<Vec<_>>()
        });
        // Steep links need room to be told apart.
        let gaps = drops.map(|drop| LAYER_GAP + (drop / 1.5).min(140.0));
        let is_clear = layer.is_empty() && self.width > 0.0;
        let gap = gaps.fold(if is_clear { LAYER_GAP } else { 0.0 }, f64::max);
        for &cell in layer {
            self.cells[cell].x = self.width + gap + width / 2.0;
            if cell < self.vertex_count {
                self.cells[cell].width = width;
            }
        }
        self.width += gap + width;
    }
}

/// Each vertex's name and details, and then the edges that are written in its box.
fn box_rows(scene: &Scene, bands: &Bands) -> Vec<Vec<Row>> {
    let own_rows = scene.vertices.iter().map(|vertex| {
        let mut lines = vertex.lines.clone();
        if bands.count > 1 && lines.len() > 2 {
            let details = lines.split_off(1).join(", ");
            lines.push(details);
        }
        lines.into_iter().map(|line| (line, None)).collect()
    });
    let mut rows: Vec<Vec<Row>> = own_rows.collect();
    for (end, to_slack, to_node) in [(1, "in", "from"), (0, "out", "to")] {
        for (index, (edge, course)) in scene.edges.iter().zip(&bands.courses).enumerate() {
            let ends = [edge.from, edge.to];
            if let (Course::Written(is_at), Some(vertex)) = (course, ends[end])
                && is_at[end]
            {
                let direction = ends[1 - end].map_or(to_slack.to_owned(), |other| {
                    format!("{to_node} {}", scene.vertices[other].lines[0])
                });
                let lines = edge.label.rows(&direction).into_iter();
                rows[vertex].extend(lines.map(|line| (line, Some(index))));
            }
        }
    }
    rows
}

/// Boxes that hold their text, with room for their loops and vertical edges.
fn vertex_cells(scene: &Scene, bands: &Bands, rows: &[Vec<Row>]) -> Vec<Cell> {
    let cells = bands
        .positions
        .iter()
        .zip(rows)
        .map(|(&(band, rank), rows)| {
            let sizes = std::iter::once(12.8).chain(std::iter::repeat(11.0));
            let widths = rows.iter().zip(sizes);
            let widths = widths.map(|((line, _), size)| text_width(line, size));
            Cell {
                band,
                layer: 2 * rank + 1,
                width: widths.fold(24.0, f64::max) + 2.0 * PADDING,
                below: 4.0 + LINE_HEIGHT * rows.len() as f64 / 2.0,
                ..Cell::default()
            }
        });
    let mut cells: Vec<Cell> = cells.collect();
    let mut taken = vec![0.0; cells.len()];
    for (edge, course) in scene.edges.iter().zip(&bands.courses) {
        let Some((from, to)) = edge.from.zip(edge.to) else {
            continue;
        };
        let (vertex, width) = match course {
            Course::Loop => {
                cells[from].above += loop_height(edge);
                (from, block_width(&edge.label.lines(), 11.0) + 22.0)
            }
            Course::Vertical => {
                let upper = std::cmp::min_by_key(from, to, |&vertex| cells[vertex].band);
                taken[upper] += vertical_width(edge);
                (upper, taken[upper])
            }
            _ => continue,
        };
        cells[vertex].width = cells[vertex].width.max(width);
    }
    cells
}

fn lay_track(edge: &Edge, cells: &mut Vec<Cell>) -> Track {
    let lines = edge.label.lines();
    let Some(band) = edge.from.or(edge.to).map(|vertex| cells[vertex].band) else {
        return Track::default();
    };
    let layer = |vertex: Option<usize>| vertex.map(|vertex| cells[vertex].layer);
    let (runs_leftwards, crossed) = match (layer(edge.from), layer(edge.to)) {
        (Some(from), Some(to)) => (from > to, from.min(to) + 1..from.max(to)),
        (Some(from), None) => (false, from + 1..from + 2),
        (None, Some(to)) => (false, to - 1..to),
        (None, None) => return Track::default(),
    };
    let (first, thickness) = (cells.len(), edge.width / 2.0 + 1.0);
    let label = first + crossed.len() / 4 * 2;
    cells.extend(crossed.map(|layer| Cell {
        band,
        layer,
        above: thickness,
        below: thickness,
        ..Cell::default()
    }));
    cells[label].width = block_width(&lines, 11.0) + 10.0;
    // A taller label needs more room to be told from the line above it.
    cells[label].above += (LINE_HEIGHT + 2.0) * lines.len() as f64;
    let (left, right) = if runs_leftwards {
        (edge.to, edge.from)
    } else {
        (edge.from, edge.to)
    };
    let cells = left
        .into_iter()
        .chain(first..cells.len())
        .chain(right)
        .collect();
    Track {
        cells,
        label,
        runs_leftwards,
    }
}
