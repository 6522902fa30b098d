//! The keeper's health and counters, served on loopback.

use std::{
    fmt::Write,
    net::{Ipv4Addr, SocketAddr},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    thread,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, anyhow};
use tiny_http::{Header, Response, Server};

#[derive(Debug, Default)]
pub struct Figures {
    pub markets: usize,
    pub balance: u64,
    pub is_balance_low: bool,
    pub chain_time: i64,
    pub cranks: u64,
    pub claims: u64,
    pub clearings: u64,
    pub closings: u64,
    pub sales: usize,
    pub reprices: u64,
    pub collections: u64,
    pub sales_closed: u64,
    pub entrances_closed: u64,
    pub errors: u64,
    pub over_cap: u64,
    pub spent: u64,
    pub last_new_slot: Option<Instant>,
    pub last_scan: Option<Instant>,
}

#[derive(Clone, Default)]
pub struct Status(Arc<Mutex<Figures>>);

impl Status {
    pub fn figures(&self) -> MutexGuard<'_, Figures> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Serves `/health` and `/metrics` until the process ends. News older than `patience` is unhealthy.
    pub fn serve(&self, port: u16, patience: Duration) -> Result<SocketAddr> {
        let server = Server::http((Ipv4Addr::LOCALHOST, port))
            .map_err(|error| anyhow!("cannot listen on port {port}: {error}"))?;
        let address = server.server_addr().to_ip().context("the server has no address")?;
        let content_type: Header = "Content-Type: text/plain; version=0.0.4".parse().expect("a valid header");
        let status = self.clone();
        thread::spawn(move || {
            for request in server.incoming_requests() {
                let figures = status.figures();
                let ailment = figures.ailment(patience);
                let (code, body) = match (request.url().split('?').next(), ailment) {
                    (Some("/health"), None) => (200, "ok\n".to_owned()),
                    (Some("/health"), Some(ailment)) => (503, format!("{ailment}\n")),
                    (Some("/metrics"), _) => (200, figures.prometheus(ailment)),
                    _ => (404, "there are /health and /metrics\n".to_owned()),
                };
                drop(figures);
                let response = Response::from_string(body).with_status_code(code);
                // A scraper that hangs up is no concern of the keeper's.
                let _ = request.respond(response.with_header(content_type.clone()));
            }
        });
        Ok(address)
    }
}

impl Figures {
    fn ailment(&self, patience: Duration) -> Option<&'static str> {
        let is_stale = |news: Option<Instant>| news.is_none_or(|at| at.elapsed() > patience);
        if is_stale(self.last_new_slot) {
            Some("the RPC node shows no new slot")
        } else if is_stale(self.last_scan) {
            Some("the markets cannot be listed")
        } else {
            self.is_balance_low.then_some("the balance is low")
        }
    }

    fn prometheus(&self, ailment: Option<&str>) -> String {
        let metrics: [(&str, &str, i128); 16] = [
            ("healthy", "1 if /health answers 200.", ailment.is_none().into()),
            ("markets", "Markets being kept.", self.markets as i128),
            ("balance_lamports", "The keeper's balance.", self.balance.into()),
            ("chain_time_seconds", "The Clock sysvar, when last read.", self.chain_time.into()),
            ("cranks_total", "Cranks that landed.", self.cranks.into()),
            ("claims_total", "Claims delivered.", self.claims.into()),
            ("clearings_total", "Heaps of lapsed orders cleared.", self.clearings.into()),
            ("markets_closed_total", "Markets closed.", self.closings.into()),
            ("sales", "Sales being kept.", self.sales as i128),
            ("reprices_total", "Reprices that landed.", self.reprices.into()),
            ("collections_total", "Payments from a sale to its organiser.", self.collections.into()),
            ("sales_closed_total", "Sales closed.", self.sales_closed.into()),
            (
                "entrances_closed_total",
                "Entrances closed, with their passes and doors.",
                self.entrances_closed.into(),
            ),
            ("errors_total", "Attempts that failed.", self.errors.into()),
            ("over_cap_total", "Attempts held back by a spending cap.", self.over_cap.into()),
            ("spent_lamports_total", "Fees and rent counted against the caps.", self.spent.into()),
        ];
        let mut text = String::new();
        for (name, help, value) in metrics {
            let kind = if name.ends_with("_total") { "counter" } else { "gauge" };
            let name = format!("lastcall_keeper_{name}");
            let _ = writeln!(text, "# HELP {name} {help}\n# TYPE {name} {kind}\n{name} {value}");
        }
        text
    }
}
