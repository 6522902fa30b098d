//! The deployer behind a public node.
