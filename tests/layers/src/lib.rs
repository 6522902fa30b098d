//! Holds a crate's imports to three rules:
//!
//! 1. Where a module declares others under `// Layer:` comments, none of them uses a later layer.
//! 2. In any folder, `sales` and `entry` may use `exchange`, and no product uses another in any other way.
//! 3. The modules of one folder make no circle. A subfolder counts as one module, and so does the folder's own file.
//!
//! A re-export is not an import: whoever uses the name imports it from the module that defines it. The first two
//! rules also count a call on `self` of a method that another module has added to the type.

mod imports;
mod rules;
mod source;
#[cfg(test)]
mod tests;

pub use imports::Crate;
pub use rules::{circles, imports_through_the_root, upward_uses};
