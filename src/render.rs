//! From a scene to pixels. Previews, exports and measurements all come through [`Renderer`].

mod adaptive;
mod density;
mod finish;
mod gaps;
mod image;
mod limits;
mod measurable;
mod paint;
mod picture;
#[cfg(test)]
mod range_tests;
mod raster;
mod renderer;
mod survey;

pub use finish::to_bytes;
pub use image::{Image, Look, Samples, key_picture, min_line_width, stream};
pub use limits::check_work;
pub use measurable::{Measurable, Silhouette, measurable, silhouette};
pub use paint::{Backdrop, Painted, Painter, there_and_back};
pub use picture::{Picture, Request, picture};
pub use raster::Stroke;
pub use renderer::{Medium, line_width};
pub use survey::Survey;

/// The notice for a view that is too deep for double precision.
pub const PAST_PRECISION: &str = "zoom limit: this family stops at double precision";
/// The notice for a file in which none of the figure shows.
pub const NOTHING_IN_VIEW: &str = "nothing is in view; check view.x, view.y and view.height";
