//! Patterns on another grid.

use super::components::{Frame, transformed};
use crate::antenna::{Grid, Interpolator, Pattern, SMOOTH};
use crate::error::Result;
use crate::formats::Reading;
use crate::linalg::C64;
use std::f64::consts::PI;
use std::sync::Arc;

/// A new grid may have this many times the points of the one that it replaces.
pub(in crate::formats) const MOST_GROWTH: usize = 64;

/// Patterns that share one grid, whose angles are those of `frame`, on `target`. They are zero where they have no data.
pub(in crate::formats) fn resample(patterns: &[&Pattern], frame: &Frame, target: &Arc<Grid>) -> Vec<Pattern> {
    let interpolator = Interpolator::new(&patterns[0].grid);
    let mut fields: Vec<_> = patterns.iter().map(|_| Vec::with_capacity(target.size())).collect();
    for (theta, phi, _) in target.points() {
        let ([theta, phi], to_global) = frame.locate(&Frame::GLOBAL, theta, phi);
        let stencil = interpolator.stencil(theta, phi, SMOOTH).unwrap_or_default();
        for (field, pattern) in fields.iter_mut().zip(patterns) {
            let part =
                |part: usize| stencil.iter().map(|&(point, share)| pattern.field[point][part] * share).sum::<C64>();
            field.push(transformed(to_global, [part(0), part(1)]));
        }
    }
    fields.into_iter().map(|field| Pattern { grid: target.clone(), field }).collect()
}

/// The whole sphere in these steps of θ and φ, or in wider ones if it would have more than about `most_points`.
pub(in crate::formats) fn sphere(steps: [f64; 2], most_points: usize) -> Arc<Grid> {
    let [theta, phi] = steps.map(|step| (PI / step).clamp(2.0, 3600.0));
    let shrink = (most_points as f64 / (2.0 * theta * phi)).sqrt().min(1.0);
    let [theta, phi] = [theta, phi].map(|count| (count * shrink - 1e-6).ceil().max(2.0) as usize);
    Arc::new(Grid::sphere(theta, 2 * phi))
}

/// A pattern that is given in `frame`, in the antenna's own θ and φ.
pub(super) fn in_global_frame(pattern: Pattern, frame: &Frame, reading: &mut Reading) -> Result<Pattern> {
    if frame.0.as_flattened().iter().zip(Frame::GLOBAL.0.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-6) {
        return Ok(pattern);
    }
    let mut message = "the angles are in a turned frame, so the pattern is interpolated to θ and φ.".to_owned();
    let (coverage, [theta_step, phi_step]) = (pattern.grid.coverage(), pattern.grid.steps());
    if coverage < 1.0 {
        message +=
            &format!(" It covers {:.0} % of the sphere; the rest counts as radiating nothing.", 100.0 * coverage);
    }
    reading.warn(if coverage < 1.0 { "partial-sphere" } else { "turned-frame" }, message);
    let target = sphere([theta_step.min(phi_step); 2], MOST_GROWTH * pattern.field.len());
    reading.take(2 * target.size().saturating_sub(pattern.field.len()) as u64)?;
    Ok(resample(&[&pattern], frame, &target).remove(0))
}
