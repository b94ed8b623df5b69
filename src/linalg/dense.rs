//! Cholesky kernels for inner loops: in place, on row-major slices, and a true test of definiteness
//! (nalgebra's complex Cholesky accepts indefinite matrices).
//!
//! Only the lower triangle is read. A factor L holds 1 / L_ii on its diagonal.

use super::C64;

/// Four running sums, so that the compiler may use SIMD.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_fours, a_rest), (b_fours, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a_fours.iter().zip(b_fours) {
        for lane in 0..4 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    a_rest.iter().zip(b_rest).fold((sums[0] + sums[2]) + (sums[1] + sums[3]), |sum, (a, b)| sum + a * b)
}

/// Σ a_i b_i*
#[inline]
pub(crate) fn dot_conjugate(a: &[C64], b: &[C64]) -> C64 {
    a.iter().zip(b).map(|(a, b)| a * b.conj()).sum()
}

/// Replaces a symmetric matrix by L, where A = L Lᵀ. False if it is not positive definite.
pub(crate) fn cholesky(matrix: &mut [f64], size: usize) -> bool {
    for i in 0..size {
        let (above, row) = matrix.split_at_mut(i * size);
        for (j, earlier) in above.chunks_exact(size).enumerate() {
            row[j] = (row[j] - dot(&row[..j], &earlier[..j])) * earlier[j];
        }
        let pivot = row[i] - dot(&row[..i], &row[..i]);
        if !(pivot > 0.0 && pivot.is_finite()) {
            return false;
        }
        row[i] = pivot.sqrt().recip();
    }
    true
}

/// Replaces b by (L Lᵀ)⁻¹ b.
pub(crate) fn cholesky_solve(factor: &[f64], b: &mut [f64]) {
    let rows = factor.chunks_exact(b.len()).enumerate();
    for (i, row) in rows.clone() {
        b[i] = (b[i] - dot(&row[..i], &b[..i])) * row[i];
    }
    for (i, row) in rows.rev() {
        b[i] *= row[i];
        let solved = b[i];
        b[..i].iter_mut().zip(row).for_each(|(b, l)| *b -= l * solved);
    }
}

/// Replaces a Hermitian matrix by L, where A = L Lᴴ, and gives ln det A. `None` if it is not positive definite.
pub(crate) fn hermitian_cholesky(matrix: &mut [C64], size: usize) -> Option<f64> {
    let (mut log_determinant, mut product) = (0.0, 1.0);
    for i in 0..size {
        let (above, row) = matrix.split_at_mut(i * size);
        for (j, earlier) in above.chunks_exact(size).enumerate() {
            row[j] = (row[j] - dot_conjugate(&row[..j], &earlier[..j])) * earlier[j].re;
        }
        let pivot = row[i].re - row[..i].iter().map(C64::norm_sqr).sum::<f64>();
        if !(pivot > 0.0 && pivot.is_finite()) {
            return None;
        }
        row[i] = pivot.sqrt().recip().into();
        // A logarithm costs as much as a small factorisation, so it is taken only to keep the product in range.
        product *= pivot;
        if !(1e-100..1e100).contains(&product) {
            log_determinant += product.ln();
            product = 1.0;
        }
    }
    Some(log_determinant + product.ln())
}

/// Writes (L Lᴴ)⁻¹ in full to `inverse`, and L⁻ᴴ, an upper triangle whose square it is, to `root`.
pub(crate) fn hermitian_inverse(factor: &[C64], size: usize, root: &mut [C64], inverse: &mut [C64]) {
    for (i, row) in root.chunks_exact_mut(size).enumerate() {
        row[i] = factor[i * size + i];
        for j in i + 1..size {
            let lower = &factor[j * size..];
            row[j] = -dot_conjugate(&row[i..j], &lower[i..j]) * lower[j].re;
        }
    }
    for i in 0..size {
        for j in 0..=i {
            let entry = dot_conjugate(&root[i * size + i..(i + 1) * size], &root[j * size + i..(j + 1) * size]);
            inverse[i * size + j] = entry;
            inverse[j * size + i] = entry.conj();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn real_factor_solves_a_system() {
        let mut matrix = [4.0, f64::NAN, 2.0, 3.0];
        assert!(cholesky(&mut matrix, 2));
        let mut b = [8.0, 8.0];
        cholesky_solve(&matrix, &mut b);
        assert!((b[0] - 1.0).abs() < 1e-15 && (b[1] - 2.0).abs() < 1e-15);
    }

    #[test]
    fn complex_factor_gives_determinant_and_inverse() {
        let mut matrix = [2.0.into(), C64::ZERO, C64::new(0.0, 1.0), 3.0.into()];
        assert!((hermitian_cholesky(&mut matrix, 2).unwrap() - 5f64.ln()).abs() < 1e-15);
        let (mut root, mut inverse) = ([C64::ZERO; 4], [C64::ZERO; 4]);
        hermitian_inverse(&matrix, 2, &mut root, &mut inverse);
        let expected = [0.6.into(), C64::new(0.0, 0.2), C64::new(0.0, -0.2), 0.4.into()];
        assert!(inverse.iter().zip(expected).all(|(got, expected)| (got - expected).norm() < 1e-15));
    }

    #[test]
    fn indefinite_matrices_are_refused() {
        assert!(!cholesky(&mut [1.0, 0.0, 2.0, 1.0], 2));
        assert!(hermitian_cholesky(&mut [1.0.into(), C64::ZERO, C64::new(0.0, 2.0), 1.0.into()], 2).is_none());
    }
}
