//! The constants of a typed formula. Which there are follows from the formula, so they are not
//! declared one by one: a family has one list, of rows such as `a = 1.4`.
//!
//! A row outlives its name in the formula, so a value is not lost while that is being retyped.

use super::{Kind, Parameter, Tidy, Value, Values, list, number};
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
    /// Whether the value only stands in for one that was never given.
    is_unset: bool,
}

/// Whether `R` and `r` are one constant.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NameCase {
    Ignored,
    Kept,
}

impl NameCase {
    /// What gives a row its usual spelling.
    pub(super) fn tidy(self) -> Tidy {
        match self {
            Self::Ignored => |text| read(&text.to_lowercase()).map(|constant| row(&constant)),
            Self::Kept => |text| read(text).map(|constant| row(&constant)),
        }
    }
}

impl Constant {
    pub fn check_is_real(&self) -> Result<()> {
        if self.value.im == 0.0 {
            return Ok(());
        }
        Err(Error::new(format!("`{}` is not real", self.name)).cure("leave out its i").at_key(KEY))
    }

    pub fn new(name: &str, value: Point) -> Self {
        Self { name: name.into(), value, is_unset: false }
    }

    /// A constant that is 1 until it is set.
    pub fn named(name: String) -> Self {
        Self { name, value: Point::ONE, is_unset: true }
    }
}

impl Parameter {
    /// The list of a family's constants. `used` finds them, with the values that they start at.
    pub const fn constants(used: fn(&Values) -> Vec<Constant>, case: NameCase) -> Self {
        Self::new(KEY, "Constants", Kind::Constants { used, case }, "")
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

    /// The constants that the formula uses now, for a family whose numbers are real.
    pub fn real_constants(&self) -> Result<Vec<Constant>> {
        let all = self.constants();
        all.iter().try_for_each(Constant::check_is_real)?;
        Ok(all)
    }

    /// A warning about constants that were never set, which may be slips of typing. Those at the
    /// keys that will be `varied` are left out.
    pub fn unset_constants(&self, varied: &[&str]) -> Option<String> {
        let varied: Vec<String> = varied.iter().filter_map(|key| self.constant_at(key)).collect();
        let mut unset = self.constants();
        unset.retain(|constant| constant.is_unset && !varied.contains(&constant.name));
        let names: Vec<&str> = unset.iter().map(|constant| constant.name.as_str()).collect();
        match names[..] {
            [] => None,
            [name] => Some(format!("`{name}` is a constant, and 1 until you set it")),
            _ => Some(format!("`{}` are constants, and 1 until you set them", names.join("`, `"))),
        }
    }

    /// The constant that `key` stands for: `constants.NAME`, or a name that the formula uses.
    pub(super) fn constant_at(&self, key: &str) -> Option<String> {
        let key = match self.find(KEY)?.0.kind {
            Kind::Constants { case: NameCase::Kept, .. } => key.trim().to_owned(),
            _ => key.trim().to_lowercase(),
        };
        let name = key.strip_prefix("constants.").unwrap_or(&key);
        self.used_constants().into_iter().map(|constant| constant.name).find(|used| used == name)
    }

    pub(super) fn set_constant(&mut self, name: &str, text: &str) -> Result<()> {
        let value = list::complex(text).map_err(|error| error.at_key(name))?;
        let mut given = self.given_constants();
        match given.iter_mut().find(|constant| constant.name == name) {
            Some(constant) => constant.value = value,
            None => given.push(Constant::new(name, value)),
        }
        self.set(KEY, &given.iter().map(row).collect::<Vec<_>>().join("\n"))
    }

    fn used_constants(&self) -> Vec<Constant> {
        match self.find(KEY) {
            Some((Parameter { kind: Kind::Constants { used, .. }, .. }, _)) => used(self),
            _ => Vec::new(),
        }
    }

    /// The rows of the list, whether or not the formula uses them.
    pub fn given_constants(&self) -> Vec<Constant> {
        let Some((_, Value::Lines(rows))) = self.find(KEY) else { return Vec::new() };
        rows.iter().filter_map(|row| read(row).ok()).collect()
    }
}

fn read(row: &str) -> Result<Constant> {
    let is_name =
        |name: &str| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    match row.split_once('=').filter(|(name, _)| is_name(name.trim())) {
        Some((name, value)) => Ok(Constant::new(name.trim(), list::complex(value.trim())?)),
        None => Err(Error::new(format!("`{}` is not a constant", excerpt(row)))
            .cure("write it like a = 1.4")),
    }
}

fn row(Constant { name, value, .. }: &Constant) -> String {
    let [re, im] = [value.re, value.im.abs()].map(number::format);
    match value.im {
        0.0 => format!("{name} = {re}"),
        ..0.0 => format!("{name} = {re}-{im}i"),
        _ => format!("{name} = {re}+{im}i"),
    }
}
