//! Tests on a real validator, over RPC. `./run test --validator` runs them, one at a time.

mod client;
mod commands;
mod deploy;
mod fixture;
mod install;
mod invited;
mod life;
mod localnet;
mod proxy;
mod sending;
mod strangers;
mod terminal;
