//! A boundary: three passes over the roster, with the liquidators' sale after the first.
//!
//! 1. [`exits`] takes out removals and liquidations, and sells.
//! 2. [`votes`] shares that sale, counts the votes and moves `c`.
//! 3. [`rebuild`] applies new floors and builds the ladder for the new curve. Orders then wake.

mod exits;
mod rebuild;
mod votes;
