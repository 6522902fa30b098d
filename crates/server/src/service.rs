//! Opens the database, and runs the follower beside the API until a signal stops both.

use std::{
    future::pending,
    io::{self, Write},
    pin::pin,
    time::Duration,
};

use anyhow::{Context, Result, ensure};
use lastcall_operator::signal::stop_signal;
use prometheus_client::registry::Registry;
use tokio::time::{sleep, timeout};
use tracing::{Level, info};
use tracing_subscriber::{Layer, filter::Targets, fmt, layer::SubscriberExt, util::SubscriberInitExt};

use crate::{
    api,
    follower::{Follower, Metrics, Pace, genesis_hash, programs},
    options::{Format, Options},
    store::{Database, Writer},
};

/// Between looks at a database that another process is migrating.
const MIGRATION_POLL: Duration = Duration::from_millis(100);
/// How long the answers that are under way may take, once the server is told to stop.
const LAST_ANSWERS: Duration = Duration::from_secs(3);

pub async fn run(options: Options) -> Result<()> {
    if options.openapi {
        return Ok(io::stdout().write_all(api::description().as_bytes())?);
    }
    start_log(options.output);
    let mut stop = pin!(stop_signal()?);
    // A port that is taken must be found before `--rebuild` has emptied anything.
    let listener = api::Listener::bind(options.api.clone()).await?;
    let mut registry = Registry::default();
    let (database, following) = tokio::select! {
        prepared = prepare(&options, &mut registry) => prepared?,
        () = &mut stop => return Ok(()),
    };
    writeln!(io::stdout(), "Listening on {}", listener.url()?)?;

    let following = async {
        match following {
            Some((follower, writer)) => follower.run(writer).await,
            None => pending().await,
        }
    };
    let mut serving = tokio::spawn(listener.serve(database.clone(), registry));
    // The follower is simply dropped: a round is stored whole or not at all, and another process can take over at once.
    let outcome = tokio::select! {
        served = &mut serving => served.context("the API has failed"),
        followed = following => followed,
        () = stop => Ok(()),
    };
    info!("stopping");
    serving.abort();
    timeout(LAST_ANSWERS, database.pool().close()).await.unwrap_or_default();
    outcome
}

/// A database in this version's format, and unless the server only serves, its follower.
async fn prepare(
    options: &Options,
    registry: &mut Registry,
) -> Result<(Database, Option<(Follower, Option<Writer>)>)> {
    let location = options.location()?;
    if options.serve_only {
        let database = Database::open(&location).await?;
        ensure!(
            database.is_migrated().await?,
            "{location} does not have this version's tables yet: start a server on it without --serve-only first"
        );
        return Ok((database, None));
    }

    let client = options.node.client()?;
    let database = Database::create(&location).await?;
    let mut writer = database.writer().await?;
    if options.rebuild {
        let writer =
            writer.as_mut().context("another process writes to the database: stop it, and then rebuild")?;
        // Nothing is forgotten unless there is a node to read it from again.
        writer.empty(&genesis_hash(&client).await?, &programs(&client)).await?;
        info!("emptied {location}");
    }
    if writer.is_none() && !database.is_migrated().await? {
        info!("waiting for the process that writes to {location} to migrate it, or to stop");
        while writer.is_none() && !database.is_migrated().await? {
            sleep(MIGRATION_POLL).await;
            writer = database.writer().await?;
        }
    }
    if let Some(status) = database.status().await? {
        status.check_programs(&programs(&client))?;
    }
    let pace = Pace { interval: options.node.interval, review: options.node.review_interval };
    let follower =
        Follower { client, database: database.clone(), pace, metrics: Metrics::register(registry) };
    Ok((database, Some((follower, writer))))
}

/// Libraries stay quiet, since their lines can hold a URL, and so its key or password.
fn start_log(format: Format) {
    let lines = fmt::layer().with_writer(io::stderr).with_target(false).with_ansi(false);
    let lines = match format {
        Format::Text => lines.boxed(),
        Format::Json => lines.json().flatten_event(true).with_span_list(false).boxed(),
    };
    let ours = Targets::new().with_target(env!("CARGO_CRATE_NAME"), Level::INFO);
    tracing_subscriber::registry().with(lines).with(ours).init();
}
