use crate::{Case, flagged};

const NONE: u128 = 0xdead;

/// Declares each operation for each integer type, with operands cut to that type.
macro_rules! cases {
    ($($kind:ident)*; $($extra:expr,)*) => { &[$(
        cases!(@ $kind "add" |a, b| flag a.overflowing_add(b)),
        cases!(@ $kind "sub" |a, b| flag a.overflowing_sub(b)),
        cases!(@ $kind "overflowing_mul" |a, b| flag a.overflowing_mul(b)),
        cases!(@ $kind "overflowing_mul by a constant" |a, _b| flag a.overflowing_mul(103)),
        cases!(@ $kind "wrapping_add" |a, b| a.wrapping_add(b)),
        cases!(@ $kind "wrapping_sub" |a, b| a.wrapping_sub(b)),
        cases!(@ $kind "wrapping_mul" |a, b| a.wrapping_mul(b)),
        cases!(@ $kind "wrapping_neg" |a, _b| a.wrapping_neg()),
        cases!(@ $kind "saturating_add" |a, b| a.saturating_add(b)),
        cases!(@ $kind "saturating_sub" |a, b| a.saturating_sub(b)),
        cases!(@ $kind "saturating_mul" |a, b| a.saturating_mul(b)),
        cases!(@ $kind "div" |a, b| a.checked_div(b).map_or(NONE, |value| value as u128)),
        cases!(@ $kind "rem" |a, b| a.checked_rem(b).map_or(NONE, |value| value as u128)),
        cases!(@ $kind "div_euclid" |a, b| a.checked_div_euclid(b).map_or(NONE, |value| value as u128)),
        cases!(@ $kind "div by a constant" |a, _b| a / 100),
        cases!(@ $kind "rem by a constant" |a, _b| a % 7),
        cases!(@ $kind "div by a power of two" |a, _b| a / 16),
        cases!(@ $kind "pow" |a, b| a.checked_pow(b as u32 % 9).map_or(NONE, |value| value as u128)),
        cases!(@ $kind "isqrt" |a, _b| a.max(0).isqrt()),
        cases!(@ $kind "ilog10" |a, _b| a.checked_ilog10().unwrap_or(99)),
        cases!(@ $kind "shl" |a, b| a.wrapping_shl(b as u32)),
        cases!(@ $kind "shr" |a, b| a.wrapping_shr(b as u32)),
        cases!(@ $kind "unbounded_shl" |a, b| a.unbounded_shl(b as u32 % 256)),
        cases!(@ $kind "unbounded_shr" |a, b| a.unbounded_shr(b as u32 % 256)),
        cases!(@ $kind "rotate_left" |a, b| a.rotate_left(b as u32)),
        cases!(@ $kind "rotate_right" |a, b| a.rotate_right(b as u32)),
        cases!(@ $kind "leading_zeros" |a, _b| a.leading_zeros()),
        cases!(@ $kind "trailing_zeros" |a, _b| a.trailing_zeros()),
        cases!(@ $kind "count_ones" |a, _b| a.count_ones()),
        cases!(@ $kind "swap_bytes" |a, _b| a.swap_bytes()),
        cases!(@ $kind "reverse_bits" |a, _b| a.reverse_bits()),
        cases!(@ $kind "abs_diff" |a, b| a.abs_diff(b)),
        cases!(@ $kind "min" |a, b| a.min(b)),
        cases!(@ $kind "max" |a, b| a.max(b)),
        cases!(@ $kind "cmp" |a, b| a.cmp(&b) as i8),
        cases!(@ $kind "eq" |a, b| a == b),
        cases!(@ $kind "ne" |a, b| a != b),
        cases!(@ $kind "lt" |a, b| a < b),
        cases!(@ $kind "le" |a, b| a <= b),
        cases!(@ $kind "gt" |a, b| a > b),
        cases!(@ $kind "ge" |a, b| a >= b),
    )* $($extra,)*] };
    (@ $kind:ident $name:literal |$a:ident, $b:ident| flag $body:expr) => {
        cases!(@ $kind $name |$a, $b| { let (value, overflowed) = $body; flagged((value as u128, overflowed)) })
    };
    (@ $kind:ident $name:literal |$a:ident, $b:ident| $body:expr) => {
        (concat!(stringify!($kind), " ", $name), |$a, $b| {
            let ($a, $b) = ($a as $kind, $b as $kind);
            let result = $body;
            result as u128
        })
    };
}

pub const CASES: &[Case] = cases! {
    u8 i8 u16 i16 u32 i32 u64 i64 u128 i128;
    ("widening mul", |a, b| u128::from(a as u64) * u128::from(b as u64)),
    ("widening mul, high half", |a, b| (u128::from(a as u64) * u128::from(b as u64)) >> 64),
    ("signed widening mul", |a, b| (i128::from(a as i64) * i128::from(b as i64)) as u128),
    ("mul_div", |a, b| u128::from(a as u64) * (a >> 64) / u128::from((b as u64).max(1))),
    ("div by a wide constant", |a, _| a / 1_000_000_000_000_000_000_000),
    ("div by the largest u32", |a, _| a / 0xffff_ffff),
    ("div and rem", |a, b| (a / b.max(1)) ^ (a % b.max(1)).rotate_left(64)),
    ("funnel left", |a, b| { let by = b as u32 % 128; if by == 0 { a } else { a << by | b >> (128 - by) } }),
    ("funnel right", |a, b| { let by = b as u32 % 128; if by == 0 { b } else { a << (128 - by) | b >> by } }),
    ("normalize", |a, _| a.unbounded_shl(a.leading_zeros())),
    ("triangular number", |a, _| (0..a as u64 % 300).fold(0u64, u64::wrapping_add).into()),
    ("rent", |a, b| (a as u64 as f64 * (b as u64 as f64 * 0.25)) as u64 as u128),
    ("any double product", |a, b| (f64::from_bits(a as u64) * f64::from_bits(b as u64)) as u64 as u128),
};
