//! A scene as an SVG document.

use std::fmt::{self, Display, Formatter};

use super::bands::{Bands, Course};
use super::layout::{
    Cell, LINE_HEIGHT, Layout, PADDING, Track, loop_height, text_width, vertical_width,
};
use super::scene::{Edge, MARKED_NODE_FILL, NODE_FILL, Role, Scene, legend};

const MARGIN: f64 = 16.0;
const ARROW_LENGTH: f64 = 10.0;
const CENTRED: &str = r#" text-anchor="middle""#;
const INK: &str = "#1f2933";
const DASHES: &str = r#" stroke-dasharray="5 4""#;

pub(super) struct Svg<'a>(pub &'a Scene);

impl Display for Svg<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let scene = self.0;
        let bands = Bands::new(scene);
        let layout = Layout::new(scene, &bands);
        let (mut shown, mut omitted) = (Vec::new(), 0);
        for (edge, course) in scene.edges.iter().zip(&bands.courses) {
            match course {
                Course::Omitted => omitted += edge.arcs.1,
                _ => shown.push(edge),
            }
        }
        let (legend, mut notes) = (legend(&shown), scene.notes.clone());
        if omitted > 0 {
            notes.push(format!("{omitted} arcs without flow are not shown."));
        }
        let top = MARGIN + if scene.title.is_empty() { 0.0 } else { 32.0 };
        let footer_lines = notes.len() + usize::from(!legend.is_empty());
        let height = top + layout.height + 20.0 * footer_lines as f64 + 6.0 + MARGIN;
        let legend_width = legend
            .iter()
            .map(|(_, _, meaning)| key_width(meaning))
            .sum();
        let note_widths = notes.iter().map(|note| text_width(note, 11.0));
        let texts = note_widths.chain([legend_width, text_width(&scene.title, 16.5)]);
        let width = texts.fold(layout.width, f64::max) + 2.0 * MARGIN;
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" font-family="Helvetica, Arial, sans-serif" font-size="11">"#
        )?;
        writeln!(f, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
        if !scene.title.is_empty() {
            let style = r#" font-size="15" font-weight="bold""#;
            text(f, (MARGIN, MARGIN + 12.0), INK, style, &scene.title)?;
        }

        writeln!(f, r#"<g transform="translate({MARGIN} {top})">"#)?;
        edges(f, scene, &bands, &layout)?;
        for vertex in 0..scene.vertices.len() {
            node(f, scene, vertex, &layout)?;
        }
        writeln!(f, "</g>")?;

        let (mut x, mut y) = (MARGIN, top + layout.height + 26.0);
        for note in &notes {
            text(f, (x, y), INK, "", note)?;
            y += 20.0;
        }
        for (color, is_dashed, meaning) in legend {
            stroke(
                f,
                &format!("M{x:.1} {:.1}h24", y - 4.0),
                color,
                2.5,
                is_dashed,
            )?;
            text(f, (x + 30.0, y), INK, "", meaning)?;
            x += key_width(meaning);
        }
        writeln!(f, "</svg>")
    }
}

/// Draws the edges that are lines, those without flow underneath. Each has its number as a tooltip.
fn edges(f: &mut Formatter<'_>, scene: &Scene, bands: &Bands, layout: &Layout) -> fmt::Result {
    let mut order: Vec<usize> = (0..scene.edges.len()).collect();
    order.retain(|&index| !matches!(bands.courses[index], Course::Written(_) | Course::Omitted));
    order.sort_by_key(|&index| !scene.edges[index].is_idle);
    // The room at each vertex that its earlier loops or vertical edges have taken.
    let mut taken = vec![0.0; scene.vertices.len()];
    for index in order {
        let edge = &scene.edges[index];
        match edge.arcs {
            (arc, 1) => writeln!(f, "<g><title>arc {arc}</title>")?,
            (arc, count) => writeln!(f, "<g><title>arc {arc} and {} more</title>", count - 1)?,
        }
        match (bands.courses[index], edge.from.zip(edge.to)) {
            (Course::Loop, Some((vertex, _))) => {
                self_loop(f, edge, &layout.cells[vertex], &mut taken[vertex])?
            }
            (Course::Vertical, Some(ends)) => vertical(f, edge, ends, layout, &mut taken)?,
            _ => link(f, edge, &layout.tracks[index], layout)?,
        }
        writeln!(f, "</g>")?;
    }
    Ok(())
}

