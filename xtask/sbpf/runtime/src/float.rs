//! The three operations in `Rent::minimum_balance`. Any other use of floats is a build error.

unsafe extern "C" {
    safe fn __muldf3(a: f64, b: f64) -> f64;
    safe fn __floatundidf(value: u64) -> f64;
    safe fn __fixunsdfdi(value: f64) -> u64;
}

#[unsafe(no_mangle)]
fn sbpf_fmul_64(result: &mut f64, a: &f64, b: &f64) {
    *result = __muldf3(*a, *b);
}

#[unsafe(no_mangle)]
fn sbpf_uitofp_64(result: &mut f64, value: &u64) {
    *result = __floatundidf(*value);
}

#[unsafe(no_mangle)]
fn sbpf_fptoui_sat_64(result: &mut u64, value: &f64) {
    *result = __fixunsdfdi(*value);
}
