//! The high-precision numbers on which other tests rely.

use lastcall_model::real::Real;

fn real(text: &str) -> Real {
    text.parse().unwrap()
}

#[test]
fn ln_and_exp_give_known_constants_to_fifty_digits() {
    let close = |got: Real, expected| (got - real(expected)).abs() < real("1e-50");
    assert!(close(Real::from(2).ln(), "0.69314718055994530941723212145817656807550013436025525"));
    assert!(close(Real::from(1).exp(), "2.71828182845904523536028747135266249775724709369995957"));
    assert!(close(Real::from(4).pow(&real("0.5")), "2"));
    assert!(close(Real::from(10).powi(-3), "0.001"));
}

#[test]
fn conversions_keep_the_value_and_its_sign() {
    for value in [0, 1, -1, (1 << 64) + 1, i128::MAX, -i128::MAX] {
        assert_eq!(Real::from(value).to_i128(), value);
    }
    let value = real("-2.25");
    let whole = [value.floor(), value.ceil(), value.round(), value.clone()].map(|whole| whole.to_i128());
    assert_eq!(whole, [-3, -2, -2, -2]);
    assert_eq!(value.to_f64(), -2.25);
    assert_eq!(real("-0.25").floor().to_i128(), -1);
    assert!("tickets".parse::<Real>().is_err());
}
