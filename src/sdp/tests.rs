use super::strips::Strips;
use super::{Block, Equation, Program, Solver};
use crate::linalg::C64;

fn equation(terms: &[(usize, f64)], value: f64) -> Equation {
    Equation { terms: terms.to_vec(), value }
}

/// Over [[z0, z2 − j z3], [z2 + j z3, z1]] ⪰ 0.
fn two_by_two(objective: [f64; 4], equations: Vec<Equation>) -> Program {
    let entry = |row: usize, column: usize| {
        if row == column { vec![(row, C64::ONE)] } else { vec![(2, C64::ONE), (3, C64::I)] }
    };
    Program { objective: objective.to_vec(), equations, blocks: vec![Block::new(2, 4, entry)] }
}

fn solved(program: &Program) -> Solver<'_> {
    let mut solver = Solver::new(program);
    (0..60).all(|_| solver.uncertainty() > 1e-9 && solver.step());
    solver
}

#[test]
fn the_factor_solves_systems_of_any_size() {
    let mut random = fastrand::Rng::with_seed(1);
    for size in [1, 4, 7, 33, 70] {
        let rows: Vec<Vec<(usize, f64)>> =
            (0..2 * size).map(|_| (0..size).map(|i| (i, random.f64() - 0.5)).collect()).collect();
        let x: Vec<f64> = (0..size).map(|_| random.f64()).collect();
        let (mut matrix, mut b) = (Strips::new(size), vec![0.0; size]);
        for row in &rows {
            matrix.add_square(row, 1.0);
            let along: f64 = row.iter().map(|&(i, value)| value * x[i]).sum();
            row.iter().for_each(|&(i, value)| b[i] += value * along);
        }
        matrix.factorise();
        assert!(matrix.solve(&b).iter().zip(&x).all(|(got, x)| (got - x).abs() < 1e-11), "size {size}");
    }
}

#[test]
fn the_largest_eigenvalue_is_found_despite_a_repeated_equation() {
    // [[1, 1 − 2j], [1 + 2j, 5]] has the eigenvalues 0 and 6.
    let trace = |scale: f64| equation(&[(0, scale), (1, scale)], scale);
    let program = two_by_two([1.0, 5.0, 2.0, 4.0], vec![trace(1.0), trace(2.0)]);
    let solver = solved(&program);
    assert!((solver.forces[0] + 2.0 * solver.forces[1] - 6.0).abs() < 1e-7);
    assert!((solver.variables[3] - 1.0 / 3.0).abs() < 1e-5);
    let root = solver.multiplier_root(0);
    assert!(((&root * root.adjoint())[(1, 0)] - C64::new(-1.0, -2.0)).norm() < 1e-6);
}

#[test]
fn a_feasible_set_without_interior_is_solved() {
    let program =
        two_by_two([1.0, 5.0, 0.0, 0.0], vec![equation(&[(0, 1.0), (1, 1.0)], 1.0), equation(&[(1, 1.0)], 0.0)]);
    assert!((solved(&program).forces[0] - 1.0).abs() < 1e-7);
}

#[test]
fn an_empty_feasible_set_drives_the_dual_down() {
    let program = two_by_two([1.0; 4], vec![equation(&[(0, 1.0), (1, 1.0)], 1.0), equation(&[(2, 1.0)], 0.6)]);
    let solver = solved(&program);
    assert!(solver.forces[0] + 0.6 * solver.forces[1] < -100.0);
}
