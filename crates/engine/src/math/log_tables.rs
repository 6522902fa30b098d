//! The constants behind logarithms and powers. The compiler derives them, with 126 bits after the point, so
//! there is no magic number to take on trust.

use super::wide_mul;

const POINT: u32 = 126;
const ONE: u128 = 1 << POINT;

/// For each `1 + i/256`: its reciprocal times 2^31, rounded up, and the logarithm that undoes that, times 2^64.
pub static REDUCTIONS: [(u32, u64); 256] = {
    let mut table = [(1 << 31, 0); 256];
    let mut i = 1;
    while i < 256 {
        let reciprocal = (1u64 << 39).div_ceil(256 + i as u64);
        let doubled = (reciprocal as u128) << (POINT - 30);
        table[i] = (reciprocal as u32, rounded(ONE - log2(doubled), 64));
        i += 1;
    }
    table
};

/// `2^(i/256)`, times 2^63.
pub static POWERS: [u64; 256] = {
    let mut table = [0; 256];
    let mut i = 0;
    while i < 256 {
        table[i] = rounded(exp(LN_2 / 256 * i as u128), 63);
        i += 1;
    }
    table
};

/// `1 / (k ln 2)` for k = 7 down to 1, times 2^63: the alternating series of `log2(1 + x) / x`.
pub const LOG_SERIES: [u64; 7] = {
    let mut series = [0; 7];
    let mut k = 1;
    while k <= 7 {
        series[7 - k] = rounded(reciprocal(LN_2) / k as u128, 63);
        k += 1;
    }
    series
};

/// `(ln 2)^k / k!` for k = 6 down to 1, times 2^64: the series of `(2^x − 1) / x`.
pub const EXP_SERIES: [u64; 6] = {
    let mut series = [0; 6];
    let (mut term, mut k) = (ONE, 1);
    while k <= 6 {
        term = mul(term, LN_2) / k as u128;
        series[6 - k] = rounded(term, 64);
        k += 1;
    }
    series
};

/// The sum of `1 / (k · 2^k)`.
const LN_2: u128 = {
    let (mut sum, mut k) = (0, 1);
    while k < POINT {
        sum += (ONE >> k) / k as u128;
        k += 1;
    }
    sum
};

const fn rounded(value: u128, fraction_bits: u32) -> u64 {
    (value >> (POINT - fraction_bits - 1)).div_ceil(2) as u64
}

const fn mul(a: u128, b: u128) -> u128 {
    let (a_high, b_high) = ((a >> 64) as u64, (b >> 64) as u64);
    let middle = wide_mul(a_high, b as u64) + wide_mul(a as u64, b_high);
    (wide_mul(a_high, b_high) << 2) + (middle >> 62)
}

/// Newton's method, for a value between 1/2 and 1.
const fn reciprocal(value: u128) -> u128 {
    let (mut estimate, mut round) = (ONE, 0);
    while round < 8 {
        estimate = mul(estimate, 2 * ONE - mul(value, estimate));
        round += 1;
    }
    estimate
}

const fn exp(x: u128) -> u128 {
    let (mut sum, mut term, mut k) = (0, ONE, 1);
    while term > 0 {
        sum += term;
        term = mul(term, x) / k;
        k += 1;
    }
    sum
}

/// For a value between 1 and 2. Squaring doubles the logarithm, which yields its next bit.
const fn log2(mut value: u128) -> u128 {
    let (mut log, mut bit) = (0, 1);
    while bit <= 80 {
        value = mul(value, value);
        if value >= 2 * ONE {
            value /= 2;
            log += ONE >> bit;
        }
        bit += 1;
    }
    log
}
