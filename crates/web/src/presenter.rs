//! Which page presents the flashes, and whether they go on after an interruption.

use crate::Request;

/// One connection of a page.
pub(crate) type PageId = u32;

/// Why the flashes were last stopped.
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
        if former.is_some_and(|former| self.halt == Some(Halt::Interrupted(former))) {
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
        let news = flashing && self.halt.is_none();
        if news {
            self.halt = Some(Halt::Interrupted(page));
        }
        // Even when nothing flashes: the service may be about to begin, as after a fit.
        Some(Request::Pause { reason: news.then_some(reason) })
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
            Request::Pause { .. } => self.halt = Some(Halt::Deliberate),
            Request::Start | Request::Calibrate => self.halt = None,
            _ => {}
        }
        request
    }
}
