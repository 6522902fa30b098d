//! How `./run fuzz` counts its seeds and reports its faults.

use lastcall_model::campaign::Campaign;

#[test]
fn a_run_without_a_fault_stops_after_the_round_that_reaches_its_operations() {
    let (mut campaign, mut seeds) = (Campaign::default(), Vec::new());
    campaign.run_rounds(u64::MAX, 25, |seed| {
        seeds.push(seed);
        10
    });
    campaign.run_searches(7, 0, |seed| seeds.push(seed));
    assert_eq!(seeds, [u64::MAX, 0, 1]);
    assert_eq!(campaign.verdict(), Ok(()));
}

#[test]
fn a_run_goes_on_past_faults_and_lists_the_command_for_each() {
    let (mut campaign, mut rounds, mut searches) = (Campaign::default(), Vec::new(), Vec::new());
    campaign.run_rounds(10, 500, |seed| {
        rounds.push(seed);
        assert!(seed != 11 && seed != 13, "a planted fault");
        100
    });
    campaign.run_searches(10, 3, |seed| {
        searches.push(seed);
        assert!(seed != 10, "a planted fault");
    });
    assert_eq!((rounds, searches), (vec![10, 11, 12, 13, 14], vec![10, 11, 12]));
    let list = "Found 3 faults. To see each again:
  ./run fuzz --seed 11 --operations 1
  ./run fuzz --seed 13 --operations 1
  ./run fuzz --seed 10 --operations 1 --searches 1";
    assert_eq!(campaign.verdict(), Err(list.to_owned()));
}

#[test]
fn repeating_a_failed_round_runs_that_seed_alone() {
    let mut campaign = Campaign::default();
    campaign.run_rounds(11, 1, |_| panic!("a planted fault"));
    let list = "Found a fault. To see it again:\n  ./run fuzz --seed 11 --operations 1";
    assert_eq!(campaign.verdict(), Err(list.to_owned()));
}
