//! The four decoders through their public interface, on simulated people.

mod adaptation;
mod awkward_input;
mod papers;
#[allow(dead_code, reason = "the studies use the rest")]
#[path = "../../examples/studies/scenarios.rs"]
mod scenarios;
mod scores;

use bayespell_checked::Count;
use bayespell_published::{
    BsmPaperSettings, Fitted, PublishedError, SiRtgpSettings, Training, fit_bsm_paper, fit_rda,
    fit_si_rtgp, fit_swlda,
};

type Fit = fn(&Training) -> Result<Fitted, PublishedError>;

/// Every method, with its shortest chains.
const METHODS: [(&str, Fit); 4] = [
    ("bsm-paper", |own| {
        let settings = BsmPaperSettings { iterations: Count::of(200), ..Default::default() };
        fit_bsm_paper(own, &[], &settings, 50, 1, &|_| ())
    }),
    ("si-rtgp", |own| {
        let settings = SiRtgpSettings { iterations: Count::of(200), ..Default::default() };
        fit_si_rtgp(own, &settings, 50, 1, &|_| ())
    }),
    ("rda", fit_rda),
    ("swlda", fit_swlda),
];
