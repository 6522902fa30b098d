use std::{
    fs,
    io::Write,
    process::{Output, Stdio},
};

use solana_sdk::{
    pubkey::Pubkey,
    signature::{Keypair, Signer, read_keypair_file, write_keypair_file},
};

use crate::{
    node::Node,
    pools::pool,
    terminal::{User, text},
};

const PHRASE: &str = "legal winner thank year wave sausage worth useful legal winner thank yellow";

fn key_of(user: &User) -> Keypair {
    read_keypair_file(user.path(".config/solana/id.json")).unwrap()
}

fn piped(user: &User, line: &str, input: &str) -> Output {
    let mut command = user.command(line);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

#[test]
fn flags_beat_a_named_configuration_which_beats_the_default_one() {
    let (user, other, key) = (User::new(), Node::start(), Keypair::new());
    let here = user.node.chain().add_market("here", pool(user.wallet));
    let there = other.chain().add_market("there", pool(user.wallet));
    write_keypair_file(&key, user.path("other.json")).unwrap();
    user.write("other.yml", &format!("json_rpc_url: {}\nkeypair_path: ~/other.json\n", other.url));

    assert_eq!(user.json(&format!("orders {here}"))["owner"], user.wallet.to_string());
    assert_eq!(user.json(&format!("-C other.yml orders {there}"))["owner"], key.pubkey().to_string());
    let flags = format!("--config other.yml --url {} --keypair .config/solana/id.json", user.node.url);
    assert_eq!(user.json(&format!("orders {here} {flags}"))["owner"], user.wallet.to_string());
}

#[test]
fn the_programs_address_comes_from_flag_environment_or_file() {
    let user = User::new();
    let [in_file, in_environment, in_flag] = [(); 3].map(|()| Pubkey::new_unique());
    user.write("own.yml", &format!("json_rpc_url: {}\nlastcall_program_id: {in_file}\n", user.node.url));
    let with_environment = |line: &str| {
        text(&user.command(line).env("LASTCALL_PROGRAM_ID", in_environment.to_string()).output().unwrap())
    };
    user.is_refused("-C own.yml markets", &format!("no program is deployed at {in_file}"));
    assert!(with_environment("-C own.yml markets").contains(&in_environment.to_string()));
    assert!(
        with_environment(&format!("-C own.yml markets --program-id {in_flag}"))
            .contains(&in_flag.to_string())
    );
}

#[test]
fn bad_settings_are_named_and_no_secret_is_quoted() {
    let user = User::new();
    user.is_refused("markets --config missing.yml", "cannot read missing.yml");
    user.is_refused("markets --url nowhere", "neither an http(s) URL");
    user.is_refused("orders --keypair missing.json", "cannot read the key file missing.json");
    user.is_refused("orders --keypair usb://ledger", "hardware wallets");
    user.is_refused("orders --keypair prompt://?key=0/0", "seed phrases are not supported");
    user.write("typo.yml", "commitment: finalised\n");
    user.is_refused("markets --config typo.yml", "not one of processed, confirmed and finalized");
    user.write("secret.txt", "hunter2");
    for flag in ["--config", "--keypair"] {
        assert!(
            !user.is_refused(&format!("orders {flag} secret.txt"), "secret.txt is not a").contains("hunter2")
        );
    }
}

#[test]
fn reading_needs_no_key_and_completions_need_nothing() {
    let user = User::new();
    let market = user.node.chain().add_market("Gig", pool(user.wallet));
    fs::remove_file(user.path(".config/solana/id.json")).unwrap();
    assert_eq!(user.json(&format!("quote buy {market} 1"))["tokens"], "1");
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            user.sees(&format!("completion --shell {shell} --config missing.yml"))
                .contains("daily-market-cap")
        );
    }
}

