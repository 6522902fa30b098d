use std::time::Duration;

const FIRST: Duration = Duration::from_secs(1);

/// A wait that doubles with each failure in a row.
#[derive(Clone, Copy, Debug)]
pub struct BackOff {
    next: Duration,
    longest: Duration,
}

impl BackOff {
    pub const fn up_to(longest: Duration) -> Self {
        Self { next: FIRST, longest }
    }

    /// How long to wait now. The jitter parts two keepers that failed together.
    pub fn after_failure(&mut self) -> Duration {
        let wait = self.next;
        self.next = (wait * 2).min(self.longest);
        rand::random_range(wait / 2..=wait)
    }

    /// Whether nothing has failed since the last success.
    pub fn is_fresh(&self) -> bool {
        self.next == FIRST
    }

    pub fn reset(&mut self) {
        self.next = FIRST;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn doubles_to_its_limit_and_starts_again_after_a_success() {
        let mut back_off = BackOff::up_to(Duration::from_secs(10));
        for longest in [1, 2, 4, 8, 10, 10].map(Duration::from_secs) {
            assert!((longest / 2..=longest).contains(&back_off.after_failure()));
        }
        back_off.reset();
        assert!(back_off.after_failure() <= FIRST);
    }
}
