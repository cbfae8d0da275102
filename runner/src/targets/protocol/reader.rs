//! Reads replies, and takes only those that fit what was asked.

use orthodox_cases::{Entry, FEEDBACK_CAPACITY, Param, enums};

use super::raw::{Block, REPLIES};
use super::request::TapeId;
use super::wire::{CAN, Checksum, KNOWS, VERSION, Words, hex};
use crate::replay::{DRAIN_LIMIT, Observation, Op, Reply, Tape, guard_bits, watched_cells};
use crate::targets::description::{Ability, Description, later_entries};

/// Bounds a description, so that repeating its lines is no endless progress.
const MOST_DESCRIPTION_LINES: usize = 4096;
/// How much of a reply a message quotes.
const QUOTED_BYTES: usize = 60;

/// A reply that ends the conversation.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ReplyError {
    /// The target's own reason for not going on.
    #[error("gave up: {0}")]
    Refused(String),
    #[error("answered nonsense: \"{0}\"")]
    Nonsense(String),
    #[error("sent replies that do not match their checksum")]
    Garbled,
    #[error(
        "speaks version {0} of the protocol, not {VERSION}; write it again with `orthodox agent`"
    )]
    Version(u64),
}

impl ReplyError {
    /// What is wrong with a reply that was not expected.
    pub(crate) fn of(reply: &[u8]) -> ReplyError {
        let mut words = Words(reply);
        match (words.next(), words.text()) {
            (Some(b"fail"), Some(why)) => ReplyError::Refused(why),
            _ => ReplyError::Nonsense(
                reply[..reply.len().min(QUOTED_BYTES)].escape_ascii().to_string(),
            ),
        }
    }
}

/// A reply that starts something new.
pub(crate) enum Opening {
    Greeting,
    Description,
    Tape(TapeId),
}

impl Opening {
    pub(crate) fn of(reply: &[u8]) -> Option<Opening> {
        let mut words = Words(reply);
        match words.next()? {
            b"agent" => Some(Opening::Greeting),
            b"describe" => Some(Opening::Description),
            b"tape" => Some(Opening::Tape(TapeId(words.last_number()?))),
            _ => None,
        }
    }
}

/// Reads an agent's first reply, and gives the text that it ends in.
pub(crate) fn read_greeting(reply: &[u8]) -> Result<String, ReplyError> {
    let mut words = Words(reply);
    match (words.next(), words.number(), words.text()) {
        (Some(b"agent"), Some(VERSION), Some(place)) => Ok(place),
        (Some(b"agent"), Some(version), _) if version != VERSION => {
            Err(ReplyError::Version(version))
        }
        _ => Err(ReplyError::of(reply)),
    }
}

impl Checksum {
    fn verify(self, end: Words) -> Result<(), ReplyError> {
        if end.last_number() == Some(self.0) { Ok(()) } else { Err(ReplyError::Garbled) }
    }
}

/// Reads the answer to `describe`.
#[derive(Default)]
pub(crate) struct DescriptionReader {
    description: Description,
    sum: Checksum,
    lines: usize,
}

impl DescriptionReader {
    /// Takes the next reply, and gives the description with the last.
    pub(crate) fn take(&mut self, reply: &[u8]) -> Result<Option<Description>, ReplyError> {
        let mut words = Words(reply);
        let fits = match (words.next().unwrap_or_default(), self.lines) {
            (b"describe", 0) => {
                self.description.unknown_entries = later_entries().collect();
                Some(())
            }
            (b"string", 1..MOST_DESCRIPTION_LINES) => self.string(words),
            (b"has", 1..MOST_DESCRIPTION_LINES) => words.text().map(|name| self.has(&name)),
            (b"end", 1..) => {
                self.sum.verify(words)?;
                return Ok(Some(std::mem::take(&mut self.description)));
            }
            _ => None,
        };
        self.lines += 1;
        self.sum.add_line(reply);
        fits.map(|()| None).ok_or_else(|| ReplyError::of(reply))
    }

