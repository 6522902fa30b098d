//! Exact decimal numbers.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    NotANumber,
    /// "1,000" is a thousand to some and one to others.
    Comma,
    Negative,
    TooPrecise,
    TooLarge,
}

/// `text · 10^decimals`, if that is a whole number.
pub(super) fn parse(text: &str, decimals: u8) -> Result<u64, Flaw> {
    let text = text.trim();
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    if !is_digits(whole) || !is_digits(fraction) || whole.len() + fraction.len() == 0 {
        return Err(if text.contains(',') { Flaw::Comma } else { Flaw::NotANumber });
    }
    if text.starts_with('-') {
        return Err(Flaw::Negative);
    }
    let (fraction, width) = (fraction.trim_end_matches('0'), usize::from(decimals));
    if fraction.len() > width {
        return Err(Flaw::TooPrecise);
    }
    format!("0{whole}{fraction:0<width$}").parse().map_err(|_| Flaw::TooLarge)
}
