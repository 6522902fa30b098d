//! Removes instructions that LLVM's BPF back end leaves in, each of which costs a compute unit.

use crate::instruction::{CALL, CALL_REGISTER, EXIT, Instruction, JUMP, Target, class};

const MOVE_32: u8 = 0xbc;
const MOVE_64: u8 = 0xbf;
const SHIFT_LEFT_64: u8 = 0x67;
const SHIFT_RIGHT_64: u8 = 0x77;

/// The upper four bits of conditional jumps that are each other's opposite: == and !=, > and <=,
/// >= and <, then the signed forms.
const OPPOSITES: [(u8, u8); 5] = [(0x10, 0x50), (0x20, 0xb0), (0x30, 0xa0), (0x60, 0xd0), (0x70, 0xc0)];

/// The upper four bits of 32-bit add, subtract and multiply, which SBPF sign-extends, and of a byte swap.
const MAY_SET_UPPER_HALF: [u8; 4] = [0x00, 0x10, 0x20, 0xd0];

pub fn optimize(code: &mut Vec<Instruction>) {
    loop {
        shorten_jumps(code);
        let is_target = jump_targets(code);
        let Some(removed) = rewrite(code, &is_target) else { return };
        remove(code, &removed);
    }
}

fn jump_target(instruction: &Instruction) -> Option<usize> {
    match instruction.target {
        Some(Target::Instruction(index)) => Some(index),
        _ => None,
    }
}

fn jump_targets(code: &[Instruction]) -> Vec<bool> {
    let mut is_target = vec![false; code.len() + 1];
    for index in code.iter().filter_map(jump_target) {
        is_target[index] = true;
    }
    is_target
}

/// A jump to a jump goes straight to the end of it, and a jump to an exit is an exit.
fn shorten_jumps(code: &mut [Instruction]) {
    for index in 0..code.len() {
        match jump_target(&code[index]).and_then(|target| code.get(target).copied()) {
            Some(next) if next.opcode == JUMP => code[index].target = next.target,
            Some(next) if next.opcode == EXIT && code[index].opcode == JUMP => code[index] = next,
            _ => {}
        }
    }
}

/// Returns which instructions are now needless, or `None` if none is.
fn rewrite(code: &mut [Instruction], is_target: &[bool]) -> Option<Vec<bool>> {
    let mut removed = vec![false; code.len()];
    for index in 0..code.len() {
        // An instruction that no jump reaches always follows the one before it.
        let follows = index > 0 && !is_target[index] && !removed[index - 1];
        if jump_target(&code[index]) == Some(index + 1) {
            removed[index] = true;
        } else if let Some(fused) = follows.then(|| fuse(code[index - 1], code[index], index)).flatten() {
            code[index - 1] = fused;
            removed[index] = true;
        } else if is_zero_extension(&code[index]) {
            removed[index] = upper_half_is_clear(code, is_target, &removed, index);
        }
    }
    removed.contains(&true).then_some(removed)
}

/// One instruction that does the work of two. `second` is at `index`.
fn fuse(first: Instruction, second: Instruction, index: usize) -> Option<Instruction> {
    let same_register = first.destination == second.destination;
    match (first.opcode, second.opcode) {
        // The second cannot be reached.
        (JUMP | EXIT, _) => Some(first),
        (_, JUMP) if jump_target(&first) == Some(index + 1) => {
            Some(Instruction { opcode: opposite(first.opcode)?, target: second.target, ..first })
        }
        (SHIFT_LEFT_64, SHIFT_RIGHT_64)
            if same_register && first.immediate == 32 && second.immediate == 32 =>
        {
            Some(Instruction { opcode: MOVE_32, source: first.destination, immediate: 0, ..first })
        }
        (MOVE_64, MOVE_32) if same_register && is_zero_extension(&second) => {
            Some(Instruction { opcode: MOVE_32, ..first })
        }
        _ => None,
    }
}

fn opposite(opcode: u8) -> Option<u8> {
    let (a, b) = OPPOSITES.into_iter().find(|&(a, b)| opcode & 0xf0 == a || opcode & 0xf0 == b)?;
    Some(opcode ^ a ^ b)
}

fn is_zero_extension(instruction: &Instruction) -> bool {
    instruction.opcode == MOVE_32 && instruction.source == instruction.destination
}

/// Looks back from `index`, as far as control cannot join, for what last wrote its register.
fn upper_half_is_clear(code: &[Instruction], is_target: &[bool], removed: &[bool], index: usize) -> bool {
    for earlier in (0..index).rev().take_while(|&earlier| !is_target[earlier + 1]) {
        let instruction = &code[earlier];
        match instruction.class() {
            _ if removed[earlier] => {}
            _ if matches!(instruction.opcode, CALL | CALL_REGISTER) => return false,
            class::STORE | class::STORE_IMMEDIATE | class::JUMP_32 | class::JUMP_64 => {}
            _ if instruction.destination != code[index].destination => {}
            class::ALU_32 => return !MAY_SET_UPPER_HALF.contains(&(instruction.opcode & 0xf0)),
            class::LOAD => return !instruction.loads_64_bits(),
            _ => return false,
        }
    }
    false
}

/// A jump to a removed instruction lands on the next one that is kept.
fn remove(code: &mut Vec<Instruction>, removed: &[bool]) {
    let mut new_index = vec![0];
    for (index, &is_removed) in removed.iter().enumerate() {
        new_index.push(new_index[index] + usize::from(!is_removed));
    }
    let kept = code.iter().zip(removed).filter(|(_, is_removed)| !**is_removed);
    *code = kept
        .map(|(instruction, _)| match jump_target(instruction) {
            Some(index) => {
                Instruction { target: Some(Target::Instruction(new_index[index])), ..*instruction }
            }
            None => *instruction,
        })
        .collect();
}