    /// An agent from a later release may give names that mean nothing here.
    fn has(&mut self, name: &str) {
        let Description { entries, unknown_entries, abilities, .. } = &mut self.description;
        if let Some(word) = name.strip_prefix(CAN) {
            abilities.extend(Ability::ALL.into_iter().find(|ability| ability.word() == word));
        } else if let Some(entry) = Entry::named(name.strip_prefix(KNOWS).unwrap_or(name)) {
            unknown_entries.remove(&entry);
            entries.extend(Entry::named(name));
        }
    }

    fn string(&mut self, mut words: Words) -> Option<()> {
        let slot = match words.number()? {
            enums::VENDOR => &mut self.description.vendor,
            enums::RENDERER => &mut self.description.renderer,
            enums::VERSION => &mut self.description.version,
            enums::EXTENSIONS => &mut self.description.extensions,
            _ => return None,
        };
        slot.replace(words.text()?).is_none().then_some(())
    }
}

/// Reads the replies to one tape. Each that it takes is a step forward, so their number is bounded.
pub(crate) struct TapeReader<'a> {
    tape: &'a Tape,
    id: TapeId,
    begun: bool,
    /// The last op that the agent announced.
    announced: Option<usize>,
    /// The op that the next answer belongs to, or the tape's length.
    due: usize,
    changes: Vec<(usize, Observation)>,
    replies: Vec<Reply>,
    input_writers: Vec<usize>,
    sum: Checksum,
}

