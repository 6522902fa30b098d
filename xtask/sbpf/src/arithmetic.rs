//! Replaces arithmetic that the back end rejects with the helpers in `runtime/`, and inlines them.

use std::path::Path;

use anyhow::{Context as _, Result, anyhow, bail};
use inkwell::IntPredicate;
use inkwell::builder::Builder;
use inkwell::context::Context;
use inkwell::module::Module;
use inkwell::types::{AnyTypeEnum, BasicTypeEnum};
use inkwell::values::{
    BasicMetadataValueEnum, BasicValue, BasicValueEnum, InstructionOpcode, InstructionValue,
};

use crate::backend::{Backend, OPTIMIZE, PREPARE_RUNTIME};
use crate::ir;

const HELPER_PREFIX: &str = "sbpf_";

/// Helpers use each other's operations, but only a few levels deep.
const MAX_ROUNDS: usize = 8;
/// The optimizer may restore an operation that is merely slow, so those get a fixed number of tries.
const ROUNDS_FOR_SPEED: usize = 3;

/// The helper `sbpf_{operation}_{bits}`. Narrower integers are extended to its width.
struct Helper {
    operation: &'static str,
    bits: u32,
    operand_count: usize,
}

pub fn rewrite<'ctx>(
    context: &'ctx Context,
    module: &Module<'ctx>,
    runtime: &Path,
    backend: &Backend,
) -> Result<()> {
    let runtime = ir::load(context, runtime)?;
    ir::keep_only(&runtime, |name| name.starts_with(HELPER_PREFIX));
    backend.run(&runtime, PREPARE_RUNTIME)?;
    for helper in
        runtime.get_functions().filter(|f| f.get_name().to_string_lossy().starts_with(HELPER_PREFIX))
    {
        ir::always_inline(context, helper);
    }

    for round in 0..MAX_ROUNDS {
        let helper_for = |instruction| match needed_helper(instruction) {
            None if round < ROUNDS_FOR_SPEED => faster_helper(instruction),
            needed => needed,
        };
        let instructions = ir::instructions(module).into_iter();
        let replaced: Vec<_> = instructions.filter_map(|found| Some((found, helper_for(found)?))).collect();
        if replaced.is_empty() {
            return Ok(());
        }
        module.link_in_module(runtime.clone()).map_err(|error| anyhow!("{error}"))?;
        for (instruction, helper) in replaced {
            call_helper(context, module, instruction, &helper)?;
        }
        ir::keep_only(module, crate::link::is_exported);
        backend.run(module, OPTIMIZE)?;
    }
    bail!("the optimizer keeps restoring an operation that a helper in runtime/ replaces")
}

/// For operations that the back end rejects.
fn needed_helper(instruction: InstructionValue<'_>) -> Option<Helper> {
    use InstructionOpcode::*;
    let helper = |operation, bits, operand_count| Some(Helper { operation, bits, operand_count });
    let is_variable = |index: usize| !ir::operands(instruction)[index].into_int_value().is_constant_int();
    let bits = match instruction.get_type() {
        AnyTypeEnum::IntType(integer) => integer.get_bit_width(),
        _ => 0,
    };
    let is_double =
        |kind: AnyTypeEnum<'_>| matches!(kind, AnyTypeEnum::FloatType(float) if float.get_bit_width() == 64);
    match (instruction.get_opcode(), bits) {
        (Mul, 65..=128) => helper("mul", 128, 2),
        (UDiv, 65..=128) => helper("udiv", 128, 2),
        (URem, 65..=128) => helper("urem", 128, 2),
        (SDiv, 1..=128) => helper("sdiv", bits.next_multiple_of(64), 2),
        (SRem, 1..=128) => helper("srem", bits.next_multiple_of(64), 2),
        (Shl, 65..=128) if is_variable(1) => helper("shl", 128, 2),
        (LShr, 65..=128) if is_variable(1) => helper("lshr", 128, 2),
        (AShr, 65..=128) if is_variable(1) => helper("ashr", 128, 2),
        (FMul, _) if is_double(instruction.get_type()) => helper("fmul", 64, 2),
        (UIToFP, _) if is_double(instruction.get_type()) => {
            let bits = ir::operands(instruction)[0].into_int_value().get_type().get_bit_width();
            helper("uitofp", 64, 1).filter(|_| bits <= 64)
        }
        (Call, _) => match ir::callee_name(instruction)?.strip_prefix("llvm.")? {
            "umul.with.overflow.i64" => helper("umul_overflow", 64, 2),
            "umul.with.overflow.i128" => helper("umul_overflow", 128, 2),
            "smul.with.overflow.i64" => helper("smul_overflow", 64, 2),
            "smul.with.overflow.i128" => helper("smul_overflow", 128, 2),
            "fshl.i128" if is_variable(2) => helper("fshl", 128, 3),
            "fshr.i128" if is_variable(2) => helper("fshr", 128, 3),
            "fptoui.sat.i64.f64" => helper("fptoui_sat", 64, 1),
            _ => None,
        },
        _ => None,
    }
}

