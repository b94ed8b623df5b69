//! Solving and the studies of the paper.
