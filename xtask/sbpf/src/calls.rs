//! BPF passes five registers into a function and one out. What does not fit travels in a block on
//! the caller's stack, whose address is the last argument.
//!
//! The convention follows from a function's type alone, so calls through pointers agree with it.

use anyhow::{Context as _, Result};
use inkwell::AddressSpace;
use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::builder::Builder;
use inkwell::context::Context;
use inkwell::intrinsics::Intrinsic;
use inkwell::module::{Linkage, Module};
use inkwell::types::{BasicMetadataTypeEnum, BasicType, BasicTypeEnum, FunctionType, StructType};
use inkwell::values::{
    BasicMetadataValueEnum, BasicValue, CallSiteValue, FunctionValue, InstructionValue, PointerValue,
};

use crate::ir;

const ARGUMENT_REGISTERS: u32 = 5;

struct Convention<'ctx> {
    /// How many of the leading arguments stay in registers.
    in_registers: usize,
    /// The other arguments, then the result if it is wide.
    block: StructType<'ctx>,
    /// The type of a wide result, and its field in the block.
    wide_result: Option<(BasicTypeEnum<'ctx>, u32)>,
    signature: FunctionType<'ctx>,
}

impl<'ctx> Convention<'ctx> {
    /// `None` if the back end accepts `original` as it is.
    fn of(context: &'ctx Context, original: FunctionType<'ctx>) -> Option<Self> {
        let parameters = original.get_param_types().into_iter().map(BasicTypeEnum::try_from);
        let parameters: Vec<_> = parameters.collect::<Result<_, _>>().ok()?;
        let needed = |count: usize| parameters[..count].iter().map(|&kind| registers(kind)).sum::<u32>();
        let result = original.get_return_type();
        let wide =
            result.filter(|&kind| registers(kind) > 1 || kind.is_struct_type() || kind.is_array_type());
        if wide.is_none() && needed(parameters.len()) <= ARGUMENT_REGISTERS {
            return None;
        }

        let in_registers = (0..=parameters.len()).rfind(|&count| needed(count) < ARGUMENT_REGISTERS)?;
        let mut fields = parameters[in_registers..].to_vec();
        let wide_result = wide.map(|kind| (kind, fields.len() as u32));
        fields.extend(wide);
        let mut kept: Vec<BasicMetadataTypeEnum<'ctx>> =
            parameters[..in_registers].iter().map(|&kind| kind.into()).collect();
        kept.push(context.ptr_type(AddressSpace::default()).into());
        let signature = match result {
            Some(kind) if wide.is_none() => kind.fn_type(&kept, false),
            _ => context.void_type().fn_type(&kept, false),
        };
        Some(Self { in_registers, block: context.struct_type(&fields, false), wide_result, signature })
    }

    fn field(
        &self,
        builder: &Builder<'ctx>,
        block: PointerValue<'ctx>,
        index: u32,
    ) -> Result<PointerValue<'ctx>> {
        Ok(builder.build_struct_gep(self.block, block, index, "")?)
    }
}

fn registers(kind: BasicTypeEnum<'_>) -> u32 {
    match kind {
        BasicTypeEnum::IntType(integer) => integer.get_bit_width().div_ceil(64),
        BasicTypeEnum::StructType(fields) => fields.get_field_types_iter().map(registers).sum(),
        BasicTypeEnum::ArrayType(array) => array.len() * registers(array.get_element_type()),
        _ => 1,
    }
}

