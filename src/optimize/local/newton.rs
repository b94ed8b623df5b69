//! One Newton step with the exact Hessian, in the real and imaginary parts of u.
//!
//! Each active constraint is a spring on one direction of a ρ: it pulls with `force`, plus `stiffness` times the
//! step along it. Soft springs give the step on the augmented Lagrangian; nearly rigid ones give the SQP step.
//! A disc of radius 0 becomes two equations by itself.

use super::point::{Point, magnitude};
use crate::linalg::C64;
use crate::linalg::dense::{cholesky, cholesky_solve};
use crate::optimize::problem::{Multipliers, Problem};

/// Stiff enough for seven digits a step, soft enough that a Cholesky factor keeps nine.
const RIGID: f64 = 1e7;

/// Keeps a mode that does not radiate from being given an endless step.
const WEAKEST_GAIN: f64 = 1e-9;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Springs {
    Soft,
    Rigid,
}

/// Acts on Re(direction* ρ_pair) + per_total · P.
#[derive(Clone, Copy)]
struct Spring {
    pair: usize,
    direction: C64,
    per_total: f64,
    /// Whose multiplier it carries: a pin's, or else the pair's disc's.
    pin: Option<usize>,
    force: f64,
    stiffness: f64,
}

/// The work space; nothing is allocated after `new`.
pub(super) struct Newton {
    springs: Vec<Spring>,
    /// The Lagrangian's coefficient of each block of C, M × M.
    coefficients: Vec<C64>,
    gradient: Vec<f64>,
    hessian: Vec<f64>,
    factor: Vec<f64>,
    /// ∇P
    total_gradient: Vec<f64>,
    row: Vec<f64>,
    /// For each variable: how much it changes its cluster's pattern and the incident power. Steps are measured by it.
    metric: Vec<f64>,
    step: Vec<f64>,
}

