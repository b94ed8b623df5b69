//! Lines, points, bands, bars, rules and spans.

use super::chart::{
    BandMark, BarsMark, ColorName, Dash, LineMark, Mark, Panel, PointStyle, RuleMark, Sample, SpanMark,
};
use super::field::draw_field;
use super::frame::{Frame, bar_slot};
use super::geometry::{Point, Rect, between, distance};
use super::scene::{HPos, Label, Scene, Shape, text_width};
use super::theme::Theme;
use plotters::style::{Color, RGBAColor};

const LABEL_SIZE: f64 = 11.0;
/// Points of a line that are closer than this many pixels are drawn as one.
const RESOLUTION: f64 = 0.25;

/// How a mark looks, in the panel and in the legend.
#[derive(Clone, Copy)]
pub(super) enum Look {
    Stroke { width: f64, dash: Option<Dash>, markers: bool },
    Point(PointStyle),
    Fill { opacity: f64 },
}

impl Mark {
    pub(super) fn look(&self, theme: &Theme) -> (Look, RGBAColor) {
        let (look, color, default) = match self {
            Self::Line(LineMark { width, dash, markers, color, guide, .. }) => {
                let width = width.unwrap_or(if *guide { 1.0 } else { 2.0 }).clamp(0.25, 12.0);
                (Look::Stroke { width, dash: *dash, markers: *markers }, color, ColorName::Accent)
            }
            Self::Rule(rule) => {
                (Look::Stroke { width: 1.25, dash: rule.dash, markers: false }, &rule.color, ColorName::Muted)
            }
            Self::Points(points) => (Look::Point(points.style), &points.color, ColorName::Accent),
            Self::Band(band) => (Look::Fill { opacity: 0.2 }, &band.color, ColorName::Accent),
            Self::Span(span) => (Look::Fill { opacity: 0.13 }, &span.color, ColorName::Muted),
            Self::Bars(bars) => (Look::Fill { opacity: 0.9 }, &bars.color, ColorName::Accent),
            Self::Field(_) => return (Look::Fill { opacity: 1.0 }, theme.missing()),
        };
        (look, theme.color(*color, default))
    }
}

pub(super) fn draw_point(scene: &mut Scene, centre: Point, style: PointStyle, color: RGBAColor, theme: &Theme) {
    match style {
        PointStyle::Cloud => scene.add(Shape::Disc { centre, radius: 1.5 }, color.mix(0.3)),
        PointStyle::Dot => {
            scene.add(Shape::Disc { centre, radius: 5.25 }, theme.background());
            scene.add(Shape::Disc { centre, radius: 4.0 }, color);
        }
        PointStyle::Ring => {
            scene.add(Shape::Ring { centre, radius: 6.0, width: 4.5 }, theme.background());
            scene.add(Shape::Ring { centre, radius: 6.0, width: 2.25 }, color);
        }
    }
}

pub(super) fn draw_marker(scene: &mut Scene, centre: Point, color: RGBAColor) {
    scene.add(Shape::Disc { centre, radius: 3.0 }, color);
}

/// Text to be written at the first of several places that is free.
struct Caption<'a> {
    text: &'a str,
    places: Vec<Point>,
}

pub(super) fn draw_marks(scene: &mut Scene, frame: &Frame, panel: &Panel, theme: &Theme) {
    let bar_count = panel.marks.iter().filter(|mark| matches!(mark, Mark::Bars(_))).count() as f64;
    let bar_width = 0.76 * bar_slot(panel) / bar_count;
    let mut bar_offset = -bar_width * bar_count / 2.0;
    let mut captions = vec![];
    for mark in &panel.marks {
        match (mark, mark.look(theme)) {
            (Mark::Line(line), (Look::Stroke { width, dash, .. }, color)) => {
                let runs = visible_runs(frame, &line.x, &line.y);
                captions.extend(line.label.iter().map(|text| Caption { text, places: along(&runs) }));
                let lone = runs.iter().filter(|run| run.len() == 1 && !line.markers).map(|run| run[0]);
                let marked = visible_points(frame, &line.x, &line.y).filter(|_| line.markers).map(|(_, point)| point);
                lone.chain(marked).for_each(|centre| draw_marker(scene, centre, color));
                runs.into_iter().filter(|run| run.len() > 1).for_each(|run| scene.stroke(run, width, dash, color));
            }
            (Mark::Points(points), (_, color)) => {
                for (index, centre) in visible_points(frame, &points.x, &points.y) {
                    draw_point(scene, centre, points.style, color, theme);
                    captions
                        .extend(points.labels.get(index).map(|text| Caption { text, places: beside(centre, text) }));
                }
            }
            (Mark::Rule(rule), (Look::Stroke { width, dash, .. }, color)) => {
                rule_runs(frame, rule).into_iter().for_each(|run| scene.stroke(run, width, dash, color));
            }
            (Mark::Field(field), _) => draw_field(scene, frame, field, theme),
            (_, (Look::Fill { opacity }, color)) => {
                let polygons = match mark {
                    Mark::Band(band) => band_polygons(frame, band),
                    Mark::Span(span) => span_polygon(frame, span).into_iter().collect(),
                    Mark::Bars(bars) => {
                        bar_offset += bar_width;
                        bar_polygons(frame, bars, [bar_offset - bar_width, bar_offset])
                    }
                    _ => vec![],
                };
                polygons.into_iter().for_each(|points| scene.fill(frame.area.clip_polygon(points), color.mix(opacity)));
            }
            _ => {}
        }
    }
    draw_captions(scene, frame, &captions, theme);
}

