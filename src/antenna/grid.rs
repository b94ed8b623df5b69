//! Directions on the sphere, and the weights that integrate over them.

use std::f64::consts::{PI, TAU};

/// Every θ with every φ, in radians and rising, with no direction repeated along φ.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Grid {
    pub theta: Vec<f64>,
    pub phi: Vec<f64>,
    /// ∮ f dΩ = Σ theta_weights[i] · phi_weights[j] · f(θ_i, φ_j)
    pub theta_weights: Vec<f64>,
    pub phi_weights: Vec<f64>,
}

impl Grid {
    /// The whole sphere in equal steps: θ from pole to pole, φ from 0.
    pub fn sphere(theta_steps: usize, phi_steps: usize) -> Self {
        Self {
            theta: (0..=theta_steps).map(|i| PI * i as f64 / theta_steps as f64).collect(),
            phi: (0..phi_steps).map(|j| TAU * j as f64 / phi_steps as f64).collect(),
            theta_weights: clenshaw_curtis(theta_steps),
            phi_weights: vec![TAU / phi_steps as f64; phi_steps],
        }
    }

    /// (θ, φ, solid angle) of each point, φ running fastest.
    pub fn points(&self) -> impl Iterator<Item = (f64, f64, f64)> + '_ {
        self.theta.iter().zip(&self.theta_weights).flat_map(|(&theta, &ring)| {
            self.phi.iter().zip(&self.phi_weights).map(move |(&phi, &arc)| (theta, phi, ring * arc))
        })
    }
}

/// Weights for ∫ f sin θ dθ over 0..π at θ = iπ/steps, exact for cos kθ up to k = steps.
fn clenshaw_curtis(steps: usize) -> Vec<f64> {
    let halved_at_ends = |k: usize| if k == 0 || k == steps { 0.5 } else { 1.0 };
    let moment = |k: usize| 2.0 / (1.0 - (k as f64).powi(2));
    let weight = |i: usize| {
        let theta = PI * i as f64 / steps as f64;
        let series: f64 =
            (0..=steps).step_by(2).map(|k| halved_at_ends(k) * moment(k) * (k as f64 * theta).cos()).sum();
        2.0 * halved_at_ends(i) * series / steps as f64
    };
    (0..=steps).map(weight).collect()
}
