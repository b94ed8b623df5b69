//! What a caller gets back.

use super::measure::Feed;
use serde::Serialize;
use wasm_bindgen::prelude::wasm_bindgen;

/// A feed this close to the bound counts as optimal.
pub(crate) const OPTIMAL_GAP: f64 = 1e-4;

/// How much is known about a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, tsify::Tsify)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// The feed is within 1e-4 of the upper bound.
    Optimal,
    /// The feed meets the request, but a better one is not ruled out.
    Feasible,
    /// It is proved that no feed meets the request.
    Infeasible,
    /// No feed was found, and none is ruled out.
    NotFound,
}

impl Status {
    pub(crate) fn of_gap(gap: f64) -> Self {
        if gap <= OPTIMAL_GAP { Self::Optimal } else { Self::Feasible }
    }
}

/// The answer to a request: a feed with its bound, or an explanation.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Solution {
    pub status: Status,
    #[serde(flatten)]
    pub feed: Option<Feed>,
    /// No feed that meets the request is more efficient.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub upper_bound: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<String>,
    /// Where the ECC limit is what fails: the lowest limit, common to all pairs, that a feed is known to meet.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lowest_ecc: Option<f64>,
}

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
export interface Solved extends Feed {
    /** "optimal": within 1e-4 of `upperBound`. "feasible": meets the request, but a better feed is not ruled out. */
    status: "optimal" | "feasible";
    /** No feed that meets the request is more efficient. */
    upperBound: number;
    explanation?: undefined;
    lowestEcc?: undefined;
}

export interface Unsolved extends Partial<Record<keyof Feed | "upperBound", undefined>> {
    /** "infeasible": proved. "not-found": neither found nor ruled out. */
    status: "infeasible" | "not-found";
    explanation: string;
    /** Where the ECC limit is what fails: the lowest limit, common to all pairs, that a feed is known to meet. */
    lowestEcc?: number;
}

export type Solution = Solved | Unsolved;
"#;

impl Solution {
    pub(crate) fn solved(feed: Feed, bound: f64) -> Self {
        // The feed meets its constraints to rounding only, and can pass a tight bound by as much.
        let bound = bound.max(feed.efficiency);
        let status = Status::of_gap(bound - feed.efficiency);
        Self { status, feed: Some(feed), upper_bound: Some(bound), explanation: None, lowest_ecc: None }
    }

    /// Takes a better feed that meets the same request, and keeps the bound.
    pub(crate) fn replace_feed(&mut self, feed: Feed) {
        *self = Self::solved(feed, self.upper_bound.unwrap_or(1.0));
    }

    pub(crate) fn unsolved(status: Status, explanation: String) -> Self {
        Self { status, feed: None, upper_bound: None, explanation: Some(explanation), lowest_ecc: None }
    }
}
