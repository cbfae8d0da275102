//! What contexts may share.

use std::collections::BTreeMap;
use std::rc::Rc;

use orthodox_cases::Call;

/// The display lists of one context, or of several that share them.
#[derive(Clone, Debug, Default)]
pub struct Shared {
    lists: BTreeMap<u32, Rc<[Call]>>,
}

impl Shared {
    /// The commands of a list, if it is defined.
    pub fn list(&self, name: u32) -> Option<&Rc<[Call]>> {
        self.lists.get(&name)
    }

    /// Whether any list holds a command.
    pub fn has_commands(&self) -> bool {
        self.lists.values().any(|list| !list.is_empty())
    }

    /// Defines a list, or replaces it.
    pub fn define_list(&mut self, name: u32, calls: Rc<[Call]>) {
        self.lists.insert(name, calls);
    }

    /// Deletes those of the `count` lists from `first` on that are defined.
    pub fn delete_lists(&mut self, first: u32, count: u32) {
        if let Some(others) = count.checked_sub(1) {
            self.lists.extract_if(first..=first.saturating_add(others), |_, _| true).for_each(drop);
        }
    }
}
