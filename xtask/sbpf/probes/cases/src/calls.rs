use std::hint::black_box;

use crate::Case;

type Nine = fn(u8, i16, u128, u32, u128, bool, &u128, i8, u64) -> u128;

pub const CASES: &[Case] = &[
    ("nine arguments", |a, b| {
        nine(a as u8, b as i16, a, (a >> 8) as u32, b, a & 1 == 1, &b, a as i8, b as u64)
    }),
    ("nine arguments through a pointer", |a, b| black_box::<Nine>(nine)(1, -2, a, 3, b, true, &a, -4, 5)),
    ("a wide argument across the last register", |a, b| straddle(a as u64, b as u64, (a >> 64) as u64, b, a)),
    ("a pair returned", |a, b| {
        let (low, high) = pair(a as u64, b as u64, (a >> 64) as u64, (b >> 64) as u64, (a >> 32) as u64);
        u128::from(high) << 64 | u128::from(low)
    }),
    ("an option returned", |a, b| difference(a as u64, b as u64).map_or(u128::MAX, u128::from)),
    ("a struct returned", |a, b| spread(a, b).into_iter().fold(0, mix)),
    ("recursion", |a, b| descend(a as u8 % 20, a, b, a ^ b)),
    ("a trait object", |a, b| {
        let mixers: [&dyn Mixer; 2] = [&7u64, &9u128];
        black_box(mixers)[a as usize % 2].apply(a, b, a ^ b)
    }),
    ("the first constant is not null", |_, _| black_box(Some(&crate::GROUPS)).is_some().into()),
];

fn mix(state: u128, value: u128) -> u128 {
    state.rotate_left(13).wrapping_add(value)
}

#[inline(never)]
#[expect(clippy::too_many_arguments, reason = "that is what is tested")]
fn nine(a: u8, b: i16, c: u128, d: u32, e: u128, f: bool, g: &u128, h: i8, i: u64) -> u128 {
    [a.into(), b as u128, c, d.into(), e, f.into(), *g, h as u128, i.into()].into_iter().fold(0, mix)
}

#[inline(never)]
fn straddle(a: u64, b: u64, c: u64, d: u128, e: u128) -> u128 {
    [a.into(), b.into(), c.into(), d, e].into_iter().fold(0, mix)
}

#[inline(never)]
fn pair(a: u64, b: u64, c: u64, d: u64, e: u64) -> (u64, u64) {
    (a.wrapping_sub(b) ^ e, c.wrapping_sub(d))
}

#[inline(never)]
fn difference(a: u64, b: u64) -> Option<u64> {
    a.checked_sub(b)
}

#[inline(never)]
fn spread(a: u128, b: u128) -> [u128; 4] {
    [a, b, !a, a.wrapping_sub(b)]
}

#[inline(never)]
fn descend(depth: u8, a: u128, b: u128, c: u128) -> u128 {
    if depth == 0 { a } else { mix(descend(depth - 1, b, c, mix(a, b)), c) }
}

trait Mixer {
    fn apply(&self, a: u128, b: u128, c: u128) -> u128;
}

impl Mixer for u64 {
    fn apply(&self, a: u128, b: u128, c: u128) -> u128 {
        [a, b, c].into_iter().fold((*self).into(), mix)
    }
}

impl Mixer for u128 {
    fn apply(&self, a: u128, b: u128, c: u128) -> u128 {
        [c, b, a].into_iter().fold(*self, mix)
    }
}
