//! The one chart that the package describes itself, so that a page can show the trade-off in a line of code.

use super::chart::Sample;
use serde::Deserialize;
use serde_json::{Value, json};

/// A narrower gap between curve and bound counts as closed, as it does for a solution's status.
const CLOSED_GAP: f64 = crate::optimize::solution::OPTIMAL_GAP;

/// What is drawn of the result of `pareto`.
#[derive(Deserialize)]
pub(crate) struct Curve {
    points: Vec<CurvePoint>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct CurvePoint {
    max_ecc: f64,
    efficiency: Sample,
    upper_bound: Sample,
}

/// The result of `randomFeeds`.
#[derive(Deserialize)]
pub(crate) struct Cloud {
    ecc: Vec<f64>,
    efficiency: Vec<f64>,
}

/// The best of the values so far, and a gap where there is one.
fn running(values: impl Iterator<Item = Sample>, better: fn(f64, f64) -> f64) -> Vec<Sample> {
    let mut best: Sample = None;
    values.map(|value| value.map(|value| *best.insert(best.map_or(value, |best| better(best, value))))).collect()
}

pub(crate) fn trade_off_chart(curve: &Curve, cloud: Option<&Cloud>) -> Value {
    let limits: Vec<f64> = curve.points.iter().map(|point| point.max_ecc).collect();
    // A feed meets every higher limit too, and a bound holds at every lower one.
    let found = running(curve.points.iter().map(|point| point.efficiency), f64::max);
    let mut bounds = running(curve.points.iter().rev().map(|point| point.upper_bound), f64::min);
    bounds.reverse();

    let mut marks = vec![];
    if let Some(Cloud { ecc, efficiency }) = cloud {
        let name = "Random feeds";
        marks.push(
            json!({ "type": "points", "name": name, "x": ecc, "y": efficiency, "style": "cloud", "color": "muted" }),
        );
    }
    if found
        .iter()
        .zip(&bounds)
        .any(|(found, bound)| found.zip(*bound).is_some_and(|(low, high)| high - low > CLOSED_GAP))
    {
        marks.push(json!({ "type": "band", "name": "Not yet ruled out", "x": limits, "low": found, "high": bounds }));
    }
    marks.push(json!({ "type": "line", "name": "Best feed", "x": limits, "y": found, "width": 2.5 }));
    json!({
        "title": "Efficiency against the ECC limit",
        "panels": [{
            "x": { "label": "ECC limit", "min": 0, "max": 1 },
            "y": { "label": "Total efficiency", "unit": "%", "minSpan": 0.01 },
            "marks": marks,
        }],
    })
}
