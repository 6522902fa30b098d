//! Parses a command line without ever quoting a secret from it.

use std::{any::TypeId, env, path::PathBuf};

use clap::{
    Arg, Command, Error, Parser,
    builder::{PathBufValueParser, TypedValueParser},
    error::ErrorKind,
};
use solana_sdk::pubkey::Pubkey;

use crate::{address, path, secret};

const SECRET_REFUSED: &str = "an argument or environment variable looks like a secret key or a seed phrase, so it \
    is not shown.\nIt is not an address or a file's name. A key belongs in a file: name that with --keypair, or pipe \
    the key to --keypair stdin:\nIf it is a secret, remove it from your shell's history.\n";

/// As [`Parser::parse`], except that every address is trimmed, every path may begin with `~`,
/// and a secret in any position is refused before anything can print it.
pub fn parse<P: Parser>() -> P {
    let mut command = adapt(P::command());
    let variables = command.get_arguments().filter_map(|argument| env::var_os(argument.get_env()?));
    let typed: Vec<String> =
        env::args_os().skip(1).chain(variables).map(|word| word.to_string_lossy().into_owned()).collect();

    let matches = command.try_get_matches_from_mut(env::args_os());
    let parsed = matches.and_then(|mut matches| P::from_arg_matches_mut(&mut matches));
    let asks_for_help = parsed.as_ref().is_err_and(|error| !error.use_stderr());
    if !asks_for_help && holds_secret(&typed) {
        Error::raw(ErrorKind::InvalidValue, SECRET_REFUSED).exit();
    }
    parsed.unwrap_or_else(|error| without_urls(error, &typed).exit())
}

fn adapt(command: Command) -> Command {
    command.mut_subcommands(adapt).mut_args(|argument: Arg| {
        let kind = argument.get_value_parser().type_id();
        let argument = if argument.get_env().is_some() { argument.hide_env_values(true) } else { argument };
        if kind == TypeId::of::<Pubkey>() {
            argument.value_parser(address::parse)
        } else if kind == TypeId::of::<PathBuf>() {
            argument.value_parser(PathBufValueParser::new().map(|typed| path::expand_home(&typed)))
        } else {
            argument
        }
    })
}

/// The shell splits a phrase or an array that was not in quotes, so all that follows one flag is judged together.
fn holds_secret(typed: &[String]) -> bool {
    typed.chunk_by(|_, next| !next.starts_with('-')).any(|words| {
        // A provider's API key can be as long as a secret key.
        secret::is_among(words.iter().map(|word| value_in(word)).filter(|value| !secret::is_url(value)))
    })
}

/// `--flag=value` and `-fvalue` without the flag.
fn value_in(word: &str) -> &str {
    match word.strip_prefix("--") {
        Some(flag) => flag.split_once('=').map_or(flag, |(_, value)| value),
        None => word.strip_prefix('-').and_then(|flag| flag.get(1..)).unwrap_or(word),
    }
}

fn without_urls(error: Error, typed: &[String]) -> Error {
    let message = error.to_string();
    let urls = typed.iter().map(|word| value_in(word)).filter(|value| secret::is_url(value));
    let hidden = urls.fold(message.clone(), |message, url| message.replace(url, "(a URL)"));
    if hidden == message { error } else { Error::raw(error.kind(), hidden.trim_start_matches("error: ")) }
}