fn key_width(meaning: &str) -> f64 {
    46.0 + text_width(meaning, 11.0)
}

fn text(
    f: &mut Formatter<'_>,
    (x, y): (f64, f64),
    color: &str,
    style: &str,
    text: &str,
) -> fmt::Result {
    let text = text
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    writeln!(
        f,
        r#"<text x="{x:.1}" y="{y:.1}" fill="{color}"{style}>{text}</text>"#
    )
}

fn stroke(
    f: &mut Formatter<'_>,
    path: &str,
    color: &str,
    width: f64,
    is_dashed: bool,
) -> fmt::Result {
    let dashes = if is_dashed { DASHES } else { "" };
    writeln!(
        f,
        r#"<path d="{path}" fill="none" stroke="{color}" stroke-width="{width:.1}"{dashes}/>"#
    )
}

/// An arrowhead with its tip at a point, turned by an angle in degrees from pointing right.
fn arrow(f: &mut Formatter<'_>, edge: &Edge, (x, y): (f64, f64), angle: u32) -> fmt::Result {
    let (half, color) = (3.2 + edge.width / 2.0, edge.role.color());
    writeln!(
        f,
        r#"<path d="M0 0L-{ARROW_LENGTH} {half:.1}V-{half:.1}Z" transform="translate({x:.1} {y:.1}) rotate({angle})" fill="{color}"/>"#
    )
}

fn label_color(edge: &Edge) -> &'static str {
    match edge.role {
        Role::Plain if !edge.is_idle => "#3e4754",
        role => role.color(),
    }
}

/// An edge's label, standing on its line at this point.
fn label(f: &mut Formatter<'_>, edge: &Edge, (x, y): (f64, f64)) -> fmt::Result {
    let lines = edge.label.lines();
    for (line, rise) in lines.iter().zip((0..lines.len()).rev()) {
        let y = y - edge.width / 2.0 - 4.0 - LINE_HEIGHT * rise as f64;
        text(f, (x, y), label_color(edge), CENTRED, line)?;
    }
    Ok(())
}

fn node(f: &mut Formatter<'_>, scene: &Scene, vertex: usize, layout: &Layout) -> fmt::Result {
    let (cell, rows) = (&layout.cells[vertex], &layout.rows[vertex]);
    let fill = if scene.vertices[vertex].is_marked {
        MARKED_NODE_FILL
    } else {
        NODE_FILL
    };
    let (x, y) = (cell.x - cell.width / 2.0, cell.y - cell.below);
    let (width, height) = (cell.width, 2.0 * cell.below);
    writeln!(
        f,
        r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="6" fill="{fill}" stroke="{INK}"/>"#
    )?;
    let first = cell.y + 4.0 - LINE_HEIGHT * (rows.len() as f64 - 1.0) / 2.0;
    for (index, (line, edge)) in rows.iter().enumerate() {
        let style = if index == 0 {
            r#" font-size="12" font-weight="bold""#
        } else {
            ""
        };
        let color = edge.map_or(INK, |edge| label_color(&scene.edges[edge]));
        let at = (x + PADDING, first + LINE_HEIGHT * index as f64);
        text(f, at, color, style, line)?;
    }
    Ok(())
}

