//! What an INPUT argument stands for.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use crate::{
    cli::{options::SceneOptions, output},
    error::{Error, Place, Result},
    files::{
        data::{self, ReadOptions},
        paths, text,
    },
    measure::{Subject, WarningKind},
    scene::presets,
};

/// Files with any other extension are data.
const SCENE_EXTENSIONS: [&str; 10] =
    ["toml", "svg", "l", "lpy", "lsys", "txt", "ifs", "par", "frm", "kfr"];

/// The files that go with a `.shp`.
const SHAPEFILE_PARTS: [&str; 4] = ["shx", "dbf", "prj", "cpg"];

/// One thing to measure, which has been found but not yet opened.
pub enum MeasureInput {
    Scene(PathBuf),
    File(PathBuf),
    /// A folder, and the slices in it.
    Stack(PathBuf, Vec<PathBuf>),
    /// A pipe's name and contents. It is read at once, while Ctrl-C can still interrupt the wait.
    Stream(String, Vec<u8>),
}

impl MeasureInput {
    /// The input that `argument` names or, for a folder, its data sorted by name, but for the
    /// `own` files of this run.
    pub fn find(argument: &Path, own: &[&Path]) -> Vec<Result<Self>> {
        let path = paths::expand(argument);
        if !is_folder(argument) {
            return vec![Self::single(path)];
        }
        match data_files(&path, own) {
            Ok(files) => files.into_iter().map(Self::File).map(Ok).collect(),
            Err(error) => vec![Err(error.in_file(&path))],
        }
    }

    /// The images of a folder as one volume. A TIFF of many pages is one already.
    pub fn stack(argument: &Path) -> Result<Self> {
        let path = paths::expand(argument);
        if matches!(paths::extension(&path).as_str(), "tif" | "tiff") && path.is_file() {
            return Ok(Self::File(path));
        }
        let mut slices = if is_folder(argument) {
            data_files(&path, &[]).map_err(|error| error.in_file(&path))?
        } else {
            Vec::new()
        };
        slices.retain(|slice| data::is_image(slice));
        if slices.len() < 2 {
            return Err(Error::new("this is not a folder of slices")
                .cure("name the folder that holds them, or leave out --stack")
                .in_file(&path));
        }
        slices.sort_by_cached_key(|slice| with_padded_numbers(&slice.to_string_lossy()));
        Ok(Self::Stack(path, slices))
    }

    /// One subject, or each series of a table.
    pub fn open(&self, reading: &ReadOptions, options: &SceneOptions) -> Result<Vec<Subject>> {
        match self {
            Self::Scene(name) => {
                let entry = options.entry.as_ref().map(|entry| format!(" ({entry})"));
                let label = format!("{}{}", name.display(), entry.unwrap_or_default());
                Ok(vec![Subject::scene(label, options.open(name)?)])
            }
            Self::File(path) => {
                let mut subjects = data::load(path, reading)?;
                if !options.settings.is_empty() || options.seed.is_some() {
                    let idle = "--set and --seed change scenes, not images or tables";
                    subjects[0].notes.warn_of(WarningKind::IdleOption, idle);
                }
                Ok(subjects)
            }
            Self::Stack(folder, slices) => {
                data::load_stack(folder.display().to_string(), slices, reading)
            }
            Self::Stream(name, bytes) => data::load_bytes(name.clone(), bytes, reading),
        }
    }

    fn single(path: PathBuf) -> Result<Self> {
        let stream = |name: String, bytes: Result<Vec<u8>>| match bytes {
            Ok(bytes) => Ok(Self::Stream(name, bytes)),
            Err(error) => Err(error.at(Place::named(name))),
        };
        let is_scene_file = SCENE_EXTENSIONS.contains(&paths::extension(&path).as_str());
        if path.as_os_str() == "-" {
            stream("standard input".into(), text::read_bytes(io::stdin()))
        } else if is_preset(&path) || !path.exists() || (is_scene_file && !data::is_data(&path)) {
            Ok(Self::Scene(path))
        } else if path.is_file() {
            Ok(Self::File(path))
        } else {
            let pipe = fs::File::open(&path).map_err(Error::from);
            stream(path.display().to_string(), pipe.and_then(text::read_bytes))
        }
    }
}

/// A preset's name wins over a folder's, as it does over a file's.
pub fn is_folder(argument: &Path) -> bool {
    !is_preset(argument) && paths::expand(argument).is_dir()
}

/// `name` with zeros before its numbers, so that slice 2 sorts before slice 10.
fn with_padded_numbers(name: &str) -> Vec<u8> {
    const DIGITS: usize = 20;
    let mut padded = Vec::new();
    for run in name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            padded.resize(padded.len() + DIGITS.saturating_sub(run.len()), b'0');
        }
        padded.extend(run);
    }
    padded
}

fn is_preset(argument: &Path) -> bool {
    argument.to_str().and_then(presets::named).is_some()
}

fn data_files(folder: &Path, except: &[&Path]) -> Result<Vec<PathBuf>> {
    let except: Vec<PathBuf> = except.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let mut files: Vec<PathBuf> = fs::read_dir(folder)?
        .flatten()
        .filter(|entry| {
            ![".", "~$"]
                .iter()
                .any(|hidden| entry.file_name().to_string_lossy().starts_with(hidden))
        })
        .map(|entry| entry.path())
        .filter(|path| {
            path.is_file() && path.canonicalize().is_ok_and(|real| !except.contains(&real))
        })
        .collect();
    files.sort();
    let (files, others): (Vec<PathBuf>, Vec<PathBuf>) =
        files.into_iter().partition(|path| data::is_data(path));
    let mut unknown = Vec::new();
    for path in
        others.iter().filter(|path| !SHAPEFILE_PARTS.contains(&paths::extension(path).as_str()))
    {
        match data::refusal(path) {
            Some(refusal) => output::warn(&refusal.to_string()),
            None => unknown.push(path),
        }
    }
    if let Some(first) = unknown.first() {
        output::warn(&format!(
            "{} file(s) are not data and are skipped, the first {}",
            unknown.len(),
            first.display()
        ));
    }
    if files.is_empty() {
        return Err(Error::new("the folder holds no images or tables").cure("name the files"));
    }
    Ok(files)
}
