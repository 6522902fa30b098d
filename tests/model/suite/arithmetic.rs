//! The engine's numbers against 192-bit floats. Run with `--nocapture` to see the worst errors.

use lastcall_engine::limits::{BILLION, MAX_EXPONENT, MIN_EXPONENT};
use lastcall_engine::math::{Fixed, Growth, Log, Scaled};
use lastcall_model::life::Dice;
use lastcall_model::real::Real;

use crate::seeds;

/// The least and the greatest error seen. Above zero, the engine's result was too high.
pub struct Errors {
    name: String,
    allowed: (f64, f64),
    seen: (f64, f64),
}

impl Errors {
    pub fn within(name: &str, lowest: f64, highest: f64) -> Self {
        Self { name: name.to_owned(), allowed: (lowest, highest), seen: (f64::MAX, f64::MIN) }
    }

    #[track_caller]
    pub fn note(&mut self, error: Real, input: impl std::fmt::Debug) {
        let error = error.to_f64();
        assert!((self.allowed.0..=self.allowed.1).contains(&error), "{}: {error} for {input:?}", self.name);
        self.seen = (self.seen.0.min(error), self.seen.1.max(error));
    }
}

impl Drop for Errors {
    fn drop(&mut self) {
        println!("{}: from {:+.3} to {:+.3}", self.name, self.seen.0, self.seen.1);
    }
}

/// In units of the result's last digit.
fn digits_off(got: Scaled, exact: Real) -> Real {
    assert!(got == Scaled::ZERO || got.digits >> 63 == 1, "{got:?} is not normalized");
    (Real::from(got) - exact).times_two_to(-got.shift as i32)
}

/// In units of 2^-64.
fn bits_off(got: impl Into<Real>, exact: Real) -> Real {
    (got.into() - exact).times_two_to(64)
}

fn real(log: Log) -> Real {
    Real::from(log.bits()).times_two_to(-64)
}

/// Often with long runs of zeroes or ones, which is where carries go wrong.
fn word(dice: &mut Dice) -> u64 {
    let (any, short, shift) = (dice.between(0, u64::MAX), dice.magnitude(0, u64::MAX), dice.between(0, 63));
    dice.pick(&[any, any, short, !short, any << shift, !(any << shift)])
}

fn scaled(dice: &mut Dice, most_shift: u64) -> Scaled {
    Scaled {
        digits: word(dice) | 1 << 63,
        shift: dice.between(0, 2 * most_shift) as i64 - most_shift as i64 - 63,
    }
}

fn fixed(dice: &mut Dice) -> Fixed {
    Fixed::from_bits((u128::from(word(dice)) << 64 | u128::from(word(dice))) >> dice.between(0, 127))
}

/// Both ends of each of the tables' 256 intervals, then random words.
fn fractions(dice: &mut Dice) -> Vec<u64> {
    let ends = (0..256).flat_map(|index: u64| [index << 56, index << 56 | ((1 << 56) - 1)]);
    ends.chain(seeds(2000).map(|_| word(dice))).collect()
}

#[test]
fn logarithms_are_within_three_last_bits() {
    let (dice, ln_2) = (&mut Dice::new(1), Real::from(2).ln());
    let mut errors = Errors::within("Log::of, in 2^-64", -3.0, 3.0);
    for fraction in fractions(dice) {
        let value = Scaled { digits: 1 << 63 | fraction >> 1, ..scaled(dice, 5000) };
        errors.note(bits_off(real(Log::of(value)), Real::from(value).ln() / &ln_2), value);
    }
    assert_eq!(Log::of(Scaled::ONE.shifted(-7)), Log { whole: -7, fraction: 0 });
}

#[test]
fn powers_are_within_two_last_digits() {
    let (dice, ln_2) = (&mut Dice::new(2), Real::from(2).ln());
    let mut errors = Errors::within("Log::exp, in last digits", -2.0, 2.0);
    for fraction in fractions(dice) {
        let log = Log { fraction, whole: dice.between(0, 10_000) as i64 - 5000 };
        errors.note(digits_off(log.exp(), (real(log) * &ln_2).exp()), log);
    }
    assert_eq!(Log::ZERO.exp(), Scaled::ONE);
}

#[test]
fn logarithms_scale_toward_zero_and_add_exactly() {
    let dice = &mut Dice::new(3);
    let mut errors = Errors::within("Log::times, in 2^-64 times the larger of 1 and the power", -2.0, 0.0);
    for _ in seeds(2000) {
        let [log, other] =
            [(); 2].map(|()| Log { fraction: word(dice), whole: dice.between(0, 400) as i64 - 200 });
        let power = Scaled::ratio(dice.magnitude(MIN_EXPONENT.0 / 2, MAX_EXPONENT.0), BILLION);
        let (got, exact) = (real(log.times(power)), real(log) * power);
        assert!(&got * &exact >= 0.into());
        errors.note(bits_off(got.abs(), exact.abs()) / Real::from(power).max(1.into()), (log, power));

        let count = dice.magnitude(1, u32::MAX.into());
        assert_eq!(real(log.repeated(count as u32)), real(log) * count);
        assert_eq!(log.divided_by(count).bits(), log.bits() / i128::from(count));
        assert_eq!(
            (real(log + other), real(log - other)),
            (real(log) + real(other), real(log) - real(other))
        );
        assert_eq!((real(-log), log.cmp(&other)), (-real(log), real(log).cmp(&real(other))));
    }
}

