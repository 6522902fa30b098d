//! Explorers find a security.txt in the compiled program.

use lastcall_sandbox::chain::read_program;

#[test]
fn the_binary_says_whom_to_tell_of_a_fault() {
    let found = solana_security_txt::find_and_parse(&read_program("lastcall").unwrap()).unwrap();
    assert_eq!(found.name, "Lastcall");
    assert_eq!(found.source_release.as_deref(), Some(env!("CARGO_PKG_VERSION")));
    assert!(!found.contacts.is_empty());
}

#[test]
fn so_does_the_box_offices() {
    let found = solana_security_txt::find_and_parse(&read_program("box_office").unwrap()).unwrap();
    assert_eq!(found.name, "Lastcall box office");
    assert_eq!(found.source_release.as_deref(), Some(env!("CARGO_PKG_VERSION")));
}
