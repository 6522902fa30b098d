//! Reads from one file of formatted Rust as much as the rules need.

use std::collections::BTreeMap;

/// The segments of a path, such as `["crate", "rpc", "Connection"]`.
pub type Path = Vec<String>;

/// A type and one of its methods.
pub type Method = (String, String);

#[derive(Default)]
pub struct Source {
    /// The path that each name in a `use` stands for, re-exports included.
    pub bindings: BTreeMap<String, Path>,
    /// Every path in an import or in the code, outside re-exports.
    pub paths: Vec<Path>,
    /// The layer of each module that is declared here, from the lowest.
    pub layers: BTreeMap<String, usize>,
    pub methods: Vec<Method>,
    pub calls_on_self: Vec<Method>,
}

impl Source {
    pub fn read(text: &str) -> Self {
        let mut source = Self::default();
        for (layer, part) in text.split("// Layer:").enumerate() {
            let declared = part.lines().filter_map(|line| line.split_once("mod ")?.1.strip_suffix(';'));
            source.layers.extend(declared.map(|module| (module.to_owned(), layer)));
        }
        let (code, unit_tests) = text.split_once("\nmod tests {").unwrap_or((text, ""));
        source.read_code(&tokens(code));
        // In a file's unit tests, `super` is the file itself, and what they import is theirs alone.
        let mut tests = Self::default();
        tests.read_code(&tokens(&unit_tests.replace("super::", "self::")));
        source.paths.extend(tests.paths);
        source
    }

    fn read_code(&mut self, mut rest: &[&str]) {
        let mut implemented = "";
        while let [_, after_first @ ..] = rest {
            match rest {
                ["pub", "use", tree @ ..] | ["pub", "(", _, ")", "use", tree @ ..] => {
                    rest = tree;
                    self.bindings.extend(take_paths(Path::new(), &mut rest));
                    continue;
                }
                ["use", tree @ ..] => {
                    rest = tree;
                    let imported = take_paths(Path::new(), &mut rest);
                    self.paths.extend(imported.iter().map(|(_, path)| path.clone()));
                    self.bindings.extend(imported);
                    continue;
                }
                [first, "::", ..] if is_word(first) => {
                    self.paths.extend(take_paths(Path::new(), &mut rest).into_iter().map(|(_, path)| path));
                    continue;
                }
                ["impl", name, "{", ..] => implemented = name,
                ["fn", name, ..] if !implemented.is_empty() => {
                    self.methods.push((implemented.to_owned(), (*name).to_owned()));
                }
                ["self", ".", name, "(" | "::", ..] => {
                    self.calls_on_self.push((implemented.to_owned(), (*name).to_owned()));
                }
                [END_OF_ITEM, ..] => implemented = "",
                _ => {}
            }
            rest = after_first;
        }
    }
}

/// Takes a path off the front of `rest`, or all those of a `use` with braces. Each comes with the name that it binds.
fn take_paths(mut path: Path, rest: &mut &[&str]) -> Vec<(String, Path)> {
    while let [segment, "::", after @ ..] = *rest {
        path.push((*segment).to_owned());
        *rest = after;
    }
    let (last, name, after) = match *rest {
        ["{", inside @ ..] => {
            *rest = inside;
            let mut paths = Vec::new();
            while !matches!(rest, ["}" | END_OF_ITEM, ..]) {
                paths.extend(take_paths(path.clone(), rest));
                *rest = rest.strip_prefix(&[","]).unwrap_or(rest);
            }
            *rest = &rest[1..];
            return paths;
        }
        [last, "as", name, after @ ..] => (last, name, after),
        [last, after @ ..] => (last, last, after),
        [] => unreachable!("a path has an end"),
    };
    *rest = after;
    path.push((*last).to_owned());
    vec![((*name).to_owned(), path)]
}

/// Stands for a brace at the start of a line, which rustfmt puts only at the end of a top-level item.
const END_OF_ITEM: &str = "\n}";

/// The words and marks of some code, without its comments and literals.
fn tokens(mut code: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = code.chars().next() {
        let length = match first {
            '/' if code.starts_with("//") => code.find('\n').unwrap_or(code.len()),
            'r' if code.starts_with("r#\"") => code.find("\"#").map_or(code.len(), |end| end + 2),
            '"' => literal_length(code, '"'),
            '\'' if code[1..].starts_with('\\') || code.chars().nth(2) == Some('\'') => {
                literal_length(code, '\'')
            }
            _ if code.starts_with("::") || code.starts_with(END_OF_ITEM) => 2,
            _ if is_word(code) => code.find(|it: char| !is_letter(it)).unwrap_or(code.len()),
            _ => first.len_utf8(),
        };
        let token;
        (token, code) = code.split_at(length);
        if !token.trim().is_empty() && !token.starts_with("//") && !token.contains('"') {
            tokens.push(token);
        }
    }
    tokens
}

fn literal_length(code: &str, quote: char) -> usize {
    let mut characters = code.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        if character == quote {
            return at + 1;
        } else if character == '\\' {
            characters.next();
        }
    }
    code.len()
}

fn is_word(text: &str) -> bool {
    text.starts_with(is_letter)
}

fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
