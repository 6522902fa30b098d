//! Builds a Solana program to SBPF v3 with upstream Rust and LLVM.
//!
//! rustc compiles the program and `std` to one LLVM module, which is rewritten into what LLVM's BPF
//! back end accepts, compiled, and linked into the ELF file that the runtime loads.

mod arithmetic;
mod backend;
mod calls;
mod elf;
mod instruction;
mod ir;
mod link;
mod memory;
mod peephole;
mod rustc;
mod standard_library;

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context as _, Result, bail};
use inkwell::context::Context;

use crate::backend::Backend;
use crate::rustc::Rustc;

const USAGE: &str = "usage: lastcall-sbpf MANIFEST LIB_NAME OUTPUT.so (through xtask/sbpf/build)";

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [manifest, lib_name, output] = arguments.as_slice() else { bail!(USAGE) };
    let setting = |name: &str| env::var_os(name).map(PathBuf::from).context(USAGE);
    let rustc = Rustc::prepare(&setting("SBPF_RUSTC")?, &setting("SBPF_CACHE")?)?;
    let program = rustc.compile_program(Path::new(manifest), lib_name)?;
    let runtime = rustc.compile_runtime()?;
    compile(&program, &runtime, Path::new(output))
}

/// Writes `output`, and beside it the symbol map (`.map`) and the rewritten module (`.bc`).
fn compile(program: &Path, runtime: &Path, output: &Path) -> Result<()> {
    let context = Context::create();
    let backend = Backend::new()?;
    let module = ir::load(&context, program)?;
    ir::keep_only(&module, link::is_exported);
    backend.run(&module, "globaldce")?;

    arithmetic::rewrite(&context, &module, runtime, &backend)?;
    memory::rewrite(&context, &module)?;
    calls::rewrite(&context, &module)?;
    backend.run(&module, backend::TIDY)?;
    arithmetic::hide_carries(&context, &module);
    module.write_bitcode_to_path(output.with_extension("bc"));

    let mut linked = link::Program::read(&backend.emit_object(&module)?)?;
    for function in &mut linked.functions {
        peephole::optimize(&mut function.code);
    }
    fs::write(output.with_extension("map"), linked.symbol_map())?;
    fs::write(output, elf::write(&linked.finish()?)).with_context(|| format!("writing {}", output.display()))
}
