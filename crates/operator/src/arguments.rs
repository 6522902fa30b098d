//! Parses a command line without ever quoting a secret from it.

use std::{any::TypeId, env, ffi::OsString, path::PathBuf};

use clap::{
    Arg, Command, Error, Parser,
    builder::{PathBufValueParser, TypedValueParser},
    error::ErrorKind,
};
use solana_sdk::pubkey::Pubkey;

use crate::{address, echo, path, secret};

/// The bytes of the longest value that an error quotes whole, which is room for a signature.
const LONGEST_QUOTED: usize = 100;
const SECRET_REFUSED: &str = "an argument or environment variable looks like a secret key or a seed phrase, so it \
    is not shown.\nIt is not an address or a file's name. A key belongs in a file: name that with --keypair, or pipe \
    the key to --keypair stdin:\nIf it is a secret, remove it from your shell's history.\n";

/// As [`Parser::parse`], except that an address may come in a link, every path may begin with `~`,
/// and a secret in any position is refused before anything can print it.
pub fn parse<P: Parser>() -> P {
    let mut command = adapt(P::command());
    let variables = command.get_arguments().filter_map(|argument| env::var_os(argument.get_env()?));
    let typed = typed_with(variables);

    let matches = command.try_get_matches_from_mut(env::args_os());
    let parsed = matches.and_then(|mut matches| P::from_arg_matches_mut(&mut matches));
    let asks_for_help = parsed.as_ref().is_err_and(|error| !error.use_stderr());
    if !asks_for_help && holds_secret(&typed) {
        Error::raw(ErrorKind::InvalidValue, SECRET_REFUSED).exit();
    }
    parsed.unwrap_or_else(|error| fit_to_show(error, &typed).exit())
}

/// As [`Parser::parse`], for a command that takes no key or address. An error repeats only the start of a value.
pub fn parse_plainly<P: Parser>() -> P {
    P::try_parse().unwrap_or_else(|error| fit_to_show(error, &typed_with([])).exit())
}

fn typed_with(variables: impl IntoIterator<Item = OsString>) -> Vec<String> {
    env::args_os().skip(1).chain(variables).map(|word| word.to_string_lossy().into_owned()).collect()
}

fn adapt(command: Command) -> Command {
    command.mut_subcommands(adapt).mut_args(|argument: Arg| {
        let kind = argument.get_value_parser().type_id();
        let argument = if argument.get_env().is_some() { argument.hide_env_values(true) } else { argument };
        if kind == TypeId::of::<Pubkey>() {
            argument.value_parser(address::find)
        } else if kind == TypeId::of::<PathBuf>() {
            argument.value_parser(PathBufValueParser::new().map(|typed| path::expand_home(&typed)))
        } else {
            argument
        }
    })
}

/// Whether any argument is a secret. The shell splits a phrase or an array that was not in quotes, so all that
/// follows one flag is judged together.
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

/// Hides a URL in clap's error, and cuts short any other value, which clap quotes whole.
fn fit_to_show(error: Error, typed: &[String]) -> Error {
    if !error.use_stderr() || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
        return error;
    }
    let message = error.to_string();
    let shown = typed.iter().map(|word| value_in(word)).fold(message.clone(), |message, value| {
        if secret::is_url(value) {
            message.replace(value, "(a URL)")
        } else if value.len() > LONGEST_QUOTED {
            message.replace(value, &echo::clipped(value))
        } else {
            message
        }
    });
    let shown = echo::abridged(&shown).split('\n').map(echo::printable).collect::<Vec<_>>().join("\n");
    if shown == message { error } else { Error::raw(error.kind(), shown.trim_start_matches("error: ")) }
}
