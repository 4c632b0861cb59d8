//! The basins of attraction of Newton's method on a polynomial.

mod basins;
mod limit;
mod roots;

use std::sync::Arc;

use basins::Basins;
use roots::{Polynomial, Root};

use crate::{
    error::Result,
    expression::{self, Expression, Names, Statement, textbook},
    figure::{
        Detail, Drawing, Facts, Family, Field, Figure, InteriorUse, Lens, Recipe, Sampler, Theory,
        limit::{Limit, Magnifiable},
    },
    geometry::{Bounds, Camera, Point, Viewport},
    job::Job,
    parameter::{Constant, Kind, NameCase, Parameter, Values, number::rounded},
};

const COEFFICIENTS: Parameter =
    Parameter::new("coefficients", "Coefficients", Kind::Numbers, "1 0 0 -1")
        .help("The coefficients from the highest power down: 1 0 0 -1 is z³ − 1.")
        .when(&[("polynomial", &[""])]);
const POLYNOMIAL: Parameter = Parameter::new("polynomial", "Polynomial", Kind::FORMULA, "")
    .help("In place of the coefficients, such as z^3 - 2z + 2 or (z - 1)²(z + a).");
const CONSTANTS: Parameter = Parameter::constants(
    |values| {
        let free =
            typed(values).map(|tree| Names::of([&Statement::Value(tree)]).free(&["z", "x", "i"]));
        free.unwrap_or_default().into_iter().map(Constant::named).collect()
    },
    NameCase::Ignored,
);
const ITERATIONS: Parameter =
    Parameter::new("iterations", "Iterations", Kind::Count(1..=100_000), "200")
        .help("A point that has reached no root after this many steps gets the interior color.")
        .picking_stage();

pub static FAMILY: Family = Family {
    name: "newton",
    title: "Newton's method",
    summary: "Each point is colored by the root that Newton's method leads it to.",
    parameters: &[COEFFICIENTS, POLYNOMIAL, CONSTANTS, ITERATIONS],
    recipe: |values| Ok(Box::new(Newton::new(values)?)),
};

const MAX_DEGREE: usize = 32;

/// Newton's method on one polynomial.
#[derive(Clone)]
struct Newton {
    polynomial: Polynomial,
    roots: Vec<Root>,
    iterations: usize,
}

impl Newton {
    fn new(values: &Values) -> Result<Self> {
        let (source, mut given) = match values.text(&POLYNOMIAL) {
            "" => (&COEFFICIENTS, values.numbers(&COEFFICIENTS).to_vec()),
            _ => (&POLYNOMIAL, expanded(values)?),
        };
        given.drain(..given.iter().take_while(|&&k| k == 0.0).count());
        if !(2..=MAX_DEGREE + 1).contains(&given.len()) {
            return Err(source.error(
                "the degree is out of range",
                format!("give a polynomial of degree 1 to {MAX_DEGREE}"),
            ));
        }
        let polynomial = Polynomial::new(&given);
        let roots = polynomial.roots().ok_or_else(|| {
            source.error(
                "the roots are too large or too small to find",
                "use coefficients of more similar sizes",
            )
        })?;
        Ok(Self { polynomial, roots, iterations: values.count(&ITERATIONS) })
    }
}

fn typed(values: &Values) -> Result<Expression> {
    textbook::expression(values.text(&POLYNOMIAL), "zx")
        .map_err(|error| error.at_key(POLYNOMIAL.key))
}

/// The coefficients of the typed polynomial, from the highest power down.
fn expanded(values: &Values) -> Result<Vec<f64>> {
    let constants = values.real_constants()?;
    let named = |name: &str| match name {
        "z" | "x" => Some(vec![0.0, 1.0]),
        _ => constants.iter().find(|constant| constant.name == name).map(|own| vec![own.value.re]),
    };
    let terms = expression::polynomial(&typed(values)?, &named, MAX_DEGREE);
    let terms = terms.filter(|terms| terms.iter().all(|k| k.is_finite())).ok_or_else(|| {
        POLYNOMIAL.error(
            format!("this is not a real polynomial in z of degree {MAX_DEGREE} or less"),
            "for any other function, type Newton's step in the family `formula`",
        )
    })?;
    Ok(terms.into_iter().rev().collect())
}

impl Recipe for Newton {
    fn facts(&self) -> Facts {
        Facts { interior_use: InteriorUse::Fill, ..Facts::new(Detail::Precision(&ITERATIONS)) }
    }

    fn theory(&self) -> Theory {
        let theory = if self.polynomial.degree() == 2 && self.roots.len() == 2 {
            Theory::exact(
                1.0,
                "The basins of a quadratic's roots are two half planes (Cayley, 1879).",
            )
        } else {
            Theory::unknown("No formula is known for the dimension of the basins' common boundary.")
        };
        let note = |(index, root): (usize, &Root)| {
            let Root { at, multiplicity, radius } = *root;
            // Eight decimals, or as many more as tell a small root from its neighbors.
            let decimals = (-radius.log10()).ceil().clamp(8.0, 40.0) as usize;
            let [re, im] = [at.re, at.im.abs()].map(|part| rounded(part, decimals));
            let sign = if at.im < 0.0 && im != "0" { '-' } else { '+' };
            let times =
                if multiplicity > 1 { format!(", {multiplicity} times") } else { String::new() };
            format!("Root {}: {re} {sign} {im}i{times}", index + 1)
        };
        Theory {
            notes: self.roots.iter().enumerate().map(note).collect(),
            ..theory.counting(self.roots.len() as f64, "roots")
        }
    }

    fn build(&self, _: u64, _: &Job) -> Result<Arc<dyn Figure>> {
        Ok(Arc::new(self.clone()))
    }

    fn magnifiable(&self) -> Option<&dyn Magnifiable> {
        (self.roots.len() > 1).then_some(self)
    }
}

impl Magnifiable for Newton {
    fn limit(&self, _: u64, viewport: &Viewport, _: &Job) -> Result<Box<dyn Limit>> {
        Ok(Box::new(limit::BasinBoundary::new(self, viewport)))
    }
}

impl Figure for Newton {
    fn outline(&self, _: Camera) -> Vec<Point> {
        let center = self.roots.iter().map(|root| root.at).sum::<Point>() / self.roots.len() as f64;
        let reach = self.roots.iter().map(|root| (root.at - center).norm()).fold(0.0, f64::max);
        Bounds::new(center, center).grown(1.3 * reach).corners().into()
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Field(self)
    }
}

impl Field for Newton {
    fn sampler<'a>(&'a self, _: &Viewport, lens: &Lens) -> Result<Box<dyn Sampler + 'a>> {
        Ok(Box::new(Basins::new(self, lens)))
    }
}
