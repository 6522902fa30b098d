//! The committed IDLs.

use serde_json::Value;

pub const TEXT: &str = include_str!("../../../idl/lastcall.json");
pub const BOX_OFFICE_TEXT: &str = include_str!("../../../idl/box_office.json");

pub fn of_box_office() -> Value {
    serde_json::from_str(BOX_OFFICE_TEXT).unwrap()
}

pub fn current() -> Value {
    serde_json::from_str(TEXT).unwrap()
}

/// The items of a list, which the IDL leaves out when it is empty.
pub fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

pub fn name(item: &Value) -> &str {
    item["name"].as_str().unwrap()
}

pub fn discriminator(item: &Value) -> Vec<u8> {
    serde_json::from_value(item["discriminator"].clone()).unwrap()
}

/// An instruction's accounts in order, with groups opened.
pub fn accounts(group: &Value) -> Vec<&Value> {
    let members = items(&group["accounts"]).iter();
    members.flat_map(|member| member.get("accounts").map_or(vec![member], |_| accounts(member))).collect()
}
