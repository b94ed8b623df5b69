#![no_main]

const PATTERN: &[u8] = include_bytes!("../seeds/ffd/two-frequencies");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    clusterfeed_fuzz::check(&[("a.txt", bytes), ("e1.ffd", PATTERN), ("e2.ffd", PATTERN)], &Default::default());
});
