//! The words that hooks are written in: filters that pick a call, then actions that deal with it.

use orthodox::enums::*;
use orthodox::{Call, Context, Entry, Output};
use orthodox_cases::{Command, MatrixOp, Stack};

use super::Driver;
use super::arithmetic::{DOUBLES, Matrix, product};

/// One call, in the hands of a hook.
pub(crate) struct Turn<'a> {
    pub(crate) driver: &'a mut Driver,
    pub(crate) call: &'a Call,
    pub(crate) out: &'a mut Output,
    pub(crate) result: u32,
}

/// Filters.
impl Turn<'_> {
    pub(crate) fn when(&mut self, test: impl FnOnce(&mut Self) -> bool) -> Option<&mut Self> {
        test(self).then_some(self)
    }

    pub(crate) fn entry(&mut self, entry: Entry) -> Option<&mut Self> {
        self.when(|c| c.call.entry() == entry)
    }

    pub(crate) fn command(&mut self, command: Command) -> Option<&mut Self> {
        self.when(|c| c.call.command() == command)
    }

    /// Any matrix command that has a stack to act on.
    pub(crate) fn any_op(&mut self) -> Option<&mut Self> {
        self.when(|c| c.matrix_op().is_some() && !c.driver.in_primitive && c.stack().is_some())
    }

    /// Every form of one matrix command.
    pub(crate) fn op(&mut self, op: MatrixOp) -> Option<&mut Self> {
        self.when(|c| c.matrix_op() == Some(op))?.any_op()
    }

    pub(crate) fn on(&mut self, stack: Stack) -> Option<&mut Self> {
        self.when(|c| c.stack() == Some(stack))
    }

    /// A query of this name, as any type.
    pub(crate) fn query(&mut self, name: u32) -> Option<&mut Self> {
        self.command(Command::Get)?.when(|c| c.call.word(0) == name && !c.driver.in_primitive)
    }

    pub(crate) fn with_numbers<const N: usize>(
        &mut self,
        test: impl FnOnce([f64; N]) -> bool,
    ) -> Option<&mut Self> {
        self.when(|c| test(c.numbers()))
    }
}

/// What there is to know.
impl Turn<'_> {
    pub(crate) fn matrix_op(&self) -> Option<MatrixOp> {
        self.call.command().matrix_op()
    }

    fn is_named(&self) -> bool {
        matches!(self.call.command(), Command::NamedMatrix(_))
    }

    /// The stack that the call names, or else the selected one.
    pub(crate) fn stack(&self) -> Option<Stack> {
        self.driver.stack_named(if self.is_named() { self.call.word(0) } else { self.driver.mode })
    }

    /// A matrix command's real arguments.
    pub(crate) fn numbers<const N: usize>(&self) -> [f64; N] {
        self.call.reals(self.is_named().into())
    }

    pub(crate) fn loads(&self) -> bool {
        use MatrixOp::*;
        matches!(self.matrix_op(), Some(Identity | Load | LoadTranspose))
    }

    pub(crate) fn multiplies(&self) -> bool {
        !self.loads() && !matches!(self.matrix_op(), None | Some(MatrixOp::Push | MatrixOp::Pop))
    }

    /// State that is a single number.
    pub(crate) fn get(&mut self, name: u32) -> f64 {
        self.driver.read(&Call::new(Entry::GetFloatv, &[name]), self.out)[0]
    }

    pub(crate) fn top(&mut self, stack: Stack) -> Matrix {
        self.read(stack, stack.matrix_name(), PROGRAM_MATRIX)
    }

    pub(crate) fn depth(&mut self, stack: Stack) -> f64 {
        self.read(stack, stack.depth_name(), PROGRAM_MATRIX_STACK_DEPTH)[0]
    }

    fn read(&mut self, stack: Stack, name: u32, program_name: u32) -> Matrix {
        let query = match stack {
            Stack::Texture(unit) => Call::new(Entry::GetFloatIndexedvEXT, &[name, unit]),
            Stack::Program(index) => Call::new(Entry::GetFloatIndexedvEXT, &[program_name, index]),
            _ => Call::new(Entry::GetFloatv, &[name]),
        };
        self.driver.read(&query, self.out)
    }
}

