use super::testing::*;

#[test]
fn reference_cases_are_matched() {
    let mut bad = 0;
    for case in reference_cases() {
        let antenna = reference_antenna(&case.file);
        let t = std::time::Instant::now();
        let solution = antenna.solve(&case.request).unwrap();
        let t = t.elapsed();
        let got = solution.feed.as_ref().map(|f| f.efficiency);
        let d = got.zip(case.efficiency).map(|(a, b)| a - b);
        let b = solution.upper_bound.zip(case.dual_bound).map(|(a, b)| a - b);
        let ok = d.map_or(case.efficiency.is_none(), |d| d > -1e-6) && b.is_none_or(|b| b.abs() < 5e-6);
        bad += usize::from(!ok);
        println!(
            "{} {} {:?} {:?} {:?} {:.1e} {:.1e} {t:?} {:?}",
            if ok { "  " } else { "XX" },
            case.file,
            case.request.basis,
            case.request.max_ecc,
            solution.status,
            d.unwrap_or(f64::NAN),
            b.unwrap_or(f64::NAN),
            solution.explanation
        );
    }
    assert_eq!(bad, 0);
}
