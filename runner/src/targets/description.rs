//! What a target says of itself.

use std::collections::BTreeSet;

use orthodox_cases::{CONTEXTS, Call, Entry, LONE_CONTEXT, enums};

use crate::replay::Context;

/// Something beyond plain calls that a tape may need of the side that replays it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ability {
    /// A vertex array may have any length.
    Arrays,
    /// A call may name the result of an earlier one.
    Names,
    /// A call may be for a second context. The implementation must supply that.
    Contexts,
    /// Or for one that shares nothing with the first.
    LoneContext,
    /// A tape may be packed, and then so are its replies.
    Packing,
}

impl Ability {
    pub(super) const ALL: [Ability; 5] = [
        Ability::Arrays,
        Ability::Names,
        Ability::Contexts,
        Ability::LoneContext,
        Ability::Packing,
    ];

    /// Its word in the protocol.
    pub(super) fn word(self) -> &'static str {
        match self {
            Ability::Arrays => "arrays",
            Ability::Names => "names",
            Ability::Contexts => "contexts",
            Ability::LoneContext => "lone_context",
            Ability::Packing => "packing",
        }
    }

    /// What it takes to make calls on a context other than the first.
    pub(crate) fn of_context(index: usize) -> Ability {
        if index == LONE_CONTEXT { Ability::LoneContext } else { Ability::Contexts }
    }
}

/// The implementation's strings and entry points, and what its agent can replay.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Description {
    pub(crate) vendor: Option<String>,
    pub(crate) renderer: Option<String>,
    pub(crate) version: Option<String>,
    pub(crate) extensions: Option<String>,
    pub(crate) entries: BTreeSet<Entry>,
    /// The entry points that are newer than the agent. The implementation may well have them.
    pub(crate) unknown_entries: BTreeSet<Entry>,
    pub(crate) abilities: BTreeSet<Ability>,
    pub(crate) access: Access,
}

/// How the runner reaches a target.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Access {
    /// What the user should know of that.
    pub(crate) notes: Vec<String>,
    /// Whether its contexts, or those beneath it, come from GLX.
    pub(crate) is_glx: bool,
    /// Whether it is a library whose contexts come from its OSMesa functions.
    pub(crate) is_osmesa: bool,
    /// Whether its author has said which entry points it has, so that none is missing by accident.
    pub(crate) declares_entries: bool,
    /// Whether it takes [`Op::Glance`](crate::replay::Op::Glance), which the agents' protocol lacks.
    pub(crate) can_glance: bool,
    /// Whether a context can be kept from one tape to the next.
    pub(crate) can_keep_context: bool,
    /// Whether a cheap replay loads its library again, and so differs from a strict one.
    pub(crate) reloads: bool,
    /// Set for a transcript file, which answers only the tapes that were written before it.
    pub(crate) recording: Option<Recording>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Recording {
    pub(crate) release: Release,
    /// Whether the agent stopped between two requests, and not within one.
    pub(crate) ends_cleanly: bool,
}

/// A release of Orthodox, as the writer of the tapes that a transcript answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Release {
    This,
    /// Another one that stamps its tapes.
    Other,
    /// The first, whose tapes have no stamp.
    BeforeStamp,
}

impl Description {
    /// Only a library `has_glue`. Anything else might claim a hook, as it does any name.
    pub(crate) fn of(context: &mut (impl Context + ?Sized), has_glue: bool) -> Description {
        let is_asked = |entry: Entry| !entry.is_hook() || has_glue && entry != Entry::ThreadHook;
        let mut it = Description {
            vendor: context.string(enums::VENDOR),
            renderer: context.string(enums::RENDERER),
            version: context.string(enums::VERSION),
            extensions: context.string(enums::EXTENSIONS),
            entries: Entry::ALL
                .iter()
                .copied()
                .filter(|&it| is_asked(it) && context.has(it))
                .collect(),
            unknown_entries: BTreeSet::new(),
            abilities: [Ability::Arrays, Ability::Names].into(),
            access: Access::default(),
        };
        it.abilities
            .extend((1..CONTEXTS).filter(|&at| context.make_current(at)).map(Ability::of_context));
        context.make_current(0);
        it.entries.extend(context.change_thread().then_some(Entry::ThreadHook));
        it
    }

    /// Whether the agent looked for this entry point.
    pub(crate) fn knows(&self, entry: Entry) -> bool {
        !self.unknown_entries.contains(&entry)
    }

    pub(crate) fn can(&self, ability: Ability) -> bool {
        self.abilities.contains(&ability)
    }

    pub(crate) fn takes_every_call(&self) -> bool {
        self.unknown_entries.is_empty()
            && Ability::ALL.into_iter().all(|it| self.can(it) || it == Ability::Packing)
    }

    /// Why `call` cannot be replayed as a call of `entry`, if the implementation is not at fault.
    pub(crate) fn why_not(&self, entry: Entry, call: &Call) -> Option<String> {
        let what = if !self.knows(entry) {
            entry.name()
        } else if call.has_own_length() && !self.can(Ability::Arrays) {
            "arrays of any length"
        } else if call.has_names() && !self.can(Ability::Names) {
            "object names"
        } else if call.context() > 0 && !self.can(Ability::of_context(call.context())) {
            let kind = if call.context() == LONE_CONTEXT { " that shares nothing" } else { "" };
            return Some(format!("the target offers no second context{kind}"));
        } else {
            return None;
        };
        Some(format!("the agent does not know {what}; write it again with `orthodox agent`"))
    }
}

/// The entry points that an agent knows only if it says so. The table grows at its end.
pub(super) fn later_entries() -> impl Iterator<Item = Entry> {
    Entry::ALL.iter().copied().filter(|&entry| entry > Entry::QueryMatrixxOES)
}
