//! The API's settings.

use std::{net::SocketAddr, num::NonZeroU32, path::PathBuf};

use axum::http::HeaderName;

#[derive(Clone, Debug, clap::Args)]
#[group(id = "api")]
#[command(next_help_heading = "API")]
pub struct Options {
    /// The address and port to listen on. Only this machine can reach the default
    #[arg(long, env = "LASTCALL_LISTEN", value_name = "ADDRESS", default_value = "127.0.0.1:8787")]
    pub listen: SocketAddr,

    /// Serve the built web app in this folder too
    #[arg(long, env = "LASTCALL_APP", value_name = "DIR")]
    pub app: Option<PathBuf>,

    /// Say that the server is behind once it has not caught up with its node for this long
    #[arg(long, env = "LASTCALL_BEHIND_AFTER", value_name = "SECONDS", default_value_t = 10)]
    pub behind_after: u64,

    /// The requests a second that one caller can keep up
    #[arg(long, env = "LASTCALL_RATE", value_name = "N", default_value = "50")]
    pub rate: NonZeroU32,

    /// The requests that one caller can make at once
    #[arg(long, env = "LASTCALL_BURST", value_name = "N", default_value = "200")]
    pub burst: NonZeroU32,

    /// The header to which your proxy adds the caller's address, such as X-Forwarded-For. Set it only if all requests
    /// come through that proxy
    #[arg(long, env = "LASTCALL_TRUSTED_PROXY_HEADER", value_name = "NAME")]
    pub trusted_proxy_header: Option<HeaderName>,

    /// The most open connections. One caller can have half of them
    #[arg(long, env = "LASTCALL_MAX_CONNECTIONS", value_name = "N", default_value = "4096")]
    pub max_connections: NonZeroU32,

    /// The most live streams. One caller can have half of them
    #[arg(long, env = "LASTCALL_MAX_STREAMS", value_name = "N", default_value = "2048")]
    pub max_streams: NonZeroU32,
}
