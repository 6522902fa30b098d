//! Tests on a real validator, over RPC. `./run test --validator` runs them, and `./run test --install` those of `install`.

mod client;
mod commands;
mod deploy;
mod entry;
mod events;
mod fixture;
mod holdings;
mod install;
mod invited;
mod life;
mod localnet;
mod proxy;
mod public_client;
mod public_deploy;
mod public_keeper;
mod public_node;
mod record;
mod scheduling;
mod sending;
mod strangers;
#[cfg(any(target_os = "macos", all(target_os = "linux", target_arch = "x86_64", target_env = "gnu")))]
mod surfpool;
mod terminal;
mod updates;
