//! SVG shapes. All text goes through [`label`], so a name can only ever be text.

use svg::node::element::{Line, Polygon, Polyline, Rectangle, Text};

use crate::text::printable;

pub(super) type Point = (f64, f64);

pub(super) const INK: &str = "#1c2430";
pub(super) const MUTED: &str = "#5b6675";
pub(super) const GRID: &str = "#e7eaee";
pub(super) const BOUNDARY: &str = "#a5aebb";
pub(super) const ICE: &str = "#1f78c1";
pub(super) const PALE_ICE: &str = "#cfe5f7";
pub(super) const PURCHASE: &str = "#128a5b";
pub(super) const SALE: &str = "#d1442f";
pub(super) const AUCTION: &str = "#9a5b00";
pub(super) const PALE_AUCTION: &str = "#fdf2dc";
pub(super) const EXPONENT: &str = "#7447b8";

pub(super) fn label(content: &str, (x, y): Point, colour: &str) -> Text {
    Text::new(printable(content)).set("x", tenths(x)).set("y", tenths(y)).set("fill", colour)
}

pub(super) fn line(from: Point, to: Point, colour: &str) -> Line {
    let line = Line::new().set("x1", tenths(from.0)).set("y1", tenths(from.1));
    line.set("x2", tenths(to.0)).set("y2", tenths(to.1)).set("stroke", colour)
}

pub(super) fn curve(points: &[Point], colour: &str) -> Polyline {
    let curve = Polyline::new().set("points", listed(points)).set("fill", "none");
    curve.set("stroke", colour).set("stroke-width", 2).set("stroke-linejoin", "round")
}

pub(super) fn area(points: &[Point], colour: &str) -> Polygon {
    Polygon::new().set("points", listed(points)).set("fill", colour)
}

pub(super) fn block((left, top): Point, (right, bottom): Point, colour: &str) -> Rectangle {
    let block = Rectangle::new().set("x", tenths(left)).set("y", tenths(top)).set("fill", colour);
    block.set("width", tenths(right - left)).set("height", tenths(bottom - top))
}

pub(super) fn purchase_mark((x, y): Point) -> Polygon {
    area(&[(x, y - 6.0), (x + 5.5, y + 4.0), (x - 5.5, y + 4.0)], PURCHASE).set("stroke", "white")
}

pub(super) fn sale_mark((x, y): Point) -> Polygon {
    area(&[(x, y + 6.0), (x + 5.5, y - 4.0), (x - 5.5, y - 4.0)], SALE).set("stroke", "white")
}

pub(super) fn auction_mark((x, y): Point) -> Polygon {
    area(&[(x, y - 7.0), (x + 7.0, y), (x, y + 7.0), (x - 7.0, y)], AUCTION)
}

fn listed(points: &[Point]) -> String {
    let mut pairs: Vec<String> =
        points.iter().map(|(x, y)| format!("{},{}", tenths(*x), tenths(*y))).collect();
    pairs.dedup();
    pairs.join(" ")
}

fn tenths(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}
