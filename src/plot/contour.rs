//! Closed contours of values on a grid, by marching squares.

use super::chart::Sample;
use super::geometry::{Point, between};

/// The outlines of the region where the values reach `level`, in grid indices: anticlockwise around the region and
/// clockwise around its holes. Gaps and all that lies outside the grid count as below every level, and the outline
/// passes `reach` of the way to them.
pub(super) fn outlines(values: &[Vec<Sample>], level: f64, reach: f64) -> Vec<Vec<Point>> {
    // Nodes are numbered by rows on the grid with a border of one.
    let (width, height) = (values[0].len() + 2, values.len() + 2);
    let value = |node: usize| *values.get((node / width).checked_sub(1)?)?.get((node % width).checked_sub(1)?)?;
    let inside: Vec<bool> = (0..width * height).map(|node| value(node).is_some_and(|value| value >= level)).collect();

    // Edge 2n leads right from node n, and edge 2n + 1 up.
    let mut next = vec![None; 2 * inside.len()];
    for node in (0..width * (height - 1)).filter(|node| node % width != width - 1) {
        let corners = [node, node + 1, node + 1 + width, node + width].map(|corner| inside[corner]);
        let edges = [2 * node, 2 * (node + 1) + 1, 2 * (node + width), 2 * node + 1];
        for side in (0..4).filter(|side| corners[*side] && !corners[(side + 1) % 4]) {
            // Going back to the nearest corner outside parts a saddle the same way at every level, so levels nest.
            let entry = (1..4).map(|back| (side + 4 - back) % 4).find(|corner| !corners[*corner]);
            next[edges[side]] = entry.map(|entry| edges[entry]);
        }
    }

    let crossing = |edge: usize| {
        let ends = [edge / 2, edge / 2 + [1, width][edge % 2]];
        let [from, to] = if inside[ends[0]] { ends } else { [ends[1], ends[0]] };
        let fraction = value(from).zip(value(to)).map_or(reach, |(from, to)| (from - level) / (from - to));
        let place = |node: usize| [(node % width) as f64 - 1.0, (node / width) as f64 - 1.0];
        between(place(from), place(to), fraction)
    };
    let mut loops = vec![];
    for start in 0..next.len() {
        let mut points = vec![];
        let mut edge = start;
        while let Some(following) = next[edge].take() {
            points.push(crossing(edge));
            edge = following;
        }
        loops.extend((!points.is_empty()).then_some(points));
    }
    loops
}