impl<'a> TapeReader<'a> {
    pub(crate) fn new(tape: &'a Tape, id: TapeId) -> TapeReader<'a> {
        TapeReader {
            tape,
            id,
            begun: false,
            announced: None,
            due: next_answering(tape, 0),
            changes: Vec::new(),
            replies: Vec::with_capacity(tape.ops.len() * 2 / 3),
            input_writers: Vec::new(),
            sum: Checksum::default(),
        }
    }

    /// Takes the next reply, and gives all the tape's replies with the last.
    pub(crate) fn take(&mut self, reply: &[u8]) -> Result<Option<Vec<Reply>>, ReplyError> {
        let mut words = Words(reply);
        let keyword = words.next().unwrap_or_default();
        if self.begun && keyword == b"end" && self.due == self.tape.ops.len() {
            self.sum.verify(words)?;
            self.replies.extend(self.input_writers.drain(..).map(Reply::WroteInput));
            return Ok(Some(std::mem::take(&mut self.replies)));
        }
        if self.begun
            && keyword == REPLIES.as_bytes()
            && let Some(end) = memchr::memchr(b'\n', reply)
        {
            let taken = self.take_block(Block(&reply[end + 1..]));
            return taken.map(|()| None).ok_or(ReplyError::Garbled);
        }
        self.sum.add_line(reply);
        self.advance(keyword, words).map(|()| None).ok_or_else(|| ReplyError::of(reply))
    }

    /// Whether the agent has said that it has a context for this tape.
    pub(crate) fn begun(&self) -> bool {
        self.begun
    }

    /// Whether the agent says which op it is running.
    pub(crate) fn has_announced(&self) -> bool {
        self.announced.is_some()
    }

    /// The op that the agent last said it was running.
    pub(crate) fn running(&self) -> Option<usize> {
        self.announced.filter(|&op| op < self.tape.ops.len())
    }

    /// The replies so far, which no checksum has covered.
    pub(crate) fn into_replies(self) -> Vec<Reply> {
        self.replies
    }

    fn advance(&mut self, keyword: &[u8], mut words: Words) -> Option<()> {
        if !self.begun {
            self.begun = keyword == b"tape" && words.last_number() == Some(self.id.0);
            return self.begun.then_some(());
        }
        let reply = match (keyword, self.tape.ops.get(self.due)) {
            (b"at", _) => {
                let op = words.last_number()?;
                let fits = Some(op) > self.announced && op <= self.due;
                return fits.then(|| self.announced = Some(op));
            }
            (b"w", _) => return self.add_input_writer(words.last_number()?),
            (b"c", Some(Op::Probe)) => {
                let index = words.number()?;
                let entry = self.tape.probe.get::<usize>(index)?.entry();
                let ascends = self.changes.last().is_none_or(|&(last, _)| last < index);
                let change = (index, observation(entry, words)?);
                return (ascends && entry.answers()).then(|| self.changes.push(change));
            }
            (b"p", Some(Op::Probe)) => Reply::Probe(std::mem::take(&mut self.changes)),
            (b"r", Some(Op::Call(call))) => Reply::Call(observation(call.entry(), words)?),
            (b"d", Some(Op::Drain)) => Reply::Drain(error_codes(words)?),
            _ => return None,
        };
        self.add(reply);
        Some(())
    }

    /// A driver may spoil its worker's memory, so these must fit the tape too.
    fn take_block(&mut self, mut block: Block) -> Option<()> {
        while !block.0.is_empty() {
            let reply = block.reply()?;
            let fits = match (&reply, self.tape.ops.get(self.due)) {
                (&Reply::WroteInput(op), _) => {
                    self.add_input_writer(op)?;
                    continue;
                }
                (Reply::Call(_), Some(Op::Call(_))) => true,
                (Reply::Drain(codes), Some(Op::Drain)) => codes.len() <= DRAIN_LIMIT,
                (Reply::Probe(changes), Some(Op::Probe)) => self.fit_the_probe(changes),
                (Reply::Glance(codes, changes), Some(Op::Glance(_))) => {
                    codes.len() <= DRAIN_LIMIT && self.fit_the_probe(changes)
                }
                _ => false,
            };
            fits.then(|| self.add(reply))?;
        }
        Some(())
    }

    fn fit_the_probe(&self, changes: &[(usize, Observation)]) -> bool {
        changes.is_sorted_by(|a, b| a.0 < b.0)
            && changes.last().is_none_or(|last| last.0 < self.tape.probe.len())
    }

    fn add(&mut self, reply: Reply) {
        self.replies.push(reply);
        self.due = next_answering(self.tape, self.due + 1);
    }

    fn add_input_writer(&mut self, op: usize) -> Option<()> {
        let is_call = matches!(self.tape.ops.get(op), Some(Op::Call(_)));
        let fits = is_call && Some(&op) > self.input_writers.last() && op < self.due;
        fits.then(|| self.input_writers.push(op))
    }
}

fn next_answering(tape: &Tape, from: usize) -> usize {
    from + tape.ops[from..].iter().take_while(|op| !op.answers()).count()
}

fn error_codes(words: Words) -> Option<Vec<u32>> {
    let code = |word| u32::try_from(hex(word)?).ok().filter(|&code| code != enums::NO_ERROR);
    words.map(code).collect::<Option<Vec<_>>>().filter(|codes| codes.len() <= DRAIN_LIMIT)
}

fn observation(entry: Entry, mut words: Words) -> Option<Observation> {
    let result = words.number().filter(|&result| result == 0 || entry.returns().is_some())?;
    let underrun = words.number::<u8>().filter(|&flag| flag <= 1)? == 1;
    let Some(scalar) = entry.output() else {
        let bare = !underrun && words.next().is_none();
        return bare.then(|| Observation { result, ..Observation::default() });
    };
    let length = entry.params().iter().find_map(|param| match *param {
        Param::Out(_, length) => Some(length),
        _ => None,
    });
    let most_cells = watched_cells(length.unwrap_or(FEEDBACK_CAPACITY));
    let most_bits = u64::MAX >> (64 - 8 * scalar.size());
    let mut cells = Vec::with_capacity(16);
    for word in words {
        let (bits, count) = match word.iter().position(|&byte| byte == b'*') {
            Some(at) => (hex(&word[..at])?, hex(&word[at + 1..])?),
            None => (hex(word)?, 1),
        };
        if bits > most_bits || !(1..=(most_cells - cells.len()) as u64).contains(&count) {
            return None;
        }
        cells.resize(cells.len() + count as usize, bits);
    }
    while cells.pop_if(|bits| *bits == guard_bits(scalar)).is_some() {}
    Some(Observation { result, underrun, cells })
}
