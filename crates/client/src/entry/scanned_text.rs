//! What a scanner or a person makes of a pass's code, and how to get the code back. The SDK has the same rules, and
//! docs/passes.md states them.

use icu_normalizer::ComposingNormalizerBorrowed;

use super::Unwelcome;

const CODE_CHARACTERS: usize = 120;
const MAX_SCAN_CHARACTERS: usize = 1_000;
/// A text whose length is this near to a code's was meant as one.
const NEARLY: usize = 10;
/// A wrong layout spoils at least this many of a code's characters, and a slip of the finger fewer.
const SPOILT_BY_A_LAYOUT: usize = 5;

/// A scanner presses keys, and the device's layout decides what they type. Each pair is what arrives, in upper case,
/// and what was meant.
const LAYOUTS: [(&str, &str); 4] = [
    // A US scanner on a French or Belgian layout.
    ("&É\"'(-È_ÇÀ§!AQZW?,", "123456789068QAWZMM"),
    // A US scanner on a German, Czech, Slovak or Hungarian layout.
    ("YZ+ĚŠČŘŽÝÁÍÉĽŤÖ", "ZY1234567890250"),
    // A US scanner on a Russian or Ukrainian layout.
    ("ЙЦУКЕНЗФЫІВАПРОЛЯЧСМИТЬ", "QWERTYPASSDFGHJKZXCVBNM"),
    // A French scanner on a US layout.
    ("!@#$%^&*()AQZW:;", "1234567890QAWZMM"),
];

/// A scan in upper case, and with plain letters for the full-width ones that an East Asian input method types.
#[derive(PartialEq, Eq)]
pub(super) struct ScannedText(String);

impl ScannedText {
    /// Normalises a scan. A text that is too long is refused unread.
    pub fn new(typed: &str) -> Result<Self, Unwelcome> {
        match typed.chars().nth(MAX_SCAN_CHARACTERS) {
            None => Ok(Self(ComposingNormalizerBorrowed::new_nfkc().normalize(typed).to_uppercase())),
            Some(_) => Err(Unwelcome::NotAPass),
        }
    }

    /// What the text would have been, for each layout that could have changed it.
    pub fn under_other_layouts(&self) -> impl Iterator<Item = Self> {
        let mend = |(arrived, meant): (&str, &str)| {
            let key =
                |it| arrived.chars().zip(meant.chars()).find(|pair| pair.0 == it).map_or(it, |pair| pair.1);
            Self(self.0.chars().map(key).collect())
        };
        LAYOUTS.into_iter().map(mend).filter(move |mended| mended != self)
    }

    /// The letters and digits at the end, as many as a code has. The flag is set if nothing stands before them but a
    /// scanner's name for the symbology, such as `]Q1`.
    pub fn ending(&self) -> (String, bool) {
        let plain: Vec<_> = self.plain().collect();
        let (before, code) = plain.split_at(plain.len().saturating_sub(CODE_CHARACTERS));
        (code.iter().collect(), matches!(before, [] | ['Q', '0'..='9'] | [_, 'Q', '0'..='9']))
    }

    /// What most likely happened to a text that holds no code.
    pub fn fault(&self) -> Unwelcome {
        let is_nearly_whole = |length: usize| length.abs_diff(CODE_CHARACTERS) <= NEARLY;
        let keys = || self.0.chars().filter(|it| !it.is_whitespace());
        let spoilt = keys().filter(|it| !it.is_ascii_alphanumeric()).count();
        if self.0.contains("://") {
            Unwelcome::NotAPass
        } else if is_nearly_whole(keys().count()) && spoilt >= SPOILT_BY_A_LAYOUT {
            Unwelcome::KeyboardLayout
        } else if is_nearly_whole(self.plain().count()) {
            Unwelcome::Mistyped
        } else {
            Unwelcome::NotAPass
        }
    }

    /// The letters and digits, with the letters that people take for digits as those digits.
    fn plain(&self) -> impl Iterator<Item = char> {
        self.0.chars().filter(|it| it.is_alphanumeric()).map(|it| match it {
            'O' => '0',
            'I' | 'L' => '1',
            _ => it,
        })
    }
}
