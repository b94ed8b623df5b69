//! A thin-wire method-of-moments solver.
