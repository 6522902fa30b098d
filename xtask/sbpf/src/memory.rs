//! Copies, fills and comparisons: short ones become loads and stores, the rest become syscalls.

use anyhow::Result;
use inkwell::context::Context;
use inkwell::module::{Linkage, Module};
use inkwell::types::{BasicMetadataTypeEnum, IntType};
use inkwell::values::{
    BasicMetadataValueEnum, BasicValueEnum, FunctionValue, InstructionValue, PointerValue,
};
use inkwell::{AddressSpace, IntPredicate};

use crate::ir;

const SOL_MEMCMP: u32 = 0x5fdc_de31;
const SOL_MEMMOVE: u32 = 0x4343_71f8;
const SOL_MEMSET: u32 = 0x3770_fb22;

// A syscall costs about 16 compute units with its arguments. Each word costs two to copy, one to
// fill and three to compare.
const MAX_INLINE_COPY: u64 = 72;
const MAX_INLINE_FILL: u64 = 128;
const MAX_INLINE_COMPARISON: u64 = 64;

pub fn rewrite<'ctx>(context: &'ctx Context, module: &Module<'ctx>) -> Result<()> {
    for call in ir::instructions(module) {
        let Some(name) = ir::callee_name(call) else { continue };
        let length = || ir::operands(call)[2].into_int_value().get_zero_extended_constant();
        let is_within = |limit: u64| length().is_some_and(|length| length <= limit);
        match name.split('.').take(2).collect::<Vec<_>>()[..] {
            // The back end expands these itself.
            ["llvm", "memcpy" | "memmove"] if is_within(MAX_INLINE_COPY) => {}
            ["llvm", "memset"] if is_within(MAX_INLINE_FILL) => {}
            // `sol_memcpy_` costs the same, but refuses the copy onto itself that LLVM allows.
            ["llvm", "memcpy" | "memmove"] => write_by_syscall(context, call, SOL_MEMMOVE)?,
            ["llvm", "memset"] => write_by_syscall(context, call, SOL_MEMSET)?,
            ["bcmp" | "memcmp"] => match length() {
                Some(length)
                    if length <= MAX_INLINE_COMPARISON && (name == "bcmp" || only_equality(call)) =>
                {
                    compare_inline(context, module, call, length)?;
                }
                _ => compare_by_syscall(context, call)?,
            },
            _ => {}
        }
    }
    Ok(())
}

/// Whether the sign of a comparison's result is never looked at.
fn only_equality(call: InstructionValue<'_>) -> bool {
    std::iter::successors(call.get_first_use(), |usage| usage.get_next_use()).all(|usage| {
        let user = usage.get_user();
        user.is_int_value()
            && user.into_int_value().as_instruction().is_some_and(|user| {
                matches!(user.get_icmp_predicate(), Some(IntPredicate::EQ | IntPredicate::NE))
                    && ir::operands(user)[1].into_int_value().is_null()
            })
    })
}

fn call_syscall<'ctx>(
    context: &'ctx Context,
    before: InstructionValue<'ctx>,
    hash: u32,
    arguments: &[BasicValueEnum<'ctx>],
) -> Result<()> {
    let types: Vec<BasicMetadataTypeEnum<'ctx>> =
        arguments.iter().map(|value| value.get_type().into()).collect();
    let arguments: Vec<BasicMetadataValueEnum<'ctx>> = arguments.iter().map(|&value| value.into()).collect();
    let signature = context.void_type().fn_type(&types, false);
    ir::builder_before(context, before).build_indirect_call(
        signature,
        ir::syscall(context, hash),
        &arguments,
        "",
    )?;
    Ok(())
}

fn write_by_syscall<'ctx>(context: &'ctx Context, call: InstructionValue<'ctx>, hash: u32) -> Result<()> {
    let builder = ir::builder_before(context, call);
    let mut arguments = ir::operands(call)[..3].to_vec();
    for argument in arguments.iter_mut().filter(|argument| argument.is_int_value()) {
        *argument =
            builder.build_int_z_extend_or_bit_cast(argument.into_int_value(), context.i64_type(), "")?.into();
    }
    call_syscall(context, call, hash, &arguments)?;
    ir::replace(call, None);
    Ok(())
}

fn compare_by_syscall<'ctx>(context: &'ctx Context, call: InstructionValue<'ctx>) -> Result<()> {
    let order = ir::stack_slot(context, call, context.i32_type())?;
    call_syscall(context, call, SOL_MEMCMP, &[&ir::operands(call)[..3], &[order.into()]].concat())?;
    let builder = ir::builder_before(context, call);
    let order = builder.build_load(context.i32_type(), order, "")?.into_int_value();
    ir::replace(call, Some(builder.build_int_cast(order, call.get_type().into_int_type(), "")?.into()));
    Ok(())
}

fn compare_inline<'ctx>(
    context: &'ctx Context,
    module: &Module<'ctx>,
    call: InstructionValue<'ctx>,
    length: u64,
) -> Result<()> {
    let differs = define_differs(context, module, length, call.get_type().into_int_type())?;
    let operands = ir::operands(call);
    let result = ir::builder_before(context, call).build_call(
        differs,
        &[operands[0].into(), operands[1].into()],
        "",
    )?;
    ir::replace(call, result.try_as_basic_value().basic());
    Ok(())
}

/// A function that returns 1 at the first word that differs between its two arguments, or else 0.
fn define_differs<'ctx>(
    context: &'ctx Context,
    module: &Module<'ctx>,
    length: u64,
    result: IntType<'ctx>,
) -> Result<FunctionValue<'ctx>> {
    let pointer = context.ptr_type(AddressSpace::default());
    let function =
        module.add_function("differs", result.fn_type(&[pointer.into(); 2], false), Some(Linkage::Internal));
    ir::always_inline(context, function);
    let builder = context.create_builder();
    let (entry, different) =
        (context.append_basic_block(function, ""), context.append_basic_block(function, ""));
    builder.position_at_end(different);
    builder.build_return(Some(&result.const_int(1, false)))?;

    builder.position_at_end(entry);
    let mut offset = 0;
    while offset < length {
        let (word, size) = match length - offset {
            8.. => (context.i64_type(), 8),
            4.. => (context.i32_type(), 4),
            2.. => (context.i16_type(), 2),
            _ => (context.i8_type(), 1),
        };
        let load = |side: usize| -> Result<_> {
            let base: PointerValue<'ctx> = function.get_params()[side].into_pointer_value();
            let offset = context.i64_type().const_int(offset, false);
            // SAFETY: one index into bytes is a well-formed `getelementptr`.
            let address = unsafe { builder.build_gep(context.i8_type(), base, &[offset], "")? };
            let value = builder.build_load(word, address, "")?.into_int_value();
            value.as_instruction().map(|load| load.set_alignment(1)).transpose()?;
            Ok(value)
        };
        let is_equal = builder.build_int_compare(IntPredicate::EQ, load(0)?, load(1)?, "")?;
        let next = context.append_basic_block(function, "");
        builder.build_conditional_branch(is_equal, next, different)?;
        builder.position_at_end(next);
        offset += size;
    }
    builder.build_return(Some(&result.const_zero()))?;
    Ok(function)
}
