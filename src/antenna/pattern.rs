//! Embedded far-field patterns and their overlap integrals.

use super::Grid;
use crate::linalg::{C64, CMatrix};
use std::sync::Arc;

/// The far field of one port while the others are terminated in their references; time goes as exp(+jωt).
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub grid: Arc<Grid>,
    /// [F_θ, F_φ] in the order of `Grid::points`. F = r·E / √(2 Z₀ P_inc) for an incident wave of phase 0,
    /// so ∮ |F|² dΩ is the port's total efficiency and 4π |F|² its realized gain.
    pub field: Vec<[C64; 2]>,
}

impl Pattern {
    /// ∮ F* · G dΩ, for two patterns on one grid.
    fn overlap(&self, other: &Self) -> C64 {
        let products = self.field.iter().zip(&other.field).map(|(f, g)| f[0].conj() * g[0] + f[1].conj() * g[1]);
        products.zip(self.grid.points()).map(|(product, (_, _, solid_angle))| product * solid_angle).sum()
    }
}

/// Γ_mn = ∮ F_m* · F_n dΩ; zero for a port without a pattern.
pub(super) fn radiation_matrix(patterns: &[Option<Pattern>]) -> CMatrix {
    CMatrix::from_fn(patterns.len(), patterns.len(), |m, n| match (&patterns[m], &patterns[n]) {
        (Some(first), Some(second)) => first.overlap(second),
        _ => C64::ZERO,
    })
}
