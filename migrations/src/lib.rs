//! Deploys Lastcall to a cluster, and runs a cluster of one for trying it.

pub mod deploy;
pub mod keys;
pub mod localnet;
pub mod program_file;