/// Actions. Those that end a hook give `Some`.
impl Turn<'_> {
    pub(crate) fn ignore(&mut self) -> Option<()> {
        Some(())
    }

    pub(crate) fn raise(&mut self, error: u32) -> Option<()> {
        self.driver.errors.push(error);
        Some(())
    }

    /// A panic, which prints nothing.
    pub(crate) fn abort(&mut self, message: &'static str) -> Option<()> {
        std::panic::resume_unwind(Box::new(message))
    }

    /// For a rough edge: makes a call of the variant beneath, and says whether it raised no error.
    pub(crate) fn hand_on(&mut self, call: &Call) -> bool {
        let errors = self.driver.errors.len();
        self.result = self.driver.call(call, self.out);
        self.driver.errors.len() <= errors
    }

    /// Runs any call rightly, and says whether it raised no error.
    pub(crate) fn run(&mut self, call: &Call) -> bool {
        let errors = self.driver.errors.len();
        self.result = self.driver.perform(call, self.out);
        self.driver.errors.len() <= errors
    }

    /// Runs the call rightly, and says whether it raised no error.
    pub(crate) fn pass(&mut self) -> bool {
        self.run(self.call)
    }

    /// Runs the call rightly, and goes on to `then` if it raised no error.
    pub(crate) fn after<T>(&mut self, then: impl FnOnce(&mut Self) -> T) -> Option<()> {
        self.pass().then(|| then(self));
        Some(())
    }

    /// Runs the call rightly, and if it raises an error, takes that back and gives it to `then`.
    pub(crate) fn on_error<T>(&mut self, then: impl FnOnce(&mut Self, u32) -> T) -> Option<()> {
        if !self.pass() {
            let error = self.driver.errors.pop()?;
            then(self, error);
        }
        Some(())
    }

    /// Runs another call.
    pub(crate) fn make(&mut self, entry: Entry, values: &[impl Copy + Into<f64>]) -> Option<()> {
        self.run(&Call::new(entry, values));
        Some(())
    }

    /// The call with other values, or of another entry point.
    pub(crate) fn edited(&self, entry: Entry, edit: impl FnOnce(&mut [f64])) -> Call {
        let mut values = self.call.values().to_vec();
        edit(&mut values[self.is_named().into()..]);
        Call::new(entry, &values)
    }

    /// Runs the call with other arguments, which `edit` gets raw and without a stack's name.
    pub(crate) fn edit(&mut self, edit: impl FnOnce(&mut [f64])) -> Option<()> {
        self.run(&self.edited(self.call.entry(), edit));
        Some(())
    }

    /// Runs the matrix command on another stack.
    pub(crate) fn redirect(&mut self, stack: Stack) -> Option<()> {
        let command = Command::NamedMatrix(self.matrix_op()?);
        let entry = *Entry::ALL.iter().rfind(|entry| entry.command() == command)?;
        let first = usize::from(self.is_named());
        let numbers = (first..self.call.values().len()).map(|at| self.call.reals::<1>(at)[0]);
        self.make(entry, &[name_of(stack).into()].into_iter().chain(numbers).collect::<Vec<_>>())
    }

    pub(crate) fn set_top(&mut self, stack: Stack, top: Matrix) -> Option<()> {
        self.make(Entry::MatrixLoadfEXT, &[&[name_of(stack).into()], &top[..]].concat())
    }

    /// A legal matrix command leaves what `top` makes of the old top and the command's own matrix.
    pub(crate) fn yields(&mut self, top: impl FnOnce(Matrix, Matrix) -> Matrix) -> Option<()> {
        let stack = self.stack()?;
        let (before, operand) = (self.top(stack), DOUBLES.operand(self));
        self.after(|c| c.set_top(stack, top(before, operand)))
    }

    /// The command builds another matrix, and loads it or multiplies by it as usual.
    pub(crate) fn builds(&mut self, operand: impl FnOnce(Matrix) -> Matrix) -> Option<()> {
        let loads = self.loads();
        self.yields(|top, m| if loads { operand(m) } else { product(top, operand(m)) })
    }

    /// One element of the command's matrix is multiplied by `factor`.
    pub(crate) fn skews(&mut self, at: usize, factor: f64) -> Option<()> {
        self.builds(|m| std::array::from_fn(|i| if i == at { m[i] * factor } else { m[i] }))
    }

    /// Adds a call to the open list, and runs it if the list's mode says so.
    pub(crate) fn compile(&mut self, call: &Call) -> Option<()> {
        self.driver.compile(call, self.out);
        Some(())
    }

    /// Runs the call as if no list were open.
    pub(crate) fn execute(&mut self) -> Option<()> {
        self.driver.execute(self.call, self.out);
        Some(())
    }
}

fn name_of(stack: Stack) -> u32 {
    if let Stack::Texture(unit) = stack { TEXTURE0 + unit } else { stack.mode() }
}
