//! The options of a measurement as a form. One that is left on `auto` shows the value that was
//! chosen for it.

use clap::ValueEnum;

use crate::{
    error::{Result, Setting},
    explorer::widgets::form::{FormField, FormModel},
    measure::{Data, FitRange, Measurement, Method, Options, Subject},
    parameter::{Kind, Parameter, Step, Value, choose},
    terminal::name_of,
};

const SIZES: Kind = Kind::number(0.0..=1e12, 1.0);

static METHOD: Parameter = Parameter::new("method", "Method", Kind::Choice(&[]), "auto")
    .or_auto("auto")
    .help("The estimator of dimension.");
static FIT_FROM: Parameter = Parameter::new("smallest", "Fit from", SIZES, "auto")
    .or_auto("1")
    .help("The smallest size that is fitted.");
static FIT_TO: Parameter = Parameter::new("largest", "Fit to", SIZES, "auto")
    .or_auto("1")
    .help("The largest size that is fitted.");
static THRESHOLD: Parameter =
    Parameter::new("threshold", "Threshold", Kind::number(0.0..=65_535.0, 1.0), "auto")
        .or_auto("128")
        .help("The level that parts dark from light.");
static FOREGROUND: Parameter =
    Parameter::new("foreground", "Figure is", Kind::Choice(&["auto", "dark", "light"]), "auto")
        .help("Which side of the threshold is counted.");
static PART: Parameter =
    Parameter::new("part", "Count", Kind::Choice(&["whole", "outline", "skeleton"]), "whole")
        .help("The whole figure, the boundary of filled shapes, or their middle lines.");
static SERIES: Parameter =
    Parameter::new("series", "Series is", Kind::Choice(&["auto", "noise", "walk"]), "auto")
        .help("A walk, or the steps of one (noise).");

/// What the form calls a setting that a message names; none if it has no field for that.
pub fn field_for(setting: Setting) -> Option<String> {
    let field = |parameter: &Parameter| format!("“{}”", parameter.label);
    Some(match setting {
        Setting::Method => field(&METHOD),
        Setting::Fit => "the fit range".into(),
        Setting::Threshold => field(&THRESHOLD),
        Setting::Foreground => field(&FOREGROUND),
        Setting::Series => field(&SERIES),
        Setting::Outline => field(&PART) + " outline",
        Setting::Skeleton => field(&PART) + " skeleton",
        _ => return None,
    })
}

/// Lets a form read and edit the options of a measurement.
pub struct OptionsModel<'a> {
    pub options: &'a mut Options,
    pub context: MeasureContext<'a>,
}

/// What is known so far of the thing being measured.
#[derive(Clone, Copy)]
pub struct MeasureContext<'a> {
    pub subject: Option<&'a Subject>,
    pub measurement: Option<&'a Measurement>,
}

impl MeasureContext<'_> {
    pub fn fields(self, options: &Options) -> Vec<FormField> {
        let number =
            |value: Option<f64>| value.map_or(Value::Auto, |v| Value::Number(significant(v)));
        let fit = options.fit;
        let used = self.measurement.map(Measurement::fit);
        let mut fields = vec![
            (&METHOD, named(self.method(options))),
            (&FIT_FROM, number(fit.smallest.or(used.map(|used| used.0)))),
            (&FIT_TO, number(fit.largest.or(used.map(|used| used.1)))),
        ];
        let threshold = options.threshold.or(self.measurement.and_then(Measurement::threshold));
        let tones = [(&THRESHOLD, number(threshold)), (&FOREGROUND, named(options.foreground))];
        match self.subject.map(|subject| &subject.data) {
            Some(Data::Image(_)) => {
                fields.extend(tones);
                fields.push((&PART, named(Some(options.part))));
            }
            Some(Data::Stack(_)) => fields.extend(tones),
            Some(Data::Series(_)) => fields.push((&SERIES, named(options.series))),
            _ => {}
        }
        fields.iter().map(|(parameter, value)| FormField::new("", (parameter, value))).collect()
    }

    fn methods(self) -> Vec<Method> {
        self.subject.map(Subject::methods).unwrap_or_default()
    }

    fn method(self, options: &Options) -> Option<Method> {
        // A range of sizes is chosen on the counts that are shown, so it changes no method.
        let unfitted = Options { fit: FitRange::default(), ..options.clone() };
        options.method.or(self.subject.map(|subject| subject.default_method(&unfitted)))
    }
}

