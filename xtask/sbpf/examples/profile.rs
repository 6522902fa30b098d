//! Counts the VM instructions that each function of the program runs, on inputs from `./run bench --inputs`.
//!
//! Logging and calls to other programs do nothing here, so what the runtime charges for them is not counted.

#[macro_use]
#[path = "../tests/vm/memory.rs"]
mod memory;

use std::cmp::Reverse;
use std::error::Error;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};
use std::{env, fs};

use anyhow::{Context, Result, anyhow, ensure};
use memory::{Memory, Outcome};
use solana_sbpf::aligned_memory::AlignedMemory;
use solana_sbpf::ebpf::{HOST_ALIGN, MM_HEAP_START, MM_INPUT_START, MM_STACK_START};
use solana_sbpf::elf::Executable;
use solana_sbpf::memory_region::{MemoryMapping, MemoryRegion};
use solana_sbpf::program::{BuiltinFunctionDefinition, SBPFVersion};
use solana_sbpf::vm::{CallFrame, Config, EbpfVm, ExecutionMode};

const HEAP_BYTES: usize = 32 * 1024;
const MAX_INSTRUCTIONS: u64 = 1_400_000;
const PROGRAM_COUNTER: usize = 11;
const UNIX_TIME_OFFSET: u64 = 32;
const RENT_PER_BYTE: u64 = 6_960;

static NOW: AtomicI64 = AtomicI64::new(0);

syscall!(Ignore, |_, _, _, _, _| Ok(0));
syscall!(Clock, |memory, at, _, _, _| memory
    .write(at + UNIX_TIME_OFFSET, &NOW.load(Ordering::Relaxed).to_le_bytes()));
syscall!(Rent, |memory, at, _, _, _| memory
    .write(at, &[RENT_PER_BYTE.to_le_bytes(), 1f64.to_le_bytes()].concat()));

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let (folder, inputs) = arguments.split_first().context("usage: profile PROGRAM_FOLDER INPUT...")?;
    let program = load(&fs::read(Path::new(folder).join("lastcall.so"))?)?;
    let map = fs::read_to_string(Path::new(folder).join("lastcall.map"))?;
    let functions: Vec<(u64, &str)> = map.lines().filter_map(start_and_name).collect();

    let mut counts: Vec<(u64, &str)> = functions.iter().map(|&(_, name)| (0, name)).collect();
    for input in inputs {
        for counter in trace(&program, &fs::read(input).with_context(|| format!("reading {input}"))?)? {
            counts[functions.partition_point(|&(start, _)| start <= counter) - 1].0 += 1;
        }
    }
    counts.retain(|&(count, _)| count > 0);
    counts.sort_by_key(|&(count, _)| Reverse(count));
    for (count, name) in &counts {
        println!("{count:>9} {name}");
    }
    println!("{:>9} in all", counts.iter().map(|(count, _)| count).sum::<u64>());
    Ok(())
}

fn start_and_name(line: &str) -> Option<(u64, &str)> {
    let mut fields = line.splitn(3, ' ');
    Some((fields.next()?.parse().ok()?, fields.nth(1)?))
}

fn load(elf: &[u8]) -> Result<Executable<Memory>> {
    let mut loader = memory::loader(Config { enable_register_tracing: true, ..Config::default() });
    for name in ["sol_log_", "sol_log_data", "sol_set_return_data", "sol_invoke_signed_c"] {
        Ignore::register(&mut loader, name)?;
    }
    Clock::register(&mut loader, "sol_get_clock_sysvar")?;
    Rent::register(&mut loader, "sol_get_rent_sysvar")?;
    Executable::from_elf(elf, Arc::new(loader)).map_err(|error| anyhow!("{error}"))
}

/// The program counter of every instruction that runs.
fn trace(program: &Executable<Memory>, file: &[u8]) -> Result<Vec<u64>> {
    let (now, input) = file.split_first_chunk().context("the input is empty")?;
    NOW.store(i64::from_le_bytes(*now), Ordering::Relaxed);
    let config = program.get_config();
    let mut input = AlignedMemory::<HOST_ALIGN>::from_slice(input);
    let mut stack = AlignedMemory::<HOST_ALIGN>::zero_filled(config.stack_size());
    let mut heap = AlignedMemory::<HOST_ALIGN>::zero_filled(HEAP_BYTES);
    let regions = vec![
        program.get_ro_region(),
        MemoryRegion::new(&mut stack, MM_STACK_START),
        MemoryRegion::new(&mut heap, MM_HEAP_START),
        MemoryRegion::new(&mut input, MM_INPUT_START),
    ];
    // SAFETY: the regions' memory outlives the mapping.
    let mapping = unsafe { MemoryMapping::new(regions, config, SBPFVersion::V3) }
        .map_err(|error| anyhow!("{error}"))?;
    let mut memory = Memory { mapping, remaining: MAX_INSTRUCTIONS };
    let mut vm = EbpfVm::new(program.get_loader().clone(), SBPFVersion::V3, &mut memory, config.stack_size());
    vm.registers[1] = MM_INPUT_START;
    let mut frames = vec![CallFrame::default(); config.max_call_depth];
    let (_, outcome) = vm.execute_program(program, &mut ExecutionMode::Interpreted, &mut frames);
    let status = Result::from(outcome).map_err(|error| anyhow!("{error}"))?;
    ensure!(status == 0, "the program refused the input with {status}");
    Ok(vm.register_trace.iter().map(|registers| registers[PROGRAM_COUNTER]).collect())
}
