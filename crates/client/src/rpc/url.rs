/// Turns a cluster's name, as the Solana CLI spells it or `localnet`, into its URL. A URL stays as it is.
pub fn resolve_url(name_or_url: &str) -> Result<String, String> {
    let url = match name_or_url {
        "l" | "localhost" | "localnet" => "http://127.0.0.1:8899",
        "d" | "devnet" => "https://api.devnet.solana.com",
        "t" | "testnet" => "https://api.testnet.solana.com",
        "m" | "mainnet-beta" => "https://api.mainnet-beta.solana.com",
        url if url.starts_with("http://") || url.starts_with("https://") => url,
        _ => {
            return Err(format!(
                "{name_or_url:?} is neither an http(s) URL nor one of localnet, devnet, testnet and mainnet-beta"
            ));
        }
    };
    Ok(url.to_owned())
}
