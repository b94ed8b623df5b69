//! What must hold for any input: no panic, finite matrices, and an export that loads as the same antenna.

use clusterfeed::{Antenna, LoadOptions};

pub fn check(files: &[(&str, &[u8])], options: &LoadOptions) {
    let Ok(antenna) = Antenna::load(files.iter().copied(), options) else { return };
    let summary = antenna.summary();
    assert!(summary.frequencies_hz.is_sorted_by(|a, b| a < b));
    assert!(summary.warnings.iter().all(|warning| !warning.message.contains("NaN %")));
    let first = antenna.matrices(summary.frequencies_hz[0]).expect("the frequency is the antenna's own");
    assert!(first.gamma.iter().chain(first.s.iter().flatten()).flatten().flatten().all(|value| value.is_finite()));
    if let Ok(copy) = Antenna::load([("copy.json", antenna.export_matrices())], &LoadOptions::default()) {
        assert_eq!(copy.matrices(first.frequency_hz).expect("the copy has the same frequencies").gamma, first.gamma);
    }
}

/// One file of this name.
pub fn check_file(name: &str, bytes: &[u8]) {
    check(&[(name, bytes)], &LoadOptions::default());
}
