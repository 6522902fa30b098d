//! Answers that never end, never come, or are huge, over real HTTP.

use std::{
    io::{self, Read, Write},
    net::{TcpListener, TcpStream},
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
    thread,
    time::Duration,
};

use lastcall_client::{Connection, Settings};

const OK: &str = "HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n";
const TIMEOUT: Duration = Duration::from_millis(150);

/// Has `answer` write to each connection, and counts them.
fn serve(timeout: Duration, answer: fn(&mut TcpStream) -> io::Result<()>) -> (Connection, Arc<AtomicUsize>) {
    let (listener, requests) = (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::new(AtomicUsize::new(0)));
    let (url, counted) = (format!("http://{}", listener.local_addr().unwrap()), requests.clone());
    thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            counted.fetch_add(1, Ordering::Relaxed);
            thread::spawn(move || {
                let mut request = Vec::new();
                while !request.ends_with(b"}") {
                    let mut byte = [0];
                    stream.read_exact(&mut byte)?;
                    request.extend(byte);
                }
                answer(&mut stream)
            });
        }
    });
    let poll_interval = Duration::from_micros(100);
    let settings = Settings { request_timeout: timeout, poll_interval, ..Default::default() };
    (Connection::with_settings(&url, settings), requests)
}

fn for_ever(stream: &mut TcpStream, head: &str, piece: &[u8], pause: Duration) -> io::Result<()> {
    stream.write_all(head.as_bytes())?;
    loop {
        stream.write_all(piece)?;
        thread::sleep(pause);
    }
}

/// How many requests were made, after the error has been checked.
async fn assert_refused(answer: fn(&mut TcpStream) -> io::Result<()>, reason: &str) -> usize {
    let (connection, requests) = serve(Duration::from_secs(60), answer);
    let error = connection.rent(0).await.unwrap_err();
    let (message, debug) = (error.to_string(), format!("{error:?}"));
    assert!(message.len() < 500 && message.contains(reason), "{message:.500}");
    // With RUST_BACKTRACE set, this form holds a backtrace.
    assert!(debug.len() < 100_000 && !debug.contains(&"x".repeat(301)));
    requests.load(Ordering::Relaxed)
}

#[tokio::test]
async fn an_endless_or_huge_answer_is_refused_and_not_asked_for_again() {
    let endless = |stream: &mut _| for_ever(stream, OK, &[b' '; 1 << 16], Duration::ZERO);
    assert_eq!(assert_refused(endless, "larger than the limit of 64 MiB").await, 1);
    let announced =
        |stream: &mut TcpStream| write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: 100000000\r\n\r\n");
    assert_eq!(assert_refused(announced, "larger than the limit of 64 MiB").await, 1);
    let crumbs = |stream: &mut TcpStream| write!(stream, "{OK}[{}0]", r#"{"":0},"#.repeat(400_000));
    assert_eq!(assert_refused(crumbs, "more values").await, 1);
}

#[tokio::test]
async fn a_nodes_own_words_are_cut_short() {
    let endless =
        |stream: &mut _| for_ever(stream, "HTTP/1.1 403 Forbidden\r\n\r\n", &[b'x'; 1_000], Duration::ZERO);
    assert_refused(endless, "403 Forbidden: xxx").await;
    let error =
        |stream: &mut TcpStream| write!(stream, r#"{OK}{{"error":{{"message":"{}"}}}}"#, "x".repeat(1 << 20));
    assert_refused(error, "xxx").await;
}

#[tokio::test]
async fn a_result_that_is_null_or_of_another_shape_is_called_that() {
    assert_refused(|stream| write!(stream, r#"{OK}{{"result":null}}"#), "empty, or not in the form").await;
    assert_refused(|stream| write!(stream, "{OK}null"), "not JSON-RPC").await;
    let long = |stream: &mut TcpStream| write!(stream, r#"{OK}{{"result":"{}"}}"#, "x".repeat(1 << 20));
    assert_refused(long, "empty, or not in the form").await;
    assert_refused(|stream| write!(stream, r#"{OK}{{"result":{}}}"#, u64::MAX), "a rent of").await;
}

#[tokio::test]
async fn silence_or_a_trickle_brings_a_word_and_then_an_error() {
    static NOTICES: AtomicUsize = AtomicUsize::new(0);
    let silent: fn(&mut _) -> _ = |stream| for_ever(stream, "", b"", Duration::from_secs(3_600));
    let trickle: fn(&mut _) -> _ = |stream| for_ever(stream, OK, b" ", TIMEOUT / 10);
    for answer in [silent, trickle] {
        let connection = serve(TIMEOUT, answer).0.with_wait_notice(|notice| {
            assert!(notice.starts_with("still waiting for the RPC node at 127.0.0.1:"), "{notice}");
            NOTICES.fetch_add(1, Ordering::Relaxed);
        });
        let error = connection.rent(0).await.unwrap_err().to_string();
        assert!(error.ends_with("did not answer in time"), "{error}");
        assert_eq!(connection.rpc().get_transport_stats().request_count, 2);
        assert!(NOTICES.swap(0, Ordering::Relaxed) > 0);
    }
}

#[tokio::test]
async fn a_large_answer_may_take_longer_than_the_time_out() {
    let (connection, _) = serve(Duration::from_secs(1), |stream| {
        stream.write_all(OK.as_bytes())?;
        for _ in 0..60 {
            stream.write_all(&[b' '; 100_000])?;
            thread::sleep(Duration::from_millis(20));
        }
        stream.write_all(br#"{"result":7}"#)
    });
    assert_eq!(connection.rent(0).await.unwrap(), 7);
}
