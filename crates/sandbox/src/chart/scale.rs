//! From times and values to places on the page.

use super::timeline::{Cause, Moment};
use crate::text::grouped;

/// The part of the width that is shared out among steps; the rest follows the clock.
const STEP_SHARE: f64 = 0.6;
/// Values that differ by a larger factor get a logarithmic axis.
const LINEAR_RANGE: f64 = 40.0;

/// The horizontal place of each moment. Many steps happen in the same second, so each gets some width.
pub(super) fn spread(moments: &[Moment], left: f64, right: f64) -> Vec<f64> {
    let is_step = |moment: &Moment| !matches!(moment.cause, Cause::Time | Cause::Boundary);
    let steps = moments.iter().filter(|moment| is_step(moment)).count() as f64;
    let end = f64::from(moments.last().map_or(0, |moment| moment.time).max(1));
    let step_share = STEP_SHARE.min(steps * 0.06);
    let mut steps_done = 0.0;
    let place = |moment: &Moment| {
        steps_done += f64::from(is_step(moment));
        let share =
            step_share * steps_done / steps.max(1.0) + (1.0 - step_share) * f64::from(moment.time) / end;
        left + share * (right - left)
    };
    moments.iter().map(place).collect()
}

/// A vertical axis from its first tick at the bottom to its last at the top.
pub(super) struct Axis {
    pub top: f64,
    pub bottom: f64,
    pub ticks: Vec<f64>,
    pub is_logarithmic: bool,
}

impl Axis {
    /// Covers the positive values with about `intervals` round steps.
    pub fn covering(values: impl Iterator<Item = f64>, intervals: f64, top: f64, bottom: f64) -> Self {
        let range = values.filter(|value| value.is_normal() && *value > 0.0).map(|value| (value, value));
        let (low, high) = range.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((1.0, 1.0));
        let is_logarithmic = high / low > LINEAR_RANGE;
        let ticks = if is_logarithmic {
            let (low, high) = (low.log10(), high.log10());
            let powers = multiples(low, high, ((high - low) / intervals).ceil());
            powers.into_iter().map(|power| 10f64.powf(power)).collect()
        } else {
            let margin = ((high - low) * 0.03).max(high * 0.01);
            let (low, high) = ((low - margin).max(0.0), high + margin);
            multiples(low, high, round_step((high - low) / intervals))
        };
        Self { top, bottom, ticks, is_logarithmic }
    }

    pub fn y(&self, value: f64) -> f64 {
        let warp = |value: f64| if self.is_logarithmic { value.max(f64::MIN_POSITIVE).ln() } else { value };
        let (low, high) = (warp(self.ticks[0]), warp(self.ticks[self.ticks.len() - 1]));
        self.bottom - ((warp(value) - low) / (high - low)).clamp(0.0, 1.0) * (self.bottom - self.top)
    }
}

/// The multiples of `step` that enclose the range.
fn multiples(low: f64, high: f64, step: f64) -> Vec<f64> {
    ((low / step).floor() as i64..=(high / step).ceil() as i64).map(|index| index as f64 * step).collect()
}

/// The least of 1, 2 and 5 times a power of ten that reaches `rough`.
fn round_step(rough: f64) -> f64 {
    let power = 10f64.powf(rough.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|factor| factor * power)
        .find(|step| *step >= rough)
        .unwrap_or(10.0 * power)
}

/// Four significant digits, short enough for the margin.
pub(super) fn figure(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e7).contains(&rounded) {
        grouped(&rounded.to_string())
    } else {
        format!("{rounded:e}")
    }
}
