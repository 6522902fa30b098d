//! What a provider's gateway answers, over real HTTP.

use std::{
    net::TcpListener,
    sync::{Arc, Mutex},
    thread,
    time::{Duration, Instant, SystemTime},
};

use lastcall_client::{Connection, Error, Settings};
use tiny_http::{Header, Response, Server};

const WITH_SECRETS: &str = "http://SECRET-user:SECRET%2Fword@HOST/v2/SECRET-path?api-key=SECRET-key";

struct Gateway {
    host: String,
    arrivals: Arc<Mutex<Vec<Instant>>>,
}

impl Gateway {
    /// Gives this answer to the first `times` requests, and a number to the rest.
    fn refusing(times: usize, status: u16, retry_after: Option<String>, body: &'static str) -> Self {
        let server = Server::http("127.0.0.1:0").unwrap();
        let gateway = Self { host: server.server_addr().to_string(), arrivals: Arc::default() };
        let arrivals = gateway.arrivals.clone();
        thread::spawn(move || {
            for (index, request) in server.incoming_requests().enumerate() {
                arrivals.lock().unwrap().push(Instant::now());
                let mut response = Response::from_string(r#"{"result":7}"#);
                if index < times {
                    response = Response::from_string(body).with_status_code(status);
                    retry_after.iter().for_each(|wait| {
                        response.add_header(Header::from_bytes("Retry-After", &wait[..]).unwrap())
                    });
                }
                request.respond(response).unwrap();
            }
        });
        gateway
    }

    fn connect(&self) -> Connection {
        connect(&WITH_SECRETS.replace("HOST", &self.host))
    }

    async fn error(&self) -> String {
        without_secrets(self.connect().rent(0).await.unwrap_err()).replace(&self.host, "HOST")
    }
}

fn connect(url: &str) -> Connection {
    Connection::with_settings(
        url,
        Settings { poll_interval: Duration::from_micros(100), ..Default::default() },
    )
}

#[track_caller]
fn without_secrets(error: Error) -> String {
    let Error::Rpc(inner) = &error else { panic!("{error:?}") };
    let every_form = format!("{error} {error:?} {inner}");
    assert!(!every_form.contains("SECRET"), "{every_form}");
    error.to_string()
}

#[tokio::test]
async fn every_clone_waits_as_long_as_one_was_told() {
    let in_two_seconds = httpdate::fmt_http_date(SystemTime::now() + Duration::from_secs(3));
    for retry_after in [in_two_seconds, "1".to_owned()] {
        let is_date = retry_after.len() > 1;
        let (started, gateway) = (Instant::now(), Gateway::refusing(1, 429, Some(retry_after), ""));
        let connection = gateway.connect();
        let latecomer = async {
            while connection.rpc().get_transport_stats().request_count == 0 {
                tokio::task::yield_now().await;
            }
            connection.clone().rpc().get_slot().await
        };
        let (first, second) = tokio::join!(connection.rent(0), latecomer);
        assert_eq!((first.unwrap(), second.unwrap()), (7, 7));
        let arrivals = gateway.arrivals.lock().unwrap();
        assert_eq!(arrivals.len(), 3);
        assert!(arrivals[1] >= if is_date { started } else { arrivals[0] } + Duration::from_secs(1));
    }
}

#[tokio::test]
async fn a_limit_without_a_usable_wait_is_waited_out_but_not_for_ever() {
    for retry_after in [None, Some("soon"), Some("-1"), Some("0"), Some("Thu, 01 Jan 1970 00:00:00 GMT")] {
        let gateway = Gateway::refusing(3, 429, retry_after.map(str::to_owned), "");
        assert_eq!(gateway.connect().rent(0).await.unwrap(), 7);
    }
    let error = Gateway::refusing(usize::MAX, 429, None, "").error().await;
    assert_eq!(error, "the RPC node at http://HOST answered 429 Too Many Requests");
}

#[tokio::test]
async fn an_absurd_wait_is_an_error_at_once() {
    let gateway = Gateway::refusing(1, 429, Some("86400".into()), "Monthly quota used");
    let error = gateway.error().await;
    assert!(error.ends_with("Requests: Monthly quota used (it asks for a wait of 86400 s)"), "{error}");
}

#[tokio::test]
async fn a_providers_reason_is_shown_without_secrets_or_control_codes() {
    for (status, body, ending) in [
        (
            403,
            r#"{"error":{"code":-32052,"message":"Upgrade your plan"}}"#,
            "403 Forbidden: Upgrade your plan",
        ),
        (402, r#"{"error":"No credits"}"#, "402 Payment Required: No credits"),
        (401, r#"{"message":"SECRET-key isn't valid"}"#, "401 Unauthorized: *** isn't valid"),
        (401, "SECRET-user:SECRET/word\n", "401 Unauthorized: ***:***"),
        (404, "Cannot POST /v2/SECRET-path?api-key=SECRET-key", "404 Not Found: Cannot POST ***?***"),
        (400, "a\x1b[2J\r\n\u{202e}b", r"400 Bad Request: a\u{1b}[2J\r\n\u{202e}b"),
        (502, "<html>SECRET-key</html>", "http://HOST answered 502 Bad Gateway"),
        (200, r#"{"error":{"code":-32401,"message":"\u001bbad key SECRET-key"}}"#, r"\u{1b}bad key ***"),
        (200, "SECRET-key", "did not answer in JSON"),
        (200, r#""SECRET-key""#, "the answer is not JSON-RPC"),
    ] {
        let error = Gateway::refusing(usize::MAX, status, None, body).error().await;
        assert!(error.ends_with(ending), "{error}");
    }
}

#[tokio::test]
async fn an_error_names_the_node_but_not_its_api_key() {
    let host = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().to_string();
    let error = connect(&WITH_SECRETS.replace("HOST", &host)).clock().await.unwrap_err();
    assert_eq!(without_secrets(error), format!("cannot connect to the RPC node at http://{host}"));
    for url in [WITH_SECRETS.replace("HOST", &host).replace("http", "ws"), WITH_SECRETS.replace("HOST", "[")]
    {
        let error = without_secrets(connect(&url).clock().await.unwrap_err());
        assert_eq!(error, "the RPC URL is not a valid http or https URL");
    }
}
