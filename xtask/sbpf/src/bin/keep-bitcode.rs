//! Stands in for rustc's linker. After fat LTO one bitcode file holds the whole program: keep it.

use std::{env, fs, io};

fn main() -> io::Result<()> {
    let arguments: Vec<String> = env::args().collect();
    let bitcode = arguments.iter().rfind(|argument| argument.ends_with(".rcgu.o"));
    let output = arguments.iter().skip_while(|argument| *argument != "-o").nth(1);
    match (bitcode, output) {
        (Some(bitcode), Some(output)) => fs::copy(bitcode, output).map(drop),
        _ => Err(io::Error::other("rustc named no bitcode file or no output")),
    }
}
