use std::fmt;

/// Atoms, displayed in whole units: exactly, and without trailing zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimal {
    pub(crate) atoms: u128,
    pub(crate) decimals: usize,
}

impl Decimal {
    pub fn new(atoms: impl Into<u128>, decimals: impl Into<usize>) -> Self {
        Self { atoms: atoms.into(), decimals: decimals.into() }
    }

    /// Atoms that may be negative, as text.
    pub fn signed(atoms: i128, decimals: impl Into<usize>) -> String {
        format!("{}{}", if atoms < 0 { "-" } else { "" }, Self::new(atoms.unsigned_abs(), decimals))
    }

    pub fn sol(lamports: u64) -> Self {
        Self::new(lamports, 9u8)
    }

    pub fn of_billionths(billionths: u64) -> Self {
        Self::new(billionths, 9u8)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let digits = format!("{:0>width$}", self.atoms, width = self.decimals + 1);
        let (whole, fraction) = digits.split_at(digits.len() - self.decimals);
        match fraction.trim_end_matches('0') {
            "" => formatter.write_str(whole),
            fraction => write!(formatter, "{whole}.{fraction}"),
        }
    }
}
