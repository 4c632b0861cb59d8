//! Floating point with an exponent that does not run out, for lengths such as 1e-1000.

use std::{
    cmp::Ordering,
    f64::consts::LOG10_2,
    ops::{Add, Div, Mul},
};

/// `mantissa` · 2^`exponent`, where the mantissa is zero or of size 1 to 2.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Wide {
    mantissa: f64,
    exponent: i32,
}

const MANTISSA_BITS: u32 = 52;
const BIAS: i32 = 1023;

impl Wide {
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: i32::MIN / 4 };

    /// `value` · 2^`exponent`. A subnormal value counts as zero.
    #[inline]
    pub fn new(value: f64, exponent: i32) -> Self {
        let biased = (value.to_bits() >> MANTISSA_BITS) as i32 & 0x7ff;
        let exponent = exponent.saturating_add(biased - BIAS).min(i32::MAX / 4);
        if biased == 0 || exponent <= Self::ZERO.exponent {
            return Self::ZERO;
        }
        let bits = value.to_bits() & !(0x7ff << MANTISSA_BITS) | (BIAS as u64) << MANTISSA_BITS;
        Self { mantissa: f64::from_bits(bits), exponent }
    }

    /// 2^`exponent` as a double: zero below its range, and its greatest power of two above.
    #[inline]
    pub fn power_of_two(exponent: i32) -> f64 {
        f64::from_bits(((exponent.clamp(-BIAS, BIAS) + BIAS) as u64) << MANTISSA_BITS)
    }

    pub fn mantissa(self) -> f64 {
        self.mantissa
    }

    pub fn exponent(self) -> i32 {
        self.exponent
    }

    #[inline]
    pub fn to_f64(self) -> f64 {
        self.in_units(0)
    }

    /// In units of 2^`exponent`.
    #[inline]
    pub fn in_units(self, exponent: i32) -> f64 {
        self.mantissa * Self::power_of_two(self.exponent - exponent)
    }

    pub fn log10(self) -> f64 {
        self.mantissa.abs().log10() + f64::from(self.exponent) * LOG10_2
    }

    pub fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
}

impl From<f64> for Wide {
    #[inline]
    fn from(value: f64) -> Self {
        Self::new(value, 0)
    }
}

impl<T: Into<Self>> Mul<T> for Wide {
    type Output = Self;
    #[inline]
    fn mul(self, other: T) -> Self {
        let other = other.into();
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl<T: Into<Self>> Div<T> for Wide {
    type Output = Self;
    #[inline]
    fn div(self, other: T) -> Self {
        let other = other.into();
        Self::new(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }
}

impl Add for Wide {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        Self::new(self.in_units(exponent) + other.in_units(exponent), exponent)
    }
}

impl PartialOrd for Wide {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (*self + *other * -1.0).mantissa.partial_cmp(&0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::{super::Decimal, *};

    fn wide(text: &str) -> Wide {
        Decimal::parse(text).unwrap().to_wide()
    }

    #[test]
    fn arithmetic_goes_on_below_the_range_of_a_double() {
        assert_eq!((wide("4e-1000") * wide("2.5e-500")).tidied().to_string(), "1e-1499");
        assert!(wide("1e-1000") < wide("2e-1000") && wide("1e-1000") > Wide::ZERO);
        assert!((wide("4e-1000").log10() + 999.397_940_008_672).abs() < 1e-9);
    }

    #[test]
    fn it_reads_and_prints_doubles_as_rust_does() {
        for value in [0.1, 5.625e-7, 1.0 / 3.0, 123_456.789, 2e300] {
            assert_eq!(wide(&format!("{value:e}")), Wide::from(value));
            assert_eq!(Wide::from(value).to_string().parse(), Ok(value));
        }
    }
}
