//! Runs `tests/public-node`, the proxy that behaves like a public node. Its `proxy.js` lists the settings.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    process::{Child, Command, Stdio},
};

use serde::Deserialize;
use serde_json::{Value, json};

pub struct PublicNode {
    pub url: String,
    process: Child,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Counts {
    pub log: Vec<Request>,
    /// Answers of 429.
    pub refusals: usize,
    pub peak_connections: usize,
}

#[derive(Debug, Deserialize)]
pub struct Request {
    pub method: String,
}

impl PublicNode {
    pub fn start(upstream_url: &str, settings: Value) -> Self {
        let mut process = Command::new("node")
            .args([concat!(env!("CARGO_MANIFEST_DIR"), "/public-node/main.js"), upstream_url])
            .arg(settings.to_string())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let url = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { url, process }
    }

    pub fn counts(&self) -> Counts {
        self.change(json!({}))
    }

    pub fn change(&self, settings: Value) -> Counts {
        let (body, mut answer) = (settings.to_string(), String::new());
        let mut stream = TcpStream::connect(self.url.trim_start_matches("http://")).unwrap();
        write!(stream, "POST /control HTTP/1.0\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
        stream.read_to_string(&mut answer).unwrap();
        serde_json::from_str(answer.split_once("\r\n\r\n").unwrap().1).unwrap()
    }
}

impl Drop for PublicNode {
    /// Waiting closes its input, which ends it.
    fn drop(&mut self) {
        let _ = self.process.wait();
    }
}
