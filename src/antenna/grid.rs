//! Directions on the sphere, and the weights that integrate over them.

use super::quadrature;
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
    /// From two or more θ in 0..π and two or more φ in one turn. What they leave out is not integrated over.
    pub fn new(mut theta: Vec<f64>, mut phi: Vec<f64>) -> Self {
        let (theta_weights, phi_weights) = (quadrature::polar(&mut theta), quadrature::azimuthal(&mut phi));
        Self { theta, phi, theta_weights, phi_weights }
    }

    /// The whole sphere in equal steps: θ from pole to pole, φ from 0.
    pub fn sphere(theta_steps: usize, phi_steps: usize) -> Self {
        Self::new(
            (0..=theta_steps).map(|i| PI * i as f64 / theta_steps as f64).collect(),
            (0..phi_steps).map(|j| TAU * j as f64 / phi_steps as f64).collect(),
        )
    }

    /// (θ, φ, solid angle) of each point, φ running fastest.
    pub fn points(&self) -> impl Iterator<Item = (f64, f64, f64)> + '_ {
        self.theta.iter().zip(&self.theta_weights).flat_map(|(&theta, &ring)| {
            self.phi.iter().zip(&self.phi_weights).map(move |(&phi, &arc)| (theta, phi, ring * arc))
        })
    }

    pub fn size(&self) -> usize {
        self.theta.len() * self.phi.len()
    }

    /// The share of the sphere that is integrated over.
    pub fn coverage(&self) -> f64 {
        let share = self.theta_weights.iter().sum::<f64>() * self.phi_weights.iter().sum::<f64>() / (2.0 * TAU);
        if share > 1.0 - 1e-9 { 1.0 } else { share }
    }

    /// The mean steps in θ and φ.
    pub fn steps(&self) -> [f64; 2] {
        let span = self.theta[self.theta.len() - 1] - self.theta[0];
        let gaps = self.phi.len() - usize::from(!self.is_all_round());
        [span / (self.theta.len() - 1) as f64, self.phi_weights.iter().sum::<f64>() / gaps as f64]
    }

    /// Whether φ has no opening.
    pub fn is_all_round(&self) -> bool {
        self.phi_weights.iter().sum::<f64>() > TAU - 1e-6
    }
}
