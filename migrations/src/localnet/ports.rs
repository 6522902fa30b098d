//! Loopback ports. Clients expect a node's WebSocket on the port after its RPC's.

use std::{
    io,
    net::{Ipv4Addr, TcpListener, UdpSocket},
};

use anyhow::{Context, Result};

const TRIES: usize = 100;

/// An RPC port and the next one, which no other program can take until this is dropped.
pub struct PortPair {
    pub rpc_port: u16,
    pub rpc: TcpListener,
    pub websocket: TcpListener,
}

impl PortPair {
    /// Port 0 is any free port.
    pub fn bind(rpc_port: u16) -> Result<Self> {
        if rpc_port == 0 {
            return (0..TRIES).find_map(|_| Self::try_bind(0).ok()).context("no port is free");
        }
        Self::try_bind(rpc_port).ok().with_context(|| {
            format!(
                "port {rpc_port} or the next is in use, perhaps by another localnet. Stop that, or pass --rpc-port"
            )
        })
    }

    fn try_bind(port: u16) -> io::Result<Self> {
        let rpc = listen(port)?;
        let rpc_port = rpc.local_addr()?.port();
        let websocket = listen(rpc_port.checked_add(1).ok_or(io::ErrorKind::AddrNotAvailable)?)?;
        Ok(Self { rpc_port, rpc, websocket })
    }
}

/// Agave's gossip needs its port for UDP as well.
fn listen(port: u16) -> io::Result<TcpListener> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
    UdpSocket::bind(listener.local_addr()?)?;
    Ok(listener)
}
