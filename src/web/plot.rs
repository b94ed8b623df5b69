//! Drawing charts.
