//! The VM multiplies 64 bits by 64 and keeps the low half. Exports that return a flag report overflow.

use crate::{join, split};

#[inline(always)]
fn high_half_of_product(a: u64, b: u64) -> u64 {
    const LOW: u64 = u32::MAX as u64;
    let (a_low, a_high, b_low, b_high) = (a & LOW, a >> 32, b & LOW, b >> 32);
    let first = a_high * b_low + ((a_low * b_low) >> 32);
    let second = a_low * b_high + (first & LOW);
    a_high * b_high + (first >> 32) + (second >> 32)
}

/// Division costs one compute unit. With `!=` in place of `<`, LLVM would restore the intrinsic.
#[inline(always)]
fn overflowing_product(a: u64, b: u64) -> (u64, bool) {
    let product = a.wrapping_mul(b);
    (product, b != 0 && product / b < a)
}

/// The cross terms fold away when the operands are widened `u64`s.
#[unsafe(no_mangle)]
fn sbpf_mul_128(result: &mut u128, a: &u128, b: &u128) {
    let ((a_low, a_high), (b_low, b_high)) = (split(*a), split(*b));
    let cross = a_low.wrapping_mul(b_high).wrapping_add(a_high.wrapping_mul(b_low));
    *result = join(a_low.wrapping_mul(b_low), high_half_of_product(a_low, b_low).wrapping_add(cross));
}

#[unsafe(no_mangle)]
fn sbpf_umul_overflow_64(result: &mut u64, a: &u64, b: &u64) -> bool {
    let (product, overflowed) = overflowing_product(*a, *b);
    *result = product;
    overflowed
}

#[unsafe(no_mangle)]
fn sbpf_umul_overflow_128(result: &mut u128, a: &u128, b: &u128) -> bool {
    let ((a_low, a_high), (b_low, b_high)) = (split(*a), split(*b));
    let (left, left_overflowed) = overflowing_product(b_low, a_high);
    let (right, right_overflowed) = overflowing_product(a_low, b_high);
    let (high, carried) = high_half_of_product(a_low, b_low).overflowing_add(left.wrapping_add(right));
    *result = join(a_low.wrapping_mul(b_low), high);
    (a_high != 0 && b_high != 0) || left_overflowed || right_overflowed || carried
}

#[unsafe(no_mangle)]
fn sbpf_smul_overflow_64(result: &mut i64, a: &i64, b: &i64) -> bool {
    let (magnitude, overflowed) = overflowing_product(a.unsigned_abs(), b.unsigned_abs());
    *result = a.wrapping_mul(*b);
    overflowed || magnitude > i64::MAX as u64 + u64::from(a ^ b < 0)
}

#[unsafe(no_mangle)]
fn sbpf_smul_overflow_128(result: &mut i128, a: &i128, b: &i128) -> bool {
    let (magnitude, overflowed) = a.unsigned_abs().overflowing_mul(b.unsigned_abs());
    if a ^ b < 0 {
        *result = magnitude.wrapping_neg() as i128;
        overflowed || magnitude > i128::MIN.unsigned_abs()
    } else {
        *result = magnitude as i128;
        overflowed || *result < 0
    }
}
