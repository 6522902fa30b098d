//! Each rule gives a line for every fault that it finds.

use std::collections::{BTreeMap, BTreeSet};

use crate::imports::{Crate, Use};

const PRODUCTS: [&str; 3] = ["exchange", "sales", "entry"];
/// Stands for a folder's own file among its modules.
const OWN_FILE: &str = "mod";

/// Uses of a higher layer, or of another product than the exchange.
pub fn upward_uses(krate: &Crate) -> Vec<String> {
    let is_upward = |pair: &&Use| {
        let (folder, user, used) = parting(pair);
        let layers = &krate.0[folder].layers;
        let is_higher = layers.get(user).zip(layers.get(used)).is_some_and(|(user, used)| user < used);
        is_higher || (PRODUCTS.contains(&user) && PRODUCTS.contains(&used) && used != "exchange")
    };
    let uses = &krate.imports() | &krate.method_calls();
    uses.iter()
        .filter(is_upward)
        .map(|(user, used)| format!("{} uses {}", user.join("/"), used.join("/")))
        .collect()
}

/// Each set of modules in one folder that all import each other, directly or not.
pub fn circles(krate: &Crate) -> Vec<String> {
    let imports = krate.imports();
    let mut folders = BTreeMap::<_, BTreeSet<_>>::new();
    for (folder, user, used) in imports.iter().map(parting).filter(|(_, user, used)| user != used) {
        folders.entry(folder).or_default().insert((user, used));
    }
    let mut circles = BTreeSet::new();
    for (folder, imports) in &folders {
        for (module, _) in imports {
            let leads_back = |other: &&str| reachable(imports, other).contains(module);
            let circle: Vec<_> = reachable(imports, module).into_iter().filter(leads_back).collect();
            if !circle.is_empty() {
                circles.insert(format!("{}/{{{}}}", folder.join("/"), circle.join(", ")));
            }
        }
    }
    Vec::from_iter(circles)
}

/// Paths that take a name from the crate's root, which hides the layer that it comes from.
pub fn imports_through_the_root(krate: &Crate) -> Vec<String> {
    let mut faults = Vec::new();
    for (user, source) in &krate.0 {
        let from_root = source.paths.iter().filter(|path| path[0] == "crate");
        let unowned = from_root.filter(|path| !krate.0.contains_key(&path[1..2]));
        faults.extend(unowned.map(|path| format!("{} uses {}", user.join("/"), path.join("::"))));
    }
    faults
}

/// The deepest folder that holds both modules, and where in it each lies.
fn parting((user, used): &Use) -> (&[String], &str, &str) {
    let depth = user.iter().zip(used).take_while(|(a, b)| a == b).count();
    let [user_part, used_part] = [user, used].map(|path| path.get(depth).map_or(OWN_FILE, String::as_str));
    (&user[..depth], user_part, used_part)
}

fn reachable<'a>(imports: &BTreeSet<(&'a str, &'a str)>, start: &'a str) -> BTreeSet<&'a str> {
    let (mut reached, mut unvisited) = (BTreeSet::new(), vec![start]);
    while let Some(module) = unvisited.pop() {
        let used = imports.iter().filter(|(user, _)| *user == module).map(|(_, used)| *used);
        unvisited.extend(used.filter(|used| reached.insert(*used)));
    }
    reached
}
