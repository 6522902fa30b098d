//! The compiled Lastcall program in a bank of its own: for the demo, replays, the benchmark and tests.

mod bench;
pub mod chain;
pub mod chart;
pub mod commands;
pub mod market;
pub mod replay;
pub mod text;
pub mod whatif;
