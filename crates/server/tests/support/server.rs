//! The real `lastcall-server`, in a process of its own.

use std::{
    process::{ExitStatus, Stdio},
    sync::{Arc, Mutex},
};

use tokio::{
    io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader},
    net::TcpStream,
    process::{Child, Command},
    task::JoinHandle,
    time::timeout,
};

use super::{Node, PATIENCE, TestDatabase, eventually};

/// It is killed when dropped.
pub struct Server {
    process: Child,
    url: Option<String>,
    log: Arc<Mutex<String>>,
    logging: JoinHandle<()>,
}

impl Server {
    /// Follows a node, fifty times as often as usual.
    pub fn following(node: &Node, database: &TestDatabase, more: &[&str]) -> Self {
        Self::start(
            &[&["--url", &node.url, "--database", &database.name, "--interval", "20ms"], more].concat(),
        )
    }

    pub fn serving(database: &TestDatabase, more: &[&str]) -> Self {
        Self::start(&[&["--serve-only", "--database", &database.name], more].concat())
    }

    /// On a free port, with a home folder that has no configuration.
    pub fn start(arguments: &[&str]) -> Self {
        // The benchmark names an optimised build.
        let binary =
            std::env::var_os("LASTCALL_SERVER").unwrap_or(env!("CARGO_BIN_EXE_lastcall-server").into());
        let mut command = Command::new(binary);
        command
            .args(["--listen", "127.0.0.1:0"])
            .args(arguments)
            .env_clear()
            .env("HOME", env!("CARGO_TARGET_TMPDIR"));
        let mut process =
            command.stdout(Stdio::piped()).stderr(Stdio::piped()).kill_on_drop(true).spawn().unwrap();
        let (log, mut lines) =
            (Arc::<Mutex<String>>::default(), BufReader::new(process.stderr.take().unwrap()).lines());
        let kept = log.clone();
        let logging = tokio::spawn(async move {
            while let Ok(Some(line)) = lines.next_line().await {
                eprintln!("{line}");
                *kept.lock().unwrap() += &(line + "\n");
            }
        });
        Self { process, url: None, log, logging }
    }

    /// Waits until the server listens.
    pub async fn url(&mut self) -> String {
        if let Some(output) = self.process.stdout.take() {
            let line = BufReader::new(output).lines().next_line().await.unwrap();
            self.url = line.and_then(|line| Some(line.strip_prefix("Listening on ")?.to_owned()));
        }
        self.url.clone().expect("the server did not start")
    }

    /// The status and the body of an answer.
    pub async fn get(&mut self, path: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(self.url().await.trim_start_matches("http://")).await.unwrap();
        stream.write_all(format!("GET {path} HTTP/1.0\r\n\r\n").as_bytes()).await.unwrap();
        let mut answer = String::new();
        stream.read_to_string(&mut answer).await.unwrap();
        let (head, body) = answer.split_once("\r\n\r\n").unwrap();
        (head.split(' ').nth(1).unwrap().parse().unwrap(), body.to_owned())
    }

    pub fn id(&self) -> u32 {
        self.process.id().unwrap()
    }

    pub fn log(&self) -> String {
        self.log.lock().unwrap().clone()
    }

    /// Waits until the log has these words.
    pub async fn says(&self, words: &str) {
        eventually(async || {
            self.log().contains(words).then_some(()).ok_or(format!("it never said {words:?}"))
        })
        .await;
    }

    /// As `kill -9`.
    pub async fn kill(mut self) {
        self.process.kill().await.unwrap();
    }

    /// Sends SIGTERM, and waits for the end.
    pub async fn stop(self) -> ExitStatus {
        let kill = format!("kill -TERM {}", self.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().await.unwrap().success());
        self.end().await.0
    }

    /// Waits for the server to fail, and returns its log.
    pub async fn refusal(self) -> String {
        let (status, log) = self.end().await;
        assert!(matches!(status.code(), Some(1 | 2)), "{status}: {log}");
        log
    }

    async fn end(mut self) -> (ExitStatus, String) {
        let status = timeout(PATIENCE, self.process.wait()).await.expect("the server goes on").unwrap();
        (&mut self.logging).await.unwrap();
        (status, self.log())
    }
}
