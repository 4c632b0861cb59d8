//! The options for pictures that `render` and `sweep` share.

use crate::{
    error::{Error, Place, Result},
    files::caption::Caption,
    geometry::Page,
    render::Samples,
};

/// Resolutions outside these are slips of typing.
const DPI_RANGE: std::ops::RangeInclusive<f64> = 1.0..=10_000.0;

#[derive(clap::Args)]
pub struct PictureOptions {
    /// Pixels to the inch, for paper and lengths, and as the file states it [default: 300]
    #[arg(long, value_name = "N")]
    dpi: Option<f64>,
    /// Supersample N×N; 1 is off [default: 2]
    #[arg(long, value_name = "N")]
    samples: Option<usize>,
    /// Words under each picture, with {title}, {D}, {n} or any {key} filled in; "" for none
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    caption: Option<String>,
    /// Leave the scene out of the file, so that it does not carry its answers
    #[arg(long)]
    pub no_scene: bool,
}

impl PictureOptions {
    pub fn dpi(&self) -> Result<Option<f64>> {
        match self.dpi {
            Some(dpi) if !DPI_RANGE.contains(&dpi) => {
                Err(Error::new(format!("{dpi} is out of range"))
                    .cure(format!("use {} to {}", DPI_RANGE.start(), DPI_RANGE.end()))
                    .at(Place::Flag("--dpi")))
            }
            dpi => Ok(dpi),
        }
    }

    /// The page of the `size` that was typed.
    pub fn page(&self, size: &str) -> Result<Page> {
        Page::parse(size, self.dpi()?).map_err(|error| error.at(Place::Flag("--size")))
    }

    pub fn samples(&self) -> Result<Samples> {
        let samples = self.samples.map_or(Ok(Samples::default()), Samples::new);
        samples.map_err(|error| error.at(Place::Flag("--samples")))
    }

    /// The caption, if the option is given. It may have no lines.
    pub fn caption(&self) -> Result<Option<Caption>> {
        let caption = self.caption.as_deref().map(Caption::parse).transpose();
        caption.map_err(|error| error.at(Place::Flag("--caption")))
    }
}