fn add(vector: &mut [f64], index: usize, value: C64) {
    vector[2 * index] += value.re;
    vector[2 * index + 1] += value.im;
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// H += weight · v vᵀ, on the lower triangle.
fn add_outer(hessian: &mut [f64], weight: f64, v: &[f64]) {
    let first = v.iter().position(|&entry| entry != 0.0).unwrap_or(v.len());
    for (i, row) in hessian.chunks_exact_mut(v.len()).enumerate().skip(first) {
        let scaled = weight * v[i];
        if scaled != 0.0 {
            row[first..=i].iter_mut().zip(&v[first..=i]).for_each(|(entry, v)| *entry += scaled * v);
        }
    }
}

/// Adds the gradient of Re(direction* ρ_pair).
fn add_correlation_gradient(vector: &mut [f64], problem: &Problem, point: &Point, pair: usize, direction: C64) {
    let (clusters, pair) = (problem.clusters(), problem.pairs[pair]);
    for (own, other, factor) in [(pair.m, pair.n, direction.conj()), (pair.n, pair.m, direction)] {
        for i in clusters[own].clone() {
            add(vector, i, factor * point.fields[i * clusters.len() + other]);
        }
    }
}

impl Newton {
    pub fn new(problem: &Problem) -> Self {
        let real = 2 * problem.size;
        Self {
            springs: Vec::with_capacity(2 * problem.pairs.len() + problem.pins.len()),
            coefficients: vec![C64::ZERO; problem.clusters().len().pow(2)],
            gradient: vec![0.0; real],
            hessian: vec![0.0; real * real],
            factor: vec![0.0; real * real],
            total_gradient: vec![0.0; real],
            row: vec![0.0; real],
            metric: vec![0.0; problem.size],
            step: vec![0.0; real],
        }
    }

    fn attach_springs(
        &mut self,
        problem: &Problem,
        point: &Point,
        multipliers: &Multipliers,
        penalty: f64,
        kind: Springs,
    ) {
        let give = if kind == Springs::Soft { 1.0 } else { (penalty / RIGID).min(0.01) };
        self.springs.clear();
        for (pair, (limit, &rho)) in problem.pairs.iter().zip(&point.rho).enumerate() {
            let multiplier = multipliers.discs[pair];
            let shifted = rho + multiplier / penalty;
            let distance = magnitude(shifted);
            let Some(radius) = limit.radius.filter(|&radius| distance > radius || radius == 0.0) else { continue };
            let (outward, slide) = if radius > 0.0 { (shifted / distance, radius / distance) } else { (C64::ONE, 0.0) };
            // `slide` is how freely the nearest point of the disc follows ρ along the rim.
            for (direction, rim, slide) in [(outward, radius, 0.0), (outward * C64::I, 0.0, slide)] {
                let rate = penalty / (slide + give * (1.0 - slide));
                let force = (direction.conj() * multiplier).re + rate * ((direction.conj() * rho).re - rim);
                self.springs.push(Spring {
                    pair,
                    direction,
                    per_total: 0.0,
                    pin: None,
                    force,
                    stiffness: rate * (1.0 - slide),
                });
            }
        }
        for (index, pin) in problem.pins.iter().enumerate() {
            let stiffness = penalty / give;
            let force = multipliers.pins[index] + stiffness * point.pin_error(pin);
            let (pair, direction, per_total) = (pin.pair, pin.direction, pin.per_total);
            self.springs.push(Spring { pair, direction, per_total, pin: Some(index), force, stiffness });
        }
    }

    /// The springs' forces as multipliers.
    fn read_forces(&self, multipliers: &mut Multipliers) {
        multipliers.discs.fill(C64::ZERO);
        for spring in &self.springs {
            match spring.pin {
                Some(pin) => multipliers.pins[pin] = spring.force,
                None => multipliers.discs[spring.pair] += spring.direction * spring.force,
            }
        }
    }

    /// The multiplier update of the augmented Lagrangian method.
    pub fn estimate_multipliers(
        &mut self,
        problem: &Problem,
        point: &Point,
        from: &Multipliers,
        penalty: f64,
        to: &mut Multipliers,
    ) {
        self.attach_springs(problem, point, from, penalty, Springs::Soft);
        self.read_forces(to);
    }

    /// The multipliers that go with the step just solved.
    pub fn step_multipliers(&mut self, problem: &Problem, point: &Point, to: &mut Multipliers) {
        for index in 0..self.springs.len() {
            self.load_row(problem, point, self.springs[index]);
            self.springs[index].force += self.springs[index].stiffness * dot(&self.row, &self.step);
        }
        self.read_forces(to);
    }

    fn load_row(&mut self, problem: &Problem, point: &Point, spring: Spring) {
        self.row.iter_mut().zip(&self.total_gradient).for_each(|(row, total)| *row = spring.per_total * total);
        add_correlation_gradient(&mut self.row, problem, point, spring.pair, spring.direction);
    }

    /// Starts the Hessian as that of the Lagrangian's quadratic form K / Pin + Σ Λ_mn C_mn. Each Λ_mm is the
    /// multiplier of its cluster's scaling, which leaves the Lagrangian level along u_m.
    fn start_hessian(&mut self, problem: &Problem, point: &Point, multipliers: &Multipliers) {
        let (size, count) = (problem.size, problem.clusters().len());
        let pinned: f64 = problem.pins.iter().zip(&multipliers.pins).map(|(pin, force)| pin.per_total * force).sum();
        let per_total = pinned - if problem.is_coherent() { point.total.recip() } else { 0.0 };
        let per_incident = point.incident.recip();
        let coefficients = &mut self.coefficients;
        coefficients.fill(C64::ZERO);
        let mut add_term = |pair: usize, force: C64| {
            let (m, n, along) = (problem.pairs[pair].m, problem.pairs[pair].n, (force.conj() * point.rho[pair]).re);
            coefficients[m * count + n] += 0.5 * force.conj();
            coefficients[n * count + m] += 0.5 * force;
            coefficients[m * count + m] -= 0.5 * along;
            coefficients[n * count + n] -= 0.5 * along;
        };
        for (index, pair) in problem.pairs.iter().enumerate() {
            add_term(index, multipliers.discs[index] + per_total * pair.weight);
        }
        for (pin, force) in problem.pins.iter().zip(&multipliers.pins) {
            add_term(pin.pair, pin.direction * force);
        }
        for (i, &m) in problem.cluster_of.iter().enumerate() {
            coefficients[m * count + m] -= (point.u[i].conj() * point.drawn[i]).re * per_incident;
        }

        for (i, rows) in self.hessian.chunks_exact_mut(4 * size).enumerate() {
            let (real_row, imaginary_row) = rows.split_at_mut(2 * size);
            let blocks = &coefficients[problem.cluster_of[i] * count..];
            for j in 0..=i {
                let at = i * size + j;
                let entry = 2.0
                    * (problem.incident[at] * per_incident + blocks[problem.cluster_of[j]] * problem.correlation[at]);
                real_row[2 * j..2 * j + 2].copy_from_slice(&[entry.re, -entry.im]);
                imaginary_row[2 * j..2 * j + 2].copy_from_slice(&[entry.im, entry.re]);
            }
            self.metric[i] = problem.gain(i) + problem.incident[i * (size + 1)].re * per_incident;
        }
    }

    /// Sets up the step at `point`. `curvature` are the multipliers that weigh the constraints' second derivatives.
    pub fn linearise(
        &mut self,
        problem: &Problem,
        point: &Point,
        multipliers: &Multipliers,
        curvature: &Multipliers,
        penalty: f64,
        kind: Springs,
    ) {
        self.attach_springs(problem, point, multipliers, penalty, kind);
        self.start_hessian(problem, point, curvature);

        // The objective is ln Pin − ln P.
        for (gradient, drawn) in self.gradient.chunks_exact_mut(2).zip(&point.drawn) {
            let slope = drawn * (2.0 / point.incident);
            gradient.copy_from_slice(&[slope.re, slope.im]);
        }
        add_outer(&mut self.hessian, -1.0, &self.gradient);
        self.load_total_gradient(problem, point);
        if problem.is_coherent() {
            let per_total = point.total.recip();
            add_outer(&mut self.hessian, per_total * per_total, &self.total_gradient);
            self.gradient
                .iter_mut()
                .zip(&self.total_gradient)
                .for_each(|(gradient, total)| *gradient -= total * per_total);
        }
        self.add_springs(problem, point, penalty);
    }

    /// Sets up a Gauss–Newton step towards the constraints, blind to efficiency. `zero` are multipliers of 0.
    pub fn linearise_constraints(&mut self, problem: &Problem, point: &Point, zero: &Multipliers) {
        self.attach_springs(problem, point, zero, 1.0, Springs::Soft);
        self.coefficients.fill(C64::ZERO);
        self.hessian.fill(0.0);
        self.gradient.fill(0.0);
        self.metric.iter_mut().enumerate().for_each(|(i, metric)| *metric = problem.gain(i).max(WEAKEST_GAIN));
        self.load_total_gradient(problem, point);
        self.add_springs(problem, point, 1.0);
    }

    fn load_total_gradient(&mut self, problem: &Problem, point: &Point) {
        self.total_gradient.fill(0.0);
        for (index, pair) in problem.pairs.iter().enumerate() {
            add_correlation_gradient(&mut self.total_gradient, problem, point, index, pair.weight.into());
        }
    }

    fn add_springs(&mut self, problem: &Problem, point: &Point, penalty: f64) {
        for index in 0..self.springs.len() {
            let spring = self.springs[index];
            self.load_row(problem, point, spring);
            add_outer(&mut self.hessian, spring.stiffness, &self.row);
            self.gradient.iter_mut().zip(&self.row).for_each(|(gradient, row)| *gradient += spring.force * row);
        }
        self.hold_scales_and_phase(problem, point, RIGID.max(100.0 * penalty));
    }

    /// Keeps the step from changing a cluster's self power, or the phase common to all.
    fn hold_scales_and_phase(&mut self, problem: &Problem, point: &Point, stiffness: f64) {
        let clusters = problem.clusters();
        let strongest =
            (0..clusters.len()).max_by(|&a, &b| problem.shares[a].total_cmp(&problem.shares[b])).unwrap_or(0);
        for (m, turn) in (0..clusters.len()).map(|m| (m, C64::ONE)).chain([(strongest, C64::I)]) {
            self.row.fill(0.0);
            for i in clusters[m].clone() {
                add(&mut self.row, i, turn * point.u[i] * problem.gain(i));
            }
            add_outer(&mut self.hessian, stiffness, &self.row);
            if turn == C64::ONE {
                let force = 2.0 * self.coefficients[m * clusters.len() + m].re;
                self.gradient.iter_mut().zip(&self.row).for_each(|(gradient, row)| *gradient += force * row);
            }
        }
    }

    /// Solves for the step with `damping` added to the Hessian. False if that is not positive definite.
    pub fn solve(&mut self, damping: f64) -> bool {
        let real = self.step.len();
        self.factor.copy_from_slice(&self.hessian);
        for i in 0..real {
            self.factor[i * (real + 1)] += damping * self.metric[i / 2];
        }
        if !cholesky(&mut self.factor, real) {
            return false;
        }
        self.step.iter_mut().zip(&self.gradient).for_each(|(step, gradient)| *step = -gradient);
        cholesky_solve(&self.factor, &mut self.step);
        true
    }

    /// How fast the merit falls along a step with soft springs.
    pub fn descent(&self) -> f64 {
        -dot(&self.gradient, &self.step)
    }

    /// Roughly the angle, in radians, by which the step turns the cluster that it turns most.
    pub fn length(&self, problem: &Problem) -> f64 {
        let square = |i: usize| self.metric[i] * (self.step[2 * i].powi(2) + self.step[2 * i + 1].powi(2));
        problem.clusters().iter().map(|modes| modes.clone().map(square).sum()).fold(0.0, f64::max).sqrt()
    }

    /// u + fraction · step
    pub fn moved<'a>(&'a self, point: &'a Point, fraction: f64) -> impl Iterator<Item = C64> + 'a {
        point.u.iter().zip(self.step.chunks_exact(2)).map(move |(u, step)| u + C64::new(step[0], step[1]) * fraction)
    }
}