pub(super) fn visible_points(frame: &Frame, x: &[Sample], y: &[Sample]) -> impl Iterator<Item = (usize, Point)> {
    let places = x.iter().zip(y).enumerate().filter_map(|(index, (x, y))| Some((index, frame.place(*x, *y)?)));
    places.filter(|(_, point)| frame.shows(*point))
}

/// The stretches between gaps, clipped. A point between two gaps is a run of one.
fn visible_runs(frame: &Frame, x: &[Sample], y: &[Sample]) -> Vec<Vec<Point>> {
    let places: Vec<_> = x.iter().zip(y).map(|(x, y)| frame.place(*x, *y)).collect();
    let clipped = |run: &[Option<Point>]| {
        let mut points: Vec<Point> = run.iter().flatten().copied().collect();
        points.dedup_by(|next, kept| distance(*next, *kept) < RESOLUTION);
        match points[..] {
            [point] if frame.shows(point) => vec![points],
            _ => frame.area.grown(0.5).clip_line(&points),
        }
    };
    places.split(Option::is_none).flat_map(clipped).collect()
}

fn rule_runs(frame: &Frame, rule: &RuleMark) -> Vec<Vec<Point>> {
    let upright = visible_runs(frame, &[rule.x; 2], &[Some(frame.y.min), Some(frame.y.max)]);
    let across: Vec<Sample> = if frame.is_polar() {
        (0..=120).map(|step| Some(3.0 * f64::from(step))).collect()
    } else {
        vec![Some(frame.x.min), Some(frame.x.max)]
    };
    [upright, visible_runs(frame, &across, &vec![rule.y; across.len()])].concat()
}

fn band_polygons(frame: &Frame, band: &BandMark) -> Vec<Vec<Point>> {
    let edges =
        |index: usize| frame.place(band.x[index], band.low[index]).zip(frame.place(band.x[index], band.high[index]));
    let places: Vec<_> = (0..band.x.len()).map(edges).collect();
    let polygon = |run: &[Option<(Point, Point)>]| {
        run.iter().flatten().map(|edges| edges.0).chain(run.iter().flatten().rev().map(|edges| edges.1)).collect()
    };
    places.split(Option::is_none).map(polygon).collect()
}

fn span_polygon(frame: &Frame, span: &SpanMark) -> Option<Vec<Point>> {
    let (x, y) = (span.x.unwrap_or([frame.x.min, frame.x.max]), span.y.unwrap_or([frame.y.min, frame.y.max]));
    let rect = Rect::spanning(frame.place(Some(x[0]), Some(y[0]))?, frame.place(Some(x[1]), Some(y[1]))?);
    // A range of one value still shows.
    Some(Rect::around(rect.centre(), rect.width().max(2.0), rect.height().max(2.0)).corners())
}

fn bar_polygons(frame: &Frame, bars: &BarsMark, offsets: [f64; 2]) -> Vec<Vec<Point>> {
    let base = Some(0_f64.clamp(frame.y.min, frame.y.max));
    let polygon = |(x, y): (&Sample, &Sample)| {
        let [from, to] = offsets.map(|offset| x.map(|x| x + offset));
        Some(Rect::spanning(frame.place(from, base)?, frame.place(to, *y)?).corners())
    };
    bars.x.iter().zip(&bars.y).filter_map(polygon).collect()
}

/// Places spread over the longest run.
fn along(runs: &[Vec<Point>]) -> Vec<Point> {
    let Some(run) = runs.iter().max_by_key(|run| run.len()) else { return vec![] };
    let place = |fraction: f64| {
        let index = fraction * (run.len() - 1) as f64;
        between(run[index as usize], run[index.ceil() as usize], index.fract())
    };
    [0.62, 0.38, 0.8, 0.2, 0.5, 0.7, 0.3, 0.9, 0.1].map(place).into()
}

fn beside([x, y]: Point, text: &str) -> Vec<Point> {
    let reach = text_width(text, LABEL_SIZE) / 2.0;
    let sides = [[0.0, -16.0], [0.0, 16.0], [reach + 11.0, 0.0], [-reach - 11.0, 0.0], [reach, -16.0], [-reach, 16.0]];
    sides.map(|[right, down]| [x + right, y + down]).into()
}

fn draw_captions(scene: &mut Scene, frame: &Frame, captions: &[Caption], theme: &Theme) {
    let mut taken: Vec<Rect> = vec![];
    for caption in captions.iter().filter(|caption| !caption.text.is_empty()) {
        let is_free = |label: &Label| {
            let plate = label.bounds().grown(2.0);
            frame.area.holds(&plate) && !taken.iter().any(|other| other.overlaps(&plate))
        };
        let mut labels = caption.places.iter().map(|at| Label::new(caption.text, *at, LABEL_SIZE, HPos::Center));
        if let Some(label) = labels.find(is_free) {
            let plate = label.bounds().grown(2.0);
            scene.fill(plate.corners(), theme.background().mix(0.85));
            scene.text(label, theme.ink());
            taken.push(plate);
        }
    }
}