#[test]
fn a_secret_in_the_wrong_place_is_never_shown() {
    let (user, key) = (User::new(), Keypair::new());
    let market = user.node.chain().add_market("Gig", pool(user.wallet));
    let (base58, array) = (key.to_base58_string(), format!("{:?}", key.to_bytes()));
    let (compact, first_bytes) = (array.replace(' ', ""), key.to_bytes()[1..3].to_vec());
    let telltales = [&base58[..12], &format!("{},{}", first_bytes[0], first_bytes[1]), "legal", "winner"];
    let check = |command: &mut std::process::Command, succeeds: bool| {
        let output = command.output().unwrap();
        let shown = text(&output).replace(' ', "");
        assert_eq!(output.status.success(), succeeds, "{command:?}: {shown}");
        assert!(telltales.iter().all(|telltale| !shown.contains(telltale)), "{command:?}: {shown}");
    };

    for secret in [&base58, &array, &compact, PHRASE] {
        let buy = format!("buy {market}");
        for place in
            ["", "orders", "orders --keypair", "orders --config", "orders --url", "orders --output", &buy]
        {
            check(user.command(place).arg(secret), false);
            check(user.command(place).args(secret.split(' ')), false);
        }
        for joined in ["--keypair=", "--keypair=file:", "-k", "--"] {
            check(user.command("orders").arg(format!("{joined}{secret}")), false);
        }
        for variable in ["LASTCALL_CONFIG", "LASTCALL_PROGRAM_ID"] {
            check(user.command("orders").env(variable, secret), false);
            check(user.command("orders --help").env(variable, secret), true);
        }
        for field in ["json_rpc_url", "keypair_path", "commitment", "lastcall_program_id"] {
            for value in [secret.to_owned(), format!("'{secret}'")] {
                user.write("slip.yml", &format!("{field}: {value}\n"));
                let url =
                    if field == "json_rpc_url" { String::new() } else { format!("-u {}", user.node.url) };
                check(&mut user.command(&format!("orders -C slip.yml {url}")), false);
            }
        }
    }
    let seed = Pubkey::new_from_array(*key.secret_bytes()).to_string();
    assert!(!user.is_refused(&format!("orders --keypair {seed}"), "not shown").contains(&seed));
}

#[test]
fn a_url_in_the_wrong_place_keeps_its_key() {
    let user = User::new();
    assert!(!user.is_refused("markets ann:hunter2@127.0.0.1:1", "unexpected argument").contains("hunter2"));
    for place in ["markets ", "orders ", "orders --keypair ", "orders --config ", "orders --program-id="] {
        let shown =
            user.is_refused(&format!("{place}http://ann:hunter2@127.0.0.1:1/?api-key=hunter2"), "error");
        assert!(!shown.contains("hunter2"), "{shown}");
    }
}

#[test]
fn a_key_is_read_however_it_was_saved_and_named() {
    let (user, key) = (User::new(), Keypair::new());
    let market = user.node.chain().add_market("Gig", pool(user.wallet));
    let owner = |flags: &str| user.json(&format!("orders {market} {flags}"))["owner"].clone();
    let utf16 = |text: String| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let (base58, tall) = (key.to_base58_string(), format!("{:#?}\n", key.to_bytes()).replace('\n', "\r\n"));
    for content in [
        format!("\u{feff}{tall}").into_bytes(),
        utf16(format!("\u{feff}{tall}")),
        utf16(format!("{base58}\r\n")),
        format!("\"{base58}\"\n").into_bytes(),
        base58.clone().into_bytes(),
    ] {
        fs::write(user.path("key"), content).unwrap();
        assert_eq!(owner("-k key"), key.pubkey().to_string());
    }

    let config = format!("\u{feff}json_rpc_url: {}\r\nkeypair_path: file:~/key\r\n", user.node.url);
    fs::write(user.path("windows.yml"), utf16(config)).unwrap();
    let absolute = format!("-k file://{}", user.path("key").display());
    for flags in ["--keypair=~/key", "-k file:key", &absolute, "--config=~/windows.yml"] {
        assert_eq!(owner(flags), key.pubkey().to_string(), "{flags}");
    }

    let mut damaged = key.to_bytes();
    damaged[0] ^= 1;
    for (content, cause) in [
        ("\n", "it is empty"),
        (&format!("{:?}", key.secret_bytes()), "a length of 32"),
        (&format!("{damaged:?}"), "damaged"),
        (&format!("// mine\n{damaged:?}"), "other text before the ["),
        ("[1, 256]", "item 2 is not a plain number"),
        (&base58[1..], "damaged"),
        (&key.pubkey().to_string(), "as an address does"),
        (PHRASE, "seed phrases are not supported"),
    ] {
        user.write("key", content);
        user.is_refused("orders -k key", cause);
    }
}