impl FormModel for OptionsModel<'_> {
    fn fields(&self) -> Vec<FormField> {
        self.context.fields(self.options)
    }

    fn set(&mut self, key: &str, text: &str) -> Result<()> {
        let number = |parameter: &Parameter| match parameter.parse(text)? {
            Value::Number(value) => Ok::<_, crate::Error>(Some(value)),
            _ => Ok(None),
        };
        let options = &mut *self.options;
        match key {
            "method" => {
                let names = self.context.methods().into_iter().map(Method::name).chain(["auto"]);
                options.method = variant(choose(text, &names.collect::<Vec<_>>())?);
                // Another method counts at other sizes.
                options.fit = Options::default().fit;
            }
            "smallest" => options.fit.smallest = number(&FIT_FROM)?,
            "largest" => options.fit.largest = number(&FIT_TO)?,
            "threshold" => options.threshold = number(&THRESHOLD)?,
            "foreground" => options.foreground = variant(&FOREGROUND.parse(text)?.to_string()),
            "part" => options.part = variant(&PART.parse(text)?.to_string()).unwrap_or_default(),
            _ => options.series = variant(&SERIES.parse(text)?.to_string()),
        }
        Ok(())
    }

    fn step(&self, field: &FormField, step: Step) -> Option<Value> {
        match (field.key.as_str(), &field.value, self.context.subject.map(|subject| &subject.data))
        {
            ("method", ..) => {
                let methods = self.context.methods();
                let now = methods
                    .iter()
                    .position(|&method| Some(method) == self.context.method(self.options))?;
                let next = now + if step == Step::Up { 1 } else { methods.len() - 1 };
                Some(named(Some(methods[next % methods.len()])))
            }
            (end @ ("smallest" | "largest"), &Value::Number(now), _) => {
                let measurement = self.context.measurement?;
                let mut sizes = measurement.rows().iter().map(|row| row.size);
                let next = match step {
                    Step::Up => sizes.find(|&size| significant(size) > now),
                    Step::Down => sizes.rfind(|&size| significant(size) < now),
                }?;
                let (smallest, largest) = measurement.fit();
                let leaves_two = if end == "smallest" { next < largest } else { next > smallest };
                leaves_two.then_some(Value::Number(next))
            }
            ("threshold", Value::Number(now), Some(Data::Image(image))) => {
                let most = f64::from(image.max_level());
                let stride = (most / 64.0).ceil() * if step == Step::Up { 1.0 } else { -1.0 };
                Some(Value::Number((now + stride).round().min(most).max(1.0)))
            }
            _ => field.parameter.step(&field.value, step),
        }
    }
}

/// `value` rounded to five significant digits.
fn significant(value: f64) -> f64 {
    format!("{value:.4e}").parse().unwrap_or(value)
}

fn named(choice: Option<impl ValueEnum>) -> Value {
    Value::Text(choice.map_or("auto".into(), |choice| name_of(&choice)))
}

/// The variant called `name`, or `None` for `auto`.
fn variant<T: ValueEnum>(name: &str) -> Option<T> {
    T::from_str(name, true).ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Prose;

    #[test]
    fn advice_names_a_field_and_leaves_out_what_the_form_lacks() {
        let advice = Prose::from("it is too dark")
            .naming("; set ", Setting::Foreground, " to light")
            .naming(", or use ", Setting::Crop, "");
        assert_eq!(advice.worded(&field_for), "it is too dark; set “Figure is” to light");
        assert_eq!(advice.to_string(), "it is too dark; set --foreground to light, or use --crop");
    }
}
