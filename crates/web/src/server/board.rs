//! The latest update of each kind. A page reads it at its own pace, so nothing queues up.

use std::sync::Arc;

use crate::view::{Overview, Update};

/// Updates of one kind replace each other.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Kept apart from [`Kind::Flashing`], so that a page cannot miss a short pause.
    Stopped,
    Flashing,
    Model,
    Signal,
    Posterior,
    Next,
    TrialOver,
    Setup,
    History,
    Speech,
}

impl Kind {
    fn of(update: &Update) -> Self {
        match update {
            Update::Overview(overview) if overview.status.flashing => Self::Flashing,
            Update::Overview(_) | Update::Status(_) => Self::Stopped,
            Update::Model(_) => Self::Model,
            Update::Signal(_) => Self::Signal,
            Update::Posterior { .. } => Self::Posterior,
            Update::Next { .. } => Self::Next,
            Update::TrialOver { .. } => Self::TrialOver,
            Update::Setup(_) => Self::Setup,
            Update::History { .. } => Self::History,
            Update::Speech { .. } => Self::Speech,
        }
    }
}

#[derive(Default)]
pub(crate) struct Board {
    /// Oldest first, each with its number.
    updates: Vec<(u64, Arc<Update>)>,
    posted: u64,
}

impl Board {
    pub(crate) fn post(&mut self, update: Update) {
        let update = match update {
            Update::Status(status) => Update::Overview(Box::new(Overview::from(*status))),
            other => other,
        };
        let kind = Kind::of(&update);
        self.posted += 1;
        self.updates.retain(|(_, old)| Kind::of(old) != kind);
        self.updates.push((self.posted, Arc::new(update)));
    }

    pub(crate) fn overview(&self) -> Option<&Overview> {
        self.updates.iter().rev().find_map(|(_, update)| match &**update {
            Update::Overview(overview) => Some(&**overview),
            _ => None,
        })
    }

    /// Whether the flashes may begin on any page, without a click.
    pub(crate) fn is_warning_accepted(&self) -> bool {
        let accepts = |update: &Update| matches!(update, Update::Setup(it) if it.warning_accepted);
        self.updates.iter().any(|(_, update)| accepts(update))
    }

    /// What a reader has yet to see, in the order of posting. `seen` is `None` for a new reader,
    /// who gets the present state and nothing of past trials.
    pub(crate) fn read(&self, seen: &mut Option<u64>) -> Vec<Arc<Update>> {
        let last_seen = seen.replace(self.posted);
        let is_news = |number: u64, update: &Update| match (last_seen, update) {
            (Some(last_seen), _) => number > last_seen,
            (None, Update::Overview(overview)) => self.overview() == Some(overview),
            (None, update) => matches!(Kind::of(update), Kind::Model | Kind::Setup | Kind::History),
        };
        let news = self.updates.iter().filter(|(number, update)| is_news(*number, update));
        news.map(|(_, update)| Arc::clone(update)).collect()
    }
}
