//! A scene in Graphviz's DOT language.

use std::fmt::{self, Display, Formatter};

use super::scene::{MARKED_NODE_FILL, NODE_FILL, Scene};

pub(super) struct Dot<'a>(pub &'a Scene);

impl Display for Dot<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let scene = self.0;
        let caption = quoted(std::iter::once(&scene.title).chain(&scene.notes));
        writeln!(f, "digraph network {{")?;
        writeln!(
            f,
            "  graph [rankdir=LR, fontname=Helvetica, labelloc=t, label={caption}];"
        )?;
        writeln!(
            f,
            r#"  node [shape=box, style="rounded,filled", fontname=Helvetica, fontsize=12];"#
        )?;
        writeln!(f, "  edge [fontname=Helvetica, fontsize=11];")?;
        for (index, vertex) in scene.vertices.iter().enumerate() {
            let fill = if vertex.is_marked {
                MARKED_NODE_FILL
            } else {
                NODE_FILL
            };
            writeln!(
                f,
                r#"  n{index} [label={}, fillcolor="{fill}"];"#,
                quoted(&vertex.lines)
            )?;
        }
        for (index, edge) in scene.edges.iter().enumerate() {
            if edge.from.is_none() || edge.to.is_none() {
                writeln!(
                    f,
                    "  outside{index} [shape=point, fillcolor=white, width=0.1];"
                )?;
            }
            let [from, to] = [edge.from, edge.to]
                .map(|end| end.map_or(format!("outside{index}"), |vertex| format!("n{vertex}")));
            let (label, color, width) =
                (quoted(&edge.label.lines()), edge.role.color(), edge.width);
            let style = if edge.is_idle { "dashed" } else { "solid" };
            writeln!(
                f,
                r#"  {from} -> {to} [label={label}, color="{color}", fontcolor="{color}", penwidth={width:.1}, style={style}];"#
            )?;
        }
        writeln!(f, "}}")
    }
}

/// Lines as one string in which Graphviz finds no escape or entity of the user's.
fn quoted<'a>(lines: impl IntoIterator<Item = &'a String>) -> String {
    let escape = |line: &String| {
        line.replace('\\', r"\\")
            .replace('"', r#"\""#)
            .replace('&', "&amp;")
    };
    let lines: Vec<String> = lines.into_iter().map(escape).collect();
    format!("\"{}\"", lines.join(r"\n"))
}
