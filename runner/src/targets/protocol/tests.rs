use std::sync::Arc;

use orthodox_cases::{Call, Entry, enums};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rstest::rstest;

use super::*;
use crate::replay::{Context, Op, Ops, Output, Places, Replayer, Reply, Tape};
use crate::targets::description::{Ability, Description, later_entries};

/// Answers with noise: runs of bytes anywhere in the output, and any result.
struct Noise(fastrand::Rng);

impl Context for Noise {
    fn has(&self, _: Entry) -> bool {
        true
    }

    fn string(&mut self, _: u32) -> Option<String> {
        None
    }

    fn change_thread(&mut self) -> bool {
        true
    }

    fn call(&mut self, call: &Call, out: &mut Output) -> u32 {
        let bytes = out.bytes();
        for _ in 0..self.0.usize(..3) {
            let end = self.0.usize(..=bytes.len());
            bytes[self.0.usize(..=end)..end].fill(self.0.u8(..));
        }
        if call.entry().returns().is_some() && self.0.bool() { self.0.u32(..) } else { 0 }
    }
}

fn calls() -> impl Strategy<Value = Call> {
    let answering: Vec<_> = Entry::ALL.iter().copied().filter(|entry| entry.answers()).collect();
    let entries = prop_oneof![prop::sample::select(Entry::ALL), prop::sample::select(answering)];
    (entries, any::<u64>()).prop_map(|(entry, seed)| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let types = entry.value_types_for(rng.usize(24..300));
        let values = types.map(|scalar| scalar.value_of(rng.u64(..)));
        Call::new(entry, &values.collect::<Vec<_>>())
    })
}

fn tapes() -> impl Strategy<Value = Tape> {
    let op = prop_oneof![calls().prop_map(Op::Call), Just(Op::Drain), Just(Op::Probe)];
    (prop::collection::vec(calls(), 0..4), prop::collection::vec(op, 0..12))
        .prop_map(|(probe, ops)| Tape { probe: probe.into(), ops })
}

/// As that, with glances, which only a worker takes.
fn workers_tapes() -> impl Strategy<Value = Tape> {
    (tapes(), any::<u64>()).prop_map(|(mut tape, seed)| {
        let mut rng = fastrand::Rng::with_seed(seed);
        for _ in 0..rng.usize(..3) {
            let places = Vec::from_iter((0..tape.probe.len()).filter(|_| rng.bool()));
            tape.ops.insert(rng.usize(..=tape.ops.len()), Op::Glance(Places::of(&places).unwrap()));
        }
        tape
    })
}

fn next_tape(requests: &mut Requests<&[u8]>) -> Option<(TapeId, Tape)> {
    let Request::Replay(id, probe, mut ops, None) = requests.next_request().unwrap()? else {
        panic!("only tapes for a context each were sent");
    };
    Some((
        id,
        Tape { probe: probe.into(), ops: std::iter::from_fn(|| ops.next_op().cloned()).collect() },
    ))
}

fn noisy_replies(tape: &Tape, seed: u64) -> Vec<Reply> {
    let mut replies = Vec::new();
    let mut noise = Noise(fastrand::Rng::with_seed(seed));
    Replayer::new().replay(
        &mut noise,
        (&tape.probe, tape.ops.iter()),
        |_, _| {},
        |reply| replies.push(reply),
    );
    replies
}

/// The replies of a noisy target, and their text.
fn answer(tape: &Tape, seed: u64) -> (Vec<Reply>, Vec<u8>) {
    let (replies, mut text) = (noisy_replies(tape, seed), Vec::new());
    let mut writer = ReplyWriter::new(&mut text);
    writer.begin(TapeId::of(tape));
    replies.iter().for_each(|reply| writer.spell_out(reply));
    writer.end().unwrap();
    (replies, text)
}

/// Hands `text`, in pieces, to a reader until that gives a value or a fault.
fn read<T>(
    text: &[u8],
    piece: usize,
    take: impl FnMut(&[u8]) -> Result<Option<T>, ReplyError>,
) -> Result<Option<T>, ReplyError> {
    read_by(Lines::default(), text, piece, take)
}

fn read_by<T>(
    mut lines: Lines,
    text: &[u8],
    piece: usize,
    mut take: impl FnMut(&[u8]) -> Result<Option<T>, ReplyError>,
) -> Result<Option<T>, ReplyError> {
    for bytes in text.chunks(piece) {
        lines.push(bytes);
        while let Some(reply) = lines.next_reply(|_| {}) {
            if let Some(value) = take(reply)? {
                return Ok(Some(value));
            }
        }
    }
    Ok(None)
}

fn read_tape(tape: &Tape, text: &[u8], piece: usize) -> Option<Vec<Reply>> {
    let mut reader = TapeReader::new(tape, TapeId::of(tape));
    read(text, piece, |reply| reader.take(reply)).ok().flatten()
}

