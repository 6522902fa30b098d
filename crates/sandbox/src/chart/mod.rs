//! A market's life as an SVG picture: price and floors, the frozen share, and the exponent.

mod canvas;
mod floors;
mod scale;
mod timeline;

use svg::node::element::{Group, Text, Title};
use svg::{Document, Node};

use crate::text::{clipped, count, duration, wrapped};
use canvas::*;
use scale::{Axis, figure};
pub use timeline::{AuctionResult, Cause, Floor, Moment, PoolState, Timeline};

const WIDTH: f64 = 1040.0;
const HEIGHT: f64 = 764.0;
const MARGIN: f64 = 24.0;
const LEFT: f64 = 84.0;
/// Where trading ends and the auction's band begins.
const RETRIEVAL: f64 = 900.0;
const RIGHT: f64 = WIDTH - MARGIN;
/// The top and bottom of each panel.
const PRICE_PANEL: (f64, f64) = (132.0, 452.0);
const FROZEN_PANEL: (f64, f64) = (496.0, 580.0);
const EXPONENT_PANEL: (f64, f64) = (624.0, 700.0);
const PANELS: [(f64, f64); 3] = [PRICE_PANEL, FROZEN_PANEL, EXPONENT_PANEL];
/// A generous mean, since the reader's font is unknown.
const CHARACTER_WIDTH: f64 = 7.2;

pub fn render(title: &str, timeline: &Timeline) -> String {
    let chart = Chart { timeline, xs: scale::spread(&timeline.moments, LEFT, RETRIEVAL) };
    let document = Document::new()
        .set("viewBox", (0.0, 0.0, WIDTH, HEIGHT))
        .set("width", WIDTH)
        .set("height", HEIGHT)
        .set("role", "img")
        .set("font-family", "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif")
        .set("font-size", 12)
        .add(Title::new(clipped(title, 200)))
        .add(block((0.0, 0.0), (WIDTH, HEIGHT), "white"))
        .add(chart.heading(title))
        .add(legend())
        .add(chart.frozen_share())
        .add(chart.boundaries())
        .add(chart.prices())
        .add(chart.exponent());
    format!("{document}\n")
}

struct Chart<'a> {
    timeline: &'a Timeline,
    /// The horizontal place of each moment.
    xs: Vec<f64>,
}

