//! Providers' floors on the price panel.

use std::collections::BTreeMap;

use svg::Node;
use svg::node::element::{Group, Line};

use super::canvas::{ICE, MUTED, Point, label, line};
use super::scale::{Axis, figure};
use super::{CHARACTER_WIDTH, Chart, Floor, LEFT, RETRIEVAL};
use crate::text::{clipped, count};

/// More lines than this hide the price. Those that most providers share, and for longest, are drawn.
const MAX_LINES: usize = 10;
const NAME_WIDTH: usize = 18;
const LINE_HEIGHT: f64 = 13.0;

/// Everyone who kept one price over overlapping times.
struct SharedFloor<'a> {
    owners: Vec<&'a str>,
    price: f64,
    from: usize,
    to: usize,
}

pub(super) fn draw(chart: &Chart, axis: &Axis) -> Group {
    let mut floors = merge(&chart.timeline.floors);
    floors.sort_by_key(|floor| std::cmp::Reverse(floor.owners.len() * (floor.to - floor.from)));
    let mut group = Group::new().set("id", "floors");
    if floors.len() > MAX_LINES {
        let note = format!("{} not drawn", count((floors.len() - MAX_LINES) as u64, "more floor"));
        group.append(label(&note, (RETRIEVAL, axis.bottom + 16.0), MUTED).set("text-anchor", "end"));
        floors.truncate(MAX_LINES);
    }

    for floor in &floors {
        let y = axis.y(floor.price);
        group.append(active_line((chart.xs[floor.from], y), (chart.xs[floor.to], y)));
        for (left, right) in frozen_stretches(chart, floor, axis) {
            group.append(frozen_line((left, y), (right, y)));
        }
    }
    let mut captions = Vec::new();
    for floor in &floors {
        let (text, y) = (caption(floor), axis.y(floor.price));
        let width = text.chars().count() as f64 * CHARACTER_WIDTH;
        if let Some((x, y)) = free_place(&captions, chart.xs[floor.from], chart.xs[floor.to], y, width) {
            captions.push((x, y, width));
            // A white edge keeps it legible over other floors.
            let edged = label(&text, (x, y), ICE).set("stroke", "white").set("stroke-width", 4);
            group.append(edged.set("stroke-linejoin", "round").set("paint-order", "stroke"));
        }
    }
    group
}

pub(super) fn active_line(from: Point, to: Point) -> Line {
    line(from, to, ICE).set("stroke-dasharray", "5 4")
}

pub(super) fn frozen_line(from: Point, to: Point) -> Line {
    line(from, to, ICE).set("stroke-width", 3.5).set("class", "frozen")
}

fn merge(floors: &[Floor]) -> Vec<SharedFloor<'_>> {
    let ordered: BTreeMap<_, _> =
        floors.iter().map(|floor| ((floor.price.to_bits(), floor.from, &floor.owner), floor)).collect();
    let mut merged: Vec<SharedFloor> = Vec::new();
    for Floor { owner, price, from, to } in ordered.into_values() {
        match merged.last_mut() {
            Some(last) if last.price == *price && *from < last.to => {
                last.owners.push(owner);
                last.to = last.to.max(*to);
            }
            _ => merged.push(SharedFloor { owners: vec![owner], price: *price, from: *from, to: *to }),
        }
    }
    merged
}

/// From where to where the line of spot runs below the floor.
fn frozen_stretches(chart: &Chart, floor: &SharedFloor, axis: &Axis) -> Vec<(f64, f64)> {
    let depth = |index: usize| Some(axis.y(chart.timeline.moments[index].pool?.spot) - axis.y(floor.price));
    let mut stretches: Vec<(f64, f64)> = Vec::new();
    for index in floor.from..floor.to {
        let (Some(before), Some(after)) = (depth(index), depth(index + 1)) else { continue };
        let (left, right) = (chart.xs[index], chart.xs[index + 1]);
        let crossing = || left + (right - left) * before / (before - after);
        // Spot rests on a floor while its providers are still active, give or take its rounding.
        let (from, to) = match (before > 0.01, after > 0.01) {
            (true, true) => (left, right),
            (true, false) => (left, crossing().clamp(left, right)),
            (false, true) => (crossing().clamp(left, right), right),
            (false, false) => continue,
        };
        match stretches.last_mut() {
            Some(last) if last.1 >= from => last.1 = to,
            _ => stretches.push((from, to)),
        }
    }
    stretches
}

fn caption(floor: &SharedFloor) -> String {
    let owners = match floor.owners[..] {
        [only] => clipped(only, NAME_WIDTH),
        [first, second] => format!("{}, {}", clipped(first, NAME_WIDTH), clipped(second, NAME_WIDTH)),
        _ => count(floor.owners.len() as u64, "provider"),
    };
    format!("{owners}: {}", figure(floor.price))
}

/// The first place just under the line at `y` that no other caption takes.
fn free_place(taken: &[(f64, f64, f64)], left: f64, right: f64, y: f64, width: f64) -> Option<Point> {
    let (y, last) = (y + LINE_HEIGHT + 1.0, RETRIEVAL - width);
    let is_free = |x: &f64| {
        taken.iter().all(|(other_x, other_y, other_width)| {
            (other_y - y).abs() >= LINE_HEIGHT || x + width <= *other_x || other_x + other_width <= *x
        })
    };
    let places = (0..).map(|index| left.min(last).max(LEFT) + f64::from(index) * 12.0);
    places.take_while(|x| *x <= right.min(last)).find(is_free).map(|x| (x, y))
}