#[test]
fn rates_round_down_by_less_than_their_last_digit() {
    let dice = &mut Dice::new(4);
    let [mut products, mut quotients, mut sums] =
        ["*", "/", "+"].map(|sign| Errors::within(&format!("Scaled {sign}, in last digits"), -1.0, 0.0));
    // The bits of a far smaller operand are dropped before it is subtracted.
    let mut differences = Errors::within("Scaled -, in last digits", -1.0, 2f64.powi(-63));
    let mut high_sums = Errors::within("Scaled::add_rounding_up, in last digits", 0.0, 1.0);
    for _ in seeds(20_000) {
        let spread = dice.pick(&[0, 1, 70]);
        let (a, b) = (scaled(dice, spread), scaled(dice, spread));
        let (x, y) = (Real::from(a), Real::from(b));
        products.note(digits_off(a * b, &x * &y), (a, b));
        quotients.note(digits_off(a / b, &x / &y), (a, b));
        sums.note(digits_off(a + b, &x + &y), (a, b));
        high_sums.note(digits_off(a.add_rounding_up(b), &x + &y), (a, b));
        differences.note(digits_off(a - b, (&x - &y).max(0.into())), (a, b));
        assert_eq!(a.cmp(&b), x.cmp(&y));
    }
}

#[test]
fn a_rate_of_zero_behaves_as_zero() {
    let zero = Scaled::ZERO;
    for rate in [Scaled::ratio(1, 3).shifted(-200), Scaled::ratio(1, 3), Scaled::ratio(1, 3).shifted(200)] {
        assert_eq!([rate * zero, zero * rate, zero / rate, zero - rate, zero.shifted(5)], [zero; 5]);
        assert_eq!([rate + zero, zero + rate, rate - zero], [rate; 3]);
        assert_eq!([rate.add_rounding_up(zero), zero.add_rounding_up(rate)], [rate; 2]);
        assert!(zero.cmp(&rate).is_lt() && rate.cmp(&zero).is_gt());
    }
    assert_eq!((zero.fixed(), Fixed::ZERO.scaled()), (Fixed::ZERO, zero));
}

#[test]
fn amounts_round_down_and_stop_at_both_ends() {
    let (dice, most) = (&mut Dice::new(5), Real::from(Fixed::MAX));
    let mut to_rates = Errors::within("Fixed::scaled, in last digits", -1.0, 0.0);
    let mut from_rates = Errors::within("Scaled::fixed, in 2^-64", -1.0, 0.0);
    let mut parts = Errors::within("Fixed::part, in 2^-64", -1.0, 0.0);
    for _ in seeds(10_000) {
        let (a, b, count, rate) = (fixed(dice), fixed(dice), word(dice), scaled(dice, 70));
        let (x, y) = (Real::from(a), Real::from(b));
        assert_eq!(Real::from(a + b), (&x + &y).min(most.clone()));
        assert_eq!(Real::from(a - b), (&x - &y).max(0.into()));
        assert_eq!(Real::from(a.times(count)), (&x * count).min(most.clone()));
        assert_eq!(Real::from(a.ceil()), x.ceil().min(u64::MAX.into()));
        assert_eq!((a.cmp(&b), a.is_zero()), (x.cmp(&y), x.is_zero()));
        parts.note(bits_off(a.part(count), (&x * count).times_two_to(-64)), (a, count));
        to_rates.note(digits_off(a.scaled(), x), a);
        from_rates.note(bits_off(rate.fixed(), Real::from(rate).min(most.clone())), rate);
    }
}

#[test]
fn snapping_reaches_as_far_as_rounding_can_and_no_further() {
    for (whole, reach) in [(0, 1 << 32), (1 << 12, 1 << 32), (1 << 20, 1 << 40), (1 << 40, 1 << 44)] {
        let snapped = |fraction| Fixed { whole, fraction }.snapped();
        assert_eq!(snapped(reach), Fixed::from_whole(whole));
        assert_eq!(snapped(reach.wrapping_neg()), Fixed::from_whole(whole + 1));
        for fraction in [reach + 1, !reach] {
            assert_eq!(snapped(fraction), Fixed { whole, fraction });
        }
    }
}

#[test]
fn growth_keeps_differences_exact_when_it_wraps() {
    let dice = &mut Dice::new(6);
    for _ in seeds(5000) {
        let start = Growth { fraction: word(dice), low: word(dice), high: word(dice) };
        let (first, second) = (scaled(dice, 120), scaled(dice, 120));
        let [a, b] = [first, second].map(Growth::from_scaled);
        assert_eq!(start + a + b - start - a, b);

        let truncated = |rate: Scaled| Real::from(rate).times_two_to(64).floor().times_two_to(-64);
        let sum = (start + a + b - start).scaled();
        let error = digits_off(sum, truncated(first) + truncated(second)).to_f64();
        assert!((-1.0..=0.0).contains(&error), "{first:?} and {second:?} are off by {error}");
    }
}