impl Chart<'_> {
    fn heading(&self, title: &str) -> Group {
        let title = label(&clipped(title, 70), (MARGIN, 38.0), INK);
        let mut group = Group::new().add(title.set("font-size", 20).set("font-weight", 600));
        let mut lines = wrapped(&self.timeline.about, 140);
        if lines.len() > 2 {
            lines[1].push('…');
        }
        for (text, y) in lines.iter().zip([61.0, 78.0]) {
            group.append(label(text, (MARGIN, y), MUTED).set("font-size", 13));
        }
        group
    }

    fn prices(&self) -> Group {
        let Timeline { moments, floors, auction, .. } = self.timeline;
        let trade_prices = moments.iter().filter_map(|moment| match moment.cause {
            Cause::Purchase { price } | Cause::Sale { price } => Some(price),
            _ => None,
        });
        let prices = self.pools().map(|pool| pool.spot).chain(trade_prices);
        let prices = prices.chain(floors.iter().map(|floor| floor.price));
        let prices = prices.chain(auction.filter(|auction| auction.lots > 0).map(|sold| sold.average_price));
        let axis = Axis::covering(prices, 8.0, PRICE_PANEL.0, PRICE_PANEL.1);

        let title = if axis.is_logarithmic { "Price per token (log scale)" } else { "Price per token" };
        let mut group = panel("price", title, &axis, figure).add(floors::draw(self, &axis));
        for run in self.runs(|pool| axis.y(pool.spot)) {
            group.append(curve(&run, INK).set("class", "spot"));
        }
        for (moment, step) in moments.iter().skip(1).zip(self.xs.windows(2)) {
            let x = step[0].midpoint(step[1]);
            match moment.cause {
                Cause::Purchase { price } => group.append(purchase_mark((x, axis.y(price)))),
                Cause::Sale { price } => group.append(sale_mark((x, axis.y(price)))),
                _ => {}
            }
        }
        group.add(self.auction(&axis))
    }

    fn auction(&self, axis: &Axis) -> Group {
        let middle = (RETRIEVAL + RIGHT) / 2.0;
        let centred = |text: &str, y: f64| label(text, (middle, y), AUCTION).set("text-anchor", "middle");
        let group = Group::new()
            .set("id", "auction")
            .add(block((RETRIEVAL, axis.top), (RIGHT, axis.bottom), PALE_AUCTION))
            .add(centred("Auction", axis.top + 18.0).set("font-weight", 600));
        match self.timeline.auction {
            None => group.add(centred("never ran", axis.top + 36.0)),
            Some(AuctionResult { lots: 0, .. }) => group.add(centred("sold nothing", axis.top + 36.0)),
            Some(AuctionResult { lots, average_price }) => {
                let y = axis.y(average_price);
                let text_y = if y > axis.top + 70.0 { y - 30.0 } else { y.max(axis.top + 18.0) + 24.0 };
                let mark_x = if y > axis.top + 28.0 { middle } else { RETRIEVAL + 14.0 };
                group
                    .add(auction_mark((mark_x, y)))
                    .add(centred(&count(lots, "token"), text_y))
                    .add(centred(&format!("average {}", figure(average_price)), text_y + 15.0))
            }
        }
    }

    fn frozen_share(&self) -> Group {
        let (top, bottom) = FROZEN_PANEL;
        let axis = Axis { top, bottom, ticks: vec![0.0, 0.5, 1.0], is_logarithmic: false };
        let percent = |share: f64| format!("{:.0}%", share * 100.0);
        let mut group = panel("frozen-share", "Frozen share of the providers' tokens", &axis, percent);
        for run in self.runs(|pool| axis.y(pool.frozen_share)) {
            let base = [(run[run.len() - 1].0, bottom), (run[0].0, bottom)];
            group.append(area(&[&run[..], &base].concat(), PALE_ICE).set("fill-opacity", 0.8));
            group.append(curve(&run, ICE));
        }
        group
    }

    fn exponent(&self) -> Group {
        let axis = Axis::covering(self.pools().map(|pool| pool.c), 3.0, EXPONENT_PANEL.0, EXPONENT_PANEL.1);
        let title = "Exponent c, set by vote: a higher c is a lower price";
        let mut group = panel("exponent", title, &axis, figure);
        for run in self.runs(|pool| axis.y(pool.c)) {
            group.append(curve(&run, EXPONENT));
        }
        group
    }

    /// A line at each boundary that ran, and its time wherever there is room for it.
    fn boundaries(&self) -> Group {
        let baseline = EXPONENT_PANEL.1 + 20.0;
        let time = |text: &str, x: f64| label(text, (x, baseline), MUTED).set("text-anchor", "middle");
        let end = duration(self.timeline.moments.last().map_or(0, |moment| moment.time).into());
        let note = "Time since the start, stretched where people act";
        let mut group =
            Group::new().set("id", "boundaries").add(time("0", LEFT)).add(time(&end, RETRIEVAL)).add(
                label(note, ((LEFT + RETRIEVAL) / 2.0, baseline + 24.0), MUTED).set("text-anchor", "middle"),
            );
        let reach = |text: &str| text.len() as f64 * CHARACTER_WIDTH / 2.0 + 4.0;
        let (mut last_line, mut free_from) = (f64::MIN, LEFT + reach("0"));
        for (moment, &x) in self.timeline.moments.iter().zip(&self.xs) {
            if moment.cause != Cause::Boundary || x < last_line + 4.0 {
                continue;
            }
            last_line = x;
            for (top, bottom) in PANELS {
                group.append(boundary_line((x, top), (x, bottom)));
            }
            let text = duration(moment.time.into());
            if x - reach(&text) >= free_from && x + reach(&text) <= RETRIEVAL - reach(&end) {
                free_from = x + reach(&text);
                group.append(time(&text, x));
            }
        }
        group
    }

    fn pools(&self) -> impl Iterator<Item = PoolState> {
        self.timeline.moments.iter().filter_map(|moment| moment.pool)
    }

    /// The line of one of the pool's figures, broken wherever the market has no providers.
    fn runs(&self, y: impl Fn(PoolState) -> f64) -> Vec<Vec<Point>> {
        let points = self.timeline.moments.iter().zip(&self.xs);
        let points: Vec<Option<Point>> = points.map(|(moment, &x)| Some((x, y(moment.pool?)))).collect();
        let runs = points.split(Option::is_none).filter(|run| !run.is_empty());
        runs.map(|run| run.iter().flatten().copied().collect()).collect()
    }
}

fn panel(id: &str, title: &str, axis: &Axis, format: impl Fn(f64) -> String) -> Group {
    let title = label(title, (LEFT, axis.top - 12.0), INK).set("font-size", 13).set("font-weight", 600);
    let mut group = Group::new().set("id", id).add(title);
    for &tick in &axis.ticks {
        let y = axis.y(tick);
        group.append(line((LEFT, y), (RETRIEVAL, y), GRID));
        group.append(label(&format(tick), (LEFT - 8.0, y + 4.0), MUTED).set("text-anchor", "end"));
    }
    group
}

fn boundary_line(from: Point, to: Point) -> impl Node {
    line(from, to, BOUNDARY).set("stroke-dasharray", "2 3")
}

fn legend() -> Group {
    let y = PRICE_PANEL.0 - 16.0;
    let name = |text: &str, x: f64| -> Text { label(text, (x, y + 4.0), MUTED) };
    Group::new()
        .add(curve(&[(440.0, y), (462.0, y)], INK))
        .add(name("spot", 468.0))
        .add(purchase_mark((522.0, y)))
        .add(name("purchase", 533.0))
        .add(sale_mark((614.0, y)))
        .add(name("sale", 625.0))
        .add(floors::active_line((672.0, y), (696.0, y)))
        .add(name("floor", 702.0))
        .add(floors::frozen_line((752.0, y), (776.0, y)))
        .add(name("floor of someone frozen", 782.0))
        .add(boundary_line((950.0, y - 8.0), (950.0, y + 8.0)))
        .add(name("boundary", 958.0))
}
