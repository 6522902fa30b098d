//! `door record`, and the export of what it recorded.

use std::fs;

use lastcall_client::entry::DoorCode;
use serde_json::{Value, json};
use solana_sdk::signature::Signer;

use super::{Night, TOMORROW, preview};
use crate::fixture::{now, run};

fn counts(printed: &Value) -> [&Value; 3] {
    ["admissions", "excess", "already_recorded"].map(|field| &printed[field])
}

#[test]
#[ignore = "needs a validator"]
fn the_organiser_records_a_revoked_doors_admissions_once() {
    run(async {
        let night = Night::new(TOMORROW).await;
        let Night { organiser, fan, market } = &night;
        let pass_line = format!("pass get {market}");
        let (door, got) = tokio::join!(night.appoint("North"), fan.run(&pass_line));
        let revoked = organiser.run(&format!("door revoke {market} North")).await;
        assert!(revoked["unsent_admissions"].as_str().unwrap().contains("door record"));

        let (DoorCode { entrance, key }, time) =
            (fs::read_to_string(&door).unwrap().parse().unwrap(), now().await);
        let row = |id: u32, seats: u32| json!({"pass": got["pass"], "id": id, "seats": seats, "time": time});
        let record = |name: &str, rows: Vec<Value>| {
            let (entrance, door, file) =
                (entrance.to_string(), key.pubkey().to_string(), organiser.file(name));
            let handover = json!({"format": 1, "entrance": entrance, "door": door, "admissions": rows});
            fs::write(&file, format!("\u{feff}{handover:#}")).unwrap();
            format!("door record {file}")
        };
        let foreign = json!({"pass": market.to_string(), "id": 8, "seats": 1, "time": time});
        let first = record("first.json", vec![foreign, row(0, 4), row(1, 1)]);
        fan.is_refused(&first, "WrongOrganiser").await;
        organiser.is_refused(&format!("door record {door}"), "not a door's handover").await;
        organiser.is_refused("door record /dev/zero", "cannot record /dev/zero").await;
        assert!(preview(organiser, &first).await.contains("the pass has closed, or is another event's"));
        let printed = organiser.run(&first).await;
        assert_eq!(counts(&printed), ["1", "0", "0"]);
        assert_eq!([&printed["not_recorded"][0]["id"], &printed["not_recorded"][1]["id"]], [0, 8]);

        // These push the first file's admission off the pass's list, so only the node's history knows it.
        let second = record("second.json", (2..7).map(|id| row(id, 1)).collect());
        assert_eq!(counts(&organiser.run(&second).await), ["5", "3", "0"]);
        assert_eq!(counts(&organiser.run(&second).await), ["0", "0", "5"]);
        assert_eq!(counts(&organiser.run(&first).await), ["0", "0", "1"]);

        let doors = "North / ".repeat(5) + "earlier ones not listed";
        let shown = organiser.run(&format!("entrance show {market}")).await;
        assert_eq!(
            [&shown["admitted"], &shown["excess"], &shown["conflicts"][0]["doors"]],
            ["3", "3", &doors]
        );
        let (_, csv, aside) = organiser.attempt(&format!("entrance export {market}")).await;
        assert!(csv.ends_with(&format!(",\"{doors}\",0\r\n")), "{csv}");
        let aside: Value = serde_json::from_str(&aside).unwrap();
        assert!(aside["as_of"].as_str().unwrap() >= shown["as_of"].as_str().unwrap());
    });
}
