//! The options that every subcommand which takes a scene shares.

use std::{
    ffi::OsStr,
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use clap::builder::{PathBufValueParser, PossibleValue, TypedValueParser};

use super::output;
use crate::{
    error::{Error, Place, Result},
    files::{config::Config, open},
    parameter::{Kind, Parameter},
    scene::{Overrides, Scene, presets},
};

pub const SCENE_HELP: &str =
    "A preset, a family, a scene file, a PNG or SVG that fracterm wrote, or another program's file";

/// More threads than this only cost memory.
const MAX_THREADS: usize = 1024;

/// Takes any path as a SCENE, and offers the presets to the shell's completion.
#[derive(Clone)]
pub struct SceneName;

impl TypedValueParser for SceneName {
    type Value = PathBuf;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<PathBuf, clap::Error> {
        PathBufValueParser::new().parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(presets::names().map(PossibleValue::new)))
    }
}

/// A SCENE argument with its options.
#[derive(clap::Args)]
pub struct SceneArgument {
    #[arg(value_parser = SceneName, hide_possible_values = true, help = SCENE_HELP)]
    scene: PathBuf,
    #[command(flatten)]
    pub options: SceneOptions,
}

impl SceneArgument {
    /// Starts the threads and opens the scene.
    pub fn open(&self) -> Result<Scene> {
        self.open_to_vary(&[])
    }

    /// Opens a scene whose `varied` keys will be given values later.
    pub fn open_to_vary(&self, varied: &[&str]) -> Result<Scene> {
        self.options.start_threads()?;
        let mut scene = self.options.read(&self.scene)?;
        self.options.edit(&mut scene, varied)?;
        Ok(scene)
    }
}

/// The options that pick a scene from a file, edit it, and limit the threads.
#[derive(clap::Args)]
#[command(next_help_heading = "Scene options")]
pub struct SceneOptions {
    /// Change a value: depth=5, view.height=1e-6, style.palette=magma (repeatable)
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = assignment)]
    pub settings: Vec<(String, String)>,
    /// The seed of everything random
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Pick one of several entries in a file
    #[arg(long, value_name = "NAME")]
    pub entry: Option<String>,
    /// Use at most this many threads [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
}

impl SceneOptions {
    /// Sets the size of the thread pool. Call once, before any work.
    pub fn start_threads(&self) -> Result<()> {
        let threads = match self.threads {
            Some(given) => Some(given),
            None => Config::load()?.threads,
        };
        let Some(threads) = threads else { return Ok(()) };
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads.get().min(MAX_THREADS))
            .build_global()
            .map_err(|error| {
                Error::new(format!("the threads cannot start ({error})")).cure("lower --threads")
            })
    }

    /// Opens a scene, tells its warnings, and edits it.
    pub fn open(&self, name: &Path) -> Result<Scene> {
        let mut scene = self.read(name)?;
        self.edit(&mut scene, &[])?;
        Ok(scene)
    }

    fn read(&self, name: &Path) -> Result<Scene> {
        let overrides = Overrides(self.settings.clone());
        let open::Opened { scene, warnings } =
            open::open_for_editing(name, self.entry.as_deref(), &overrides)?;
        for warning in &warnings {
            output::warn(warning);
        }
        Ok(scene)
    }

    /// Applies `--set` and `--seed`, and tells of any doubts about the result.
    pub fn edit(&self, scene: &mut Scene, varied: &[&str]) -> Result<()> {
        for (key, value) in &self.settings {
            open::set(scene, key, value).map_err(|error| error.at(Place::Flag("--set")))?;
        }
        if let Some(seed) = self.seed {
            scene.set_seed(seed);
        }
        let recipe = scene.recipe()?;
        if let Some(remark) = &scene.facts()?.remark {
            output::tell(format_args!("note: {remark}"));
        }
        let doubts = [scene.parameters().unset_constants(varied), recipe.warning()];
        for warning in doubts.into_iter().flatten().chain(self.idle_settings(scene)) {
            output::warn(&warning);
        }
        Ok(())
    }

    /// Whether `--set` picks one stage of the scene's figure.
    pub fn sets_stage(&self, scene: &Scene) -> bool {
        self.settings.iter().any(|(key, _)| scene.is_stage_key(key))
    }

    /// A warning for each parameter that was set to no effect.
    fn idle_settings(&self, scene: &Scene) -> Vec<String> {
        let values = scene.parameters();
        let mut set: Vec<&Parameter> =
            self.settings.iter().filter_map(|(key, _)| Some(values.find(key)?.0)).collect();
        let mut warnings = Vec::new();
        while let Some(Parameter { key, kind, conditions, .. }) = set.pop() {
            if matches!(kind, Kind::Lines { .. } | Kind::Rows { .. })
                && set.iter().any(|earlier| earlier.key == *key)
            {
                warnings.push(format!("the last --set {key} replaces the others; give all its rows in one, parted by `;`"));
            }
            let has_effect = values.in_effect().any(|(used, _)| used.key == *key);
            if !has_effect {
                warnings.push(match conditions.first() {
                    Some((other, _)) => {
                        format!("`{key}` has no effect with this value of `{other}`")
                    }
                    None => format!("`{key}` has no effect on this figure"),
                });
            }
        }
        warnings
    }
}

/// Splits `KEY=VALUE` at its first `=`.
pub fn assignment(text: &str) -> Result<(String, String)> {
    match text.split_once('=') {
        Some((key, value)) => Ok((key.trim().to_owned(), value.to_owned())),
        None => Err(Error::new("it has no `=`").cure("write it like depth=5")),
    }
}
