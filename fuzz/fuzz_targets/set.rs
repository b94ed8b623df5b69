//! The options as JSON, then files; each starts with `@`, and its first line is its name.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut pieces = text.split('@');
    let options = pieces.next().and_then(|json| serde_json::from_str(json).ok()).unwrap_or_default();
    let files: Vec<_> = pieces.filter_map(|file| file.split_once('\n')).map(|(a, b)| (a, b.as_bytes())).collect();
    clusterfeed_fuzz::check(&files, &options);
});
