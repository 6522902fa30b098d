//! The second promise: today's IDL still serves a caller that was written for any released one.

use serde_json::{Value, json};
use solana_sdk::signature::{Signer, read_keypair_file};

use crate::support::idl::{items, name};
use crate::support::{Pubkey, fixtures, idl};

#[test]
fn nothing_that_a_released_idl_declares_has_changed() {
    for mut released in fixtures::of_every_format::<Value>("idl.json") {
        if has_own_key("lastcall", lastcall::ID) {
            released["address"] = idl::current()["address"].take();
        }
        assert_eq!(breaking_changes(&released, &idl::current()), [""; 0]);
    }
}

#[test]
fn nor_anything_that_the_box_offices_does() {
    let of_sales = fixtures::of_every_box_office_format::<Value>("idl.json");
    for released in of_sales.chain(fixtures::of_every_entrance_format("idl.json")) {
        let (mut text, today) = (released.to_string(), idl::of_box_office());
        // It holds the exchange's address too.
        for (is_own, was, is) in [
            (
                has_own_key("box_office", box_office::ID),
                released["address"].clone(),
                today["address"].clone(),
            ),
            (has_own_key("lastcall", lastcall::ID), exchange_of(&released), exchange_of(&today)),
        ] {
            if is_own {
                text = text.replace(was.as_str().unwrap(), is.as_str().unwrap());
            }
        }
        assert_eq!(breaking_changes(&serde_json::from_str(&text).unwrap(), &today), [""; 0]);
    }
}

fn exchange_of(box_office: &Value) -> Value {
    let accounts = idl::accounts(find(box_office, "instructions", "reprice").unwrap());
    accounts.into_iter().find(|account| name(account) == "exchange").unwrap()["address"].clone()
}

/// Whether `anchor keys sync` has given the program the address of this checkout's own key.
fn has_own_key(program: &str, address: Pubkey) -> bool {
    let key =
        read_keypair_file(format!("{}/../target/deploy/{program}-keypair.json", env!("CARGO_MANIFEST_DIR")));
    key.is_ok_and(|key| key.pubkey() == address)
}

/// Whatever `old` declares must be in `new` under the same name, and mean the same.
fn breaking_changes(old: &Value, new: &Value) -> Vec<String> {
    let (old, new) = (without_prose(old), without_prose(new));
    let mut changes = Vec::from_iter((old["address"] != new["address"]).then(|| "address".to_owned()));
    for section in ["instructions", "accounts", "events", "errors", "constants", "types"] {
        for before in items(&old[section]) {
            let is_kept = find(&new, section, name(before)).is_some_and(|after| match section {
                "types" => keeps_its_layout((&old, before), (&new, after)),
                _ => before == after || name(before).ends_with("FORMAT_VERSION"),
            });
            changes.extend((!is_kept).then(|| format!("{section}: {}", name(before))));
        }
    }
    changes
}

fn find<'a>(idl: &'a Value, section: &str, wanted: &str) -> Option<&'a Value> {
    items(&idl[section]).iter().find(|item| name(item) == wanted)
}

fn without_prose(value: &Value) -> Value {
    match value {
        Value::Array(items) => items.iter().map(without_prose).collect(),
        Value::Object(fields) => {
            let kept = fields.iter().filter(|(key, _)| !["docs", "msg"].contains(&key.as_str()));
            kept.map(|(key, field)| (key.clone(), without_prose(field))).collect()
        }
        _ => value.clone(),
    }
}

/// An enum may gain variants at its end, and a struct may turn its spare bytes into fields.
fn keeps_its_layout((old, before): (&Value, &Value), (new, after): (&Value, &Value)) -> bool {
    let is_reserved = |field: &Value| ["spare", "padding"].contains(&name(field));
    let (old_type, new_type) = (&before["type"], &after["type"]);
    if old_type["kind"] != new_type["kind"] || encoding(before) != encoding(after) {
        false
    } else if old_type["kind"] == "enum" {
        items(&new_type["variants"]).starts_with(items(&old_type["variants"]))
    } else if items(&old_type["fields"]).iter().any(|field| field.get("name").is_some() && is_reserved(field))
    {
        let ((old_fields, old_size), (new_fields, new_size)) = (layout(old, old_type), layout(new, new_type));
        old_size == new_size
            && old_fields.iter().all(|field| is_reserved(field.1) || new_fields.contains(field))
    } else {
        old_type == new_type
    }
}

/// The two forms of bytemuck lay the same `repr` out alike.
fn encoding(definition: &Value) -> (Option<&str>, &Value) {
    (definition["serialization"].as_str().map(|name| name.trim_end_matches("unsafe")), &definition["repr"])
}

/// Each field of a struct that has no padding, with its offset, and the size of them all.
fn layout<'a>(idl: &Value, definition: &'a Value) -> (Vec<(u64, &'a Value)>, u64) {
    let mut end = 0;
    let place = |field: &'a Value| {
        let offset = end;
        end += size(idl, field.get("type").unwrap_or(field));
        (offset, field)
    };
    (items(&definition["fields"]).iter().map(place).collect(), end)
}

