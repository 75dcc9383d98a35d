//! Which channels a model uses, and which of them a source has.

use bayespell_acquisition::{Montage, canonical_label};
use ndarray::{Array2, Axis};

/// The most values in an epoch: a fit factors a square matrix of this size. It allows 64 channels
/// of 25 samples.
pub(crate) const MOST_FEATURES: usize = 1600;

/// The speller montage of Krusienski et al. (2008), which is kept before any other channel.
const USUAL_SITES: [&str; 8] = ["PZ", "CZ", "PO7", "PO8", "OZ", "P3", "P4", "FZ"];

/// The channels that carry a signal.
pub(crate) fn live(montage: &Montage) -> Vec<usize> {
    let scales = montage.scales.iter().flatten();
    scales.enumerate().filter(|(_, scale)| **scale > 0.0).map(|(channel, _)| channel).collect()
}

/// As many of the `live` channels as a fit can hold: the usual sites, then each time the channel
/// that explains most of what the chosen ones leave unexplained.
///
/// The choice ignores which flashes were targets, so cross-validation stays honest.
pub(crate) fn affordable(montage: &Montage, mut live: Vec<usize>, samples: usize) -> Vec<usize> {
    let limit = MOST_FEATURES / samples;
    if live.len() <= limit {
        return live;
    }
    let channels = montage.labels.len();
    let mut unexplained = Array2::from_shape_fn((channels, channels), |(row, column)| {
        f64::from(montage.covariance[row * channels + column])
    });
    let labels: Vec<String> = montage.labels.iter().map(|label| canonical_label(label)).collect();
    let mut chosen = Vec::new();
    while chosen.len() < limit {
        let merit = |channel: usize| {
            let column = unexplained.column(channel);
            let usual = USUAL_SITES.contains(&labels[channel].as_str());
            if usual { f64::MAX } else { column.dot(&column) / (column[channel] + 1e-3) }
        };
        let best = (0..live.len()).max_by(|&a, &b| merit(live[a]).total_cmp(&merit(live[b])));
        let channel = live.remove(best.expect("there are more channels than the limit"));
        let column = unexplained.column(channel).to_owned().insert_axis(Axis(1));
        unexplained.scaled_add(-1.0 / (column[(channel, 0)] + 1e-3), &column.dot(&column.t()));
        chosen.push(channel);
    }
    chosen.sort_unstable();
    chosen
}

/// Each channel that both have, as its index in `own` and its index in `source`.
///
/// Unlabelled channels match by position, and only between montages of the same size.
pub(crate) fn shared(own: &[String], source: &[String]) -> (Vec<usize>, Vec<usize>) {
    let mut unused: Vec<Option<String>> =
        source.iter().map(|label| Some(canonical_label(label))).collect();
    let find = |(channel, label): (usize, &String)| {
        let wanted = Some(canonical_label(label));
        let found = unused.iter().position(|label| *label == wanted)?;
        unused[found] = None;
        (!label.starts_with('#') || own.len() == source.len()).then_some((channel, found))
    };
    own.iter().enumerate().filter_map(find).unzip()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(text: &str) -> Vec<String> {
        text.split(' ').map(str::to_owned).collect()
    }

    #[test]
    fn channels_match_by_label_in_any_order_and_spelling() {
        let found = shared(&labels("Fz Cz Pz Pz"), &labels("pz Oz EEG-Fz-Ref"));
        assert_eq!(found, (vec![0, 2], vec![2, 0]));
        assert_eq!(shared(&labels("#1 #2"), &labels("#1 #2")).0, [0, 1]);
        assert!(shared(&labels("#1 #2"), &labels("#1 #2 #3")).0.is_empty());
    }

    #[test]
    fn a_reduced_montage_keeps_the_usual_sites_and_skips_copies() {
        let group = [0, 0, 0, 1, 1, 2];
        let covariance = group.iter().flat_map(|a| group.map(|b| f32::from(*a == b))).collect();
        let montage = Montage { labels: labels("A B C D E Pz"), scales: None, covariance };
        let chosen = affordable(&montage, (0..6).collect(), MOST_FEATURES / 3);
        assert_eq!(chosen.iter().map(|&channel| group[channel]).collect::<Vec<_>>(), [0, 1, 2]);
    }
}
