//! Every decoder, and the one table that ties each to its [`Method`].

mod bsm;
mod bsm_paper;
mod published;
mod rda;
mod si_rtgp;
mod swlda;

use bayespell_inference::Method;

use crate::decoder::{Borrowing, Decoder};
use crate::error::FitError;

const DECODERS: &[(Method, &dyn Decoder)] = &[
    (Method::Bsm, &bsm::Bsm),
    (Method::BsmPaper, &bsm_paper::BsmPaper),
    (Method::SiRtgp, &si_rtgp::SiRtgp),
    (Method::Rda, &rda::Rda),
    (Method::Swlda, &swlda::Swlda),
];

pub(crate) fn decoder(method: Method) -> Result<&'static dyn Decoder, FitError> {
    let row = DECODERS.iter().find(|(known, _)| *known == method);
    row.map(|(_, decoder)| *decoder).ok_or(FitError::UnknownMethod(method))
}

/// Every method that can be fitted. Each displays as its name in `model.method` and `--method`.
pub fn methods() -> impl Iterator<Item = Method> {
    DECODERS.iter().map(|(method, _)| *method)
}

/// What a method can do besides fitting a person's own calibration.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Abilities {
    /// What it takes from other people.
    pub borrowing: Borrowing,
    /// Whether it can make a model from the sources alone.
    pub starts_without_calibration: bool,
    /// Whether its models can learn from their selections.
    pub adapts: bool,
}

impl Abilities {
    /// A method that this release cannot fit has none.
    pub fn of(method: Method) -> Self {
        let decoder = decoder(method).ok();
        Self {
            borrowing: decoder.map_or(Borrowing::Nothing, Decoder::borrowing),
            starts_without_calibration: decoder.and_then(Decoder::without_calibration).is_some(),
            adapts: decoder.and_then(Decoder::adaptation).is_some(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_method_has_one_line_in_the_table() {
        // The refusal of a wrong name lists every right one.
        let refusal = serde_json::from_str::<Method>("\"?\"").unwrap_err().to_string();
        let names: Vec<&str> = refusal.split('`').skip(3).step_by(2).collect();
        assert_eq!(Vec::from_iter(methods().map(|method| method.to_string())), names);
    }

    #[test]
    fn the_abilities_are_those_in_the_manual() {
        for (method, borrowing, starts_without_calibration, adapts) in [
            (Method::Bsm, Borrowing::Summaries, true, true),
            (Method::BsmPaper, Borrowing::Epochs, false, false),
            (Method::SiRtgp, Borrowing::Nothing, false, false),
            (Method::Rda, Borrowing::Nothing, false, true),
            (Method::Swlda, Borrowing::Nothing, false, false),
        ] {
            let expected = Abilities { borrowing, starts_without_calibration, adapts };
            assert_eq!(Abilities::of(method), expected, "{method}");
        }
    }
}
