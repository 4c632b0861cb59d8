//! The constants of a typed formula. Which there are follows from the formula, so they are not
//! declared one by one: a family has one list, of rows such as `a = 1.4`.
//!
//! A row outlives its name in the formula, so a value is not lost while that is being retyped.

use super::{Kind, Parameter, Value, Values, list, number};
use crate::{
    error::{Error, Result, excerpt},
    geometry::Point,
};

const KEY: &str = "constants";

/// A name that a formula leaves free, with its value.
#[derive(Debug, Clone, PartialEq)]
pub struct Constant {
    pub name: String,
    pub value: Point,
}

impl Constant {
    /// A constant that is 1 until it is set.
    pub fn named(name: String) -> Self {
        Self { name, value: Point::ONE }
    }
}

impl Parameter {
    /// The list of a family's constants. `used` finds them, with the values that they start at.
    pub const fn constants(used: fn(&Values) -> Vec<Constant>) -> Self {
        Self::new(KEY, "Constants", Kind::Constants { used }, "")
            .help("Any other name in the formula is a constant, and a key of its own.")
    }
}

impl Values {
    /// The constants that the formula uses now; none while it has a mistake.
    pub fn constants(&self) -> Vec<Constant> {
        let given = self.given_constants();
        let own = |usual: Constant| {
            given.iter().find(|own| own.name == usual.name).cloned().unwrap_or(usual)
        };
        self.used_constants().into_iter().map(own).collect()
    }

    /// The same, for a family whose numbers are real.
    pub fn real_constants(&self) -> Result<Vec<Constant>> {
        let all = self.constants();
        match all.iter().find(|constant| constant.value.im != 0.0) {
            Some(Constant { name, .. }) => {
                Err(Error::new(format!("`{name}` is not real")).cure("leave out its i").at(KEY))
            }
            None => Ok(all),
        }
    }

    /// A warning about constants that were never set, which may be slips of typing.
    pub fn unset_constants(&self) -> Option<String> {
        let given = self.given_constants();
        let mut unset = self.used_constants();
        unset.retain(|usual| {
            usual.value != Point::ZERO && given.iter().all(|own| own.name != usual.name)
        });
        let names: Vec<&str> = unset.iter().map(|constant| constant.name.as_str()).collect();
        match names[..] {
            [] => None,
            [name] => Some(format!("`{name}` is a constant, and 1 until you set it")),
            _ => Some(format!("`{}` are constants, and 1 until you set them", names.join("`, `"))),
        }
    }

    /// The constant that `key` stands for: `constants.NAME`, or a name that the formula uses.
    pub(super) fn constant_at(&self, key: &str) -> Option<String> {
        let key = key.trim().to_lowercase();
        let name = key.strip_prefix("constants.").unwrap_or(&key);
        self.used_constants().into_iter().map(|constant| constant.name).find(|used| used == name)
    }

    pub(super) fn set_constant(&mut self, name: &str, text: &str) -> Result<()> {
        let value = list::complex(text).map_err(|error| error.at(name))?;
        let mut given = self.given_constants();
        match given.iter_mut().find(|constant| constant.name == name) {
            Some(constant) => constant.value = value,
            None => given.push(Constant { name: name.into(), value }),
        }
        self.set(KEY, &given.iter().map(row).collect::<Vec<_>>().join("\n"))
    }

    fn used_constants(&self) -> Vec<Constant> {
        match self.find(KEY) {
            Some((Parameter { kind: Kind::Constants { used }, .. }, _)) => used(self),
            _ => Vec::new(),
        }
    }

    fn given_constants(&self) -> Vec<Constant> {
        let Some((_, Value::Lines(rows))) = self.find(KEY) else { return Vec::new() };
        rows.iter().filter_map(|row| read(row).ok()).collect()
    }
}

/// Gives a row its usual spelling.
pub(super) fn tidy(text: &str) -> Result<String> {
    read(text).map(|constant| row(&constant))
}

fn read(row: &str) -> Result<Constant> {
    let is_name =
        |name: &str| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    match row.split_once('=').filter(|(name, _)| is_name(name.trim())) {
        Some((name, value)) => {
            Ok(Constant { name: name.trim().to_lowercase(), value: list::complex(value.trim())? })
        }
        None => Err(Error::new(format!("`{}` is not a constant", excerpt(row)))
            .cure("write it like a = 1.4")),
    }
}

fn row(Constant { name, value }: &Constant) -> String {
    let [re, im] = [value.re, value.im.abs()].map(number::format);
    match value.im {
        0.0 => format!("{name} = {re}"),
        ..0.0 => format!("{name} = {re}-{im}i"),
        _ => format!("{name} = {re}+{im}i"),
    }
}
