//! `fracterm measure`: the dimension of scenes, images, series and point lists.

mod flags;
mod input;

use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};

use self::{flags::MeasureFlags, input::MeasureInput};
use super::{
    options::{SceneName, SceneOptions},
    output::{self, PrintFormat},
    progress,
};
use crate::{
    error::{Error, Result},
    files::{
        atomic::{self, Overwrite},
        paths,
    },
    job::Job,
    measure::{Data, Flattening, Measurement, Options, Subject, Target, measure, unify},
    report::{self, PlotFormat},
};

const OUTPUT: &str = "Output";

const EXAMPLES: &str = "\
Examples:
  fracterm measure dragon
  fracterm measure coast.png --method classic --table counts.csv --plot coast.svg
  fracterm measure scans/ --format csv > results.csv
  fracterm measure river.csv --column level";

/// Measure the fractal dimension of scenes, images, series and point lists
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Scenes, images, series, point lists or folders of them; - is standard input
    #[arg(value_name = "INPUT", required = true, value_parser = SceneName, hide_possible_values = true)]
    inputs: Vec<PathBuf>,

    #[command(flatten)]
    flags: MeasureFlags,

    /// What to print; several inputs give one row each
    #[arg(long, default_value_t, value_enum, help_heading = OUTPUT)]
    format: PrintFormat,

    /// Write the count at every size
    #[arg(long, value_name = "FILE.csv", value_parser = PathBufValueParser::new().map(paths::expand), help_heading = OUTPUT)]
    table: Option<PathBuf>,

    /// Write the log-log plot of all inputs, as PNG or SVG
    #[arg(long, value_name = "FILE", value_parser = PathBufValueParser::new().map(paths::expand), help_heading = OUTPUT)]
    plot: Option<PathBuf>,

    /// The plot's title; "" for none [default: the input and the method]
    #[arg(long, requires = "plot", help_heading = OUTPUT)]
    title: Option<String>,

    /// Write the pixels that were counted, in black on white
    #[arg(long, value_name = "FILE.png", value_parser = PathBufValueParser::new().map(paths::expand), help_heading = OUTPUT)]
    mask: Option<PathBuf>,

    /// Replace files that exist
    #[arg(long, help_heading = OUTPUT)]
    force: bool,

    #[command(flatten)]
    scene: SceneOptions,
}

/// What came of measuring the inputs.
#[derive(Default)]
struct Batch {
    measurements: Vec<Measurement>,
    failures: Vec<Error>,
}

pub fn run(args: &Args) -> Result<()> {
    let own: Vec<&Path> =
        args.output_files().chain(&args.flags.region).map(AsRef::as_ref).collect();
    let inputs: Vec<Result<MeasureInput>> = args
        .inputs
        .iter()
        .flat_map(|name| {
            if args.flags.stack {
                vec![MeasureInput::stack(name)]
            } else {
                MeasureInput::find(name, &own)
            }
        })
        .collect();
    let has_many = args.inputs.len() > 1 || !args.flags.stack && input::is_folder(&args.inputs[0]);
    args.check_outputs(has_many)?;
    args.scene.start_threads()?;
    let options = args.flags.options()?;
    let Batch { measurements, mut failures } =
        progress::watch("Measuring", |job| args.study(&inputs, &options, job))?;
    let count = measurements.len() + failures.len();
    if count == 1 && !has_many {
        return failures.pop().map_or_else(|| args.report_one(&measurements[0]), Err);
    }

    args.report_many(&measurements)?;
    for failure in &failures {
        output::tell(format_args!("error: {failure}"));
    }
    match failures.len() {
        0 => Ok(()),
        failed => Err(Error::new(format!("{failed} of {count} inputs were not measured"))),
    }
}

impl Args {
    pub fn writes_files(&self) -> bool {
        self.output_files().next().is_some()
    }

