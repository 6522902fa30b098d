//! Accepts connections, and drops those that stall. `axum::serve` sets no limit on either.

use std::{
    io,
    pin::Pin,
    sync::Arc,
    task::{Context, Poll, ready},
    time::Duration,
};

use axum::{Router, http::Request};
use hyper::{
    server::conn::http1,
    service::{Service, service_fn},
};
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    service::TowerToHyperService,
};
use tokio::{
    io::{AsyncRead, AsyncWrite, ReadBuf},
    net::{TcpListener, TcpStream},
    task::JoinSet,
    time::{Sleep, sleep},
};

use crate::api::callers::{Caller, Room};

/// How long a caller may take over its request's head, leave its connection idle, or take none of an answer.
const PATIENCE: Duration = Duration::from_secs(15);
const MAX_HEAD_BYTES: usize = 32 << 10;
const AFTER_AN_ERROR: Duration = Duration::from_millis(100);

/// Serves until it is dropped, which closes every connection. Each request gets its peer as a [`Caller`].
pub async fn accept(listener: TcpListener, router: Router, room: Arc<Room>, is_behind_proxy: bool) {
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(PATIENCE).max_buf_size(MAX_HEAD_BYTES);
    let mut connections = JoinSet::new();
    loop {
        let (stream, peer) = match listener.accept().await {
            Ok((stream, peer)) => (stream, Caller::at(peer.ip())),
            // The usual cause is the limit on open files, which passes as connections close.
            Err(error) => {
                tracing::warn!("cannot accept a connection: {error}");
                sleep(AFTER_AN_ERROR).await;
                continue;
            }
        };
        while connections.try_join_next().is_some() {}
        let Some(place) = room.enter((!is_behind_proxy).then_some(peer)) else { continue };
        stream.set_nodelay(true).ok();
        let router = TowerToHyperService::new(router.clone());
        let service = service_fn(move |mut request: Request<_>| {
            request.extensions_mut().insert(peer);
            router.call(request)
        });
        let connection = http.serve_connection(TokioIo::new(Impatient { stream, deadline: None }), service);
        connections.spawn(async move {
            connection.await.ok();
            drop(place);
        });
    }
}

/// A connection on which a write fails if the caller reads nothing for [`PATIENCE`].
struct Impatient {
    stream: TcpStream,
    deadline: Option<Pin<Box<Sleep>>>,
}

impl AsyncRead for Impatient {
    fn poll_read(mut self: Pin<&mut Self>, cx: &mut Context, buffer: &mut ReadBuf) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_read(cx, buffer)
    }
}

impl AsyncWrite for Impatient {
    fn poll_write(mut self: Pin<&mut Self>, cx: &mut Context, bytes: &[u8]) -> Poll<io::Result<usize>> {
        if let Poll::Ready(written) = Pin::new(&mut self.stream).poll_write(cx, bytes) {
            self.deadline = None;
            return Poll::Ready(written);
        }
        ready!(self.deadline.get_or_insert_with(|| Box::pin(sleep(PATIENCE))).as_mut().poll(cx));
        Poll::Ready(Err(io::ErrorKind::TimedOut.into()))
    }

    fn poll_flush(mut self: Pin<&mut Self>, cx: &mut Context) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(cx)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, cx: &mut Context) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(cx)
    }
}
