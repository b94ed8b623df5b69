//! The usual MIMO figures, without any optimisation.
