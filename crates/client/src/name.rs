//! The name of a market, an event or a door.

use icu_normalizer::ComposingNormalizerBorrowed;
use icu_properties::{
    CodePointMapData, CodePointSetData,
    props::{DefaultIgnorableCodePoint, GeneralCategory, GeneralCategoryGroup},
};
use unicode_segmentation::UnicodeSegmentation;

/// Unicode counts these as symbols or letters, and fonts draw nothing for them: Braille's blank is the best known.
const DRAWN_BLANK: [char; 6] = ['\u{2800}', '\u{303f}', '\u{fffc}', '\u{13441}', '\u{13442}', '\u{1d159}'];

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BadName {
    #[error("the name has nothing to see: give it a letter, a digit or a symbol")]
    Blank,
    #[error("the name holds a NUL character")]
    Nul,
    /// The name does not fit. `characters` is how many must go from its end, counted as a reader would.
    #[error(
        "the name is too long by {characters} character{}: it takes {bytes} bytes of UTF-8, and {max_bytes} fit",
        if *.characters == 1 { "" } else { "s" }
    )]
    TooLong { characters: usize, bytes: usize, max_bytes: usize },
}

/// Refuses what the programs would, and also a name that would show as nothing.
pub fn check_name(name: &str, max_bytes: usize) -> Result<(), BadName> {
    if name.contains('\0') {
        Err(BadName::Nul)
    } else if !name.chars().any(is_visible) {
        Err(BadName::Blank)
    } else if name.len() > max_bytes {
        let beyond = name.grapheme_indices(true).filter(|(start, text)| start + text.len() > max_bytes);
        Err(BadName::TooLong { characters: beyond.count(), bytes: name.len(), max_bytes })
    } else {
        Ok(())
    }
}

/// What names have in common if they differ only in case, width, spacing or invisible characters.
pub fn fold_name(name: &str) -> String {
    let seen: String = name.chars().filter(|character| !is_ignorable(*character)).collect();
    let is_gap = |character: char| character.is_whitespace() || DRAWN_BLANK.contains(&character);
    let words: Vec<_> = seen.split(is_gap).filter(|word| !word.is_empty()).collect();
    ComposingNormalizerBorrowed::new_nfkc().normalize(&words.join(" ")).to_lowercase()
}

fn is_ignorable(character: char) -> bool {
    CodePointMapData::<GeneralCategory>::new().get(character) == GeneralCategory::Format
        || CodePointSetData::new::<DefaultIgnorableCodePoint>().contains(character)
}

fn is_visible(character: char) -> bool {
    let category = CodePointMapData::<GeneralCategory>::new().get(character);
    !(character.is_whitespace()
        || category == GeneralCategory::Control
        || GeneralCategoryGroup::Mark.contains(category)
        || is_ignorable(character)
        || DRAWN_BLANK.contains(&character))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_needs_something_to_see() {
        for name in
            ["", " \t", "\u{200b}", "\u{3164}\u{115f}", "\u{2800}", "\u{200f}\u{202e}", "\u{301}\u{fe0f}"]
        {
            assert_eq!(check_name(name, 64), Err(BadName::Blank), "{name:?}");
        }
        for name in ["-", "🎫", "\u{200f}שלום", "می\u{200c}روم"] {
            assert_eq!(check_name(name, 64), Ok(()), "{name:?}");
        }
        assert_eq!(check_name("a\0b", 64), Err(BadName::Nul));
    }

    #[test]
    fn names_that_read_alike_fold_alike() {
        assert_eq!(fold_name(" ＪＡＺＺ\u{2800}\t Ni\u{200b}ght "), "jazz night");
        assert_eq!(fold_name("CAFE\u{301}"), "café");
    }

    #[test]
    fn a_long_name_is_told_how_many_characters_must_go() {
        let refusal = |name: String| check_name(&name, 64).unwrap_err().to_string();
        assert!(refusal("я".repeat(37)).contains("by 5 characters: it takes 74 bytes of UTF-8, and 64 fit"));
        assert!(refusal("a".repeat(60) + "👨‍👩‍👧").contains("by 1 character:"));
        assert_eq!(check_name(&"я".repeat(32), 64), Ok(()));
    }
}
