//! An RPC URL often holds a key in its user, password, path or query. Only its host is ever shown.

use std::cmp::Reverse;

use base64::{Engine, prelude::BASE64_STANDARD};
use percent_encoding::percent_decode_str;
use solana_rpc_client_api::client_error::reqwest::Url;

/// Shorter parts, such as the `v2` of a path, would blank out ordinary words.
const SHORTEST_SECRET: usize = 4;

/// Turns a cluster's name, as the Solana CLI spells it or `localnet`, into its URL. A URL is only trimmed.
pub fn resolve_url(name_or_url: &str) -> Result<String, String> {
    const CHOICES: &str = "an http(s) URL nor one of localnet, devnet, testnet and mainnet-beta";
    let url = match name_or_url.trim() {
        "l" | "localhost" | "localnet" => "http://127.0.0.1:8899",
        "d" | "devnet" => "https://api.devnet.solana.com",
        "t" | "testnet" => "https://api.testnet.solana.com",
        "m" | "mainnet-beta" => "https://api.mainnet-beta.solana.com",
        text => match Url::parse(text) {
            Ok(url) if ["http", "https"].contains(&url.scheme()) => text,
            Ok(url) if url.has_host() => {
                return Err(format!("{}://{} is neither {CHOICES}", url.scheme(), host_of(text)));
            }
            // Nothing says which part of it is the host, and which a key.
            _ => return Err(format!("the RPC URL is neither {CHOICES}")),
        },
    };
    Ok(url.to_owned())
}

/// The host, with its port if it has one: all of a URL that is safe to show.
pub fn host_of(url: &str) -> String {
    match Url::parse(url).as_ref().map(|url| (url.host_str(), url.port())) {
        Ok((Some(host), Some(port))) => format!("{host}:{port}"),
        Ok((Some(host), None)) => host.to_owned(),
        _ => "an invalid URL".to_owned(),
    }
}

pub(super) fn is_public(url: &str) -> bool {
    Url::parse(url).is_ok_and(|url| url.host_str().is_some_and(|host| host.ends_with(".solana.com")))
}

/// The parts of a URL that a node might repeat in an error, the longest first.
pub(super) fn secrets_of(url: &str) -> Vec<String> {
    let Ok(url) = Url::parse(url) else { return Vec::new() };
    let decoded = |part: &str| percent_decode_str(part).decode_utf8_lossy().into_owned();
    let (user, password) = (url.username(), url.password().unwrap_or_default());
    let query = url.query().unwrap_or_default();
    let values = query.split('&').map(|pair| pair.split_once('=').map_or(pair, |(_, value)| value));
    let parts = [user, password, url.path(), query].into_iter().chain(url.path().split('/')).chain(values);

    let mut secrets: Vec<String> = parts.flat_map(|part| [part.to_owned(), decoded(part)]).collect();
    secrets.push(BASE64_STANDARD.encode(decoded(&format!("{user}:{password}"))));
    secrets.retain(|secret| secret.len() >= SHORTEST_SECRET);
    secrets.sort_by_key(|secret| Reverse(secret.len()));
    secrets
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_urls_are_trimmed_and_a_scheme_may_be_in_capitals() {
        assert_eq!(resolve_url(" d\n").unwrap(), "https://api.devnet.solana.com");
        assert_eq!(resolve_url("HTTPS://node.test/Key ").unwrap(), "HTTPS://node.test/Key");
    }

    #[test]
    fn a_refused_url_is_shown_by_its_host_at_most() {
        let refusal = resolve_url("ws://me:SECRET@node.test:8900/SECRET?api-key=SECRET").unwrap_err();
        assert!(refusal.starts_with("ws://node.test:8900 is neither"), "{refusal}");
        for typed in ["node.test/?api-key=SECRET", "SECRET:SECRET@node.test", "http://[SECRET", "SECRET"] {
            assert!(resolve_url(typed).unwrap_err().starts_with("the RPC URL is neither"));
        }
    }

    #[test]
    fn only_solanas_own_hosts_count_as_public() {
        assert!(is_public("https://API.devnet.solana.com/"));
        assert!(!is_public("https://notsolana.com") && !is_public("https://node.test/api.solana.com"));
    }
}
