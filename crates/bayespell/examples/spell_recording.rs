//! Fits a model to a cued recording, and prints what the person typed in another.
//!
//! `cargo run --example spell_recording CALIBRATION TEST`

use std::process::ExitCode;

use bayespell::{Fit, Recording, Settings};

fn spell(calibration: &str, test: &str) -> bayespell::Result<String> {
    let settings = Settings::default();
    let model = Fit::new().calibration(Recording::open(calibration, &settings)?).run(&settings)?;
    let speller = Recording::open(test, &settings)?.decode(model, &settings)?.finish()?;
    Ok(speller.text().to_owned())
}

fn main() -> ExitCode {
    let [calibration, test] = &Vec::from_iter(std::env::args().skip(1))[..] else {
        eprintln!("usage: spell_recording CALIBRATION TEST");
        return ExitCode::from(2);
    };
    match spell(calibration, test) {
        Ok(text) => println!("{text}"),
        Err(error) => {
            eprintln!("{error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
