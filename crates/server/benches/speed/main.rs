//! `./run bench-server`: the API's speed and memory at two sizes, and what its viewers cost the node.

mod load;
mod measure;
mod population;
mod routes;
#[allow(unused_macros)]
#[path = "../../tests/support/mod.rs"]
mod support;
mod template;
mod viewers;

use std::{path::PathBuf, process::ExitCode, time::Duration};

use anyhow::Result;
use clap::Parser;
use lastcall_server::store::Location;

use self::{
    load::load,
    measure::{Target, measure, peak_memory},
    population::{EVENTS_IN_A_WAVE, FILLS_IN_A_WAVE},
    routes::{GREATEST_PAGES, ROUTES},
    support::{Kind, Server, TestDatabase, eventually},
    viewers::UNLIMITED,
};

const SLOWEST: Duration = Duration::from_millis(50);
const MOST_MEGABYTES: u64 = 300;

/// Measures each route of the real server, on a database and on one a tenth of its size
#[derive(Parser)]
#[command(name = "./run bench-server")]
struct Options {
    /// Use PostgreSQL, in a cluster that is loaded anew each time
    #[arg(long)]
    postgres: bool,
    /// How many times each route is timed at each size
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u16).range(1..))]
    requests: u16,
    /// Where the SQLite files are kept for the next run
    #[arg(long, value_name = "DIR", env = "LASTCALL_BENCH_DIR")]
    folder: PathBuf,
    /// Cargo passes this.
    #[arg(long = "bench", hide = true)]
    _bench: bool,
}

#[tokio::main]
async fn main() -> Result<ExitCode> {
    let options = Options::parse();
    let kind = if options.postgres { Kind::Postgres } else { Kind::Sqlite };
    let ((small, _small_server), (large, server)) = (serve(&options, 1).await?, serve(&options, 10).await?);
    let (fills, events) = (large.waves * FILLS_IN_A_WAVE, large.waves * EVENTS_IN_A_WAVE);
    println!("{kind:?}, with {fills} fills and {events} events, and with a tenth of each\n");
    println!("{:28}{:>10}{:>10}{:>8}{:>10}", "p95 of", "a tenth", "all", "ratio", "gzipped");

    let (targets, mut faults) = ([small, large], Vec::new());
    for route in ROUTES.into_iter().chain(GREATEST_PAGES) {
        let (name, [small, large]) = (route.0, measure(route, &targets, options.requests.into()).await?);
        let (ratio, kilobytes) = (large.p95.div_duration_f64(small.p95), large.bytes as f64 / 1e3);
        println!("{name:28}{:>10.1?}{:>10.1?}{ratio:>8.2}{kilobytes:>7.1} KB", small.p95, large.p95);
        faults.extend((large.p95 > SLOWEST).then(|| format!("{name} takes over {SLOWEST:?}")));
        faults.extend((ratio > 2.0).then(|| format!("{name} is over twice as slow as at a tenth")));
    }

    let streams = viewers::open_streams(&targets[1].url, viewers::MANY).await?;
    let megabytes = peak_memory(server.id())?;
    drop(streams);
    println!("\nPeak memory, with {} streams open at the end: {megabytes} MB", viewers::MANY);
    faults.extend((megabytes > MOST_MEGABYTES).then(|| format!("it takes over {MOST_MEGABYTES} MB")));

    let [one, many] =
        [viewers::node_requests(kind, 1).await?, viewers::node_requests(kind, viewers::MANY).await?];
    println!(
        "Requests to the node in {:?}: {one} with 1 viewer, and {many} with {}",
        viewers::WINDOW,
        viewers::MANY
    );
    faults.extend((many > one + viewers::POLL_AT_AN_EDGE).then(|| "viewers cost the node more".to_owned()));

    faults.iter().for_each(|fault| eprintln!("error: {fault}"));
    Ok(if faults.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

async fn serve(options: &Options, waves: u64) -> Result<(Target, Server)> {
    let name = if options.postgres {
        let database = TestDatabase::new(Kind::Postgres).await;
        load(database.handle.location(), waves).await?;
        // Autovacuum would do this within a minute.
        database.execute("VACUUM ANALYZE").await;
        database.name
    } else {
        let file = options.folder.join(format!("{}-fills.sqlite", waves * FILLS_IN_A_WAVE));
        load(&Location::Sqlite(file.clone()), waves).await?;
        file.display().to_string()
    };
    let mut server = Server::start(&[&["--serve-only", "--database", &name][..], &UNLIMITED].concat());
    let url = server.url().await;
    // A server that has just started is busy filling the stream's memory.
    eventually(async || viewers::open_streams(&url, 1).await.map(drop).map_err(|it| it.to_string())).await;
    Ok((Target { url, waves }, server))
}
