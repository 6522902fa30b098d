//! A loopback proxy in front of the validator's RPC that drops, delays and answers 429.

use std::{
    collections::BTreeMap,
    io::{self, BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering},
    },
    thread,
    time::Duration,
};

use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    /// The node never sees the request.
    DropRequest,
    /// The node acts on the request, and its answer is lost.
    DropResponse,
    Delay,
    TooManyRequests,
    /// The method's last answer is given again, as by a node that is stuck.
    Repeat,
}

/// Each method meets this sequence in turn, so that even a short test meets every fault on its sends.
const ROUGH: [Option<Fault>; 8] = [
    Some(Fault::DropResponse),
    None,
    Some(Fault::TooManyRequests),
    Some(Fault::Delay),
    None,
    Some(Fault::DropRequest),
    None,
    None,
];
const DELAY: Duration = Duration::from_millis(700);

type Choose = dyn Fn(&str, usize) -> Option<Fault> + Send + Sync;

struct Shared {
    upstream: String,
    choose: Box<Choose>,
    requests: Mutex<BTreeMap<String, usize>>,
    /// The last, by method.
    answers: Mutex<BTreeMap<String, Vec<u8>>>,
    faults: Mutex<Vec<(String, Fault)>>,
    is_stopped: AtomicBool,
}

pub struct Proxy {
    pub url: String,
    shared: Arc<Shared>,
}

impl Proxy {
    /// Half of all requests meet a fault.
    pub fn rough(upstream_url: &str) -> Self {
        Self::start(upstream_url, |_, earlier| ROUGH[earlier % ROUGH.len()])
    }

    /// `choose` is given a request's method, and the number of earlier requests with that method.
    pub fn start(
        upstream_url: &str,
        choose: impl Fn(&str, usize) -> Option<Fault> + Send + Sync + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let shared = Arc::new(Shared {
            upstream: upstream_url.trim_start_matches("http://").to_owned(),
            choose: Box::new(choose),
            requests: Mutex::default(),
            answers: Mutex::default(),
            faults: Mutex::default(),
            is_stopped: false.into(),
        });
        let server = shared.clone();
        thread::spawn(move || {
            for client in
                listener.incoming().flatten().take_while(|_| !server.is_stopped.load(Ordering::Relaxed))
            {
                let server = server.clone();
                thread::spawn(move || server.serve(client));
            }
        });
        Self { url, shared }
    }

    /// The `sendTransaction` requests so far, dropped ones included.
    pub fn sends(&self) -> usize {
        self.shared.requests.lock().unwrap().get("sendTransaction").copied().unwrap_or(0)
    }

    /// Checks that the test was as rough as it meant to be.
    #[track_caller]
    pub fn assert_sends_met_every_fault(&self) {
        let faults = self.shared.faults.lock().unwrap();
        for fault in ROUGH.into_iter().flatten() {
            assert!(faults.contains(&("sendTransaction".to_owned(), fault)), "no send met {fault:?}");
        }
    }
}

impl Drop for Proxy {
    fn drop(&mut self) {
        self.shared.is_stopped.store(true, Ordering::Relaxed);
        let _ = TcpStream::connect(self.url.trim_start_matches("http://"));
    }
}

impl Shared {
    /// One request a connection.
    fn serve(&self, mut client: TcpStream) -> io::Result<()> {
        let request = read_body(&client)?;
        let call: Value = serde_json::from_slice(&request)?;
        let method = call["method"].as_str().unwrap_or_default();
        let fault = self.fault_for(method);
        match fault {
            Some(Fault::DropRequest) => return Ok(()),
            Some(Fault::TooManyRequests) => {
                return write_message(&mut client, "HTTP/1.1 429 Too Many Requests", b"");
            }
            Some(Fault::Repeat) => {
                return write_message(&mut client, "HTTP/1.1 200 OK", &self.answers.lock().unwrap()[method]);
            }
            Some(Fault::Delay) => thread::sleep(DELAY),
            Some(Fault::DropResponse) | None => {}
        }
        let mut node = TcpStream::connect(&self.upstream)?;
        write_message(&mut node, &format!("POST / HTTP/1.1\r\nHost: {}", self.upstream), &request)?;
        let response = read_body(&node)?;
        self.answers.lock().unwrap().insert(method.to_owned(), response.clone());
        if fault == Some(Fault::DropResponse) {
            return Ok(());
        }
        write_message(&mut client, "HTTP/1.1 200 OK", &response)
    }

    fn fault_for(&self, method: &str) -> Option<Fault> {
        let mut requests = self.requests.lock().unwrap();
        let earlier = requests.entry(method.to_owned()).or_default();
        let fault = (self.choose)(method, *earlier);
        *earlier += 1;
        self.faults.lock().unwrap().extend(fault.map(|fault| (method.to_owned(), fault)));
        fault
    }
}

fn read_body(stream: &TcpStream) -> io::Result<Vec<u8>> {
    let mut reader = BufReader::new(stream);
    let mut length = 0;
    for line in reader.by_ref().lines() {
        let line = line?.to_lowercase();
        if line.is_empty() {
            break;
        } else if let Some(value) = line.strip_prefix("content-length:") {
            length = value.trim().parse().map_err(io::Error::other)?;
        }
    }
    let mut body = vec![0; length];
    reader.read_exact(&mut body)?;
    Ok(body)
}

fn write_message(stream: &mut TcpStream, start: &str, body: &[u8]) -> io::Result<()> {
    let length = body.len();
    let head = format!(
        "{start}\r\nContent-Type: application/json\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n"
    );
    stream.write_all(&[head.as_bytes(), body].concat())
}
