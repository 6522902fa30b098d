use std::io;

use tracing::Level;
use tracing_subscriber::{Layer, filter::Targets, fmt, layer::SubscriberExt, util::SubscriberInitExt};

use crate::output::Format;

/// Starts the log: one line for each event, on standard error. Libraries stay quiet, since their lines can hold the
/// RPC URL, and so its key.
pub fn start(format: Format) {
    let lines = fmt::layer().with_writer(io::stderr).with_target(false).with_ansi(false);
    let lines = match format {
        Format::Text | Format::Csv => lines.boxed(),
        Format::Json | Format::JsonCompact => lines.json().flatten_event(true).with_span_list(false).boxed(),
    };
    let ours = Targets::new().with_target(env!("CARGO_CRATE_NAME"), Level::INFO);
    tracing_subscriber::registry().with(lines).with(ours).init();
}
