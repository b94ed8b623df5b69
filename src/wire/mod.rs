//! Wire antennas: a thin-wire method-of-moments solver, and the built-in examples.

mod examples;

pub(crate) use examples::example;
