//! Which methods can measure a subject, and which of them is the default.

use crate::{
    error::{Error, Result, Setting, naming},
    figure::DataKind,
    measure::{
        Data, Method, Options, Subject,
        estimators::{self, Estimator},
    },
    scene::Scene,
};

impl Subject {
    /// The methods that can measure this, the best first. Never empty.
    pub fn methods(&self) -> Vec<Method> {
        let mut suitable = estimators::ALL.to_vec();
        suitable.retain(|estimator| takes(estimator, &self.data));
        if let Some(kind) = special_kind(&self.data) {
            suitable.sort_by_key(|estimator| estimator.best_for != Some(kind));
        }
        suitable.iter().map(|estimator| estimator.method).collect()
    }

    /// The method that is used unless `options` name one.
    pub fn default_method(&self, options: &Options) -> Method {
        let methods = self.methods();
        let is_apt = |method: &&Method| {
            !(method.estimator().needs_no_picture() && options.is_about_a_picture())
        };
        *methods.iter().find(is_apt).unwrap_or(&methods[0])
    }

    /// The method that `options` name, if it can measure this, or else the default.
    pub fn chosen_method(&self, options: &Options) -> Result<Method> {
        let Some(method) = options.method else { return Ok(self.default_method(options)) };
        let suitable = self.methods();
        if suitable.contains(&method) {
            return Ok(method);
        }
        let names: Vec<&str> = suitable.into_iter().map(Method::name).collect();
        Err(Error::new(format!("`{method}` does not measure {}", self.kind())).cure(naming(
            "use ",
            Setting::Method,
            &format!(" {}", names.join(", ")),
        )))
    }
}

/// Whether `data` can be brought into a form that `estimator` takes.
fn takes(estimator: &Estimator, data: &Data) -> bool {
    let (mask, heights) = (estimator.of_mask.is_some(), estimator.of_heights.is_some());
    match data {
        Data::Scene(scene) => takes_scene(estimator, scene),
        Data::Image(_) => mask || heights || estimator.of_colors.is_some(),
        Data::Stack(_) => estimator.of_volume.is_some(),
        Data::Heights(grid) => heights || mask && grid.is_binary(),
        Data::Points(cloud) => estimator.of_points.is_some() || mask && cloud.is_flat(),
        Data::Lines(_) => mask || estimator.of_lines.is_some(),
        Data::Series(_) => estimator.of_series.is_some() || estimator.of_values.is_some(),
    }
}

/// Whether `estimator` takes a scene, judged without building its figure.
fn takes_scene(estimator: &Estimator, scene: &Scene) -> bool {
    let points =
        if scene.is_3d() { estimator.of_points.is_some() } else { estimator.of_mask.is_some() };
    let (Ok(recipe), Ok(facts)) = (scene.recipe(), scene.facts()) else { return points };
    match facts.data_kind {
        DataKind::Series => estimator.of_series.is_some(),
        DataKind::Heights => estimator.of_heights.is_some(),
        DataKind::Deposit => points || estimator.of_deposit.is_some(),
        DataKind::Path => points || estimator.of_path.is_some(),
        DataKind::Points => {
            points || estimator.of_limit.is_some() && recipe.magnifiable().is_some()
        }
        DataKind::Cluster | DataKind::Orbit => points,
    }
}

/// The kind of figure that `data` is, if some estimator may be best for that kind.
fn special_kind(data: &Data) -> Option<DataKind> {
    match data {
        // An orbit in the plane makes a picture like any other.
        Data::Scene(scene) => Some(scene.facts().ok()?.data_kind)
            .filter(|&kind| kind != DataKind::Orbit || scene.is_3d()),
        Data::Points(cloud) => cloud.is_grown().then_some(DataKind::Cluster),
        _ => None,
    }
}
