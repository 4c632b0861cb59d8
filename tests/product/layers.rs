//! The rules of docs/architecture.md for imports: they point down its layers, and no modules import
//! each other in a circle, but for a parent and its children.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

/// The path of a module or an item within the crate.
type ItemPath = Vec<String>;
/// For each module, the paths that its `use` statements name, as they are written.
type Imports = BTreeMap<ItemPath, Vec<ItemPath>>;

fn read_folder(folder: &Path, parent: &[String], imports: &mut Imports) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module = [parent, &[name.into()]].concat();
        if name.ends_with("tests") || ["testing", "lib", "main"].contains(&name) {
            continue;
        }
        if path.is_dir() {
            read_folder(&path, &module, imports);
        } else {
            imports.insert(module, used_paths(&fs::read_to_string(path).unwrap()));
        }
    }
}

/// The paths of the `use` statements that start a line, which leaves out those of inner tests.
fn used_paths(source: &str) -> Vec<ItemPath> {
    let source = source.replace("\npub use ", "\nuse ").replace("\npub(crate) use ", "\nuse ");
    let mut paths = Vec::new();
    for statement in source.split("\nuse ").skip(1) {
        let (tree, _) = statement.split_once(';').unwrap();
        let mut path = ItemPath::new();
        // For each brace that is open, the length of the path before it.
        let mut stems = vec![0];
        for piece in format!("{tree},").split_inclusive(['{', '}', ',']) {
            let (names, sign) = piece.split_at(piece.len() - 1);
            let first_words = names.split("::").filter_map(|name| name.split_whitespace().next());
            path.extend(first_words.map(String::from));
            if sign == "{" {
                stems.push(path.len());
                continue;
            }
            if !names.trim().is_empty() {
                paths.push(path.clone());
            }
            if sign == "}" {
                stems.pop();
            }
            path.truncate(*stems.last().unwrap());
        }
    }
    paths
}

/// The module that defines what `path` names in `module`; none if that is in another crate.
fn home(imports: &Imports, module: &[String], path: &[String]) -> Option<ItemPath> {
    let mut here = module.to_vec();
    for (index, name) in path.iter().enumerate() {
        let child = [&here[..], std::slice::from_ref(name)].concat();
        match name.as_str() {
            "crate" => here.clear(),
            "super" => here.truncate(here.len() - 1),
            "self" => {}
            _ if imports.contains_key(&child) => here = child,
            _ if index == 0 => return None,
            _ => {
                let passed_on = imports.get(&here)?.iter().find(|used| used.last() == Some(name));
                return passed_on.map_or(Some(here.clone()), |used| home(imports, &here, used));
            }
        }
    }
    Some(here)
}

/// Each pair of sibling modules of which the first, or a module in it, imports from the second.
fn dependencies() -> BTreeSet<(String, String)> {
    let mut imports = Imports::new();
    read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut imports);
    let mut pairs = BTreeSet::new();
    for (module, paths) in &imports {
        for used in paths.iter().filter_map(|path| home(&imports, module, path)) {
            if let Some(fork) = module.iter().zip(&used).position(|(a, b)| a != b) {
                pairs.insert((module[..=fork].join("::"), used[..=fork].join("::")));
            }
        }
    }
    assert!(pairs.contains(&("cli".into(), "scene".into())), "the imports were not found");
    pairs
}

#[test]
fn imports_point_down_the_layers() {
    let page = include_str!("../../docs/architecture.md");
    let layer = |module: &str| page.find(&format!("\n| `{module}` |"));
    let mut pairs = dependencies();
    pairs
        .retain(|(user, used)| !user.contains("::") && layer(user).unwrap() > layer(used).unwrap());
    assert!(pairs.is_empty(), "these imports point up: {pairs:#?}");
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let mut pairs = dependencies();
    // A module that imports nothing, or that nothing imports, is on no circle.
    loop {
        let before = pairs.clone();
        pairs.retain(|(user, used)| {
            before.iter().any(|(_, other)| other == user)
                && before.iter().any(|(other, _)| other == used)
        });
        if pairs == before {
            break;
        }
    }
    assert!(pairs.is_empty(), "these imports make circles: {pairs:#?}");
}
