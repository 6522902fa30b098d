//! The sandbox: its harness, what-if files, the chart and the demo.

mod amounts;
mod chain;
mod chart;
mod command;
mod demo;
mod encodings;
mod examples;
mod files;
mod fuzz;
mod long_trades;
mod messages;
mod refusals;
mod sales;
mod scenarios;
mod seeding;
mod several_files;
mod size_limit;
