//! The stimulation codes of OpenViBE's P300 speller.

use std::ops::Range;

use super::{CodeOrder, MarkerError};
use crate::{Layout, Marker, Symbol};

const STIMULATIONS: Range<i32> = 0x8000..0x8400;
/// Rows, then columns.
pub(super) const LINES: Range<i32> = 33025..33056;
const EXPERIMENT_STOP: i32 = 32770;
const TRIAL_START: i32 = 32773;
const TRIAL_STOP: i32 = 32774;
const REST_START: i32 = 32777;
const REST_STOP: i32 = 32778;
const TRAIN: i32 = 33281;
/// The code of `Label_00`.
const LABELS: i32 = 0x8100;

/// Whether a text is the name of a stimulation, as OpenViBE writes them in EDF files.
pub(super) fn is_name(text: &str) -> bool {
    text.starts_with("OVTK_")
}

/// The code of a stimulation that a speller may use.
pub(super) fn code_named(name: &str) -> Option<i32> {
    let hexadecimal = |digits| u8::from_str_radix(digits, 16).ok().map(i32::from);
    match name.strip_prefix("OVTK_StimulationId_")? {
        "TrialStart" => Some(TRIAL_START),
        "TrialStop" => Some(TRIAL_STOP),
        "RestStart" => Some(REST_START),
        "RestStop" => Some(REST_STOP),
        "ExperimentStop" => Some(EXPERIMENT_STOP),
        "Train" => Some(TRAIN),
        name => match name.split_once('_')? {
            ("Label", digits) => Some(LABELS + hexadecimal(digits)?),
            ("Number", digits) => hexadecimal(digits),
            _ => None,
        },
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct OpenVibe {
    /// Whether any code so far was OpenViBE's. It also sends small codes, which mean nothing to us.
    recognised: bool,
    resting: bool,
    /// The symbols that every line named during the rest has in common.
    cued: Option<Vec<Symbol>>,
}

impl OpenVibe {
    pub(super) fn is_recognised(&self) -> bool {
        self.recognised
    }

    pub(super) fn read(
        &mut self,
        code: i32,
        layout: &Layout,
    ) -> Result<Option<Marker>, MarkerError> {
        self.recognised |= STIMULATIONS.contains(&code);
        match code {
            _ if !self.recognised => return Err(MarkerError::UnexplainedCodes),
            REST_START => (self.resting, self.cued) = (true, None),
            REST_STOP => self.resting = false,
            TRIAL_START => {
                self.resting = false;
                let target = match self.cued.as_deref() {
                    Some([symbol]) => Some(layout.keys()[symbol.index()].to_string()),
                    _ => None,
                };
                return Ok(Some(Marker::Trial { target, optional: false }));
            }
            TRIAL_STOP => {
                self.cued = None;
                return Ok(Some(Marker::TrialEnd));
            }
            EXPERIMENT_STOP => return Ok(Some(Marker::RunEnd)),
            TRAIN => return Ok(Some(Marker::Fit)),
            _ if LINES.contains(&code) => return self.line((code - LINES.start) as usize, layout),
            _ => {}
        }
        Ok(None)
    }

    fn line(&mut self, index: usize, layout: &Layout) -> Result<Option<Marker>, MarkerError> {
        let keys = layout.keys().len();
        let other_layout = MarkerError::OtherLayout { needed: keys + 1, keys };
        let mut symbols = CodeOrder::RowsFirst.group(index, layout).ok_or(other_layout)?;
        if !self.resting {
            return Ok(Some(Marker::Flash { symbols }));
        }
        symbols.retain(|symbol| self.cued.as_ref().is_none_or(|cued| cued.contains(symbol)));
        self.cued = Some(symbols);
        Ok(None)
    }
}
