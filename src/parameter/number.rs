//! Numbers as people type them: `1e6`, `0,85`, `pi/3`, `sqrt(3)/4`, `60°`.

use std::f64::consts::PI;

use crate::{
    error::{Error, Result, excerpt},
    expression::{is_dash, real_value, textbook},
    geometry::Decimal,
};

/// A finite number, or an expression in numbers, `pi` and functions such as `sqrt`.
pub fn parse(text: &str) -> Result<f64> {
    // Most numbers, and all of those in a stored scene, are no more than this.
    if let Some(value) = text.parse::<f64>().ok().filter(|value| value.is_finite()) {
        return Ok(value);
    }
    let plain = plain(text).replace(',', ".");
    let value = textbook::expression(&plain, "").ok().and_then(|tree| real_value(&tree));
    let unsigned = plain.trim_start_matches(['-', '+']);
    let not_finite =
        || Error::new(format!("`{}` is not finite", excerpt(text))).cure("give a real number");
    match value {
        Some(value) if value.is_finite() => Ok(value),
        Some(_) => Err(not_finite()),
        _ if ["nan", "inf", "infinity", "∞"].contains(&unsigned) => Err(not_finite()),
        _ => Err(Error::new(format!("`{}` is not a number", excerpt(text)))
            .cure("write it like 0.85, 1e6 or sqrt(3)/4")),
    }
}

/// An angle in degrees. One that mentions π or ends in `rad` is given in radians.
pub fn degrees(text: &str) -> Result<f64> {
    let plain = plain(text);
    let without = |units: &[&str]| units.iter().find_map(|unit| plain.strip_suffix(unit));
    if let Some(degrees) = without(&["°", "º", "˚", "degrees", "deg"]) {
        return parse(degrees);
    }
    match without(&["rad"]).or(plain.contains("pi").then_some(&plain)) {
        Some(radians) => Ok(tidied(parse(radians)? / PI * 180.0)),
        None => parse(text),
    }
}

/// A whole number, its thousands perhaps set apart: `50000`, `50,000`, `50 000`, `5e4`.
pub fn whole(text: &str) -> Result<i128> {
    let plain = plain(text);
    let groups: Vec<&str> = plain.split([',', '.', ' ', '_', '\'']).collect();
    let grouped = groups.len() > 1
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    if grouped
        && groups.len() == 2
        && plain.contains('.')
        && groups.concat().parse::<i128>().is_ok()
    {
        return Err(Error::new(format!("the point in `{plain}` may mark thousands or decimals"))
            .cure("write the whole number without it"));
    }
    let digits = if grouped { groups.concat() } else { plain.clone() };
    if let Ok(exact) = digits.parse() {
        return Ok(exact);
    }
    let value = parse(text)?;
    if value.fract() == 0.0 {
        return Ok(value as i128);
    }
    Err(Error::new(format!("{} is not a whole number", excerpt(text))).cure("round it"))
}

/// A number with every digit kept.
pub fn decimal(text: &str) -> Result<Decimal> {
    let digits = plain(text).replace(',', ".").replace(['\n', '\\', '_'], "");
    if let Some(exact) = Decimal::parse(&digits) {
        return Ok(exact);
    }
    if digits.parse::<f64>().is_ok() && digits.contains(|c: char| c.is_ascii_digit()) {
        return Err(Error::new(format!("`{}` has too many digits", excerpt(text)))
            .cure(format!("keep digits and exponent under {}", Decimal::MAX_DIGITS)));
    }
    parse(text).map(Decimal::from)
}

/// The shortest text that reads back as `value`.
pub fn format(value: f64) -> String {
    // Adding zero turns -0 into 0.
    let plain = format!("{}", value + 0.0);
    let scientific = format!("{value:e}");
    if plain.len() > scientific.len() + 3 { scientific } else { plain }
}

/// `value` to so many decimals, without trailing zeros.
pub fn rounded(value: f64, decimals: usize) -> String {
    format(format!("{value:.decimals$}").parse().unwrap_or(value))
}

/// `value` without the noise of binary arithmetic: 0.1 + 0.2 gives 0.3.
pub fn tidied(value: f64) -> f64 {
    let short: f64 = format!("{value:.10}").parse().unwrap_or(value);
    if (short - value).abs() <= 1e-14 * value.abs().max(1.0) { short } else { value }
}

/// An angle brought into the range from -180 up to 180 degrees, tidied.
pub fn wrapped(degrees: f64) -> f64 {
    tidied((degrees + 180.0).rem_euclid(360.0) - 180.0)
}

/// `text` in lower case, with typeset signs turned into those of the keyboard.
pub(super) fn plain(text: &str) -> String {
    let keyboard = text.trim().to_lowercase().replace(is_dash, "-").replace(['×', '·', '∗'], "*");
    let spaced = keyboard.replace(['\u{a0}', '\u{2009}', '\u{202f}'], " ");
    spaced.replace('π', "pi").replace('√', "sqrt").replace(['÷', '⁄'], "/")
}

/// A number rounded to six figures, for people to read.
pub fn short(value: f64) -> String {
    format(format!("{value:.5e}").parse().unwrap_or(value))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_typed() {
        let root = 3f64.sqrt() / 4.0;
        let cases =
            [("0,85", 0.85), ("1e6", 1e6), ("−.5", -0.5), ("sqrt(3)/4", root), ("√3/4", root)];
        for (text, value) in cases.into_iter().chain([("2pi", 2.0 * PI), ("-2^2+1", -3.0)]) {
            assert_eq!(parse(text), Ok(value), "{text}");
        }
        for text in ["", "1 2", "1/0", "nan", "1,2,3", "sqrt(-1)", &"(".repeat(9999)] {
            assert!(parse(text).is_err(), "{text}");
        }
    }

    #[test]
    fn angles_are_degrees_unless_they_mention_pi() {
        for text in ["60", "60°", "pi/3", "π/3", "PI / 3", "180/3", "60 deg"] {
            assert_eq!(degrees(text), Ok(60.0), "{text}");
        }
    }

    #[test]
    fn thousands_may_be_set_apart_unless_that_is_ambiguous() {
        for text in ["50000", "50,000", "50 000", "50_000", "5e4", "50000.0"] {
            assert_eq!(whole(text), Ok(50_000), "{text}");
        }
        assert!(whole("50.000").is_err() && whole("2.5").is_err());
    }
}
