//! Measuring as the library offers it.

use super::{Measurement, Method, Options, Subject, Target, measure};
use crate::{error::Result, job::Job, scene::Scene};

impl Scene {
    /// Measures the scene as it stands, at its own depth, by the method that suits its family.
    ///
    /// ```
    /// let mut scene = fracterm::Scene::open("koch-snowflake")?;
    /// scene.set("depth", "7")?;
    /// assert!((scene.measure()?.dimension() - 4_f64.log(3.0)).abs() < 0.03);
    /// # Ok::<(), fracterm::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the scene cannot be drawn, or shows too little to count.
    pub fn measure(&self) -> Result<Measurement> {
        self.measure_as(&Options { target: Target::Stage, ..Options::default() })
    }

    /// Measures the scene by one method, as `fracterm measure` does when it is given one.
    ///
    /// ```
    /// use fracterm::{Certainty, Method, Scene};
    ///
    /// let found = Scene::open("hilbert")?.measure_by(Method::Deep)?;
    /// assert!((found.dimension() - 2.0).abs() < 0.01);
    /// assert_eq!(found.theory_certainty(), Some(Certainty::Exact));
    /// assert!(found.rows()[0].size < 1e-6);
    /// # Ok::<(), fracterm::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::measure`], or if the method does not suit the scene.
    pub fn measure_by(&self, method: Method) -> Result<Measurement> {
        self.measure_as(&Options { method: Some(method), ..Options::default() })
    }

    fn measure_as(&self, options: &Options) -> Result<Measurement> {
        measure(&Subject::scene(self.title(), self.clone()), options, &Job::default())
    }
}
