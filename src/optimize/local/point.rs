//! A feed at the right power ratios, with the products that its value and derivatives share.

use crate::linalg::C64;
use crate::optimize::problem::{Multipliers, Pin, Problem};

#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub u: Vec<C64>,
    /// C u split by cluster: entry i·M + m is Σ_{j in cluster m} C_ij u_j.
    pub fields: Vec<C64>,
    /// K u
    pub drawn: Vec<C64>,
    /// For each pair.
    pub rho: Vec<C64>,
    /// uᴴ K u
    pub incident: f64,
    /// P, the clusters radiating coherently.
    pub total: f64,
    pub efficiency: f64,
}

fn product(row: &[C64], u: &[C64]) -> C64 {
    row.iter().zip(u).map(|(entry, u)| entry * u).sum()
}

/// |z| without the guard against overflow, which is slow.
pub(crate) fn magnitude(z: C64) -> f64 {
    z.norm_sqr().sqrt()
}

impl Point {
    pub fn new(problem: &Problem) -> Self {
        let zeros = |count| vec![C64::ZERO; count];
        Self {
            u: zeros(problem.size),
            fields: zeros(problem.size * problem.clusters().len()),
            drawn: zeros(problem.size),
            rho: zeros(problem.pairs.len()),
            incident: 0.0,
            total: 0.0,
            efficiency: 0.0,
        }
    }

    /// Moves to `u`, scaled to the power ratios. False if a cluster or the sum radiates nothing there.
    pub fn move_to(&mut self, problem: &Problem, u: impl Iterator<Item = C64>) -> bool {
        self.u.iter_mut().zip(u).for_each(|(own, new)| *own = new);
        let clusters = problem.clusters();
        for modes in clusters {
            let power: f64 = modes.clone().map(|i| problem.gain(i) * self.u[i].norm_sqr()).sum();
            let scale = power.sqrt().recip();
            self.u[modes.clone()].iter_mut().for_each(|u| *u *= scale);
        }
        let (size, count) = (problem.size, clusters.len());
        self.incident = 0.0;
        for i in 0..size {
            let row = &problem.correlation[i * size..][..size];
            for (field, modes) in self.fields[i * count..].iter_mut().zip(clusters) {
                *field = product(&row[modes.clone()], &self.u[modes.clone()]);
            }
            self.drawn[i] = product(&problem.incident[i * size..][..size], &self.u);
            self.incident += (self.u[i].conj() * self.drawn[i]).re;
        }
        self.total = 1.0;
        for (rho, pair) in self.rho.iter_mut().zip(&problem.pairs) {
            *rho = clusters[pair.m].clone().map(|i| self.u[i].conj() * self.fields[i * count + pair.n]).sum();
            self.total += pair.weight * rho.re;
        }
        self.efficiency = if problem.is_coherent() { self.total } else { 1.0 } / self.incident;
        self.efficiency > 0.0 && self.efficiency.is_finite()
    }

    pub fn pin_error(&self, pin: &Pin) -> f64 {
        (pin.direction.conj() * self.rho[pin.pair]).re + pin.per_total * self.total - pin.value
    }

    /// The worst miss of a constraint, counting a disc that pushes (has a multiplier) without being touched.
    pub fn residual(&self, problem: &Problem, multipliers: &Multipliers, penalty: f64) -> f64 {
        let discs = problem.pairs.iter().zip(&self.rho).zip(&multipliers.discs).map(|((pair, &rho), &multiplier)| {
            let shifted = rho + multiplier / penalty;
            match (pair.radius, magnitude(shifted)) {
                (Some(radius), distance) if distance > radius => magnitude(rho - shifted * (radius / distance)),
                _ => magnitude(multiplier) / penalty,
            }
        });
        // A pin is measured against P where that is small, because α, β and γ are parts of P.
        let pins = problem.pins.iter().map(|pin| self.pin_error(pin).abs() / self.total.clamp(1e-4, 1.0));
        discs.chain(pins).fold(0.0, f64::max)
    }

    /// The augmented Lagrangian, less a constant.
    pub fn merit(&self, problem: &Problem, multipliers: &Multipliers, penalty: f64) -> f64 {
        let mut squares = 0.0;
        for ((pair, rho), multiplier) in problem.pairs.iter().zip(&self.rho).zip(&multipliers.discs) {
            if let Some(radius) = pair.radius {
                squares += (magnitude(rho + multiplier / penalty) - radius).max(0.0).powi(2);
            }
        }
        for (pin, multiplier) in problem.pins.iter().zip(&multipliers.pins) {
            squares += (self.pin_error(pin) + multiplier / penalty).powi(2);
        }
        0.5 * penalty * squares - self.efficiency.ln()
    }
}
