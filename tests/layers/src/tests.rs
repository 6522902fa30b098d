use crate::{Crate, circles, imports_through_the_root, upward_uses};

const NONE: [&str; 0] = [];

fn workspace_crate(name: &str) -> Crate {
    let krate = Crate::read(&format!("{}/../../crates/{name}/src", env!("CARGO_MANIFEST_DIR")));
    assert!(krate.imports().len() > 10, "the imports of {name} were not found");
    krate
}

#[test]
fn the_engine_imports_from_the_owning_module_and_never_upward() {
    let engine = workspace_crate("engine");
    assert_eq!(upward_uses(&engine), NONE);
    assert_eq!(imports_through_the_root(&engine), NONE);
}

#[test]
fn the_client_and_the_commands_import_one_way() {
    for name in ["client", "cli", "operator", "server"] {
        let krate = workspace_crate(name);
        assert_eq!(upward_uses(&krate), NONE, "in {name}");
        // The files of `rpc` are the parts of one `Connection`, and an `Error` words its node's faults with them.
        let mut found = circles(&krate);
        found.retain(|circle| !circle.starts_with("rpc/") && circle != "/{error, rpc}");
        assert_eq!(found, NONE, "in {name}");
    }
}

/// While the two parts' format versions are equal, only this test can tell that neither uses the other's.
#[test]
fn the_box_offices_sales_and_entry_keep_apart() {
    let program = Crate::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../../programs/box-office/src"));
    assert!(program.imports().len() > 10, "the box office's imports were not found");
    assert_eq!(upward_uses(&program), NONE);
    assert_eq!(circles(&program), NONE);
}

/// A sound crate, with one line added to one of its files.
fn planted(file: &str, line: &str) -> Crate {
    let root = "// Layer: base\nmod client;\n// Layer: products\nmod entry;\nmod exchange;\nmod sales;\n\
                pub use {client::Client, sales::{Sale as Listed}};";
    let files = [
        ("lib.rs", root),
        (
            "client.rs",
            "pub struct Client;\n// use crate::Listed;\nconst TEXT: &str = \"\\\" crate::Listed\";",
        ),
        ("exchange/mod.rs", "mod keys;\nmod trade;\nmod view;\npub use view::View;\nconst LIMIT: u8 = 1;"),
        ("exchange/keys.rs", ""),
        ("exchange/view.rs", "use super::{LIMIT, keys::Keys};"),
        ("exchange/trade.rs", "use crate::{Client, exchange::View};"),
        ("sales.rs", "use crate::exchange::View;\nimpl Client {\n    fn sale(&self) {}\n}"),
        ("entry.rs", "use crate::exchange;\nimpl Client {\n    fn pass(&self) {}\n}"),
    ];
    Crate::of_files(
        &files.map(|(name, text)| (name, format!("{text}\n{}", if name == file { line } else { "" }))),
    )
}

#[test]
fn a_planted_upward_use_is_found_however_it_is_written() {
    assert_eq!(upward_uses(&planted("", "")), NONE);
    for (file, line, fault) in [
        ("client.rs", "use crate::exchange::View;", "client uses exchange/view"),
        ("client.rs", "fn list() -> Vec<crate::Listed> {}", "client uses sales"),
        ("exchange/keys.rs", "use super::super::entry::{self, Pass};", "exchange/keys uses entry"),
        ("entry.rs", "use crate::{\n    Client,\n    Listed,\n};", "entry uses sales"),
        ("sales.rs", "impl Client {\n    fn open(&self) { self.pass() }\n}", "sales uses entry"),
    ] {
        assert_eq!(upward_uses(&planted(file, line)), [fault]);
    }
}

#[test]
fn a_planted_circle_is_found_with_all_its_modules() {
    assert_eq!(circles(&planted("", "")), NONE);
    for (file, line, circle) in [
        ("exchange/keys.rs", "use super::View;", "exchange/{keys, view}"),
        ("exchange/keys.rs", "fn run() { super::trade::send() }", "exchange/{keys, trade, view}"),
        ("exchange/mod.rs", "fn show() { view::print() }", "exchange/{mod, view}"),
        ("client.rs", "use crate::exchange::View;", "/{client, exchange}"),
    ] {
        assert_eq!(circles(&planted(file, line)), [circle]);
    }
}

#[test]
fn an_import_through_the_root_is_found() {
    assert_eq!(imports_through_the_root(&planted("", "")), ["exchange/trade uses crate::Client"]);
}
