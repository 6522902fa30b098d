//! The VM's memory, and the syscalls that compiled code uses on its own.

use std::error::Error;
use std::ptr::NonNull;

use solana_sbpf::memory_region::MemoryMapping;
use solana_sbpf::program::{BuiltinFunctionDefinition, BuiltinProgram, SBPFVersion};
use solana_sbpf::vm::{Config, ContextObject};

pub type Outcome = Result<u64, Box<dyn Error>>;

pub fn loader(config: Config) -> BuiltinProgram<Memory> {
    let enabled_sbpf_versions = SBPFVersion::V3..=SBPFVersion::V3;
    let mut loader = BuiltinProgram::new_loader(Config { enabled_sbpf_versions, ..config });
    Abort::register(&mut loader, "abort").unwrap();
    Compare::register(&mut loader, "sol_memcmp_").unwrap();
    Move::register(&mut loader, "sol_memcpy_").unwrap();
    Move::register(&mut loader, "sol_memmove_").unwrap();
    Fill::register(&mut loader, "sol_memset_").unwrap();
    loader
}

pub struct Memory {
    pub mapping: MemoryMapping,
    pub remaining: u64,
}

impl Memory {
    fn read(&mut self, start: u64, length: u64) -> Result<Vec<u8>, Box<dyn Error>> {
        (start..start + length).map(|at| Ok(Result::from(self.mapping.load::<u8>(at))? as u8)).collect()
    }

    pub fn write(&mut self, start: u64, bytes: &[u8]) -> Outcome {
        for (at, &byte) in (start..).zip(bytes) {
            Result::from(self.mapping.store(byte, at))?;
        }
        Ok(0)
    }
}

impl ContextObject for Memory {
    fn consume(&mut self, amount: u64) {
        self.remaining = self.remaining.saturating_sub(amount);
    }

    fn get_remaining(&self) -> u64 {
        self.remaining
    }

    fn active_mapping_ptr(&mut self) -> NonNull<MemoryMapping> {
        NonNull::from(&mut self.mapping)
    }
}

macro_rules! syscall {
    ($name:ident, |$memory:pat_param, $a:pat_param, $b:pat_param, $c:pat_param, $d:pat_param| $body:expr) => {
        struct $name;
        impl BuiltinFunctionDefinition<Memory> for $name {
            type Error = Box<dyn Error>;
            fn rust($memory: &mut Memory, $a: u64, $b: u64, $c: u64, $d: u64, _: u64) -> Outcome {
                $body
            }
        }
    };
}

syscall!(Abort, |_, _, _, _, _| Err("aborted".into()));
syscall!(Fill, |memory, start, byte, length, _| memory.write(start, &vec![byte as u8; length as usize]));
syscall!(Move, |memory, to, from, length, _| {
    let bytes = memory.read(from, length)?;
    memory.write(to, &bytes)
});
syscall!(Compare, |memory, left, right, length, result| {
    let order = memory.read(left, length)?.cmp(&memory.read(right, length)?);
    memory.write(result, &(order as i32).to_le_bytes())
});
