//! High-precision numbers with ordinary operators, for working out what a result should be.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::str::FromStr;

use astro_float::{BigFloat, Consts, Radix, RoundingMode};

/// About 57 decimal digits.
const BITS: usize = 192;
const NEAREST: RoundingMode = RoundingMode::ToEven;

thread_local! {
    static CONSTANTS: RefCell<Consts> = RefCell::new(Consts::new().expect("memory for the constants"));
}

/// A finite 192-bit float. An operation without a finite result panics.
///
/// The operators take a `Real`, a reference to one or an integer on their right.
#[derive(Clone)]
pub struct Real(BigFloat);

impl Real {
    fn finite(value: BigFloat) -> Self {
        assert!(!value.is_nan() && !value.is_inf(), "not a finite number: {value}");
        Self(value)
    }

    pub fn ratio(numerator: impl Into<Self>, denominator: impl Into<Self>) -> Self {
        numerator.into() / denominator.into()
    }

    pub fn ln(&self) -> Self {
        CONSTANTS.with_borrow_mut(|constants| Self::finite(self.0.ln(BITS, NEAREST, constants)))
    }

    pub fn exp(&self) -> Self {
        CONSTANTS.with_borrow_mut(|constants| Self::finite(self.0.exp(BITS, NEAREST, constants)))
    }

    /// For a positive base.
    pub fn pow(&self, exponent: &Self) -> Self {
        (self.ln() * exponent).exp()
    }

    pub fn powi(&self, exponent: i32) -> Self {
        let power = Self::finite(self.0.powi(exponent.unsigned_abs() as usize, BITS, NEAREST));
        if exponent < 0 { Self::ratio(1, power) } else { power }
    }

    /// Exact.
    pub fn times_two_to(mut self, power: i32) -> Self {
        if let Some(exponent) = self.0.exponent().filter(|_| !self.is_zero()) {
            self.0.set_exponent(exponent + power);
        }
        self
    }

    pub fn abs(&self) -> Self {
        Self(self.0.abs())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    pub fn floor(&self) -> Self {
        Self::finite(self.0.floor())
    }

    pub fn ceil(&self) -> Self {
        Self::finite(self.0.ceil())
    }

    /// The nearest whole number; halves go up.
    pub fn round(&self) -> Self {
        (self + Self::ratio(1, 2)).floor()
    }

    /// Rounds toward zero, and panics if the result does not fit.
    pub fn to_i128(&self) -> i128 {
        let (top, exponent) = self.top_bits();
        assert!(exponent < 128, "{self} does not fit an i128");
        let magnitude = if exponent > 0 { (top >> (128 - exponent)) as i128 } else { 0 };
        if self.0.is_negative() { -magnitude } else { magnitude }
    }

    /// For reports and tolerances only.
    pub fn to_f64(&self) -> f64 {
        let (top, exponent) = self.top_bits();
        let magnitude = top as f64 * 2f64.powi(-128) * 2f64.powi(exponent);
        if self.0.is_negative() { -magnitude } else { magnitude }
    }

    /// The magnitude is about `top * 2^(exponent - 128)`.
    fn top_bits(&self) -> (u128, i32) {
        match self.0.as_raw_parts() {
            Some(([.., low, high], _, _, exponent, _)) if !self.is_zero() => {
                (u128::from(*high) << 64 | u128::from(*low), exponent)
            }
            _ => (0, 0),
        }
    }
}

impl Default for Real {
    fn default() -> Self {
        Self::from(0)
    }
}

impl From<&Real> for Real {
    fn from(value: &Real) -> Self {
        value.clone()
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Real {
            fn from(value: $integer) -> Self {
                Self::finite(BigFloat::from_i128(value.into(), BITS))
            }
        }
    )*};
}
from_integers!(u8, u16, u32, u64, i32, i64, i128);

impl From<u128> for Real {
    fn from(value: u128) -> Self {
        Self::finite(BigFloat::from_u128(value, BITS))
    }
}

impl FromStr for Real {
    type Err = String;

    /// Reads a decimal such as `-12.5` or `1e-40`.
    fn from_str(text: &str) -> Result<Self, String> {
        let value = CONSTANTS
            .with_borrow_mut(|constants| BigFloat::parse(text, Radix::Dec, BITS, NEAREST, constants));
        if value.is_nan() || value.is_inf() { Err(format!("not a number: {text}")) } else { Ok(Self(value)) }
    }
}

macro_rules! operator {
    ($operator:ident $method:ident, $assign:ident $assign_method:ident) => {
        impl<T: Into<Real>> $operator<T> for &Real {
            type Output = Real;
            fn $method(self, other: T) -> Real {
                Real::finite(BigFloat::$method(&self.0, &other.into().0, BITS, NEAREST))
            }
        }
        impl<T: Into<Real>> $operator<T> for Real {
            type Output = Real;
            fn $method(self, other: T) -> Real {
                $operator::$method(&self, other)
            }
        }
        impl<T: Into<Real>> $assign<T> for Real {
            fn $assign_method(&mut self, other: T) {
                *self = $operator::$method(&*self, other);
            }
        }
    };
}
operator!(Add add, AddAssign add_assign);
operator!(Sub sub, SubAssign sub_assign);
operator!(Mul mul, MulAssign mul_assign);
operator!(Div div, DivAssign div_assign);

impl Neg for Real {
    type Output = Real;
    fn neg(self) -> Real {
        Self(-self.0)
    }
}

impl<T: Into<Real>> Sum<T> for Real {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::default(), |total, term| total + term)
    }
}

impl Ord for Real {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0).expect("both are finite").cmp(&0)
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Real {}

impl fmt::Display for Real {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, formatter)
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