fn lines_of(text: &[u8]) -> Vec<&[u8]> {
    text.split_inclusive(|&byte| byte == b'\n').collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn tapes_arrive_bit_for_bit(tapes in prop::collection::vec(tapes(), 1..4)) {
        let mut text = Vec::new();
        let mut writer = RequestWriter::start(&mut text);
        let ids: Vec<_> = tapes.iter().map(|tape| writer.tape(&mut text, tape)).collect();
        let mut reader = RequestReader::new(&text[..]);
        for (id, tape) in ids.into_iter().zip(tapes) {
            prop_assert_eq!(id, TapeId::of(&tape));
            prop_assert_eq!(reader.next_request()?, Some(AgentRequest::Replay(id, tape)));
        }
        prop_assert_eq!(reader.next_request()?, None);
    }

    #[test]
    fn a_worker_gets_its_tapes_bit_for_bit(tapes in prop::collection::vec(workers_tapes(), 1..4)) {
        let mut bytes = Vec::new();
        let mut writer = RequestWriter::start(&mut bytes);
        let ids: Vec<_> = tapes.iter().map(|tape| writer.raw_tape(&mut bytes, tape, None)).collect();
        let mut requests = Requests::new(&bytes[..]);
        for (id, tape) in ids.into_iter().zip(tapes) {
            prop_assert_eq!(next_tape(&mut requests), Some((id, tape)));
        }
        prop_assert_eq!(next_tape(&mut requests), None);
    }

    #[test]
    fn a_worker_s_replies_arrive_whole_or_not_at_all(
        tape in workers_tapes(), seed: u64, piece in 1..200_usize, at: prop::sample::Index, byte: u8,
    ) {
        let (replies, mut bytes) = (noisy_replies(&tape, seed), Vec::new());
        let mut writer = ReplyWriter::new(&mut bytes);
        writer.begin(TapeId(seed));
        replies.iter().try_for_each(|reply| writer.reply(reply))?;
        writer.end()?;
        let read = |bytes: &[u8]| {
            let mut reader = TapeReader::new(&tape, TapeId(seed));
            read_by(Lines::of_worker(), bytes, piece, |reply| reader.take(reply)).ok().flatten()
        };
        prop_assert_eq!(read(&bytes), Some(replies.clone()));
        prop_assert_eq!(read(&bytes[..at.index(bytes.len())]), None);
        // An agent may not send these.
        let mut reader = TapeReader::new(&tape, TapeId(seed));
        let as_agent = read_by(Lines::default(), &bytes, piece, |reply| reader.take(reply));
        prop_assert!(replies.is_empty() || as_agent.ok().flatten().is_none());
        *at.get_mut(&mut bytes) = byte;
        prop_assert!(read(&bytes).is_none_or(|read| read.len() == replies.len()));
    }

    #[test]
    fn replies_arrive_through_log_text_and_crlf(
        tape in tapes(), seed: u64, log in "[^@]{0,30}", piece in 1..200_usize,
    ) {
        let (replies, text) = answer(&tape, seed);
        let noisy = |line: &[u8]| [log.as_bytes(), line.trim_ascii_end(), b"\r\n"].concat();
        let text: Vec<u8> = lines_of(&text).into_iter().flat_map(noisy).collect();
        prop_assert_eq!(read_tape(&tape, &text, piece), Some(replies));
    }

    #[test]
    fn any_string_arrives(vendor in any::<Option<String>>(), version in "[ +%@o>\r\n]*", old: bool) {
        let entries = [Entry::Rotatef, Entry::GetError].into();
        let mut sent = Description { vendor, version: Some(version), entries, ..Default::default() };
        match old {
            true => sent.unknown_entries.extend(later_entries()),
            false => sent.abilities.extend(Ability::ALL),
        }
        let mut text = Vec::new();
        let mut writer = ReplyWriter::new(&mut text);
        writer.description(&sent);
        writer.end()?;
        let mut reader = DescriptionReader::default();
        prop_assert_eq!(read(&text, 7, |reply| reader.take(reply)), Ok(Some(sent)));
    }

    #[test]
    fn replies_that_are_cut_short_never_pass(tape in tapes(), seed: u64, at: prop::sample::Index) {
        let text = answer(&tape, seed).1;
        prop_assert_eq!(read_tape(&tape, &text[..at.index(text.len())], 4096), None);
    }

    #[test]
    fn a_lost_doubled_or_moved_line_never_passes(tape in tapes(), seed: u64, damage in 0..3) {
        let text = answer(&tape, seed).1;
        let mut lines = lines_of(&text);
        let at = seed as usize % (lines.len() - 1);
        match damage {
            0 => drop(lines.remove(at)),
            1 => lines.insert(at, lines[at]),
            _ => lines.swap(at, at + 1),
        }
        prop_assume!(lines.concat() != text);
        prop_assert_eq!(read_tape(&tape, &lines.concat(), 4096), None);
    }

    #[test]
    fn changed_bytes_never_change_what_is_read(
        tape in tapes(),
        seed: u64,
        changes in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..4),
    ) {
        let (replies, mut text) = answer(&tape, seed);
        for (at, byte) in changes {
            *at.get_mut(&mut text) = byte;
        }
        prop_assert!(read_tape(&tape, &text, 4096).is_none_or(|read| read == replies));
    }

    #[test]
    fn no_reply_panics_a_reader(
        tape in tapes(),
        lines in prop::collection::vec(
            "(at|r|c|d|p|end|tape|has|string|describe|fail|agent)( ([0-3]|[0-9a-f*%+é]{0,18})){0,5}",
            0..20,
        ),
    ) {
        let id = TapeId::of(&tape);
        let (mut replies, mut description) = (TapeReader::new(&tape, id), DescriptionReader::default());
        replies.take(format!("tape {id}").as_bytes())?;
        for line in lines.iter().map(String::as_bytes) {
            let _ = (replies.take(line), description.take(line), read_greeting(line));
        }
        prop_assert!(replies.running().is_none_or(|op| op < tape.ops.len()));
        prop_assert!(replies.into_replies().len() <= tape.ops.len());
    }
}

