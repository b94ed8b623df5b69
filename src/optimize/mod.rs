//! One problem at one frequency.
