//! A copy of `std` that knows the OS "solana": no threads, no system allocator, no writable statics.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

const BARE_OS: &str = r#"target_os = "vexos","#;
const BARE_OS_OR_SOLANA: &str = r#"target_os = "vexos", target_os = "solana","#;

const ALLOCATOR: &str = r#"use crate::alloc::{GlobalAlloc, Layout, System};
#[stable(feature = "alloc_system_type", since = "1.28.0")]
unsafe impl GlobalAlloc for System {
    unsafe fn alloc(&self, _: Layout) -> *mut u8 { crate::ptr::null_mut() }
    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}
"#;

const RANDOM_KEYS: &str = "thread_local!(static KEYS: Cell<(u64, u64)> = {
            Cell::new(hashmap_random_keys())
        });

        KEYS.with(|keys| {
            let (k0, k1) = keys.get();
            keys.set((k0.wrapping_add(1), k1));
            RandomState { k0, k1 }
        })";

/// A file under `std/src`, the text to find in it, and what replaces that text.
const PATCHES: [(&str, &str, &str); 6] = [
    ("sys/io/error/mod.rs", BARE_OS, BARE_OS_OR_SOLANA),
    ("sys/thread_local/mod.rs", BARE_OS, BARE_OS_OR_SOLANA),
    ("sys/random/mod.rs", BARE_OS, BARE_OS_OR_SOLANA),
    ("sys/alloc/mod.rs", r#"target_arch = "hexagon","#, r#"target_arch = "hexagon", target_arch = "bpf","#),
    (
        "sys/alloc/mod.rs",
        "\n    target_os = \"zkvm\" => {",
        "\n    target_os = \"solana\" => { mod solana; }\n    target_os = \"zkvm\" => {",
    ),
    ("hash/random.rs", RANDOM_KEYS, "RandomState { k0: 0, k1: 0 }"),
];

/// Replaces `destination` with a patched copy of the library sources in `source`.
pub fn copy_and_patch(source: &Path, destination: &Path) -> Result<()> {
    if destination.exists() {
        fs::remove_dir_all(destination)?;
    }
    copy_folder(source, destination).with_context(|| format!("copying {}", source.display()))?;
    let std = destination.join("std/src");
    for (file, old, new) in PATCHES {
        let text = fs::read_to_string(std.join(file)).with_context(|| format!("reading std's {file}"))?;
        ensure!(text.contains(old), "std's {file} no longer contains `{old}`: this Rust is not supported");
        fs::write(std.join(file), text.replace(old, new))?;
    }
    Ok(fs::write(std.join("sys/alloc/solana.rs"), ALLOCATOR)?)
}

fn copy_folder(source: &Path, destination: &Path) -> Result<()> {
    fs::create_dir_all(destination)?;
    for entry in fs::read_dir(source)? {
        let entry = entry?;
        let (from, to) = (entry.path(), destination.join(entry.file_name()));
        if from.is_dir() {
            copy_folder(&from, &to)?;
        } else {
            fs::copy(&from, &to)?;
        }
    }
    Ok(())
}
