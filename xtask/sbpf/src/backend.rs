//! LLVM's optimizer and BPF code generator, set up for SBPF v3.

use std::ffi::CString;

use anyhow::{Context, Result, anyhow};
use inkwell::OptimizationLevel;
use inkwell::llvm_sys::support::LLVMParseCommandLineOptions;
use inkwell::module::Module;
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::{
    CodeModel, FileType, InitializationConfig, RelocMode, Target, TargetMachine, TargetTriple,
};

/// Also given to rustc.
pub const OPTIMIZER_OPTIONS: [&str; 5] = [
    // These two only appease the Linux kernel's verifier.
    "-bpf-disable-serialize-icmp",
    "-bpf-disable-avoid-speculation",
    // A branch costs one compute unit like anything else, so computing both sides never pays.
    "-phi-node-folding-threshold=0",
    "-two-entry-phi-node-folding-threshold=0",
    "-speculate-one-expensive-inst=false",
];

const CODE_GENERATOR_OPTIONS: [&str; 9] = [
    // A larger frame is an error that names the function.
    "-bpf-stack-size=4096",
    // This pass assumes that 32-bit add, subtract and multiply clear the upper half of a register,
    // as in eBPF. SBPF sign-extends them, so it would miscompile `u64::from(a + b)`.
    "-disable-bpf-peephole",
    // Of what the processor "v4" adds, SBPF has only the store of an immediate.
    "-disable-bswap",
    "-disable-gotol",
    "-disable-gotox",
    "-disable-ldsx",
    "-disable-load-acq-store-rel",
    "-disable-movsx",
    "-disable-sdiv-smod",
];

/// Makes each helper one function, without recognising what it computes.
pub const PREPARE_RUNTIME: &str =
    "always-inline,cgscc(inline),globaldce,function(sroa,early-cse,simplifycfg)";

/// Inlines the helpers and optimizes around them. `default<O3>` would fuse 32-bit multiplies into
/// the wide multiply that they replace.
pub const OPTIMIZE: &str = "always-inline,globaldce,function(sroa,early-cse<memssa>,\
    instcombine<no-verify-fixpoint>,simplifycfg,correlated-propagation,jump-threading,sccp,gvn,bdce,\
    instcombine<no-verify-fixpoint>,dse,adce,simplifycfg)";

/// Cleans up without forming any new kind of operation.
pub const TIDY: &str =
    "always-inline,globaldce,function(sroa,early-cse,instsimplify,jump-threading,adce,simplifycfg)";

pub struct Backend(TargetMachine);

impl Backend {
    pub fn new() -> Result<Self> {
        Target::initialize_bpf(&InitializationConfig::default());
        let options = ["lastcall-sbpf"].iter().chain(&OPTIMIZER_OPTIONS).chain(&CODE_GENERATOR_OPTIONS);
        let options = options.map(|option| CString::new(*option)).collect::<Result<Vec<_>, _>>()?;
        let pointers: Vec<_> = options.iter().map(|option| option.as_ptr()).collect();
        // SAFETY: `pointers` holds that many C strings, which outlive the call.
        unsafe { LLVMParseCommandLineOptions(pointers.len().try_into()?, pointers.as_ptr(), c"".as_ptr()) };

        let triple = TargetTriple::create("bpfel");
        let machine =
            Target::from_triple(&triple).map_err(|error| anyhow!("{error}"))?.create_target_machine(
                &triple,
                "v4",
                "+allows-misaligned-mem-access",
                OptimizationLevel::Aggressive,
                RelocMode::Static,
                CodeModel::Default,
            );
        Ok(Self(machine.context("this LLVM has no BPF code generator")?))
    }

    pub fn run(&self, module: &Module<'_>, passes: &str) -> Result<()> {
        module.verify().map_err(|error| anyhow!("a rewrite made invalid IR: {}", error.to_string_lossy()))?;
        module.run_passes(passes, &self.0, PassBuilderOptions::create()).map_err(|error| anyhow!("{error}"))
    }

    pub fn emit_object(&self, module: &Module<'_>) -> Result<Vec<u8>> {
        let object = self.0.write_to_memory_buffer(module, FileType::Object);
        Ok(object.map_err(|error| anyhow!("{error}"))?.as_slice().to_vec())
    }
}
