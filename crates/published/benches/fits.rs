//! Times each fit on simulated epochs, at the usual size and at ten times it.
//!
//! An argument keeps only the rows whose name holds it.

#[allow(dead_code, reason = "the studies use the rest")]
#[path = "../examples/studies/scenarios.rs"]
mod scenarios;

use std::time::Instant;

use bayespell_inference::Convergence;
use bayespell_numerics::random::generator;
use bayespell_published::{
    BsmPaperSettings, Fitted, Link, PublishedError, SiRtgpSettings, fit_bsm_paper, fit_rda,
    fit_si_rtgp, fit_swlda,
};

use self::scenarios::{Person, Session};

const DRAWS: usize = 300;

fn session(channels: usize, symbols: usize, seed: u64) -> Session {
    Person::typical(25, channels, 0.5).spell(symbols, 15, &mut generator(seed, 0))
}

fn time(name: &str, fit: impl Fn() -> Result<Fitted, PublishedError>) {
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    if wanted.is_none_or(|wanted| name.contains(&wanted)) {
        let start = Instant::now();
        let report = fit().expect("simulated epochs can be fitted").report;
        println!("{name}: {:.2} s", start.elapsed().as_secs_f64());
        for Convergence { parameter, r_hat, effective_size, .. } in report.convergence {
            println!("    {parameter}: R-hat {r_hat:.2}, effective size {effective_size:.0}");
        }
    }
}

fn main() {
    let own = session(16, 2, 0);
    let people: Vec<Session> = (1..=23).map(|seed| session(16, 5, seed)).collect();
    for count in [23, 230] {
        let sources: Vec<_> = people.iter().map(Session::training).cycle().take(count).collect();
        time(&format!("bsm-paper, {count} sources, 3 chains of 9,000"), || {
            fit_bsm_paper(
                &own.training(),
                &sources,
                &BsmPaperSettings::default(),
                DRAWS,
                1,
                &|_| (),
            )
        });
    }
    for channels in [32, 256] {
        let own = session(channels, 10, 0);
        let (own, size) = (own.training(), format!("{channels} channels, 1,800 flashes"));
        for link in [Link::Probit, Link::Logit] {
            let settings = SiRtgpSettings { link, ..SiRtgpSettings::default() };
            time(&format!("si-rtgp {link:?}, {size}"), || {
                fit_si_rtgp(&own, &settings, DRAWS, 1, &|_| ())
            });
        }
        time(&format!("bsm-paper, {size}"), || {
            fit_bsm_paper(&own, &[], &BsmPaperSettings::default(), DRAWS, 1, &|_| ())
        });
        time(&format!("rda, {size}"), || fit_rda(&own));
        time(&format!("swlda, {size}"), || fit_swlda(&own));
    }
}
