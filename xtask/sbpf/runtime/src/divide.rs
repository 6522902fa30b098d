//! The VM divides unsigned 64-bit numbers only. Callers have already ruled out a zero divisor.

use crate::{join, split};

unsafe extern "Rust" {
    safe fn __udivti3(dividend: u128, divisor: u128) -> u128;
    safe fn __umodti3(dividend: u128, divisor: u128) -> u128;
}

#[inline(never)]
fn wide_quotient(dividend: u128, divisor: u128) -> u128 {
    __udivti3(dividend, divisor)
}

#[inline(never)]
fn wide_remainder(dividend: u128, divisor: u128) -> u128 {
    __umodti3(dividend, divisor)
}

#[unsafe(no_mangle)]
fn sbpf_udiv_128(result: &mut u128, a: &u128, b: &u128) {
    *result = match (split(*a), split(*b)) {
        ((a, 0), (b, 0)) => join(a / b, 0),
        _ => wide_quotient(*a, *b),
    };
}

#[unsafe(no_mangle)]
fn sbpf_urem_128(result: &mut u128, a: &u128, b: &u128) {
    *result = match (split(*a), split(*b)) {
        ((a, 0), (b, 0)) => join(a % b, 0),
        _ => wide_remainder(*a, *b),
    };
}

#[unsafe(no_mangle)]
fn sbpf_sdiv_64(result: &mut i64, a: &i64, b: &i64) {
    let magnitude = (a.unsigned_abs() / b.unsigned_abs()) as i64;
    *result = if a ^ b < 0 { magnitude.wrapping_neg() } else { magnitude };
}

#[unsafe(no_mangle)]
fn sbpf_srem_64(result: &mut i64, a: &i64, b: &i64) {
    let magnitude = (a.unsigned_abs() % b.unsigned_abs()) as i64;
    *result = if *a < 0 { magnitude.wrapping_neg() } else { magnitude };
}

#[unsafe(no_mangle)]
fn sbpf_sdiv_128(result: &mut i128, a: &i128, b: &i128) {
    let magnitude = (a.unsigned_abs() / b.unsigned_abs()) as i128;
    *result = if a ^ b < 0 { magnitude.wrapping_neg() } else { magnitude };
}

#[unsafe(no_mangle)]
fn sbpf_srem_128(result: &mut i128, a: &i128, b: &i128) {
    let magnitude = (a.unsigned_abs() % b.unsigned_abs()) as i128;
    *result = if *a < 0 { magnitude.wrapping_neg() } else { magnitude };
}