/// A straight line between two bands, with its label in the gap between them.
fn vertical(
    f: &mut Formatter<'_>,
    edge: &Edge,
    (from, to): (usize, usize),
    layout: &Layout,
    taken: &mut [f64],
) -> fmt::Result {
    let (tail, head) = (&layout.cells[from], &layout.cells[to]);
    let (upper, sign, angle) = match tail.y < head.y {
        true => (from, 1.0, 90),
        false => (to, -1.0, 270),
    };
    let x = tail.x - tail.width / 2.0 + 14.0 + taken[upper];
    taken[upper] += vertical_width(edge);
    let (start, tip) = (tail.y + sign * tail.below, head.y - sign * head.below);
    let path = format!(
        "M{x:.1} {start:.1}V{:.1}",
        tip - sign * (ARROW_LENGTH - 1.0)
    );
    stroke(f, &path, edge.role.color(), edge.width, edge.is_idle)?;
    arrow(f, edge, (x, tip), angle)?;
    let at = (x + 11.0, layout.gap_below(upper) + 4.0);
    text(f, at, label_color(edge), "", &edge.label.line())
}

/// A loop over the top of a vertex, above the `taken` height of its earlier loops.
fn self_loop(f: &mut Formatter<'_>, edge: &Edge, cell: &Cell, taken: &mut f64) -> fmt::Result {
    let reach = cell.width / 2.0 - 5.0;
    let (left, right, roof) = (cell.x - reach, cell.x + reach, cell.y - cell.below);
    let (y, end) = (roof - *taken - 18.0, roof - ARROW_LENGTH);
    *taken += loop_height(edge);
    let path = format!(
        "M{right:.1} {roof:.1}V{:.1}q0 -6 -6 -6H{:.1}q-6 0 -6 6V{end:.1}",
        y + 6.0,
        left + 6.0
    );
    stroke(f, &path, edge.role.color(), edge.width, edge.is_idle)?;
    arrow(f, edge, (left, roof), 90)?;
    label(f, edge, (cell.x, y))
}

/// An edge runs level through each layer and bends only in the gaps between layers.
fn link(f: &mut Formatter<'_>, edge: &Edge, track: &Track, layout: &Layout) -> fmt::Result {
    let [first, second, ..] = track.cells[..] else {
        return Ok(());
    };
    let (last, before_last) = (
        track.cells[track.cells.len() - 1],
        track.cells[track.cells.len() - 2],
    );
    // An edge ends at the near side of a vertex, or at the far side of its own label.
    let side = |cell: usize, outwards: f64| {
        let direction = if cell == track.label {
            outwards
        } else {
            -outwards
        };
        layout.cells[cell].x + direction * layout.cells[cell].width / 2.0
    };
    let start = (side(first, -1.0), layout.port(first, second));
    let end = (side(last, 1.0), layout.port(last, before_last));
    let (from, to) = match track.runs_leftwards {
        true => (start.0 + ARROW_LENGTH - 1.0, end.0),
        false => (start.0, end.0 - ARROW_LENGTH + 1.0),
    };
    let mut path = format!("M{from:.1} {:.1}", start.1);
    for pair in track.cells.windows(2) {
        let left = layout.layer_span(pair[0])[1].max(from);
        let right = layout.layer_span(pair[1])[0].min(to);
        let (y0, y1) = (layout.port(pair[0], pair[1]), layout.port(pair[1], pair[0]));
        let middle = left.midpoint(right);
        path += &format!("H{left:.1}C{middle:.1} {y0:.1} {middle:.1} {y1:.1} {right:.1} {y1:.1}");
    }
    let color = edge.role.color();
    path += &format!("H{to:.1}");
    if !edge.is_idle {
        // A white border shows which of two crossing lines goes on where.
        stroke(f, &path, "white", edge.width + 3.0, false)?;
    }
    stroke(f, &path, color, edge.width, edge.is_idle)?;
    match track.runs_leftwards {
        true => arrow(f, edge, start, 180)?,
        false => arrow(f, edge, end, 0)?,
    }
    if edge.from.is_none() {
        let ((x, y), radius) = (start, 2.5 + edge.width / 2.0);
        writeln!(
            f,
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="white" stroke="{color}"/>"#
        )?;
    }
    let cell = &layout.cells[track.label];
    label(f, edge, (cell.x, cell.y))
}
