//! Agave's test validator has no setting for the RPC address, and listens on every interface.
//! This program's own `bind` takes the place of the C library's, and keeps it to loopback.

use std::ffi::{c_char, c_int, c_void};
use std::net::Ipv4Addr;
use std::{mem, ptr};

const AF_INET: u16 = 2;
const RTLD_NEXT: *mut c_void = ptr::without_provenance_mut(usize::MAX);

/// Linux's `sockaddr_in`.
#[derive(Clone, Copy)]
#[repr(C)]
struct Ipv4Socket {
    family: u16,
    port: u16,
    address: [u8; 4],
    padding: [u8; 8],
}

type Bind = unsafe extern "C" fn(c_int, *const Ipv4Socket, u32) -> c_int;

unsafe extern "C" {
    fn dlsym(handle: *mut c_void, name: *const c_char) -> *mut c_void;
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bind(socket: c_int, address: *const Ipv4Socket, length: u32) -> c_int {
    // SAFETY: the next `bind` is the C library's, and the caller promises `length` bytes at `address`.
    unsafe {
        let library_bind = mem::transmute::<*mut c_void, Bind>(dlsym(RTLD_NEXT, c"bind".as_ptr()));
        match (length as usize == size_of::<Ipv4Socket>()).then(|| address.read_unaligned()) {
            Some(asked @ Ipv4Socket { family: AF_INET, address: [0, 0, 0, 0], .. }) => {
                library_bind(socket, &Ipv4Socket { address: Ipv4Addr::LOCALHOST.octets(), ..asked }, length)
            }
            _ => library_bind(socket, address, length),
        }
    }
}
