//! EDF (Kemp et al. 1992), EDF+ (Kemp and Olivan 2003), and BioSemi's 24-bit BDF and BDF+.

mod annotations;
mod bigp3bci;
mod header;

use bayespell_stream::Chunk;

use self::bigp3bci::SpellerChannels;
use self::header::Header;
use crate::contents::Contents;
use crate::error::Problem;
use crate::input::Input;
use crate::records::Records;
use crate::sequential::{self, Decoder, Notes};

pub(crate) fn recognises(start: &[u8]) -> bool {
    start.starts_with(b"0       ") || start.starts_with(b"\xffBIOSEMI")
}

pub(crate) fn survey(input: &mut Input) -> Result<Contents, Problem> {
    let (header, records) = Header::read(input)?;
    let mut notes = Notes::default();
    let mut streams = records.streams(&mut notes);
    let channels = SpellerChannels::find(&mut streams, &mut notes);
    let layout = channels.as_ref().map(|channels| channels.speller.layout().clone());
    let format = header.format;
    let mut decoder = Edf { records, clock: Clock { header, origin: None }, channels };
    Ok(Contents { layout, ..sequential::survey(format, input, &mut decoder, streams, notes)? })
}

#[derive(Clone)]
struct Edf {
    records: Records,
    clock: Clock,
    channels: Option<SpellerChannels>,
}

impl Decoder for Edf {
    fn decode(
        &mut self,
        input: &mut Input,
        chunks: &mut Vec<(usize, Chunk)>,
        mut notes: Option<&mut Notes>,
    ) -> Result<bool, Problem> {
        // Beside a speller, annotations only say when the recording began.
        let mut annotated = notes.as_deref_mut().filter(|_| self.channels.is_none());
        let begin = |input: &mut Input, record| self.clock.begin(input, record, &mut annotated);
        let more = self.records.read(input, chunks, begin)?;
        let Some(notes) = notes else { return Ok(more) };
        if let Some(channels) = &mut self.channels {
            chunks.iter().try_for_each(|chunk| channels.observe(chunk, notes))?;
            if !more {
                channels.speller.announce(notes)?;
            }
        }
        if !more {
            let is_ragged = !input.peek(1)?.is_empty();
            self.records.check_length(self.clock.header.records, is_ragged, notes);
            annotations::check_room(self.records.done(), notes);
        }
        Ok(more)
    }
}

/// The times that the annotations give.
#[derive(Clone)]
struct Clock {
    header: Header,
    /// The first record's time. Stamps count from it.
    origin: Option<f64>,
}

impl Clock {
    /// Notes a record's annotations, and gives its stamp if the file is discontinuous.
    fn begin(
        &mut self,
        input: &mut Input,
        record: u64,
        notes: &mut Option<&mut Notes>,
    ) -> Result<Option<f64>, Problem> {
        let mut start = None;
        for (index, &(offset, length)) in self.header.annotations.iter().enumerate() {
            let stored = input.look(offset, length)?;
            let time = annotations::record_time(stored).filter(|_| index == 0);
            let origin = *self.origin.get_or_insert(time.unwrap_or(0.0));
            start = start.or(time.map(|time| time - origin));
            if let Some(notes) = notes {
                annotations::note(stored, origin, notes)?;
            }
        }
        if self.header.discontinuous && start.is_none() {
            let cause = format!("it is discontinuous, and record {} has no time", record + 1);
            return Err(Problem::new(cause, "export it again"));
        }
        Ok(start.filter(|_| self.header.discontinuous))
    }
}
