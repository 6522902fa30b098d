//! Shifts by a variable amount, and counting zeros. A plain shift's amount is always below 128.

use crate::{join, split};

#[unsafe(no_mangle)]
fn sbpf_shl_128(result: &mut u128, value: &u128, amount: &u128) {
    let ((low, high), amount) = (split(*value), *amount as u64);
    *result = match amount {
        0 => *value,
        1..64 => join(low << amount, high << amount | low >> (64 - amount)),
        _ => join(0, low << (amount - 64)),
    };
}

#[unsafe(no_mangle)]
fn sbpf_lshr_128(result: &mut u128, value: &u128, amount: &u128) {
    let ((low, high), amount) = (split(*value), *amount as u64);
    *result = match amount {
        0 => *value,
        1..64 => join(low >> amount | high << (64 - amount), high >> amount),
        _ => join(high >> (amount - 64), 0),
    };
}

#[unsafe(no_mangle)]
fn sbpf_ashr_128(result: &mut u128, value: &u128, amount: &u128) {
    let ((low, high), amount) = (split(*value), *amount as u64);
    let signed = high as i64;
    *result = match amount {
        0 => *value,
        1..64 => join(low >> amount | high << (64 - amount), (signed >> amount) as u64),
        _ => join((signed >> (amount - 64)) as u64, (signed >> 63) as u64),
    };
}

/// Adding the two parts, where `|` would do, keeps LLVM from restoring the funnel shift.
#[unsafe(no_mangle)]
fn sbpf_fshl_128(result: &mut u128, high: &u128, low: &u128, amount: &u128) {
    let amount = *amount as u64 % 128;
    *result = (high << amount).wrapping_add(low >> 1 >> (127 - amount));
}

#[unsafe(no_mangle)]
fn sbpf_fshr_128(result: &mut u128, high: &u128, low: &u128, amount: &u128) {
    let amount = *amount as u64 % 128;
    *result = (high << 1 << (127 - amount)).wrapping_add(low >> amount);
}

static LEADING_ZEROS_OF_BYTE: [u8; 256] = {
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = (byte as u8).leading_zeros() as u8;
        byte += 1;
    }
    table
};

#[inline(always)]
fn leading_zeros(value: u64) -> u64 {
    let (mut value, mut zeros) = if value >> 32 == 0 { (value, 56) } else { (value >> 32, 24) };
    if value > 0xffff {
        (value, zeros) = (value >> 16, zeros - 16);
    }
    if value > 0xff {
        (value, zeros) = (value >> 8, zeros - 8);
    }
    // SAFETY: each step above halved the width of `value`, from 64 bits to 8.
    zeros + u64::from(unsafe { *LEADING_ZEROS_OF_BYTE.get_unchecked(value as usize) })
}

#[unsafe(no_mangle)]
fn sbpf_ctlz_64(result: &mut u64, value: &u64) {
    *result = leading_zeros(*value);
}

#[unsafe(no_mangle)]
fn sbpf_ctlz_128(result: &mut u128, value: &u128) {
    let (low, high) = split(*value);
    let (word, skipped) = if high == 0 { (low, 64) } else { (high, 0) };
    *result = u128::from(skipped + leading_zeros(word));
}
