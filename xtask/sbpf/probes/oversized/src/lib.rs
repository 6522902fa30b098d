//! A program that must not build: its frame is larger than the VM's.

#[unsafe(no_mangle)]
extern "C" fn entrypoint(index: &u8) -> u64 {
    std::hint::black_box(&mut [0u64; 513])[usize::from(*index)]
}
