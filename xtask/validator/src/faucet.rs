//! The service that signs the transfers behind `requestAirdrop`.

use std::io::{Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result};
use solana_faucet::faucet::Faucet;
use solana_keypair::Keypair;

/// A variant's tag, the lamports, the recipient and a blockhash.
const REQUEST_BYTES: usize = 4 + 8 + 32 + 32;

pub fn serve(key: Keypair, port: u16) -> Result<SocketAddr> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let listener = listener.with_context(|| format!("the faucet's port {port} is not free"))?;
    let address = listener.local_addr()?;
    let mut faucet = Faucet::new(key, None, None, None);
    thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            if let Err(error) = answer(&mut faucet, stream) {
                eprintln!("An airdrop failed: {error}");
            }
        }
    });
    Ok(address)
}

fn answer(faucet: &mut Faucet, mut stream: TcpStream) -> Result<()> {
    stream.set_read_timeout(Some(Duration::from_secs(3)))?;
    let mut request = [0; REQUEST_BYTES];
    stream.read_exact(&mut request)?;
    let response = faucet.process_faucet_request(&request, stream.peer_addr()?.ip())?;
    Ok(stream.write_all(&response)?)
}
