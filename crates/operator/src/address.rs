//! An address as it is pasted from a chat, an explorer or a spreadsheet.

use solana_sdk::pubkey::Pubkey;

use crate::text;

/// What comes before an address in the app's links and in explorers'. A door's and a pass's links hold secrets.
const PAGES: [&str; 5] = ["/market/", "/entrance/", "/address/", "/account/", "/token/"];

/// The error for a text that is no address. It holds none of the text, which may be a secret in the wrong place.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("not an address, which is 32 to 44 letters and digits with no 0, O, I or l")]
pub struct NotAnAddress;

pub fn parse(pasted: &str) -> Result<Pubkey, NotAnAddress> {
    text::visible(pasted).parse().map_err(|_| NotAnAddress)
}

/// As [`parse`], and also within a sentence's punctuation, before tracking text, or in a link to its page.
pub fn find(pasted: &str) -> Result<Pubkey, NotAnAddress> {
    let text = text::visible(pasted).replace("%2F", "/").replace("%2f", "/");
    let is_mark = |character: char| !character.is_alphanumeric();
    // The app's route comes after the query, which may name a page of its own.
    let in_link = PAGES.iter().filter_map(|page| Some(text.rfind(page)? + page.len())).max();
    let start = in_link.map_or_else(|| text.trim_start_matches(is_mark), |start| &text[start..]);
    let (address, rest) = start.split_at(start.find(is_mark).unwrap_or(start.len()));
    // Anything else may be a second address, or the rest of this one.
    let is_whole = in_link.is_some() || rest.starts_with(['?', '&', '#']) || rest.chars().all(is_mark);
    if is_whole { parse(address) } else { Err(NotAnAddress) }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ADDRESS: &str = "EPjFWdd5AufqSSqeM2qN1xzybapC8G4wEGGkZwyTDt1v";

    #[test]
    fn an_address_is_found_in_its_link_and_before_whatever_a_chat_adds() {
        for pasted in [
            "@.",
            "(@),",
            "«@»。",
            "@&fbclid=Ab1",
            "https://tickets.test/#/market/@&fbclid=Ab1",
            "<https://tickets.test/market/?utm_source=x#/market/@/provide>.",
            "https://tickets.test/#/entrance/@?utm_source=a&utm_medium=b",
            "https://tickets.test/%23%2Fmarket%2F@%29",
            "https://explorer.test/address/@?cluster=devnet",
        ] {
            assert_eq!(find(&pasted.replace('@', ADDRESS)), parse(ADDRESS), "{pasted}");
        }
    }

    #[test]
    fn two_addresses_or_a_link_that_holds_a_secret_are_refused() {
        for pasted in ["@,@", "@ @", "@x", "@.json", "https://t.test/#/door/@", "https://t.test/#/pass/@/@"] {
            assert_eq!(find(&pasted.replace('@', ADDRESS)), Err(NotAnAddress), "{pasted}");
        }
    }
}
