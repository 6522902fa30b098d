//! Holds the engine's imports to the layers that `lib.rs` names.

use std::fs;
use std::path::{Path, PathBuf};

const SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src");

/// The number of the layer that declares `module`, from the lowest.
fn layer_of(module: &str) -> Option<usize> {
    let declaration = format!("mod {module};");
    include_str!("../src/lib.rs").split("// Layer:").position(|layer| layer.contains(&declaration))
}

fn files(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

#[test]
fn each_import_names_a_module_of_its_own_layer_or_a_lower_one() {
    let mut imports = 0;
    for file in files(SOURCE.into()).into_iter().filter(|file| !file.ends_with("lib.rs")) {
        let top = Path::new(file.strip_prefix(SOURCE).unwrap().iter().next().unwrap());
        let own = layer_of(top.file_stem().unwrap().to_str().unwrap()).unwrap();
        for path in fs::read_to_string(&file).unwrap().split("crate::").skip(1) {
            let used = path.split([':', ';']).next().unwrap();
            assert!(layer_of(used).is_some_and(|layer| layer <= own), "{} uses {used}", file.display());
            imports += 1;
        }
    }
    assert!(imports > 0);
}
