//! Resolves the relocations of LLVM's object file. SBPF v3 has none at load time.

use std::collections::HashMap;

use anyhow::{Context, Result, bail, ensure};
use object::{
    File, Object, ObjectSection, ObjectSymbol, Relocation, RelocationFlags, RelocationTarget, SectionIndex,
    Symbol, SymbolKind,
};
use rustc_demangle::demangle;

use crate::elf::{CODE_ADDRESS, Image};
use crate::instruction::{CALL, Instruction, LOAD_IMMEDIATE_64, SLOT_BYTES, Target, slot_positions};

const ENTRYPOINT: &str = "entrypoint";
/// No code reads it: explorers search the file for its text.
const SECURITY_TXT: &str = "SECURITY_TXT";

/// `R_BPF_64_ABS64`.
const ABSOLUTE_64: RelocationFlags = RelocationFlags::Elf { r_type: 2 };
const SYSCALL_ABORT: u32 = 0xb6fc_1a11;
/// In a call's source field; zero means a syscall.
const CALLS_FUNCTION: u8 = 1;
/// Constants are mapped from address zero, where a reference to one would look like `None`.
const NULL_PADDING: usize = 16;

pub struct Function {
    pub name: String,
    pub code: Vec<Instruction>,
}

pub struct Program {
    pub functions: Vec<Function>,
    constants: Vec<u8>,
    /// Where a constant holds a function's address, and which function's.
    function_pointers: Vec<(usize, usize)>,
}

/// Where the object's functions and constants go.
struct Layout<'a> {
    object: &'a File<'a>,
    functions: HashMap<(SectionIndex, u64), usize>,
    constants: HashMap<SectionIndex, usize>,
}

enum Address {
    Constant(u64),
    Function(usize),
}

impl Program {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let object = File::parse(bytes)?;
        let mut layout = Layout { object: &object, functions: HashMap::new(), constants: HashMap::new() };
        let is_function =
            |symbol: &Symbol<'_, '_>| symbol.kind() == SymbolKind::Text && symbol.is_definition();
        let symbols: Vec<_> =
            object.symbols().filter(is_function).filter(|symbol| symbol.size() > 0).collect();
        for (index, symbol) in symbols.iter().enumerate() {
            layout.functions.insert((section_of(symbol)?, symbol.address()), index);
        }

        let mut constants = vec![0; NULL_PADDING];
        let sections: Vec<_> =
            object.sections().filter(|section| section.name().is_ok_and(holds_constants)).collect();
        for section in &sections {
            constants.resize(constants.len().next_multiple_of(section.align().max(1).try_into()?), 0);
            layout.constants.insert(section.index(), constants.len());
            constants.extend(section.data()?);
        }
        let mut function_pointers = Vec::new();
        for section in &sections {
            for (offset, relocation) in section.relocations() {
                ensure!(
                    relocation.flags() == ABSOLUTE_64,
                    "a constant holds an address that is not 64 bits wide"
                );
                let at = layout.constants[&section.index()] + usize::try_from(offset)?;
                let field = constants[at..].first_chunk_mut().context("a relocation is out of bounds")?;
                match layout.resolve(&layout.symbol(&relocation)?, i64::from_le_bytes(*field))? {
                    Address::Constant(address) => *field = address.to_le_bytes(),
                    Address::Function(index) => function_pointers.push((at, index)),
                }
            }
        }

        let read = |symbol: &Symbol<'_, '_>| {
            let name = format!("{:#}", demangle(symbol.name()?));
            let code = layout.read_code(symbol).with_context(|| format!("linking {name}"))?;
            Ok(Function { name, code })
        };
        Ok(Self { functions: symbols.iter().map(read).collect::<Result<_>>()?, constants, function_pointers })
    }

    /// A line for each function: its first program counter, its length in slots, and its name.
    pub fn symbol_map(&self) -> String {
        let starts = self.function_starts();
        let line = |(function, span): (&Function, &[usize])| {
            format!("{} {} {}\n", span[0], span[1] - span[0], function.name)
        };
        self.functions.iter().zip(starts.windows(2)).map(line).collect()
    }

    pub fn finish(mut self) -> Result<Image> {
        let starts = self.function_starts();
        let address = |function: usize| CODE_ADDRESS + (starts[function] * SLOT_BYTES) as u64;
        let mut code = Vec::new();
        for (function, start) in self.functions.iter().zip(&starts) {
            let positions = slot_positions(&function.code);
            for (mut instruction, position) in function.code.iter().copied().zip(&positions) {
                let next = (start + position + 1) as i64;
                match instruction.target {
                    Some(Target::Instruction(index)) => {
                        let distance = (start + positions[index]) as i64 - next;
                        instruction.offset =
                            distance.try_into().with_context(|| format!("{} is too long", function.name))?;
                    }
                    Some(Target::Function(index)) if instruction.opcode == CALL => {
                        instruction.immediate = starts[index] as i64 - next;
                    }
                    Some(Target::Function(index)) => instruction.immediate = address(index).try_into()?,
                    None => {}
                }
                instruction.encode(&mut code);
            }
        }
        for (at, function) in self.function_pointers {
            self.constants[at..at + 8].copy_from_slice(&address(function).to_le_bytes());
        }
        let entry = self.functions.iter().position(|function| function.name == ENTRYPOINT);
        Ok(Image {
            constants: self.constants,
            code,
            entry: address(entry.context("the program has no entrypoint")?),
        })
    }

    fn function_starts(&self) -> Vec<usize> {
        let mut starts = vec![0];
        for (index, function) in self.functions.iter().enumerate() {
            starts.push(starts[index] + function.code.iter().map(Instruction::slots).sum::<usize>());
        }
        starts
    }
}

