//! Door names that staff and the export can tell apart.

use icu_normalizer::DecomposingNormalizerBorrowed;
use lastcall_operator::text;

/// Whether two names differ only in case, white space, invisible characters or Unicode form.
pub fn are_alike(first: &str, second: &str) -> bool {
    plain(first) == plain(second)
}

fn plain(name: &str) -> String {
    let visible = text::visible(name);
    // Going through capitals makes ß match ss, and ς match σ.
    let folded = DecomposingNormalizerBorrowed::new_nfkd().normalize(&visible).to_uppercase().to_lowercase();
    folded.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn names_are_alike_whatever_their_case_spacing_or_form() {
    for (first, second) in [
        ("North gate", " NORTH \u{a0} gate\t"),
        ("North", "Nor\u{200b}th"),
        ("Entrée", "ENTRE\u{301}E"),
        ("Gate 1", "Ｇａｔｅ　１"),
        ("Straße", "STRASSE"),
        ("Вход", "ВХОД"),
    ] {
        assert!(are_alike(first, second), "{first} and {second}");
    }
    for (first, second) in [("Gate 1", "Gate 2"), ("Gate 1 1", "Gate 11"), ("Côte", "Côté")] {
        assert!(!are_alike(first, second), "{first} and {second}");
    }
}
