//! HTTP itself: connections, the limits on every request, and the app's files.

pub mod app;
pub mod connections;
pub mod guard;