/// For operations that the back end accepts, but spends too many instructions on.
fn faster_helper(instruction: InstructionValue<'_>) -> Option<Helper> {
    let helper = |operation, bits, operand_count| Some(Helper { operation, bits, operand_count });
    let is_wide = || {
        let first = ir::operands(instruction)[0];
        first.is_int_value() && first.into_int_value().get_type().get_bit_width() == 128
    };
    match instruction.get_opcode() {
        InstructionOpcode::Add if is_wide() => helper("add", 128, 2),
        InstructionOpcode::Sub if is_wide() => helper("sub", 128, 2),
        InstructionOpcode::ICmp if is_wide() && !tests_sign(instruction) => {
            match instruction.get_icmp_predicate()? {
                IntPredicate::ULT => helper("ult", 128, 2),
                IntPredicate::ULE => helper("ule", 128, 2),
                IntPredicate::UGT => helper("ugt", 128, 2),
                IntPredicate::UGE => helper("uge", 128, 2),
                IntPredicate::SLT => helper("slt", 128, 2),
                IntPredicate::SLE => helper("sle", 128, 2),
                IntPredicate::SGT => helper("sgt", 128, 2),
                IntPredicate::SGE => helper("sge", 128, 2),
                IntPredicate::EQ | IntPredicate::NE => None,
            }
        }
        InstructionOpcode::Call => match ir::callee_name(instruction)?.strip_prefix("llvm.")? {
            "ctlz.i64" => helper("ctlz", 64, 1),
            "ctlz.i128" => helper("ctlz", 128, 1),
            "uadd.with.overflow.i64" => helper("uadd_overflow", 64, 2),
            "uadd.with.overflow.i128" => helper("uadd_overflow", 128, 2),
            "sadd.with.overflow.i64" => helper("sadd_overflow", 64, 2),
            "sadd.with.overflow.i128" => helper("sadd_overflow", 128, 2),
            "ssub.with.overflow.i64" => helper("ssub_overflow", 64, 2),
            "ssub.with.overflow.i128" => helper("ssub_overflow", 128, 2),
            "uadd.sat.i64" => helper("uadd_sat", 64, 2),
            "uadd.sat.i128" => helper("uadd_sat", 128, 2),
            "usub.sat.i64" => helper("usub_sat", 64, 2),
            "usub.sat.i128" => helper("usub_sat", 128, 2),
            _ => None,
        },
        _ => None,
    }
}

/// `x < 0` and `x > -1`, for which the back end already looks at the high half alone.
fn tests_sign(comparison: InstructionValue<'_>) -> bool {
    let right = ir::operands(comparison)[1].into_int_value();
    match comparison.get_icmp_predicate() {
        Some(IntPredicate::SLT) => right.is_null(),
        Some(IntPredicate::SGT) => right == right.get_type().const_all_ones(),
        _ => false,
    }
}

/// The back end turns `a + b < a` back into an addition with a carry flag, which it then computes
/// slowly. It does not see through a `freeze`, and that costs nothing.
pub fn hide_carries<'ctx>(context: &'ctx Context, module: &Module<'ctx>) {
    for comparison in
        ir::instructions(module).into_iter().filter(|found| found.get_opcode() == InstructionOpcode::ICmp)
    {
        for (index, operand) in (0..).zip(ir::operands(comparison)) {
            if operand
                .as_instruction_value()
                .is_some_and(|source| source.get_opcode() == InstructionOpcode::Add)
            {
                comparison.set_operand(index, ir::freeze(context, operand, comparison));
            }
        }
    }
}

fn call_helper<'ctx>(
    context: &'ctx Context,
    module: &Module<'ctx>,
    instruction: InstructionValue<'ctx>,
    helper: &Helper,
) -> Result<()> {
    let name = format!("{HELPER_PREFIX}{}_{}", helper.operation, helper.bits);
    let function = module.get_function(&name).with_context(|| format!("runtime/ has no {name}"))?;
    let builder = ir::builder_before(context, instruction);
    let word = if helper.bits == 64 { context.i64_type() } else { context.i128_type() };

    let result = ir::stack_slot(context, instruction, word)?;
    let mut arguments: Vec<BasicMetadataValueEnum<'ctx>> = vec![result.into()];
    for operand in ir::operands(instruction).into_iter().take(helper.operand_count) {
        let slot = ir::stack_slot(context, instruction, word)?;
        let extended = match (operand, helper.operation) {
            (BasicValueEnum::IntValue(integer), "sdiv" | "srem" | "ashr") => {
                builder.build_int_s_extend_or_bit_cast(integer, word, "")?.into()
            }
            (BasicValueEnum::IntValue(integer), _) => {
                builder.build_int_z_extend_or_bit_cast(integer, word, "")?.into()
            }
            _ => operand,
        };
        builder.build_store(slot, extended)?;
        arguments.push(slot.into());
    }
    let flag = builder.build_call(function, &arguments, "")?.try_as_basic_value().basic();

    let value = builder.build_load(word, result, "")?;
    let kind = BasicTypeEnum::try_from(instruction.get_type()).ok().context("arithmetic without a result")?;
    ir::replace(instruction, Some(convert(&builder, value, flag, kind)?));
    Ok(())
}

/// Gives a helper's result the type of the instruction that it replaces.
fn convert<'ctx>(
    builder: &Builder<'ctx>,
    value: BasicValueEnum<'ctx>,
    overflowed: Option<BasicValueEnum<'ctx>>,
    kind: BasicTypeEnum<'ctx>,
) -> Result<BasicValueEnum<'ctx>> {
    Ok(match (kind, overflowed) {
        (BasicTypeEnum::StructType(pair), Some(overflowed)) => {
            let pair = builder.build_insert_value(pair.get_poison(), value, 0, "")?;
            builder.build_insert_value(pair, overflowed, 1, "")?.into_struct_value().into()
        }
        (BasicTypeEnum::IntType(integer), _) => {
            builder.build_int_truncate_or_bit_cast(value.into_int_value(), integer, "")?.into()
        }
        _ => builder.build_bit_cast(value, kind, "")?,
    })
}
