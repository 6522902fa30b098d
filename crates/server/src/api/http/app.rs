//! Serves the built web app.

use std::path::Path;

use anyhow::ensure;
use axum::{
    extract::Request,
    http::{StatusCode, Uri, header},
    response::{IntoResponse, Response},
};
use percent_encoding::percent_decode_str;
use tower_http::services::ServeDir;

use crate::api::refusal::{Refusal, Result};

/// No other site may frame the app, where it could cover a button that signs. Scripts and connections are not limited:
/// wallets inject the one, and the app's build chooses the other.
const POLICY: &str = "frame-ancestors 'none'; object-src 'none'; base-uri 'self'";

#[derive(Clone)]
pub struct App(ServeDir);

impl App {
    pub fn open(folder: &Path) -> anyhow::Result<Self> {
        ensure!(
            folder.join("index.html").is_file(),
            "--app {} has no index.html: name the folder of a built app, such as app/dist",
            folder.display()
        );
        Ok(Self(ServeDir::new(folder).append_index_html_on_directories(false)))
    }

    pub async fn serve(mut self, mut request: Request) -> Result<Response> {
        let path = percent_decode_str(request.uri().path()).decode_utf8_lossy().into_owned();
        // `ServeDir` keeps within its folder, but would serve a `.env` or a `.git` that was left there.
        if path.contains("/.") {
            return Err(Refusal::NoRoute);
        }
        if path == "/" {
            *request.uri_mut() = Uri::from_static("/index.html");
        }
        // It fails on a name that no file can have.
        let response = self.0.try_call(request).await.map_err(|_| Refusal::NoRoute)?;
        if response.status() == StatusCode::NOT_FOUND {
            return Err(Refusal::NoRoute);
        }
        // An asset's name has a hash of its content.
        let is_fixed = path.starts_with("/assets/");
        let headers = [
            (
                header::CACHE_CONTROL,
                if is_fixed { "public, max-age=31536000, immutable" } else { "no-cache" },
            ),
            (header::CONTENT_SECURITY_POLICY, POLICY),
            (header::REFERRER_POLICY, "no-referrer"),
        ];
        Ok((headers, response).into_response())
    }
}
