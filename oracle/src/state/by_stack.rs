//! A value for each matrix stack, found without a search.

use orthodox_cases::Stack;

#[derive(Clone, Debug, Default)]
pub(crate) struct ByStack<T>(Vec<T>);

fn place(stack: Stack) -> usize {
    match stack {
        Stack::Modelview => 0,
        Stack::Projection => 1,
        Stack::Color => 2,
        Stack::Texture(unit) => 3 + 2 * unit as usize,
        Stack::Program(index) => 4 + 2 * index as usize,
    }
}

impl<T: Default> ByStack<T> {
    /// `None` stands for the default value.
    #[inline]
    pub(crate) fn get(&self, stack: Stack) -> Option<&T> {
        self.0.get(place(stack))
    }

    #[inline]
    pub(crate) fn entry(&mut self, stack: Stack) -> &mut T {
        let place = place(stack);
        if place >= self.0.len() {
            self.0.resize_with(place + 1, T::default);
        }
        &mut self.0[place]
    }
}
