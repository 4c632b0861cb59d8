//! Exact decimal numbers of any length, for the center of a view.

use std::{
    f64::consts::LOG2_10,
    fmt,
    ops::{Add, Sub},
};

use dashu_int::{
    IBig, UBig,
    ops::{BitTest, UnsignedAbs},
};

use super::Wide;

/// `digits` · 10^`exponent`, with no trailing zeros in `digits`.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Decimal {
    digits: IBig,
    exponent: i32,
}

impl Decimal {
    /// The most digits, and the largest exponent, that a coordinate may have.
    pub const MAX_DIGITS: usize = 12_000;

    fn new(mut digits: IBig, mut exponent: i32) -> Self {
        if digits.is_zero() {
            return Self::default();
        }
        while &digits % 10i8 == 0 {
            digits /= 10;
            exponent += 1;
        }
        Self { digits, exponent }
    }

    /// Reads forms such as `-1.25`, `.5` and `4E-1000`.
    pub fn parse(text: &str) -> Option<Self> {
        let (number, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        let unsigned = whole.strip_prefix(['-', '+']).unwrap_or(whole);
        let exponent: i32 = exponent.parse().ok()?;
        let plain = unsigned.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
        let length = (unsigned.len() + fraction.len()).max(exponent.unsigned_abs() as usize);
        if !plain || length > Self::MAX_DIGITS {
            return None;
        }
        let digits = format!("{whole}{fraction}").parse().ok()?;
        Some(Self::new(digits, exponent - fraction.len() as i32))
    }

    /// `value` rounded to a multiple of 10^`place`, halves away from zero.
    pub fn at_place(value: Wide, place: i32) -> Self {
        if value == Wide::ZERO {
            return Self::default();
        }
        let mantissa = IBig::from((value.mantissa() * Wide::power_of_two(52)) as i64);
        Self::from_fixed(&mantissa, 52 - value.exponent(), place)
    }

    /// `value` · 2^-`bits`, rounded to a multiple of 10^`place`.
    pub fn from_fixed(value: &IBig, bits: i32, place: i32) -> Self {
        Self::new(scaled(value, -bits, -place), place)
    }

    /// `value` rounded to so many significant digits.
    pub fn nearest(value: Wide, digits: usize) -> Self {
        Self::at_place(value, (value.log10().floor() - digits as f64 + 1.0) as i32)
    }

    /// This number rounded to a multiple of 10^`place`.
    pub fn rounded(&self, place: i32) -> Self {
        Self::new(self.digits_at(place), place)
    }

    /// This number in units of 10^`place`.
    fn digits_at(&self, place: i32) -> IBig {
        scaled(&self.digits, 0, self.exponent - place)
    }

    pub fn halved(&self) -> Self {
        Self::new(&self.digits * 5, self.exponent - 1)
    }

    /// The nearest whole number to this one times 2^`bits`.
    pub fn to_fixed(&self, bits: i32) -> IBig {
        scaled(&self.digits, bits, self.exponent)
    }

    pub fn to_wide(&self) -> Wide {
        let size = (&self.digits).unsigned_abs().bit_len() as f64;
        let bits = 128 - (size + f64::from(self.exponent) * LOG2_10) as i32;
        Wide::new(self.to_fixed(bits).to_f64().value(), -bits)
    }

    pub fn to_f64(&self) -> f64 {
        self.to_wide().to_f64()
    }
}

/// `value` · 2^`twos` · 10^`tens`, rounded to a whole number.
fn scaled(value: &IBig, twos: i32, tens: i32) -> IBig {
    let factor =
        |twos: i32, tens: i32| UBig::from(10u8).pow(tens.max(0) as usize) << twos.max(0) as usize;
    let divisor = factor(-twos, -tens);
    let size = (value.unsigned_abs() * factor(twos, tens) + (&divisor >> 1)) / divisor;
    IBig::from_parts(value.sign(), size)
}

impl From<f64> for Decimal {
    fn from(value: f64) -> Self {
        Self::parse(&format!("{value:e}")).unwrap_or_default()
    }
}

impl Add for &Decimal {
    type Output = Decimal;
    fn add(self, other: Self) -> Decimal {
        let exponent = self.exponent.min(other.exponent);
        Decimal::new(self.digits_at(exponent) + other.digits_at(exponent), exponent)
    }
}

impl Sub for &Decimal {
    type Output = Decimal;
    fn sub(self, other: Self) -> Decimal {
        self.add(&Decimal { digits: -&other.digits, exponent: other.exponent })
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.digits < IBig::ZERO { "-" } else { "" };
        let digits = (&self.digits).unsigned_abs().to_string();
        let whole = digits.len() as i32 + self.exponent;
        let zeros = |count: i32| "0".repeat(count as usize);
        if !(-4..=6).contains(&whole) {
            let (first, rest) = digits.split_at(1);
            let dot = if rest.is_empty() { "" } else { "." };
            write!(f, "{sign}{first}{dot}{rest}e{}", whole - 1)
        } else if self.exponent >= 0 {
            write!(f, "{sign}{digits}{}", zeros(self.exponent))
        } else if whole > 0 {
            let (whole, fraction) = digits.split_at(whole as usize);
            write!(f, "{sign}{whole}.{fraction}")
        } else {
            write!(f, "{sign}0.{}{digits}", zeros(-whole))
        }
    }
}

/// A wide number is rounded and written by way of its decimal digits.
impl Wide {
    /// The short decimal that this differs from by rounding alone, if there is one, so that
    /// zooming in and out again ends where it began.
    pub fn tidied(self) -> Self {
        let short = Decimal::nearest(self, 10).to_wide();
        if ((short / self).to_f64() - 1.0).abs() < 1e-13 { short } else { self }
    }

    /// The shortest decimal that reads back as this number.
    pub fn to_decimal(self) -> Decimal {
        (1..17)
            .map(|digits| Decimal::nearest(self, digits))
            .find(|decimal| decimal.to_wide() == self)
            .unwrap_or_else(|| Decimal::nearest(self, 17))
    }
}

/// With a precision, that many significant digits; without, as many as read back exactly.
impl fmt::Display for Wide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match f.precision() {
            Some(digits) => write!(f, "{}", Decimal::nearest(*self, digits)),
            None => write!(f, "{}", self.to_decimal()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_survives_exactly() {
        for text in ["0", "-1.5", "0.00125", "1200", "4e-1000", "-0.74364388703715870475219150611"]
        {
            assert_eq!(Decimal::parse(text).unwrap().to_string(), text);
        }
        assert_eq!(Decimal::parse("+.50E+01").unwrap().to_string(), "5");
        for text in ["", ".", "-", "1e", "1.2.3", "nan", "1e99999999", "1_0"] {
            assert_eq!(Decimal::parse(text), None, "{text}");
        }
    }

    #[test]
    fn sums_are_exact() {
        let [a, tiny] = ["0.1", "1e-40"].map(|text| Decimal::parse(text).unwrap());
        assert_eq!((&a + &tiny).to_string(), format!("0.1{}1", "0".repeat(38)));
        assert_eq!(&(&a + &tiny) - &tiny, a);
    }
}
