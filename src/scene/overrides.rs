//! Values that are about to replace those of a file, so that `--set` can bring a file that is past
//! a limit within it.

use super::Scene;
use crate::{error::Result, parameter::canonical};

/// The keys and values that will be set once a file is read.
#[derive(Debug, Clone, Default)]
pub struct Overrides(pub Vec<(String, String)>);

impl Overrides {
    /// Whether `--set` will replace `key`, so that a wrong value of it in the file does no harm.
    pub fn replaces(&self, key: &str) -> bool {
        let plain = |key: &str| canonical(key).trim_start_matches("parameters.").to_owned();
        self.0.iter().any(|(own, _)| plain(own) == plain(key))
    }

    /// Checks the parameters of a file's scene against each other. They may conflict if they no
    /// longer will with these values.
    pub fn check(&self, scene: &Scene) -> Result<()> {
        scene.recipe().map(drop).or_else(|conflict| {
            let mut edited = scene.clone();
            for (key, value) in &self.0 {
                // A value that is refused is reported when it is set in earnest.
                let _ = edited.set(key, value);
            }
            edited.recipe().map(drop).map_err(|_| conflict)
        })
    }
}
