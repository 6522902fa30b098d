//! A file reads the same however it was saved.

use lastcall_sandbox::whatif::{Event, Position, WhatIf};

use crate::files::with_steps;

fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for line_end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", text.replace('\n', line_end));
            files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            files.push(text.into_bytes());
        }
    }
    files
}

#[test]
fn marks_utf16_and_line_ends_change_nothing() {
    let text = with_steps(&[r#"{"do": "buy", "who": "Zoë 🎫", "tokens": "3"}"#]);
    let plain = WhatIf::parse(text.as_bytes()).unwrap();
    assert!(matches!(&plain.steps[0].event, Event::Act { who, .. } if who == "Zoë 🎫"));
    for bytes in as_saved(&text) {
        assert_eq!(WhatIf::parse(&bytes).as_ref(), Ok(&plain));
    }
}

#[test]
fn an_error_has_the_same_place_in_each() {
    for bytes in as_saved(&with_steps(&[r#"{"do": "buy", "who": "Zoë", "tokens": "0.5"}"#])) {
        assert_eq!(WhatIf::parse(&bytes).unwrap_err().position, Some(Position { line: 4, column: 39 }));
    }
}

#[test]
fn other_encodings_are_refused_and_not_guessed() {
    let text = with_steps(&[r#"{"do": "stay", "who": "Zoë"}"#]);
    let refusal = |bytes: &[u8]| WhatIf::parse(bytes).unwrap_err().to_string();

    let latin1: Vec<u8> = text.chars().map(|character| character as u8).collect();
    assert_eq!(refusal(&latin1), "line 4, column 26: this is not valid UTF-8; save the file as UTF-8");
    let utf32: Vec<u8> = text.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect();
    assert_eq!(refusal(&utf32), "the file is in UTF-32; save it as UTF-8");
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(refusal(&utf16[..utf16.len() - 1]).contains("not valid UTF-16LE"));
}

/// As a word processor does it: a quote opens after a space or a bracket, and closes anywhere else.
fn curled(text: &str) -> String {
    let opened = [" ", "\n", "{"]
        .iter()
        .fold(text.to_owned(), |text, before| text.replace(&format!("{before}\""), &format!("{before}“")));
    opened.replace('"', "”")
}

#[test]
fn comments_fences_and_curly_quotes_change_nothing() {
    let text = with_steps(&[r#"{"do": "buy", "who": "“Zoë” // /* ```", "tokens": 3}"#]);
    let plain = WhatIf::parse(text.as_bytes()).unwrap();
    assert!(matches!(&plain.steps[0].event, Event::Act { who, .. } if who == "“Zoë” // /* ```"));
    let simple = with_steps(&[r#"{"do": "buy", "who": "Zoë’s “big” fan", "tokens": "3"}"#]);
    for (original, pasted) in [
        (&text, format!("// Zoë's \"plan”\n/*\n```\n*/{}// the end", text.replace(",\n", ", // why\n"))),
        (&text, text.replace('}', ",}").replace("\n]", ",\n]")),
        (&text, format!("```json\n{text}```")),
        (
            &text,
            format!("Here's {{the}} \"file\":\n\n  ~~~\n{text}  ~~~\nRun it:\n```sh\n./run replay a\n```\n"),
        ),
        (&text, format!("```\n{text}")),
        (&text, text.replace("\"buy\"", "„buy“").replace("\"do\"", "“do\"")),
        (&simple, curled(&simple)),
        (&simple, format!("Sure!\n```jsonc\n// “a note”\n{}```\n", curled(&simple))),
    ] {
        for bytes in as_saved(&pasted) {
            assert_eq!(WhatIf::parse(&bytes), WhatIf::parse(original.as_bytes()), "{pasted}");
        }
    }
}

#[test]
fn an_error_in_a_pasted_file_has_its_place_in_that_file() {
    let text = curled(&with_steps(&[r#"{"do": "buy", "who": "Zoë", "tokens": "0.5"}"#]));
    let error = WhatIf::parse(format!("Try this:\n```json\n{text}```\n").as_bytes()).unwrap_err();
    assert_eq!(error.position, Some(Position { line: 6, column: 39 }));
}
