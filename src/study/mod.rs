//! Many problems: trade-offs, sweeps and maps.
