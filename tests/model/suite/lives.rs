//! Every property, after every step of random lives.

use std::collections::BTreeMap;

use lastcall_model::life::{Corner, Life, Scale};

use crate::seeds;

#[test]
fn random_lives_keep_every_property_and_reach_every_corner() {
    let mut lives_by_corner = BTreeMap::new();
    for seed in seeds(600) {
        let mut life = Life::new(seed, Scale::Any);
        life.finish();
        for corner in &life.corners {
            *lives_by_corner.entry(*corner).or_insert(0) += 1;
        }
    }
    println!("{lives_by_corner:?}");
    let missed: Vec<_> = Corner::ALL.iter().filter(|corner| !lives_by_corner.contains_key(corner)).collect();
    assert!(missed.is_empty(), "no life reached {missed:?}");
}
