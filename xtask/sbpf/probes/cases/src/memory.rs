use std::hint::black_box;

use crate::Case;

const SIZE: usize = 256;

/// Fixed lengths on both sides of each limit for inlining.
macro_rules! cases {
    ($($length:literal)*; $($extra:expr,)*) => { &[$(
        (concat!("copy ", $length), |a, b| copy(a, b, $length)),
        (concat!("move ", $length), |a, b| shift(a, b, $length)),
        (concat!("fill ", $length), |a, b| fill(a, b, $length)),
        (concat!("equal ", $length), |a, b| compare(a, b, $length, |left, right| (left == right).into())),
        (concat!("order ", $length), |a, b| compare(a, b, $length, |left, right| left.cmp(right) as u128)),
    )* $($extra,)*] };
}

pub const CASES: &[Case] = cases! {
    3 15 32 64 65 72 73 128 129;
    ("copy any", |a, b| copy(a, b, a as usize % 130)),
    ("move any", |a, b| shift(a, b, a as usize % 130)),
    ("fill any", |a, b| fill(a, b, a as usize % 130)),
    ("equal any", |a, b| compare(a, b, a as usize % 130, |left, right| (left == right).into())),
    ("order any", |a, b| compare(a, b, a as usize % 130, |left, right| left.cmp(right) as u128)),
};

#[inline(never)]
fn pattern(seed: u128) -> [u8; SIZE] {
    let mut bytes = [0; SIZE];
    for (index, chunk) in (1..).zip(bytes.as_chunks_mut().0) {
        *chunk = (seed as u64 ^ 0x9e37_79b9_7f4a_7c15).wrapping_mul(index).to_le_bytes();
    }
    bytes
}

#[inline(never)]
fn digest(bytes: &[u8; SIZE]) -> u128 {
    bytes
        .as_chunks()
        .0
        .iter()
        .fold(0u64, |sum, word| sum.rotate_left(7).wrapping_add(u64::from_le_bytes(*word)))
        .into()
}

#[inline(always)]
fn copy(a: u128, b: u128, length: usize) -> u128 {
    let (mut bytes, source) = (pattern(a), pattern(!b));
    bytes[a as usize % 16..][..length].copy_from_slice(&source[b as usize % 16..][..length]);
    digest(&bytes)
}

#[inline(always)]
fn shift(a: u128, b: u128, length: usize) -> u128 {
    let (mut bytes, start) = (pattern(a), a as usize % 16);
    bytes.copy_within(start..start + length, b as usize % 16);
    digest(&bytes)
}

#[inline(always)]
fn fill(a: u128, b: u128, length: usize) -> u128 {
    let mut bytes = pattern(a);
    bytes[a as usize % 16..][..length].fill(b as u8);
    digest(&bytes)
}

/// The two sides differ in one byte, which may be just outside the compared range.
#[inline(always)]
fn compare(a: u128, b: u128, length: usize, judge: impl Fn(&[u8], &[u8]) -> u128) -> u128 {
    let (left, mut right) = (pattern(a), pattern(a));
    right[b as usize % (length + 2)] ^= a as u8 | 1;
    judge(&black_box(&left)[1..][..length], &black_box(&right)[1..][..length])
}