    fn output_files(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.table, &self.plot, &self.mask].into_iter().flatten()
    }

    /// Measures the inputs, and those of one kind all in one way.
    fn study(
        &self,
        inputs: &[Result<MeasureInput>],
        options: &Options,
        job: &Job,
    ) -> Result<Batch> {
        let mut outcome = self.measure_each(inputs, options, job)?;
        let cut = || outcome.measurements.iter().filter(|one| one.threshold().is_some());
        if cut().any(Measurement::is_flattened) && !cut().all(Measurement::is_flattened) {
            let for_all = Options { flattening: Flattening::AsOthers, ..options.clone() };
            outcome = self.measure_each(inputs, &for_all, job)?;
        }
        unify(&mut outcome.measurements, options);
        Ok(outcome)
    }

    fn measure_each(
        &self,
        inputs: &[Result<MeasureInput>],
        options: &Options,
        job: &Job,
    ) -> Result<Batch> {
        let mut outcome = Batch::default();
        for (index, input) in inputs.iter().enumerate() {
            job.check()?;
            let job = job.share(index, inputs.len());
            let opened = input.as_ref().map_err(Error::clone);
            let subjects = opened.and_then(|input| input.open(&self.flags.reading(), &self.scene));
            let subjects =
                subjects.map_err(|error| outcome.failures.push(error)).unwrap_or_default();
            for (index, subject) in subjects.iter().enumerate() {
                match self.measure(subject, options, &job.share(index, subjects.len())) {
                    Ok(measurement) => outcome.measurements.push(measurement),
                    Err(error) => outcome.failures.push(error),
                }
            }
        }
        job.check().map(|()| outcome)
    }

    fn measure(&self, subject: &Subject, options: &Options, job: &Job) -> Result<Measurement> {
        let sets_stage =
            matches!(&subject.data, Data::Scene(scene) if self.scene.sets_stage(scene));
        let target = if sets_stage || self.mask.is_some() { Target::Stage } else { Target::Figure };
        let measurement = measure(subject, &Options { target, ..options.clone() }, job)?;
        Ok(if self.mask.is_some() { measurement } else { measurement.without_mask() })
    }

    fn report_one(&self, measurement: &Measurement) -> Result<()> {
        let overwrite = Overwrite::when(self.force);
        if let Some(path) = &self.mask {
            let mask = measurement.mask().ok_or_else(|| {
                Error::new(format!("`{}` counts no mask here", measurement.method()))
                    .cure("leave out --mask")
            })?;
            atomic::write(path, overwrite, |out| report::write_mask(out, mask))?;
        }
        let alone = std::slice::from_ref(measurement);
        self.write_plot(alone)?;
        self.write_table(alone)?;
        output::print(|out| match self.format {
            PrintFormat::Table => Ok(out.write_all(report::details(measurement).as_bytes())?),
            PrintFormat::Csv => report::write_rows(out, alone),
            PrintFormat::Json => report::write_json(out, measurement),
        })?;
        tell_warnings(measurement);
        Ok(())
    }

    fn report_many(&self, measurements: &[Measurement]) -> Result<()> {
        if self.mask.is_some() {
            return Err(mask_of_many());
        }
        self.write_table(measurements)?;
        output::print(|out| match self.format {
            PrintFormat::Table => Ok(out.write_all(report::summaries(measurements).as_bytes())?),
            PrintFormat::Csv => report::write_summaries(out, measurements),
            PrintFormat::Json => {
                measurements.iter().try_for_each(|one| report::write_json(out, one))
            }
        })?;
        for measurement in measurements {
            tell_warnings(measurement);
        }
        self.write_plot(measurements)
    }

    /// Fails before the work if its files could not be written after it.
    fn check_outputs(&self, has_many: bool) -> Result<()> {
        if has_many && self.mask.is_some() {
            return Err(mask_of_many());
        }
        if let Some(plot) = &self.plot {
            PlotFormat::of(plot)?;
        }
        if let Some(mask) = &self.mask
            && PlotFormat::of(mask) != Ok(PlotFormat::Png)
        {
            return Err(Error::new("a mask is PNG").cure("end the name with .png").in_file(mask));
        }
        self.output_files().try_for_each(|path| Overwrite::when(self.force).check(path))
    }

    fn write_plot(&self, measurements: &[Measurement]) -> Result<()> {
        let Some(path) = self.plot.as_ref().filter(|_| !measurements.is_empty()) else {
            return Ok(());
        };
        let plot = report::plot(measurements, self.title.as_deref(), PlotFormat::of(path)?)?;
        atomic::write_bytes(path, Overwrite::when(self.force), &plot)
    }

    fn write_table(&self, measurements: &[Measurement]) -> Result<()> {
        let Some(path) = &self.table else { return Ok(()) };
        if measurements.is_empty() {
            return Ok(());
        }
        atomic::write(path, Overwrite::when(self.force), |out| {
            report::write_rows(out, measurements)
        })
    }
}

fn mask_of_many() -> Error {
    Error::new("--mask shows one input").cure("measure the inputs one at a time")
}

fn tell_warnings(measurement: &Measurement) {
    for warning in measurement.warnings() {
        output::warn(&format!("{}: {warning}", measurement.input()));
    }
}
