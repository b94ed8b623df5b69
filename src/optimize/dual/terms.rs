//! The dual's variables, and the matrix that they must keep positive definite.
//!
//! Every power is a sum Σ Λ_mn u_mᴴ C_mn u_n for a Hermitian M × M matrix Λ, written Λ∘C. If
//! S = t K − (objective)∘C + Σ y_j Λ_j∘C ⪰ 0, and the added terms are at most 0 for every feasible feed, then η ≤ t.

use crate::linalg::C64;
use crate::optimize::problem::Problem;

/// A Λ as a sparse list of its M² real coordinates: at m·M + m the diagonal; for m < n, the coefficient of
/// Re ρ_mn at m·M + n and of Im ρ_mn at n·M + m.
pub(super) type Term = Vec<(usize, f64)>;

/// The variables of one disc: Re(W* ρ) − s · radius ≤ 0 as long as s > |W|. A disc of radius 0 needs no s.
#[derive(Clone, Copy)]
pub(super) struct Disc {
    pub pair: usize,
    /// Re W; Im W follows, then s.
    pub first: usize,
    pub radius: f64,
}

/// In order: the M − 1 power ratios, the pins, the discs. The bound t comes after them all.
pub(super) struct Terms {
    pub terms: Vec<Term>,
    pub discs: Vec<Disc>,
    objective: Term,
}

impl Terms {
    pub fn new(problem: &Problem) -> Self {
        let count = problem.clusters().len();
        let self_powers =
            |factor: f64| problem.shares.iter().enumerate().map(move |(m, share)| (m * (count + 1), factor * share));
        let mutual =
            |factor: f64| problem.pairs.iter().map(move |pair| (pair.m * count + pair.n, factor * pair.weight));
        let parts = |pair: usize| {
            let (m, n) = (problem.pairs[pair].m, problem.pairs[pair].n);
            [m * count + n, n * count + m]
        };

        let mut terms: Vec<Term> = (1..count).map(|m| vec![(m * (count + 1), 1.0), (0, -1.0)]).collect();
        for pin in &problem.pins {
            let along = parts(pin.pair).into_iter().zip([pin.direction.re, pin.direction.im]);
            let term = along.chain(mutual(pin.per_total)).chain(self_powers(pin.per_total - pin.value));
            terms.push(term.filter(|entry| entry.1 != 0.0).collect());
        }
        let mut discs = Vec::new();
        for (pair, limit) in problem.pairs.iter().enumerate() {
            let Some(radius) = limit.radius else { continue };
            discs.push(Disc { pair, first: terms.len(), radius });
            terms.extend(parts(pair).map(|coordinate| vec![(coordinate, 1.0)]));
            if radius > 0.0 {
                terms.push(self_powers(-radius).collect());
            }
        }
        let objective = self_powers(1.0).chain(mutual(f64::from(problem.is_coherent()))).collect();
        Self { terms, discs, objective }
    }

    /// The discs whose variables are confined to a cone.
    pub fn cones(&self) -> impl Iterator<Item = usize> {
        self.discs.iter().filter(|disc| disc.radius > 0.0).map(|disc| disc.first)
    }

    /// The coordinates of the Λ in S.
    pub fn combine(&self, y: &[f64], coordinates: &mut [f64]) {
        coordinates.fill(0.0);
        for (term, &factor) in self.terms.iter().zip(y).chain([(&self.objective, &-1.0)]) {
            for &(coordinate, value) in term {
                coordinates[coordinate] += factor * value;
            }
        }
    }
}

/// Writes the lower triangle of t K + Λ∘C.
pub(super) fn assemble(problem: &Problem, t: f64, coordinates: &[f64], slack: &mut [C64]) {
    let (size, clusters) = (problem.size, problem.clusters());
    for (i, &n) in problem.cluster_of.iter().enumerate() {
        for (m, modes) in clusters[..=n].iter().enumerate() {
            let (upper, lower) = (coordinates[m * clusters.len() + n], coordinates[n * clusters.len() + m]);
            let coefficient = if m == n { upper.into() } else { 0.5 * C64::new(upper, lower) };
            let row = i * size + modes.start..i * size + modes.end.min(i + 1);
            for (at, entry) in row.clone().zip(&mut slack[row]) {
                *entry = problem.incident[at] * t + coefficient * problem.correlation[at];
            }
        }
    }
}
