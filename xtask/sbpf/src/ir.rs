//! Small conveniences over LLVM's API that the rewrites share.

use std::path::Path;

use anyhow::{Context as _, Result, anyhow};
use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::builder::Builder;
use inkwell::context::Context;
use inkwell::llvm_sys::core::{LLVMBuildFreeze, LLVMReplaceAllUsesWith};
use inkwell::module::{Linkage, Module};
use inkwell::types::BasicType;
use inkwell::values::{
    AsValueRef, BasicValueEnum, CallSiteValue, FunctionValue, InstructionValue, PointerValue,
};
use inkwell::{AddressSpace, GlobalVisibility};

pub fn load<'ctx>(context: &'ctx Context, path: &Path) -> Result<Module<'ctx>> {
    let module = Module::parse_bitcode_from_path(path, context)
        .map_err(|error| anyhow!("reading {}: {error}", path.display()))?;
    module.strip_debug_info();
    Ok(module)
}

/// Makes every other definition private, so that `globaldce` drops the unused ones.
pub fn keep_only(module: &Module<'_>, is_kept: impl Fn(&str) -> bool) {
    for list in ["llvm.used", "llvm.compiler.used"].iter().filter_map(|name| module.get_global(name)) {
        // SAFETY: nothing refers to these lists.
        unsafe { list.delete() };
    }
    for global in module.get_functions().map(FunctionValue::as_global_value).chain(module.get_globals()) {
        if !global.is_declaration() && !is_kept(&global.get_name().to_string_lossy()) {
            global.set_visibility(GlobalVisibility::Default);
            if global.get_linkage() != Linkage::Private {
                global.set_linkage(Linkage::Internal);
            }
        }
    }
}

pub fn instructions<'ctx>(module: &Module<'ctx>) -> Vec<InstructionValue<'ctx>> {
    let blocks = module.get_functions().flat_map(FunctionValue::get_basic_block_iter);
    blocks.flat_map(|block| block.get_instructions()).collect()
}

/// For a call, the arguments and then the callee.
pub fn operands<'ctx>(instruction: InstructionValue<'ctx>) -> Vec<BasicValueEnum<'ctx>> {
    instruction.get_operands().filter_map(|operand| operand?.value()).collect()
}

/// The name of the function that `instruction` calls directly, if it does.
pub fn callee_name(instruction: InstructionValue<'_>) -> Option<String> {
    let callee = CallSiteValue::try_from(instruction).ok()?.get_called_fn_value()?;
    Some(callee.get_name().to_string_lossy().into())
}

pub fn builder_before<'ctx>(context: &'ctx Context, instruction: InstructionValue<'ctx>) -> Builder<'ctx> {
    let builder = context.create_builder();
    builder.position_before(&instruction);
    builder
}

/// Stack space in the function that holds `user`.
pub fn stack_slot<'ctx>(
    context: &'ctx Context,
    user: InstructionValue<'ctx>,
    kind: impl BasicType<'ctx>,
) -> Result<PointerValue<'ctx>> {
    let entry = || user.get_parent()?.get_parent()?.get_first_basic_block()?.get_first_instruction();
    let entry = entry().context("an instruction is outside any function")?;
    Ok(builder_before(context, entry).build_alloca(kind, "")?)
}

/// Deletes `instruction`; whatever used its result now uses `value`.
pub fn replace<'ctx>(instruction: InstructionValue<'ctx>, value: Option<BasicValueEnum<'ctx>>) {
    if let Some(value) = value {
        // SAFETY: both are live values. inkwell's own method cannot take a constant as the new one.
        unsafe { LLVMReplaceAllUsesWith(instruction.as_value_ref(), value.as_value_ref()) };
    }
    instruction.erase_from_basic_block();
}

pub fn freeze<'ctx>(
    context: &'ctx Context,
    value: BasicValueEnum<'ctx>,
    user: InstructionValue<'ctx>,
) -> BasicValueEnum<'ctx> {
    let builder = builder_before(context, user);
    // SAFETY: the builder has a position, and the value is live. inkwell has no method for this.
    unsafe { BasicValueEnum::new(LLVMBuildFreeze(builder.as_mut_ptr(), value.as_value_ref(), c"".as_ptr())) }
}

pub fn attribute(context: &Context, name: &str) -> Attribute {
    context.create_enum_attribute(Attribute::get_named_enum_kind_id(name), 0)
}

pub fn always_inline(context: &Context, function: FunctionValue<'_>) {
    function.remove_enum_attribute(AttributeLoc::Function, Attribute::get_named_enum_kind_id("noinline"));
    function.add_attribute(AttributeLoc::Function, attribute(context, "alwaysinline"));
}

/// A static syscall is a call to the hash of its name.
pub fn syscall(context: &Context, hash: u32) -> PointerValue<'_> {
    context
        .i64_type()
        .const_int(hash.into(), false)
        .const_to_pointer(context.ptr_type(AddressSpace::default()))
}
