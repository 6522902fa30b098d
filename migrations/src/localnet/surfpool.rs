//! Surfpool, which runs Agave's runtime without a validator around it. It comes prebuilt, and its clock can jump.

use std::{
    ffi::OsString,
    fs,
    net::{self, SocketAddr},
    path::Path,
    time::Duration,
};

use anyhow::{Context, Result};
use data_encoding::HEXLOWER;
use lastcall_client::Connection;
use serde_json::{Value, json};
use solana_rpc_client_api::request::RpcRequest;
use solana_sdk::pubkey::Pubkey;
use tokio::{
    io::copy_bidirectional,
    net::{TcpListener, TcpStream},
    task::JoinSet,
};

use super::{Process, ports::PortPair};
use crate::program_file::path_from_run;

const POLL: Duration = Duration::from_millis(50);

/// Starts `migrations/surfpool.ts`. Surfpool picks its own ports, so the tasks returned pass `ports` on to those.
pub async fn start(ports: PortPair, faucet: &Pubkey, log: &Path) -> Result<(Process, JoinSet<()>)> {
    let run = path_from_run("LASTCALL_RUN")?;
    let arguments: [OsString; 2] =
        [run.with_file_name("migrations/surfpool.ts").into(), faucet.to_string().into()];
    let mut process =
        Process::start("validator", &run.with_file_name("node_modules/.bin/jiti"), &arguments, log)?;
    let (rpc, websocket) = loop {
        match addresses_in(&fs::read_to_string(log)?) {
            Some(addresses) => break addresses,
            None => process
                .check_running()
                .context("Surfpool did not start. Leave out --surfpool, to use Agave")?,
        }
        tokio::time::sleep(POLL).await;
    };
    let mut relays = JoinSet::new();
    relays.spawn(relay(asynchronous(ports.rpc)?, rpc));
    relays.spawn(relay(asynchronous(ports.websocket)?, websocket));
    Ok((process, relays))
}

/// Writes an upgradeable program straight into the chain, which takes no key for its address.
pub async fn install(
    connection: &Connection,
    address: &Pubkey,
    bytes: &[u8],
    authority: &Pubkey,
) -> Result<()> {
    let request = RpcRequest::Custom { method: "surfnet_writeProgram" };
    let parameters = json!([address.to_string(), HEXLOWER.encode(bytes), 0, authority.to_string()]);
    connection.rpc().send::<Value>(request, parameters).await.context("Surfpool refused the program")?;
    Ok(())
}

/// The RPC's and the WebSocket's, once their line is whole.
fn addresses_in(log: &str) -> Option<(SocketAddr, SocketAddr)> {
    let (line, _) = log.split_once("listening ")?.1.split_once('\n')?;
    let (rpc, websocket) = line.split_once(' ')?;
    Some((rpc.parse().ok()?, websocket.parse().ok()?))
}

fn asynchronous(listener: net::TcpListener) -> Result<TcpListener> {
    listener.set_nonblocking(true)?;
    Ok(TcpListener::from_std(listener)?)
}

async fn relay(listener: TcpListener, target: SocketAddr) {
    loop {
        let Ok((mut caller, _)) = listener.accept().await else {
            // It has run out of file descriptors, until some connection ends.
            tokio::time::sleep(POLL).await;
            continue;
        };
        tokio::spawn(async move {
            let mut node = TcpStream::connect(target).await?;
            caller.set_nodelay(true)?;
            node.set_nodelay(true)?;
            copy_bidirectional(&mut caller, &mut node).await
        });
    }
}
