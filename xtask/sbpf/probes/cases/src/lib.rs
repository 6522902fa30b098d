//! Functions that the tests run both natively and in the VM. None panics, whatever its operands.

mod arithmetic;
mod calls;
mod memory;

pub type Case = (&'static str, fn(u128, u128) -> u128);

pub const GROUPS: [&[Case]; 3] = [arithmetic::CASES, calls::CASES, memory::CASES];

/// `memory` holds the group, the case and two operands. The result replaces the group.
#[unsafe(no_mangle)]
extern "C" fn entrypoint(memory: &mut [u128; 4]) -> u64 {
    let [group, case, a, b] = *memory;
    memory[0] = GROUPS[group as usize][case as usize].1(a, b);
    0
}

/// Folds an overflow flag into its value.
fn flagged((value, overflowed): (u128, bool)) -> u128 {
    if overflowed { !value } else { value }
}
