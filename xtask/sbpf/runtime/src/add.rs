//! The VM has no flags, and the back end spends four instructions on turning a carry or a comparison
//! into a number. A branch takes one. Exports that return a flag report overflow.

use crate::{join, split};

#[unsafe(no_mangle)]
fn sbpf_add_128(result: &mut u128, a: &u128, b: &u128) {
    let ((a_low, a_high), (b_low, b_high)) = (split(*a), split(*b));
    let (low, mut high) = (a_low.wrapping_add(b_low), a_high.wrapping_add(b_high));
    if low < b_low {
        high = high.wrapping_add(1);
    }
    *result = join(low, high);
}

#[unsafe(no_mangle)]
fn sbpf_sub_128(result: &mut u128, a: &u128, b: &u128) {
    let ((a_low, a_high), (b_low, b_high)) = (split(*a), split(*b));
    let mut high = a_high.wrapping_sub(b_high);
    if a_low < b_low {
        high = high.wrapping_sub(1);
    }
    *result = join(a_low.wrapping_sub(b_low), high);
}

macro_rules! saturating {
    ($add:ident, $subtract:ident, $kind:ty) => {
        #[unsafe(no_mangle)]
        fn $add(result: &mut $kind, &a: &$kind, &b: &$kind) {
            // Comparing the sum instead would let LLVM restore the intrinsic.
            *result = if a > !b { <$kind>::MAX } else { a.wrapping_add(b) };
        }

        #[unsafe(no_mangle)]
        fn $subtract(result: &mut $kind, &a: &$kind, &b: &$kind) {
            *result = if a < b { 0 } else { a.wrapping_sub(b) };
        }
    };
}

saturating!(sbpf_uadd_sat_64, sbpf_usub_sat_64, u64);
saturating!(sbpf_uadd_sat_128, sbpf_usub_sat_128, u128);

macro_rules! with_overflow {
    ($name:ident, $kind:ty, $operation:ident, |$result:ident, $a:ident, $b:ident| $overflowed:expr) => {
        #[unsafe(no_mangle)]
        fn $name(result: &mut $kind, &$a: &$kind, &$b: &$kind) -> bool {
            let $result = $a.$operation($b);
            *result = $result;
            $overflowed
        }
    };
}

with_overflow!(sbpf_uadd_overflow_64, u64, wrapping_add, |sum, a, b| sum < a);
with_overflow!(sbpf_uadd_overflow_128, u128, wrapping_add, |sum, a, b| sum < a);
with_overflow!(sbpf_sadd_overflow_64, i64, wrapping_add, |sum, a, b| if b < 0 { sum > a } else { sum < a });
with_overflow!(sbpf_ssub_overflow_64, i64, wrapping_sub, |rest, a, b| if b < 0 {
    rest < a
} else {
    rest > a
});
with_overflow!(sbpf_sadd_overflow_128, i128, wrapping_add, |sum, a, b| (sum ^ a) & (sum ^ b) < 0);
with_overflow!(sbpf_ssub_overflow_128, i128, wrapping_sub, |rest, a, b| (rest ^ a) & (a ^ b) < 0);

macro_rules! comparison {
    ($name:ident, $high:ty, $operator:tt) => {
        #[unsafe(no_mangle)]
        fn $name(result: &mut u128, a: &u128, b: &u128) {
            let ((a_low, a_high), (b_low, b_high)) = (split(*a), split(*b));
            let holds = if a_high == b_high { a_low $operator b_low } else { (a_high as $high) $operator b_high as $high };
            *result = holds.into();
        }
    };
}

comparison!(sbpf_ult_128, u64, <);
comparison!(sbpf_ule_128, u64, <=);
comparison!(sbpf_ugt_128, u64, >);
comparison!(sbpf_uge_128, u64, >=);
comparison!(sbpf_slt_128, i64, <);
comparison!(sbpf_sle_128, i64, <=);
comparison!(sbpf_sgt_128, i64, >);
comparison!(sbpf_sge_128, i64, >=);
