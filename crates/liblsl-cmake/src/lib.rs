//! The three calls that `lsl-sys` makes to the `cmake` crate, with the flags that its liblsl 1.13
//! needs on a current system, and our changes to it.

mod patch;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// Since glibc 2.34 this is a function call, which liblsl's Boost uses in an `#if`.
const STACK_SIZE_FLAG: &str = "-DPTHREAD_STACK_MIN=16384";

/// A CMake project to build.
pub struct Config {
    source: PathBuf,
    definitions: Vec<String>,
}

impl Config {
    /// The project in `source`, relative to the package being built.
    pub fn new(source: impl AsRef<Path>) -> Self {
        Self { source: source.as_ref().to_owned(), definitions: Vec::new() }
    }

    /// Sets a CMake variable.
    pub fn define(&mut self, name: &str, value: &str) -> &mut Self {
        self.definitions.push(format!("-D{name}={value}"));
        self
    }

    /// Builds and installs the project, and returns the installation prefix.
    pub fn build(&mut self) -> PathBuf {
        let prefix = PathBuf::from(env::var_os("OUT_DIR").expect("called from a build script"));
        // From nothing each time, since CMake's cache fails once a checkout has been moved.
        let work = prefix.join("work");
        let (source, build) = (work.join("source"), work.join("build"));
        let _ = fs::remove_dir_all(&work);
        fs::create_dir_all(&work).expect("the build folder is writable");
        run(Command::new("cp").args(["-R", "--no-preserve=mode"]).arg(&self.source).arg(&source));
        patch::apply(&source);

        let user_flags = env::var("CXXFLAGS").unwrap_or_default();
        run(Command::new("cmake")
            .arg("-S")
            .arg(&source)
            .arg("-B")
            .arg(&build)
            .args(&self.definitions)
            .arg(format!("-DCMAKE_INSTALL_PREFIX={}", prefix.display()))
            .arg(format!("-DCMAKE_CXX_FLAGS={user_flags} -w {STACK_SIZE_FLAG}"))
            .arg("-DCMAKE_BUILD_TYPE=Release")
            .arg("-DCMAKE_INSTALL_LIBDIR=lib")
            .arg("-DCMAKE_POSITION_INDEPENDENT_CODE=ON")
            .arg("-DCMAKE_POLICY_VERSION_MINIMUM=3.5"));
        run(Command::new("cmake")
            .arg("--build")
            .arg(&build)
            .args(["--target", "install", "--parallel"])
            .arg(env::var("NUM_JOBS").unwrap_or_else(|_| "1".into())));
        prefix
    }
}

fn run(command: &mut Command) {
    const REMEDY: &str = "liblsl needs cmake, g++ and make: apt-get install cmake g++ make";
    match command.status() {
        Ok(status) if status.success() => {}
        Ok(status) => panic!("{command:?} ended with {status}. {REMEDY}"),
        Err(error) => panic!("cannot run {command:?}: {error}. {REMEDY}"),
    }
}
