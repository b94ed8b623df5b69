//! Feeds that can be built.
