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

/// A program that every test validator has. At 79 writes, it is twice what the node takes in one window.
const MEMO: Pubkey = Pubkey::from_str_const("MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr");

#[test]
#[ignore = "needs a validator: ./run test --validator"]
fn an_interrupted_deployment_resumes_and_pays_for_each_write_once() {
    run(async {
        let operator = Operator::new(FUNDS).await;
        let (connection, wallet) = (&operator.net.connection, &operator.wallet);
        let key = keys::read_or_create(&operator.home.path().join("lastcall/program-keypair.json")).unwrap();
        let (address, file) = (key.pubkey(), operator.home.path().join("small.so"));
        // The deployer looks for the address in the file, and the loader ignores what follows the program.
        let bytes =
            [connection.account(&MEMO).await.unwrap().unwrap().data, address.to_bytes().into()].concat();
        fs::write(&file, &bytes).unwrap();
        let deployment = Deployment { connection, wallet, address, program_key: Some(&key), bytes: &bytes };
        let stale_plan = deployment.plan().await.unwrap();
        let writes = stale_plan.bytes_to_upload.div_ceil(950);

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
        assert!(with_priority < writes, "the interruption came too late to prove anything");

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
        assert_eq!(landed().await, writes + 2, "one creation, each write once, and one deployment");
        let rent = installed.lamports + connection.balance(&address).await.unwrap();
        let fees = FUNDS.lamports - rent - operator.balance().await;
        assert_eq!(fees, (writes as u64 + 3) * FEE + with_priority as u64 * 700);
        assert!(fees <= sol_str_to_lamports(fees_shown).unwrap());
    });
}
