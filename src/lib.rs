//! A fractal explorer for the terminal, and the small library behind it.
//!
//! Open a [`Scene`], change it, then render or measure it:
//!
//! ```
//! let mut scene = fracterm::Scene::open("koch-snowflake")?;
//! scene.set("depth", "5")?;
//! let image = scene.render(640, 480)?;
//! assert_eq!(image.rgba().len(), 640 * 480 * 4);
//! # Ok::<(), fracterm::Error>(())
//! ```

mod cli;
mod error;
mod explorer;
mod expression;
mod families;
mod figure;
mod files;
mod geometry;
mod job;
mod measure;
mod parameter;
mod render;
mod report;
mod scene;
mod sweep;
mod terminal;

#[doc(hidden)]
pub use cli::run;
pub use error::{Error, Result};
pub use figure::Certainty;
#[cfg(fuzzing)]
pub use files::fuzzing;
pub use measure::{Measurement, Method, Row};
pub use render::Image;
pub use scene::Scene;
