//! The keeper's health and counters, served on loopback.

use std::{
    fmt::Write,
    io,
    net::{Ipv4Addr, SocketAddr},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use anyhow::{Context, Result};
use tokio::{
    io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader},
    net::{TcpListener, TcpStream},
    time::{sleep, timeout},
};

/// The most that is read of a request, and how long it may take.
const MAX_REQUEST_BYTES: u64 = 16 << 10;
const LONGEST_REQUEST: Duration = Duration::from_secs(10);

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
    pub async fn serve(&self, port: u16, patience: Duration) -> Result<SocketAddr> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await;
        let listener = listener.with_context(|| format!("cannot listen on port {port}"))?;
        let (address, status) = (listener.local_addr()?, self.clone());
        tokio::spawn(async move {
            loop {
                match listener.accept().await {
                    // A scraper that hangs up is no concern of the keeper's.
                    Ok((stream, _)) => {
                        drop(tokio::spawn(timeout(LONGEST_REQUEST, status.clone().answer(stream, patience))))
                    }
                    // The process is out of file descriptors, which requests give back as they end.
                    Err(_) => sleep(Duration::from_secs(1)).await,
                }
            }
        });
        Ok(address)
    }

    /// Answers one request, of which only the path matters. An HTTP library would keep an endless header in memory.
    async fn answer(self, mut stream: TcpStream, patience: Duration) -> io::Result<()> {
        let mut lines = BufReader::new((&mut stream).take(MAX_REQUEST_BYTES)).lines();
        let request = lines.next_line().await?.unwrap_or_default();
        while lines.next_line().await?.is_some_and(|header| !header.is_empty()) {}
        let (code, body) = self.page(request.split([' ', '?']).nth(1), patience);
        let head = format!(
            "HTTP/1.1 {code}\r\nContent-Type: text/plain; version=0.0.4\r\nContent-Length: {}\r\nConnection: close\r\n\r\n",
            body.len()
        );
        stream.write_all((if request.starts_with("HEAD ") { head } else { head + &body }).as_bytes()).await
    }

    fn page(&self, path: Option<&str>, patience: Duration) -> (&'static str, String) {
        let figures = self.figures();
        match (path, figures.problem(patience)) {
            (Some("/health"), None) => ("200 OK", "ok\n".to_owned()),
            (Some("/health"), Some(problem)) => ("503 Service Unavailable", format!("{problem}\n")),
            (Some("/metrics"), problem) => ("200 OK", figures.prometheus(problem)),
            _ => ("404 Not Found", "there are /health and /metrics\n".to_owned()),
        }
    }
}

impl Figures {
    fn problem(&self, patience: Duration) -> Option<&'static str> {
        let is_stale = |news: Option<Instant>| news.is_none_or(|at| at.elapsed() > patience);
        if is_stale(self.last_new_slot) {
            Some("the RPC node shows no new slot")
        } else if is_stale(self.last_scan) {
            Some("the markets cannot be listed")
        } else {
            self.is_balance_low.then_some("the balance is low")
        }
    }

    fn prometheus(&self, problem: Option<&str>) -> String {
        let metrics: [(&str, &str, i128); 16] = [
            ("healthy", "1 if /health answers 200.", problem.is_none().into()),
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
