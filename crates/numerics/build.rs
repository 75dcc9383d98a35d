//! Links the system's OpenBLAS, which holds LAPACK too and picks its kernels at run time.

fn main() {
    println!("cargo::rustc-link-lib=dylib=openblas");
    println!("cargo::rerun-if-changed=build.rs");
}
