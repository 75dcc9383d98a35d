//! Which page presents the flashes, and whether they go on after an interruption.

use crate::view::Request;

/// One connection of a page.
pub(crate) type PageId = u32;

/// Why the pages last stopped the flashes.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Halt {
    /// Someone asked for it, so only someone can end it.
    Deliberate,
    /// This page was hidden or lost. The person cannot press a button, so its return resumes.
    Interrupted(PageId),
}

/// The right to present. Each method returns what to ask of the service.
#[derive(Debug, Default)]
pub(crate) struct Presenter {
    page: Option<PageId>,
    halt: Option<Halt>,
}

impl Presenter {
    pub(crate) fn page(&self) -> Option<PageId> {
        self.page
    }

    /// The page that was hidden or lost, if the flashes wait for it.
    pub(crate) fn interrupted(&self) -> Option<PageId> {
        if let Some(Halt::Interrupted(page)) = self.halt { Some(page) } else { None }
    }

    /// Whether the flashes wait for a page that was hidden or lost.
    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupted().is_some()
    }

    /// `page` presents if none does, or if it names the one that does. `former` is the id that it
    /// last presented under, which it keeps across a reload.
    pub(crate) fn claim(
        &mut self,
        page: PageId,
        former: Option<PageId>,
        flashing: bool,
    ) -> Vec<Request> {
        let mut requests = Vec::new();
        match self.page {
            Some(holder) if holder == page => {}
            Some(holder) if Some(holder) == former => {
                requests.extend(self.interrupt(
                    holder,
                    flashing,
                    "paused: the speller page was reloaded",
                ));
            }
            Some(_) => return requests,
            None => {}
        }
        self.page = Some(page);
        if former.is_some_and(|former| self.halt == Some(Halt::Interrupted(former))) {
            requests.push(self.command(Request::Start));
        }
        requests
    }

    /// `page` presents, whichever did before. The flashes wait until someone starts them.
    pub(crate) fn take_over(&mut self, page: PageId) -> Option<Request> {
        let displaced = self.page.replace(page).is_some_and(|holder| holder != page);
        let reason = Some("paused: another speller page took over");
        displaced.then(|| self.command(Request::Pause { reason }))
    }

    /// `page` cannot show flashes for now.
    pub(crate) fn interrupt(
        &mut self,
        page: PageId,
        flashing: bool,
        reason: &'static str,
    ) -> Option<Request> {
        // What was not flashing must not resume: the service pauses after a poor calibration.
        (self.page == Some(page) && flashing).then(|| {
            self.halt.get_or_insert(Halt::Interrupted(page));
            Request::Pause { reason: Some(reason) }
        })
    }

    /// `page` is gone.
    pub(crate) fn leave(&mut self, page: PageId, flashing: bool) -> Option<Request> {
        let request =
            self.interrupt(page, flashing, "paused: the speller page's connection was lost");
        self.page.take_if(|holder| *holder == page);
        request
    }

    /// Notes a request that someone made.
    pub(crate) fn command(&mut self, request: Request) -> Request {
        match request {
            Request::Pause { .. } => self.halt = Some(Halt::Deliberate),
            Request::Start | Request::Calibrate => self.halt = None,
            _ => {}
        }
        request
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn presenting(page: PageId) -> Presenter {
        let mut presenter = Presenter::default();
        assert_eq!(presenter.claim(page, None, false), []);
        presenter.command(Request::Start);
        presenter
    }

    #[test]
    fn a_reload_resumes_whether_or_not_the_old_connection_has_closed() {
        let mut presenter = presenting(1);
        assert!(matches!(presenter.leave(1, true), Some(Request::Pause { reason: Some(_) })));
        assert_eq!(presenter.claim(2, Some(1), false), [Request::Start]);
        let requests = presenter.claim(3, Some(2), true);
        assert!(matches!(requests[..], [Request::Pause { .. }, Request::Start]));
        assert_eq!((presenter.leave(2, true), presenter.page()), (None, Some(3)));
    }

    #[test]
    fn nothing_resumes_by_itself_after_someone_paused() {
        for interrupted_first in [false, true] {
            let mut presenter = presenting(1);
            if interrupted_first {
                presenter.interrupt(1, true, "hidden");
            }
            presenter.command(Request::Pause { reason: None });
            presenter.leave(1, true);
            assert_eq!(presenter.claim(2, Some(1), false), []);
        }
    }

    #[test]
    fn only_the_interrupted_page_resumes() {
        let mut presenter = presenting(1);
        presenter.leave(1, true);
        assert_eq!((presenter.claim(2, None, false), presenter.page()), (vec![], Some(2)));
    }

    #[test]
    fn a_pause_of_the_service_outlasts_an_interruption() {
        let mut presenter = presenting(1);
        assert_eq!(presenter.interrupt(1, false, "hidden"), None);
        assert_eq!(presenter.claim(1, Some(1), false), []);
    }
}
