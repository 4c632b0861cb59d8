//! Every value of a scene as a reader would like to see it.

use super::Scene;
use crate::{
    geometry::Point,
    parameter::{Kind, Value, Values, number},
};

impl Scene {
    /// Each key as `--set` takes it, with its value in words or figures.
    pub(crate) fn texts_by_key(&self) -> Vec<(String, String)> {
        let top = [
            ("title", self.title.clone()),
            ("description", self.description().into()),
            ("family", self.family.name.into()),
            ("seed", self.seed.to_string()),
        ];
        let mut all: Vec<_> = top.into_iter().map(|(key, text)| (key.into(), text)).collect();
        all.extend(texts("", &self.parameters));
        all.extend(
            self.parameters
                .constants()
                .into_iter()
                .map(|constant| (constant.name, complex(constant.value))),
        );
        all.extend(
            self.view_values()
                .into_iter()
                .map(|(key, value)| (format!("view.{key}"), text(&value))),
        );
        all.extend(texts("style.", &self.style));
        all
    }
}

fn texts(prefix: &str, values: &Values) -> impl Iterator<Item = (String, String)> {
    values.iter().map(move |(parameter, value)| {
        let text = match parameter.kind {
            Kind::Complex => complex(values.complex(parameter)),
            _ => text(value),
        };
        (format!("{prefix}{}", parameter.key), text)
    })
}

fn text(value: &Value) -> String {
    match value {
        Value::Number(value) => number::short(*value),
        _ => value.to_string().replace("->", "→"),
    }
}

fn complex(z: Point) -> String {
    if z.im == 0.0 {
        return number::short(z.re);
    }
    let sign = if z.im < 0.0 { '-' } else { '+' };
    format!("{} {sign} {}i", number::short(z.re), number::short(z.im.abs()))
}