#[test]
fn a_piped_key_signs_and_is_never_taken_for_an_answer() {
    let user = User::new();
    let (market, key) = (user.node.chain().add_market("Gig", pool(user.wallet)), key_of(&user));
    fs::remove_file(user.path(".config/solana/id.json")).unwrap();
    let buy = |flags: &str| piped(&user, &format!("buy {market} 1 {flags}"), &key.to_base58_string());
    assert!(text(&buy("-k stdin:")).contains("Add --yes"));
    assert!(buy("-k stdin: --yes").status.success() && buy("-k - --yes").status.success());
    assert_eq!(user.node.chain().sent.len(), 2);
}

/// `script` gives the command a terminal, and its flags differ on other systems.
#[cfg(target_os = "linux")]
#[test]
fn after_a_piped_key_the_question_goes_to_the_terminal() {
    let user = User::new();
    let market = user.node.chain().add_market("Gig", pool(user.wallet));
    let line = format!("cat .config/solana/id.json | '{}' buy {market} 1 -k stdin:", crate::terminal::BINARY);
    for (answer, sent) in [("n\n", 0), ("y\n", 1)] {
        user.write("answer", answer);
        let mut script = user.program("script");
        script.args(["-qec", &line, "/dev/null"]).stdin(fs::File::open(user.path("answer")).unwrap());
        assert!(text(&script.output().unwrap()).contains("[y/N]"));
        assert_eq!(user.node.chain().sent.len(), sent);
    }
}

#[test]
fn a_pasted_address_is_trimmed_and_a_wrong_one_is_called_so() {
    let user = User::new();
    let market = user.node.chain().add_market("Gig", pool(user.wallet));
    for (before, after) in [("", " "), ("\u{a0}", "\r\n"), ("\u{feff}\u{202a}", "\u{202c}\u{200b}")] {
        let pasted = |address: Pubkey| format!("{before}{address}{after}");
        let mut command = user.command("orders");
        command.args([&pasted(market), "--owner", &pasted(user.wallet)]);
        let output =
            command.env("LASTCALL_PROGRAM_ID", pasted(lastcall_client::program::ID)).output().unwrap();
        assert!(output.status.success(), "{}", text(&output));
    }
    for wrong in [format!("{}1234", user.wallet), "0x52908400098527886E0F7030069857D2E4169EE7".to_owned()] {
        user.is_refused(&format!("orders --owner {wrong}"), "not an address");
    }
}

#[test]
fn the_priority_fee_is_a_capped_estimate_unless_one_is_given() {
    let user = User::new();
    let market = user.node.chain().add_market("Gig", pool(user.wallet));
    let budget = |recent: u64, flags: &str| {
        user.node.chain().recent_fees = vec![recent];
        user.sees(&format!("buy {market} 1 --yes {flags}"));
        let chain = user.node.chain();
        let message = &chain.sent.last().unwrap().message;
        let (limit, price) = (&message.instructions[0].data[1..], &message.instructions[1].data[1..]);
        let price = u64::from_le_bytes(price.try_into().unwrap());
        (price, (price * u64::from(u32::from_le_bytes(limit.try_into().unwrap()))).div_ceil(1_000_000))
    };
    assert_eq!(budget(2_000, "").0, 2_000);
    assert_eq!(budget(2_000, "--priority-fee 0").0, 0);
    assert_eq!(budget(2_000, "--priority-fee 900000000").0, 900_000_000);
    assert_eq!(budget(900_000_000, "").1, 100_000);
    assert_eq!(budget(900_000_000, "--max-priority-fee 700").1, 700);
    user.is_refused("--priority-fee 1 markets --max-priority-fee 1", "cannot go with --priority-fee");
}
