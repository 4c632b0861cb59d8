//! From a scene to pixels. Previews, exports and measurements all come through [`Plate`].

mod density;
mod image;
mod paint;
mod picture;
mod plate;
mod raster;
mod specimen;

pub use image::{Image, Samples, stream};
pub use paint::{Backdrop, Painted, Painter};
pub use picture::{Picture, Request, picture};
pub use plate::{Medium, check_work, line_width};
pub use raster::Stroke;
pub use specimen::{Silhouette, Specimen, silhouette, specimen};
