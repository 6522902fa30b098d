//! The ELF file of SBPF v3 (SIMD-0189): a header, then one segment of constants and one of code.

use object::elf::{EM_BPF, ET_DYN, PF_R, PF_X, PT_LOAD};

pub const CODE_ADDRESS: u64 = 1 << 32;

const SBPF_VERSION: u32 = 3;
const FILE_HEADER_BYTES: u16 = 64;
const SEGMENT_HEADER_BYTES: u16 = 56;
const SECTION_HEADER_BYTES: u16 = 64;
const SEGMENT_COUNT: u16 = 2;
const SEGMENT_ALIGNMENT: u64 = 8;

pub struct Image {
    pub constants: Vec<u8>,
    pub code: Vec<u8>,
    pub entry: u64,
}

pub fn write(image: &Image) -> Vec<u8> {
    // 64-bit, little-endian, version 1.
    let mut file = b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0".to_vec();
    file.extend([ET_DYN, EM_BPF].map(u16::to_le_bytes).concat());
    file.extend(1u32.to_le_bytes());
    file.extend([image.entry, FILE_HEADER_BYTES.into(), 0].map(u64::to_le_bytes).concat());
    file.extend(SBPF_VERSION.to_le_bytes());
    let sizes = [FILE_HEADER_BYTES, SEGMENT_HEADER_BYTES, SEGMENT_COUNT, SECTION_HEADER_BYTES, 0, 0];
    file.extend(sizes.map(u16::to_le_bytes).concat());

    let mut contents = Vec::new();
    for (flags, address, bytes) in [(PF_R, 0, &image.constants), (PF_X, CODE_ADDRESS, &image.code)] {
        let offset =
            u64::from(FILE_HEADER_BYTES + SEGMENT_COUNT * SEGMENT_HEADER_BYTES) + contents.len() as u64;
        let size = (bytes.len() as u64).next_multiple_of(SEGMENT_ALIGNMENT);
        file.extend([PT_LOAD, flags].map(u32::to_le_bytes).concat());
        file.extend([offset, address, address, size, size, SEGMENT_ALIGNMENT].map(u64::to_le_bytes).concat());
        contents.extend(bytes);
        contents.resize(contents.len().next_multiple_of(SEGMENT_ALIGNMENT as usize), 0);
    }
    file.extend(contents);
    file
}
