//! One SBPF instruction, with its jump or call target kept apart from its encoding.

pub const SLOT_BYTES: usize = 8;

pub const LOAD_IMMEDIATE_64: u8 = 0x18;
pub const JUMP: u8 = 0x05;
pub const CALL: u8 = 0x85;
pub const CALL_REGISTER: u8 = 0x8d;
pub const EXIT: u8 = 0x95;

/// The low three bits of an opcode.
pub mod class {
    pub const LOAD: u8 = 1;
    pub const STORE_IMMEDIATE: u8 = 2;
    pub const STORE: u8 = 3;
    pub const ALU_32: u8 = 4;
    pub const JUMP_64: u8 = 5;
    pub const JUMP_32: u8 = 6;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    /// An instruction of the same function, by index.
    Instruction(usize),
    /// A function, by index, that is called or whose address is loaded.
    Function(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Instruction {
    pub opcode: u8,
    pub destination: u8,
    pub source: u8,
    pub offset: i16,
    pub immediate: i64,
    pub target: Option<Target>,
}

impl Instruction {
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let word = |at: usize| Some(i64::from(i32::from_le_bytes(*bytes.get(at..)?.first_chunk()?)));
        let &[opcode, registers, offset_low, offset_high] = bytes.first_chunk()?;
        let immediate = match opcode {
            LOAD_IMMEDIATE_64 => word(12)? << 32 | word(4)? & 0xffff_ffff,
            _ => word(4)?,
        };
        let offset = i16::from_le_bytes([offset_low, offset_high]);
        Some(Self {
            opcode,
            destination: registers & 15,
            source: registers >> 4,
            offset,
            immediate,
            target: None,
        })
    }

    pub fn encode(&self, bytes: &mut Vec<u8>) {
        bytes.extend([self.opcode, self.source << 4 | self.destination]);
        bytes.extend(self.offset.to_le_bytes());
        let immediate = self.immediate.to_le_bytes();
        bytes.extend(&immediate[..4]);
        if self.opcode == LOAD_IMMEDIATE_64 {
            bytes.extend([0; 4]);
            bytes.extend(&immediate[4..]);
        }
    }

    pub fn slots(&self) -> usize {
        if self.opcode == LOAD_IMMEDIATE_64 { 2 } else { 1 }
    }

    pub fn class(&self) -> u8 {
        self.opcode & 7
    }

    pub fn loads_64_bits(&self) -> bool {
        self.class() == class::LOAD && self.opcode & 0x18 == 0x18
    }

    pub fn is_jump(&self) -> bool {
        matches!(self.class(), class::JUMP_64 | class::JUMP_32)
            && !matches!(self.opcode, CALL | CALL_REGISTER | EXIT)
    }
}

/// The slot at which each instruction starts, and then the total.
pub fn slot_positions(code: &[Instruction]) -> Vec<usize> {
    let mut positions = vec![0];
    for (index, instruction) in code.iter().enumerate() {
        positions.push(positions[index] + instruction.slots());
    }
    positions
}