fn size(idl: &Value, kind: &Value) -> u64 {
    if let Some(primitive) = kind.as_str() {
        return match primitive {
            "pubkey" => 32,
            "bool" => 1,
            // Its length. Nothing follows one.
            "string" => 4,
            _ => primitive[1..].parse::<u64>().unwrap() / 8,
        };
    }
    if kind.get("vec").is_some() {
        // Its length. Nothing follows one.
        return 4;
    }
    if let [element, count] = items(&kind["array"]) {
        return size(idl, element) * count.as_u64().unwrap();
    }
    let definition = &find(idl, "types", name(&kind["defined"])).unwrap()["type"];
    definition.get("alias").map_or_else(|| layout(idl, definition).1, |alias| size(idl, alias))
}

/// What the check says after one item of today's IDL is edited.
fn after_editing(section: &str, item: &str, edit: impl FnOnce(&mut Value)) -> Vec<String> {
    let mut edited = idl::current();
    edit(list(&mut edited[section]).iter_mut().find(|found| name(found) == item).unwrap());
    assert_ne!(edited, idl::current());
    breaking_changes(&idl::current(), &edited)
}

fn list(value: &mut Value) -> &mut Vec<Value> {
    value.as_array_mut().unwrap()
}

type Edit = (&'static str, &'static str, fn(&mut Value));

#[test]
fn the_check_fails_on_each_kind_of_breaking_change() {
    let edits: [Edit; 23] = [
        ("instructions", "buy", |it| it["name"] = json!("purchase")),
        ("instructions", "buy", |it| it["discriminator"][0] = json!(0)),
        ("instructions", "buy", |it| list(&mut it["accounts"][1]["accounts"]).swap(2, 3)),
        ("instructions", "buy", |it| list(&mut it["accounts"]).push(json!({ "name": "referrer" }))),
        ("instructions", "buy", |it| it["accounts"][0]["writable"] = json!(true)),
        ("instructions", "quote", |it| it["accounts"][0]["signer"] = json!(true)),
        ("instructions", "quote", |it| it["returns"] = json!("u64")),
        ("instructions", "crank", |it| it["args"][0]["type"] = json!("u64")),
        ("instructions", "create_market", |it| list(&mut it["args"]).swap(0, 1)),
        ("accounts", "Market", |it| it["discriminator"][7] = json!(0)),
        ("events", "Traded", |it| it["discriminator"][0] = json!(0)),
        ("events", "Voted", |it| it["name"] = json!("VoteCast")),
        ("errors", "CrankDue", |it| it["code"] = json!(6999)),
        ("constants", "BIDS_SEED", |it| it["value"] = json!("[1]")),
        ("types", "Cash", |it| it["type"]["alias"] = json!("i64")),
        ("types", "Side", |it| list(&mut it["type"]["variants"]).reverse()),
        ("types", "Traded", |it| list(&mut it["type"]["fields"]).swap(1, 2)),
        ("types", "BuyRequest", |it| {
            list(&mut it["type"]["fields"]).push(json!({ "name": "tip", "type": "u8" }))
        }),
        ("types", "Market", |it| list(&mut it["type"]["fields"]).swap(0, 1)),
        ("types", "Market", |it| {
            list(&mut it["type"]["fields"]).push(json!({ "name": "tip", "type": "u64" }))
        }),
        ("types", "Market", |it| it["serialization"] = json!("borsh")),
        ("types", "Market", |it| it["repr"]["packed"] = json!(true)),
        ("types", "Position", |it| it["type"]["fields"][1]["name"] = json!("minimum")),
    ];
    for (section, item, edit) in edits {
        assert_eq!(after_editing(section, item, edit), [format!("{section}: {item}")]);
    }
    let mut moved = idl::current();
    moved["address"] = json!("11111111111111111111111111111111");
    assert_eq!(breaking_changes(&idl::current(), &moved), ["address"]);
}

#[test]
fn the_check_allows_additions_and_rewording() {
    let edits: [Edit; 5] = [
        ("instructions", "buy", |it| it["docs"] = json!(["Other words."])),
        ("errors", "CrankDue", |it| it["msg"] = json!("Other words")),
        ("constants", "FORMAT_VERSION", |it| it["value"] = json!("200")),
        ("types", "OrderKind", |it| list(&mut it["type"]["variants"]).push(json!({ "name": "Hidden" }))),
        ("types", "Provider", |it| {
            let fields = list(&mut it["type"]["fields"]);
            let spare = &mut fields.last_mut().unwrap()["type"]["array"][1];
            *spare = json!(spare.as_u64().unwrap() - 8);
            fields.push(json!({ "name": "joined", "type": "i64" }));
        }),
    ];
    for (section, item, edit) in edits {
        assert_eq!(after_editing(section, item, edit), [""; 0]);
    }
    let mut extended = idl::current();
    for section in ["instructions", "accounts", "events", "errors", "constants", "types"] {
        list(&mut extended[section]).insert(0, json!({ "name": "Novelty" }));
    }
    assert_eq!(breaking_changes(&idl::current(), &extended), [""; 0]);
}
