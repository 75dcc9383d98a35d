//! Which page presents the flashes, and whether they go on after an interruption.

use crate::Request;

/// One connection of a page.
pub(crate) type PageId = u32;

/// What the people at the pages last wanted.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
enum Wish {
    /// Nothing yet. The service may flash of its own accord.
    #[default]
    Unspoken,
    Flash,
    Stop,
    /// To flash, but this page was hidden or lost. The person cannot press a button, so the page's
    /// return resumes.
    AwaitPage(PageId),
}

/// The right to present. Each method returns what to ask of the service.
#[derive(Debug, Default)]
pub(crate) struct Presenter {
    page: Option<PageId>,
    wish: Wish,
}

impl Presenter {
    pub(crate) fn page(&self) -> Option<PageId> {
        self.page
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
                requests.extend(self.interrupt(holder, flashing, "the speller page was reloaded"));
            }
            Some(_) => return requests,
            None => {}
        }
        self.page = Some(page);
        if former.is_some_and(|former| self.wish == Wish::AwaitPage(former)) {
            requests.push(self.command(Request::Start));
        }
        requests
    }

    /// `page` presents, whichever did before. The flashes wait until someone starts them.
    pub(crate) fn take_over(&mut self, page: PageId) -> Option<Request> {
        let displaced = self.page.replace(page).is_some_and(|holder| holder != page);
        let reason = Some("another speller page took over");
        displaced.then(|| self.command(Request::Pause { reason }))
    }

    /// `page` cannot show flashes for now.
    pub(crate) fn interrupt(
        &mut self,
        page: PageId,
        flashing: bool,
        reason: &'static str,
    ) -> Option<Request> {
        if self.page != Some(page) {
            return None;
        }
        match self.wish {
            Wish::Unspoken if !flashing => None,
            Wish::Unspoken | Wish::Flash => {
                self.wish = Wish::AwaitPage(page);
                Some(Request::Pause { reason: Some(reason) })
            }
            Wish::Stop | Wish::AwaitPage(_) => flashing.then_some(Request::Pause { reason: None }),
        }
    }

    /// `page` is gone.
    pub(crate) fn leave(&mut self, page: PageId, flashing: bool) -> Option<Request> {
        let request = self.interrupt(page, flashing, "the speller page's connection was lost");
        self.page.take_if(|holder| *holder == page);
        request
    }

    /// Notes a request that someone made.
    pub(crate) fn command(&mut self, request: Request) -> Request {
        match request {
            Request::Pause { .. } => self.wish = Wish::Stop,
            Request::Start | Request::Calibrate => self.wish = Wish::Flash,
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
    fn a_page_that_never_flashed_does_not_start_on_its_return() {
        let mut presenter = Presenter::default();
        presenter.claim(1, None, false);
        assert_eq!(presenter.interrupt(1, false, "hidden"), None);
        assert_eq!(presenter.claim(1, Some(1), false), []);
    }
}
