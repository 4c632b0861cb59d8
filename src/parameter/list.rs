//! Lists as people type them: bare, or in the brackets of a scene file.

use super::{Tidy, number};
use crate::{
    error::{Error, Place, Result, excerpt},
    geometry::{Point, point},
};

const MAX_ROWS: usize = 256;

/// Numbers parted by blanks, commas or semicolons. Where blanks or semicolons alone part them,
/// a comma is a decimal mark.
pub fn numbers(text: &str) -> Result<Vec<f64>> {
    words(text).iter().map(|word| number::parse(word)).collect()
}

/// Splits a list into the texts of its numbers, by the rules of [`numbers`].
pub fn words(text: &str) -> Vec<String> {
    let text = text.replace(['[', ']', '"', '\''], " ");
    let split = |at: fn(char) -> bool| -> Vec<String> {
        let words = text.split(at).map(str::trim).filter(|word| !word.is_empty());
        words.map(str::to_owned).collect()
    };
    if text.contains([';', '\n']) && !text.contains(", ") {
        let words = split(|c| c == ';' || c == '\n');
        if words.iter().all(|word| number::parse(word).is_ok()) {
            return words;
        }
    }
    let spaced = split(|c| c.is_whitespace() || c == ';');
    let has_decimal_comma = |word: &String| {
        word.split_once(',').is_none_or(|(whole, fraction)| {
            !whole.is_empty()
                && !fraction.contains(',')
                && !word.contains('.')
                && fraction.starts_with(|c: char| c.is_ascii_digit())
        })
    };
    if spaced.len() > 1 && spaced.iter().all(has_decimal_comma) {
        return spaced;
    }
    split(|c| c.is_whitespace() || c == ';' || c == ',')
}

/// `-0.8+0.156i`, or its two parts as a list.
pub fn complex(text: &str) -> Result<Point> {
    let plain = number::plain(text).replace(char::is_whitespace, "");
    if let Some(sum) = plain.strip_suffix(['i', 'j']).filter(|sum| !sum.ends_with('p')) {
        let is_sign = |&(at, _): &(usize, &str)| at > 0 && !sum[..at].ends_with('e');
        let start = sum.rmatch_indices(['+', '-']).find(is_sign).map_or(0, |(at, _)| at);
        let (real, imaginary) = sum.split_at(start);
        let imaginary = match imaginary.trim_end_matches('*') {
            sign @ ("" | "+" | "-") => number::parse(&format!("{sign}1"))?,
            factor => number::parse(factor)?,
        };
        return Ok(point(if real.is_empty() { 0.0 } else { number::parse(real)? }, imaginary));
    }
    let unwrapped = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    match numbers(unwrapped.unwrap_or(text))?[..] {
        [_, im]
            if im != 0.0 && plain == text && number::parse(text).is_ok() && unwrapped.is_none() =>
        {
            Err(Error::new(format!("`{}` may be one number or two", excerpt(text)))
                .cure("write it like -0.8+0.156i"))
        }
        [re] => Ok(point(re, 0.0)),
        [re, im] => Ok(point(re, im)),
        _ => Err(Error::new(format!("`{}` is not a complex number", excerpt(text)))
            .cure("write it like -0.8+0.156i")),
    }
}

/// A list of texts, one to a row or as a TOML array, each checked by `tidy`.
pub fn lines(text: &str, tidy: Tidy) -> Result<Vec<String>> {
    let line = |item: &toml::Value| item.as_str().map_or_else(|| item.to_string(), str::to_owned);
    let text = match text.parse() {
        Ok(toml::Value::Array(items)) => items.iter().map(line).collect::<Vec<_>>().join("\n"),
        _ => text.to_owned(),
    };
    // Tidying may part one typed line into several.
    let tidied = each_row(&text, tidy)?;
    Ok(tidied.iter().flat_map(|lines| lines.lines()).map(str::to_owned).collect())
}

/// Rows of numbers, each of which must have one of `lengths`.
pub fn rows(text: &str, lengths: &[usize]) -> Result<Vec<Vec<f64>>> {
    each_row(&text.replace(']', "\n").replace('[', " "), |line| {
        let row = numbers(line)?;
        if lengths.contains(&row.len()) {
            return Ok(row);
        }
        let noun = if row.len() == 1 { "number" } else { "numbers" };
        Err(Error::new(format!("it has {} {noun}", row.len()))
            .cure(format!("give {} in each row", either(lengths))))
    })
}

fn each_row<T>(text: &str, read: impl Fn(&str) -> Result<T>) -> Result<Vec<T>> {
    let lines: Vec<&str> = text
        .split([';', '\n'])
        .map(|line| line.trim().trim_matches(',').trim())
        .filter(|line| !line.is_empty())
        .collect();
    if lines.len() > MAX_ROWS {
        return Err(Error::new(format!("there are {} rows", lines.len()))
            .cure(format!("use at most {MAX_ROWS}")));
    }
    let placed = |(index, line)| read(line).map_err(|error| error.at(Place::Row(index + 1)));
    lines.into_iter().enumerate().map(placed).collect()
}

/// `counts` as alternatives in words, such as `6, 7 or 12`.
pub fn either(counts: &[usize]) -> String {
    let words: Vec<String> = counts.iter().map(usize::to_string).collect();
    match words.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => words.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commas_part_numbers_or_mark_decimals_as_the_rest_of_the_line_shows() {
        for text in ["0.5 -1 2", "[0.5, -1, 2]", "0.5,-1,2", "0,5 −1 2", "0,5; -1; 2", "1/2\n-1\n2"]
        {
            assert_eq!(numbers(text).unwrap(), [0.5, -1.0, 2.0], "{text}");
        }
    }

    #[test]
    fn complex_numbers_read_in_every_usual_form() {
        for text in
            ["-0.8+0.1i", "−0,8 + 0,1i", "-8e-1+1e-1j", "(-0.8, 0.1)", "-0.8,0.1", "-0.8 0.1"]
        {
            assert_eq!(complex(text).unwrap(), point(-0.8, 0.1), "{text}");
        }
        assert_eq!(complex("-i").unwrap(), point(0.0, -1.0));
        assert!(complex("0,25").unwrap_err().to_string().contains("one number or two"));
    }

    #[test]
    fn rows_read_bare_or_in_brackets() {
        for text in ["1 2; 3 4", "[[1, 2], [3, 4]]", "1,2\n3,4\n"] {
            assert_eq!(rows(text, &[2]).unwrap(), [[1.0, 2.0], [3.0, 4.0]], "{text}");
        }
        assert_eq!(rows("1 2; 3", &[2]).unwrap_err().row(), Some(2));
    }
}