impl<'a> Layout<'a> {
    fn symbol(&self, relocation: &Relocation) -> Result<Symbol<'a, 'a>> {
        let RelocationTarget::Symbol(index) = relocation.target() else {
            bail!("a relocation has no symbol")
        };
        Ok(self.object.symbol_by_index(index)?)
    }

    fn resolve(&self, symbol: &Symbol<'_, '_>, addend: i64) -> Result<Address> {
        let (section, offset) = (section_of(symbol)?, symbol.address().wrapping_add_signed(addend));
        match (self.constants.get(&section), self.functions.get(&(section, offset))) {
            (Some(&start), _) => Ok(Address::Constant(offset.wrapping_add(start as u64))),
            (_, Some(&index)) => Ok(Address::Function(index)),
            _ => {
                let section = self.object.section_by_index(section)?;
                bail!("it refers to section {}: a program cannot have writable statics", section.name()?)
            }
        }
    }

    fn read_code(&self, function: &Symbol<'_, '_>) -> Result<Vec<Instruction>> {
        let section = self.object.section_by_index(section_of(function)?)?;
        let span = function.address()..function.address() + function.size();
        let relocations: HashMap<_, _> = section.relocations().filter(|(at, _)| span.contains(at)).collect();
        let mut code = Vec::new();
        let mut at = span.start;
        while at < span.end {
            let bytes = &section.data()?[at.try_into()?..];
            let mut instruction = Instruction::decode(bytes).context("an instruction is cut short")?;
            let symbol = relocations.get(&at).map(|relocation| self.symbol(relocation)).transpose()?;
            let call_distance = (instruction.immediate.wrapping_add(1)).wrapping_mul(SLOT_BYTES as i64);
            let address = match (instruction.opcode, symbol) {
                (CALL, Some(symbol)) if symbol.name()? == "__bpf_trap" => {
                    (instruction.source, instruction.immediate) = (0, SYSCALL_ABORT.into());
                    None
                }
                (CALL, Some(symbol)) => Some(self.resolve(&symbol, call_distance)?),
                (CALL, None) if instruction.source == CALLS_FUNCTION => {
                    Some(self.resolve(function, (at - span.start) as i64 + call_distance)?)
                }
                (LOAD_IMMEDIATE_64, Some(symbol)) => Some(self.resolve(&symbol, instruction.immediate)?),
                (_, Some(_)) => bail!("opcode {:#x} has a relocation", instruction.opcode),
                (_, None) => None,
            };
            match address {
                Some(Address::Constant(address)) => instruction.immediate = address as i64,
                Some(Address::Function(index)) => instruction.target = Some(Target::Function(index)),
                None => {}
            }
            at += (instruction.slots() * SLOT_BYTES) as u64;
            code.push(instruction);
        }

        let positions = slot_positions(&code);
        for (instruction, position) in code.iter_mut().zip(&positions).filter(|(found, _)| found.is_jump()) {
            let slot = (position + 1).wrapping_add_signed(instruction.offset.into());
            let index = positions.binary_search(&slot).ok().context("a jump leaves its function")?;
            instruction.target = Some(Target::Instruction(index));
        }
        Ok(code)
    }
}

pub fn is_exported(name: &str) -> bool {
    [ENTRYPOINT, SECURITY_TXT].contains(&name)
}

fn holds_constants(section_name: &str) -> bool {
    section_name.starts_with(".rodata")
}

fn section_of(symbol: &Symbol<'_, '_>) -> Result<SectionIndex> {
    symbol.section_index().with_context(|| format!("`{}` is not defined", symbol.name().unwrap_or_default()))
}
