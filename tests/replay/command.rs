//! Runs the command line in this process.

use std::fs;
use std::process::ExitCode;

use clap::Parser;
use lastcall_sandbox::commands::Command;
use serde_json::Value;
use tempfile::TempDir;

pub struct Output {
    pub succeeded: bool,
    pub out: String,
    pub errors: String,
}

impl Output {
    pub fn json_lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

pub fn run(arguments: &[&str]) -> Output {
    let (mut out, mut errors) = (Vec::new(), Vec::new());
    let status = Command::try_parse_from([&["run"], arguments].concat()).unwrap().run(&mut out, &mut errors);
    let errors =
        status.as_ref().map_or_else(|error| format!("{error:#}"), |_| String::from_utf8(errors).unwrap());
    Output { succeeded: status.ok() == Some(ExitCode::SUCCESS), out: String::from_utf8(out).unwrap(), errors }
}

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    pub fn write(&self, name: &str, text: &str) -> String {
        fs::write(self.path(name), text).unwrap();
        self.path(name)
    }
}

/// The JSON result of a what-if that must run.
pub fn replayed(text: &str) -> Value {
    let output = run(&["replay", "--json", &Folder::new().write("what-if.json", text)]);
    assert!(output.succeeded, "{}", output.errors);
    output.json_lines().remove(0)
}
