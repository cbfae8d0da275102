//! The process in which a driver or a library runs, so that it cannot take the runner down.

mod driver;
mod foreign;
mod library;
mod osmesa;
mod parent;
mod reload;
mod signature;
mod system;
mod thread;

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::mem::ManuallyDrop;
use std::path::Path;

use anyhow::{Result, ensure};

use super::connection::Kept;
use super::description::Description;
use super::os::crash::let_signals_kill;
use super::os::heap;
use super::os::progress::{Beacon, Position};
use super::os::streams::take_stdin_and_stdout;
use super::protocol::{ReplyWriter, Request, Requests};
use super::spec::Native;
use crate::replay::Replayer;
use driver::Driver;
use foreign::Foreign;
use library::Library;
use osmesa::Osmesa;

pub(super) use foreign::INPUT_BYTES;
pub(super) use osmesa::OSMESA;
pub(crate) use parent::fork_workers;

/// Answers the runner's requests until it has no more, or until a new process is needed.
pub(crate) fn serve(target: &Native) -> Result<()> {
    let_signals_kill();
    heap::tune_for_a_driver();
    let (beacon, socket) = take_streams()?;
    let mut replies = ReplyWriter::new(&socket);
    let mut input = BufReader::with_capacity(1 << 16, &socket);
    let served = open(target, &mut input)
        .and_then(|driver| answer(driver, beacon, Requests::new(input), &mut replies));
    Ok(served.or_else(|error| replies.fail(&format!("{error:#}")))?)
}

/// Greets the runner with the list of the machine's EGL devices and GLX.
pub(crate) fn list_platforms(egl_library: Option<&Path>) -> Result<()> {
    let (_, socket) = take_streams()?;
    Ok(ReplyWriter::new(socket).greet(&system::platforms(egl_library))?)
}

/// Takes the shared memory from stdin, and the runner's socket from stdout.
fn take_streams() -> io::Result<(Beacon, File)> {
    let (shared, socket) = take_stdin_and_stdout()?;
    Ok((Beacon::map(&shared)?, socket))
}

fn open(target: &Native, input: &mut impl BufRead) -> Result<Box<dyn Driver>> {
    Ok(match target {
        Native::System(driver) => system::open(driver)?,
        Native::Library { path, under } => {
            // A translation layer may look at the context beneath it as soon as it is loaded.
            let under = under.as_ref().map(system::open).transpose()?;
            // A spare worker waits here, so that no more copies of a layer run than there are jobs.
            ensure!(!input.fill_buf()?.is_empty(), "the runner has gone");
            let library = Library::open(path, under)?;
            match library.lacks_contexts().then(|| Osmesa::of(&library)).flatten() {
                Some(osmesa) => Box::new(osmesa),
                None => Box::new(library),
            }
        }
    })
}

fn answer(
    driver: Box<dyn Driver>,
    beacon: Beacon,
    mut requests: Requests<BufReader<&File>>,
    replies: &mut ReplyWriter<&File>,
) -> Result<()> {
    // The driver's exit handlers may still use its display and the buffers that it was given.
    let (mut driver, replayer) = (ManuallyDrop::new(driver), Box::leak(Box::new(Replayer::new())));
    if driver.can_reload() {
        beacon.show_reloading();
    }
    // SAFETY: a driver finds GL's functions by their names, and stays loaded while they are used.
    let mut context = unsafe { Foreign::load(&mut **driver) };
    replies.greet(context.driver.place())?;
    let (mut is_spent, mut has_context) = (false, false);
    while let Some(request) = requests.next_request()? {
        let kept = request.kept();
        // Only a tape that asks for it gets a used context.
        if has_context && kept != Some(Kept::Used) {
            (is_spent, has_context) = (!context.driver.destroy_context(), false);
        }
        if is_spent {
            if !context.driver.can_reload() {
                break;
            }
            let arrays = context.finish();
            // SAFETY: the functions that it found have just been dropped.
            let Some(fresh) = (unsafe { ManuallyDrop::into_inner(driver).reload() }) else {
                std::mem::forget(arrays);
                return Ok(());
            };
            driver = ManuallyDrop::new(fresh);
            // SAFETY: as above.
            context = unsafe { Foreign::load(&mut **driver) };
        }
        if !has_context {
            context.driver.create_context()?;
            context.reset();
        }
        match request {
            Request::Describe => {
                let has_glue = context.driver.has_glue();
                replies.description(&Description::of(&mut context, has_glue))
            }
            Request::Replay(id, probe, ops, _) => {
                replies.begin(id);
                let show = |op, probe_call| beacon.show(Some(Position { op, probe_call }));
                let mut sent = Ok(());
                let count = replayer.replay(&mut context, (probe, ops), show, |reply| {
                    if sent.is_ok() {
                        sent = replies.reply(&reply);
                    }
                });
                sent?;
                show(count, None);
            }
        }
        context.come_back();
        has_context = kept.is_some();
        is_spent = !has_context && !context.driver.destroy_context();
        beacon.show(None);
        replies.end()?;
        if is_spent && !context.driver.can_reload() {
            break;
        }
    }
    std::mem::forget(context.finish());
    Ok(())
}