pub fn rewrite<'ctx>(context: &'ctx Context, module: &Module<'ctx>) -> Result<()> {
    // The back end refuses this attribute, though all it marks is a pointer argument.
    let (first, struct_return) = (AttributeLoc::Param(0), Attribute::get_named_enum_kind_id("sret"));

    for instruction in ir::instructions(module) {
        let Ok(call) = CallSiteValue::try_from(instruction) else { continue };
        if call.get_called_fn_value().is_some_and(|callee| callee.get_intrinsic_id() != 0) {
            continue;
        }
        call.remove_enum_attribute(first, struct_return);
        if let Some(convention) = Convention::of(context, call.get_called_fn_type()) {
            pack(context, module, instruction, &convention)?;
        }
    }
    let definitions: Vec<_> =
        module.get_functions().filter(|function| function.count_basic_blocks() > 0).collect();
    for function in definitions {
        function.remove_enum_attribute(first, struct_return);
        if let Some(convention) = Convention::of(context, function.get_type()) {
            unpack(context, module, function, &convention)?;
        }
    }
    Ok(())
}

/// Replaces `call` with one that follows `convention`.
fn pack<'ctx>(
    context: &'ctx Context,
    module: &Module<'ctx>,
    call: InstructionValue<'ctx>,
    convention: &Convention<'ctx>,
) -> Result<()> {
    let builder = ir::builder_before(context, call);
    let block = ir::stack_slot(context, call, convention.block)?;
    // Lets the blocks of all the calls in a function share their space.
    let mark_lifetime = |name: &str| -> Result<()> {
        let marker =
            Intrinsic::find(name).and_then(|found| found.get_declaration(module, &[block.get_type().into()]));
        builder.build_call(marker.with_context(|| format!("LLVM has no {name}"))?, &[block.into()], "")?;
        Ok(())
    };
    let mut operands = ir::operands(call);
    let callee = operands.pop().context("a call without a callee")?.into_pointer_value();

    mark_lifetime("llvm.lifetime.start")?;
    for (index, value) in (0..).zip(operands.split_off(convention.in_registers)) {
        builder.build_store(convention.field(&builder, block, index)?, value)?;
    }
    operands.push(block.into());
    let arguments: Vec<BasicMetadataValueEnum<'ctx>> = operands.into_iter().map(Into::into).collect();
    let packed = builder.build_indirect_call(convention.signature, callee, &arguments, "")?;
    let result = match convention.wide_result {
        Some((kind, index)) => {
            Some(builder.build_load(kind, convention.field(&builder, block, index)?, "")?)
        }
        None => packed.try_as_basic_value().basic(),
    };
    mark_lifetime("llvm.lifetime.end")?;
    ir::replace(call, result);
    Ok(())
}

/// Gives `body`'s name and callers to a function that follows `convention` and inlines it.
fn unpack<'ctx>(
    context: &'ctx Context,
    module: &Module<'ctx>,
    body: FunctionValue<'ctx>,
    convention: &Convention<'ctx>,
) -> Result<()> {
    let name = body.get_name().to_string_lossy().into_owned();
    body.as_global_value().set_name("");
    let entry = module.add_function(&name, convention.signature, Some(Linkage::Internal));
    entry.add_attribute(AttributeLoc::Function, ir::attribute(context, "nounwind"));
    body.replace_all_uses_with(entry);
    ir::always_inline(context, body);

    let builder = context.create_builder();
    builder.position_at_end(context.append_basic_block(entry, ""));
    let mut values = entry.get_params();
    let block = values.pop().context("a packed function without its block")?.into_pointer_value();
    for (index, parameter) in (0..).zip(&body.get_params()[convention.in_registers..]) {
        values.push(builder.build_load(
            parameter.get_type(),
            convention.field(&builder, block, index)?,
            "",
        )?);
    }
    let arguments: Vec<BasicMetadataValueEnum<'ctx>> = values.into_iter().map(Into::into).collect();
    let call = builder.build_call(body, &arguments, "")?;
    call.set_call_convention(body.get_call_conventions());
    let mut result = call.try_as_basic_value().basic();
    if let Some(((_, index), value)) = convention.wide_result.zip(result) {
        builder.build_store(convention.field(&builder, block, index)?, value)?;
        result = None;
    }
    builder.build_return(result.as_ref().map(|value| value as &dyn BasicValue<'ctx>))?;
    Ok(())
}
