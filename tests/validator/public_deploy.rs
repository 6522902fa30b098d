//! The deployer behind a public node.

use std::{fs, process::Stdio};

use lastcall_migrations::{
    deploy::{Buffer, Deployment, Installed},
    keys,
};
use serde_json::json;
use solana_sdk::{native_token::sol_str_to_lamports, pubkey::Pubkey, signature::Signer};

use crate::{
    deploy::{FEE, FUNDS, NO_PRIORITY, Operator},
    fixture::{fails, run, succeeds, wait_until},
    public_node::PublicNode,
};

/// More than the node takes in one window.
const WRITES: usize = 60;

/// The smallest program that the loader accepts, which only returns. The loader ignores what follows it: the
/// address, which the deployer looks for, and filling.
fn small_program(address: &Pubkey) -> Vec<u8> {
    const CODE_ADDRESS: u64 = 1 << 32;
    const EXIT: u64 = 0x95;
    let mut bytes = b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0".to_vec();
    // Each field with its width: sBPF version 3, and one executable segment of one instruction.
    let header =
        [(3, 2), (247, 2), (1, 4), (CODE_ADDRESS, 8), (64, 8), (0, 8), (3, 4), (64, 2), (56, 2), (1, 8)];
    let segment = [(1, 4), (1, 4), (120, 8), (CODE_ADDRESS, 8), (CODE_ADDRESS, 8), (8, 8), (8, 8), (8, 8)];
    for (value, width) in header.into_iter().chain(segment).chain([(EXIT, 8)]) {
        bytes.extend(&value.to_le_bytes()[..width]);
    }
    bytes.extend(address.as_ref());
    bytes.resize(WRITES * 950, 1);
    bytes
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn an_interrupted_deployment_resumes_and_pays_for_each_write_once() {
    run(async {
        let operator = Operator::new(FUNDS).await;
        let (connection, wallet) = (&operator.net.connection, &operator.wallet);
        let key = keys::read_or_create(&operator.home.path().join("lastcall/program-keypair.json")).unwrap();
        let (address, file) = (key.pubkey(), operator.home.path().join("small.so"));
        let bytes = small_program(&address);
        fs::write(&file, &bytes).unwrap();
        let deployment = Deployment { connection, wallet, address, program_key: Some(&key), bytes: &bytes };
        let stale_plan = deployment.plan().await.unwrap();

        let settings = json!({ "lagEvery": 2, "recentFees": [1_000_000_000], "credentials": "ann:hunter2" });
        let node = PublicNode::start(&operator.net.validator.url, settings);
        let deploy = |flags: &[&str]| {
            let mut command = operator.deploy_at(&node.url.replace("//", "//ann:hunter2@"));
            command.arg("--program").arg(&file).args(flags);
            command
        };
        let unconfirmed = fails(&mut deploy(&["--max-priority-fee", "700"]));
        assert!(
            unconfirmed.contains("1000000000 micro-lamports") && !unconfirmed.contains("hunter2"),
            "{unconfirmed}"
        );
        assert!(unconfirmed.contains(&format!("for {} bytes", bytes.len() + 45 + 36)), "{unconfirmed}");
        let fees_shown = unconfirmed.split("at most ").nth(1).unwrap().split(' ').next().unwrap();

        let mut child = deploy(&["--yes", "--max-priority-fee", "700"])
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let buffer = Buffer::new(connection, wallet, &address);
        let landed = async || connection.signatures(&buffer.address, None, 1_000).await.unwrap().len();
        wait_until("the upload has begun", async || landed().await > 10).await;
        child.kill().unwrap();
        child.wait().unwrap();
        let killed_at = connection.clock().await.unwrap().slot;
        wait_until("what was sent has landed", async || {
            connection.clock().await.unwrap().slot > killed_at + 10
        })
        .await;
        let with_priority = landed().await;
        assert!(with_priority < WRITES, "the interruption came too late to prove anything");

        let resumed = succeeds(deploy(&NO_PRIORITY).arg("--yes"));
        assert!(
            resumed.contains("Resuming")
                && resumed.contains("Priority   none")
                && !resumed.contains("hunter2"),
            "{resumed}"
        );
        let installed = Installed::expect(connection, &address).await.unwrap();
        assert!(installed.bytes == bytes);

        // A plan can be overtaken, as when the last transaction of a killed run lands during the next one's question.
        deployment.execute(&stale_plan).await.unwrap();
        assert_eq!(landed().await, WRITES + 2, "one creation, each write once, and one deployment");
        let rent = installed.lamports + connection.balance(&address).await.unwrap();
        let fees = FUNDS.lamports - rent - operator.balance().await;
        assert_eq!(fees, (WRITES as u64 + 3) * FEE + with_priority as u64 * 700);
        assert!(fees <= sol_str_to_lamports(fees_shown).unwrap());
    });
}

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn a_program_that_the_cluster_refuses_is_explained_and_its_rent_comes_back() {
    run(async {
        let operator = Operator::new(FUNDS).await;
        let key = keys::read_or_create(&operator.home.path().join("lastcall/program-keypair.json")).unwrap();
        let file = operator.home.path().join("broken.so");
        fs::write(&file, [b"\x7fELF", key.pubkey().as_ref()].concat()).unwrap();
        let node = PublicNode::start(&operator.net.validator.url, json!({ "lagEvery": 2 }));
        let deploy = |flag: &str| {
            let mut command = operator.deploy_at(&node.url);
            command.args(NO_PRIORITY).arg(flag).arg("--program").arg(&file);
            command
        };
        let refused = fails(&mut deploy("--yes"));
        assert!(refused.contains("the loader says \"Offset or value is out of bounds"), "{refused}");
        assert!(succeeds(&mut deploy("--abandon-upload")).contains("Returned"));
        assert_eq!(FUNDS.lamports - operator.balance().await, 3 * FEE);
    });
}
