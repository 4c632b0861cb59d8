//! `fracterm measure`: the dimension of scenes, images, series and point lists.

mod flags;
mod input;

use std::path::PathBuf;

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
    measure::{Data, Measurement, Target, measure},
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

    /// Write the log-log plot, as PNG or SVG
    #[arg(long, value_name = "FILE", value_parser = PathBufValueParser::new().map(paths::expand), help_heading = OUTPUT)]
    plot: Option<PathBuf>,

    /// Write the pixels that were counted, in black on white
    #[arg(long, value_name = "FILE.png", value_parser = PathBufValueParser::new().map(paths::expand), help_heading = OUTPUT)]
    mask: Option<PathBuf>,

    /// Replace files that exist
    #[arg(long, help_heading = OUTPUT)]
    force: bool,

    #[command(flatten)]
    scene: SceneOptions,
}

pub fn run(args: &Args) -> Result<()> {
    let inputs: Vec<Result<MeasureInput>> = args
        .inputs
        .iter()
        .flat_map(|name| {
            if args.flags.stack {
                vec![MeasureInput::stack(name)]
            } else {
                MeasureInput::find(name, args.table.as_deref())
            }
        })
        .collect();
    let is_batch = args.inputs.len() > 1 || !args.flags.stack && input::is_folder(&args.inputs[0]);
    args.check_outputs(is_batch)?;
    args.scene.start_threads()?;
    let count = inputs.len();
    let (measurements, failures) = progress::watch("Measuring", |job| {
        let mut measurements = Vec::new();
        let mut failures = Vec::new();
        for (index, input) in inputs.into_iter().enumerate() {
            job.check()?;
            match input.and_then(|input| args.measure(input, &job.share(index, count))) {
                Ok(measurement) => measurements.push(measurement),
                Err(error) if is_batch && !error.is_canceled() => failures.push(error),
                Err(error) => return Err(error),
            }
        }
        Ok((measurements, failures))
    })?;
    if !is_batch {
        return args.report_one(&measurements[0]);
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

    fn measure(&self, input: MeasureInput, job: &Job) -> Result<Measurement> {
        let subject = input.open(&self.flags.reading(), &self.scene)?;
        let sets_stage =
            matches!(&subject.data, Data::Scene(scene) if self.scene.sets_stage(scene));
        let target = if sets_stage || self.mask.is_some() { Target::Stage } else { Target::Figure };
        let measurement = measure(&subject, &self.flags.options(target), job)?;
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
        if let Some(path) = &self.plot {
            let plot = report::plot(measurement, PlotFormat::of(path)?)?;
            atomic::write_bytes(path, overwrite, &plot)?;
        }
        let alone = std::slice::from_ref(measurement);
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
        Ok(())
    }

    /// Fails before the work if its files could not be written after it.
    fn check_outputs(&self, is_batch: bool) -> Result<()> {
        if is_batch && (self.plot.is_some() || self.mask.is_some()) {
            return Err(Error::new("--plot and --mask show one input")
                .cure("measure the inputs one at a time, or write them all with --table"));
        }
        if let Some(plot) = &self.plot {
            PlotFormat::of(plot)?;
        }
        if let Some(mask) = &self.mask
            && PlotFormat::of(mask) != Ok(PlotFormat::Png)
        {
            return Err(Error::new("a mask is PNG")
                .cure("end the name with .png")
                .at(mask.display()));
        }
        self.output_files().try_for_each(|path| Overwrite::when(self.force).check(path))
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

fn tell_warnings(measurement: &Measurement) {
    for warning in measurement.warnings() {
        output::warn(&format!("{}: {warning}", measurement.input()));
    }
}
