//! The chain's time, made to go on when the chain's clock stands still, as it does in a halt or on a stuck node.
//! Passes' codes are signed and judged by it.

use solana_sdk::clock::UnixTimestamp;

/// Seconds by which a healthy node's clock may be behind the time that was expected.
const TOLERANCE: i64 = 5;

/// The chain's time as an offset from this machine's. Before the first reading, that offset is zero.
#[derive(Debug, Default)]
pub(crate) struct SteadyClock {
    /// The chain's time less this machine's, when the chain's clock last moved.
    offset: i64,
    latest: UnixTimestamp,
    stopped_at: Option<UnixTimestamp>,
}

impl SteadyClock {
    /// Whether `reading` is so far behind that it must be seen to move before it is believed.
    pub fn doubts(&self, reading: UnixTimestamp, machine: UnixTimestamp) -> bool {
        self.stopped_at != Some(reading) && self.expected(machine).saturating_sub(reading) > TOLERANCE
    }

    /// Takes a reading that is not in doubt, and returns the time.
    pub fn observe(&mut self, reading: UnixTimestamp, machine: UnixTimestamp) -> UnixTimestamp {
        if reading != self.latest {
            (self.offset, self.latest) = (reading.saturating_sub(machine), reading);
        }
        self.expected(machine).max(reading)
    }

    /// Notes that the chain's clock stands still at `reading`, which must then not change the offset.
    pub fn stop_at(&mut self, reading: UnixTimestamp) {
        (self.latest, self.stopped_at) = (reading, Some(reading));
    }

    fn expected(&self, machine: UnixTimestamp) -> UnixTimestamp {
        machine.saturating_add(self.offset)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MACHINE: i64 = 1_800_000_000;
    const CHAIN: i64 = MACHINE + 3_600;

    #[test]
    fn time_goes_on_through_a_halt_however_often_the_clock_is_read() {
        let mut clock = SteadyClock::default();
        for seconds in 0..600 {
            let is_doubted = clock.doubts(CHAIN, MACHINE + seconds);
            assert_eq!(is_doubted, seconds == TOLERANCE + 1);
            if is_doubted {
                clock.stop_at(CHAIN);
            }
            assert_eq!(clock.observe(CHAIN, MACHINE + seconds), CHAIN + seconds);
        }
        assert!(!clock.doubts(CHAIN + 598, MACHINE + 600));
        assert_eq!(clock.observe(CHAIN + 598, MACHINE + 600), CHAIN + 598);
    }

    #[test]
    fn a_halt_that_began_between_two_readings_keeps_the_old_offset() {
        let mut clock = SteadyClock::default();
        clock.observe(CHAIN, MACHINE);
        assert!(clock.doubts(CHAIN + 100, MACHINE + 400));
        clock.stop_at(CHAIN + 100);
        assert_eq!(clock.observe(CHAIN + 100, MACHINE + 400), CHAIN + 400);
    }

    #[test]
    fn a_clock_that_is_behind_this_machines_is_believed_once_it_moves() {
        let (mut clock, behind) = (SteadyClock::default(), MACHINE - 3_600);
        assert!(clock.doubts(behind, MACHINE));
        assert_eq!(clock.observe(behind + 1, MACHINE + 1), behind + 1);
        assert!(!clock.doubts(behind + 60, MACHINE + 60));
    }
}
