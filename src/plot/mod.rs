//! Charts: plain data in; a drawing, a table and the values under the pointer out.
//!
//! A [`Chart`] is laid out as a [`Figure`], whose shapes are clipped and placed in CSS pixels. Any plotters backend
//! can then paint them.

mod axes;
mod chart;
mod contour;
mod field;
mod figure;
mod frame;
mod geometry;
mod legend;
mod marks;
mod paint;
mod probe;
mod scale;
mod scene;
mod table;
#[cfg(test)]
mod tests;
mod theme;
mod trade_off;

pub(crate) use chart::Chart;
pub(crate) use figure::{Figure, PlotStyle, SIZES};
pub(crate) use paint::SUBPIXELS;
pub(crate) use table::PlotTable;
pub(crate) use trade_off::trade_off_chart;