#[rstest]
#[case("glVertexPointer(2, GL_FLOAT, 0, {1, 0})", "glVertexPointer 2 1406 0 3f800000 0")]
#[case("name16 = glGenLists(1) on context 1", "on 1 set 10 glGenLists 1")]
#[case(r#"glShaderSource(name255, 1, "a b\n")"#, "glShaderSource nff 1 61 20 62 a")]
fn a_call_is_written_as_the_manual_says_and_reaches_a_worker_too(
    #[case] call: Call,
    #[case] line: &str,
) {
    let tape = Tape { ops: vec![Op::Call(call)], ..Tape::default() };
    let mut text = Vec::new();
    let id = RequestWriter::default().tape(&mut text, &tape);
    assert_eq!(str::from_utf8(&text).unwrap(), format!("tape {id}\n{line}\nend\n"));
    let read = RequestReader::new(&text[..]).next_request().unwrap();
    assert_eq!(read, Some(AgentRequest::Replay(id, tape.clone())));

    let mut bytes = Vec::new();
    let id = RequestWriter::default().raw_tape(&mut bytes, &tape, None);
    assert_eq!(next_tape(&mut Requests::new(&bytes[..])), Some((id, tape)));
}

/// The tape is a query, a drain, and a probe of a silent call and a query.
#[rstest]
#[case::an_answer_of_another_kind(&["d"])]
#[case::an_early_end(&["r 0 0", "end 0"])]
#[case::an_op_announced_twice(&["at 0", "at 0"])]
#[case::an_op_passed_over(&["at 1"])]
#[case::a_result_from_void(&["r 1 0"])]
#[case::a_cell_too_wide(&["r 0 0 100000000"])]
#[case::too_many_cells(&["r 0 0 1*30 2"])]
#[case::a_huge_run(&["r 0 0 1*ffffffffffffffff"])]
#[case::an_empty_run(&["r 0 0 1*0"])]
#[case::no_error_as_an_error(&["r 0 0 1*30", "d 0"])]
#[case::too_many_errors(&["r 0 0", "d 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1"])]
#[case::a_silent_probe_call(&["r 0 0", "d", "c 0 0 0"])]
#[case::a_call_past_the_probe(&["r 0 0", "d", "c 2 0 0"])]
#[case::a_probe_call_twice(&["r 0 0", "d", "c 1 0 0 5", "c 1 0 0 6"])]
#[case::an_answer_too_many(&["r 0 0", "d", "p", "p"])]
fn the_last_reply_does_not_fit(#[case] lines: &[&str]) {
    let query = Call::new(Entry::GetIntegerv, &[enums::MATRIX_MODE]);
    let tape = Tape {
        probe: Arc::new([Call::bare(Entry::LoadIdentity), query.clone()]),
        ops: vec![Op::Call(query), Op::Drain, Op::Probe],
    };
    let mut reader = TapeReader::new(&tape, TapeId(7));
    let (last, fitting) = lines.split_last().unwrap();
    for line in ["tape 7"].iter().chain(fitting) {
        assert_eq!(reader.take(line.as_bytes()), Ok(None), "{line}");
    }
    assert_eq!(reader.take(last.as_bytes()), Err(ReplyError::Nonsense(last.to_string())));
}

#[test]
fn a_flood_without_line_ends_is_not_kept_and_hides_no_reply() {
    let (mut lines, mut logged) = (Lines::default(), 0);
    for _ in 0..100 {
        lines.push(&[b'x'; 1 << 16]);
        assert_eq!(lines.next_reply(|text| logged += text.len()), None);
        assert!(lines.unread().len() <= 1 << 18);
    }
    lines.push(b"@o> p\n");
    assert_eq!(lines.next_reply(|text| logged += text.len()), Some(&b"p"[..]));
    assert_eq!(logged, 100 << 16);
}
