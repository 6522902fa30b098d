//! Debian 12's RocksDB 7.8 is older than Agave's bindings, which are for 10.4. It lacks one of the
//! functions that this program links, and declares the others alike.

use std::ffi::c_void;

#[unsafe(no_mangle)]
extern "C" fn rocksdb_write_buffer_manager_destroy(_manager: *mut c_void) {
    unreachable!("Agave creates no write buffer manager");
}
