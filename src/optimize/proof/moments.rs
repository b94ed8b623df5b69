//! The relaxation's variables: the averages of y_i y_k y_j* y_l* over a mixture of feeds.
//!
//! They form a Hermitian matrix with a row for each pair {i, k}. For row ≥ column, the variable at
//! `row · pairs + column` is the real part of an entry, and the one at `column · pairs + row` its imaginary part.

use crate::linalg::{C64, CMatrix, CVector};
use crate::optimize::search::gaussian;
use fastrand::Rng;

const POWER_STEPS: usize = 30;

/// The entries (j, i, A_ji) that are not 0, of the form Σ y_j* A_ji y_i.
pub(super) type Sparse = Vec<(usize, usize, C64)>;

pub(super) fn sparse(form: &CMatrix) -> Sparse {
    let size = form.nrows();
    form.iter()
        .enumerate()
        .filter(|(_, value)| **value != C64::ZERO)
        .map(|(at, &a)| (at % size, at / size, a))
        .collect()
}

/// Orthonormal Hermitian forms that span those whose entries (i, j) are `allowed`.
pub(super) fn hermitian_basis(size: usize, allowed: impl Fn(usize, usize) -> bool) -> Vec<Sparse> {
    let places = (0..size).flat_map(|i| (0..size).map(move |j| (i, j))).filter(|&(i, j)| allowed(i, j));
    let form = |(i, j): (usize, usize)| {
        let value = if i > j { C64::ONE } else { C64::I } * std::f64::consts::FRAC_1_SQRT_2;
        if i == j { vec![(i, i, C64::ONE)] } else { vec![(i, j, value), (j, i, value.conj())] }
    };
    places.map(form).collect()
}

/// Σ factor · form
pub(super) fn combined(size: usize, forms: &[Sparse], factors: &[f64]) -> CMatrix {
    let mut sum = CMatrix::zeros(size, size);
    for (form, factor) in forms.iter().zip(factors) {
        form.iter().for_each(|&(j, i, value)| sum[(j, i)] += value * factor);
    }
    sum
}

/// For feeds with `size` weights.
#[derive(Clone, Copy)]
pub(super) struct Moments {
    pub size: usize,
}

impl Moments {
    pub fn pairs(self) -> usize {
        self.size * (self.size + 1) / 2
    }

    pub fn variables(self) -> usize {
        self.pairs() * self.pairs()
    }

    /// The variables in an entry of the moment matrix.
    pub fn entry(self, row: usize, column: usize) -> [(usize, C64); 2] {
        let (high, low) = (row.max(column), row.min(column));
        let sign = f64::from(row > column) - f64::from(row < column);
        [(high * self.pairs() + low, C64::ONE), (low * self.pairs() + high, C64::new(0.0, sign))]
    }

    /// Gives each variable in the average of the product of two forms, some more than once.
    fn expand(self, first: &Sparse, second: &Sparse, mut take: impl FnMut(usize, C64)) {
        let pair = |i: usize, k: usize| i.max(k) * (i.max(k) + 1) / 2 + i.min(k);
        for &(j, i, a) in first {
            for &(l, k, b) in second {
                self.entry(pair(i, k), pair(j, l))
                    .into_iter()
                    .for_each(|(variable, unit)| take(variable, a * b * unit));
            }
        }
    }

    /// The average of the product of two forms, as coefficients by rising variable.
    pub fn product(self, first: &Sparse, second: &Sparse) -> Vec<(usize, C64)> {
        let mut sums = vec![C64::ZERO; self.variables()];
        self.expand(first, second, |variable, coefficient| sums[variable] += coefficient);
        sums.into_iter().enumerate().filter(|(_, sum)| *sum != C64::ZERO).collect()
    }

    fn average(self, z: &[f64], first: &Sparse, second: &Sparse) -> C64 {
        let mut sum = C64::ZERO;
        self.expand(first, second, |variable, coefficient| sum += coefficient * z[variable]);
        sum
    }

    /// One of the feeds in the mixture. Weighting each by its likeness to a guess draws the guess to the nearest.
    pub fn pick_feed(self, z: &[f64], random: &mut Rng) -> CVector {
        let mut guess = CVector::from_fn(self.size, |_, _| gaussian(random));
        for _ in 0..POWER_STEPS / 3 {
            let likeness: Sparse = (0..self.size * self.size)
                .map(|at| (at / self.size, at % self.size))
                .map(|(j, i)| (j, i, guess[j] * guess[i].conj()))
                .collect();
            let along = |i: usize| (0..self.size).map(|j| (j, i, guess[j])).collect();
            guess = CVector::from_fn(self.size, |i, _| self.average(z, &likeness, &along(i))).normalize();
        }
        guess
    }

    /// The combination of `forms` that varies most over the mixture, less its mean times `unit`, whose own mean
    /// square is 1. Its sign tells the feeds of the mixture apart.
    pub fn widest_form(self, z: &[f64], forms: &[Sparse], unit: &CMatrix) -> CMatrix {
        let one = sparse(unit);
        let means: Vec<f64> = forms.iter().map(|form| self.average(z, form, &one).re).collect();
        let covariance = |a: usize, b: usize| self.average(z, &forms[a], &forms[b]).re - means[a] * means[b];
        let rows: Vec<Vec<f64>> =
            (0..forms.len()).map(|a| (0..forms.len()).map(|b| covariance(a, b)).collect()).collect();
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let mut random = Rng::with_seed(0);
        let mut direction: Vec<f64> = forms.iter().map(|_| random.f64() - 0.5).collect();
        for _ in 0..POWER_STEPS {
            let next: Vec<f64> = rows.iter().map(|row| dot(row, &direction)).collect();
            let length = dot(&next, &next).sqrt();
            direction = next.iter().map(|part| part / length).collect();
        }
        combined(self.size, forms, &direction) - unit.scale(dot(&direction, &means))
    }
}
