//! Agave's VM, running a probe.

mod memory;

use std::sync::Arc;

use memory::Memory;
use solana_sbpf::aligned_memory::AlignedMemory;
use solana_sbpf::ebpf::{HOST_ALIGN, MM_INPUT_START, MM_STACK_START};
use solana_sbpf::elf::Executable;
use solana_sbpf::memory_region::{MemoryMapping, MemoryRegion};
use solana_sbpf::program::SBPFVersion;
use solana_sbpf::verifier::RequisiteVerifier;
use solana_sbpf::vm::{CallFrame, Config, EbpfVm, ExecutionMode};

const MAX_INSTRUCTIONS: u64 = 100_000;

pub struct Vm {
    program: Executable<Memory>,
    stack: AlignedMemory<HOST_ALIGN>,
    frames: Vec<CallFrame>,
}

impl Vm {
    pub fn load(elf: &[u8]) -> Self {
        let config = Config::default();
        let stack = AlignedMemory::zero_filled(config.stack_size());
        let frames = vec![CallFrame::default(); config.max_call_depth];
        let program = Executable::from_elf(elf, Arc::new(memory::loader(config))).unwrap();
        program.verify::<RequisiteVerifier>().unwrap();
        Self { program, stack, frames }
    }

    /// Returns the first word of `input` as the program left it, and the instructions executed.
    pub fn run(&mut self, input: [u128; 4]) -> Result<(u128, u64), String> {
        let mut input = AlignedMemory::<HOST_ALIGN>::from_slice(&input.map(u128::to_le_bytes).concat());
        let stack_length = self.stack.len();
        let regions = vec![
            self.program.get_ro_region(),
            MemoryRegion::new(&mut self.stack, MM_STACK_START),
            MemoryRegion::new(&mut input, MM_INPUT_START),
        ];
        // SAFETY: the regions' memory outlives the mapping.
        let mapping = unsafe { MemoryMapping::new(regions, self.program.get_config(), SBPFVersion::V3) };
        let mut memory = Memory { mapping: mapping.unwrap(), remaining: MAX_INSTRUCTIONS };
        let mut vm =
            EbpfVm::new(self.program.get_loader().clone(), SBPFVersion::V3, &mut memory, stack_length);
        vm.registers[1] = MM_INPUT_START;
        let (count, result) =
            vm.execute_program(&self.program, &mut ExecutionMode::Interpreted, &mut self.frames);
        Result::from(result).map_err(|error| error.to_string())?;
        Ok((u128::from_le_bytes(*input.as_slice().first_chunk().unwrap()), count))
    }
}
